//! The `packet-simulation` method of `transfers`.

use super::about::{
    ACTIVE, DELAY, LOSS, THROUGHPUT, TRANSFER_TIME, TRANSFER_TIME_P50, TRANSFER_TIME_P95,
    UTILIZATION,
};
use super::{Class, Transfers};
use crate::framework::Code;
use crate::framework::outputs::packet_level::{PacketLevel, write_found};
use crate::framework::{Run, Unsolved};
use crate::math::batches::Estimate;
use crate::simulate::packet::{Load, Measured};

/// Below this mean size in packets, sending at least one for each file adds over 2% to the load.
const FEW_PACKETS: f64 = 5.0;

pub(super) fn solve(transfers: &Transfers, run: &mut Run) -> Result<(), Unsolved> {
    let Transfers { tcp, names, classes } = transfers;
    let mean_size = |class: &Class| class.file_size / tcp.packet;
    let load = |class: &Class| Load::Transfers {
        arrival_rate: (class.traffic / class.file_size).0,
        mean_size: mean_size(class),
        size_law: class.size_law,
    };
    let loads = classes.iter().map(load).collect();
    PacketLevel { tcp, loads, names: &names.routes, offload: None }
        .run(run, &|run, measured| write(transfers, run, measured))?;
    if classes.iter().any(|class| mean_size(class) < FEW_PACKETS) {
        run.warn(
            Code::WholePackets,
            "Every file takes at least one whole packet, so with files this small the simulated \
             load can be above the scenario's.",
        );
    }
    Ok(())
}

fn write(transfers: &Transfers, run: &mut Run, measured: &Measured) {
    let classes = transfers.names.routes.iter().zip(&transfers.classes);
    for ((name, class), figures) in classes.zip(&measured.classes) {
        let (Some(time), Some(active)) = (figures.transfer_time, figures.active) else { continue };
        let throughput = class.file_size.bits() / time.mean;
        let ci95 = throughput * time.ci95 / time.mean;
        run.estimate(name, TRANSFER_TIME, time);
        run.estimate(name, ACTIVE, active);
        run.estimate(name, THROUGHPUT, Estimate { mean: throughput, ci95 });
        let [median, high] = figures.percentiles;
        write_found(run, name, [(TRANSFER_TIME_P50, median), (TRANSFER_TIME_P95, high)]);
    }
    for (name, link) in transfers.names.links.iter().zip(&measured.links) {
        write_found(
            run,
            name,
            [(LOSS, link.loss), (DELAY, link.delay), (UTILIZATION, link.utilization)],
        );
    }
}
