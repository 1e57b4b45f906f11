//! What the downloads over a link do to each other.
//!
//! A link is either free or contended. It is contended when the downloads in progress could use
//! more than all of it, which has Erlang's chance. Then they share it as in processor sharing, and
//! their windows queue in its buffer.

use super::super::parameters::fitted;
use super::super::{CODEL_INTERVAL, CODEL_TARGET, Pipe, beyond, soft_min};
use crate::tcp::Discipline;

/// What downloads do to the links that they cross. All but `packets` are sums over the packets.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Usage {
    pub packets: f64,
    /// The rate that they would have if nothing contended, and that of their bursts.
    pub rate: f64,
    pub peak: f64,
    pub window: f64,
    /// The packets in a burst, and those that they keep queued by themselves at their narrowest link.
    pub burst: f64,
    pub own_queue: f64,
    /// The packets that BBR sends, and those that queues drop.
    pub bbr: f64,
    pub lost: f64,
    /// Those that are sent without selective acknowledgements.
    pub classic: f64,
}

impl Usage {
    pub(super) fn add(&mut self, weight: f64, mut other: Self) {
        for (own, more) in self.parts().into_iter().zip(other.parts()) {
            *own += weight * *more;
        }
    }

    /// The first three are those by which the link's conditions change themselves.
    pub(super) fn parts(&mut self) -> [&mut f64; 9] {
        let Self { packets, rate, peak, window, burst, own_queue, bbr, lost, classic } = self;
        [rate, window, burst, packets, peak, own_queue, bbr, lost, classic]
    }
}

/// A link as a download meets it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Conditions {
    /// Of what its background leaves.
    pub load: f64,
    /// The chance that it is contended, and the mean time that sharing adds to a packet.
    pub chance: f64,
    pub wait: f64,
    /// What it has to spare while it is free, in packets a second.
    pub free: f64,
    /// The queue that a lone packet meets, in seconds: while it is contended, and while it is free,
    /// each times the chance of that.
    pub queue: f64,
    pub ripple: f64,
    /// The packets that it holds before it drops: of a slow start, and of a long download.
    pub room: f64,
    pub standing_room: f64,
    /// The chance that a round of packets finds it full.
    pub full: f64,
    /// The share of its packets that is BBR's.
    pub bbr: f64,
    /// The means over all its packets, with service and random loss.
    pub delay: f64,
    pub loss: f64,
}

/// Erlang's C formula, for any number of lines from 1 on.
fn erlang(lines: f64, load: f64) -> f64 {
    /// Beyond these the chance is nothing, and more terms change nothing.
    const RANGE: [f64; 2] = [1e-12, 1e12];
    /// With more lines, the chance depends only on the slack times their root (Halfin and Whitt).
    const MOST_LINES: f64 = 1e4;
    let load = 1.0 - (1.0 - load) * (lines / MOST_LINES).max(1.0).sqrt();
    if load <= 0.0 {
        return 0.0;
    }
    let lines = lines.clamp(1.0, MOST_LINES);
    let (mut left, mut term, mut sum) = (lines, 1.0, 0.0);
    while left > 0.0 && term > RANGE[0] && sum < RANGE[1] {
        term *= left / (lines * load);
        (sum, left) = (sum + term, left - 1.0);
    }
    1.0 / (1.0 + (1.0 - load) * sum)
}

impl Conditions {
    /// Of a link whose downloads use it so in each second.
    pub(super) fn of(pipe: &Pipe, total: &Usage) -> Self {
        let (k, spare, service) = (fitted(), pipe.spare(), pipe.service());
        let is_managed = pipe.discipline != Discipline::DropTail;
        // CoDel holds a long download near its target, but lets a slow start run for an interval.
        let [room, standing_room] = [CODEL_INTERVAL, CODEL_TARGET].map(|time| match is_managed {
            true => pipe.buffer.min(time * pipe.capacity + k.codel_packets),
            false => pipe.buffer,
        });
        // Single packets queue as in M/D/1, until they are part of the windows' queue near full load.
        let whole = (total.packets + pipe.background) / pipe.capacity;
        let singles = soft_min(whole / (2.0 * (1.0 - whole).max(0.05)), (pipe.buffer - 1.0) / 2.0);
        let (ripple, loss) = (singles * service, pipe.random);
        let idle = Self {
            free: spare,
            room,
            standing_room,
            ripple,
            delay: service + ripple,
            loss,
            ..Self::default()
        };
        if total.packets <= 0.0 {
            return idle;
        }
        let mut mean = Usage::default();
        mean.add(1.0 / total.packets, *total);
        let load = (total.packets / spare).min(1.0 - 1e-12);
        let chance = erlang(spare / mean.rate.min(mean.peak), load);
        // Bursts meet in the buffer even when their means are far from filling the link.
        let meeting = erlang(spare / mean.peak, load);

        // What windows and bursts would queue if they fitted, and the most that stays queued.
        let [backlog, bursts] =
            [mean.window, k.burst_queue * mean.burst].map(|own| own / (1.0 - load).sqrt());
        let limit = if is_managed { pipe.buffer.min(k.codel_queue * standing_room) } else { room };
        let filled =
            (1.0 + k.bbr_filling * mean.bbr) / (1.0 + k.emptying * mean.window / limit).sqrt();
        let most = limit * filled.min(1.0);
        let cut = |packets: f64| packets * most / libm::hypot(packets, most);
        let free_queue = meeting * cut(bursts) + singles;
        let full = chance * beyond::<2>((backlog + bursts) / room)
            + (1.0 - chance) * meeting * beyond::<2>(k.bursts_fill * bursts / room);

        // A fair queue lets a lone packet pass the others, and seldom drops a short download's.
        let (seen, full) = match pipe.discipline {
            Discipline::FqCodel => (0.0, k.fair_full * full),
            Discipline::Codel | Discipline::DropTail => (k.queue_met * service, full),
        };
        let met = (1.0 - chance) * (mean.own_queue + free_queue)
            + chance * cut(mean.own_queue + backlog + bursts);
        // Without selective acknowledgements an overflow stalls many senders at once, and the link
        // idles meanwhile. That comes out of what it has to spare, and lasts longer the more senders wait.
        let stalled = k.classic_idle * mean.classic * full * load / ((1.0 - load) * (1.0 - load));
        Self {
            load,
            chance,
            wait: chance / (spare * (1.0 - load) * (1.0 - stalled.min(0.75))),
            free: spare * (1.0 - k.steady_load.min(1.0) * (load - chance) / (1.0 - chance)),
            queue: chance * cut(backlog + bursts) * seen,
            ripple: (1.0 - chance) * free_queue * seen,
            full,
            bbr: mean.bbr,
            delay: (1.0 + met).min(pipe.buffer) * service,
            loss: -libm::log1p(-beyond::<1>(mean.lost)) + pipe.random,
            ..idle
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn erlang_c_has_its_textbook_values() {
        assert!((erlang(1.0, 0.6) - 0.6).abs() < 1e-12);
        assert!((erlang(2.0, 0.5) - 1.0 / 3.0).abs() < 1e-12);
        assert!((erlang(10.0, 0.8) - 0.4092).abs() < 1e-4);
    }
}
