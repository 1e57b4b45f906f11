//! Finds the fields of a path that would give a measured test.
//!
//! What the test tells is taken as it is, and the hosts are otherwise Linux as it comes. The one field
//! that the diagnosis blames is then set so that `refined` gives the measured speed.

use super::Path;
use super::about::*;
use crate::fields::{Choice, Draft};
use crate::framework::inputs::framing::{FRAMING, Named};
use crate::framework::inputs::links::CAPACITY;
use crate::framework::inputs::senders::VARIANT;
use crate::framework::inputs::{PACKET, ROUND_TRIP};
use crate::math::roots::falling_root;
use crate::measurement::{Cause, Control, Signs, Test, diagnose};
use crate::tcp::framing::Framing;
use crate::tcp::{Discipline, Stack, Variant, hosts};
use crate::units::{BitRate, Bytes, DEFAULT_PACKET_SIZE, HEADERS, Packets, Seconds, Unit};
use crate::units::{format, round_to_digits};

/// What stands in for a round trip, and for a link's rate, that nothing tells.
const USUAL_ROUND_TRIP: f64 = 0.02;
const USUAL_RATES: [f64; 5] = [1e8, 1e9, 1e10, 1e11, 1e12];

/// The value from `low` to `high`, to three digits, at which the changed path gives the test's speed.
fn matching(test: &Test, [low, high]: [f64; 2], with: &dyn Fn(f64) -> Path) -> f64 {
    let excess = |value: f64| {
        let path = with(value);
        libm::log(path.goodput(path.speed()).0 / test.goodput)
    };
    let sign = if excess(low) > excess(high) { 1.0 } else { -1.0 };
    let range = [low, high].map(libm::log);
    let falling = &mut |power: f64| sign * excess(libm::exp(power));
    round_to_digits(
        libm::exp(falling_root(falling, range[0].midpoint(range[1]), 1.0, range, 2e-3)),
        3,
    )
}

/// The path as far as the test tells of it directly.
fn as_told(test: &Test, signs: &Signs, cause: Cause, notes: &mut Vec<String>) -> Path {
    let packet =
        test.mss.filter(|mss| (500.0..65_000.0).contains(mss) && !(1448.0..=1460.0).contains(mss));
    let packet = packet.map_or(Bytes(DEFAULT_PACKET_SIZE), |mss| Bytes(mss) + HEADERS);
    let carried =
        |rate: f64, framing: Framing| rate * ((packet - HEADERS) / framing.on_wire(packet));
    let round_trip = test.rtt.unwrap_or_else(|| {
        let implied = signs.cwnd.as_ref().map(|it| 8.0 * it.mean * test.streams() / signs.rate);
        let guess = round_to_digits(implied.unwrap_or(USUAL_ROUND_TRIP).clamp(1e-4, 10.0), 2);
        notes.push(format!(
            "Nothing gives the round trip, so {} is a guess. Paste a ping too.",
            Seconds(guess)
        ));
        guess
    });
    let capacity = test.capacity.unwrap_or_else(|| {
        let fits =
            |rate: &f64| carried(*rate, Framing::ETHERNET) > 1.2 * signs.rate.max(test.goodput);
        let guess = USUAL_RATES.into_iter().find(fits).unwrap_or(2.0 * test.goodput);
        let note = format!(
            "The link's rate is not known, so {} is a guess. The remedies depend on it.",
            BitRate(guess)
        );
        notes.extend((cause != Cause::Link).then_some(note));
        guess
    });
    let is_framed = carried(capacity, Framing::ETHERNET) >= 0.995 * test.goodput;
    notes.extend(test.control.is_none().then(|| "The sender is taken to run CUBIC.".into()));
    notes.extend(
        test.omitted
            .map(|_| "The test leaves out its start, so the model gives the long run.".into()),
    );
    // A window that was seen in flight shows that the hosts allow at least that.
    let most = test
        .samples
        .iter()
        .filter_map(|it| it.cwnd)
        .fold(0.0, f64::max)
        .min(2.0 * signs.flight.unwrap_or(0.0));
    let is_tuned = signs.flight.unwrap_or(signs.rate * round_trip / 8.0 / test.streams()) > 4e6;
    let roomy = |stock: Bytes| {
        let needed = Bytes(4.0 * most.max(signs.rate * round_trip / 8.0));
        if is_tuned { stock.max(Bytes(libm::exp2(libm::log2(needed.0).ceil()))) } else { stock }
    };
    Path {
        capacity: BitRate(capacity),
        framing: if is_framed { Framing::ETHERNET } else { Framing::NONE },
        round_trip: Seconds(round_trip),
        random_loss: 0.0,
        buffer: None,
        discipline: Discipline::DropTail,
        connections: test.streams().round().max(1.0),
        stack: Stack::Linux,
        variant: match test.control {
            Some(Control::Bbr) => Variant::Bbr,
            Some(Control::Reno) => Variant::Reno,
            Some(Control::Cubic) | None => Variant::Cubic,
        },
        max_window: None,
        send_buffer: Some(
            test.socket_buffer
                .map_or(roomy(hosts::LINUX_SEND_BUFFER), |it| Bytes(2.0 * it.max(4096.0))),
        ),
        receive_buffer: Some(
            test.socket_buffer
                .map_or(roomy(hosts::LINUX_RECEIVE_BUFFER), |it| Bytes(2.0 * it.max(4096.0))),
        ),
        sender_rate: None,
        application_rate: None,
        duration: test.duration.filter(|_| test.omitted.is_none()).map(|it| Seconds(it.max(0.001))),
        file_size: None,
        packet,
    }
}

