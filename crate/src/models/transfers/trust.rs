//! Warns where the `tcp` model is known to be wrong. `docs/accuracy.md` has the evidence.

use super::Transfers;
use super::results::SlowStart;
use crate::models::Run;

/// A transfer's window, at its peak rate, of at least this many packets takes long to regain.
const LARGE_WINDOW: f64 = 15.0;
/// The share of time that a link is asked for more than it has, above which losses are frequent.
const OFTEN_FULL: f64 = 0.1;

/// Names the first few of some classes.
fn listed(transfers: &Transfers, classes: &[usize]) -> String {
    let names: Vec<&str> =
        classes.iter().take(3).map(|&class| transfers.names.routes[class].as_str()).collect();
    names.join(", ") + if classes.len() > names.len() { " and others" } else { "" }
}

pub(super) fn warn(transfers: &Transfers, run: &mut Run, slow_starts: &[SlowStart]) {
    let (tcp, loads) = (&transfers.tcp, transfers.loads());
    let classes = 0..transfers.classes.len();
    let is_hopeful = |&class: &usize| {
        let peak = transfers.peak(class).min(tcp.network.narrowest(class));
        let often_full = |&link: &usize| {
            let capacity = tcp.network.links[link].capacity;
            let law =
                crate::math::peak_sharing::PeakSharing::new(loads[link] * capacity, peak, capacity);
            law.is_some_and(|law| law.congestion() > OFTEN_FULL)
        };
        peak * tcp.senders[class].round_trip / tcp.packet_bits >= LARGE_WINDOW
            && tcp.network.routes[class].iter().any(often_full)
    };
    let hopeful: Vec<usize> = classes.clone().filter(is_hopeful).collect();
    if !hopeful.is_empty() {
        let message = format!(
            "The tcp model is likely to be too hopeful for {}. With long round trips, fast access and \
             a busy link, packets come in bursts and windows are slow to recover; real transfers can \
             take up to three times as long. Check by packet simulation.",
            listed(transfers, &hopeful)
        );
        run.warn("hopeful", message);
    }
    let is_short = |&class: &usize| {
        transfers.classes[class].file_size.bits()
            < slow_starts[class].packets() / 2.0 * tcp.packet_bits
    };
    let short: Vec<usize> = classes.filter(is_short).collect();
    if !short.is_empty() {
        let message = format!(
            "A file of {} ends before slow start does, so the model's slow-start delay is too long. \
             Check by packet simulation.",
            listed(transfers, &short)
        );
        run.warn("short-files", message);
    }
}
