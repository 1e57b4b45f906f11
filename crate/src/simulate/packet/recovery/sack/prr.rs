//! Proportional Rate Reduction: RFC 6937, with the choice of bound that RFC 9937 adds.

use crate::math::extremes::{larger, smaller};

/// Spreads the reduction of the window over the acknowledgements of a recovery.
#[derive(Debug)]
pub(super) struct Reduction {
    /// `RecoverFS`.
    before: f64,
    /// `prr_delivered`.
    delivered: f64,
    /// `prr_out`.
    pub(super) sent: f64,
}

impl Reduction {
    pub(super) fn new(before: f64) -> Self {
        Self { before, delivered: 0.0, sent: 0.0 }
    }

    /// `sndcnt`: the packets that an acknowledgement lets out. Below the threshold, the flight
    /// grows back only if the repair is `going_well`: it moves on, and shows no more loss.
    pub(super) fn allowance(
        &mut self,
        acked: f64,
        flight: f64,
        threshold: f64,
        going_well: bool,
    ) -> f64 {
        self.delivered += acked;
        let count = if flight > threshold {
            (self.delivered * threshold / self.before).ceil() - self.sent
        } else {
            let conserved = larger(self.delivered - self.sent, acked);
            smaller(threshold - flight, conserved + f64::from(u8::from(going_well)))
        };
        // The first retransmission always goes.
        larger(count, if self.sent == 0.0 { 1.0 } else { 0.0 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What each acknowledgement lets out, as a window of 20 is halved with `flight` left.
    fn sent<const N: usize>(mut flight: f64, going_well: bool) -> [u8; N] {
        let mut reduction = Reduction::new(20.0);
        [(); N].map(|()| {
            flight -= 1.0;
            let count = reduction.allowance(1.0, flight, 10.0, going_well);
            reduction.sent += count;
            flight += count;
            count as u8
        })
    }

    #[test]
    fn after_one_loss_every_second_acknowledgement_lets_a_packet_out() {
        assert_eq!(sent(19.0, false), [1, 0, 1, 0, 1, 0, 1, 0]);
    }

    #[test]
    fn after_many_the_flight_grows_back_only_while_the_repair_goes_well() {
        assert_eq!(sent(7.0, false), [1, 1, 1, 1, 1]);
        assert_eq!(sent(7.0, true), [2, 2, 2, 1, 1]);
    }
}