fn is_close(path: &Path, test: &Test) -> bool {
    (path.goodput(path.speed()).0 / test.goodput - 1.0).abs() < 0.03
}

/// A link that the test filled: its queue is the longest that was seen, and its rate is the user's
/// unless no buffer makes that give the test's speed.
fn filled(path: Path, test: &Test, signs: &Signs, notes: &mut Vec<String>) -> Path {
    let longest = test.samples.iter().filter_map(|it| it.rtt).chain(signs.rtt).reduce(f64::max);
    let queue = longest.map(|it| it - path.round_trip.0).filter(|&it| it > 0.3 * path.round_trip.0);
    let at = |rate: f64| {
        let held = |time: f64| {
            Packets((BitRate(rate) * Seconds(time) / path.packet).ceil().clamp(8.0, 1e7))
        };
        Path { capacity: BitRate(rate), buffer: queue.map(held), ..path }
    };
    if let Some(capacity) = test.capacity {
        let shallow =
            |packets: f64| Path { buffer: Some(Packets(packets.round())), ..at(capacity) };
        let is_near = |path: &Path| path.goodput(path.speed()).0 < 1.07 * test.goodput;
        if is_near(&at(capacity)) {
            return at(capacity);
        }
        let found = shallow(matching(test, [4.0, path.pipe().clamp(8.0, 1e7)], &shallow));
        if queue.is_none() && is_near(&found) {
            notes.push(format!(
                "A buffer of {} at the link would explain the test.",
                found.buffer()
            ));
            return found;
        }
    }
    let found = at(matching(test, [test.goodput, 1.5 * signs.rate.max(test.goodput)], &at));
    notes.push(format!("The link is taken as {}, which is what the test filled.", found.capacity));
    found
}

