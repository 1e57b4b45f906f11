//! `sharing`: who gets the bandwidth when a fixed number of connections never stop sending.

mod about;
mod charts;
mod packets;
mod trust;

pub(crate) use about::{CONNECTIONS, FLOWS, INFO};

use crate::fields::Fault;
use crate::framework::inputs::ignored::{self, Knows};
use crate::framework::inputs::links;
use crate::framework::inputs::senders::{self, SenderRow};
use crate::framework::outputs::both_ways;
use crate::framework::outputs::refined::{self, not_converged};
use crate::framework::{
    Goal, Headline, Model, Names, Pictures, Routed, Run, Standing, Unsolved, View,
};
use crate::network::max_min::WaterFilling;
use crate::network::tcp::{FixedPoint, Limit, Tcp};
use crate::network::{Claim, busiest, jain_index, utility};
use crate::refined::persistent::{self, Shares};
use crate::report::SYSTEM;
use crate::units::{BitRate, Bytes};
use about::*;

struct Sharing {
    tcp: Tcp,
    names: Names,
    /// `n_f`.
    connections: Vec<f64>,
    /// The weight of each flow's connections, unless their round trips give it.
    weights: Option<Vec<f64>>,
}

impl Sharing {
    /// Each flow's weight, `n/RTT` unless it is stated, and its cap.
    fn claims(&self) -> Vec<Claim> {
        let claim = |(flow, &count): (usize, &f64)| Claim {
            weight: match &self.weights {
                Some(weights) => count * weights[flow],
                None => count / self.tcp.senders[flow].round_trip.0,
            },
            cap: self.tcp.peak(flow) * count,
        };
        self.connections.iter().enumerate().map(claim).collect()
    }

