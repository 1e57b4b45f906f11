//! The `packet-simulation` method of `sharing`.

use super::Sharing;
use super::about::{CONNECTION_RATE, DELAY, LOSS, SENDING_RATE, THROUGHPUT, UTILIZATION};
use crate::framework::outputs::packet_level::{PacketLevel, persistent, write_found};
use crate::framework::{Run, Unsolved};
use crate::simulate::packet::Load;
use crate::simulate::packet::Measured;
use crate::tcp::Sender;

pub(super) fn solve(sharing: &Sharing, run: &mut Run) -> Result<(), Unsolved> {
    let load = |(sender, &count): (&Sender, &f64)| Load::Bulk(persistent(count, sender.round_trip));
    let Sharing { tcp, names, connections, .. } = sharing;
    let loads = tcp.senders.iter().zip(connections).map(load).collect();
    PacketLevel { tcp, loads, names: &names.routes, offload: None }
        .run(run, &|run, measured| write(sharing, run, measured))
}

fn write(sharing: &Sharing, run: &mut Run, measured: &Measured) {
    let bits = sharing.tcp.packet.bits();
    let flows = sharing.names.routes.iter().zip(&sharing.connections);
    for ((name, connections), flow) in flows.zip(&measured.classes) {
        let delivered = flow.delivered_rate.map(|rate| rate.times(bits));
        let sent = flow.sending_rate.map(|rate| rate.times(bits));
        let each = delivered.map(|rate| rate.times(1.0 / connections));
        write_found(
            run,
            name,
            [(THROUGHPUT, delivered), (SENDING_RATE, sent), (CONNECTION_RATE, each)],
        );
    }
    for (name, link) in sharing.names.links.iter().zip(&measured.links) {
        write_found(
            run,
            name,
            [(LOSS, link.loss), (DELAY, link.delay), (UTILIZATION, link.utilization)],
        );
    }
}
