//! A path with its hosts, and its speed by `refined`.

use crate::network::tcp::{Queueing, Tcp};
use crate::network::{Link, Network};
use crate::refined::caveat::Caveat;
use crate::refined::downloads::{Downloads, Files};
use crate::refined::persistent;
use crate::refined::ramp::{Goal, Ramp};
use crate::simulate::sizes::SizeLaw;
use crate::tcp::framing::Framing;
use crate::tcp::laws::Law;
use crate::tcp::{Discipline, Sender, Stack, Variant, hosts};
use crate::units::{BitRate, Bytes, Frequency, HEADERS, Packets, Seconds};

/// The start of a file is timed as a download in `transfers` is, up to this many packets.
const DOWNLOADED: f64 = 1000.0;
/// Window scaling ends here (RFC 7323).
const LARGEST_WINDOW: Bytes = Bytes(1_073_741_824.0);

#[derive(Clone, Copy)]
pub(super) struct Path {
    pub capacity: BitRate,
    pub framing: Framing,
    pub round_trip: Seconds,
    pub random_loss: f64,
    /// Without one, a round trip's worth can wait behind the packet in service.
    pub buffer: Option<Packets>,
    pub discipline: Discipline,
    pub connections: f64,
    pub stack: Stack,
    pub variant: Variant,
    pub max_window: Option<Packets>,
    pub send_buffer: Option<Bytes>,
    pub receive_buffer: Option<Bytes>,
    pub sender_rate: Option<BitRate>,
    /// Of data, on each connection.
    pub application_rate: Option<BitRate>,
    pub duration: Option<Seconds>,
    pub file_size: Option<Bytes>,
    pub packet: Bytes,
}

/// How one of a path's connections fares, in packets and seconds.
pub(super) struct Course {
    pub ramp: Ramp,
    /// What its application offers, which may be infinite.
    pub offered: f64,
    pub delay: Seconds,
    pub caveat: Option<Caveat>,
}

impl Course {
    pub(super) fn long_run(&self) -> f64 {
        self.ramp.last().rate.min(self.offered)
    }

    pub(super) fn delivered(&self, time: f64) -> f64 {
        self.ramp.delivered(time).min(self.offered * time)
    }

    fn time_for(&self, packets: f64) -> f64 {
        self.ramp.time_for(packets).max(packets / self.offered)
    }
}

impl Path {
    /// What the link leaves for IP packets.
    pub(super) fn link_rate(&self) -> BitRate {
        self.capacity * self.framing.efficiency(self.packet)
    }

    /// The most that the link and the sender's interface carry.
    pub(super) fn narrowest(&self) -> BitRate {
        self.sender_rate.unwrap_or(self.capacity).min(self.capacity)
            * self.framing.efficiency(self.packet)
    }

    /// The packets that the sender sends at once, if its interface outruns the link.
    pub(super) fn burst(&self) -> Option<f64> {
        let outruns = self.sender_rate? > self.capacity && self.stack == Stack::Linux;
        outruns.then(|| hosts::burst(self.link_rate(), self.packet))
    }

    /// The data that the send buffer, the receive buffer and `max_window` each let be in flight.
    pub(super) fn windows(&self) -> [Option<Bytes>; 3] {
        [
            self.send_buffer.map(|it| hosts::send_window(it).min(LARGEST_WINDOW)),
            self.receive_buffer.map(|it| hosts::receive_window(it).min(LARGEST_WINDOW)),
            self.max_window.map(|it| it * self.payload()),
        ]
    }

    pub(super) fn window(&self) -> Packets {
        let [send, receive, _] =
            self.windows().map(|it| Some(Packets((it? / self.payload()).max(1.0))));
        [send, receive, self.max_window]
            .into_iter()
            .flatten()
            .fold(Packets::UNLIMITED, Packets::min)
    }

    pub(super) fn without_windows(&self) -> Self {
        Self { max_window: None, send_buffer: None, receive_buffer: None, ..*self }
    }

    /// The same, with Linux's own buffers wherever the scenario sets no limit.
    pub(super) fn on_stock_hosts(&self) -> Self {
        let stock = |size| self.max_window.is_none().then_some(size);
        Self {
            send_buffer: self.send_buffer.or(stock(hosts::LINUX_SEND_BUFFER)),
            receive_buffer: self.receive_buffer.or(stock(hosts::LINUX_RECEIVE_BUFFER)),
            ..*self
        }
    }

    pub(super) fn buffer(&self) -> Packets {
        self.buffer.unwrap_or(Packets(self.pipe() + 1.0))
    }

