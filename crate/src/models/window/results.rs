//! Writes a method's histories as rows, series and a grid.

use super::Window;
use super::about::{
    DELAY, DISTRIBUTION, FINISH, LOSS, LOSSES, OWN_THROUGHPUT, QUEUE, ROUND_TRIPS, STATE,
    THRESHOLD, THROUGHPUT, WINDOW,
};
use super::history::History;
use crate::framework::{Metric, Run};
use crate::math::batches::{Estimate, ratio_estimate};
use crate::report::SYSTEM;

/// A queue of whole packets goes up and down by this much with every arrival and departure.
const QUEUE_RIPPLE: f64 = 2.0;

/// How sure a method's means are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spread {
    /// An analytical method has no interval.
    None,
    /// A simulation that no seed changes has an interval of no width.
    Zero,
    /// The interval comes from the repetitions, if there are several.
    Sampled,
}

/// The rows are means over all the histories. The series are those of the first.
pub(super) fn write(window: &Window, histories: &[History], spread: Spread, run: &mut Run) {
    let (duration, bits) = (window.path.duration, window.packet_size.bits());
    let mut ratio = |subject: &str, metric: &Metric, parts: &dyn Fn(&History) -> (f64, f64)| {
        let parts: Vec<_> = histories.iter().map(parts).collect();
        let mean = if parts[0].1 > 0.0 { parts[0].0 / parts[0].1 } else { 0.0 };
        match ratio_estimate(&parts) {
            Some(estimate) => run.estimate(subject, metric, estimate),
            None if spread == Spread::Zero => {
                run.estimate(subject, metric, Estimate { mean, ci95: 0.0 });
            }
            None => run.push_row(subject, metric, mean, None),
        }
    };
    let served = |history: &History| history.served.iter().flatten().sum::<f64>();
    ratio(SYSTEM, QUEUE, &|history| (history.queue.area(), duration));
    // Little's law. In a link that was never used, a packet would wait only for its service.
    ratio(SYSTEM, DELAY, &|history| match served(history) {
        0.0 => (1.0, window.path.capacity),
        served => (history.queue.area(), served),
    });
    ratio(SYSTEM, THROUGHPUT, &|history| (served(history) * bits, duration));
    ratio(SYSTEM, LOSS, &|history| (history.dropped, history.offered));
    for (index, name) in window.names.iter().enumerate() {
        ratio(name, THROUGHPUT, &|c| (c.served[index].iter().sum::<f64>() * bits, duration));
        ratio(name, WINDOW, &|history| (history.windows[index].area(), duration));
        let (start, packets) = (window.path.sources[index].start, window.dictated.packets[index]);
        let finish = |history: &History| {
            let (count, time) = history.senders.get(index)?.journeys.acknowledged;
            (Some(count) == packets).then_some(time)
        };
        let stop = window.dictated.stops[index].unwrap_or(duration).min(duration);
        if start > 0.0 || stop < duration || packets.is_some() {
            ratio(name, OWN_THROUGHPUT, &|c| {
                (c.served[index].iter().sum::<f64>() * bits, finish(c).unwrap_or(stop) - start)
            });
        }
        if histories.iter().all(|history| finish(history).is_some()) {
            ratio(name, FINISH, &|history| (finish(history).unwrap_or_default(), 1.0));
        }
    }
    if run.detail {
        write_series(window, &histories[0], run);
    }
}

fn write_series(window: &Window, history: &History, run: &mut Run) {
    const TIME: &Metric = &super::about::TIME;
    /// The most sources whose single packets and rounds are written.
    const MOST_FOLLOWED: usize = 4;
    let path = &window.path;
    let queue = history.queue.points(QUEUE_RIPPLE, path.buffer as f64);
    let delay: Vec<_> =
        queue.iter().map(|&(time, length)| (time, length / path.capacity)).collect();
    run.series(SYSTEM, QUEUE, TIME, &queue);
    run.series(SYSTEM, DELAY, TIME, &delay);

    let bins = history.throughput_bins;
    let rates = |sources: &[Vec<f64>]| -> Vec<(f64, f64)> {
        let packets = |bin: usize| sources.iter().map(|served| served[bin]).sum::<f64>();
        let point = |bin| (bins.centre(bin), packets(bin) * window.packet_size.bits() / bins.width);
        (0..bins.count).map(point).collect()
    };
    for (index, name) in window.names.iter().enumerate() {
        let sizes = history.windows[index].points(0.0, f64::INFINITY);
        run.series(name, WINDOW, TIME, &sizes);
        run.series(name, THROUGHPUT, TIME, &rates(&history.served[index..=index]));
    }
    run.series(SYSTEM, THROUGHPUT, TIME, &rates(&history.served));
    for (name, sender) in window.names.iter().zip(&history.senders) {
        let mut round_trips = sender.round_trip.points(QUEUE_RIPPLE / path.capacity, f64::INFINITY);
        round_trips.retain(|point| point.1 > 0.0);
        let states = sender.states.iter().map(|&(since, state)| (since, f64::from(state as u8)));
        run.series(name, &ROUND_TRIPS, TIME, &round_trips);
        run.series(name, &LOSSES, TIME, &sender.losses.points(0.0, f64::INFINITY));
        run.series(name, &STATE, TIME, &states.collect::<Vec<_>>());
    }

    let followed = if run.pictured || !window.dictated.is_empty() { MOST_FOLLOWED } else { 0 };
    for (index, sender) in history.senders.iter().enumerate().take(followed) {
        let (name, highest) = (&window.names[index], path.sources[index].max_window);
        let mut thresholds = sender.threshold.points(0.0, f64::INFINITY);
        thresholds.retain(|point| 0.0 < point.1 && point.1 < highest);
        run.series(name, &THRESHOLD, TIME, &thresholds);
        sender.journeys.write(name, highest, run);
    }
    let width = history.level_width;
    let level = |band| (band * width) as f64 + (width - 1) as f64 / 2.0;
    let levels = (0..history.distribution[0].len()).map(level).collect();
    let moments = (0..history.moments.count).map(|moment| history.moments.centre(moment)).collect();
    run.grid(&DISTRIBUTION, moments, levels, history.distribution.clone());
}
