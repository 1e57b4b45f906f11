//! Runs the flow-level simulator for a model, and says how precise it got.

use crate::framework::{Code, Metric, Run, Unsolved};
use crate::math::batches::Estimate;
use crate::report::animation::Animation;
use crate::simulate::flows::{Class, Measured, Rule, Simulation};
use crate::units::{Unit, format};

/// The most sessions in progress that are simulated.
const MAX_POPULATION: f64 = 1e6;
/// The budget for a few classes and a cheap rule: about a fifth of a second.
pub(crate) const USUAL_EVENTS: f64 = 2e6;
/// The events in an animation.
const ANIMATION_EVENTS: u64 = 1500;
/// The most classes, and the most transfers at once, that an animation can show.
const MAX_ANIMATED: [usize; 2] = [200, 2000];

pub(crate) struct Simulated<'a> {
    pub classes: &'a [Class],
    /// How many values the rule writes.
    pub width: usize,
    /// The values, which are counts, whose laws are wanted.
    pub tallied: &'a [usize],
    /// The budget, unless the scenario sets one or the population needs more.
    pub events: f64,
}

impl Simulated<'_> {
    /// Runs the simulation. `write` turns measurements into rows, again whenever they improve.
    pub(crate) fn run(
        &self,
        run: &mut Run,
        rule: Rule,
        write: &dyn Fn(&mut Run, &Measured),
    ) -> Result<(), Unsolved> {
        if run.animation.is_some() {
            return self.animation(run, rule);
        }
        let population: f64 =
            self.classes.iter().map(|c| c.start + c.session_rate * c.files * c.think_time).sum();
        if population > MAX_POPULATION {
            let limit = format(MAX_POPULATION, Unit::Count);
            return Err(Unsolved::TooLarge(format!("it follows at most {limit} sessions at once")));
        }
        // Each session must come and go many times, and an event costs a pass over the classes.
        let cost = (self.classes.len() as f64 / 8.0).max(1.0);
        let usual = self.events.max((400.0 * population).min(10.0 * self.events)) / cost;
        let events = run.events.unwrap_or(usual as u64);
        let tallied = if run.detail { self.tallied } else { &[] };
        let simulation = Simulation {
            classes: self.classes,
            width: self.width,
            tallied,
            events,
            seed: run.seed,
        };
        let measured = simulation.run(rule, &mut |share, measured| {
            run.rewrite(Some(share), &|run| write(run, measured));
        });
        let measured = measured.ok_or_else(no_rates)?;
        run.rewrite(None, &|run| write(run, &measured));

        let headline = run.out.column(run.method.name, run.info.headline.name);
        let widths: Vec<f64> = headline.filter_map(|row| Some(row.ci95? / row.value)).collect();
        let widest = widths.iter().fold(0.0, |widest: f64, &width| widest.max(width));
        let correlated = (0..self.width.min(64)).any(|value| measured.is_correlated(value));
        if widest > 0.1
            || widths.is_empty()
            || correlated && widest > 0.02
            || (events as f64) < 50.0 * population
        {
            let message = format!(
                "{} events are too few for this scenario to settle: the widest interval is ±{}, and \
                 the truth may lie outside it. Raise the budget of events for a firmer result.",
                format(events as f64, Unit::Count),
                format(widest, Unit::Probability),
            );
            run.warn(Code::Imprecise, message);
        }
        Ok(())
    }

    fn animation(&self, run: &mut Run, rule: Rule) -> Result<(), Unsolved> {
        let Self { classes, width, .. } = *self;
        let [most_classes, most_active] = MAX_ANIMATED;
        let active: f64 = classes.iter().map(|class| class.start).sum();
        if classes.len() > most_classes || active > most_active as f64 {
            return Err(Unsolved::TooLarge(format!(
                "it can show at most {most_classes} routes, and {most_active} transfers at once"
            )));
        }
        let simulation =
            Simulation { classes, width, tallied: &[], events: ANIMATION_EVENTS, seed: run.seed };
        run.out.animation =
            Some(Animation::Transfers(simulation.animation(rule).ok_or_else(no_rates)?));
        Ok(())
    }
}

fn no_rates() -> Unsolved {
    Unsolved::NotConverged("the rates of a state were not found".into())
}

/// Writes `factor·estimate + offset` as a row, if anything was measured.
pub(crate) fn write(
    run: &mut Run,
    subject: &str,
    metric: &Metric,
    estimate: Option<Estimate>,
    [factor, offset]: [f64; 2],
) {
    match estimate {
        Some(Estimate { mean, ci95 }) => {
            run.estimate(
                subject,
                metric,
                Estimate { mean: factor * mean + offset, ci95: factor * ci95 },
            );
        }
        None => warn_unobserved(run),
    }
}

/// For a subject that has no estimate.
pub(crate) fn warn_unobserved(run: &mut Run) {
    run.warn(Code::Unobserved, "Some rows are left out, because their subject was never active.");
}

/// For [`write`]: the estimate as it is.
pub(crate) const AS_IS: [f64; 2] = [1.0, 0.0];
