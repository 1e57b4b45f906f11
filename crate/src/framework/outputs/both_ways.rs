//! Warns where acknowledgements would wait in a full queue, which the network models leave out.

use std::collections::BTreeMap;

use crate::framework::{Code, Metric, Names, Run};
use crate::network::tcp::Tcp;
use crate::tcp::Discipline;

/// A link that is used this much has a queue. That matters if it adds this share of a round trip.
const FULL: f64 = 0.95;
const LONG: f64 = 0.25;

/// Looks at the rows that the leading method has written for the links.
pub(crate) fn warn(tcp: &Tcp, names: &Names, [utilization, delay]: [&Metric; 2], run: &mut Run) {
    let (network, method) = (&tcp.network, run.method.name);
    if !run.leads || names.ends.iter().all(|ends| ends[0].is_empty()) {
        return;
    }
    let values = |metric: &Metric| -> BTreeMap<&str, f64> {
        run.out.column(method, metric.name).map(|row| (row.subject.as_str(), row.value)).collect()
    };
    let (used, delays) = (values(utilization), values(delay));
    // For the way back along each pair of nodes, the queue there. A fair queue lets acknowledgements pass.
    let queue = |(link, [from, to]): (usize, &[String; 2])| {
        let (name, own) = (names.links[link].as_str(), &network.links[link]);
        let full =
            (used.get(name) >= Some(&FULL)).then(|| (own.buffer * tcp.packet / own.capacity).0);
        let wait = delays.get(name).copied().or(full)?;
        (own.discipline != Discipline::FqCodel && !from.is_empty() && !to.is_empty())
            .then(|| ([to.clone(), from.clone()], wait))
    };
    let back: BTreeMap<[String; 2], f64> =
        names.ends.iter().enumerate().filter_map(queue).collect();
    let waits: Vec<f64> =
        names.ends.iter().map(|ends| back.get(ends).copied().unwrap_or(0.0)).collect();
    let is_delayed = |row: usize| {
        network.routes[row].iter().map(|&link| waits[link]).sum::<f64>()
            > LONG * tcp.senders[row].round_trip.0
    };
    if let Some(rows) = names.listed(&is_delayed) {
        let message = format!(
            "The acknowledgements of {rows} would wait behind the traffic that goes the other way, and slow \
             the senders. This model leaves that out; the model “line” has it."
        );
        run.warn(Code::BothWays, message);
    }
}
