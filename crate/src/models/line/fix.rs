//! “Fix it”: the highest shaper rates at which the calls' latency keeps under a goal.
//!
//! A shaper helps only while it is slower than the line, so the rates lie between a little under the
//! line's best and a little under its worst. The search bisects between those two settings, first both
//! ways together and then the way down alone. Every trial draws the same random numbers, and a setting
//! must also hold with other ones.

use serde_json::Value;

use super::about::*;
use super::simulation::Observed;
use super::{Activity, DOWN, Doing, Line, UP};
use crate::framework::Unsolved;
use crate::report::{Command, Fix, FixLine, Remedy};
use crate::tcp::Variant;
use crate::units::{BitRate, Reading, Seconds, Unit, format, round_to_digits};

/// The shares of the line's best and worst rates that bound the search.
const BOUNDS: [f64; 2] = [0.97, 0.85];
const HALVINGS: u32 = 4;
/// The most trials that a search takes, for its progress.
const MOST_TRIALS: f64 = 4.0 + 2.0 * HALVINGS as f64 + 2.0;
/// The usual goal is this far above the idle round trip.
const MARGIN: Seconds = Seconds(0.03);
/// A line with no call is tried with one of this rate.
const PROBE: BitRate = BitRate(8e4);

struct Search<'a> {
    line: Line,
    seed: u64,
    events: Option<u64>,
    trials: f64,
    progress: &'a mut dyn FnMut(f64),
}

/// A setting of the shapers, and what it gave.
struct Trial {
    rates: Option<[f64; 2]>,
    /// The worst call's 95th percentile.
    latency: f64,
    runs: Vec<Observed>,
}

impl Search<'_> {
    fn attempt(&mut self, rates: Option<[f64; 2]>, seed: u64) -> Result<Trial, Unsolved> {
        let mut line = self.line.clone();
        for (way, rate) in line.ways.iter_mut().zip(rates.into_iter().flatten()) {
            (way.shaper, way.shaping) = (Some(BitRate(rate)), Shaping::Cake);
        }
        let tell = &mut |done: f64, _: Option<&Observed>| {
            (self.progress)(((self.trials + done) / MOST_TRIALS).min(0.99))
        };
        let runs = line.simulate((seed, self.events), tell)?;
        self.trials += 1.0;
        let of_call = |class: usize| {
            let figures = line.figures(class, &runs);
            figures
                .iter()
                .find(|it| it.0.name == LATENCY_P95.name)
                .map_or(f64::INFINITY, |it| it.1.mean)
        };
        let calls = (0..line.activities.len()).filter(|&class| line.activities[class].is_call());
        Ok(Trial { rates, latency: calls.map(of_call).fold(0.0, f64::max), runs })
    }

    /// The least and the most that a way carries. An outage is no rate to shape to.
    fn range(&self, way: usize) -> [f64; 2] {
        let changes =
            self.line.changes(way, self.seed).into_iter().filter(|it| it.0 < self.line.duration.0);
        let rates =
            changes.map(|it| it.1).chain([self.line.ways[way].capacity.0]).filter(|&it| it > 0.0);
        rates.fold([f64::INFINITY, 0.0], |[least, most], rate| [least.min(rate), most.max(rate)])
    }

    /// The best setting that was found, whether or not it meets the goal.
    fn run(&mut self, goal: f64) -> Result<Trial, Unsolved> {
        let ranges = [DOWN, UP].map(|way| self.range(way));
        // Each way's place between its safest rate, at 0, and its highest, at 1.
        let at = |places: [f64; 2]| {
            Some([DOWN, UP].map(|way| {
                let [low, high] = [BOUNDS[1] * ranges[way][0], BOUNDS[0] * ranges[way][1]];
                round_to_digits(low * libm::pow(high / low, places[way]), 3)
            }))
        };
        let (seed, mut places) = (self.seed, [1.0; 2]);
        let mut best = self.attempt(at(places), seed)?;
        if best.latency > goal {
            let safest = self.attempt(at([0.0; 2]), seed)?;
            if safest.latency > goal {
                return Ok(if safest.latency < 0.9 * best.latency { safest } else { best });
            }
            (best, places) = (safest, [0.0; 2]);
            for moves_up in [1.0, 0.0] {
                let mut step = (1.0 - places[DOWN]) / 2.0;
                for _ in 0..HALVINGS {
                    let higher = [places[DOWN] + step, places[UP] + moves_up * step];
                    let trial = self.attempt(at(higher), seed)?;
                    if trial.latency <= goal {
                        (best, places) = (trial, higher);
                    }
                    step /= 2.0;
                }
            }
        }
        if self.attempt(best.rates, seed.wrapping_add(1))?.latency > goal {
            let safer = self.attempt(at(places.map(|it| 0.7 * it)), seed)?;
            best = if safer.latency <= goal { safer } else { best };
        }
        Ok(best)
    }
}

