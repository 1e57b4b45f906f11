//! The window rule of the `deterministic` method, for one source.
//!
//! The window doubles each round trip up to its threshold, then grows by one packet. A round trip
//! after an overflow it halves, once, and the losses are repaired at one a round trip. If that takes
//! longer than the retransmission timeout, the threshold halves again and the source starts afresh
//! from one packet. There is no receiver: the model knows which packets the queue has dropped.

use std::collections::VecDeque;

use super::path::Source;

/// A loss is noticed when this many later packets have been acknowledged.
const LATER_ACKS: u32 = 3;
/// The bounds of the timeout, and the least margin that it leaves over the round trip, in seconds.
const SHORTEST_TIMEOUT: f64 = 0.2;
const LONGEST_TIMEOUT: f64 = 60.0;
const LEAST_MARGIN: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub(super) struct Packet {
    number: u64,
    released: f64,
    /// Whether it replaces a lost packet.
    repair: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    /// `later_acks` have come for packets behind a loss that is not noticed yet.
    Growing { later_acks: u32 },
    /// The losses numbered below `until` are being repaired, and `first` is the first repair.
    Repairing { until: u64, first: bool },
}

#[derive(Debug)]
pub(super) struct Sawtooth {
    pub window: f64,
    threshold: f64,
    max_window: f64,
    stage: Stage,
    /// The number of the next new packet.
    next: u64,
    /// One more than the highest number acknowledged.
    acked: u64,
    /// Packets numbered below this were given up at a timeout.
    abandoned: u64,
    /// Packets neither acknowledged nor repaired.
    in_flight: f64,
    /// The numbers of the packets dropped and not repaired yet.
    lost: VecDeque<u64>,
    /// Released by the window, and waiting for the access link.
    pub waiting: VecDeque<Packet>,
    /// The mean round trip and its mean deviation, sampled once a round trip.
    round_trip: f64,
    deviation: f64,
    next_sample: u64,
    timeout: f64,
    pub deadline: f64,
}

impl Sawtooth {
    pub(super) fn new(source: &Source) -> Self {
        let mut sawtooth = Self {
            window: source.initial_window.min(source.max_window),
            threshold: source.max_window,
            max_window: source.max_window,
            stage: Stage::Growing { later_acks: 0 },
            next: 0,
            acked: 0,
            abandoned: 0,
            in_flight: 0.0,
            lost: VecDeque::new(),
            waiting: VecDeque::new(),
            round_trip: source.round_trip,
            deviation: source.round_trip / 2.0,
            next_sample: 0,
            timeout: 0.0,
            deadline: f64::INFINITY,
        };
        sawtooth.set_timeout();
        sawtooth
    }

    /// The handshake is over.
    pub(super) fn open(&mut self, now: f64) {
        self.deadline = now + self.timeout;
        self.release(now);
    }

    /// The queue has dropped a packet. The source learns of it only from later acknowledgements.
    pub(super) fn dropped(&mut self, packet: Packet) {
        if packet.number >= self.abandoned && !packet.repair {
            self.lost.push_back(packet.number);
        }
    }

    pub(super) fn acknowledged(&mut self, now: f64, packet: Packet) {
        if packet.number < self.abandoned {
            return;
        }
        self.in_flight -= 1.0;
        self.acked = self.acked.max(packet.number + 1);
        let behind_loss = self.lost.front().is_some_and(|&lost| lost < packet.number);
        match self.stage {
            Stage::Repairing { until, first } if packet.repair => self.repaired(now, until, first),
            Stage::Repairing { .. } => {}
            Stage::Growing { later_acks } if behind_loss => self.suspect(now, later_acks + 1),
            Stage::Growing { .. } => {
                let increase = if self.window < self.threshold { 1.0 } else { 1.0 / self.window };
                self.window = (self.window + increase).min(self.max_window);
                self.sample(now, packet);
                self.deadline = now + self.timeout;
            }
        }
        self.release(now);
    }

    /// Gives up on all that is in flight, and starts again from one packet.
    pub(super) fn time_out(&mut self, now: f64) {
        if self.acked > self.abandoned || self.abandoned == 0 {
            self.halve_threshold();
        }
        self.window = 1.0;
        self.stage = Stage::Growing { later_acks: 0 };
        (self.abandoned, self.acked, self.in_flight) = (self.next, self.next, 0.0);
        self.lost.clear();
        // On a link too slow to answer before each timeout, this would otherwise grow without end.
        self.waiting.truncate(self.max_window as usize);
        self.timeout = (2.0 * self.timeout).min(LONGEST_TIMEOUT.max(64.0 * self.round_trip));
        self.open(now);
    }

    fn suspect(&mut self, now: f64, later_acks: u32) {
        self.stage = Stage::Growing { later_acks };
        if later_acks == LATER_ACKS {
            self.halve_threshold();
            self.window = self.threshold;
            self.stage = Stage::Repairing { until: self.next, first: true };
            self.deadline = now + self.timeout;
            self.repair(now);
        }
    }

    /// The timer runs on from the first repair, which is why a burst of losses ends in a timeout.
    fn repaired(&mut self, now: f64, until: u64, first: bool) {
        self.lost.pop_front();
        let more = self.lost.front().is_some_and(|&lost| lost < until);
        if first || !more {
            self.deadline = now + self.timeout;
        }
        if more {
            self.stage = Stage::Repairing { until, first: false };
            self.repair(now);
        } else {
            self.stage = Stage::Growing { later_acks: 0 };
            self.next_sample = self.next;
        }
    }

    fn repair(&mut self, now: f64) {
        if let Some(&number) = self.lost.front() {
            self.waiting.push_back(Packet { number, released: now, repair: true });
        }
    }

    fn halve_threshold(&mut self) {
        self.threshold = (self.window / 2.0).floor().max(2.0);
    }

    /// Sends while the packets in flight are fewer than the window, and no further beyond the
    /// oldest loss than the receiver's window reaches.
    fn release(&mut self, now: f64) {
        let oldest = self.lost.front().map_or(self.acked, |&lost| lost.min(self.acked));
        while self.in_flight + 1.0 <= self.window && ((self.next - oldest) as f64) < self.max_window
        {
            self.waiting.push_back(Packet { number: self.next, released: now, repair: false });
            self.next += 1;
            self.in_flight += 1.0;
        }
    }

    fn sample(&mut self, now: f64, packet: Packet) {
        if packet.number >= self.next_sample {
            let error = now - packet.released - self.round_trip;
            self.deviation += (error.abs() - self.deviation) / 4.0;
            self.round_trip += error / 8.0;
            self.next_sample = self.next;
            self.set_timeout();
        }
    }

    fn set_timeout(&mut self) {
        let margin = (4.0 * self.deviation).max(LEAST_MARGIN);
        self.timeout = (self.round_trip + margin).max(SHORTEST_TIMEOUT);
    }
}
