//! Ranks the failures, and finds the capacity that each link needs.

use super::Failures;
use super::cure::{SHORT, rounded_up};
use crate::framework::inputs::links::capacity_path;
use crate::framework::{Code, Metric, Routed};
use crate::report::{Change, Failure, FailureStudy, LinkNeed, Warning};
use crate::scenario::Problem;
use crate::units::{Reading, Unit, format};

const NO_CURE: &str = " More capacity alone would not hold the flows at their present rates, since \
    those on a wider link take more of it. To size links, give each flow an access rate, or its \
    traffic as a demand.";

/// How many times worse a change makes a metric, less one.
pub(super) fn harm(change: &Change, metric: &Metric) -> f64 {
    let ratio = change.after.max(f64::MIN_POSITIVE) / change.before.max(f64::MIN_POSITIVE);
    if metric.rising { 1.0 / ratio - 1.0 } else { ratio - 1.0 }
}

/// The warning for a failure that overloads nothing, and still has no value of the metric.
pub(super) fn unsolved(problem: &Problem) -> Option<Warning> {
    let noun = problem.info.headline.noun();
    let message = format!("The {noun} has nothing to be compared with, or cannot be solved.");
    problem.model.overloads().is_empty().then(|| Code::OutOfRange.warning("", message))
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", format(count as f64, Unit::Count), if count == 1 { one } else { many })
}

impl Failures {
    /// The study, from the outages that have been solved so far, in their order. `cure_holds` tells
    /// whether giving the links their needs does what is promised, once that is known.
    pub(in crate::study) fn summary(
        &self,
        problem: &Problem,
        solved: &[&Failure],
        cure_holds: Option<bool>,
    ) -> Option<FailureStudy> {
        let (routed, metric) = (problem.model.routed()?, problem.info.headline);
        let severity = |failure: &Failure| {
            let overload = failure.overloaded.first().map_or(0.0, |worst| worst.load);
            let harm = failure.worst.as_ref().map_or(0.0, |change| harm(change, metric));
            [failure.cut_off.len() as f64, overload, harm]
        };
        let real = solved.iter().filter(|failure| !failure.links.is_empty());
        let mut failures: Vec<Failure> = real.map(|&failure| failure.clone()).collect();
        failures.sort_by(|a, b| {
            severity(b).partial_cmp(&severity(a)).unwrap_or(std::cmp::Ordering::Equal)
        });

        let is_whole = solved.len() == self.outages.len() && cure_holds.is_some();
        let holds = cure_holds == Some(true);
        let mut needs = if is_whole { self.needs(&routed, solved) } else { Vec::new() };
        let short =
            needs.iter().enumerate().filter(|(_, need)| need.needed > SHORT * need.capacity);
        let change = |(link, need): (usize, &LinkNeed)| {
            (capacity_path(link), Reading::of(rounded_up(need.needed), Unit::Rate).stored)
        };
        let changes: Vec<_> = short.filter(|_| holds).map(change).collect();
        needs.sort_by(|a, b| (b.needed / b.capacity).total_cmp(&(a.needed / a.capacity)));
        let sentence = match is_whole {
            true if holds => sentence(&failures, metric) + &self.advice(&routed, changes.len()),
            true => sentence(&failures, metric) + NO_CURE,
            false => format!("Solved {} of {} failures.", failures.len(), self.outages.len() - 1),
        };
        let (note, unit) = (self.note(), metric.unit);
        let metric = metric.name.into();
        Some(FailureStudy { sentence, note, metric, unit, failures, needs, changes })
    }

    /// In the order of the links.
    fn needs(&self, routed: &Routed, solved: &[&Failure]) -> Vec<LinkNeed> {
        let need = |(name, edge): (&String, &super::Edge)| LinkNeed {
            link: name.clone(),
            capacity: edge.capacity.0,
            traffic: 0.0,
            needed: 0.0,
            failure: String::new(),
        };
        let mut needs: Vec<_> = routed.names.links.iter().zip(&self.edges).map(need).collect();
        for failure in solved {
            for load in &failure.loads {
                let need = &mut needs[load.link];
                if load.traffic > need.traffic {
                    (need.traffic, need.needed) = (load.traffic, load.traffic / self.max_load);
                    need.failure.clone_from(&failure.name);
                }
            }
        }
        needs
    }

    fn advice(&self, routed: &Routed, short: usize) -> String {
        let aim = match routed.traffic {
            Some(_) => format!("stay within {} load", format(self.max_load, Unit::Probability)),
            None => "keep every flow at its present rate".into(),
        };
        match short {
            0 => format!(" Every link has the capacity to {aim}."),
            _ => {
                format!(" To {aim}, {} more capacity.", counted(short, "link needs", "links need"))
            }
        }
    }

    fn note(&self) -> String {
        let weighted = self.edges.iter().any(|edge| edge.cost.weight.is_some());
        let timed = self.edges.iter().any(|edge| edge.cost.delay.0 > 0.0);
        let path = match (weighted, timed) {
            (true, _) => "least weight",
            (false, true) => "least delay",
            (false, false) => "fewest links",
        };
        let round_trips = match timed {
            true => "their round trips change by the links' delays",
            false => "their round trips stay, as no link states a delay",
        };
        format!(
            "Routes that cross the failed link take the path of {path}, and {round_trips}. Other \
             routes, and background traffic, do not move."
        )
    }
}

fn sentence(failures: &[Failure], metric: &Metric) -> String {
    let count = |holds: fn(&Failure) -> bool| failures.iter().filter(|&it| holds(it)).count();
    let cutting = count(|failure| !failure.cut_off.is_empty());
    let overloading = count(|failure| !failure.overloaded.is_empty());
    let harms = [
        (cutting > 0).then(|| counted(cutting, "cuts traffic off", "cut traffic off")),
        (overloading > 0).then(|| counted(overloading, "overloads a link", "overload a link")),
    ];
    let harms: Vec<String> = harms.into_iter().flatten().collect();
    let all = counted(failures.len(), "failure", "failures");
    let first = match harms.is_empty() {
        true => "No single failure cuts traffic off or overloads a link.".into(),
        false => format!("Of {all}, {}.", harms.join(" and ")),
    };
    let worst = failures.first().and_then(|failure| {
        let effect = match (&failure.cut_off[..], failure.overloaded.first(), &failure.worst) {
            ([only], ..) => format!("cuts off {only}"),
            ([first, others @ ..], ..) => {
                format!("cuts off {first} and {}", counted(others.len(), "other", "others"))
            }
            (_, Some(over), _) => {
                format!("loads {} to {}", over.link, format(over.load, Unit::Probability))
            }
            (.., Some(Change { subject, before, after })) => {
                let [before, after] = [before, after].map(|&value| format(value, metric.unit));
                format!("takes the {} of {subject} from {before} to {after}", metric.noun())
            }
            _ => return None,
        };
        Some(format!(" The worst is {}, which {effect}.", failure.name))
    });
    first + &worst.unwrap_or_default()
}
