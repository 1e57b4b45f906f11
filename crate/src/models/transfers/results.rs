//! From mean numbers of transfers to transfer times, with Lassila's correction for slow start.

use super::{Transfers, trust};
use crate::models::Run;
use crate::simulate::batches::Estimate;

/// A class's slow start.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SlowStart {
    /// `RTT`, at the links' mean loads.
    pub round_trip: f64,
    /// `w`, the mean window that it grows to, in packets.
    pub window: f64,
}

impl SlowStart {
    /// The packets sent in its `k + 1` round trips, `2^(k+1) − 1`, where `k = ⌊log₂ w⌋`.
    pub(super) fn packets(self) -> f64 {
        2.0 * libm::exp2(libm::log2(self.window.max(1.0)).floor()) - 1.0
    }

    /// `b·RTT/w`: the time to make up the `b = (k + 1)w − (2^(k+1) − 1)` packets left unsent.
    pub(super) fn delay(self) -> f64 {
        if self.window <= 1.0 {
            return 0.0;
        }
        let unsent = (libm::log2(self.window).floor() + 1.0) * self.window - self.packets();
        unsent * self.round_trip / self.window
    }
}

/// Each class's slow start, given the mean counts and the mean traffic offered to each link.
///
/// For one class `w = RTT·min(r, C/E[N])`. Several share each link in proportion to `1/RTT`.
pub(super) fn slow_starts(
    transfers: &Transfers,
    active: &[f64],
    offered: &[f64],
) -> Vec<SlowStart> {
    let (tcp, network) = (&transfers.tcp, &transfers.tcp.network);
    let delays: Vec<f64> =
        offered.iter().enumerate().map(|(link, &offered)| tcp.delay_at(link, offered)).collect();
    let queueing: Vec<f64> =
        network.routes.iter().map(|route| route.iter().map(|&link| delays[link]).sum()).collect();
    let round_trips: Vec<f64> = tcp
        .senders
        .iter()
        .zip(&queueing)
        .map(|(sender, delay)| sender.round_trip + delay)
        .collect();
    let weights: Vec<f64> =
        active.iter().zip(&round_trips).map(|(active, round_trip)| active / round_trip).collect();
    let windows: Vec<f64> = (0..offered.len())
        .map(|link| network.links[link].spare() / network.carried(link, &weights))
        .collect();
    let slow_start = |class: usize| {
        let peak = tcp.senders[class].peak(queueing[class], tcp.packet_bits);
        let bits = network.routes[class]
            .iter()
            .map(|&link| windows[link])
            .fold(peak * round_trips[class], f64::min);
        SlowStart { round_trip: round_trips[class], window: bits / tcp.packet_bits }
    };
    (0..active.len()).map(slow_start).collect()
}

/// Writes a class's rows. `sharing` is its mean transfer time without slow start.
pub(super) fn write_class(
    transfers: &Transfers,
    run: &mut Run,
    class: usize,
    sharing: Estimate,
    slow_start: f64,
) {
    let (name, own) = (&transfers.names.routes[class], &transfers.classes[class]);
    let (time, arrivals) = (sharing.mean + slow_start, (own.traffic / own.file_size).0);
    let throughput = own.file_size.bits() / time;
    let rows = [
        ("transfer_time", time, sharing.ci95),
        ("active", arrivals * sharing.mean, arrivals * sharing.ci95),
        ("throughput", throughput, throughput * sharing.ci95 / time),
    ];
    for (metric, mean, ci95) in rows {
        if run.method == "flow-simulation" {
            run.estimate(name, metric, Estimate { mean, ci95 })
        } else {
            run.row(name, metric, mean)
        }
    }
    run.row(name, "slow_start_delay", slow_start);
}

/// Writes the rows of every class from its mean count, by Little's law, and the warnings.
///
/// A lossless method has no slow starts.
pub(super) fn write_classes(
    transfers: &Transfers,
    run: &mut Run,
    active: &[f64],
    slow_starts: &[SlowStart],
) {
    for (nth, (class, active)) in transfers.classes.iter().zip(active).enumerate() {
        let sharing = Estimate { mean: active / (class.traffic / class.file_size).0, ci95: 0.0 };
        write_class(
            transfers,
            run,
            nth,
            sharing,
            slow_starts.get(nth).map_or(0.0, |start| start.delay()),
        );
    }
    if slow_starts.is_empty() {
        trust::warn_lossless(transfers, run)
    } else {
        trust::warn(transfers, run, slow_starts)
    }
}
