//! A link: its random losses, its queue and its transmitter.

use super::discipline::{Codel, DropTail, EarlyDrop, FqCodel, Scheduler};
use super::setup;
use super::watch::Cause;
use super::wire::{Kind, Packet, float};
use crate::math::extremes::larger;
use crate::simulate::random::Random;
use crate::tcp::Discipline;

pub(super) struct Link {
    service_time: f64,
    random_loss: f64,
    queue: Queue,
    /// The packets that a scheduler holds, whose departures are not known yet.
    pub(super) waiting: usize,
    /// When the last packet whose departure is known will have left.
    idle_at: f64,
    /// The counts leave SYNs out.
    pub(super) served: u64,
    pub(super) dropped: u64,
    /// The time spent here by all served packets, service included.
    pub(super) sojourn: f64,
}

enum Queue {
    /// All packets are of one size, so `idle_at` gives the queue's length at any moment, and each
    /// packet's departure as soon as it arrives.
    InOrder {
        tail: DropTail,
        red: Option<EarlyDrop>,
    },
    Scheduled {
        scheduler: Box<dyn Scheduler>,
        buffer: f64,
    },
}

/// What becomes of a packet that arrives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Admission {
    Dropped(Cause),
    /// It will have left at this time.
    Leaves(f64),
    /// It waits for [`Link::serve`], and may have taken the place of another.
    Waits {
        displaced: Option<Packet>,
    },
}

impl Link {
    pub(super) fn new(link: &setup::Link) -> Self {
        let (service_time, buffer) = (1.0 / link.capacity, link.buffer);
        let queue = match link.discipline {
            Discipline::DropTail => Queue::InOrder {
                tail: DropTail::new(buffer, service_time),
                red: link.red.map(EarlyDrop::new),
            },
            Discipline::Codel => Queue::Scheduled { scheduler: Box::<Codel>::default(), buffer },
            Discipline::FqCodel => {
                Queue::Scheduled { scheduler: Box::<FqCodel>::default(), buffer }
            }
        };
        let random_loss = link.random_loss;
        Self {
            service_time,
            random_loss,
            queue,
            waiting: 0,
            idle_at: 0.0,
            served: 0,
            dropped: 0,
            sojourn: 0.0,
        }
    }

    /// Takes a packet of `flow` at the time of its arrival.
    #[inline(always)]
    pub(super) fn offer(&mut self, packet: Packet, flow: u64, random: &mut Random) -> Admission {
        let wait = self.idle_at - packet.arrival;
        let lost = self.random_loss > 0.0 && random.uniform() < self.random_loss;
        let cause = match &mut self.queue {
            _ if lost => Cause::Random,
            Queue::InOrder { tail, red } => {
                let early =
                    red.as_mut().is_some_and(|red| red.drops(wait / self.service_time, random));
                if !early && !tail.drops(wait) {
                    return Admission::Leaves(self.transmit(packet, packet.arrival));
                }
                if early { Cause::Early } else { Cause::Overflow }
            }
            Queue::Scheduled { scheduler, buffer } => {
                let held = self.waiting + usize::from(wait > 0.0);
                if held == 0 {
                    // The scheduler has not been asked since it ran empty, and must learn of that.
                    scheduler.dequeue(packet.arrival, &mut Vec::new());
                }
                let displaced = scheduler.enqueue(packet, flow, held as f64 + 1.0 > *buffer);
                self.waiting += usize::from(displaced.is_none());
                if displaced != Some(packet) {
                    self.dropped += u64::from(displaced.is_some_and(|p| p.kind != Kind::Syn));
                    return Admission::Waits { displaced };
                }
                Cause::Overflow
            }
        };
        self.dropped += u64::from(packet.kind != Kind::Syn);
        Admission::Dropped(cause)
    }

    /// When [`Link::serve`] is next to be called: infinite while nothing waits for it.
    pub(super) fn due(&self) -> f64 {
        if self.waiting > 0 { self.idle_at } else { f64::INFINITY }
    }

