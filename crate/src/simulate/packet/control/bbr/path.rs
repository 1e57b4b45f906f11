//! BBR's model of the path: its rate, its round trip, and how unevenly it acknowledges.

use crate::math::extremes::{larger, smaller};
use crate::simulate::packet::control::Delivery;

/// `BtlBwFilterLen`: a maximum is remembered for this many rounds after its own.
const REMEMBERED_ROUNDS: u64 = 10;
/// `RTpropFilterLen`, in seconds.
const ROUND_TRIP_LIFE: f64 = 10.0;
/// A sender's clock tells round trips apart to this.
const RESOLUTION: f64 = 1e-6;

/// The largest sample of the last rounds.
#[derive(Debug, Default)]
pub(super) struct RecentMax {
    by_round: [f64; REMEMBERED_ROUNDS as usize + 1],
    round: u64,
    pub(super) value: f64,
}

impl RecentMax {
    #[inline]
    pub(super) fn add(&mut self, round: u64, sample: f64) {
        let place = |round: u64| (round % (REMEMBERED_ROUNDS + 1)) as usize;
        if round != self.round {
            for passed in (self.round + 1).max(round.saturating_sub(REMEMBERED_ROUNDS))..=round {
                self.by_round[place(passed)] = 0.0;
            }
            (self.round, self.value) = (round, self.by_round.into_iter().fold(0.0, larger));
        }
        let best = &mut self.by_round[place(round)];
        *best = larger(*best, sample);
        self.value = larger(self.value, sample);
    }
}

/// `RTprop`, the shortest recent round trip (section 4.1.2).
#[derive(Debug)]
pub(super) struct ShortestRoundTrip {
    pub(super) value: f64,
    pub(super) measured_at: f64,
}

impl ShortestRoundTrip {
    /// Takes a sample, and says whether the estimate had grown too old.
    #[inline]
    pub(super) fn update(&mut self, now: f64, sample: Option<f64>) -> bool {
        let expired = now > self.measured_at + ROUND_TRIP_LIFE;
        if let Some(value) = sample.filter(|&sample| expired || sample < self.value - RESOLUTION) {
            *self = Self { value, measured_at: now };
        }
        expired
    }
}

/// By how many packets acknowledgements have lately run ahead of the bottleneck's rate. The window
/// needs that much more to last through the gaps between them. This is `extra_acked`, which the
/// draft's version 02 describes in section 4.5.5.
#[derive(Debug, Default)]
pub(super) struct Aggregation {
    since: f64,
    pub(super) acked: f64,
    pub(super) excess: RecentMax,
}

impl Aggregation {
    #[inline]
    pub(super) fn update(&mut self, round: u64, rate: f64, window: f64, delivery: &Delivery) {
        let mut expected = rate * (delivery.now - self.since);
        if self.acked <= expected {
            (self.since, self.acked, expected) = (delivery.now, 0.0, 0.0);
        }
        self.acked += delivery.acked;
        self.excess.add(round, smaller(self.acked - expected.floor(), window));
    }
}
