//! How connections that start together on one link get up to their long-run rate.
//!
//! One mean connection is followed through slow start, and then through congestion avoidance, until
//! it meets the rate that `persistent` found. Losses come evenly, at their mean distance. Nothing
//! here is fitted. Everything is in packets and seconds.

use super::sender::{Connection, Control};
use super::{CODEL_INTERVAL, Pipe, in_packets};
use crate::network::tcp::Tcp;
use crate::tcp::Discipline;

/// CUBIC's `C` and `β`, its increase where it grows as Reno would (RFC 9438), and the least by which
/// Linux's grows in a round trip before its first loss.
const CUBIC_SCALE: f64 = 0.4;
const CUBIC_KEPT: f64 = 0.7;
const FRIENDLY_INCREASE: f64 = 3.0 * (1.0 - CUBIC_KEPT) / (1.0 + CUBIC_KEPT);
const FIRST_GROWTH: f64 = 0.05;
/// A step lasts a round trip, or this share of the time since the last cut if that is longer.
const STRIDE: f64 = 0.04;
/// After so many cuts the window has found its pattern. The later half give its mean.
const MOST_CUTS: usize = 40;

/// A stretch of time at one rate.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stretch {
    /// When it begins, from the first packet on, and what one connection has delivered by then.
    pub time: f64,
    pub delivered: f64,
    pub rate: f64,
    pub window: f64,
    pub round_trip: f64,
}

/// The stretches of a start, in order. The last goes on for ever.
pub(crate) struct Ramp(pub Vec<Stretch>);

/// What the connections share, and where each ends up.
pub(crate) struct Goal {
    pub connections: f64,
    /// One connection's long-run rate, and its mean queueing delay.
    pub rate: f64,
    pub delay: f64,
    /// The packets that the sender sends at once, if its interface outruns the link.
    pub burst: Option<f64>,
}

struct Walk<'a> {
    own: &'a Connection,
    link: &'a Pipe,
    /// One connection's part of the link's capacity, and the packets of a burst that fit in the
    /// buffer, given that the link drains some while they arrive.
    capacity: f64,
    room: f64,
    stretches: Vec<Stretch>,
    /// The largest window that delivers more than a smaller one.
    useful: f64,
    /// The stretch that is about to begin.
    now: Stretch,
}

impl Ramp {
    pub(crate) fn of(tcp: &Tcp, goal: &Goal) -> Self {
        let (pipes, connections) = in_packets(tcp);
        let (own, link) = (&connections[0], &pipes[0]);
        let capacity = (link.capacity / goal.connections).min(own.access);
        let outrun = 1.0 - link.capacity / (own.access * goal.connections);
        let room = if outrun > 0.0 { link.buffer / outrun } else { f64::INFINITY };
        let now = Stretch { window: own.initial_window, ..Stretch::default() };
        let mut walk = Walk {
            own,
            link,
            capacity,
            room,
            stretches: Vec::new(),
            useful: own.usable_window(),
            now,
        };
        let plateau = walk.slow_start(goal);
        let rate = if own.is_bbr() { goal.rate } else { walk.avoid(plateau, goal) };
        let round_trip = own.round_trip + goal.delay * f64::from(rate == goal.rate);
        walk.stretches.push(Stretch { rate, window: rate * round_trip, round_trip, ..walk.now });
        Self(walk.stretches)
    }

    /// One rate from the start on.
    pub(crate) fn level(rate: f64) -> Self {
        Self(vec![Stretch { rate, ..Stretch::default() }])
    }

    pub(crate) fn last(&self) -> &Stretch {
        &self.0[self.0.len() - 1]
    }

    pub(crate) fn at(&self, time: f64) -> &Stretch {
        &self.0[self.0.partition_point(|it| it.time <= time).max(1) - 1]
    }

    /// What one connection has delivered by this time.
    pub(crate) fn delivered(&self, time: f64) -> f64 {
        let stretch = self.at(time);
        stretch.delivered + stretch.rate * (time - stretch.time)
    }

    /// When one connection has delivered so many packets.
    pub(crate) fn time_for(&self, packets: f64) -> f64 {
        let stretch = &self.0[self.0.partition_point(|it| it.delivered <= packets).max(1) - 1];
        stretch.time + (packets - stretch.delivered) / stretch.rate
    }
}

