//! A link: its random losses, its queue and its transmitter.

use super::discipline::{Codel, DropTail, EarlyDrop, Fifo, FqCodel, Scheduler};
use super::setup;
use super::trace::Cause;
use super::wire::{Ecn, Packet};
use crate::math::extremes::larger;
use crate::math::random::Random;
use crate::tcp::Discipline;
use crate::tcp::framing::Framing;
use crate::units::Bytes;

pub(super) struct Link<'a> {
    /// That of a full packet at the present capacity, and the changes of capacity still to come.
    service_time: f64,
    changes: &'a [(f64, f64)],
    packet_size: f64,
    framing: Framing,
    random_loss: f64,
    red: Option<EarlyDrop>,
    queue: Queue,
    /// The packets that a scheduler holds, whose departures are not known yet.
    pub(super) waiting: usize,
    /// When the last packet whose departure is known will have left.
    idle_at: f64,
    pub(super) counts: Counts,
}

/// What a link has done since time 0, with all packets that have a size.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    pub(crate) served: u64,
    pub(crate) dropped: u64,
    /// The bytes of the served packets, and those packets that left with an ECN mark.
    pub(crate) bytes: u64,
    pub(crate) marked: u64,
    /// The time spent here by all served packets, service included, and that service alone.
    pub(crate) sojourn: f64,
    service: f64,
}

enum Queue {
    /// All packets are of one size and the capacity is fixed, so `idle_at` gives the queue's length at
    /// any moment, and each packet's departure as soon as it arrives.
    InOrder(DropTail),
    Scheduled(Box<dyn Scheduler>, Buffer),
}

/// The room of a scheduled queue, all in packets or all in bytes.
struct Buffer {
    counts_bytes: bool,
    limit: f64,
    waiting: f64,
    /// The last packet that went into service.
    serving: f64,
}

impl Buffer {
    #[inline(always)]
    fn room_for(&self, packet: &Packet) -> f64 {
        if self.counts_bytes { packet.size.into() } else { 1.0 }
    }
}

/// What becomes of a packet that arrives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Admission {
    Dropped(Cause),
    /// It will have left at this time.
    Leaves(f64),
    /// It waits for [`Link::serve`], perhaps `alone`.
    Waits {
        alone: bool,
    },
}

impl<'a> Link<'a> {
    pub(super) fn new(link: &'a setup::Link, packet_size: u32) -> Self {
        let setup::Link { counts_bytes, random_loss, .. } = *link;
        let service_time = 1.0 / link.capacity;
        let limit =
            if counts_bytes { (link.buffer * f64::from(packet_size)).round() } else { link.buffer };
        let buffer = Buffer { counts_bytes, limit, waiting: 0.0, serving: 0.0 };
        let queue = match link.discipline {
            Discipline::DropTail if !counts_bytes && link.changes.is_empty() => {
                Queue::InOrder(DropTail::new(link.buffer, service_time))
            }
            Discipline::DropTail => Queue::Scheduled(Box::<Fifo>::default(), buffer),
            Discipline::Codel => Queue::Scheduled(Box::new(Codel::new(packet_size)), buffer),
            Discipline::FqCodel => Queue::Scheduled(Box::new(FqCodel::new(packet_size)), buffer),
        };
        Self {
            service_time,
            changes: &link.changes,
            packet_size: packet_size.into(),
            framing: link.framing,
            random_loss,
            red: link.red.filter(|_| link.discipline == Discipline::DropTail).map(EarlyDrop::new),
            queue,
            waiting: 0,
            idle_at: 0.0,
            counts: Counts::default(),
        }
    }

    pub(super) fn has_scheduler(&self) -> bool {
        matches!(self.queue, Queue::Scheduled(..))
    }

