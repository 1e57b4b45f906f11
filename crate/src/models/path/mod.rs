//! `path`: how fast one connection, or a few, can go over a path that nothing else uses.

mod about;
mod charts;
mod explain;
mod headline;
mod limit;
mod measured;
mod packets;
mod remedies;
mod speed;
mod timed;

pub(crate) use about::INFO;
pub(crate) use explain::explain;

use crate::fields::{Choice, Fault};
use crate::framework::inputs::framing::framing;
use crate::framework::inputs::ignored::{given, warn_ignored};
use crate::framework::inputs::links::DISCIPLINE;
use crate::framework::inputs::senders;
use crate::framework::outputs::refined;
use crate::framework::{Code, Goal, Headline, Model, Pictures, Run, Standing, Unsolved, View};
use crate::lean::LEAN;
use crate::measurement::Test;
use crate::report::SYSTEM;
use crate::tcp::laws::Law;
use crate::tcp::{Discipline, Stack, Variant};
use crate::units::{BitRate, Bytes, HEADERS, Packets, Seconds};
use about::*;
use limit::Limit;
use speed::Path;

/// The test that people run unless they choose another.
const USUAL_TEST: Seconds = Seconds(10.0);
/// Real hosts, or a short test, get much less if they get under this share.
const MUCH_LESS: f64 = 0.7;

/// A path as the fields now have it, and a test as it ran.
struct Transfer {
    path: Path,
    measured: Option<Test>,
}

impl Path {
    /// The throughput by a published formula, and what limits it.
    fn by_formula(&self, law: Law) -> (BitRate, Limit) {
        let overflow = self.random_loss / (1.0 - self.random_loss);
        let at = |window: Packets| window * self.packet / self.round_trip * self.connections;
        let rates = [
            (at(Packets(law.window(overflow, self.round_trip.0))), Limit::Loss),
            (at(self.window()), Limit::of_window(self)),
            (self.together(self.offered().unwrap_or(f64::INFINITY)), Limit::Application),
        ];
        let least = |a: (BitRate, Limit), b: (BitRate, Limit)| if b.0 < a.0 { b } else { a };
        rates.into_iter().fold((self.narrowest(), Limit::of_wire(self)), least)
    }

    fn write(&self, run: &mut Run, throughput: BitRate) {
        run.row(SYSTEM, THROUGHPUT, throughput);
        run.row(SYSTEM, GOODPUT, self.goodput(throughput));
        self.write_sizes(run);
    }

    fn write_sizes(&self, run: &mut Run) {
        run.row(SYSTEM, BDP, self.link_rate() * self.round_trip);
        run.row(SYSTEM, WINDOW_NEEDED, self.window_needed() * self.payload());
    }

    fn refined(&self, run: &mut Run) -> BitRate {
        let course =
            self.course(self.duration.is_some() || self.file_size.is_some() || run.pictured);
        let throughput = self.speed_of(&course);
        self.write(run, throughput);
        let settled = self.duration.map_or(1.0, |test| 1.0 - course.ramp.last().time / test.0);
        let delay = (course.delay * settled).max(course.delay.min(self.packet / self.link_rate()));
        run.row(SYSTEM, DELAY, delay);
        if let Some(time) = self.transfer_time(&course) {
            run.row(SYSTEM, TRANSFER_TIME, time);
        }
        refined::warn(&[course.caveat], None, run);
        self.warn_of_bursts(throughput, run);
        if run.detail {
            write_limit(Limit::of(self, throughput), run);
            self.warn_of_ideal_hosts(throughput, run);
            remedies::write(self, throughput, delay, run);
        }
        charts::write_course(self, &course, run);
        let variants = [Variant::Reno, Variant::Cubic, Variant::Bbr].into_iter();
        for variant in variants.filter(|&own| own != Variant::Bbr || self.stack == Stack::Linux) {
            let is_own = self.variant == Variant::NewReno && variant == Variant::Reno;
            let variant = if is_own { self.variant } else { variant };
            charts::write_curves(&Self { variant, ..*self }, variant.label(), &Self::speed, run);
        }
        throughput
    }

    fn warn_of_bursts(&self, speed: BitRate, run: &mut Run) {
        let is_shallow = self.burst().is_some() && self.buffer().0 < self.pipe() / 2.0;
        if is_shallow
            && self.variant != Variant::Bbr
            && speed < (Self { buffer: None, ..*self }).speed() * 0.95
        {
            let message = "Behind a buffer this shallow, the speed depends on how the hosts time their \
                bursts. Real tests can get several times more, or less.";
            run.warn(Code::Rough, message);
        }
    }

    /// Says so if what the scenario leaves open would cost a real test much.
    fn warn_of_ideal_hosts(&self, speed: BitRate, run: &mut Run) {
        if self.stack != Stack::Linux {
            return;
        }
        let (stock, duration) = (self.on_stock_hosts(), self.duration.or(Some(USUAL_TEST)));
        let is_less = |path: &Self| path.speed() < speed * MUCH_LESS;
        let (real, what) = match () {
            _ if is_less(&stock) => {
                (stock, "tuned hosts. With Linux's socket buffers as they come, it is")
            }
            _ if self.file_size.is_none() => (
                Self { duration, ..*self },
                "a long transfer. A test of 10 s is over too soon, and gets",
            ),
            _ => return,
        };
        if is_less(&real) {
            run.warn(
                Code::IdealHosts,
                format!("This is for {what} {}.", real.goodput(real.speed())),
            );
        }
    }

