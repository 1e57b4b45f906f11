//! Spaces a sender's packets in time, a small burst at once.

use crate::math::extremes::{larger, smaller};

/// How fast a sender may send, whatever its window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pace {
    /// Packets a second.
    pub(super) rate: f64,
    /// The packets that leave together.
    pub(super) burst: u32,
}

#[derive(Debug, Default)]
pub(super) struct Pacer {
    /// The earliest time of the next burst.
    pub(super) release_at: f64,
}

impl Pacer {
    /// Notes a burst. This is the leaky bucket of RFC 9002, section 7.7: a late burst brings the next
    /// one forward. `tests/reference/line/observe.py pacing` measures by how much Linux's does, which
    /// is at most half a gap.
    #[inline]
    pub(super) fn on_sent(&mut self, now: f64, packets: u32, rate: f64) {
        let length = f64::from(packets) / rate;
        let lateness = larger(now - self.release_at, 0.0);
        self.release_at = now + length - smaller(lateness, length / 2.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bursts_keep_the_rate_and_idleness_earns_little() {
        let mut pacer = Pacer::default();
        let releases = [0.0, 0.5, 1.125, 9.0].map(|now| {
            pacer.on_sent(now, 2, 4.0);
            pacer.release_at
        });
        assert_eq!(releases, [0.5, 1.0, 1.5, 9.25]);
    }
}
