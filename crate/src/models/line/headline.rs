//! The answer of `line`: a sentence for each activity.

use super::about::*;
use super::{Activity, DOWN, Doing, Line, UP, WAYS, quality};
use crate::framework::{Headline, Metric, View};
use crate::report::Figure;
use crate::units::{Seconds, Unit, format};

/// A call lags once queues add this many seconds, and breaks up from this loss on.
const LAG: f64 = 0.08;
const BREAKING: f64 = 0.03;
/// A transfer is held up by its acknowledgements only if its own way is less full than this.
const FULL: f64 = 0.9;
/// The answer has room for so many activities. The table has them all.
const MOST_TOLD: usize = 5;

fn capitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl Line {
    /// The activity that sends most on a way.
    fn heaviest(&self, way: usize, view: &View) -> Option<&str> {
        let rate = |it: &Activity| match it.doing {
            Doing::Browsing { traffic, .. } => traffic.0 * it.count,
            Doing::Video(_) => view.value(&it.name, BITRATE).unwrap_or(0.0) * it.count,
            _ => view.value(&it.name, GOODPUT).unwrap_or(0.0),
        };
        let senders = self.activities.iter().filter(|it| it.way() == way && !it.is_call());
        senders.max_by(|a, b| rate(a).total_cmp(&rate(b))).map(|it| it.name.as_str())
    }

    fn tell(&self, activity: &Activity, view: &View) -> Option<String> {
        let (name, who) = (activity.name.as_str(), capitalised(&activity.name));
        let (value, text) =
            (|metric: &Metric| view.value(name, metric), |metric: &Metric| view.text(name, metric));
        let delay = |way: usize| view.value(WAYS[way], DELAY).unwrap_or(0.0);
        Some(match activity.doing {
            Doing::Call(_) => {
                let Some(high) = value(LATENCY_P95) else {
                    return value(LOSS).map(|_| format!("{who} does not get through."));
                };
                let longest = if delay(UP) > delay(DOWN) { UP } else { DOWN };
                let culprit = self.heaviest(longest, view).or(self.heaviest(1 - longest, view));
                let when = culprit.map(|it| format!(" while {it} runs")).unwrap_or_default();
                match () {
                    _ if value(LOSS)? >= BREAKING => {
                        format!("{who} breaks up: it loses {}{when}.", text(LOSS))
                    }
                    _ if high > self.round_trip.0 + LAG => {
                        format!("{who} lags: {}{when}.", Seconds(high))
                    }
                    _ => format!(
                        "{who} is {}, at {}.",
                        quality::in_words(value(RATING)?),
                        Seconds(high)
                    ),
                }
            }
            Doing::Transfer(way) => {
                let (own, back) = (&self.ways[way], 1 - way);
                let most = own.shaper.unwrap_or(own.capacity).min(own.capacity)
                    * self.framing.efficiency(self.packet);
                let is_held = view.value(WAYS[way], THROUGHPUT)? < FULL * most.0
                    && delay(back) > self.round_trip.0 / 2.0 + delay(way);
                let why = match self.heaviest(back, view).filter(|_| is_held) {
                    Some(other) => format!(", as its acknowledgements wait behind {other}"),
                    None if is_held => {
                        format!(", as its acknowledgements fill the way {}", WAYS[back])
                    }
                    None => String::new(),
                };
                value(GOODPUT)
                    .map(|_| format!("{who} gets {} of {}{why}.", text(GOODPUT), own.capacity))?
            }
            Doing::Browsing { .. } => value(TRANSFER_TIME_P50)
                .map(|_| format!("{who} takes {} a page.", text(TRANSFER_TIME_P50)))?,
            Doing::Video(best) => {
                let stalls =
                    value(STALLED).filter(|&it| it > 0.005).map(|it| format(it, Unit::Probability));
                let stalls =
                    stalls.map(|it| format!(", and stalls {it} of the time")).unwrap_or_default();
                match value(BITRATE)? >= 0.99 * best.0 {
                    true => format!("{who} plays at its best{stalls}."),
                    false => format!("{who} plays at {} of {best}{stalls}.", text(BITRATE)),
                }
            }
        })
    }
}

pub(super) fn headline(line: &Line, view: &View) -> Headline {
    let (calls, others): (Vec<_>, Vec<_>) = line.activities.iter().partition(|it| it.is_call());
    let (mut sentences, mut figures) = (Vec::new(), Vec::new());
    for activity in calls.into_iter().chain(others).take(MOST_TOLD) {
        sentences.extend(line.tell(activity, view));
        let metric: &Metric = match activity.doing {
            Doing::Call(_) => LATENCY_P95,
            Doing::Transfer(_) => GOODPUT,
            Doing::Browsing { .. } => TRANSFER_TIME_P50,
            Doing::Video(_) => BITRATE,
        };
        let figure = |value| Figure::new(capitalised(&activity.name), value, metric.unit);
        figures.extend(view.value(&activity.name, metric).map(figure));
    }
    figures
        .extend(view.figures(&[("Queue up", WAYS[UP], DELAY), ("Queue down", WAYS[DOWN], DELAY)]));
    figures.truncate(4);
    let sentence = if sentences.is_empty() {
        "Too little was seen to say.".into()
    } else {
        sentences.join(" ")
    };
    Headline { sentence, figures }
}
