//! What became of each packet that is not yet acknowledged in order (RFC 6675), and which of them
//! are lost, by the time since they were sent (RACK: RFC 8985, section 6).
//!
//! Each transmission is judged once, in the order of sending, so no step walks the whole window.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::rate::Stamp;
use crate::simulate::packet::wire::Ack;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    InFlight,
    /// Lost, and not sent again yet.
    Lost,
    Received,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    /// Of its last transmission.
    stamp: Stamp,
    fate: Fate,
    resent: bool,
}

/// What an acknowledgement tells for the first time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct News {
    pub(super) delivered: u64,
    /// The last sent of the delivered packets, unless it is unclear which of its copies arrived.
    pub(super) newest: Option<Stamp>,
    /// Whether a packet that was sent again turns out to have arrived the first time.
    pub(super) needless_resend: bool,
}

#[derive(Debug, Default)]
pub(super) struct Scoreboard {
    /// `SND.UNA`, the packet of the first entry.
    pub(super) oldest: u64,
    entries: VecDeque<Entry>,
    /// `pipe`.
    pub(super) flight: u64,
    /// The entries that are selectively acknowledged, and those that wait to be sent again.
    pub(super) received: u64,
    pub(super) lost: u64,
    /// First transmissions from this one on are still to be judged.
    unjudged: u64,
    /// So are these retransmissions, each with its time.
    retransmissions: VecDeque<(f64, u64)>,
    /// The packets that lost acknowledgements reported, and that the next one reports again.
    pub(super) repeated: Vec<u64>,
    /// The lost packets, and some that have arrived since.
    to_resend: BinaryHeap<Reverse<u64>>,
    /// `RACK.xmit_ts` and `RACK.end_seq`: the last sent of all delivered packets.
    latest: (f64, u64),
    /// `RACK.rtt`, its round trip.
    round_trip: f64,
}

impl Scoreboard {
    /// `SND.NXT`.
    #[inline(always)]
    pub(super) fn fresh(&self) -> u64 {
        self.oldest + self.entries.len() as u64
    }

    #[inline(always)]
    pub(super) fn on_sent(&mut self, stamp: Stamp) {
        self.entries.push_back(Entry { stamp, fate: Fate::InFlight, resent: false });
        self.flight += 1;
    }

    /// Takes the lowest lost packet off the list of those to send again.
    pub(super) fn take_lost(&mut self) -> Option<u64> {
        loop {
            let Reverse(sequence) = self.to_resend.pop()?;
            if self.entry(sequence).is_some_and(|entry| entry.fate == Fate::Lost) {
                return Some(sequence);
            }
        }
    }

    pub(super) fn on_resent(&mut self, sequence: u64, stamp: Stamp) {
        let entry = &mut self.entries[(sequence - self.oldest) as usize];
        if entry.fate == Fate::Lost {
            self.lost -= 1;
            self.flight += 1;
        }
        if entry.fate != Fate::Received {
            *entry = Entry { stamp, fate: Fate::InFlight, resent: true };
            self.retransmissions.push_back((stamp.sent_at, sequence));
        }
    }

    /// Takes an acknowledgement. No packet comes back sooner than the `shortest` round trip.
    #[inline(always)]
    pub(super) fn on_ack(&mut self, now: f64, ack: Ack, shortest: f64) -> News {
        let mut news = News::default();
        if !self.repeated.is_empty() {
            for sequence in std::mem::take(&mut self.repeated) {
                self.on_selective(now, Ack { sequence, ..ack }, shortest, &mut news);
            }
        }
        self.on_selective(now, ack, shortest, &mut news);
        while self.oldest < ack.expected
            && let Some(entry) = self.entries.pop_front()
        {
            self.deliver(now, self.oldest, entry, ack.resent, shortest, &mut news);
            self.oldest += 1;
        }
        news
    }

    /// Takes the one packet beyond a gap that an acknowledgement reports, if there is one.
    #[inline(always)]
    fn on_selective(&mut self, now: f64, ack: Ack, shortest: f64, news: &mut News) {
        if ack.sequence >= ack.expected {
            let entry = &mut self.entries[(ack.sequence - self.oldest) as usize];
            let before = *entry;
            entry.fate = Fate::Received;
            self.received += 1;
            self.deliver(now, ack.sequence, before, ack.resent, shortest, news);
        }
    }