    pub(super) fn tcp(&self) -> Tcp {
        let Self { round_trip, random_loss, discipline, stack, variant, packet, .. } = *self;
        let (capacity, buffer) = (self.link_rate(), self.buffer());
        let link = Link { capacity, buffer, discipline, random_loss, ..Link::default() };
        // An interface that is the narrowest link is shared, and drops nothing.
        let access_rate = match self.sender_rate {
            Some(rate) if rate > self.capacity => rate * self.framing.efficiency(packet),
            Some(_) => self.narrowest() / self.connections,
            None => BitRate::UNLIMITED,
        };
        let (max_window, initial_window) = (self.window(), stack.initial_window());
        Tcp {
            network: Network::new(vec![link], vec![vec![0]]),
            senders: vec![Sender { round_trip, access_rate, max_window, initial_window, variant }],
            own_variants: false,
            law: Law::Kelly,
            queueing: Queueing::Exact,
            stack,
            packet,
        }
    }

    /// The packets that the path holds outside its queue.
    pub(super) fn pipe(&self) -> f64 {
        self.link_rate() * self.round_trip / self.packet
    }

    pub(super) fn payload(&self) -> Bytes {
        self.packet - HEADERS
    }

    pub(super) fn goodput(&self, throughput: BitRate) -> BitRate {
        throughput * (self.payload() / self.packet)
    }

    /// The window with which each connection has its part of the link, the packet in service too.
    pub(super) fn window_needed(&self) -> Packets {
        Packets(((self.pipe() + 1.0) / self.connections).ceil())
    }

    /// The packets a second that the application offers each connection.
    pub(super) fn offered(&self) -> Option<f64> {
        Some((self.application_rate? / self.payload()).0)
    }

    /// The throughput of all the connections, if each delivers so many packets a second.
    pub(super) fn together(&self, each: f64) -> BitRate {
        Frequency(each * self.connections) * self.packet
    }

    /// The start is followed only if it is `wanted`, or if bursts may keep the rate from its goal.
    pub(super) fn course(&self, wanted: bool) -> Course {
        let tcp = self.tcp();
        let shares = persistent::solve(&tcp, &[self.connections], &mut |_| ());
        let (flow, delay) = (&shares.flows[0], shares.links[0].delay);
        let rate = (flow.throughput / self.packet).0 / self.connections;
        let goal =
            Goal { connections: self.connections, rate, delay: delay.0, burst: self.burst() };
        let ramp =
            if wanted || goal.burst.is_some() { Ramp::of(&tcp, &goal) } else { Ramp::level(rate) };
        let offered = self.offered().unwrap_or(f64::INFINITY);
        let fills = offered.min(ramp.last().rate) >= rate;
        let delay = if fills { delay } else { delay.min(self.packet / self.link_rate()) };
        Course { ramp, offered, delay, caveat: flow.caveat }
    }

    /// The throughput: through the test if it has a length, and else in the long run.
    pub(super) fn speed_of(&self, course: &Course) -> BitRate {
        self.together(
            self.duration.map_or(course.long_run(), |time| course.delivered(time.0) / time.0),
        )
    }

    pub(super) fn speed(&self) -> BitRate {
        self.speed_of(&self.course(self.duration.is_some()))
    }

    /// The packets of the file that one connection carries.
    pub(super) fn file_packets(&self) -> Option<f64> {
        self.file_size.map(|size| (size / self.payload() / self.connections).ceil())
    }

    /// The start is that of a download on one connection's part of the link, with its handshake. The
    /// rest follows the course, so a file never beats the speed that the path is said to have.
    pub(super) fn transfer_time(&self, course: &Course) -> Option<Seconds> {
        let packets = self.file_packets()?;
        let buffer = self.buffer.map(|all| (all / self.connections).max(Packets(2.0)));
        let sender_rate = self.sender_rate.map(|all| all / self.connections);
        let (capacity, first) = (self.capacity / self.connections, packets.min(DOWNLOADED));
        let tcp = Self { capacity, buffer, sender_rate, connections: 1.0, ..*self }.tcp();
        let file_size = self.packet * first;
        let rare = [Files { traffic: capacity * 1e-12, file_size, size_law: SizeLaw::Fixed }];
        let start = Downloads::solve(&tcp, &rare).time_for(0, file_size);
        let start = start.max(self.round_trip + Seconds(first / course.offered));
        Some(start + Seconds(course.time_for(packets) - course.time_for(first)))
    }
}
