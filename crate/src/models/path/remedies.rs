//! What would lift a path's speed. Each remedy is solved with the very values that it writes.

use serde_json::Value;

use super::Path;
use super::about::*;
use super::limit::FULL;
use crate::fields::{Choice, Field};
use crate::framework::Run;
use crate::framework::inputs::links::DISCIPLINE;
use crate::framework::inputs::senders::{MAX_WINDOW, STACK, VARIANT};
use crate::math::roots::falling_root;
use crate::report::{Command, Remedy, SYSTEM};
use crate::tcp::hosts::{LINUX_RECEIVE_BUFFER, LINUX_SEND_BUFFER, MEBIBYTE};
use crate::tcp::{Discipline, Stack, Variant};
use crate::units::{BitRate, Bytes, Packets, Reading, Seconds, Unit, format, round_to_digits};

/// A remedy is worth telling of if it makes the speed this many times greater.
const WORTHWHILE: f64 = 1.05;
/// iperf3 runs at most 128 streams.
const STREAMS: [f64; 7] = [2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0];
/// Socket buffers, in MiB. The last is the most that Linux takes.
const SIZES: [f64; 10] = [4.0, 8.0, 16.0, 32.0, 64.0, 128.0, 256.0, 512.0, 1024.0, 2047.0];
/// A queue of this length is worth a mention, and a cure.
pub(super) const LONG_QUEUE: Seconds = Seconds(0.03);

const SENDER: &str = "On the sender";
const RECEIVER: &str = "On the receiver";

/// A changed path, and how to get there.
#[derive(Clone)]
struct Cure {
    label: String,
    path: Path,
    changes: Vec<(String, Value)>,
    commands: Vec<Command>,
}

impl Cure {
    fn new(label: impl Into<String>, path: Path) -> Self {
        Self { label: label.into(), path, changes: Vec::new(), commands: Vec::new() }
    }

    fn set(mut self, field: &Field, value: impl Into<Value>) -> Self {
        self.changes.push((format!("/{}", field.key), value.into()));
        self
    }

    fn run(mut self, place: &str, command: impl Into<String>) -> Self {
        self.commands.push(Command::new(place, command));
        self
    }

    /// The same with the least socket buffers that hardly hold it back, if those that real hosts
    /// would have do. No buffer is set below what it is, or below Linux's own.
    fn with_buffers(&self) -> Option<Self> {
        let (path, free) = (&self.path, self.path.without_windows().speed());
        if path.on_stock_hosts().speed() * WORTHWHILE >= free {
            return None;
        }
        let sized = |mebibytes: f64| {
            let raise = |own: Option<Bytes>, stock: Bytes| {
                Some(own.unwrap_or(stock).max(stock).max(MEBIBYTE * mebibytes))
            };
            Path {
                send_buffer: raise(path.send_buffer, LINUX_SEND_BUFFER),
                receive_buffer: raise(path.receive_buffer, LINUX_RECEIVE_BUFFER),
                ..path.without_windows()
            }
        };
        // A buffer is a limit and takes no memory until it is used, so it may as well have room for a loss.
        let is_enough = |size: &f64| {
            sized(size / 2.0).speed() >= free * FULL && sized(*size).speed() >= free * 0.99
        };
        let larger = sized(SIZES.into_iter().find(is_enough).unwrap_or(SIZES[SIZES.len() - 1]));
        let label = match self.label.as_str() {
            "" => "Larger socket buffers".into(),
            label => format!("{label}, with larger socket buffers"),
        };
        let mut cure = Self { label, path: larger, ..self.clone() };
        if path.max_window.is_some() {
            cure = cure.set(&MAX_WINDOW, Value::Null);
        }
        for (field, place, setting, before, after) in [
            (&SEND_BUFFER, SENDER, "tcp_wmem=\"4096 16384", path.send_buffer, larger.send_buffer?),
            (
                &RECEIVE_BUFFER,
                RECEIVER,
                "tcp_rmem=\"4096 131072",
                path.receive_buffer,
                larger.receive_buffer?,
            ),
        ] {
            if before != Some(after) {
                let command = format!("sysctl -w net.ipv4.{setting} {}\"", after.0);
                cure = cure.set(field, format!("{} MiB", after / MEBIBYTE)).run(place, command);
            }
        }
        Some(cure)
    }
}

fn bbr(path: &Path) -> Option<Cure> {
    let changed = Path { stack: Stack::Linux, variant: Variant::Bbr, ..*path };
    let cure = Cure::new("BBR at the sender", changed).set(&VARIANT, Variant::Bbr.name());
    let cure =
        if path.stack == Stack::Linux { cure } else { cure.set(&STACK, Stack::Linux.name()) };
    (path.variant != Variant::Bbr)
        .then(|| cure.run(SENDER, "sysctl -w net.ipv4.tcp_congestion_control=bbr"))
}

/// The fewest streams that get nearly all that more would.
fn streams(path: &Path) -> Option<Cure> {
    let with = |connections: f64| Path { connections, ..*path };
    let wanted = with(STREAMS[STREAMS.len() - 1]).speed() * FULL;
    let count =
        STREAMS.into_iter().find(|&it| it > path.connections && with(it).speed() >= wanted)?;
    let cure =
        Cure::new(format!("{count} streams at once"), with(count)).set(&CONNECTIONS, count as u32);
    Some(cure.run("To try it", format!("iperf3 -c RECEIVER -P {count}")))
}

