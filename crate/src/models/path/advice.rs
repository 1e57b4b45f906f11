//! What would lift a path's speed. Each remedy is solved, so its figure is the model's own.

use super::about::{ADVICE, COMMAND};
use super::{FULL, Limit, Path};
use crate::framework::Run;
use crate::math::roots::falling_root;
use crate::report::SYSTEM;
use crate::tcp::{Discipline, Stack, Variant};
use crate::units::{BitRate, Bytes, Packets, Unit, format, round_to_digits};

/// A remedy is worth telling of if it makes the speed this many times greater.
const WORTHWHILE: f64 = 1.05;
/// More streams than this are no remedy.
const MOST_STREAMS: f64 = 1000.0;
/// Linux gives a window about half of a socket's buffer, and the rest to its own bookkeeping.
const BUFFER_PER_WINDOW: f64 = 2.0;
/// The most that `tcp_wmem` allows as Linux comes, and the most that it can be set to.
const USUAL_SOCKET_BUFFER: Bytes = Bytes(4.0 * MEBIBYTE);
const LARGEST_SOCKET_BUFFER: Bytes = Bytes(2047.0 * MEBIBYTE);
const MEBIBYTE: f64 = 1_048_576.0;

pub(super) fn write(path: &Path, now: BitRate, limit: Limit, run: &mut Run) {
    let bbr = (limit != Limit::Window).then(|| bbr(path, now)).flatten();
    let suggests_bbr = bbr.is_some();
    let advice = match limit {
        Limit::Loss => vec![less_loss(path, now), streams(path, now), bbr],
        Limit::Window => vec![window(path, now), streams(path, now)],
        Limit::Capacity => vec![buffer(path, now), bbr],
    };
    let socket = path.window_needed() * path.payload() * BUFFER_PER_WINDOW;
    let is_unstated = path.max_window == Packets::UNLIMITED && socket > USUAL_SOCKET_BUFFER;
    let is_windowed = path.max_window < path.window_needed();
    let needed = path.window_needed() * path.payload();
    let further = match limit {
        _ if is_unstated => Some(format!(
            "All this assumes that the window can grow. Filling the link takes {needed}, which is more \
             than Linux allows as it comes."
        )),
        Limit::Loss if is_windowed => {
            Some(format!("Filling the link also takes a window of {needed}."))
        }
        Limit::Loss | Limit::Window | Limit::Capacity => None,
    };
    let needs_window = limit == Limit::Window || further.is_some();
    for sentence in advice.into_iter().chain([further]).flatten() {
        run.fact(SYSTEM, &ADVICE, sentence);
    }
    if needs_window && socket > LARGEST_SOCKET_BUFFER {
        let sentence = "TCP's window ends at 1 GiB, so this path needs several connections.";
        run.fact(SYSTEM, &ADVICE, sentence.into());
    } else if needs_window {
        // Lowering the limits would harm other connections.
        let bytes = (socket.max(USUAL_SOCKET_BUFFER * 2.0).0 / MEBIBYTE).ceil() * MEBIBYTE;
        for command in [
            format!(
                "sysctl -w net.ipv4.tcp_rmem=\"4096 131072 {bytes}\" net.core.rmem_max={bytes}"
            ),
            format!("sysctl -w net.ipv4.tcp_wmem=\"4096 16384 {bytes}\" net.core.wmem_max={bytes}"),
        ] {
            run.fact(SYSTEM, &COMMAND, command);
        }
    }
    if suggests_bbr {
        run.fact(SYSTEM, &COMMAND, "sysctl -w net.ipv4.tcp_congestion_control=bbr".into());
    }
}

/// The goodput of a changed path, if it is worth the change.
fn gain(changed: &Path, now: BitRate) -> Option<BitRate> {
    Some(changed.speed())
        .filter(|&speed| speed > now * WORTHWHILE)
        .map(|speed| changed.goodput(speed))
}

fn window(path: &Path, now: BitRate) -> Option<String> {
    let max_window = path.window_needed();
    let goodput = gain(&Path { max_window, ..*path }, now)?;
    Some(format!("A window of {} would give {goodput}.", max_window * path.payload()))
}

/// The fewest streams that fill the link.
fn streams(path: &Path, now: BitRate) -> Option<String> {
    let with = |connections: f64| Path { connections, ..*path };
    let most = MOST_STREAMS.max(path.connections);
    let wanted = path.capacity * FULL;
    let short = &mut |power: f64| libm::log(wanted / with(libm::exp(power)).speed());
    let guess = libm::log(path.connections * (wanted / now));
    let range = [path.connections, most].map(libm::log);
    let count = (libm::exp(falling_root(short, guess, 0.2, range, 1e-3)) - 1e-6).ceil().min(most);
    let goodput = gain(&with(count), now)?;
    Some(format!("{} streams at once would give {goodput}.", format(count, Unit::Count)))
}

/// The loss at which it nears its speed without any.
fn less_loss(path: &Path, now: BitRate) -> Option<String> {
    let with = |random_loss: f64| Path { random_loss, ..*path };
    let wanted = with(0.0).speed() * FULL;
    let over = &mut |power: f64| libm::log(with(libm::exp(power)).speed() / wanted);
    let present = libm::log(path.random_loss);
    let loss = libm::exp(falling_root(over, present, 2.0, [-60.0, present], 1e-3));
    let loss = round_to_digits(loss, 2);
    let goodput = gain(&with(loss), now)?;
    let loss = match loss < 1e-5 {
        true => format!("one packet in {}", format(round_to_digits(1.0 / loss, 2), Unit::Count)),
        false => format(loss, Unit::Probability),
    };
    Some(format!("Getting the loss under {loss} would give {goodput}."))
}

fn bbr(path: &Path, now: BitRate) -> Option<String> {
    let goodput = gain(&Path { stack: Stack::Linux, variant: Variant::Bbr, ..*path }, now)?;
    Some(format!("BBR at the sender, which does not back off at each loss, would give {goodput}."))
}

fn buffer(path: &Path, now: BitRate) -> Option<String> {
    let goodput = gain(&Path { buffer: None, discipline: Discipline::DropTail, ..*path }, now)?;
    let size = path.capacity * path.round_trip;
    Some(format!(
        "A drop-tail buffer of one round trip, {size}, would give {goodput}, and more delay."
    ))
}
