//! BBR's answer to a policer, which Cardwell et al. mention in "BBR: congestion-based congestion
//! control" and the draft leaves out.
//!
//! A policer shows as heavy loss at a steady rate (Flach et al., "An Internet-wide analysis of traffic
//! policing"). The rule for that is ours, and its figures are what `tests/reference/line/observe.py
//! policing` shows of Linux: under random loss of a sixth or more, a sender spends most of its time
//! at one rate without probing, in spells of about 50 round trips. Under 12% it never does.

use super::CYCLE;
use crate::simulate::packet::control::Delivery;

/// The share of its packets that a sender must lose over one gain cycle.
const HEAVY_LOSS: f64 = 1.0 / 6.0;
/// A rate is steady if it is within this share of the last cycle's.
const STEADY: f64 = 0.1;
/// The gain cycles that a spell lasts.
const SPELL_CYCLES: usize = 6;

/// Counts what a sender delivers and loses, a gain cycle at a time.
#[derive(Debug, Default)]
pub(super) struct Policer {
    /// During a spell, the mean delivery rate of the cycle before it.
    pub(super) rate: Option<f64>,
    last_rate: f64,
    since: f64,
    rounds: usize,
    delivered: f64,
    lost: f64,
}

impl Policer {
    /// Takes an acknowledgement. The count starts afresh while the sender is not `cycling`.
    #[inline]
    pub(super) fn update(&mut self, delivery: &Delivery, new_round: bool, cycling: bool) {
        self.delivered += delivery.acked;
        self.lost += delivery.lost;
        self.rounds += usize::from(new_round);
        let in_spell = self.rate.is_some();
        if self.rounds >= CYCLE.len() * if in_spell { SPELL_CYCLES } else { 1 } {
            let last_rate = self.delivered / (delivery.now - self.since);
            let is_heavy = self.lost >= HEAVY_LOSS * (self.lost + self.delivered);
            let is_steady = (last_rate - self.last_rate).abs() < STEADY * self.last_rate;
            let rate = (is_heavy && is_steady && !in_spell).then_some(last_rate);
            *self = Self { rate, last_rate, since: delivery.now, ..Self::default() };
        } else if !cycling && !in_spell {
            *self = Self { since: delivery.now, ..Self::default() };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rate held in each of 70 rounds of a second, in which so many packets arrive.
    fn held(acked: fn(f64) -> f64, lost: f64) -> Vec<Option<f64>> {
        let mut policer = Policer::default();
        let round = |now: f64| {
            policer.update(&Delivery { lost, ..Delivery::of(now, acked(now), 1.0) }, true, true);
            policer.rate
        };
        (1..=70).map(f64::from).map(round).collect()
    }

    #[test]
    fn heavy_loss_at_a_steady_rate_begins_a_spell_at_that_rate() {
        assert_eq!(held(|_| 100.0, 15.0), [None; 70]);
        assert_eq!(held(|now| now, 25.0), [None; 70]);
        let held = held(|_| 100.0, 25.0);
        assert_eq!((held[14], &held[15..63], held[63]), (None, &[Some(100.0); 48][..], None));
    }
}
