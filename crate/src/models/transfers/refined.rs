//! The `refined` method of `transfers`.

use super::Transfers;
use super::about::{
    ACTIVE, BY_SIZE, DELAY, LOSS, PARTS, SLOW_START_DELAY, THROUGHPUT, TRANSFER_TIME,
    TRANSFER_TIME_P50, TRANSFER_TIME_P95, UTILIZATION,
};
use crate::framework::outputs::refined;
use crate::framework::{MAX_TRACES, Metric, Run};
use crate::math::order::order_of_numbers;
use crate::refined::downloads::{Downloads, Parts, Times};
use crate::units::{Bytes, Seconds, Unit};

/// The parts of a download's time, in the order of `PARTS`'s values.
pub(super) const PART_NAMES: [&str; 6] =
    ["sending", "sharing", "recovery", "slow start", "queueing", "handshake"];
/// The curve against size spans these, and a class's own mean, in this many points.
const SIZES: [f64; 2] = [1e4, 1e10];
const SIZE_POINTS: u32 = 73;

pub(super) fn solve(transfers: &Transfers, run: &mut Run) {
    let Transfers { tcp, names, classes } = transfers;
    let downloads = Downloads::solve(tcp, classes);
    let times: Vec<Times> = (0..classes.len()).map(|class| downloads.times(class)).collect();
    run.out.rows.reserve_exact(6 * classes.len() + 3 * names.links.len());
    for ((name, class), own) in names.routes.iter().zip(classes).zip(&times) {
        let time = Seconds(own.parts.total());
        run.row(name, TRANSFER_TIME, time);
        run.row(name, TRANSFER_TIME_P50, own.median);
        run.row(name, TRANSFER_TIME_P95, own.p95);
        run.row(name, ACTIVE, class.traffic / class.file_size * time);
        run.row(name, THROUGHPUT, class.file_size / time);
        run.row(name, SLOW_START_DELAY, Seconds(own.parts.slow_start.max(0.0)));
    }
    for (link, (name, load)) in names.links.iter().zip(transfers.loads()).enumerate() {
        run.row(name, LOSS, downloads.loss(link));
        run.row(name, DELAY, downloads.delay(link));
        run.row(name, UTILIZATION, load);
    }
    refined::warn(&times.iter().map(|own| own.caveat).collect::<Vec<_>>(), Some(names), run);
    if run.pictured {
        picture(transfers, &downloads, &times, run);
    }
}

/// Writes where the time goes, and the time against size, for all classes or the slowest few.
fn picture(transfers: &Transfers, downloads: &Downloads, times: &[Times], run: &mut Run) {
    let mut shown = order_of_numbers(times.len(), &|class| -times[class].parts.total());
    shown.truncate(MAX_TRACES);
    if times.len() <= MAX_TRACES {
        shown.sort_unstable();
    }
    let parts = |&class: &usize| {
        let Parts { handshake, slow_start, sending, queueing, sharing, recovery } =
            times[class].parts;
        [sending, sharing, recovery, slow_start, queueing, handshake]
            .map(|part| part.max(0.0))
            .into()
    };
    let places = shown.iter().map(|&class| class as f64).collect();
    run.grid(&PARTS, places, Vec::new(), shown.iter().map(parts).collect());
    for &class in &shown {
        let own = transfers.classes[class].file_size.0;
        let (least, most) = (SIZES[0].min(own), SIZES[1].max(own));
        let point = |nth: u32| {
            let size = least * libm::pow(most / least, f64::from(nth) / f64::from(SIZE_POINTS - 1));
            (size, downloads.time_for(class, Bytes(size)).0)
        };
        let points: Vec<_> = (0..SIZE_POINTS).map(point).collect();
        let size = Metric::new("file_size", "File size", Unit::Size);
        run.series(&transfers.names.routes[class], &BY_SIZE, &size, &points);
    }
}
