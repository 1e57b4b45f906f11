//! `sharing`: who gets the bandwidth when a fixed number of connections never stop sending.

mod about;
mod charts;
mod packets;
mod trust;

pub(super) use about::INFO;

use super::common::variant;
use super::links::{self, Names, loads};
use super::{Model, Presentation, Run, Unsolved, View};
use crate::fields::{Fault, Record};
use crate::network::max_min::WaterFilling;
use crate::network::tcp::{FixedPoint, Limit, Tcp};
use crate::network::{Claim, jain_index, utility};
use crate::report::SYSTEM;
use crate::simulate::packet::Variant;
use crate::units::{Unit, format};

struct Sharing {
    tcp: Tcp,
    names: Names,
    /// `n_f`.
    connections: Vec<f64>,
    variant: Variant,
}

fn check(record: &Record, _: &mut Vec<Fault>) -> Box<dyn Model> {
    let (tcp, names) = links::tcp(record, "flows");
    let connections = record.rows("flows").iter().map(|row| row.number("connections")).collect();
    Box::new(Sharing { tcp, names, connections, variant: variant(record) })
}

fn not_converged(mismatch: f64) -> Unsolved {
    let mismatch = format(mismatch.min(1.0), Unit::Probability);
    Unsolved::NotConverged(format!(
        "it did not converge, and a link's load was still {mismatch} out"
    ))
}

impl Sharing {
    /// Each flow's weight, `n/RTT`, and its cap.
    fn claims(&self) -> Vec<Claim> {
        let claim = |(sender, count): (&crate::network::tcp::Sender, &f64)| Claim {
            weight: count / sender.round_trip,
            cap: count * sender.peak(0.0, self.tcp.packet_bits),
        };
        self.tcp.senders.iter().zip(&self.connections).map(claim).collect()
    }

    /// Which of its own limits a capped flow meets.
    fn cap_of(&self, flow: usize) -> Limit {
        let sender = &self.tcp.senders[flow];
        if sender.peak(0.0, self.tcp.packet_bits) < sender.access_rate {
            Limit::Window
        } else {
            Limit::AccessRate
        }
    }

    fn describe(&self, limit: Limit) -> String {
        match limit {
            Limit::AccessRate => "its access rate".into(),
            Limit::Window => "its window".into(),
            Limit::Link(link) => self.names.links[link].clone(),
        }
    }

    fn write_flows(
        &self,
        run: &mut Run,
        delivered: &[f64],
        sent: &[f64],
        limit: &dyn Fn(usize) -> Limit,
    ) {
        for (flow, name) in self.names.routes.iter().enumerate() {
            run.row(name, "throughput", delivered[flow]);
            run.row(name, "sending_rate", sent[flow]);
            run.row(name, "connection_rate", delivered[flow] / self.connections[flow]);
            if run.detail {
                run.fact(name, "limited_by", self.describe(limit(flow)));
            }
        }
        let mut flows = self.connections.iter().copied().zip(delivered.iter().copied());
        run.row(SYSTEM, "fairness", jain_index(&mut flows));
        let each = || delivered.iter().zip(&self.connections).map(|(total, count)| total / count);
        run.row(SYSTEM, "bias", each().fold(0.0, f64::max) / each().fold(f64::INFINITY, f64::min));
    }

    /// Writes an allocation that loses nothing.
    fn write_lossless(
        &self,
        run: &mut Run,
        rates: &[f64],
        bottleneck: &dyn Fn(usize) -> Option<usize>,
    ) {
        self.write_flows(run, rates, rates, &|flow| {
            bottleneck(flow).map_or_else(|| self.cap_of(flow), Limit::Link)
        });
        for (name, load) in self.names.links.iter().zip(loads(&self.tcp.network, rates)) {
            run.row(name, "utilization", load.min(1.0));
        }
    }

    fn max_min(&self, run: &mut Run) {
        let mut filling = WaterFilling::new(&self.tcp.network);
        filling.fill(&self.claims());
        self.write_lossless(run, &filling.rates, &|flow| filling.bottlenecks[flow]);
    }

    fn utility(&self, run: &mut Run) -> Result<(), Unsolved> {
        let (network, claims) = (&self.tcp.network, self.claims());
        let found = utility::solve(network, &claims, &mut |share| run.progress(share))
            .map_err(not_converged)?;
        let dearest = |flow: usize| {
            let route = network.routes[flow].iter().copied();
            let capped = found.rates[flow] >= claims[flow].cap * (1.0 - 1e-9);
            route.max_by(|&a, &b| found.prices[a].total_cmp(&found.prices[b])).filter(|_| !capped)
        };
        self.write_lossless(run, &found.rates, &dearest);
        Ok(())
    }

    fn fixed_point(&self, run: &mut Run) -> Result<(), Unsolved> {
        let mut point = FixedPoint::new(&self.tcp);
        point.solve(&self.connections, &mut |share| run.progress(share)).map_err(not_converged)?;
        let each =
            |of: &dyn Fn(usize) -> f64| (0..self.connections.len()).map(of).collect::<Vec<f64>>();
        let (delivered, sent) =
            (each(&|flow| point.throughput(flow)), each(&|flow| point.sending_rate(flow)));
        self.write_flows(run, &delivered, &sent, &|flow| point.limit(flow, self.connections[flow]));
        for (link, name) in self.names.links.iter().enumerate() {
            run.row(name, "loss", point.loss(link));
            run.row(name, "delay", point.delay(link));
            run.row(name, "utilization", point.utilization(link));
        }
        trust::warn(self, &point, run);
        Ok(())
    }
}

impl Model for Sharing {
    /// TCP gives way, so only background traffic can overload a link.
    fn overloads(&self) -> Vec<Fault> {
        let network = &self.tcp.network;
        self.names.overloads(network, &loads(network, &vec![0.0; self.connections.len()]))
    }

    fn solve(&self, run: &mut Run) -> Result<(), Unsolved> {
        match run.method {
            "max-min" => self.max_min(run),
            "packet-simulation" => packets::solve(self, run)?,
            "utility" => self.utility(run)?,
            _ => self.fixed_point(run)?,
        }
        Ok(())
    }

    fn present(&self, view: &View) -> Presentation {
        charts::present(self, view)
    }
}
