//! The `packet-simulation` method of `path`.

use std::cell::Cell;

use super::about::{DELAY, GOODPUT, THROUGHPUT, TRANSFER_TIME};
use super::{Path, timed};
use crate::framework::outputs::packet_level::{PacketLevel, persistent, write_found};
use crate::framework::{Code, Run, Unsolved};
use crate::math::batches::Estimate;
use crate::report::SYSTEM;
use crate::simulate::packet::{Bulk, Load, Offload};
use crate::simulate::sizes::SizeLaw;
use crate::tcp::hosts::GATHERING;

/// A file is timed if it has at most this many packets, so that many copies fit in the budget.
const LARGEST_FILE: f64 = 20_000.0;
/// Its copies start so seldom that the path has one on it for this share of the time.
const SELDOM: f64 = 0.01;

fn offload(path: &Path) -> Option<Offload> {
    let packets = path.burst().filter(|&packets| packets > 2.0)? as u32;
    Some(Offload { packets, gathering: GATHERING.0 })
}

pub(super) fn solve(path: &Path, run: &mut Run) -> Result<(), Unsolved> {
    let time = time_file(path, run);
    let write = |run: &mut Run, delivered: Estimate, delay: Option<Estimate>| {
        let [throughput, goodput] =
            [path.packet, path.payload()].map(|size| Some(delivered.times(size.bits())));
        let figures = [
            (&THROUGHPUT.metric, throughput),
            (GOODPUT, goodput),
            (DELAY, delay),
            (TRANSFER_TIME, time),
        ];
        write_found(run, SYSTEM, figures);
        path.write_sizes(run);
    };
    let mut bulk = Bulk { rate: path.offered(), ..persistent(path.connections, path.round_trip) };
    if path.duration.is_some() {
        // A test's streams start together.
        bulk.spread = 0.0;
    }
    let (tcp, names) = (&path.tcp(), &["the connection".into()]);
    let simulation =
        PacketLevel { tcp, loads: vec![Load::Bulk(bulk)], names, offload: offload(path) };
    match path.duration.filter(|_| run.animation.is_none()) {
        Some(duration) => timed::run(path, duration, &simulation, &write, run)?,
        None => simulation.run(run, &|run, measured| {
            if let Some(delivered) = measured.classes[0].delivered_rate {
                write(run, delivered, measured.links[0].delay);
            }
        })?,
    }
    if path.file_size.is_some() && time.is_none() {
        let most = path.payload() * LARGEST_FILE;
        let message = format!(
            "The simulation times only a file of up to {most} on one connection that its application keeps busy, and only if many copies fit in its budget."
        );
        run.warn(Code::Unobserved, message);
    }
    Ok(())
}

/// Downloads the file many times over, so far apart that they hardly meet.
fn time_file(path: &Path, run: &mut Run) -> Option<Estimate> {
    let is_timed = |&packets: &f64| {
        packets <= LARGEST_FILE && path.connections == 1.0 && path.application_rate.is_none()
    };
    let mean_size = path.file_packets().filter(is_timed).filter(|_| run.animation.is_none())?;
    let arrival_rate = SELDOM / path.transfer_time(&path.course(true))?.0;
    let loads = vec![Load::Transfers { arrival_rate, mean_size, size_law: SizeLaw::Fixed }];
    let found = Cell::new(None);
    let simulation = PacketLevel {
        tcp: &path.tcp(),
        loads,
        names: &["the file".into()],
        offload: offload(path),
    };
    // With no rows written, the run counts as having measured nothing, which is no fault here.
    let _ = simulation.run(run, &|_, measured| found.set(measured.classes[0].transfer_time));
    found.get()
}
