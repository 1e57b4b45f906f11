//! `transfers`: how long a download takes. Transfers come and go as in processor sharing, at rates
//! that TCP's fixed point gives for each state. Lassila et al. for one class, Abendroth et al. for
//! several.

mod about;
mod chain;
mod charts;
mod one_class;
mod packets;
mod rates;
mod refined;
mod results;
mod simulation;
mod slow_start;
mod trust;

pub(crate) use about::{CLASSES, INFO, TRAFFIC};

use crate::fields::Fault;
use crate::framework::inputs::ignored::{self, Knows};
use crate::framework::inputs::senders::{self, SenderRow};
use crate::framework::inputs::{SIZE_LAW, links};
use crate::framework::{
    Goal, Headline, Model, Names, Pictures, Routed, Run, Standing, Unsolved, View,
};
use crate::network::busiest;
use crate::network::tcp::Tcp;
use crate::refined::downloads::Files as Class;
use crate::simulate::sizes::SizeLaw;
use crate::units::{BitRate, Bytes};
use about::*;
use rates::Weights;

struct Transfers {
    tcp: Tcp,
    names: Names,
    classes: Vec<Class>,
}

impl Transfers {
    fn traffic(&self) -> Vec<f64> {
        self.classes.iter().map(|class| class.traffic.0).collect()
    }

    fn loads(&self) -> Vec<f64> {
        self.tcp.network.loads(&self.traffic())
    }

    /// The most that one transfer gets with the network to itself.
    fn alone(&self, class: usize) -> BitRate {
        self.tcp.peak(class).min(self.tcp.network.narrowest(class))
    }

    /// The mean number of a class's transfers if none were ever held back.
    fn least_active(&self, class: usize) -> f64 {
        self.classes[class].traffic / self.alone(class)
    }
}

impl Model for Transfers {
    type Fields = Fields;
    type Method = TransfersMethod;

    fn check(fields: Fields, packet: Bytes, faults: &mut Vec<Fault>) -> Self {
        let Fields { at, stack, variant, links, classes, queueing, law } = fields;
        let usual = senders::variant(stack, variant, stack.usual_variant(), &at, faults);
        let sender = |row: &ClassRow| {
            let ClassRow {
                ref at,
                round_trip,
                access_rate,
                max_window,
                initial_window,
                variant,
                ..
            } = *row;
            let access_rate = Some(access_rate);
            let row =
                SenderRow { at, round_trip, access_rate, max_window, initial_window, variant };
            row.check(stack, usual, faults)
        };
        let senders = classes.iter().map(sender).collect();
        let own_variants = classes.iter().any(|row| row.variant.is_some_and(|own| own != usual));
        let class = |row: &ClassRow| Class {
            traffic: row.traffic,
            file_size: row.file_size,
            size_law: row.size_law,
        };
        let demands = classes.iter().map(class).collect();
        let routes = classes.into_iter().map(|row| (row.name, row.route.0)).unzip();
        let (network, names) = links::network(links, &CLASSES, routes);
        let tcp = Tcp { network, senders, stack, own_variants, law, queueing, packet };
        Self { tcp, names, classes: demands }
    }

    fn subjects(&self) -> Vec<&str> {
        self.names.subjects()
    }

    fn standing(&self, method: TransfersMethod) -> Standing {
        let today = ignored::needs_refined(&self.tcp);
        match method {
            TransfersMethod::Refined => Standing { rank: 0, by_default: today },
            TransfersMethod::Tcp => Standing { rank: 1, by_default: !today },
            TransfersMethod::Ideal => Standing { rank: 2, by_default: !today },
            TransfersMethod::MaxMin => Standing { rank: 3, by_default: !today },
            TransfersMethod::FlowSimulation => Standing::on_request(4),
            TransfersMethod::PacketSimulation => Standing::on_request(5),
        }
    }

    fn load(&self) -> Option<f64> {
        self.loads().into_iter().reduce(f64::max)
    }

    fn overloads(&self) -> Vec<Fault> {
        self.names.overloads(&self.tcp.network, &self.loads())
    }

    fn routed(&self) -> Option<Routed<'_>> {
        Some(Routed {
            network: &self.tcp.network,
            names: &self.names,
            traffic: Some(self.traffic()),
        })
    }

    fn solve(&self, method: TransfersMethod, run: &mut Run) -> Result<(), Unsolved> {
        let lossless = |weights, run: &mut Run| match one_class::is_one_queue(self, weights) {
            true => one_class::lossless(self, run).map(|()| (Knows::Shares, true)),
            false => chain::lossless(self, weights, run).map(|()| (Knows::Shares, false)),
        };
        // One processor-sharing queue holds for any law of sizes, and a simulation draws them.
        let (knows, any_sizes) = match method {
            TransfersMethod::Refined => {
                refined::solve(self, run);
                (Knows::Everything, true)
            }
            TransfersMethod::Tcp if self.classes.len() == 1 => {
                one_class::tcp(self, run).map(|()| (Knows::Law, true))?
            }
            TransfersMethod::Tcp => chain::tcp(self, run).map(|()| (Knows::Law, false))?,
            TransfersMethod::Ideal => lossless(Weights::Equal, run)?,
            TransfersMethod::MaxMin => lossless(Weights::ByRoundTrip, run)?,
            TransfersMethod::FlowSimulation => {
                run.in_full(|run| simulation::solve(self, run)).map(|()| (Knows::Law, true))?
            }
            TransfersMethod::PacketSimulation => {
                run.in_full(|run| packets::solve(self, run)).map(|()| (Knows::Everything, true))?
            }
        };
        ignored::warn(&self.tcp, knows, run);
        crate::framework::outputs::both_ways::warn(
            &self.tcp,
            &self.names,
            [UTILIZATION, DELAY],
            run,
        );
        let varied = self.classes.iter().any(|class| class.size_law != SizeLaw::Exponential);
        let ignored = ignored::given(&[(&SIZE_LAW, varied && !any_sizes)]);
        ignored::warn_ignored(run, &ignored, "its Markov chain takes sizes as exponential");
        Ok(())
    }

    fn other_rule(&self, view: &View, simulation: TransfersMethod) -> Option<&'static str> {
        if view.leads(TransfersMethod::Refined) && simulation == TransfersMethod::FlowSimulation {
            return Some("that simulation shares by the papers' law, and has no packets");
        }
        let lossless = view.leads(TransfersMethod::Ideal) || view.leads(TransfersMethod::MaxMin);
        lossless.then_some("the simulation runs TCP, and the model shares by an ideal rule")
    }

    /// A little over the time that a file at the busiest link would take if that link were wide.
    fn goal(&self) -> Goal {
        let (network, loads) = (&self.tcp.network, self.loads());
        let link = busiest(&loads);
        let class = network.crossing[link].first().copied().unwrap_or(0);
        let rate = self.tcp.peak(class).min(network.free_elsewhere(class, &loads, link));
        let round_trip = self.tcp.senders[class].round_trip;
        let rounds = 2.0 + libm::log2((rate * round_trip / self.tcp.packet).max(1.0));
        let time = (self.classes[class].file_size / rate + round_trip * rounds) * 1.1;
        let subject = Some(self.names.routes[class].clone());
        Goal {
            input: links::capacity_path(link),
            harms: false,
            metric: TRANSFER_TIME,
            subject,
            bound: time.0,
        }
    }

    fn headline(&self, view: &View) -> Headline {
        charts::headline(self, view)
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
