//! What only the simulation sees of a source: its round trips, its losses and its sender's state.

use super::track::Track;
use crate::simulate::packet::{SenderState, What};

/// The most changes of state that are kept.
const MOST_CHANGES: usize = 1000;

#[derive(Clone, Debug)]
pub(super) struct SenderLog {
    /// The last sample, which is zero before the first.
    pub round_trip: Track,
    /// The packets lost so far.
    pub losses: Track,
    lost: f64,
    /// The slow-start threshold, which is zero while there is none.
    pub threshold: Track,
    pub journeys: super::journeys::Journeys,
    /// Each state, with the time from which it holds.
    pub states: Vec<(f64, SenderState)>,
    /// States that lasted less than this are left out, so that a long run takes no more memory.
    briefest: f64,
}

impl SenderLog {
    pub(super) fn new(duration: f64) -> Self {
        let (round_trip, losses) = (Track::new(duration), Track::new(duration));
        Self {
            round_trip,
            losses,
            lost: 0.0,
            threshold: Track::new(duration),
            journeys: Default::default(),
            states: Vec::new(),
            briefest: duration / 1e6,
        }
    }

    #[inline]
    pub(super) fn hear(&mut self, now: f64, what: What) {
        if let What::Window { threshold, .. } = what {
            self.threshold.set(now, if threshold.is_finite() { threshold } else { 0.0 });
        }
        match what {
            What::Acknowledged { round_trip: Some(sample) } => self.round_trip.set(now, sample),
            What::Dropped { .. } => {
                self.lost += 1.0;
                self.losses.set(now, self.lost);
            }
            What::Window { state, .. } if self.states.last().is_none_or(|last| last.1 != state) => {
                self.enter(now, state);
            }
            _ => {}
        }
    }

    pub(super) fn close(&mut self, duration: f64) {
        self.round_trip.hold_until(duration);
        self.losses.hold_until(duration);
        self.threshold.hold_until(duration);
    }

    fn enter(&mut self, now: f64, state: SenderState) {
        self.states.pop_if(|last| now - last.0 < self.briefest);
        if self.states.last().is_none_or(|last| last.1 != state) {
            self.states.push((now, state));
        }
        if self.states.len() > MOST_CHANGES {
            self.briefest *= 2.0;
            for (since, state) in std::mem::take(&mut self.states) {
                self.enter(since, state);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use SenderState::{Avoidance, Recovery, SlowStart, Timeout};

    #[test]
    fn a_long_run_forgets_its_briefest_states_first() {
        let mut log = SenderLog::new(10_000.0);
        log.enter(0.0, SlowStart);
        for second in 1..10_000 {
            let (state, length) = if second == 5000 { (Timeout, 0.9) } else { (Recovery, 0.1) };
            log.enter(f64::from(second), state);
            log.enter(f64::from(second) + length, Avoidance);
            assert!(second > 400 || log.states.len() == 1 + 2 * second as usize);
        }
        let states: Vec<_> = log.states.iter().map(|change| change.1).collect();
        assert_eq!(states, [SlowStart, Avoidance, Timeout, Avoidance]);
    }
}
