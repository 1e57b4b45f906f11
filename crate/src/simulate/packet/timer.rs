//! The retransmission timeout of RFC 6298.

/// The shortest timeout: 200 ms, as in Linux and ns-2, where the RFC advises a second.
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
    /// `RTO`.
    pub(super) length: f64,
}

impl Timeout {
    /// Starts from the round trip that the handshake measured (section 2.2).
    pub(super) fn new(round_trip: f64) -> Self {
        let mut timeout = Self { smoothed: round_trip, variation: round_trip / 2.0, length: 0.0 };
        timeout.reset();
        timeout
    }

    /// Takes in a measured round trip (section 2.3).
    pub(super) fn sample(&mut self, round_trip: f64) {
        self.variation += ((self.smoothed - round_trip).abs() - self.variation) / 4.0;
        self.smoothed += (round_trip - self.smoothed) / 8.0;
        self.reset();
    }

    /// Section 5.5. On a path slower than the cap, the cap would make every packet time out.
    pub(super) fn back_off(&mut self) {
        self.length = (2.0 * self.length).min(LONGEST.max(64.0 * self.smoothed));
    }

    fn reset(&mut self) {
        self.length = (self.smoothed + (4.0 * self.variation).max(GRANULARITY)).max(SHORTEST);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_timeout_follows_the_rfc() {
        let mut timeout = Timeout::new(0.5);
        assert_eq!(timeout.length, 1.5);
        timeout.back_off();
        assert_eq!(timeout.length, 3.0);
        timeout.sample(1.0);
        assert_eq!(timeout.length, 0.5625 + 4.0 * 0.3125);
        (0..20).for_each(|_| timeout.back_off());
        assert_eq!(timeout.length, LONGEST);
        assert_eq!(Timeout::new(0.001).length, SHORTEST);
    }
}
