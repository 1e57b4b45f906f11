//! Runs the packet simulator for a network model, and says how precise it got.

use super::packet_animation;
use crate::framework::inputs::ignored::{self, Knows};
use crate::framework::{Code, Metric, Run, Unsolved};
use crate::math::batches::Estimate;
use crate::network::tcp::Tcp;
use crate::report::SYSTEM;
use crate::simulate::packet::{
    Bulk, Class, Link, Load, Measured, Offload, Setup, Shortfall, SteadyRun,
};
use crate::units::{Seconds, Unit, format};

/// The budget, unless the scenario sets one: a second or two.
pub(crate) const USUAL_EVENTS: u64 = 30_000_000;
/// An animation may start anywhere in this many seconds, or in as long as these packets take if that is less.
const ANIMATED_SECONDS: f64 = 60.0;
const ANIMATED_PACKETS: f64 = 5e6;
/// It lasts at least this many round trips, so that the connections open and get going.
const ANIMATED_ROUND_TRIPS: f64 = 3.0 * OPENING_ROUND_TRIPS;
const PRECISION: Metric = Metric::new("precision", "Precision", Unit::Probability);
/// An interval wider than this share of its mean is warned of.
const WIDE: f64 = 0.1;

/// Long connections open at random within this many of their round trips.
const OPENING_ROUND_TRIPS: f64 = 10.0;

/// Connections that never stop sending.
pub(crate) fn persistent(connections: f64, round_trip: Seconds) -> Bulk {
    Bulk::endless(connections as u64, 0.0, OPENING_ROUND_TRIPS * round_trip.0)
}

/// A network of TCP senders, with the load and the name of each route.
pub(crate) struct PacketLevel<'a> {
    pub tcp: &'a Tcp,
    pub loads: Vec<Load>,
    pub names: &'a [String],
    pub offload: Option<Offload>,
}

impl PacketLevel<'_> {
    /// Runs the simulation. `write` turns measurements into rows, again whenever they improve.
    /// An animation is of the first link.
    pub(crate) fn run(
        &self,
        run: &mut Run,
        write: &dyn Fn(&mut Run, &Measured),
    ) -> Result<(), Unsolved> {
        let setup = self.setup(run.seed);
        if let Some(from) = run.animation {
            let longest = setup.classes.iter().map(|class| class.round_trip).fold(0.0, f64::max);
            let usual = ANIMATED_SECONDS.min(ANIMATED_PACKETS / setup.links[0].capacity);
            let duration = usual.max(ANIMATED_ROUND_TRIPS * longest);
            return packet_animation::write(run, &setup, 0, [from, duration]);
        }
        let simulation = SteadyRun::new(&setup, run.events.unwrap_or(USUAL_EVENTS));
        let measured = simulation.finish(&mut |share, so_far| {
            run.rewrite(Some(share), &|run| write(run, so_far));
        });
        run.rewrite(None, &|run| write(run, &measured));
        ignored::warn(self.tcp, Knows::Everything, run);
        self.tell_precision(run, &measured)
    }

    pub(crate) fn setup(&self, seed: u64) -> Setup {
        let Tcp { ref network, ref senders, packet, stack, .. } = *self.tcp;
        let links = network.links.iter().map(|link| Link {
            background: (link.background / packet).0,
            discipline: link.discipline,
            random_loss: link.random_loss,
            ..Link::drop_tail((link.capacity / packet).0, link.buffer.0)
        });
        let routes = network.routes.iter().zip(senders).zip(&self.loads);
        let classes = routes.map(|((route, sender), &load)| Class {
            route: route.clone(),
            reverse: None,
            round_trip: sender.round_trip.0,
            access_rate: (sender.access_rate / packet).0,
            variant: sender.variant,
            max_window: Some(sender.max_window.0).filter(|window| window.is_finite()),
            initial_window: sender.initial_window.0,
            load,
        });
        let setup = Setup::new(links.collect(), classes.collect(), stack, packet.0, seed);
        Setup { offload: self.offload, ..setup }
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
                    "{covered}, too little to measure; raise the budget of events, or scale the rates down"
                )));
            }
            Some(Shortfall::TooShort { class }) => {
                let name = &self.names[class];
                (
                    Code::Unobserved,
                    format!("too little to measure “{name}”, so some rows are left out"),
                )
            }
            Some(Shortfall::Unsettled { class }) => {
                let name = &self.names[class];
                let risk = "so the long-run means may lie far outside the intervals";
                (Code::Unsettled, format!("too little for “{name}” to settle, {risk}"))
            }
            None if measured.precision > WIDE => {
                (Code::Imprecise, format!("and the widest interval is ±{widest}"))
            }
            None => {
                run.fact(SYSTEM, &PRECISION, format!("±{widest} at widest; {covered}"));
                return Ok(());
            }
        };
        run.warn(
            code,
            format!("{covered}, {problem}. Raise the budget of events for a firmer result."),
        );
        Ok(())
    }
}

/// Adds a row for each of a subject's figures that the run could measure.
pub(crate) fn write_found<const N: usize>(
    run: &mut Run,
    subject: &str,
    figures: [(&Metric, Option<Estimate>); N],
) {
    for (metric, estimate) in figures {
        if let Some(estimate) = estimate {
            run.estimate(subject, metric, estimate);
        }
    }
}
