//! Floyd and Jacobson, "Random Early Detection gateways for congestion avoidance".

use super::SIMULTANEOUS;
use crate::math::random::Random;
use crate::simulate::packet::Red;

#[derive(Debug)]
pub(crate) struct EarlyDrop {
    settings: Red,
    average: f64,
    /// Packets let in since the last drop, while the average was between the thresholds.
    spared: f64,
}

impl EarlyDrop {
    pub(crate) fn new(settings: Red) -> Self {
        Self { settings, average: 0.0, spared: 0.0 }
    }

    /// Decides on a packet that finds `backlog` service times of work; a negative backlog is how
    /// long the link has been idle, during which the average decays.
    ///
    /// With `p` rising linearly between the thresholds, the packet is dropped with probability
    /// `p/(1 − spared·p)`, which spaces the drops evenly.
    pub(crate) fn drops(&mut self, backlog: f64, random: &mut Random) -> bool {
        let Red { min_threshold, max_threshold, max_probability, weight } = self.settings;
        if backlog > 0.0 {
            self.average += weight * ((backlog + SIMULTANEOUS).ceil() - self.average);
        } else {
            self.average *= libm::pow(1.0 - weight, 1.0 - backlog);
        }
        if self.average < min_threshold {
            self.spared = 0.0;
            return false;
        }
        let p = max_probability * (self.average - min_threshold) / (max_threshold - min_threshold);
        let drops = self.average >= max_threshold || random.uniform() * (1.0 - self.spared * p) < p;
        self.spared = if drops { 0.0 } else { self.spared + 1.0 };
        drops
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn red_spaces_its_drops_evenly_between_the_thresholds() {
        let settings =
            Red { min_threshold: 5.0, max_threshold: 15.0, max_probability: 0.1, weight: 1.0 };
        let mut random = Random::new(4);
        let mut drops = |backlog| {
            let mut red = EarlyDrop::new(settings);
            (0..100_000).filter(|_| red.drops(backlog, &mut random)).count()
        };
        assert_eq!((drops(3.5), drops(14.5)), (0, 100_000));
        // At p = 1/20 the gap between drops is uniform on 1 to 20 packets.
        assert!((drops(9.5) as f64 * 10.5 / 1e5 - 1.0).abs() < 0.02);
    }
}