    /// Begins to send the next waiting packet, and says when it will have left. The packets that
    /// the discipline drops instead are put in `dropped`, which comes empty.
    #[inline(always)]
    pub(super) fn serve(&mut self, now: f64, dropped: &mut Vec<Packet>) -> Option<(Packet, f64)> {
        let Queue::Scheduled { scheduler, .. } = &mut self.queue else { return None };
        let packet = scheduler.dequeue(now, dropped);
        self.waiting -= dropped.len() + usize::from(packet.is_some());
        self.dropped += dropped.iter().filter(|packet| packet.kind != Kind::Syn).count() as u64;
        packet.map(|packet| (packet, self.transmit(packet, now)))
    }

    /// The time spent transmitting up to `now`.
    pub(super) fn busy_time(&self, now: f64) -> f64 {
        float(self.served) * self.service_time - (self.idle_at - now).max(0.0)
    }

    #[inline(always)]
    fn transmit(&mut self, packet: Packet, now: f64) -> f64 {
        self.idle_at = larger(now, self.idle_at);
        if packet.kind != Kind::Syn {
            self.idle_at += self.service_time;
            self.served += 1;
            self.sojourn += self.idle_at - packet.arrival;
        }
        self.idle_at
    }
}

#[cfg(test)]
mod tests {
    use super::Admission::{Dropped, Leaves, Waits};
    use super::*;

    const FULL: Admission = Dropped(Cause::Overflow);

    fn packet(arrival: f64, kind: Kind) -> Packet {
        Packet { arrival, sequence: 0, connection: 0, hop: 0, kind }
    }

    fn offer(link: &mut Link, now: f64, kind: Kind) -> Admission {
        link.offer(packet(now, kind), 0, &mut Random::new(0))
    }

    #[test]
    fn the_buffer_counts_the_packet_in_service() {
        let mut link = Link::new(&setup::Link::drop_tail(1.0, 2.0));
        let fates = [0.0, 0.25, 1.0, 1.25, 9.0].map(|now| offer(&mut link, now, Kind::Fresh));
        assert_eq!(fates, [Leaves(1.0), Leaves(2.0), FULL, Leaves(3.0), Leaves(10.0)]);
        assert_eq!(link.busy_time(9.5), 3.5);
    }

    #[test]
    fn a_syn_waits_its_turn_and_takes_no_time() {
        let mut link = Link::new(&setup::Link::drop_tail(1.0, 2.0));
        let arrivals = [(0.0, Kind::Fresh), (0.1, Kind::Syn), (0.2, Kind::Fresh), (0.3, Kind::Syn)];
        let fates = arrivals.map(|(now, kind)| offer(&mut link, now, kind));
        assert_eq!(fates, [Leaves(1.0), Leaves(1.0), Leaves(2.0), FULL]);
        assert_eq!((link.served, link.dropped), (2, 0));
    }

    #[test]
    fn a_scheduled_packet_waits_until_the_transmitter_is_free() {
        let settings =
            setup::Link { discipline: Discipline::Codel, ..setup::Link::drop_tail(1.0, 2.0) };
        let mut link = Link::new(&settings);
        assert_eq!(offer(&mut link, 0.0, Kind::Fresh), Waits { displaced: None });
        assert_eq!(link.serve(0.0, &mut vec![]), Some((packet(0.0, Kind::Fresh), 1.0)));
        assert_eq!(link.due(), f64::INFINITY);
        let fates = [0.25, 0.5].map(|now| offer(&mut link, now, Kind::Fresh));
        assert_eq!((fates, link.due()), ([Waits { displaced: None }, FULL], 1.0));
    }

    #[test]
    fn random_loss_takes_its_share_of_an_idle_link() {
        let settings = setup::Link { random_loss: 0.1, ..setup::Link::drop_tail(1.0, 2.0) };
        let (mut link, mut random) = (Link::new(&settings), Random::new(1));
        for second in 0..100_000 {
            link.offer(packet(2.0 * f64::from(second), Kind::Fresh), 0, &mut random);
        }
        assert!((9_700..10_300).contains(&link.dropped));
    }
}