    fn formula(&self, law: Law, name: &str, run: &mut Run) {
        let (throughput, limit) = self.by_formula(law);
        self.write(run, throughput);
        if let Some(size) = self.file_size {
            run.row(SYSTEM, TRANSFER_TIME, size / self.goodput(throughput));
        }
        if run.detail {
            write_limit(limit, run);
        }
        charts::write_curves(self, name, &|path| path.by_formula(law).0, run);
        // Beside `refined`, a formula is plainly Reno's. As the answer, it must say so.
        if run.leads {
            let queue = given(&[
                (&DISCIPLINE, self.discipline != Discipline::DropTail),
                (&OWN_BUFFER, self.buffer.is_some()),
            ]);
            warn_ignored(run, &queue, "it has no queue");
            warn_ignored(
                run,
                &given(&[(&DURATION, self.duration.is_some())]),
                "it gives the long run",
            );
            if limit == Limit::Loss && matches!(self.variant, Variant::Cubic | Variant::Bbr) {
                let (method, variant) = (run.method.name, self.variant.label());
                let message = format!("The method {method} describes Reno, and not {variant}.");
                run.warn(Code::VariantIgnored, message);
            }
        }
    }
}

fn write_limit(limit: Limit, run: &mut Run) {
    let [close, coarse] = limit.names();
    run.fact(SYSTEM, &LIMITED_BY, coarse.into());
    run.fact(SYSTEM, &LIMIT, close.into());
}

impl Transfer {
    /// Warns if the loss is the test's retransmitted share, and that is far from explaining it.
    fn warn_of_retransmissions(&self, speed: BitRate, run: &mut Run) {
        let Some(test) = &self.measured else { return };
        let is_typed = test
            .retransmitted()
            .is_some_and(|it| (0.8..1.25).contains(&(self.path.random_loss / it)));
        if is_typed && self.path.goodput(speed).0 < 0.5 * test.goodput {
            let message = "This random loss is the test's retransmitted share, which is no loss rate: it \
                counts every packet of a burst, and the drops of the sender's own queue.";
            run.warn(Code::Unexplained, message);
        }
    }
}

impl Model for Transfer {
    type Fields = Fields;
    type Method = PathMethod;

    fn check(fields: Fields, packet: Bytes, faults: &mut Vec<Fault>) -> Self {
        let (stack, at) = (Stack::from(fields.stack), &fields.at);
        if packet <= HEADERS {
            let message = format!("Packet size must be above the {HEADERS} of its headers");
            faults.push(Fault::new("/packet_size", message));
        }
        // The lean module solves no path, and leaves this to the full one.
        let measured =
            (!LEAN && !fields.measured.is_null()).then(|| Test::from_json(&fields.measured));
        if measured == Some(None) {
            faults.push(at.fault(
                &MEASURED,
                "The measurement is not one that an import wrote. Import it again",
            ));
        }
        let path = Path {
            capacity: fields.capacity,
            framing: framing(fields.framing, at, faults),
            round_trip: fields.round_trip,
            random_loss: fields.random_loss,
            buffer: fields.buffer,
            discipline: fields.discipline,
            connections: fields.connections,
            variant: senders::variant(stack, fields.variant, stack.usual_variant(), at, faults),
            max_window: fields.max_window,
            send_buffer: fields.send_buffer,
            receive_buffer: fields.receive_buffer,
            sender_rate: fields.sender_rate,
            application_rate: fields.application_rate,
            duration: fields.duration,
            file_size: fields.file_size,
            stack,
            packet,
        };
        Self { path, measured: measured.flatten() }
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
            PathMethod::Measured if self.measured.is_some() => Standing::usual(4),
            PathMethod::Measured => Standing::on_request(4),
        }
    }

    fn solve(&self, method: PathMethod, run: &mut Run) -> Result<(), Unsolved> {
        let path = &self.path;
        match method {
            PathMethod::Refined => self.warn_of_retransmissions(path.refined(run), run),
            PathMethod::Mathis => path.formula(Law::Mathis, "Mathis, C = √1.5", run),
            PathMethod::Padhye => path.formula(Law::Padhye, "Padhye, b = 1, T₀ = 4 RTT", run),
            PathMethod::PacketSimulation => run.in_full(|run| packets::solve(path, run))?,
            PathMethod::Measured => {
                let none = || Unsolved::OutOfRange("no measurement has been imported".into());
                measured::write(self.measured.as_ref().ok_or_else(none)?, run);
            }
        }
        Ok(())
    }

    /// The loss that would explain a speed: twice the present one, or half if there is no loss.
    fn goal(&self) -> Goal {
        let (path, lossless) = (&self.path, Path { random_loss: 0.0, ..self.path }.speed());
        let speed =
            (path.speed() * 2.0).min(lossless * 0.5).max(lossless * 0.001).max(BitRate(1.0));
        let input = format!("/{}", RANDOM_LOSS.key);
        Goal { input, harms: true, metric: GOODPUT, subject: None, bound: path.goodput(speed).0 }
    }

    fn headline(&self, view: &View) -> Headline {
        headline::headline(self, view)
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