fn blamed(path: Path, test: &Test, signs: &Signs, cause: Cause, notes: &mut Vec<String>) -> Path {
    let sizes = [4096.0, 2e9];
    match cause {
        Cause::Link => filled(path, test, signs, notes),
        Cause::Loss => {
            let with = |random_loss| Path { random_loss, ..path };
            let loss = matching(test, [1e-10, 0.5], &with);
            notes.push(format!(
                "A random loss of {} would explain the test.",
                format(loss, Unit::Probability)
            ));
            with(loss)
        }
        Cause::Climb => {
            let with = |packets: f64| Path { buffer: Some(Packets(packets.round())), ..path };
            let found = with(matching(test, [4.0, path.pipe().clamp(8.0, 1e7)], &with));
            notes.push(format!(
                "A buffer of {} at the link would end slow start that early.",
                found.buffer()
            ));
            found
        }
        Cause::SendBuffer | Cause::ReceiveBuffer | Cause::Window if is_close(&path, test) => path,
        Cause::SendBuffer | Cause::ReceiveBuffer | Cause::Window => {
            let with = |size: f64| {
                // The other end is given room, so that it does not hide the one that is blamed.
                let room =
                    |own: Option<Bytes>, share: f64| own.map(|it| it.max(Bytes(share * size)));
                match cause {
                    Cause::ReceiveBuffer => Path {
                        receive_buffer: Some(Bytes(size)),
                        send_buffer: room(path.send_buffer, 1.0),
                        ..path
                    },
                    _ => Path {
                        send_buffer: Some(Bytes(size)),
                        receive_buffer: room(path.receive_buffer, 2.0),
                        ..path
                    },
                }
            };
            let size = matching(test, sizes, &with);
            let end = if cause == Cause::ReceiveBuffer { "receive" } else { "send" };
            notes.push(format!("A {end} buffer of {} would give the test's window.", Bytes(size)));
            with(size)
        }
        Cause::Application => {
            let each =
                test.target_rate.unwrap_or(round_to_digits(test.goodput / path.connections, 3));
            Path { application_rate: Some(BitRate(each)), ..path }
        }
        Cause::Unknown => {
            notes.push("The cause is unknown, so the inputs are not fitted to the test.".into());
            path
        }
    }
}

/// Adds the fields to a scenario's draft, and to `notes` all that they assume.
pub(crate) fn explain(test: &Test, draft: Draft, notes: &mut Vec<String>) -> Draft {
    let (signs, cause) = (Signs::of(test), diagnose(test).cause);
    let path = blamed(as_told(test, &signs, cause, notes), test, &signs, cause, notes);
    let ratio = path.goodput(path.speed()).0 / test.goodput;
    if cause != Cause::Unknown && !(0.85..1.15).contains(&ratio) {
        notes.push(
            "Even so the model does not give the test's speed, so take its forecasts with care."
                .into(),
        );
    }
    if test.socket_buffer.is_some() {
        notes.push(
            "iperf's -w fixed the socket buffers. Leave it out, and Linux sizes them itself."
                .into(),
        );
    }
    let size = |bytes: Option<Bytes>| {
        let mebibytes = bytes? / hosts::MEBIBYTE;
        Some(if mebibytes.fract() == 0.0 {
            format!("{mebibytes} MiB")
        } else {
            format!("{} B", bytes?.0)
        })
    };
    draft
        .number(&CAPACITY, path.capacity)
        .with_some(&FRAMING, (path.framing == Framing::ETHERNET).then(|| Named::Ethernet.name()))
        .number(&ROUND_TRIP, path.round_trip)
        .optional(&RANDOM_LOSS, Some(path.random_loss).filter(|&it| it > 0.0))
        .optional(&OWN_BUFFER, path.buffer)
        .with(&VARIANT, path.variant.name())
        .number(&CONNECTIONS, path.connections)
        .with_some(&SEND_BUFFER, size(path.send_buffer))
        .with_some(&RECEIVE_BUFFER, size(path.receive_buffer))
        .optional(&APPLICATION_RATE, path.application_rate)
        .optional(&DURATION, path.duration)
        .optional(&PACKET, Some(path.packet).filter(|it| it.0 != DEFAULT_PACKET_SIZE))
        .with(&MEASURED, test.to_json())
}
