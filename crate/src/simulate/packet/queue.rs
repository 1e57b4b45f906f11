//! A link's queue, under drop-tail or RED.

use super::setup::{Link, Red};
use crate::simulate::random::Random;

/// Events within this share of a service time are simultaneous, so that rounding does not decide
/// their order. A packet that arrives just as another leaves finds it still there, except that a
/// link with no waiting room can still send back to back.
const SIMULTANEOUS: f64 = 1e-6;

/// All packets are of one size, so the time at which the link falls idle is its whole state: it
/// gives the queue's length at any moment, and each packet's departure as soon as it arrives.
#[derive(Debug)]
pub(super) struct Queue {
    pub(super) service_time: f64,
    /// The longest wait of a packet that still finds room.
    longest_wait: f64,
    pub(super) idle_at: f64,
    red: Option<EarlyDrop>,
    pub(super) accepted: u64,
    pub(super) dropped: u64,
    /// The time spent here by all accepted packets, service included.
    pub(super) sojourn: f64,
}

impl Queue {
    pub(super) fn new(link: &Link) -> Self {
        let service_time = 1.0 / link.capacity;
        Self {
            service_time,
            longest_wait: (link.buffer - 1.0 - SIMULTANEOUS).max(SIMULTANEOUS) * service_time,
            idle_at: 0.0,
            red: link.red.map(|settings| EarlyDrop { settings, average: 0.0, spared: 0.0 }),
            accepted: 0,
            dropped: 0,
            sojourn: 0.0,
        }
    }

    /// Takes a packet and says when it will have left, or drops it.
    #[inline]
    pub(super) fn offer(&mut self, now: f64, random: &mut Random) -> Option<f64> {
        let wait = self.idle_at - now;
        let early =
            self.red.as_mut().is_some_and(|red| red.drops(wait / self.service_time, random));
        if early || wait > self.longest_wait {
            self.dropped += 1;
            return None;
        }
        self.idle_at = if wait > 0.0 { self.idle_at } else { now } + self.service_time;
        self.accepted += 1;
        self.sojourn += self.idle_at - now;
        Some(self.idle_at)
    }

    /// The time spent transmitting up to `now`.
    pub(super) fn busy_time(&self, now: f64) -> f64 {
        self.accepted as f64 * self.service_time - (self.idle_at - now).max(0.0)
    }
}

/// The state of Random Early Detection.
#[derive(Debug)]
struct EarlyDrop {
    settings: Red,
    average: f64,
    /// Packets let in since the last drop, while the average was between the thresholds.
    spared: f64,
}

impl EarlyDrop {
    /// Decides on a packet that finds `backlog` service times of work; a negative backlog is how
    /// long the link has been idle, during which the average decays.
    ///
    /// With `p` rising linearly between the thresholds, the packet is dropped with probability
    /// `p/(1 − spared·p)`, which spaces the drops evenly.
    fn drops(&mut self, backlog: f64, random: &mut Random) -> bool {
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
    fn the_buffer_counts_the_packet_in_service() {
        let mut queue =
            Queue::new(&Link { capacity: 1.0, buffer: 2.0, background: 0.0, red: None });
        let mut random = Random::new(0);
        let departures = [0.0, 0.25, 1.0, 1.25, 9.0].map(|now| queue.offer(now, &mut random));
        assert_eq!(departures, [Some(1.0), Some(2.0), None, Some(3.0), Some(10.0)]);
        assert_eq!(queue.busy_time(9.5), 3.5);
    }

    #[test]
    fn red_spaces_its_drops_evenly_between_the_thresholds() {
        let settings =
            Red { min_threshold: 5.0, max_threshold: 15.0, max_probability: 0.1, weight: 1.0 };
        let mut random = Random::new(4);
        let mut drops = |backlog| {
            let mut red = EarlyDrop { settings, average: 0.0, spared: 0.0 };
            (0..100_000).filter(|_| red.drops(backlog, &mut random)).count()
        };
        assert_eq!((drops(3.5), drops(14.5)), (0, 100_000));
        // At p = 1/20 the gap between drops is uniform on 1 to 20 packets.
        assert!((drops(9.5) as f64 * 10.5 / 1e5 - 1.0).abs() < 0.02);
    }
}
