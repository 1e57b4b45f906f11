//! `path`: how fast one connection, or a few, can go over a path that nothing else uses.

mod about;
mod advice;
mod charts;
mod packets;

pub(super) use about::INFO;

use crate::fields::{Choice, Fault};
use crate::framework::inputs::ignored::{given, warn_ignored};
use crate::framework::inputs::links::DISCIPLINE;
use crate::framework::inputs::senders;
use crate::framework::outputs::refined;
use crate::framework::{Code, Goal, Headline, Model, Pictures, Run, Standing, Unsolved, View};
use crate::network::tcp::{Queueing, Tcp};
use crate::network::{Link, Network};
use crate::refined::downloads::{Downloads, Files};
use crate::refined::persistent::{self, Shares};
use crate::report::SYSTEM;
use crate::simulate::sizes::SizeLaw;
use crate::tcp::laws::Law;
use crate::tcp::{Discipline, Sender, Stack, Variant};
use crate::units::{BitRate, Bytes, HEADERS, Packets, Seconds};
use about::*;

/// A path is as good as full from this share of its capacity on.
const FULL: f64 = 0.9;
/// After this many windows, a download goes on at the long-run rate.
const SETTLING_WINDOWS: f64 = 200.0;

#[derive(Clone, Copy)]
struct Path {
    capacity: BitRate,
    round_trip: Seconds,
    random_loss: f64,
    connections: f64,
    max_window: Packets,
    /// Without one, a round trip's worth can wait behind the packet in service.
    buffer: Option<Packets>,
    discipline: Discipline,
    stack: Stack,
    variant: Variant,
    file_size: Option<Bytes>,
    packet: Bytes,
}

/// What holds the speed down.
#[derive(Clone, Copy, PartialEq)]
enum Limit {
    Loss,
    Window,
    Capacity,
}

impl Limit {
    const ALL: [Self; 3] = [Self::Loss, Self::Window, Self::Capacity];

    fn name(self) -> &'static str {
        match self {
            Self::Loss => "loss",
            Self::Window => "window",
            Self::Capacity => "capacity",
        }
    }
}

impl Path {
    fn tcp(&self) -> Tcp {
        let Self { capacity, round_trip, random_loss, max_window, stack, variant, packet, .. } =
            *self;
        let buffer = self.buffer.unwrap_or(Packets(self.pipe() + 1.0));
        let link =
            Link { capacity, buffer, discipline: self.discipline, random_loss, ..Link::default() };
        let (access_rate, initial_window) = (BitRate::UNLIMITED, stack.initial_window());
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
    fn pipe(&self) -> f64 {
        self.capacity * self.round_trip / self.packet
    }

    fn payload(&self) -> Bytes {
        self.packet - HEADERS
    }

    fn goodput(&self, throughput: BitRate) -> BitRate {
        throughput * (self.payload() / self.packet)
    }

    /// The window with which each connection has its part of the link, the packet in service too.
    fn window_needed(&self) -> Packets {
        Packets(((self.pipe() + 1.0) / self.connections).ceil())
    }

    /// What the connections send with this window each.
    fn rate_at(&self, window: Packets) -> BitRate {
        window * self.packet / self.round_trip * self.connections
    }

    /// The throughput by `refined`.
    fn speed(&self) -> BitRate {
        persistent::solve(&self.tcp(), &[self.connections], &mut |_| ()).flows[0].throughput
    }

    /// The throughput by a published formula, and what limits it.
    fn by_formula(&self, law: Law) -> (BitRate, Limit) {
        let overflow = self.random_loss / (1.0 - self.random_loss);
        let rates = [
            self.rate_at(Packets(law.window(overflow, self.round_trip.0))),
            self.rate_at(self.max_window),
            self.capacity,
        ];
        let least = |a: (BitRate, Limit), b: (BitRate, Limit)| if b.0 < a.0 { b } else { a };
        rates.into_iter().zip(Limit::ALL).fold((self.capacity, Limit::Capacity), least)
    }

    /// Of loss and the window, the one that leaves less by itself, unless neither takes much.
    fn limit(&self, throughput: BitRate) -> Limit {
        let by_window = Self { random_loss: 0.0, ..*self }.speed();
        let unlimited = Self { max_window: Packets::UNLIMITED, ..*self };
        let (by_loss, most) = (unlimited.speed(), Self { random_loss: 0.0, ..unlimited }.speed());
        match throughput >= most * FULL {
            true => Limit::Capacity,
            false if by_window < by_loss => Limit::Window,
            false => Limit::Loss,
        }
    }

    /// The packets of the file that one connection carries.
    fn file_packets(&self) -> Option<f64> {
        self.file_size.map(|size| (size / self.payload() / self.connections).ceil())
    }

    /// The start is that of a download on one connection's part of the link.
    fn transfer_time(&self, throughput: BitRate) -> Option<Seconds> {
        let (packets, each) = (self.file_packets()?, throughput / self.connections);
        let buffer = self.buffer.map(|all| (all / self.connections).max(Packets(2.0)));
        let tcp = Self { capacity: self.capacity / self.connections, buffer, ..*self }.tcp();
        let window = (each * self.round_trip / self.packet).max(1.0);
        let first = self.packet * packets.min(SETTLING_WINDOWS * window);
        let rare = [Files { traffic: each * 1e-9, file_size: first, size_law: SizeLaw::Fixed }];
        Some(
            Downloads::solve(&tcp, &rare).time_for(0, first)
                + (self.packet * packets - first) / each,
        )
    }

    fn write(&self, run: &mut Run, throughput: BitRate) {
        run.row(SYSTEM, THROUGHPUT, throughput);
        run.row(SYSTEM, GOODPUT, self.goodput(throughput));
        run.row(SYSTEM, BDP, self.capacity * self.round_trip);
        run.row(SYSTEM, WINDOW_NEEDED, self.window_needed() * self.payload());
    }

    fn refined(&self, run: &mut Run) -> Result<(), Unsolved> {
        let Shares { flows, links } =
            persistent::solve(&self.tcp(), &[self.connections], &mut |_| ());
        let throughput = flows[0].throughput;
        self.write(run, throughput);
        run.row(SYSTEM, DELAY, links[0].delay);
        if let Some(time) = self.transfer_time(throughput) {
            run.row(SYSTEM, TRANSFER_TIME, time);
        }
        refined::warn(&[flows[0].caveat], None, run);
        if run.detail {
            let limit = self.limit(throughput);
            run.fact(SYSTEM, &LIMITED_BY, limit.name().into());
            advice::write(self, throughput, limit, run);
        }
        let variants = [Variant::Reno, Variant::Cubic, Variant::Bbr].into_iter();
        for variant in variants.filter(|&own| own != Variant::Bbr || self.stack == Stack::Linux) {
            let is_own = self.variant == Variant::NewReno && variant == Variant::Reno;
            let variant = if is_own { self.variant } else { variant };
            charts::write_curves(&Self { variant, ..*self }, variant.label(), &Self::speed, run);
        }
        Ok(())
    }

    fn formula(&self, law: Law, name: &str, run: &mut Run) {
        let (throughput, limit) = self.by_formula(law);
        self.write(run, throughput);
        if let Some(size) = self.file_size {
            run.row(SYSTEM, TRANSFER_TIME, size / self.goodput(throughput));
        }
        if run.detail {
            run.fact(SYSTEM, &LIMITED_BY, limit.name().into());
        }
        charts::write_curves(self, name, &|path| path.by_formula(law).0, run);
        // Beside `refined`, a formula is plainly Reno's. As the answer, it must say so.
        if run.leads {
            let queue = given(&[
                (&DISCIPLINE, self.discipline != Discipline::DropTail),
                (&OWN_BUFFER, self.buffer.is_some()),
            ]);
            warn_ignored(run, &queue, "it has no queue");
            if limit == Limit::Loss && matches!(self.variant, Variant::Cubic | Variant::Bbr) {
                let (method, variant) = (run.method.name, self.variant.label());
                let message = format!("The method {method} describes Reno, and not {variant}.");
                run.warn(Code::VariantIgnored, message);
            }
        }
    }
}

impl Model for Path {
    type Fields = Fields;
    type Method = PathMethod;