    /// Takes a packet at the time of its arrival. Any that it pushes out of the queue are put in
    /// `dropped`, which comes empty.
    #[inline(always)]
    pub(super) fn offer(
        &mut self,
        packet: Packet,
        random: &mut Random,
        dropped: &mut Vec<Packet>,
    ) -> Admission {
        let wait = self.idle_at - packet.arrival;
        let backlog = || wait / self.service_time + self.waiting as f64;
        let cause = if self.random_loss > 0.0 && random.uniform() < self.random_loss {
            Cause::Random
        } else if self.red.as_mut().is_some_and(|red| red.drops(backlog(), random)) {
            Cause::Early
        } else {
            match &mut self.queue {
                Queue::InOrder(tail) if tail.drops(wait) => Cause::Overflow,
                Queue::InOrder(_) => {
                    return Admission::Leaves(self.transmit(&packet, packet.arrival));
                }
                Queue::Scheduled(scheduler, buffer) => {
                    let (alone, serving) =
                        (self.waiting == 0, if wait > 0.0 { buffer.serving } else { 0.0 });
                    if alone && wait <= 0.0 {
                        // The scheduler has not been asked since it ran empty, and must learn of that.
                        scheduler.dequeue(packet.arrival, dropped);
                    }
                    scheduler.enqueue(packet);
                    buffer.waiting += buffer.room_for(&packet);
                    while buffer.waiting + serving > buffer.limit
                        && let Some(evicted) = scheduler.evict(packet.flow)
                    {
                        buffer.waiting -= buffer.room_for(&evicted);
                        dropped.push(evicted);
                    }
                    self.waiting = self.waiting + 1 - dropped.len();
                    let is_refused = dropped.pop_if(|last| *last == packet).is_some();
                    self.count_drops(dropped);
                    if !is_refused {
                        return Admission::Waits { alone };
                    }
                    Cause::Overflow
                }
            }
        };
        self.count_drops(&[packet]);
        Admission::Dropped(cause)
    }

    /// When [`Link::serve`] is next to be called: infinite while nothing waits for it.
    #[inline(always)]
    pub(super) fn due(&self) -> f64 {
        if self.waiting > 0 { self.idle_at } else { f64::INFINITY }
    }

    /// Begins to send the next waiting packet, and says when it will have left. The packets that
    /// the discipline drops instead are put in `dropped`, which comes empty.
    #[inline(always)]
    pub(super) fn serve(&mut self, now: f64, dropped: &mut Vec<Packet>) -> Option<(Packet, f64)> {
        let Queue::Scheduled(scheduler, buffer) = &mut self.queue else { return None };
        let packet = scheduler.dequeue(now, dropped);
        for gone in dropped.iter().chain(&packet) {
            buffer.waiting -= buffer.room_for(gone);
            self.waiting -= 1;
        }
        buffer.serving = packet.map_or(0.0, |packet| buffer.room_for(&packet));
        self.count_drops(dropped);
        packet.map(|packet| (packet, self.transmit(&packet, now)))
    }

    /// The time spent transmitting up to `now`.
    pub(super) fn busy_time(&self, now: f64) -> f64 {
        self.counts.service - (self.idle_at - now).max(0.0)
    }

    #[inline(always)]
    fn count_drops(&mut self, packets: &[Packet]) {
        self.counts.dropped += packets.iter().filter(|packet| packet.size > 0).count() as u64;
    }

    #[inline(always)]
    fn transmit(&mut self, packet: &Packet, now: f64) -> f64 {
        self.idle_at = larger(now, self.idle_at);
        if packet.size > 0 {
            let share = self.framing.on_wire(Bytes(packet.size.into())).0 / self.packet_size;
            let service = match self.changes {
                [] => share * self.service_time,
                _ => self.service_across_changes(share),
            };
            self.idle_at += service;
            self.counts.served += 1;
            self.counts.bytes += u64::from(packet.size);
            self.counts.marked += u64::from(packet.ecn == Ecn::CongestionExperienced);
            self.counts.service += service;
            self.counts.sojourn += self.idle_at - packet.arrival;
        }
        self.idle_at
    }

