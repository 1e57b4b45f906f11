//! The `packet-simulation` method of `sharing`.

use super::Sharing;
use crate::models::packet_level::PacketLevel;
use crate::models::{Run, Unsolved};
use crate::network::tcp::Sender;
use crate::simulate::batches::Estimate;
use crate::simulate::packet::{Load, Measured};

/// A flow's connections open at random within this many of its round trips.
const OPENING_ROUND_TRIPS: f64 = 10.0;

pub(super) fn solve(sharing: &Sharing, run: &mut Run) -> Result<(), Unsolved> {
    let load = |(sender, &connections): (&Sender, &f64)| Load::Persistent {
        connections: connections as u64,
        start: 0.0,
        spread: OPENING_ROUND_TRIPS * sender.round_trip,
    };
    let Sharing { tcp, names, connections, variant } = sharing;
    let loads = tcp.senders.iter().zip(connections).map(load).collect();
    PacketLevel { tcp, variant: *variant, loads, names: &names.routes }
        .run(run, &|run, measured| write(sharing, run, measured))
}

fn write(sharing: &Sharing, run: &mut Run, measured: &Measured) {
    let mut row = |subject: &str, metric: &str, estimate: Option<Estimate>, factor: f64| {
        if let Some(Estimate { mean, ci95 }) = estimate {
            run.estimate(subject, metric, Estimate { mean: factor * mean, ci95: factor * ci95 });
        }
    };
    let bits = sharing.tcp.packet_bits;
    let flows = sharing.names.routes.iter().zip(&sharing.connections);
    for ((name, connections), flow) in flows.zip(&measured.classes) {
        row(name, "throughput", flow.delivered_rate, bits);
        row(name, "sending_rate", flow.sending_rate, bits);
        row(name, "connection_rate", flow.delivered_rate, bits / connections);
    }
    for (name, link) in sharing.names.links.iter().zip(&measured.links) {
        row(name, "loss", link.loss, 1.0);
        row(name, "delay", link.delay, 1.0);
        row(name, "utilization", link.utilization, 1.0);
    }
}