impl Line {
    fn remedy(&self, [down, up]: [f64; 2], latency: f64) -> Remedy {
        let ([down_kbit, up_kbit], (cake, layer, overhead)) =
            ([down, up].map(|it| (it / 1e3).round()), self.framing.settings());
        let options = format!(
            "enabled=1 download={down_kbit} upload={up_kbit} qdisc=cake script=piece_of_cake.qos linklayer={layer} overhead={overhead}"
        );
        let rate = |value: f64| Reading::of(value, Unit::Rate).stored;
        let changes = [
            (SHAPER.key, rate(down)),
            (SHAPER_UP.key, rate(up)),
            (SHAPING.key, Value::Null),
            (SHAPING_UP.key, Value::Null),
        ];
        Remedy {
            label: format!("Shape to {} down and {} up", BitRate(down), BitRate(up)),
            value: latency,
            text: Seconds(latency).to_string(),
            changes: changes.into_iter().map(|(key, value)| (format!("/{key}"), value)).collect(),
            commands: vec![
                Command::new(
                    "On OpenWrt, with SQM installed for the WAN interface",
                    format!(
                        "for it in {options}; do uci set \"sqm.@queue[0].$it\"; done; uci commit sqm; /etc/init.d/sqm restart"
                    ),
                ),
                Command::new(
                    "Or on a Linux router, for the way up",
                    format!("tc qdisc replace dev WAN root cake bandwidth {up_kbit}kbit {cake}"),
                ),
                Command::new(
                    "And for the way down",
                    format!(
                        "tc qdisc replace dev LAN root cake bandwidth {down_kbit}kbit {cake} ingress"
                    ),
                ),
            ],
        }
    }

    /// `goal` is for the 95th percentile of every call's round trip.
    pub(crate) fn fix(
        &self,
        goal: Option<Seconds>,
        (seed, events): (u64, Option<u64>),
        progress: &mut dyn FnMut(f64),
    ) -> Fix {
        let mut line = self.clone();
        if !line.activities.iter().any(Activity::is_call) {
            let (name, span) = ("a trial call".into(), [0.0, f64::INFINITY]);
            line.activities.push(Activity {
                name,
                doing: Doing::Call(PROBE),
                count: 1.0,
                span,
                variant: Variant::Cubic,
                unused: Vec::new(),
            });
        }
        let goal = goal.unwrap_or(self.round_trip + MARGIN);
        let said =
            |sentence: String, met: bool| Fix { sentence, met, remedy: None, lines: Vec::new() };
        if goal <= self.round_trip {
            return said(
                format!(
                    "No shaper can get under the idle line's own round trip of {}.",
                    self.round_trip
                ),
                false,
            );
        }
        let mut search = Search { line, seed, events, trials: 0.0, progress };
        let trials = search.attempt(None, seed).and_then(|before| {
            Ok(((before.latency > goal.0).then(|| search.run(goal.0)).transpose()?, before))
        });
        match trials {
            Ok((Some(after), before)) if after.latency.is_finite() => {
                search.tell(goal, &before, &after)
            }
            Ok((Some(_), _)) => {
                said("No call gets through this line, with a shaper or without.".into(), false)
            }
            Ok((None, now)) => said(
                format!("A call's latency is {}, which is within {goal}.", Seconds(now.latency)),
                true,
            ),
            Err(_) => {
                said("This line takes too many events to search. Shorten the run.".into(), false)
            }
        }
    }
}

impl Search<'_> {
    fn tell(&self, goal: Seconds, before: &Trial, after: &Trial) -> Fix {
        let (line, mut lines) = (&self.line, Vec::new());
        for (class, activity) in line.activities.iter().enumerate() {
            let [old, new] = [before, after].map(|trial| line.figures(class, &trial.runs));
            for (metric, after) in new
                .into_iter()
                .filter(|it| ![LATENCY_P50.name, TRANSFER_TIME.name].contains(&it.0.name))
            {
                let Some((_, before)) = old.iter().find(|it| it.0 == metric) else { continue };
                let (subject, unit) = (activity.name.clone(), metric.unit);
                lines.push(FixLine {
                    subject,
                    metric: metric.name.into(),
                    unit,
                    before: before.mean,
                    after: after.mean,
                });
            }
        }
        let (rates, met) = (after.rates.unwrap_or_default(), after.latency <= goal.0);
        let [from, to] = [before, after].map(|trial| Seconds(trial.latency));
        let costs = [DOWN, UP].map(|way| {
            format((1.0 - rates[way] / line.ways[way].capacity.0).max(0.0), Unit::Probability)
        });
        let mut sentence = match met {
            true => format!("A shaper brings a call's latency from {from} to {to}."),
            false => format!(
                "No shaper keeps a call's latency within {goal}. The best brings it from {from} to {to}."
            ),
        };
        sentence +=
            &format!(" It gives up {} of the rate down, and {} up.", costs[DOWN], costs[UP]);
        if let Some([least, most]) =
            [DOWN, UP].map(|way| self.range(way)).into_iter().find(|it| it[0] < it[1])
        {
            sentence += &format!(
                " This line moves between {} and {}. A fixed shaper does nothing while the line is slower than \
                 it, and wastes all that is above it. One that follows the line, such as cake-autorate, can do better.",
                BitRate(least),
                BitRate(most)
            );
        }
        Fix { sentence, met, remedy: Some(line.remedy(rates, after.latency)), lines }
    }
}
