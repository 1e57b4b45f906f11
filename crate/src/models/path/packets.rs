//! The `packet-simulation` method of `path`.

use std::cell::Cell;

use super::Path;
use super::about::{BDP, DELAY, GOODPUT, THROUGHPUT, TRANSFER_TIME, WINDOW_NEEDED};
use crate::framework::outputs::packet_level::{PacketLevel, persistent, write_found};
use crate::framework::{Code, Run, Unsolved};
use crate::report::SYSTEM;
use crate::simulate::batches::Estimate;
use crate::simulate::packet::Load;
use crate::simulate::sizes::SizeLaw;

/// A file is timed if it has at most this many packets, so that many copies fit in the budget.
const LARGEST_FILE: f64 = 20_000.0;
/// Its copies start so seldom that the path has one on it for this share of the time.
const SELDOM: f64 = 0.01;

pub(super) fn solve(path: &Path, run: &mut Run) -> Result<(), Unsolved> {
    let time = time_file(path, run);
    let loads = vec![persistent(path.connections, path.round_trip)];
    PacketLevel { tcp: &path.tcp(), loads, names: &["the connection".into()] }.run(
        run,
        &|run, measured| {
            let Some(delivered) = measured.classes[0].delivered_rate else { return };
            let [throughput, goodput] =
                [path.packet, path.payload()].map(|size| Some(delivered.times(size.bits())));
            let delay = measured.links[0].delay;
            write_found(
                run,
                SYSTEM,
                [
                    (THROUGHPUT, throughput),
                    (GOODPUT, goodput),
                    (DELAY, delay),
                    (TRANSFER_TIME, time),
                ],
            );
            run.row(SYSTEM, BDP, path.capacity * path.round_trip);
            run.row(SYSTEM, WINDOW_NEEDED, path.window_needed() * path.payload());
        },
    )?;
    if path.file_size.is_some() && time.is_none() {
        let most = path.payload() * LARGEST_FILE;
        let message = format!(
            "The simulation times only a file of up to {most} on one connection, and only if many copies fit in its budget."
        );
        run.warn(Code::Unobserved, message);
    }
    Ok(())
}

/// Downloads the file many times over, so far apart that they hardly meet.
fn time_file(path: &Path, run: &mut Run) -> Option<Estimate> {
    let is_timed = |&packets: &f64| packets <= LARGEST_FILE && path.connections == 1.0;
    let mean_size = path.file_packets().filter(is_timed).filter(|_| run.animation.is_none())?;
    let arrival_rate = SELDOM / path.transfer_time(path.speed())?.0;
    let loads = vec![Load::Transfers { arrival_rate, mean_size, size_law: SizeLaw::Fixed }];
    let found = Cell::new(None);
    let simulation = PacketLevel { tcp: &path.tcp(), loads, names: &["the file".into()] };
    // With no rows written, the run counts as having measured nothing, which is no fault here.
    let _ = simulation.run(run, &|_, measured| found.set(measured.classes[0].transfer_time));
    found.get()
}
