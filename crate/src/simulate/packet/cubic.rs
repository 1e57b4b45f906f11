//! CUBIC's window in congestion avoidance: RFC 9438, section 4.

/// `C`, in packets per second cubed.
const SCALE: f64 = 0.4;
/// `β_cubic`, the share of the window that is kept at a loss.
pub(super) const KEPT: f64 = 0.7;
/// `α_cubic`, with which that decrease gives Reno's mean window.
const FRIENDLY_INCREASE: f64 = 3.0 * (1.0 - KEPT) / (1.0 + KEPT);

/// The curve `W(t) = C·(t − K)³ + W_max`, and the Reno window that is its floor.
#[derive(Debug, Default)]
pub(super) struct Cubic {
    /// `W_max`.
    plateau: f64,
    /// `cwnd_prior`, the window at the last loss.
    prior: f64,
    /// `t_epoch + K`, once this stage of congestion avoidance has begun.
    plateau_at: Option<f64>,
    /// `W_est`.
    friendly: f64,
}

impl Cubic {
    /// Notes a fast retransmit, with fast convergence (section 4.7).
    pub(super) fn on_loss(&mut self, window: f64) {
        self.plateau = if window < self.plateau { window * (1.0 + KEPT) / 2.0 } else { window };
        self.prior = window;
        self.plateau_at = None;
    }

    /// After a timeout the curve starts flat, from wherever slow start ends (section 4.8).
    pub(super) fn on_timeout(&mut self, window: f64) {
        *self = Self { prior: window, ..Self::default() };
    }

    /// The window after an acknowledgement of `acked` packets (sections 4.2 to 4.5).
    pub(super) fn grow(&mut self, window: f64, acked: f64, now: f64, round_trip: f64) -> f64 {
        let plateau_at = *self.plateau_at.get_or_insert_with(|| {
            self.friendly = window;
            self.plateau = self.plateau.max(window);
            now + libm::cbrt((self.plateau - window) / SCALE)
        });
        let increase = if self.friendly < self.prior { FRIENDLY_INCREASE } else { 1.0 };
        self.friendly += increase * acked / window;
        let curve = |t: f64| SCALE * t * t * t + self.plateau;
        if curve(now - plateau_at) < self.friendly {
            return self.friendly.max(window);
        }
        let target = curve(now + round_trip - plateau_at).max(window).min(1.5 * window);
        window + (target - window) / window
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The window `seconds` after a loss at `before`.
    fn window_after(before: f64, round_trip: f64, seconds: f64) -> f64 {
        let mut cubic = Cubic::default();
        cubic.on_loss(before);
        let (mut window, mut now) = (KEPT * before, 0.0);
        while now < seconds {
            window = cubic.grow(window, 1.0, now, round_trip);
            now += round_trip / window;
        }
        window
    }

    #[test]
    fn on_a_long_path_the_window_follows_the_cubic() {
        let k = libm::cbrt(300.0 / SCALE);
        for t in [k / 2.0, k, 1.5 * k] {
            let wanted = SCALE * (t - k).powi(3) + 1000.0;
            assert!((window_after(1000.0, 0.2, t) - wanted).abs() < 2.0, "at {t}");
        }
    }

    #[test]
    fn on_a_short_path_the_window_keeps_up_with_reno() {
        let wanted = 70.0 + 50.0 * FRIENDLY_INCREASE;
        assert!((window_after(100.0, 0.001, 0.05) - wanted).abs() < 0.1);
    }

    #[test]
    fn a_loss_below_the_plateau_lowers_it_further() {
        let mut cubic = Cubic::default();
        cubic.on_loss(100.0);
        cubic.on_loss(80.0);
        assert_eq!(cubic.plateau, 68.0);
    }
}
