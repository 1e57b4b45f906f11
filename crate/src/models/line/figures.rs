//! Turns the runs of a line into rows and curves.

use super::about::*;
use super::capacity::carried;
use super::simulation::{Observed, SLICES, Snapshot};
use super::{Activity, Doing, Line, WARM_UP, WAYS, quality};
use crate::fields::quoted;
use crate::framework::{Code, Metric, Run};
use crate::math::batches::{Estimate, ratio_estimate};
use crate::math::order::order_of_numbers;
use crate::simulate::packet::{Counts, Record};
use crate::units::{Unit, format};

/// Each run is cut into so many batches, whose spread gives the intervals.
const BATCHES: usize = 5;
/// Pages pile up if more than this share never arrived.
const UNFINISHED: f64 = 0.05;

type Span = [f64; 2];
/// A running total.
type Total<'a> = &'a dyn Fn(&Snapshot) -> f64;
/// The time and the value of a record, if it is of the kind that is wanted.
type Sample<'a> = &'a dyn Fn(&Record) -> Option<(f64, f64)>;
pub(super) type Figures = Vec<(&'static Metric, Estimate)>;

/// The runs, over the time that one subject's figures are of.
struct Batches<'a> {
    runs: &'a [Observed],
    slice: f64,
    span: Span,
}

impl Observed {
    /// A total at any time, between the snapshots around it.
    fn at(&self, total: Total, slices: f64) -> f64 {
        let nth = (slices as usize).min(self.snapshots.len() - 1);
        let [before, after] =
            [nth, (nth + 1).min(self.snapshots.len() - 1)].map(|it| total(&self.snapshots[it]));
        before + (after - before) * (slices - nth as f64)
    }
}

fn quantile(values: &[f64], share: f64) -> Option<f64> {
    let rising = order_of_numbers(values.len(), &|nth| values[nth]);
    Some(values[*rising.get((share * values.len() as f64) as usize)?])
}

impl<'a> Batches<'a> {
    /// A run that is still under way counts as far as it has come.
    fn new(line: &Line, runs: &'a [Observed], [from, to]: Span) -> Self {
        let slice = line.duration.0 / SLICES as f64;
        let reached = (runs[0].snapshots.len() - 1) as f64 * slice;
        let span = if reached > from + slice || reached >= to {
            [from, to.min(reached)]
        } else {
            [0.0, reached]
        };
        Self { runs, slice, span }
    }

    fn each<T>(&self, of: &dyn Fn(&Observed, Span) -> T) -> Vec<T> {
        let edge =
            |nth: usize| self.span[0] + (self.span[1] - self.span[0]) * nth as f64 / BATCHES as f64;
        self.runs
            .iter()
            .flat_map(|run| (0..BATCHES).map(move |nth| of(run, [edge(nth), edge(nth + 1)])))
            .collect()
    }

    /// One total's growth over another's, or over the time.
    fn ratio(&self, above: Total, below: Option<Total>) -> Option<Estimate> {
        ratio_estimate(&self.each(&|run, [from, to]| {
            let growth =
                |total: Total| run.at(total, to / self.slice) - run.at(total, from / self.slice);
            (growth(above), below.map_or(to - from, growth))
        }))
    }

    fn samples(&self, class: usize, sample: Sample) -> Vec<Vec<f64>> {
        self.each(&|run, [from, to]| {
            let all = run.records[class].iter().filter_map(sample);
            all.filter(|it| (from..to).contains(&it.0)).map(|it| it.1).collect()
        })
    }
}

fn mean(batches: &[Vec<f64>]) -> Option<Estimate> {
    ratio_estimate(&batches.iter().map(|it| (it.iter().sum(), it.len() as f64)).collect::<Vec<_>>())
}

/// The quantile of all the values, with the interval of the batches' own.
fn percentile(batches: &[Vec<f64>], share: f64) -> Option<Estimate> {
    let own: Vec<_> = batches.iter().filter_map(|it| Some((quantile(it, share)?, 1.0))).collect();
    let mean = quantile(&batches.concat(), share)?;
    Some(Estimate { mean, ci95: ratio_estimate(&own).map_or(mean, |it| it.ci95) })
}