impl Walk<'_> {
    fn pipe(&self) -> f64 {
        self.capacity * self.own.round_trip
    }

    fn round_trip(&self) -> f64 {
        self.own.round_trip.max(self.now.window / self.capacity)
    }

    /// Sends the present window for so many round trips, and gives the packets that this delivers.
    fn send(&mut self, rounds: f64) -> f64 {
        let round_trip = self.round_trip();
        let (window, now) = (self.now.window.min(self.useful), &mut self.now);
        self.stretches.push(Stretch { rate: window / round_trip, round_trip, ..*now });
        now.time += rounds * round_trip;
        now.delivered += rounds * window;
        rounds * window
    }

    fn kept(&self) -> f64 {
        1.0 - 2.0 * self.own.dip()
    }

    /// Doubles the window until something stops it. Gives the window at the loss that did, if one did.
    fn slow_start(&mut self, goal: &Goal) -> Option<f64> {
        let (own, link) = (self.own, self.link);
        let queue = match link.discipline {
            Discipline::DropTail => self.room,
            _ => self.room.min(CODEL_INTERVAL * link.capacity),
        };
        // A round's packets leave twice as fast as the link takes them, so half of them queue. The
        // window grows for one more round before a loss shows.
        let queue = queue / goal.connections;
        let overflow = (2.0 * queue).min(self.pipe() + queue);
        let lossy = if own.is_bbr() { f64::INFINITY } else { overflow.min(1.0 / link.random) };
        let senses_full = own.is_bbr() || (own.control == Control::Cubic && own.has_sack);
        let full = if senses_full { self.pipe() } else { f64::INFINITY };
        let unhindered = full.min(own.max_window).min(self.pipe() + link.buffer);
        let most = if own.is_bbr() { goal.rate * own.round_trip } else { unhindered };
        let end = most.min(lossy).max(2.0);
        while self.now.window < end {
            // The last round counts in part, so that the result is smooth in every input.
            self.send(libm::log2(end / self.now.window).min(1.0));
            self.now.window *= 2.0;
        }
        self.now.window = end;
        (lossy < most).then(|| {
            self.send(1.0);
            let plateau = (2.0 * end).min(most);
            self.now.window = (self.kept() * plateau).max(2.0);
            plateau
        })
    }

    /// Congestion avoidance, until the rate meets the goal's. Gives the long-run rate, which is less
    /// than the goal's if bursts keep overflowing the buffer.
    fn avoid(&mut self, mut plateau: Option<f64>, goal: &Goal) -> f64 {
        let (own, link) = (self.own, self.link);
        let mut wanted = goal.rate * own.round_trip;
        let is_above = self.now.window > wanted;
        if is_above && (link.random * self.now.window < 1e-3 || wanted > 0.9 * self.pipe()) {
            return goal.rate;
        }
        let (mut epoch, mut cuts, mut hazard) = (self.now, Vec::new(), 0.0);
        let mut train = self.now.window;
        while (self.now.window > wanted) == is_above && cuts.len() < MOST_CUTS {
            let (window, elapsed) = (self.now.window, self.now.time - epoch.time);
            let rounds = (STRIDE * elapsed / self.round_trip()).max(1.0);
            let next = self.grown(&epoch, plateau, rounds).max(window);
            if !is_above && next >= wanted {
                self.send(rounds * (wanted - window) / (next - window + f64::MIN_POSITIVE));
                return goal.rate;
            }
            let sent = self.send(rounds);
            let [growth, lengthening] = [window, train].map(|from| (next - from).max(0.0) / rounds);
            hazard += link.random * sent + rounds * self.overflows(growth, lengthening, goal);
            train = train.max(next);
            self.now.window = next.min(own.max_window);
            if hazard >= 1.0 {
                // Fast convergence: a loss below the last plateau lowers the next.
                let is_lower = plateau.is_some_and(|last| next < last);
                plateau = Some(next * if is_lower { (1.0 + CUBIC_KEPT) / 2.0 } else { 1.0 });
                self.now.window = (self.now.window * self.kept()).max(1.0);
                (epoch, hazard) = (self.now, hazard.min(2.0) - 1.0);
                // Where its own growth overflows the buffer, a peak that touches the goal does not stay
                // there. The climb ends once a cut would leave the window above the goal.
                if cuts.is_empty()
                    && !is_above
                    && goal.burst.is_none()
                    && link.random * wanted < 1e-3
                {
                    (self.useful, wanted) = (self.useful.min(wanted), wanted / self.kept());
                }
                cuts.push(self.now);
            }
        }
        match &cuts[cuts.len().min(MOST_CUTS / 2)..] {
            [first, .., last] if goal.burst.is_some() && cuts.len() == MOST_CUTS => {
                goal.rate.min((last.delivered - first.delivered) / (last.time - first.time))
            }
            _ => goal.rate,
        }
    }

    /// The window after so many more round trips, in the epoch that began with the last cut.
    fn grown(&self, epoch: &Stretch, plateau: Option<f64>, rounds: f64) -> f64 {
        let window = self.now.window;
        if self.own.control == Control::Reno {
            return window + rounds;
        }
        let top = plateau.unwrap_or(epoch.window).max(epoch.window);
        let elapsed = self.now.time - epoch.time + rounds * self.round_trip();
        let past_top = elapsed - libm::cbrt((top - epoch.window) / CUBIC_SCALE);
        let friendly = epoch.window + FRIENDLY_INCREASE * elapsed / self.round_trip();
        let first = if plateau.is_none() { window * (1.0 + FIRST_GROWTH * rounds) } else { 0.0 };
        let curve = (top + CUBIC_SCALE * past_top.powi(3)).min(window * (1.0 + rounds / 2.0));
        curve.max(friendly).max(first)
    }

    /// The chance that a round overflows the buffer while the window grows by so many packets.
    ///
    /// A window that does not fill the path travels as one train, at the link's own rate. A cut thins
    /// the train, so regaining the window queues nothing, but all of a `lengthening` beyond the largest
    /// window so far does. A sender of bursts grows by a whole burst at a time, and then sends two together.
    fn overflows(&self, growth: f64, lengthening: f64, goal: &Goal) -> f64 {
        let burst = goal.burst.unwrap_or(1.0).min(self.now.window / 3.0).max(1.0);
        if burst > self.room {
            return 1.0;
        }
        let spare = self.room - 2.0 * burst;
        (if spare < 0.0 { growth } else { lengthening - spare } / burst).clamp(0.0, 1.0)
    }
}
