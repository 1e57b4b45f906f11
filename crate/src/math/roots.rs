//! Roots of falling functions of one variable.

/// The root of a falling function within `[low, high]`, or the end nearest to having one.
///
/// It steps out from `start`, first by `step`, until the sign changes, and then closes in by false
/// position with Anderson and Björck's correction. A good start costs about five evaluations. It
/// stops when `|f| ≤ tolerance` or the bracket is as narrow as it can be.
pub(crate) fn falling_root(
    f: &mut dyn FnMut(f64) -> f64,
    start: f64,
    mut step: f64,
    [low, high]: [f64; 2],
    tolerance: f64,
) -> f64 {
    let mut a = start.clamp(low, high);
    let mut fa = f(a);
    let (mut b, mut fb);
    loop {
        if fa.abs() <= tolerance || fa.is_nan() || a == if fa > 0.0 { high } else { low } {
            return a;
        }
        b = (a + step.copysign(fa)).clamp(low, high);
        fb = f(b);
        if (fb > 0.0) != (fa > 0.0) {
            break;
        }
        // Aim a little past where the secant meets zero, but never slow down.
        let secant = step * fb / (fa - fb);
        step = if secant > 0.0 { (1.5 * secant).clamp(step, 8.0 * step) } else { 8.0 * step };
        (a, fa) = (b, fb);
    }
    for turn in 0..200 {
        if fb.abs() <= tolerance || (b - a).abs() <= 4.0 * f64::EPSILON * b.abs().max(a.abs()) {
            break;
        }
        let secant = b - fb * (b - a) / (fb - fa);
        let inside = (secant - a) * (secant - b) < 0.0;
        let x = if inside && (turn < 6 || turn % 2 == 1) { secant } else { a.midpoint(b) };
        let fx = f(x);
        if (fx > 0.0) == (fb > 0.0) {
            let shrink = 1.0 - fx / fb;
            fa *= if shrink > 0.0 { shrink } else { 0.5 };
        } else {
            (a, fa) = (b, fb);
        }
        (b, fb) = (x, fx);
    }
    b
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_smooth_and_sharp_roots_from_afar() {
        let smooth = falling_root(&mut |x| 2.0 - x * x * x, -40.0, 0.01, [-1e3, 1e3], 1e-14);
        assert!((smooth - 2f64.cbrt()).abs() < 1e-13);
        let sharp = falling_root(&mut |x| 1e-9 - (50.0 * x).exp(), 9.0, 0.1, [-1e3, 10.0], 1e-22);
        assert!((sharp - 1e-9f64.ln() / 50.0).abs() < 1e-12);
    }

    #[test]
    fn gives_the_nearest_end_when_there_is_no_root() {
        assert_eq!(falling_root(&mut |x| 5.0 - x, 0.0, 0.1, [-1.0, 1.0], 0.0), 1.0);
        assert_eq!(falling_root(&mut |_| -1.0, 0.0, 0.1, [-1.0, 1.0], 0.0), -1.0);
    }
}
