//! Samples of the delivery rate: draft-cheng-iccrg-delivery-rate-estimation, section 3.

use crate::math::extremes::larger;
use crate::simulate::packet::wire::float;

/// When a packet was sent, and how far delivery had got by then.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stamp {
    pub(super) sent_at: f64,
    pub(super) progress: Progress,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    /// `C.delivered`.
    pub(super) delivered: u64,
    /// `C.delivered_time`.
    delivered_at: f64,
    /// `C.first_sent_time`: when the last delivered packet was sent.
    sent_at: f64,
}

impl Progress {
    /// Section 3.2. After a silence, the next sample begins with this packet.
    #[inline(always)]
    pub(super) fn stamp(&mut self, now: f64, idle: bool) -> Stamp {
        if idle {
            (self.delivered_at, self.sent_at) = (now, now);
        }
        Stamp { sent_at: now, progress: *self }
    }

    /// Section 3.3: the packets delivered while the `newest` was under way, over the longer of the
    /// times that they took to send and to acknowledge.
    #[inline(always)]
    pub(super) fn on_ack(&mut self, now: f64, count: u64, newest: Option<Stamp>) -> Option<f64> {
        if count > 0 {
            self.delivered += count;
            self.delivered_at = now;
        }
        let Stamp { sent_at, progress: then } = newest?;
        self.sent_at = sent_at;
        let interval = larger(sent_at - then.sent_at, now - then.delivered_at);
        (interval > 0.0).then(|| float(self.delivered - then.delivered) / interval)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn acknowledgements_that_come_bunched_do_not_raise_the_rate() {
        let mut progress = Progress::default();
        let [first, second] = [(0.0, true), (0.5, false)].map(|(t, idle)| progress.stamp(t, idle));
        assert_eq!(progress.on_ack(2.0, 1, Some(first)), Some(0.5));
        let third = progress.stamp(2.0, false);
        progress.on_ack(2.1, 1, Some(second));
        // Two packets were acknowledged within a second, but it took two to send them.
        assert_eq!(progress.on_ack(3.0, 1, Some(third)), Some(1.0));
    }
}
