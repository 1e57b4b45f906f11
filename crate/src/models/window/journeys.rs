//! One source's packets by their numbers, and its window round by round, as textbooks draw them.

use super::about::{ROUND, ROUND_STATE, ROUND_THRESHOLD, ROUND_WINDOW, SEQUENCES, TIME};
use crate::framework::Run;
use crate::simulate::packet::{SenderState, What};

/// The first so many marks of each kind are all kept. Later ones are thinned to as many again.
pub(super) const EXACT: usize = 300;
const MOST_ROUNDS: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Mark {
    Sent,
    Acknowledged,
    Resent,
    Dropped,
    Delivered,
}

/// The window, the threshold and the state at the start of a round.
type Round = (f64, f64, SenderState);

/// Times, each with a packet's number counted from 1.
#[derive(Clone, Debug, Default)]
struct Marks {
    kept: Vec<(f64, f64)>,
    seen: usize,
    /// Past the exact ones, one in two to the power of this is kept.
    halvings: u32,
}

impl Marks {
    #[inline]
    fn add(&mut self, time: f64, sequence: u64) {
        self.seen += 1;
        if self.seen & ((1 << self.halvings) - 1) == 0 {
            self.kept.push((time, (sequence + 1) as f64));
        }
        if self.kept.len() == 2 * EXACT {
            let later: Vec<_> = self.kept.drain(EXACT..).skip(1).step_by(2).collect();
            self.kept.extend(later);
            self.halvings += 1;
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Journeys {
    marks: [Marks; 5],
    rounds: Vec<Round>,
    now: Option<Round>,
    /// A round ends when all that was sent at its start is acknowledged, or when the window is cut.
    /// The next begins once that moment's packets are sent too.
    ended_at: Option<f64>,
    round_end: u64,
    /// The packets that have been sent, and those acknowledged with when the last was.
    pub sent: u64,
    next: u64,
    pub acknowledged: (u64, f64),
}

impl Journeys {
    #[inline]
    pub(super) fn hear(&mut self, time: f64, sequence: u64, what: What) {
        if self.ended_at.take_if(|ended| time > *ended).is_some() && self.rounds.len() < MOST_ROUNDS
        {
            self.rounds.extend(self.now);
            self.round_end = self.next;
        }
        let mark = match what {
            What::Sent { again } => {
                (self.sent, self.next) = (self.sent.max(sequence + 1), sequence + 1);
                if again { Mark::Resent } else { Mark::Sent }
            }
            What::Acknowledged { .. } => {
                if sequence > self.acknowledged.0 {
                    self.acknowledged = (sequence, time);
                    self.ended_at = self.ended_at.or((sequence >= self.round_end).then_some(time));
                }
                Mark::Acknowledged
            }
            What::Dropped { .. } => Mark::Dropped,
            What::Delivered => Mark::Delivered,
            What::Window { size, threshold, state } => {
                let is_cut = |before: (f64, f64, _)| {
                    size < before.0 && (threshold != before.1 || size == 1.0)
                };
                self.ended_at = self.ended_at.or(self.now.is_none_or(is_cut).then_some(time));
                return self.now = Some((size, threshold, state));
            }
            _ => return,
        };
        self.marks[mark as usize].add(time, sequence);
    }

    /// A threshold of `highest` or more has no effect, and is left out.
    pub(super) fn write(&self, name: &str, highest: f64, run: &mut Run) {
        for (marks, metric) in self.marks.iter().zip(&SEQUENCES).filter(|it| !it.0.kept.is_empty())
        {
            run.series(name, metric, &TIME, &marks.kept);
        }
        let by_round = |value: &dyn Fn(&Round) -> Option<f64>| -> Vec<(f64, f64)> {
            self.rounds
                .iter()
                .zip(1..)
                .filter_map(|(round, nth)| Some((f64::from(nth), value(round)?)))
                .collect()
        };
        run.series(name, &ROUND_WINDOW, &ROUND, &by_round(&|it| Some(it.0)));
        run.series(
            name,
            &ROUND_THRESHOLD,
            &ROUND,
            &by_round(&|it| (it.1 < highest).then_some(it.1)),
        );
        run.series(name, &ROUND_STATE, &ROUND, &by_round(&|it| Some(f64::from(it.2 as u8))));
    }
}
