//! Warns where the models are known to be wrong. `docs/accuracy.md` has the evidence.

use super::Transfers;
use super::results::SlowStart;
use crate::math::peak_sharing::PeakSharing;
use crate::models::Run;

/// A window that a loss halves takes half as many round trips to regain as it has packets. Once the
/// window at the peak rate, times the share of time that a link is full, passes this, the errors
/// against ns-2 reach 20% and more.
const FRAGILE_WINDOW: f64 = 6.0;
/// A lossless method is warned of if slow start alone would add this share to its time.
const SLOW_START_SHARE: f64 = 0.15;

/// The window that keeps a class's transfer at its peak rate, in packets.
fn peak_window(transfers: &Transfers, class: usize) -> f64 {
    let tcp = &transfers.tcp;
    transfers.peak(class).min(tcp.network.narrowest(class)) * tcp.senders[class].round_trip
        / tcp.packet_bits
}

fn is_fragile(transfers: &Transfers, loads: &[f64], class: usize) -> bool {
    let network = &transfers.tcp.network;
    network.routes[class].iter().any(|&link| {
        let capacity = network.links[link].capacity;
        let law = PeakSharing::new(loads[link] * capacity, transfers.peak(class), capacity);
        law.is_some_and(|law| law.congestion() * peak_window(transfers, class) >= FRAGILE_WINDOW)
    })
}

/// For the methods that run on TCP's rates.
pub(super) fn warn(transfers: &Transfers, run: &mut Run, slow_starts: &[SlowStart]) {
    let loads = transfers.loads();
    if let Some(names) = transfers.names.listed(&|class| is_fragile(transfers, &loads, class)) {
        let message = format!(
            "The model may be too hopeful for {names}. With long round trips, fast access \
             and a busy link, packets come in bursts and windows are slow to recover; real transfers \
             can take three times as long. Check by packet simulation."
        );
        run.warn("hopeful", message);
    }
    let packets =
        |class: usize| transfers.classes[class].file_size.bits() / transfers.tcp.packet_bits;
    if let Some(names) =
        transfers.names.listed(&|class| packets(class) < slow_starts[class].packets() / 2.0)
    {
        let message = format!(
            "A file of {names} ends before slow start does, so the model's slow-start delay is too \
             long. Check by packet simulation."
        );
        run.warn("short-files", message);
    }
}

/// For `ideal` and `max-min`, unless they only stand beside a better method.
pub(super) fn warn_lossless(transfers: &Transfers, run: &mut Run) {
    let loads = transfers.loads();
    let is_hopeful = |class: usize| {
        let round_trip = transfers.tcp.senders[class].round_trip;
        let slow_start = SlowStart { round_trip, window: peak_window(transfers, class) }.delay();
        let sending = transfers.classes[class].file_size.bits() / transfers.peak(class);
        slow_start > SLOW_START_SHARE * sending || is_fragile(transfers, &loads, class)
    };
    if let Some(names) = run.leads.then(|| transfers.names.listed(&is_hopeful)).flatten() {
        let message = format!(
            "The method {} leaves out slow start and loss, so it is too hopeful for {names}.",
            run.method
        );
        run.warn("hopeful", message);
    }
}
