//! CUBIC's window: RFC 9438, section 4.
//!
//! Under `linux` it has HyStart, and departs from the RFC in three ways that the testbed shows: it
//! looks ahead by the shortest round trip and not the smoothed one, its Reno-friendly window never
//! speeds up (as in RFC 8312), and before the first loss it grows by at least 5% a round trip
//! (`tests/reference/line/observe.py climb`).

use super::hystart::HyStart;
use super::{Controller, Delivery, Idle, Window};
use crate::math::extremes::{larger, smaller};
use crate::tcp::Stack;

/// `C`, in packets per second cubed.
const SCALE: f64 = 0.4;
/// `β_cubic`, the share of the window that is kept at a loss.
const KEPT: f64 = 0.7;
/// `α_cubic`, with which that decrease gives Reno's mean window.
const FRIENDLY_INCREASE: f64 = 3.0 * (1.0 - KEPT) / (1.0 + KEPT);
/// The most that the window grows in a round trip, and under `linux` the least before a loss.
const FASTEST_GROWTH: f64 = 1.5;
const FIRST_GROWTH: f64 = 1.05;

/// The curve `W(t) = C·(t − K)³ + W_max`, and the Reno window that is its floor.
#[derive(Debug)]
pub(crate) struct Cubic {
    stack: Stack,
    /// `W_max`.
    plateau: f64,
    /// Whether a loss set it.
    plateau_is_known: bool,
    /// `cwnd_prior`, the window at the last loss.
    prior: f64,
    /// `t_epoch + K`, once this stage of congestion avoidance has begun.
    plateau_at: Option<f64>,
    /// `W_est`.
    friendly: f64,
    shortest_round_trip: f64,
    hystart: HyStart,
}

impl Cubic {
    pub(crate) fn new(stack: Stack) -> Self {
        Self {
            stack,
            plateau: 0.0,
            plateau_is_known: false,
            prior: 0.0,
            plateau_at: None,
            friendly: 0.0,
            shortest_round_trip: f64::INFINITY,
            hystart: HyStart::default(),
        }
    }

    /// The window after an acknowledgement in congestion avoidance (sections 4.2 to 4.5).
    #[inline]
    fn avoid(&mut self, window: f64, credit: f64, delivery: &Delivery) -> f64 {
        let now = delivery.now;
        let plateau_at = *self.plateau_at.get_or_insert_with(|| {
            self.friendly = window;
            self.plateau = self.plateau.max(window);
            now + libm::cbrt((self.plateau - window) / SCALE)
        });
        let curve = |t: f64| SCALE * t * t * t + self.plateau;
        let towards = |target: f64| {
            let target = smaller(larger(target, window), FASTEST_GROWTH * window);
            window + credit * (target - window) / window
        };
        if self.stack == Stack::Linux {
            self.friendly += FRIENDLY_INCREASE * credit / window.floor();
            let ahead = smaller(self.shortest_round_trip, delivery.smoothed);
            let least = if self.plateau_is_known { window } else { FIRST_GROWTH * window };
            return larger(towards(larger(curve(now + ahead - plateau_at), least)), self.friendly);
        }
        let increase = if self.friendly < self.prior { FRIENDLY_INCREASE } else { 1.0 };
        self.friendly += increase * delivery.acked / window;
        if curve(now - plateau_at) < self.friendly {
            return larger(self.friendly, window);
        }
        towards(curve(now + delivery.smoothed - plateau_at))
    }
}

impl Controller for Cubic {
    fn on_ack(&mut self, window: &mut Window, delivery: &Delivery) {
        if self.stack == Stack::Linux {
            let shortest = &mut self.shortest_round_trip;
            *shortest = smaller(*shortest, delivery.round_trip.unwrap_or(f64::INFINITY));
            if window.in_slow_start() && self.hystart.path_is_full(window.size, *shortest, delivery)
            {
                window.threshold = window.size;
            }
        }
        if window.may_grow(delivery) {
            let credit = window.slow_start(delivery.credit);
            if credit > 0.0 {
                window.grow_to(self.avoid(window.size, credit, delivery));
            }
        }
    }

    /// With fast convergence (section 4.7).
    fn on_loss(&mut self, window: &mut Window, used: f64) -> bool {
        let size = if self.stack == Stack::Linux { used } else { window.size };
        let converges = size < self.plateau;
        self.plateau = if converges { size * (1.0 + KEPT) / 2.0 } else { size };
        (self.prior, self.plateau_at, self.plateau_is_known) = (size, None, true);
        window.lower_threshold(KEPT, used);
        true
    }

    /// The curve stands still while the sender is idle (section 5.8).
    fn on_restart(&mut self, window: &mut Window, idle: Idle, initial: f64) {
        self.plateau_at = self.plateau_at.map(|at| at + idle.time);
        window.decay(idle, initial);
    }

    /// After a timeout the curve starts flat, from wherever slow start ends (section 4.8).
    fn on_timeout(&mut self, window: &mut Window, used: Option<f64>) {
        let prior = if used.is_some() { window.size } else { self.prior };
        *self = Self { prior, ..Self::new(self.stack) };
        if let Some(used) = used {
            window.lower_threshold(KEPT, used);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STACKS: [Stack; 2] = [Stack::Classic, Stack::Linux];

    fn run(cubic: &mut Cubic, mut window: Window, round_trip: f64, seconds: f64) -> f64 {
        let mut now = 0.0;
        while now < seconds {
            cubic.on_ack(&mut window, &Delivery::of(now, 1.0, round_trip));
            now += round_trip / window.size;
        }
        window.size
    }

    /// The window `seconds` after a loss at `before`.
    fn window_after(stack: Stack, before: f64, round_trip: f64, seconds: f64) -> f64 {
        let (mut cubic, mut window) = (Cubic::new(stack), Window::of(before, 0.0));
        cubic.on_loss(&mut window, before);
        run(&mut cubic, Window { size: window.threshold, ..window }, round_trip, seconds)
    }

    #[test]
    fn on_a_long_path_the_window_follows_the_cubic() {
        let k = libm::cbrt(300.0 / SCALE);
        for (stack, t) in STACKS.into_iter().flat_map(|s| [(s, k / 2.0), (s, k), (s, 1.5 * k)]) {
            let wanted = SCALE * (t - k).powi(3) + 1000.0;
            assert!((window_after(stack, 1000.0, 0.2, t) - wanted).abs() < 2.0, "at {t}");
        }
    }

    #[test]
    fn on_a_short_path_the_window_keeps_up_with_reno() {
        for stack in STACKS {
            let wanted = 70.0 + 50.0 * FRIENDLY_INCREASE;
            assert!((window_after(stack, 100.0, 0.001, 0.05) - wanted).abs() < 0.2);
        }
    }

    #[test]
    fn a_loss_below_the_plateau_lowers_it_further() {
        let mut cubic = Cubic::new(Stack::Classic);
        for size in [100.0, 80.0] {
            cubic.on_loss(&mut Window::of(size, 0.0), size);
        }
        assert_eq!(cubic.plateau, 68.0);
    }

    #[test]
    fn before_its_first_loss_linux_grows_by_a_twentieth_a_round_trip() {
        let size = run(&mut Cubic::new(Stack::Linux), Window::of(1000.0, 1000.0), 0.1, 0.1);
        assert!((size - 1051.0).abs() < 1.0, "{size}");
    }
}
