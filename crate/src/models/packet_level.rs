//! Runs the packet simulator for a network model, and says how precise it got.

use super::{Run, Unsolved};
use crate::network::tcp::Tcp;
use crate::report::SYSTEM;
use crate::simulate::packet::{Class, Link, Load, Measured, Setup, Shortfall, SteadyRun, Variant};
use crate::units::{Seconds, Unit, format};

/// The budget, unless the scenario sets one: a second or two.
const USUAL_EVENTS: u64 = 30_000_000;
/// Slow start begins from one packet, as it does in the models' papers.
const INITIAL_WINDOW: f64 = 1.0;
/// An interval wider than this share of its mean is warned of.
const WIDE: f64 = 0.1;

/// A network of TCP senders, with the load and the name of each route.
pub(super) struct PacketLevel<'a> {
    pub tcp: &'a Tcp,
    pub variant: Variant,
    pub loads: Vec<Load>,
    pub names: &'a [String],
}

impl PacketLevel<'_> {
    /// Runs the simulation. `write` turns measurements into rows, again whenever they improve.
    pub(super) fn run(
        &self,
        run: &mut Run,
        write: &dyn Fn(&mut Run, &Measured),
    ) -> Result<(), Unsolved> {
        let setup = self.setup(run.seed);
        let simulation = SteadyRun::new(&setup, run.events.unwrap_or(USUAL_EVENTS));
        let measured = simulation.finish(&mut |share, so_far| {
            run.clear();
            write(run, so_far);
            run.progress(share);
        });
        run.clear();
        write(run, &measured);
        self.tell_precision(run, &measured)
    }

    fn setup(&self, seed: u64) -> Setup {
        let Tcp { network, senders, packet_bits, .. } = self.tcp;
        let links = network.links.iter().map(|link| Link {
            capacity: link.capacity / packet_bits,
            buffer: link.buffer,
            background: link.background / packet_bits,
            red: None,
        });
        let routes = network.routes.iter().zip(senders).zip(&self.loads);
        let classes = routes.map(|((route, sender), &load)| Class {
            route: route.clone(),
            round_trip: sender.round_trip,
            access_rate: sender.access_rate / packet_bits,
            max_window: Some(sender.max_window).filter(|window| window.is_finite()),
            initial_window: INITIAL_WINDOW,
            load,
        });
        let (links, classes) = (links.collect(), classes.collect());
        let packet_bytes = packet_bits / 8.0;
        Setup { links, classes, variant: self.variant, packet_bytes, jitter: true, seed }
    }

    fn tell_precision(&self, run: &mut Run, measured: &Measured) -> Result<(), Unsolved> {
        let count = |count: u64| format(count as f64, Unit::Count);
        let (events, span) = (count(measured.events), Seconds(measured.simulated));
        let covered = format!("{events} events covered {span} of traffic");
        let widest = format(measured.precision, Unit::Probability);
        let (code, problem) = match measured.shortfall {
            Some(Shortfall::Connections(limit)) => {
                let reason = format!("it follows at most {} connections at once", count(limit));
                return Err(Unsolved::TooLarge(reason));
            }
            Some(Shortfall::InFlight(limit)) => {
                let reason = format!("it follows at most {} packets in flight", count(limit));
                return Err(Unsolved::TooLarge(reason));
            }
            Some(Shortfall::TooShort { .. }) if run.out.rows.is_empty() => {
                return Err(Unsolved::NotConverged(format!(
                    "{covered}, too little to measure; raise the budget (check.events), or scale the rates down"
                )));
            }
            Some(Shortfall::TooShort { class }) => {
                let name = &self.names[class];
                ("unobserved", format!("too little to measure “{name}”, so some rows are left out"))
            }
            Some(Shortfall::Unsettled { class }) => {
                let name = &self.names[class];
                let risk = "so the long-run means may lie far outside the intervals";
                ("unsettled", format!("too little for “{name}” to settle, {risk}"))
            }
            None if measured.precision > WIDE => {
                ("imprecise", format!("and the widest interval is ±{widest}"))
            }
            None => {
                run.fact(SYSTEM, "precision", format!("±{widest} at widest; {covered}"));
                return Ok(());
            }
        };
        run.warn(
            code,
            format!("{covered}, {problem}. Raise the budget (check.events) for a firmer result."),
        );
        Ok(())
    }
}