    /// Which of its own limits a capped flow meets.
    fn cap_of(&self, flow: usize) -> Limit {
        if self.tcp.peak(flow) < self.tcp.senders[flow].access_rate {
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
        run.out.rows.reserve_exact(3 * (delivered.len() + self.names.links.len()) + 2);
        for (flow, name) in self.names.routes.iter().enumerate() {
            run.row(name, THROUGHPUT, BitRate(delivered[flow]));
            run.row(name, SENDING_RATE, BitRate(sent[flow]));
            run.row(name, CONNECTION_RATE, BitRate(delivered[flow]) / self.connections[flow]);
            if run.detail {
                run.fact(name, &LIMITED_BY, self.describe(limit(flow)));
            }
        }
        let mut flows = self.connections.iter().copied().zip(delivered.iter().copied());
        run.row(SYSTEM, FAIRNESS, jain_index(&mut flows));
        let each = || delivered.iter().zip(&self.connections).map(|(total, count)| total / count);
        run.row(SYSTEM, BIAS, each().fold(0.0, f64::max) / each().fold(f64::INFINITY, f64::min));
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
        for (name, load) in self.names.links.iter().zip(self.tcp.network.loads(rates)) {
            run.row(name, UTILIZATION, load.clamp(0.0, 1.0));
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
            let capped = found.rates[flow] >= claims[flow].cap.0 * (1.0 - 1e-9);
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
            (each(&|flow| point.throughput(flow).0), each(&|flow| point.sending_rate(flow).0));
        let limit = |(flow, &count): (usize, &f64)| point.limit(flow, count);
        let limits: Vec<Limit> = self.connections.iter().enumerate().map(limit).collect();
        self.write_flows(run, &delivered, &sent, &|flow| limits[flow]);
        for (link, name) in self.names.links.iter().enumerate() {
            run.row(name, LOSS, point.loss(link));
            run.row(name, DELAY, point.delay(link));
            run.row(name, UTILIZATION, point.utilization(link));
        }
        trust::warn(self, &point, &limits, run);
        Ok(())
    }

    fn refined(&self, run: &mut Run) -> Result<(), Unsolved> {
        let Shares { flows, links } =
            persistent::solve(&self.tcp, &self.connections, &mut |share| run.progress(share));
        let (delivered, sent): (Vec<f64>, Vec<f64>) =
            flows.iter().map(|flow| (flow.throughput.0, flow.sending_rate.0)).unzip();
        self.write_flows(run, &delivered, &sent, &|flow| flows[flow].limit);
        for (name, link) in self.names.links.iter().zip(&links) {
            run.row(name, LOSS, link.loss);
            run.row(name, DELAY, link.delay);
            run.row(name, UTILIZATION, link.utilization);
        }
        let caveats: Vec<_> = flows.iter().map(|flow| flow.caveat).collect();
        refined::warn(&caveats, Some(&self.names), run);
        Ok(())
    }
}

impl Model for Sharing {
    type Fields = Fields;
    type Method = SharingMethod;

    fn check(fields: Fields, packet: Bytes, faults: &mut Vec<Fault>) -> Self {
        let Fields { at, stack, variant, links, flows, weights, queueing, law } = fields;
        let usual = senders::variant(stack, variant, stack.usual_variant(), &at, faults);
        let sender = |row: &FlowRow| {
            let FlowRow {
                ref at,
                round_trip,
                access_rate,
                max_window,
                initial_window,
                variant,
                ..
            } = *row;
            let row =
                SenderRow { at, round_trip, access_rate, max_window, initial_window, variant };
            row.check(stack, usual, faults)
        };
        let senders = flows.iter().map(sender).collect();
        let own_variants = flows.iter().any(|row| row.variant.is_some_and(|own| own != usual));
        let connections = flows.iter().map(|row| row.connections).collect();
        let stated = weights == Weights::Equal || flows.iter().any(|row| row.weight.is_some());
        let weights = stated.then(|| flows.iter().map(|row| row.weight.unwrap_or(1.0)).collect());
        let routes = flows.into_iter().map(|row| (row.name, row.route.0)).unzip();
        let (network, names) = links::network(links, &FLOWS, routes);
        let tcp = Tcp { network, senders, stack, own_variants, law, queueing, packet };
        Self { tcp, names, connections, weights }
    }

    fn subjects(&self) -> Vec<&str> {
        self.names.subjects()
    }

    fn standing(&self, method: SharingMethod) -> Standing {
        // Weights ask for a sharing rule, and not for TCP.
        let (by_rule, today) = (self.weights.is_some(), ignored::needs_refined(&self.tcp));
        match method {
            SharingMethod::Refined if by_rule => Standing { rank: 4, by_default: today },
            SharingMethod::Refined => Standing { rank: 0, by_default: today },
            SharingMethod::Tcp if by_rule => Standing::on_request(4),
            SharingMethod::Tcp => Standing { rank: 1, by_default: !today },
            SharingMethod::MaxMin => Standing { rank: 2, by_default: by_rule || !today },
            SharingMethod::Utility => Standing { rank: 3, by_default: by_rule || !today },
            SharingMethod::PacketSimulation => Standing::on_request(5),
        }
    }

    /// TCP gives way, so only background traffic can overload a link.
    fn overloads(&self) -> Vec<Fault> {
        let network = &self.tcp.network;
        self.names.overloads(network, &network.loads(&vec![0.0; self.connections.len()]))
    }

    fn routed(&self) -> Option<Routed<'_>> {
        Some(Routed { network: &self.tcp.network, names: &self.names, traffic: None })
    }

    fn solve(&self, method: SharingMethod, run: &mut Run) -> Result<(), Unsolved> {
        let unweighed = self.weights.is_some()
            && !matches!(method, SharingMethod::MaxMin | SharingMethod::Utility);
        let knows = match method {
            SharingMethod::Refined => self.refined(run).map(|()| Knows::Everything)?,
            SharingMethod::Tcp => self.fixed_point(run).map(|()| Knows::Law)?,
            SharingMethod::MaxMin => {
                self.max_min(run);
                Knows::Shares
            }
            SharingMethod::Utility => self.utility(run).map(|()| Knows::Shares)?,
            SharingMethod::PacketSimulation => {
                run.in_full(|run| packets::solve(self, run)).map(|()| Knows::Everything)?
            }
        };
        ignored::warn(&self.tcp, knows, run);
        both_ways::warn(&self.tcp, &self.names, [UTILIZATION, DELAY], run);
        let weights = ignored::given(&[(&WEIGHTS, unweighed)]);
        ignored::warn_ignored(run, &weights, "TCP's shares follow from loss and round trips");
        Ok(())
    }

    fn other_rule(&self, view: &View, _: SharingMethod) -> Option<&'static str> {
        view.leads(SharingMethod::MaxMin)
            .then_some("the simulation runs TCP, which max-min fairness does not claim to be")
    }

    /// Half as much again for a connection at the most crowded link, or what its limits allow.
    fn goal(&self) -> Goal {
        let network = &self.tcp.network;
        let crowding =
            |link: usize| network.carried(link, &self.connections) / network.links[link].spare().0;
        let crowding: Vec<f64> = (0..network.links.len()).map(crowding).collect();
        let link = busiest(&crowding);
        let flow = network.crossing[link].first().copied().unwrap_or(0);
        let others = network.routes[flow].iter().filter(|&&other| other != link);
        let most =
            others.map(|&other| 0.5 / crowding[other]).fold(0.5 * self.tcp.peak(flow).0, f64::min);
        let (subject, bound) =
            (Some(self.names.routes[flow].clone()), most.min(1.5 / crowding[link]));
        Goal {
            input: links::capacity_path(link),
            harms: false,
            metric: CONNECTION_RATE,
            subject,
            bound,
        }
    }

    fn headline(&self, view: &View) -> Headline {
        charts::headline(self, view)
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
