//! A call's quality, by the E-model of ITU-T G.107 with its default values.

/// The rating of a call with no delay and no loss.
const BEST: f64 = 93.2;
/// The time for packing and coding speech, in seconds.
const CODING: f64 = 0.04;
/// `Bpl` of G.711 with loss concealment, from G.113.
const ROBUSTNESS: f64 = 25.1;

/// `R`, from the idle round trip, the 95th percentile of the loaded one, and the share that is lost.
pub(super) fn rating(idle: f64, loaded: f64, loss: f64) -> f64 {
    let mouth_to_ear = idle / 2.0 + (loaded - idle).max(0.0) + CODING;
    let x = libm::log2(mouth_to_ear / 0.1).max(0.0);
    let root = |x: f64| libm::pow(1.0 + x.powi(6), 1.0 / 6.0);
    let by_delay = 25.0 * (root(x) - 3.0 * root(x / 3.0) + 2.0);
    let by_loss = 95.0 * 100.0 * loss / (100.0 * loss + ROBUSTNESS);
    (BEST - by_delay - by_loss).max(0.0)
}

/// The classes of G.109.
pub(super) fn in_words(rating: f64) -> &'static str {
    match rating {
        90.0.. => "excellent",
        80.0.. => "good",
        70.0.. => "fair",
        60.0.. => "poor",
        50.0.. => "bad",
        _ => "unusable",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn delay_and_loss_cost_what_the_formulas_give_by_hand() {
        assert_eq!(rating(0.02, 0.02, 0.0), 93.2);
        // 400 ms from mouth to ear: X = 2, and Idd = 25·(2.0052 − 3.0424 + 2).
        assert!((rating(0.72, 0.72, 0.0) - (93.2 - 24.07)).abs() < 0.01);
        assert!((rating(0.02, 0.02, 0.02) - (93.2 - 7.01)).abs() < 0.01);
    }
}
