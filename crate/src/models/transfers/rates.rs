//! The rates of each state: from TCP's fixed point, or from sharing without loss.

use super::Transfers;
use super::about::{BY_COUNT, GOODPUT_RATIO};
use crate::framework::Run;
use crate::framework::outputs::distributions::COUNT;
use crate::network::Claim;
use crate::network::tcp::FixedPoint;

/// How a lossless method weighs transfers.
#[derive(Clone, Copy)]
pub(super) enum Weights {
    Equal,
    ByRoundTrip,
}

/// One transfer's claim, for each class.
pub(super) fn claims(transfers: &Transfers, weights: Weights) -> Vec<Claim> {
    let claim = |class: usize| Claim {
        weight: match weights {
            Weights::Equal => 1.0,
            Weights::ByRoundTrip => 1.0 / transfers.tcp.senders[class].round_trip.0,
        },
        cap: transfers.tcp.peak(class),
    };
    (0..transfers.classes.len()).map(claim).collect()
}

/// TCP's rates, each state's solution starting from the last one's.
pub(super) struct TcpRates<'a> {
    transfers: &'a Transfers,
    pub point: FixedPoint<'a>,
    counts: Vec<f64>,
}

impl<'a> TcpRates<'a> {
    pub(super) fn new(transfers: &'a Transfers) -> Self {
        Self {
            transfers,
            point: FixedPoint::new(&transfers.tcp),
            counts: vec![0.0; transfers.classes.len()],
        }
    }

    /// How many values a state has.
    pub(super) fn width(transfers: &Transfers) -> usize {
        transfers.classes.len() + transfers.tcp.network.links.len()
    }

    /// Solves for these counts of the first classes. False if that does not converge.
    pub(super) fn solve(&mut self, counts: &[u32]) -> bool {
        self.counts.iter_mut().zip(counts).for_each(|(own, &count)| *own = f64::from(count));
        if self.point.solve(&self.counts, &mut |_| ()).is_ok() {
            return true;
        }
        self.point = FixedPoint::new(&self.transfers.tcp);
        self.point.solve(&self.counts, &mut |_| ()).is_ok()
    }

    /// Writes a state's values: each class's goodput, then the traffic offered to each link.
    pub(super) fn write(&mut self, counts: &[u32], values: &mut [f64]) -> bool {
        let solved = self.solve(counts);
        let (goodputs, offered) = values[..Self::width(self.transfers)].split_at_mut(counts.len());
        goodputs
            .iter_mut()
            .enumerate()
            .for_each(|(class, value)| *value = self.point.throughput(class).0);
        offered
            .iter_mut()
            .enumerate()
            .for_each(|(link, value)| *value = self.point.offered(link).0);
        solved
    }
}

/// The count of transfers up to which the packet level is charted.
fn charted_counts(transfers: &Transfers, class: usize, active: f64, most: usize) -> Vec<u32> {
    let filling = transfers.tcp.network.narrowest(class) / transfers.tcp.peak(class);
    let last = (4.0 * filling.min(50.0 * active.max(1.0))).max(4.0 * active).clamp(20.0, 1e9);
    let stride = (last / most as f64).ceil() as u32;
    (1..=most as u32)
        .map(|nth| nth * stride)
        .take_while(|&count| f64::from(count) <= last + f64::from(stride))
        .collect()
}

/// Writes the goodput, loss and delay against the number of transfers of a lone class.
pub(super) fn write_packet_level(transfers: &Transfers, run: &mut Run, active: f64) {
    let mut rates = TcpRates::new(transfers);
    let mut series: [Vec<(f64, f64)>; 3] = Default::default();
    for count in charted_counts(transfers, 0, active, 80) {
        let scale = if rates.solve(&[count]) { 1.0 } else { f64::NAN };
        let values =
            [rates.point.throughput(0).0, rates.point.route_loss(0), rates.point.route_delay(0).0];
        series
            .iter_mut()
            .zip(values)
            .for_each(|(points, value)| points.push((f64::from(count), scale * value)));
    }
    for (metric, points) in BY_COUNT.iter().zip(&series) {
        run.series(&transfers.names.routes[0], metric, &COUNT, points);
    }
}

/// Writes what a transfer of the first class gets over one of the second, with no other class on.
pub(super) fn write_goodput_ratio(transfers: &Transfers, run: &mut Run, active: &[f64]) {
    let mut rates = TcpRates::new(transfers);
    let [first, second] = [0, 1].map(|class| charted_counts(transfers, class, active[class], 25));
    let column = |&a: &u32| {
        let ratio = |&b: &u32| {
            let solved = rates.solve(&[a, b]);
            let ratio = rates.point.throughput(0)
                / f64::from(a)
                / (rates.point.throughput(1) / f64::from(b));
            (solved && ratio.is_finite()).then_some(ratio)
        };
        second.iter().map(ratio).collect()
    };
    if let Some(values) = first.iter().map(column).collect() {
        let [x, y] = [first, second].map(|counts| counts.into_iter().map(f64::from).collect());
        run.grid(&GOODPUT_RATIO, x, y, values);
    }
}
