//! Turns a column's readings into known rates, in order of time.

use super::times::DAY;
use super::{Column, Reading, refusal};
use crate::fields::Fault;
use crate::units::{self, BitRate, DEFAULT_PACKET_SIZE, Unit};

const WRAP: f64 = 4_294_967_296.0;
/// Without an uptime, a fall is a restart if a wrap would mean this many times the rates around it,
/// and more than any rate that is sure.
const IMPLAUSIBLE: f64 = 1.5;
/// No link is faster than this.
const FASTEST: f64 = 1e16;

/// A unit that the user gives.
pub(super) fn unit(text: &str) -> Result<Reading, Fault> {
    let one = |unit| {
        units::parse(&format!("1 {}", text.trim()), unit, None, DEFAULT_PACKET_SIZE)
            .ok()
            .filter(|&it| it > 0.0 && !text.trim().is_empty())
    };
    let is_rate = text.contains('/') || text.to_ascii_lowercase().trim().ends_with("ps");
    let reading = if is_rate {
        one(Unit::Rate).map(Reading::Rate)
    } else {
        one(Unit::Size).map(|bytes| Reading::Volume(8.0 * bytes, None))
    };
    reading.ok_or_else(|| {
        Fault::new("/unit", "The unit is a rate such as bit/s, Mbit/s or B/s, or a size such as B")
    })
}

/// Whether readings rise as only a running count does.
fn is_counting(points: &[(f64, f64)]) -> bool {
    let rising = points
        .windows(2)
        .filter(|pair| pair[1].1 > pair[0].1 && pair[1].0 - pair[0].0 < DAY)
        .count();
    points.len() > 20
        && 10 * rising >= 9 * points.len()
        && points.iter().all(|it| it.1.fract() == 0.0)
}

pub(super) fn of(
    column: Column,
    given: Option<Reading>,
    notes: &mut Vec<String>,
) -> Result<Vec<(f64, f64)>, Fault> {
    let Column { name, mut reading, mut points, restarts, was_up } = column;
    let all = points.len();
    points.retain(|(time, value)| (0.0..1e11).contains(time) && value.is_finite());
    let mut count = |what: &str, count: usize| {
        notes.extend((count > 0).then(|| format!("“{name}”: {what}: {count}.")))
    };
    count("unknown samples that were left out", all - points.len());
    if points.iter().any(|it| it.1 < 0.0) {
        // A graph may draw one direction below its axis.
        if points.iter().any(|it| it.1 > 0.0) {
            return Err(refusal(format!(
                "“{name}” has numbers both below and above zero, so it is not traffic"
            )));
        }
        count("samples drawn below the axis, whose sign was dropped", points.len());
        points.iter_mut().for_each(|it| it.1 = it.1.abs());
    }
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let known = points.len();
    points.dedup();
    count("samples that were there twice, and count once", known - points.len());
    if reading == Reading::Unstated && !points.is_empty() {
        let asked = || {
            Fault::new(
                "/unit",
                format!(
                    "The file does not state the unit of “{name}”. Give the unit, such as bit/s, Mbit/s or B/s"
                ),
            )
        };
        reading = match given.ok_or_else(asked)? {
            Reading::Rate(bits) | Reading::Volume(bits, _) if is_counting(&points) => {
                count("readings that only rise, and were taken for a counter", points.len());
                Reading::Counter { bits, may_wrap: true }
            }
            given => given,
        };
    }
    let bits = match reading {
        Reading::Unstated => 1.0,
        Reading::Rate(bits) => bits,
        Reading::Volume(bits, seconds) => {
            let steps =
                points.windows(2).map(|pair| pair[1].0 - pair[0].0).filter(|&step| step > 0.0);
            let seconds = seconds.or(steps.reduce(f64::min));
            bits / seconds
                .ok_or_else(|| refusal("One sample does not say how long its interval is"))?
        }
        Reading::Counter { bits, may_wrap } => {
            let may_wrap = may_wrap && points.iter().all(|it| it.1 < WRAP);
            let (rates, [wraps, falls]) =
                differences(&points, may_wrap, restarts.as_deref(), &was_up);
            count("restarts of the counter, whose intervals are unknown", falls);
            count("falls of the counter that were taken for a wrap at 32 bits", wraps);
            let fastest =
                points.windows(2).map(|pair| WRAP / (pair[1].0 - pair[0].0)).fold(0.0, f64::max);
            if wraps > 0 && rates.iter().any(|it| it.1 > 0.8 * fastest) {
                notes.push(format!("“{name}” may wrap twice between polls, so rates above {} show too low. Poll the 64-bit counter.", BitRate(bits * fastest)));
            }
            points = rates;
            bits
        }
    };
    points.iter_mut().for_each(|it| it.1 *= bits);
    match points.iter().all(|it| it.1 <= FASTEST) {
        true => Ok(points),
        false => Err(refusal(format!("“{name}” has a rate past that of any link"))),
    }
}

/// A counter's rates, and how many times it wrapped and restarted.
fn differences(
    points: &[(f64, f64)],
    may_wrap: bool,
    restarts: Option<&[f64]>,
    was_up: &[f64],
) -> (Vec<(f64, f64)>, [usize; 2]) {
    let polls: Vec<&[(f64, f64)]> =
        points.windows(2).filter(|pair| pair[1].0 > pair[0].0).collect();
    let rate = |pair: &[(f64, f64)]| {
        (pair[1].1 - pair[0].1 + if pair[1].1 < pair[0].1 { WRAP } else { 0.0 })
            / (pair[1].0 - pair[0].0)
    };
    let peak = polls
        .iter()
        .filter(|pair| pair[1].1 >= pair[0].1)
        .map(|pair| rate(pair))
        .fold(0.0, f64::max);
    let (mut rates, mut counts) = (Vec::new(), [0; 2]);
    for (nth, pair) in polls.iter().enumerate() {
        let fell = pair[1].1 < pair[0].1;
        let restarted = match restarts {
            _ if fell && !may_wrap => true,
            Some(times) => times
                .get(times.partition_point(|&time| time <= pair[0].0))
                .is_some_and(|&time| time <= pair[1].0),
            None if was_up.binary_search_by(|time| time.total_cmp(&pair[1].0)).is_ok() => false,
            None => {
                let around =
                    (nth.saturating_sub(2)..polls.len().min(nth + 3)).filter(|&other| other != nth);
                let most = IMPLAUSIBLE
                    * around
                        .map(|other| rate(polls[other]))
                        .reduce(f64::max)
                        .unwrap_or(f64::INFINITY);
                // After a restart, the counter holds no more than one interval's traffic.
                fell && rate(pair) > most.max(peak) && pair[1].1 <= most * (pair[1].0 - pair[0].0)
            }
        };
        counts[usize::from(restarted)] += usize::from(fell || restarted);
        rates.extend((!restarted).then(|| (pair[1].0, rate(pair))));
    }
    (rates, counts)
}
