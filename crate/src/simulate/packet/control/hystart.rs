//! Leaving slow start before it overflows the buffer: Ha and Rhee, "Taming the elephants: new TCP
//! slow start", with the thresholds of RFC 9406, section 4.3.

use super::{Delivery, Rounds};
use crate::math::extremes::smaller;

/// A smaller window than this stays in slow start.
const SMALLEST_WINDOW: f64 = 16.0;
/// Acknowledgements that are no further apart than this make a train.
const TRAIN_GAP: f64 = 0.002;
/// `N_RTT_SAMPLE`.
const SAMPLES: u32 = 8;
/// `MIN_RTT_THRESH`, `MAX_RTT_THRESH` and `MIN_RTT_DIVISOR`.
const LEAST_RISE: f64 = 0.004;
const GREATEST_RISE: f64 = 0.016;
const RISE_DIVISOR: f64 = 8.0;

#[derive(Debug, Default)]
pub(super) struct HyStart {
    rounds: Rounds,
    round_began: f64,
    train_ends: f64,
    samples: u32,
    shortest_in_round: f64,
}

impl HyStart {
    /// Whether the path is full: a round's first train of acknowledgements has lasted half of the
    /// `shortest` round trip, or all its round trips so far are well above that.
    pub(super) fn path_is_full(&mut self, window: f64, shortest: f64, delivery: &Delivery) -> bool {
        let now = delivery.now;
        if self.rounds.advance(delivery) {
            (self.round_began, self.train_ends) = (now, now);
            (self.samples, self.shortest_in_round) = (0, f64::INFINITY);
        }
        if now - self.train_ends <= TRAIN_GAP {
            self.train_ends = now;
        }
        let Some(round_trip) = delivery.round_trip.filter(|_| window >= SMALLEST_WINDOW) else {
            return false;
        };
        self.samples += 1;
        self.shortest_in_round = smaller(self.shortest_in_round, round_trip);
        let rise = (shortest / RISE_DIVISOR).clamp(LEAST_RISE, GREATEST_RISE);
        self.train_ends - self.round_began > shortest / 2.0
            || (self.samples > SAMPLES && self.shortest_in_round > shortest + rise)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Which of a round's 100 acknowledgements ends slow start, on a path of 40 ms.
    fn exit(window: f64, gap: f64, round_trip: f64) -> Option<u32> {
        let mut hystart = HyStart::default();
        (0..100).find(|&n| {
            let delivery = Delivery::of(f64::from(n) * gap, 1.0, round_trip);
            let delivery = Delivery { delivered: u64::from(n) + 1, ..delivery };
            hystart.path_is_full(window, 0.04, &delivery)
        })
    }

    #[test]
    fn a_train_of_half_a_round_trip_ends_slow_start() {
        assert_eq!(exit(40.0, 0.0006, 0.04), Some(34));
        assert_eq!(exit(40.0, 0.003, 0.04), None);
    }

    #[test]
    fn so_does_a_round_trip_that_has_risen_by_an_eighth() {
        assert_eq!(exit(40.0, 0.003, 0.046), Some(8));
        assert_eq!(exit(40.0, 0.003, 0.044), None);
        assert_eq!(exit(15.0, 0.0006, 0.1), None);
    }
}