/// The loss at which it nears its speed without any.
fn less_loss(path: &Path) -> Option<Cure> {
    let with = |random_loss: f64| Path { random_loss, ..path.without_windows() };
    let (present, wanted) = (libm::log(path.random_loss), with(0.0).speed() * FULL);
    if path.random_loss < 1e-20 || with(path.random_loss).speed() >= wanted {
        return None;
    }
    let over = &mut |power: f64| libm::log(with(libm::exp(power)).speed() / wanted);
    let random_loss =
        round_to_digits(libm::exp(falling_root(over, present, 2.0, [-60.0, present], 1e-2)), 2);
    let loss = match random_loss < 1e-5 {
        true => {
            format!("one packet in {}", format(round_to_digits(1.0 / random_loss, 2), Unit::Count))
        }
        false => format(random_loss, Unit::Probability),
    };
    let cure = Cure::new(format!("Getting the loss under {loss}"), Path { random_loss, ..*path });
    Some(
        cure.set(&RANDOM_LOSS, random_loss)
            .run("To find where it is lost", "mtr --report -c 1000 -i 0.1 RECEIVER"),
    )
}

fn deeper_queue(path: &Path) -> Option<Cure> {
    let packets = (path.pipe() + 1.0).ceil().min(1e7);
    let is_managed = path.discipline != Discipline::DropTail;
    let changed =
        Path { buffer: Some(Packets(packets)), discipline: Discipline::DropTail, ..*path };
    let label = format!("A drop-tail buffer of {} at the link", path.packet * packets);
    let cure = Cure::new(label, changed).set(&OWN_BUFFER, packets as u32);
    let cure = if is_managed { cure.set(&DISCIPLINE, Value::Null) } else { cure };
    (is_managed || path.buffer().0 < path.pipe()).then_some(cure)
}

/// A sender that paces just under the link's rate has no bursts, and never fills the queue.
fn pacing(path: &Path) -> Option<Cure> {
    let rate = round_to_digits(0.98 * path.capacity.0, 3);
    let is_bursty = path.sender_rate.is_none_or(|own| own > path.capacity);
    let changed = Path { sender_rate: Some(BitRate(rate)), ..*path };
    let each = (changed.goodput(changed.narrowest()) / path.connections).0.round();
    let cure = Cure::new(format!("Pacing at {}", BitRate(rate)), changed)
        .set(&SENDER_RATE, Reading::of(rate, Unit::Rate).stored)
        .run(SENDER, format!("tc qdisc replace dev INTERFACE root fq maxrate {each}bit"));
    (is_bursty && path.variant != Variant::Bbr && path.buffer().0 < path.pipe()).then_some(cure)
}

fn faster_application(path: &Path) -> Option<Cure> {
    let cure = Cure::new("An application that keeps up", Path { application_rate: None, ..*path });
    path.application_rate.map(|_| cure.set(&APPLICATION_RATE, Value::Null))
}

/// It cures the delay, and not the speed.
fn shorter_queue(path: &Path) -> Remedy {
    let cure = Cure::new("FQ-CoDel at the link", Path { discipline: Discipline::FqCodel, ..*path })
        .set(&DISCIPLINE, Discipline::FqCodel.name())
        .run("On the router before the link", "tc qdisc replace dev INTERFACE root fq_codel");
    let delay = cure.path.course(false).delay;
    let remedy = solved(cure);
    Remedy { text: format!("{}, with a queue of {delay}", remedy.text), ..remedy }
}

fn solved(Cure { label, path, changes, commands }: Cure) -> Remedy {
    let goodput = path.goodput(path.speed());
    Remedy { label, value: goodput.0, text: goodput.to_string(), changes, commands }
}

/// Writes the remedies, the best first, and each again as facts. `delay` is the present queue's.
pub(super) fn write(path: &Path, now: BitRate, delay: Seconds, run: &mut Run) {
    let buffers =
        Cure::new("", *path).with_buffers().filter(|it| it.path.speed() > now * WORTHWHILE);
    let by_buffers = buffers.as_ref().map_or(now, |it| it.path.speed());
    let is_stated = path.window() != Packets::UNLIMITED;
    let mut cures = Vec::from_iter(buffers);
    for find in [bbr, streams, less_loss, deeper_queue, pacing, faster_application] {
        let Some(cure) = find(path) else { continue };
        let alone = cure.path.speed();
        match cure.with_buffers().map(|both| (both.path.speed(), both)) {
            Some((speed, both)) if !is_stated || alone < speed * FULL => {
                cures.extend((speed > by_buffers * WORTHWHILE).then_some(both));
            }
            _ => cures.extend((alone > now * WORTHWHILE).then_some(cure)),
        }
    }
    let mut remedies: Vec<Remedy> = cures.into_iter().map(solved).collect();
    remedies.sort_by(|a, b| b.value.total_cmp(&a.value));
    if delay >= LONG_QUEUE && path.buffer.is_some() && path.discipline == Discipline::DropTail {
        remedies.push(shorter_queue(path));
    }
    let mut told = Vec::new();
    for Remedy { label, text, commands, .. } in &remedies {
        run.fact(SYSTEM, &ADVICE, format!("{label} would give {text}."));
        for command in commands {
            if !told.contains(&command) {
                told.push(command);
                run.fact(SYSTEM, &COMMAND, format!("{}   # {}", command.text, command.place));
            }
        }
    }
    run.out.remedies = remedies;
}
