//! The few figures of a test that tell its causes apart.

use super::{Sample, Test};

/// Fewer intervals than this show no pattern.
const FEWEST_SAMPLES: usize = 4;
/// A window is frozen if it has one and the same size in this share of the intervals.
const FROZEN: f64 = 0.7;

/// All are of the time after the test's first quarter, which has its slow start.
pub(crate) struct Signs {
    pub rate: f64,
    /// The round trip under load.
    pub rtt: Option<f64>,
    /// What one stream has in flight.
    pub flight: Option<f64>,
    /// The retransmissions in an interval.
    pub retransmits: Option<f64>,
    /// The standard deviation of the rate over its mean, and the last third's rate over the first's.
    pub swing: Option<f64>,
    pub growth: f64,
    pub cwnd: Option<Cwnd>,
}

/// One stream's congestion window.
pub(crate) struct Cwnd {
    pub mean: f64,
    /// Its standard deviation over its mean, as it would be for one stream if they were independent.
    pub swing: f64,
    pub is_frozen: bool,
}

fn mean(values: &[f64]) -> Option<f64> {
    Some(values.iter().sum::<f64>() / values.len() as f64).filter(|mean| mean.is_finite())
}

fn swing(values: &[f64]) -> Option<f64> {
    let usual = mean(values).filter(|&it| it > 0.0 && values.len() >= FEWEST_SAMPLES)?;
    mean(&values.iter().map(|it| (it / usual - 1.0).powi(2)).collect::<Vec<_>>()).map(f64::sqrt)
}

impl Signs {
    pub(crate) fn of(test: &Test) -> Self {
        let start = test.duration.unwrap_or(0.0) / 4.0;
        let later = |of: fn(&Sample) -> Option<f64>| -> Vec<f64> {
            test.samples.iter().filter(|it| it.time > start).filter_map(of).collect()
        };
        let (rates, windows) = (later(|it| Some(it.rate)), later(|it| it.cwnd));
        let rate = swing(&rates).and(mean(&rates)).unwrap_or(test.goodput);
        let rtt = mean(&later(|it| it.rtt)).or(test.loaded_rtt);
        let third = rates.len() / 3;
        let ends = mean(&rates[..third]).zip(mean(&rates[rates.len() - third..]));
        let alike =
            |size: &f64| windows.iter().filter(|it| (*it / size - 1.0).abs() < 0.002).count();
        let most_alike = windows.iter().map(alike).max().unwrap_or(0);
        Self {
            flight: rtt.or(test.rtt).map(|rtt| rate * rtt / 8.0 / test.streams()),
            retransmits: mean(&later(|it| it.retransmits)),
            swing: swing(&rates),
            growth: ends.map_or(1.0, |(first, last)| last / first),
            cwnd: mean(&windows).zip(swing(&windows)).map(|(mean, swing)| Cwnd {
                mean,
                swing: swing * test.streams().sqrt(),
                is_frozen: most_alike as f64 >= FROZEN * windows.len() as f64,
            }),
            rate,
            rtt,
        }
    }

    /// How much longer the round trip is under load.
    pub(crate) fn queue(&self, test: &Test) -> Option<f64> {
        Some((self.rtt? - test.rtt?).max(0.0))
    }
}
