//! Finds where a condition on one input turns from met to missed.
//!
//! It steps over whole numbers, or over numbers of three significant digits, so that the answer is
//! exactly the number that is printed.

/// What solving at one value gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Probe {
    /// How far inside the target the worst subject is: the target is met from zero up.
    Margin(f64),
    /// No steady state, which misses any target.
    Overloaded,
    /// Refused or unsolved, so that nothing is known.
    Unknown,
}

#[derive(Debug, PartialEq)]
pub(super) enum Found {
    /// `value` meets the target, and its neighbour `next` does not, or could not be solved.
    Edge { value: f64, next: f64, solved: bool },
    /// The target is met as far as `value`, where the range ends.
    Everywhere { value: f64 },
    /// Nothing tried meets it, and `value` comes closest.
    Unreachable { value: f64 },
    /// No value could be solved.
    Nothing,
}

/// The values that an input steps through, numbered in order.
#[derive(Clone, Copy)]
pub(super) struct Steps {
    pub whole: bool,
}

impl Steps {
    fn value(self, step: i64) -> f64 {
        if self.whole {
            return step as f64;
        }
        format!("{}e{}", 100 + step.rem_euclid(900), step.div_euclid(900) - 2)
            .parse()
            .unwrap_or(0.0)
    }

    fn nearest(self, value: f64) -> i64 {
        if self.whole {
            return value.round() as i64;
        }
        let decade = value.log10().floor();
        900 * decade as i64 + (value / 10f64.powf(decade - 2.0)).round() as i64 - 100
    }
}

pub(super) struct Search<'a> {
    steps: Steps,
    ends: [i64; 2],
    probe: &'a mut dyn FnMut(f64) -> Probe,
    tried: Vec<(i64, Probe)>,
}

/// The factors by which the search moves out from its start.
const REACH: [f64; 14] = [1.1, 1.25, 1.5, 2.0, 3.0, 5.0, 10.0, 30.0, 1e2, 1e3, 1e4, 1e6, 1e9, 1e30];

impl<'a> Search<'a> {
    pub(super) fn new(
        steps: Steps,
        [from, to]: [f64; 2],
        probe: &'a mut dyn FnMut(f64) -> Probe,
    ) -> Self {
        let from = if steps.whole { from } else { from.max(to * 1e-15) };
        let (mut low, mut high) = (steps.nearest(from), steps.nearest(to));
        low += i64::from(steps.value(low) < from);
        high -= i64::from(steps.value(high) > to);
        Self { steps, ends: [low.min(high), high], probe, tried: Vec::new() }
    }

    fn at(&mut self, step: i64) -> Probe {
        if let Some(&(_, probe)) = self.tried.iter().find(|tried| tried.0 == step) {
            return probe;
        }
        let probe = (self.probe)(self.steps.value(step));
        self.tried.push((step, probe));
        probe
    }

    fn meets(&mut self, step: i64) -> bool {
        matches!(self.at(step), Probe::Margin(margin) if margin >= 0.0)
    }

    /// The nearest step to `start`, in one of `directions`, at which `wanted` holds.
    fn scan(
        &mut self,
        start: i64,
        directions: &[i64],
        wanted: &dyn Fn(Probe) -> bool,
    ) -> Option<i64> {
        let origin = self.steps.value(start).max(if self.steps.whole { 1.0 } else { 0.0 });
        let mut open = directions.to_vec();
        for factor in REACH {
            for direction in open.clone() {
                let step = self.steps.nearest((origin * factor.powi(direction as i32)).min(1e18));
                let step = step.clamp(self.ends[0], self.ends[1]);
                let probe = self.at(step);
                if wanted(probe) {
                    return Some(step);
                }
                // Past a limit of size there is no use in going further.
                open.retain(|&other| {
                    other != direction || probe != Probe::Unknown || step == start
                });
            }
        }
        None
    }

    /// Searches from `start`. `direction` is −1 for the least value that meets the target, 1 for
    /// the most, and none for the edge that is nearest.
    pub(super) fn run(mut self, start: f64, direction: Option<i64>) -> Found {
        let start = self.steps.nearest(start.max(self.steps.value(self.ends[0])));
        let start = start.clamp(self.ends[0], self.ends[1]);
        let is_met = |probe| matches!(probe, Probe::Margin(margin) if margin >= 0.0);
        let met = if self.meets(start) { Some(start) } else { self.scan(start, &[1, -1], &is_met) };
        let Some(mut met) = met else { return self.closest() };
        let back = (start - met).signum();
        let missed = match direction {
            _ if back != 0 && direction.is_none_or(|wanted| wanted == back) => Some(start),
            Some(direction) => self.scan(met, &[direction], &|probe| !is_met(probe)),
            None => self
                .scan(met, &[-1, 1], &|probe| !is_met(probe) && probe != Probe::Unknown)
                .or_else(|| self.scan(met, &[-1], &|probe| !is_met(probe))),
        };
        let Some(mut missed) = missed else {
            return Found::Everywhere {
                value: self.steps.value(self.ends[usize::from(direction == Some(1))]),
            };
        };
        while (missed - met).abs() > 1 {
            let middle = met.midpoint(missed);
            *(if self.meets(middle) { &mut met } else { &mut missed }) = middle;
        }
        let solved = self.at(missed) != Probe::Unknown;
        Found::Edge { value: self.steps.value(met), next: self.steps.value(missed), solved }
    }

    /// The best of all that was tried. Of equals, the one tried first is nearest to the start.
    fn closest(&self) -> Found {
        let mut best: Option<(i64, f64)> = None;
        for &(step, probe) in &self.tried {
            if let Probe::Margin(margin) = probe
                && best.is_none_or(|(_, most)| margin > most + 1e-9 * most.abs())
            {
                best = Some((step, margin));
            }
        }
        best.map_or(Found::Nothing, |(step, _)| Found::Unreachable {
            value: self.steps.value(step),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn search(whole: bool, start: f64, direction: Option<i64>, margin: fn(f64) -> f64) -> Found {
        let mut probe = |x| Probe::Margin(margin(x));
        Search::new(Steps { whole }, [1.0, 1e6], &mut probe).run(start, direction)
    }

    fn edge(value: f64, next: f64) -> Found {
        Found::Edge { value, next, solved: true }
    }

    #[test]
    fn finds_the_edge_from_either_side() {
        for start in [1.0, 3000.0, 1e6] {
            assert_eq!(search(false, start, None, |x| x - 999.5), edge(1000.0, 999.0));
            assert_eq!(search(true, start, None, |x| 12_345.5 - x), edge(12_345.0, 12_346.0));
        }
    }

    #[test]
    fn either_end_of_a_window_can_be_asked_for() {
        let window = |x: f64| 25.5 - (x - 75.0).abs();
        assert_eq!(search(true, 10.0, Some(-1), window), edge(50.0, 49.0));
        assert_eq!(search(true, 10.0, Some(1), window), edge(100.0, 101.0));
    }

    #[test]
    fn says_when_there_is_no_edge() {
        assert_eq!(search(true, 10.0, None, |x| -1.0 / x), Found::Unreachable { value: 1e6 });
        assert_eq!(search(true, 10.0, Some(1), |x| x), Found::Everywhere { value: 1e6 });
    }
}