    /// The time for this share of a full packet from `idle_at` on, while the capacity changes.
    fn service_across_changes(&mut self, mut share: f64) -> f64 {
        let mut now = self.idle_at;
        while let [(at, capacity), later @ ..] = self.changes
            && *at < now + share * self.service_time
        {
            share -= larger(at - now, 0.0) / self.service_time;
            (now, self.service_time, self.changes) = (larger(now, *at), 1.0 / capacity, later);
        }
        now - self.idle_at + share * self.service_time
    }
}

#[cfg(test)]
mod tests {
    use super::Admission::{Dropped, Leaves, Waits};
    use super::*;

    const FULL: Admission = Dropped(Cause::Overflow);

    fn offer(link: &mut Link, now: f64, size: u32) -> Admission {
        link.offer(Packet::datagram(now, 0, 0, size), &mut Random::new(0), &mut vec![])
    }

    fn departure(link: &mut Link, now: f64) -> f64 {
        link.serve(now, &mut vec![]).unwrap().1
    }

    #[test]
    fn the_buffer_counts_the_packet_in_service() {
        let settings = setup::Link::drop_tail(1.0, 2.0);
        let mut link = Link::new(&settings, 1000);
        let fates = [0.0, 0.25, 1.0, 1.25, 9.0].map(|now| offer(&mut link, now, 1000));
        assert_eq!(fates, [Leaves(1.0), Leaves(2.0), FULL, Leaves(3.0), Leaves(10.0)]);
        assert_eq!(link.busy_time(9.5), 3.5);
    }

    #[test]
    fn a_packet_with_no_size_waits_its_turn_and_is_not_counted() {
        let settings = setup::Link::drop_tail(1.0, 2.0);
        let mut link = Link::new(&settings, 1000);
        let arrivals = [(0.0, 1000), (0.1, 0), (0.2, 1000), (0.3, 0)];
        let fates = arrivals.map(|(now, size)| offer(&mut link, now, size));
        assert_eq!(fates, [Leaves(1.0), Leaves(1.0), Leaves(2.0), FULL]);
        assert_eq!((link.counts.served, link.counts.dropped), (2, 0));
    }

    #[test]
    fn a_buffer_in_bytes_has_room_for_a_small_packet_where_a_full_one_is_dropped() {
        let settings = setup::Link { counts_bytes: true, ..setup::Link::drop_tail(1.0, 1.5) };
        let mut link = Link::new(&settings, 1000);
        assert_eq!(offer(&mut link, 0.0, 1000), Waits { alone: true });
        assert_eq!((departure(&mut link, 0.0), link.due()), (1.0, f64::INFINITY));
        let fates = [1000, 250, 250, 1].map(|size| offer(&mut link, 0.5, size));
        assert_eq!(fates, [FULL, Waits { alone: true }, Waits { alone: false }, FULL]);
        assert_eq!((link.due(), departure(&mut link, 1.0)), (1.0, 1.25));
    }

    #[test]
    fn a_packet_is_sent_at_each_capacity_in_turn_and_waits_out_an_outage() {
        let changes = vec![(0.5, 0.0), (3.0, 2.0), (9.0, 4.0)];
        let settings = setup::Link { changes, ..setup::Link::drop_tail(1.0, 9.0) };
        let mut link = Link::new(&settings, 1000);
        let departures = [0.0, 4.0, 10.0].map(|now| {
            offer(&mut link, now, 1000);
            departure(&mut link, now)
        });
        assert_eq!(departures, [3.25, 4.5, 10.25]);
    }

    #[test]
    fn random_loss_takes_its_share_of_an_idle_link() {
        let settings = setup::Link { random_loss: 0.1, ..setup::Link::drop_tail(1.0, 2.0) };
        let (mut link, mut random) = (Link::new(&settings, 1000), Random::new(1));
        for second in 0..100_000 {
            link.offer(
                Packet::datagram(2.0 * f64::from(second), 0, 0, 1000),
                &mut random,
                &mut vec![],
            );
        }
        assert!((9_700..10_300).contains(&link.counts.dropped));
    }
}
