//! One run of iperf, whichever form it was printed in.

use std::collections::{BTreeMap, BTreeSet};

use crate::measurement::{MOST_SAMPLES, Sample, Test};
use crate::units::round_to_digits;

/// Streams past this many, and all but the first run and the last few, are passed over.
const MOST_STREAMS: usize = 10_000;
const MOST_RUNS: usize = 8;

/// A line of iperf's table: one stream, or the sum of all, over some time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Line {
    /// None for a sum.
    pub stream: Option<u32>,
    pub from: f64,
    pub to: f64,
    pub rate: f64,
    pub retransmits: Option<f64>,
    pub cwnd: Option<f64>,
    pub rtt: Option<f64>,
}

/// The lines that cover the whole test, as one end saw it.
#[derive(Clone, Default)]
pub(super) struct Totals(BTreeMap<Option<u32>, Line>);

/// Lines that are close in time, added up. Each pair is a sum and a count.
#[derive(Clone, Copy, Default)]
struct Bin {
    from: f64,
    to: f64,
    bits: f64,
    retransmits: Option<f64>,
    cwnd: [f64; 2],
    rtt: [f64; 2],
}

/// A test's intervals. Neighbours are merged whenever there are too many.
#[derive(Clone, Default)]
struct Intervals {
    bins: BTreeMap<u64, Bin>,
    merges: u32,
}

#[derive(Clone, Default)]
pub(super) struct Run {
    /// What its settings and its last lines tell directly.
    pub test: Test,
    pub is_udp: bool,
    pub is_server: bool,
    pub is_two_way: bool,
    /// Why it failed, in iperf's words.
    pub error: Option<String>,
    /// The round trip of iperf 2's handshake.
    pub handshake: Option<f64>,
    /// The share that a UDP test lost.
    pub udp_loss: Option<f64>,
    pub sent: Totals,
    pub received: Totals,
    /// iperf 2 does not say which end a total is of.
    pub unmarked: Totals,
    streams: BTreeSet<Option<u32>>,
    /// Those of the streams, and of the sums.
    intervals: [Intervals; 2],
}

#[derive(Default)]
pub(super) struct Runs {
    pub present: Run,
    pub finished: Vec<Run>,
    /// How many there were in all.
    pub count: usize,
}

impl Totals {
    pub(super) fn has(&self, stream: Option<u32>) -> bool {
        self.0.contains_key(&stream)
    }

    pub(super) fn put(&mut self, line: Line) {
        if self.0.len() < MOST_STREAMS {
            self.0.insert(line.stream, line);
        }
    }

    /// The sum that iperf printed, or else that of the streams.
    fn sum(&self) -> Option<Line> {
        let add = |a: Line, b: Line| Line {
            to: a.to.max(b.to),
            rate: a.rate + b.rate,
            retransmits: a.retransmits.zip(b.retransmits).map(|(a, b)| a + b),
            ..a
        };
        self.0.get(&None).copied().or_else(|| self.0.values().copied().reduce(add))
    }
}

impl Bin {
    fn merge(&mut self, other: &Self) {
        let add = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        (self.from, self.to) = (self.from.min(other.from), self.to.max(other.to));
        (self.cwnd, self.rtt) = (add(self.cwnd, other.cwnd), add(self.rtt, other.rtt));
        self.bits += other.bits;
        self.retransmits = self.retransmits.map(|own| own + other.retransmits.unwrap_or(0.0));
    }
}

impl Intervals {
    fn add(&mut self, Line { from, to, rate, retransmits, cwnd, rtt, .. }: Line) {
        let counted =
            |value: Option<f64>| value.filter(|&it| it > 0.0).map_or([0.0; 2], |it| [it, 1.0]);
        let bin = Bin {
            from,
            to,
            bits: rate * (to - from),
            retransmits,
            cwnd: counted(cwnd),
            rtt: counted(rtt),
        };
        // Streams print slightly different times for one interval. None is near this point in it.
        let tenths = (10.0 * (from + 0.26 * (to - from))) as u64;
        self.put(tenths >> self.merges, bin);
        while self.bins.len() > MOST_SAMPLES {
            self.merges += 1;
            std::mem::take(&mut self.bins)
                .into_iter()
                .for_each(|(key, bin)| self.put(key / 2, bin));
        }
    }

    fn put(&mut self, key: u64, bin: Bin) {
        self.bins.entry(key).and_modify(|own| own.merge(&bin)).or_insert(bin);
    }

