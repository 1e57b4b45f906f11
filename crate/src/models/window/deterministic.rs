//! The `deterministic` method: the slots of Chen et al., with a link that serves exactly `β`
//! packets in each and sources that send exactly `α`.

use std::collections::VecDeque;

use super::history::{History, PacketLog};
use super::path::{EarlyDrops, Path, Source};
use super::sawtooth::{Packet, Sawtooth};
use crate::units::{Seconds, Unit, format};

/// With several sources, acknowledgements are delayed by shares of a service time that advance by
/// the golden ratio. That covers all phases evenly, so no source is locked into meeting a full queue.
const GOLDEN_STEP: f64 = 0.618_033_988_749_895;
/// The most slots times sources: some seconds of work.
const MAX_SLOTS: f64 = 1e9;
/// How often progress is reported.
const SLOTS_A_REPORT: u64 = 1 << 18;

/// The length of this method's slot, which the fastest source sets.
fn slot(path: &Path) -> f64 {
    path.slot(path.sources.iter().map(|source| source.access_rate).fold(0.0, f64::max))
}

/// Says which limit the run is past, if it is too long for this method.
pub(super) fn fits(path: &Path) -> Result<(), String> {
    let (slot, most) = (slot(path), MAX_SLOTS / path.sources.len() as f64);
    if path.slots_in(path.duration, slot) <= most {
        return Ok(());
    }
    let (longest, most) = (Seconds(most * slot), format(most.floor(), Unit::Count));
    Err(format!("past the limit of {most} slots, which is {longest} here"))
}

/// A source on its access link.
struct Feed {
    sawtooth: Sawtooth,
    /// `α`.
    per_slot: f64,
    /// How much of the next packet has crossed the access link.
    crossed: f64,
    round_trip: f64,
    /// When the handshake ends, until it has.
    opens_at: f64,
    /// The acknowledgements on their way, and when each arrives.
    acks: VecDeque<(f64, Packet)>,
}

impl Feed {
    fn new(source: &Source, slot: f64) -> Self {
        Self {
            sawtooth: Sawtooth::new(source),
            per_slot: source.access_rate * slot,
            crossed: 0.0,
            round_trip: source.round_trip,
            opens_at: source.start + source.round_trip,
            acks: VecDeque::new(),
        }
    }

    /// Takes all that happens to the window up to `now`.
    fn catch_up(&mut self, now: f64, index: usize, log: &mut PacketLog) {
        loop {
            let ack = self.acks.front().map_or(f64::INFINITY, |ack| ack.0);
            let next = ack.min(self.opens_at).min(self.sawtooth.deadline);
            if next > now {
                return;
            }
            if next == self.opens_at {
                self.opens_at = f64::INFINITY;
                self.sawtooth.open(next);
            } else if next == ack
                && let Some((_, packet)) = self.acks.pop_front()
            {
                self.sawtooth.acknowledged(next, packet);
            } else {
                self.sawtooth.time_out(next);
                log.history.timeouts += 1;
            }
            log.history.windows[index].set(next, self.sawtooth.window);
        }
    }

    /// The packet that finishes crossing the access link in this slot, if one does.
    fn send(&mut self) -> Option<Packet> {
        if self.sawtooth.waiting.is_empty() {
            // Half a slot's head start rounds the next crossing to the nearest slot.
            self.crossed = self.per_slot / 2.0;
            return None;
        }
        self.crossed += self.per_slot;
        if self.crossed < 1.0 {
            return None;
        }
        self.crossed -= 1.0;
        self.sawtooth.waiting.pop_front()
    }
}

/// The queue, as the work that is left in it.
struct Backlog {
    /// In packets.
    work: f64,
    buffer: f64,
    red: Option<EarlyDrops>,
    /// RED's share of the arrivals, summed since its last drop. It drops one at each whole packet.
    owed: f64,
}

impl Backlog {
    fn serve(&mut self, packets: f64) {
        let idle = (packets - self.work).max(0.0);
        self.work = (self.work - packets).max(0.0);
        if let Some(red) = &mut self.red {
            red.observe(0.0, idle);
        }
    }

    fn admits(&mut self) -> bool {
        // A packet that is leaving just now still holds its place.
        let length = if self.work > 0.0 { (self.work + 1e-9).ceil() } else { 0.0 };
        if let Some(red) = &mut self.red {
            red.observe(length, 1.0);
            let share = red.share();
            self.owed = if share > 0.0 { self.owed + share } else { 0.0 };
            if self.owed >= 1.0 {
                self.owed -= 1.0;
                return false;
            }
        }
        let room = length < self.buffer;
        self.work += f64::from(room);
        room
    }
}

pub(super) fn run(path: &Path, progress: &mut dyn FnMut(f64)) -> History {
    let slot = slot(path);
    let mut log = PacketLog::new(path);
    let mut feeds: Vec<Feed> = path.sources.iter().map(|source| Feed::new(source, slot)).collect();
    let red = path.red.map(EarlyDrops::new);
    let mut backlog = Backlog { work: 0.0, buffer: path.buffer as f64, red, owed: 0.0 };
    let (mut first, mut phase) = (0, 0.0);
    let dither = if feeds.len() > 1 { 1.0 / path.capacity } else { 0.0 };
    for step in 1..=path.slots_in(path.duration, slot) as u64 {
        let now = step as f64 * slot;
        if step % SLOTS_A_REPORT == 0 {
            progress(now / path.duration);
        }
        backlog.serve(path.capacity * slot);
        // The sources take turns to be first, so that none always finds the last place taken.
        for index in (first..feeds.len()).chain(0..first) {
            let feed = &mut feeds[index];
            feed.catch_up(now - slot / 2.0, index, &mut log);
            let Some(packet) = feed.send() else { continue };
            if backlog.admits() {
                let departure = now + backlog.work / path.capacity;
                log.queued(now);
                log.leaving(index, departure);
                phase = (phase + GOLDEN_STEP).fract();
                feed.acks.push_back((departure + feed.round_trip + phase * dither, packet));
            } else {
                log.dropped(now, false);
                feed.sawtooth.dropped(packet);
            }
        }
        first = if first + 1 < feeds.len() { first + 1 } else { 0 };
    }
    log.close()
}