fn echo(record: &Record) -> Option<(f64, f64)> {
    if let Record::Echo { sent, round_trip } = *record { Some((sent, round_trip)) } else { None }
}

fn page(record: &Record) -> Option<(f64, f64)> {
    if let Record::Page { asked, time } = *record { Some((asked, time)) } else { None }
}

/// The finite values of each batch, and the share of all that are not.
fn arrived(batches: Vec<Vec<f64>>) -> (Vec<Vec<f64>>, Option<Estimate>) {
    let missing =
        batches.iter().map(|it| it.iter().map(|time| f64::from(time.is_infinite())).collect());
    let missing = mean(&missing.collect::<Vec<_>>());
    (
        batches
            .into_iter()
            .map(|it| it.into_iter().filter(|time| time.is_finite()).collect())
            .collect(),
        missing,
    )
}

impl Line {
    /// An activity's figures, the main one first. Any that nothing was seen of is left out.
    pub(super) fn figures(&self, class: usize, runs: &[Observed]) -> Figures {
        let Activity { doing, count, span, .. } = self.activities[class];
        let (batches, bits) = (Batches::new(self, runs, self.counted(span)), self.payload().bits());
        let all: Vec<(&Metric, _)> = match doing {
            Doing::Transfer(_) => {
                vec![(GOODPUT, batches.ratio(&|it| bits * it.delivered[class] as f64, None))]
            }
            Doing::Call(_) => {
                let (times, loss) = arrived(batches.samples(class, &echo));
                // The mean difference between one packet's delay and the next's, as in RFC 3550.
                let steps = times
                    .iter()
                    .map(|it| it.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect());
                let high = percentile(&times, 0.95);
                let rating = loss.map(|loss| {
                    let Estimate { mean: high, ci95 } =
                        high.unwrap_or(Estimate { mean: 1e3, ci95: 0.0 });
                    let mean = quality::rating(self.round_trip.0, high, loss.mean);
                    Estimate {
                        mean,
                        ci95: mean
                            - quality::rating(
                                self.round_trip.0,
                                high + ci95,
                                loss.mean + loss.ci95,
                            ),
                    }
                });
                let jitter = mean(&steps.collect::<Vec<_>>());
                vec![
                    (LATENCY_P95, high),
                    (LATENCY_P50, percentile(&times, 0.5)),
                    (JITTER, jitter),
                    (LOSS, loss),
                    (RATING, rating),
                ]
            }
            Doing::Browsing { .. } => {
                let (times, _) = arrived(batches.samples(class, &page));
                vec![(TRANSFER_TIME_P50, percentile(&times, 0.5)), (TRANSFER_TIME, mean(&times))]
            }
            Doing::Video(_) => {
                let segment = |it: &Record| {
                    if let Record::Segment { at, rate } = *it {
                        Some((at, bits * rate))
                    } else {
                        None
                    }
                };
                let stalled = batches.each(&|run, [from, to]| {
                    let stalls = run.records[class].iter().filter_map(|it| match *it {
                        Record::Stall { from: own, to: until } => {
                            Some((until.min(to) - own.max(from)).max(0.0))
                        }
                        _ => None,
                    });
                    // With no segment at all, there was never anything to play.
                    (
                        stalls.reduce(|a, b| a + b).unwrap_or(count * (to - from)),
                        count * (to - from),
                    )
                });
                vec![
                    (BITRATE, mean(&batches.samples(class, &segment))),
                    (STALLED, ratio_estimate(&stalled)),
                ]
            }
        };
        all.into_iter().filter_map(|(metric, found)| Some((metric, found?))).collect()
    }

    /// A way's figures. Its shaper's drops and delay count with the line's.
    fn way_figures(&self, way: usize, runs: &[Observed]) -> Figures {
        let (batches, route) =
            (Batches::new(self, runs, [WARM_UP, self.duration.0]), &self.routes()[way]);
        let sum = |of: fn(&Counts) -> f64| {
            move |it: &Snapshot| route.iter().map(|&link| of(&it.links[link])).sum::<f64>()
        };
        let (served, dropped) =
            (|it: &Snapshot| it.links[way].served as f64, sum(|it| it.dropped as f64));
        let none = Some(Estimate { mean: 0.0, ci95: 0.0 });
        let all: [(&Metric, _); 4] = [
            (THROUGHPUT, batches.ratio(&|it| 8.0 * it.links[way].bytes as f64, None)),
            (LOSS, batches.ratio(&dropped, Some(&|it| served(it) + dropped(it))).or(none)),
            (MARKED, batches.ratio(&|it| it.links[way].marked as f64, Some(&served)).or(none)),
            (DELAY, batches.ratio(&sum(|it| it.sojourn), Some(&served))),
        ];
        all.into_iter().filter_map(|(metric, found)| Some((metric, found?))).collect()
    }

