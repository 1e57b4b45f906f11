//! From mean numbers of transfers to transfer times.

use super::about::{ACTIVE, SLOW_START_DELAY, THROUGHPUT, TRANSFER_TIME};
use super::slow_start::SlowStart;
use super::{Transfers, trust};
use crate::framework::{Metric, Run};
use crate::math::batches::Estimate;
use crate::units::{Seconds, Unit, format};

/// The fact that says which transfers `active` counts, where that is not all of them.
const COUNTED: Metric = Metric::new("active_counts", "Active counts", Unit::Ratio);

/// Writes a class's rows. `sharing` is its mean transfer time without slow start.
pub(super) fn write_class(
    transfers: &Transfers,
    run: &mut Run,
    class: usize,
    sharing: Estimate,
    slow_start: f64,
) {
    let (name, own) = (&transfers.names.routes[class], &transfers.classes[class]);
    let (time, arrivals) = (sharing.mean + slow_start, (own.traffic / own.file_size).0);
    let throughput = own.file_size.bits() / time;
    let rows: [(&Metric, f64, f64); 3] = [
        (TRANSFER_TIME, time, sharing.ci95),
        (ACTIVE, arrivals * sharing.mean, arrivals * sharing.ci95),
        (THROUGHPUT, throughput, throughput * sharing.ci95 / time),
    ];
    for (metric, mean, ci95) in rows {
        run.push_row(name, metric, mean, run.method.simulated.then_some(ci95));
    }
    run.row(name, SLOW_START_DELAY, Seconds(slow_start));
    if run.detail && slow_start > 0.0 {
        let all = format(arrivals * time, Unit::Ratio);
        run.fact(
            name,
            &COUNTED,
            format!("Those past slow start. With those in it there are {all}."),
        );
    }
}

/// Writes the rows of every class from its mean count, by Little's law, and the warnings.
///
/// A lossless method has no slow starts.
pub(super) fn write_classes(
    transfers: &Transfers,
    run: &mut Run,
    active: &[f64],
    slow_starts: &[SlowStart],
) {
    for (nth, (class, active)) in transfers.classes.iter().zip(active).enumerate() {
        let sharing = Estimate { mean: active / (class.traffic / class.file_size).0, ci95: 0.0 };
        write_class(
            transfers,
            run,
            nth,
            sharing,
            slow_starts.get(nth).map_or(0.0, |start| start.delay()),
        );
    }
    if slow_starts.is_empty() {
        trust::warn_lossless(transfers, run)
    } else {
        trust::warn(transfers, run, slow_starts)
    }
}