    fn span(&self) -> Option<[f64; 2]> {
        Some([self.bins.values().next()?.from, self.bins.values().next_back()?.to])
    }

    /// Without the stub of an interval that often ends a test.
    fn samples(&self) -> Vec<Sample> {
        let longest = self.bins.values().map(|it| it.to - it.from).fold(0.0, f64::max);
        let short = |value: f64| round_to_digits(value, 4);
        let mean = |[sum, count]: [f64; 2]| (count > 0.0).then(|| short(sum / count));
        let sample = |bin: &Bin| Sample {
            time: short(bin.from.midpoint(bin.to)),
            rate: short(bin.bits / (bin.to - bin.from)),
            retransmits: bin.retransmits,
            cwnd: mean(bin.cwnd),
            rtt: mean(bin.rtt),
        };
        let mut samples: Vec<_> =
            self.bins.values().filter(|it| it.to - it.from > 0.3 * longest).map(sample).collect();
        samples.dedup_by(|later, earlier| later.time <= earlier.time);
        samples
    }
}

impl Run {
    pub(super) fn has_seen(&self, stream: Option<u32>) -> bool {
        self.streams.contains(&stream)
    }

    pub(super) fn add_interval(&mut self, line: Line) {
        if self.streams.len() < MOST_STREAMS {
            self.streams.insert(line.stream);
        }
        if line.to - line.from > 1e-6 {
            self.intervals[usize::from(line.stream.is_none())].add(line);
        }
    }

    pub(super) fn has_ended(&self) -> bool {
        !self.sent.0.is_empty() || !self.received.0.is_empty()
    }

    pub(super) fn has_results(&self) -> bool {
        self.has_ended() || !self.streams.is_empty() || self.error.is_some()
    }

    /// The test, if it gives a rate at all. That is the receiver's, where it was printed.
    pub(super) fn to_test(&self, notes: &mut Vec<String>) -> Option<Test> {
        let intervals = self.intervals.iter().find(|it| !it.bins.is_empty());
        let span = intervals.and_then(Intervals::span);
        // An end prints a total of 0 for the other end if it has not heard from it.
        let [received, sent] =
            [&self.received, &self.sent].map(|it| it.sum().filter(|it| it.rate > 0.0));
        let unmarked =
            self.unmarked.sum().filter(|it| span.is_none_or(|[_, end]| it.to > 0.95 * end));
        let total = match (received, sent.or(unmarked)) {
            (Some(total), _) => total,
            (None, Some(total)) => {
                let note = "Only the sender's rate is given, which also counts what was still in its socket.";
                notes.extend((!self.is_server).then(|| note.into()));
                total
            }
            (None, None) if self.has_ended() => Line::default(),
            (None, None) => {
                let ([from, to], bins) = (span?, intervals?.bins.values());
                notes.push(
                    "The test's totals are missing, so the speed is the mean of its intervals."
                        .into(),
                );
                Line {
                    to,
                    rate: bins.map(|it| it.bits).sum::<f64>() / (to - from),
                    ..Line::default()
                }
            }
        };
        let samples = intervals.map(Intervals::samples).unwrap_or_default();
        let counted = samples.iter().filter_map(|it| it.retransmits).reduce(|a, b| a + b);
        let ids = |totals: &Totals| totals.0.keys().flatten().count();
        let streams =
            self.streams.iter().flatten().count().max(ids(&self.sent)).max(ids(&self.received));
        let least = samples.iter().filter_map(|it| it.rtt).chain(self.test.rtt).reduce(f64::min);
        Some(Test {
            goodput: total.rate,
            duration: Some(round_to_digits(sent.unwrap_or(total).to, 3)).filter(|&it| it > 0.0),
            streams: self.test.streams.or((streams > 0).then_some(streams as f64)),
            retransmits: sent.or(unmarked).and_then(|it| it.retransmits).or(counted),
            rtt: least,
            samples,
            ..self.test.clone()
        })
    }
}

impl Runs {
    pub(super) fn is_empty(&self) -> bool {
        self.finished.is_empty()
    }

    /// Closes the present run, unless it has only settings so far.
    pub(super) fn end(&mut self) {
        if self.present.has_results() {
            if self.finished.len() == MOST_RUNS {
                self.finished.remove(1);
            }
            self.finished.push(std::mem::take(&mut self.present));
            self.count += 1;
        }
    }
}
