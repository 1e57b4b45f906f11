//! Warns where the papers' models are known to be wrong. `docs/accuracy.md` has the evidence.

use super::Transfers;
use super::slow_start::SlowStart;
use crate::framework::{Code, Run};
use crate::math::peak_sharing::PeakSharing;

/// A window that a loss halves takes half as many round trips to regain as it has packets. Once the
/// window that a file reaches, times the share of time that a link is full, passes this, the errors
/// against ns-2 reach 20% and more.
const FRAGILE_WINDOW: f64 = 6.0;
/// A link that is full for less than this share of the time is not busy, whatever the window.
const BUSY: f64 = 0.05;
/// A lossless method is warned of if slow start alone would add this share to its time.
const SLOW_START_SHARE: f64 = 0.15;
/// A slow-start delay is too long once it is this many times the whole of a short file's time.
const TOO_LONG: f64 = 1.25;

fn packets(transfers: &Transfers, class: usize) -> f64 {
    transfers.classes[class].file_size / transfers.tcp.packet
}

/// The window that keeps a class's transfer at its peak rate, in packets.
fn peak_window(transfers: &Transfers, class: usize) -> f64 {
    transfers.alone(class) * transfers.tcp.senders[class].round_trip / transfers.tcp.packet
}

fn is_fragile(transfers: &Transfers, loads: &[f64], class: usize) -> bool {
    let network = &transfers.tcp.network;
    // Slow start sends half of a short file in its last round.
    let window = peak_window(transfers, class).min(packets(transfers, class) / 2.0);
    network.routes[class].iter().any(|&link| {
        let capacity = network.links[link].capacity.0;
        let law = PeakSharing::new(loads[link] * capacity, transfers.tcp.peak(class).0, capacity);
        law.is_some_and(|law| law.congestion() >= BUSY.max(FRAGILE_WINDOW / window))
    })
}

/// For the methods that run on TCP's rates. A class gets one warning at most, as they point opposite ways.
pub(super) fn warn(transfers: &Transfers, run: &mut Run, slow_starts: &[SlowStart]) {
    let is_overcharged = |class: usize| {
        // The handshake, and the rounds that carry the file.
        let rounds = 1.0 + libm::log2(packets(transfers, class) + 1.0).ceil();
        slow_starts[class].delay() > TOO_LONG * rounds * slow_starts[class].round_trip
    };
    let loads = transfers.loads();
    let is_hopeful = |class| !is_overcharged(class) && is_fragile(transfers, &loads, class);
    if let Some(names) = transfers.names.listed(&is_hopeful) {
        let message = format!(
            "The model may be too hopeful for {names}. With long round trips, fast access \
             and a busy link, packets come in bursts and windows are slow to recover; real transfers \
             can take three times as long. Check by packet simulation."
        );
        run.warn(Code::Hopeful, message);
    }
    if let Some(names) = transfers.names.listed(&is_overcharged) {
        let message = format!(
            "The files of {names} end before slow start does, so the model's time is too long. \
             Check by packet simulation."
        );
        run.warn(Code::ShortFiles, message);
    }
}

/// For `ideal` and `max-min`, unless they only stand beside a better method.
pub(super) fn warn_lossless(transfers: &Transfers, run: &mut Run) {
    let loads = transfers.loads();
    let is_hopeful = |class: usize| {
        let round_trip = transfers.tcp.senders[class].round_trip.0;
        let slow_start = SlowStart { round_trip, window: peak_window(transfers, class) }.delay();
        let sending = transfers.classes[class].file_size / transfers.tcp.peak(class);
        slow_start > SLOW_START_SHARE * sending.0 || is_fragile(transfers, &loads, class)
    };
    if let Some(names) = run.leads.then(|| transfers.names.listed(&is_hopeful)).flatten() {
        let message = format!(
            "The method {} leaves out slow start and loss, so it is too hopeful for {names}.",
            run.method.name
        );
        run.warn(Code::Hopeful, message);
    }
}