    /// The first run's rates and latencies, slice by slice.
    fn write_curves(&self, first: &Observed, run: &mut Run) {
        let (slice, routes) = (self.duration.0 / SLICES as f64, self.routes());
        type Growth<'a> = &'a dyn Fn(Total) -> f64;
        let curve = |of: &dyn Fn(usize, Growth) -> f64| -> Vec<(f64, f64)> {
            let point = |(nth, ends): (usize, &[Snapshot])| {
                ((nth as f64 + 0.5) * slice, of(nth, &|total| total(&ends[1]) - total(&ends[0])))
            };
            first.snapshots.windows(2).enumerate().map(point).collect()
        };
        for (class, activity) in self.activities.iter().enumerate() {
            if activity.is_call() {
                let mut highest = vec![f64::NAN; SLICES + 1];
                for (sent, time) in
                    first.records[class].iter().filter_map(echo).filter(|it| it.1.is_finite())
                {
                    let own = &mut highest[((sent / slice) as usize).min(SLICES)];
                    *own = own.max(time);
                }
                run.series(&activity.name, &LATENCY, &TIME, &curve(&|nth, _| highest[nth]));
            } else {
                let bits = self.payload().bits() / slice;
                run.series(
                    &activity.name,
                    GOODPUT,
                    &TIME,
                    &curve(&|_, growth| bits * growth(&|it| it.delivered[class] as f64)),
                );
            }
        }
        for (way, name) in WAYS.into_iter().enumerate() {
            let (rate, changes) = (self.ways[way].capacity.0, self.changes(way, run.seed));
            let up_to = |nth: usize| carried(rate, &changes, nth as f64 * slice);
            run.series(
                name,
                &LINE_RATE,
                &TIME,
                &curve(&|nth, _| (up_to(nth + 1) - up_to(nth)) / slice),
            );
            let waited =
                |it: &Snapshot| routes[way].iter().map(|&link| it.links[link].sojourn).sum();
            run.series(
                name,
                DELAY,
                &TIME,
                &curve(&|_, growth| growth(&waited) / growth(&|it| it.links[way].served as f64)),
            );
        }
    }
}

pub(super) fn write(line: &Line, runs: &[Observed], run: &mut Run) {
    let is_over = runs[0].snapshots.len() > SLICES;
    for (class, Activity { name, doing, span, .. }) in line.activities.iter().enumerate() {
        let figures = line.figures(class, runs);
        for &(metric, estimate) in &figures {
            run.estimate(name, metric, estimate);
            if metric.name == RATING.name && run.detail {
                run.fact(name, &QUALITY, quality::in_words(estimate.mean).into());
            }
        }
        let pages = Batches::new(line, runs, line.counted(*span)).samples(class, &page);
        let missing = arrived(pages).1.map_or(0.0, |it| it.mean);
        let is_blank =
            figures.is_empty() || (matches!(doing, Doing::Video(_)) && figures.len() < 2);
        if is_over && missing > UNFINISHED {
            let share = format(missing, Unit::Probability);
            let message = format!(
                "{share} of the pages of {} had not arrived by the end. Its times leave them out, and so are too short.",
                quoted(name)
            );
            run.warn(Code::Unsettled, message);
        } else if is_over && is_blank {
            run.warn(
                Code::Unobserved,
                format!("Too little of {} was seen to measure it. Lengthen the run.", quoted(name)),
            );
        }
    }
    for (way, name) in WAYS.into_iter().enumerate() {
        line.way_figures(way, runs)
            .into_iter()
            .for_each(|(metric, found)| run.estimate(name, metric, found));
    }
    if run.detail {
        line.write_curves(&runs[0], run);
    }
}
