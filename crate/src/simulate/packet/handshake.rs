//! Opening a connection under `linux`: a SYN crosses the queues, and is sent again if it is lost.

/// The first timeout (RFC 6298, section 2.1).
const FIRST_TIMEOUT: f64 = 1.0;
/// Linux doubles it only after this many attempts (its setting `tcp_syn_linear_timeouts`, plus one).
const EVEN_ATTEMPTS: u64 = 5;
/// It doubles this many times at most.
const DOUBLINGS: u64 = 6;
/// A request is sent again after two round trips and this long, as a lone packet's probe is
/// (RFC 8985, section 7.2).
const REQUEST_MARGIN: f64 = 0.2;

/// How long SYN number `attempt`, from 0, is waited for.
pub(super) fn patience(attempt: u64) -> f64 {
    FIRST_TIMEOUT * f64::from(1 << (attempt + 1).saturating_sub(EVEN_ATTEMPTS).min(DOUBLINGS))
}

/// How long request number `attempt` is waited for.
pub(super) fn request_patience(attempt: u64, round_trip: f64) -> f64 {
    (2.0 * round_trip + REQUEST_MARGIN) * f64::from(1 << attempt.min(DOUBLINGS))
}

/// How long after the first SYN number `attempt` was sent.
pub(super) fn delay(attempt: u64) -> f64 {
    (0..attempt).map(patience).sum()
}

/// The first window, which is one packet if more than one SYN was lost (RFC 6928, section 2).
pub(super) fn initial_window(usual: f64, attempt: u64) -> f64 {
    if attempt > 1 { 1.0 } else { usual }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_syn_is_sent_again_each_second_and_then_ever_more_slowly() {
        assert_eq!([0, 1, 5, 6, 7].map(delay), [0.0, 1.0, 5.0, 7.0, 11.0]);
        assert_eq!([1, 2].map(|attempt| initial_window(10.0, attempt)), [10.0, 1.0]);
    }
}