    fn check(fields: Fields, packet: Bytes, faults: &mut Vec<Fault>) -> Self {
        let Fields { capacity, round_trip, random_loss, connections, buffer, .. } = fields;
        let stack = Stack::from(fields.stack);
        if packet <= HEADERS {
            let message = format!("Packet size must be above the {HEADERS} of its headers");
            faults.push(Fault::new("/packet_size", message));
        }
        Self {
            max_window: fields.max_window.unwrap_or(Packets::UNLIMITED),
            discipline: fields.discipline,
            variant: senders::variant(
                stack,
                fields.variant,
                stack.usual_variant(),
                &fields.at,
                faults,
            ),
            file_size: fields.file_size,
            capacity,
            round_trip,
            random_loss,
            connections,
            buffer,
            stack,
            packet,
        }
    }

    fn subjects(&self) -> Vec<&str> {
        Vec::new()
    }

    fn standing(&self, method: PathMethod) -> Standing {
        match method {
            PathMethod::Refined => Standing::usual(0),
            PathMethod::Mathis => Standing::usual(1),
            PathMethod::Padhye => Standing::usual(2),
            PathMethod::PacketSimulation => Standing::on_request(3),
        }
    }

    fn solve(&self, method: PathMethod, run: &mut Run) -> Result<(), Unsolved> {
        match method {
            PathMethod::Refined => self.refined(run)?,
            PathMethod::Mathis => self.formula(Law::Mathis, "Mathis, C = √1.5", run),
            PathMethod::Padhye => self.formula(Law::Padhye, "Padhye, b = 1, T₀ = 4 RTT", run),
            PathMethod::PacketSimulation => run.in_full(|run| packets::solve(self, run))?,
        }
        Ok(())
    }

    /// The loss that would explain a speed: twice the present one, or half if there is no loss.
    fn goal(&self) -> Goal {
        let lossless = Self { random_loss: 0.0, ..*self }.speed();
        let speed =
            (self.speed() * 2.0).min(lossless * 0.5).max(lossless * 0.001).max(BitRate(1.0));
        let input = format!("/{}", RANDOM_LOSS.key);
        Goal { input, harms: true, metric: GOODPUT, subject: None, bound: self.goodput(speed).0 }
    }

    fn headline(&self, view: &View) -> Headline {
        charts::headline(self, view)
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
