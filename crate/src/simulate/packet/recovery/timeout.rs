//! The retransmission timeout of RFC 6298.

use crate::math::extremes::larger;
use crate::tcp::Stack;

/// The floor, where the RFC advises a second. Under `classic` it bounds the whole timeout, as in
/// ns-2, and under `linux` the term for the variation.
const SHORTEST: f64 = 0.2;
/// Backing off stops here (section 2.5).
const LONGEST: f64 = 60.0;
/// The clock granularity `G`.
const GRANULARITY: f64 = 0.01;

/// `RTO = SRTT + max(G, 4·RTTVAR)`, doubled at each expiry until the next sample.
#[derive(Debug)]
pub(super) struct Timeout {
    /// `SRTT`.
    pub(super) smoothed: f64,
    /// `RTTVAR`.
    variation: f64,
    /// The least that the variation adds.
    margin: f64,
    /// `RTO`.
    pub(super) length: f64,
}

impl Timeout {
    /// Starts from the round trip that the handshake measured (section 2.2).
    pub(super) fn new(stack: Stack, round_trip: f64) -> Self {
        let margin = if stack == Stack::Linux { SHORTEST } else { GRANULARITY };
        let variation = round_trip / 2.0;
        let mut timeout = Self { smoothed: round_trip, variation, margin, length: 0.0 };
        timeout.length = timeout.estimate();
        timeout
    }

    /// Takes in a measured round trip (section 2.3).
    #[inline]
    pub(super) fn sample(&mut self, round_trip: f64) {
        self.variation += ((self.smoothed - round_trip).abs() - self.variation) / 4.0;
        self.smoothed += (round_trip - self.smoothed) / 8.0;
        self.length = self.estimate();
    }

    /// Section 5.5. On a path slower than the cap, the cap would make every packet time out.
    pub(super) fn back_off(&mut self) {
        self.length = (2.0 * self.length).min(LONGEST.max(64.0 * self.smoothed));
    }

    /// Whether it has expired since the last sample.
    pub(super) fn is_backed_off(&self) -> bool {
        self.length != self.estimate()
    }

    #[inline]
    fn estimate(&self) -> f64 {
        larger(self.smoothed + larger(4.0 * self.variation, self.margin), SHORTEST)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_timeout_follows_the_rfc() {
        let mut timeout = Timeout::new(Stack::Classic, 0.5);
        assert_eq!(timeout.length, 1.5);
        timeout.back_off();
        assert_eq!(timeout.length, 3.0);
        timeout.sample(1.0);
        assert_eq!(timeout.length, 0.5625 + 4.0 * 0.3125);
        (0..20).for_each(|_| timeout.back_off());
        assert_eq!(timeout.length, LONGEST);
        assert_eq!(Timeout::new(Stack::Classic, 0.001).length, SHORTEST);
        assert_eq!(Timeout::new(Stack::Linux, 0.05).length, 0.25);
    }
}