    /// Steps 1 and 2 of section 6.2.
    #[inline(always)]
    fn deliver(
        &mut self,
        now: f64,
        sequence: u64,
        entry: Entry,
        echoes_resent: bool,
        shortest: f64,
        news: &mut News,
    ) {
        match entry.fate {
            Fate::InFlight => self.flight -= 1,
            Fate::Lost => self.lost -= 1,
            Fate::Received => return self.received -= 1,
        }
        news.delivered += 1;
        let sent_at = entry.stamp.sent_at;
        if entry.resent && (!echoes_resent || now - sent_at < shortest) {
            news.needless_resend |= !echoes_resent;
        } else if (sent_at, sequence) >= self.latest {
            (self.latest, self.round_trip) = ((sent_at, sequence), now - sent_at);
            news.newest = Some(entry.stamp);
        }
    }

    /// Step 5: a packet is lost once a later one has arrived, and it is itself overdue by
    /// `allowance`. Returns when the next packet will be, which is infinite if none is overtaken.
    #[inline(always)]
    pub(super) fn detect_losses(&mut self, now: f64, allowance: f64) -> f64 {
        if self.received == 0 && self.latest.1 < self.oldest && self.retransmissions.is_empty() {
            let first = self.entries.front();
            if first.is_none_or(|first| first.stamp.sent_at >= self.latest.0 && !first.resent) {
                return f64::INFINITY;
            }
        }
        self.mark_lost(now, self.latest, self.round_trip + allowance)
    }

    /// Section 6.3: at a timeout, so are the oldest packet and all that are overdue.
    pub(super) fn on_timeout(&mut self, now: f64) {
        self.mark_lost(now, (f64::INFINITY, 0), self.round_trip);
        if self.entries.front().is_some_and(|entry| entry.fate == Fate::InFlight) {
            self.lose(self.oldest);
        }
    }

    /// Takes back a needless timeout's verdict on the packets that were sent only once.
    pub(super) fn undo_timeout(&mut self) {
        for entry in self.entries.iter_mut().filter(|e| e.fate == Fate::Lost && !e.resent) {
            entry.fate = Fate::InFlight;
            self.lost -= 1;
            self.flight += 1;
        }
        self.unjudged = self.oldest;
    }

    /// Marks the transmissions that came `before` this one, and at least `patience` ago.
    fn mark_lost(&mut self, now: f64, before: (f64, u64), patience: f64) -> f64 {
        let mut next_due = f64::INFINITY;
        let mut is_lost = |sent_at: f64, sequence: u64| {
            let (overtaken, due) = ((sent_at, sequence) < before, sent_at + patience);
            if overtaken && due > now {
                next_due = next_due.min(due);
            }
            overtaken && due <= now
        };
        self.unjudged = self.unjudged.max(self.oldest);
        while let Some(&Entry { stamp, fate, resent }) = self.entry(self.unjudged) {
            if fate == Fate::InFlight && !resent {
                if !is_lost(stamp.sent_at, self.unjudged) {
                    break;
                }
                self.lose(self.unjudged);
            }
            self.unjudged += 1;
        }
        while let Some(&(sent_at, sequence)) = self.retransmissions.front() {
            let awaited = |e: &Entry| e.fate == Fate::InFlight && e.stamp.sent_at == sent_at;
            if self.entry(sequence).is_some_and(awaited) {
                if !is_lost(sent_at, sequence) {
                    break;
                }
                self.lose(sequence);
            }
            self.retransmissions.pop_front();
        }
        next_due
    }

    fn lose(&mut self, sequence: u64) {
        self.entries[(sequence - self.oldest) as usize].fate = Fate::Lost;
        self.flight -= 1;
        self.lost += 1;
        self.to_resend.push(Reverse(sequence));
    }

    fn entry(&self, sequence: u64) -> Option<&Entry> {
        self.entries.get(sequence.checked_sub(self.oldest)? as usize)
    }
}
