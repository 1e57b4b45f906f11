//! `line`: one line, both ways, with what people do on it. It is simulated packet by packet.

mod about;
mod animation;
mod capacity;
mod charts;
mod figures;
mod fix;
mod headline;
mod presets;
mod quality;
mod simulation;

pub(super) use about::INFO;

use crate::fields::{Choice, Fault, Field, quoted};
use crate::framework::inputs::framing::framing;
use crate::framework::inputs::links::{BUFFER_UP, CAPACITY, CAPACITY_UP};
use crate::framework::inputs::senders::ROW_VARIANT;
use crate::framework::{Code, Goal, Headline, Model, Pictures, Run, Standing, Unsolved, View};
use crate::tcp::framing::Framing;
use crate::tcp::{Discipline, Variant};
use crate::units::{BitRate, Bytes, HEADERS, Packets, Seconds};
use about::*;
use capacity::{Changes, Variation};

/// The subjects of the two ways, in the order of [`Line::ways`].
const WAYS: [&str; 2] = ["down", "up"];
const DOWN: usize = 0;
const UP: usize = 1;
/// The figures leave out this many seconds.
const WARM_UP: f64 = 10.0;

#[derive(Clone)]
pub(crate) struct Line {
    ways: [Way; 2],
    round_trip: Seconds,
    framing: Framing,
    ecn: bool,
    duration: Seconds,
    variation: Variation,
    activities: Vec<Activity>,
    packet: Bytes,
}

#[derive(Clone)]
struct Way {
    capacity: BitRate,
    changes: Changes,
    buffer: Option<Packets>,
    discipline: Discipline,
    random_loss: f64,
    shaper: Option<BitRate>,
    shaping: Shaping,
}

#[derive(Clone)]
struct Activity {
    name: String,
    doing: Doing,
    count: f64,
    /// When it starts and stops. The second may be infinite.
    span: [f64; 2],
    variant: Variant,
    /// The labels of the fields that it has and does not need.
    unused: Vec<&'static str>,
}

#[derive(Clone, Copy)]
enum Doing {
    /// On this way.
    Transfer(usize),
    Call(BitRate),
    Browsing {
        page: Bytes,
        traffic: BitRate,
    },
    Video(BitRate),
}

impl Activity {
    fn check(row: ActivityRow, line: &Fields, faults: &mut Vec<Fault>) -> Self {
        let (at, kind) = (&row.at, row.kind);
        let mut unused = Vec::new();
        for (field, is_given) in [
            (&RATE.field, row.rate.is_some()),
            (&PAGE_SIZE.field, row.file_size.is_some()),
            (&TRAFFIC.field, row.traffic.is_some()),
        ] {
            let is_needed =
                |field: &Field| field.only.is_some_and(|only| only.1.contains(&kind.name()));
            if is_needed(field) && !is_given {
                faults.push(
                    at.fault(
                        field,
                        format!("{} is missing; {} needs it", field.label, kind.name()),
                    ),
                );
            }
            unused.extend((is_given && !is_needed(field)).then_some(field.label));
        }
        unused.extend((kind == Kind::Call && row.variant.is_some()).then_some(ROW_VARIANT.label));
        if WAYS.contains(&row.name.as_str()) {
            let message = format!(
                "{} stands for a way of the line in reports; choose another name",
                quoted(&row.name)
            );
            faults.push(at.fault(&Field::NAME, message));
        }
        if row.start >= line.duration {
            faults.push(
                at.fault(
                    &START,
                    format!("It must start before the run ends, at {}", line.duration),
                ),
            );
        } else if row.stop.is_some_and(|stop| stop <= row.start) {
            faults.push(at.fault(&STOP, format!("It must stop after it starts, at {}", row.start)));
        }
        let rate = row.rate.unwrap_or_default();
        Self {
            doing: match kind {
                Kind::Download => Doing::Transfer(DOWN),
                Kind::Upload => Doing::Transfer(UP),
                Kind::Call => Doing::Call(rate),
                Kind::Video => Doing::Video(rate),
                Kind::Browsing => Doing::Browsing {
                    page: row.file_size.unwrap_or_default(),
                    traffic: row.traffic.unwrap_or_default(),
                },
            },
            count: row.connections,
            span: [row.start.0, row.stop.map_or(f64::INFINITY, |stop| stop.0)],
            variant: row.variant.or(line.variant).unwrap_or(Variant::Cubic),
            name: row.name,
            unused,
        }
    }

    fn is_call(&self) -> bool {
        matches!(self.doing, Doing::Call(_))
    }

    /// The way that its data takes. A call's takes both, and this is where it sets out.
    fn way(&self) -> usize {
        match self.doing {
            Doing::Transfer(way) => way,
            Doing::Call(_) => UP,
            Doing::Browsing { .. } | Doing::Video(_) => DOWN,
        }
    }
}

impl Line {
    fn payload(&self) -> Bytes {
        self.packet - HEADERS
    }

    /// The time that an activity's figures are of: its own, less the warm-up unless it ends by then.
    fn counted(&self, [start, stop]: [f64; 2]) -> [f64; 2] {
        [if stop > WARM_UP + 1.0 { start.max(WARM_UP) } else { start }, stop.min(self.duration.0)]
    }

    fn changes(&self, way: usize, seed: u64) -> Changes {
        let Way { capacity, changes, .. } = &self.ways[way];
        [changes.clone(), self.variation.draw(capacity.0, self.duration.0, seed)].concat()
    }

    fn warn(&self, run: &mut Run) {
        for Activity { name, unused, .. } in
            self.activities.iter().filter(|it| !it.unused.is_empty())
        {
            let message =
                format!("The kind of {} has no use for: {}.", quoted(name), unused.join(", "));
            run.warn(Code::Ignored, message);
        }
        let calls = |at: f64| -> BitRate {
            let going_on =
                self.activities.iter().filter(|it| (it.span[0]..it.span[1]).contains(&at));
            going_on
                .filter_map(|it| {
                    if let Doing::Call(rate) = it.doing { Some(rate * it.count) } else { None }
                })
                .sum()
        };
        let most =
            self.activities.iter().map(|it| calls(it.span[0])).fold(BitRate(0.0), BitRate::max);
        for (way, name) in self.ways.iter().zip(WAYS) {
            let rate = way.shaper.unwrap_or(way.capacity).min(way.capacity);
            if most > rate {
                let message = format!(
                    "The calls alone send {most}, and the way {name} carries {rate}. No queue can cure that."
                );
                run.warn(Code::Overloaded, message);
            }
            if way.changes.last().is_some_and(|last| last.0 >= self.duration.0) {
                run.warn(
                    Code::Ignored,
                    format!("Changes of rate from {} on come after the run.", self.duration),
                );
            }
        }
        let marks = |way: &Way| {
            way.discipline != Discipline::DropTail
                || (way.shaper.is_some() && way.shaping != Shaping::DropTail)
        };
        if self.ecn && !self.ways.iter().any(marks) {
            run.warn(
                Code::Ignored,
                "ECN changes nothing here, as a drop-tail queue marks no packet.",
            );
        }
    }
}

impl Model for Line {
    type Fields = Fields;
    type Method = LineMethod;

    fn check(mut fields: Fields, packet: Bytes, faults: &mut Vec<Fault>) -> Self {
        if packet < HEADERS * 10.0 {
            faults.push(Fault::new(
                "/packet_size",
                format!("A line needs packets of at least {}", HEADERS * 10.0),
            ));
        }
        let pairs = fields.changes.iter().zip(fields.changes.iter().skip(1));
        for (earlier, later) in pairs.filter(|(a, b)| b.time <= a.time).take(10) {
            let message = format!(
                "Changes must be in order of time, and this one is not after {}",
                earlier.time
            );
            faults.push(later.at.fault(&AT, message));
        }
        if fields.variation != Variation::None && !fields.changes.is_empty() {
            faults.push(fields.at.fault(
                &VARIATION,
                "The rate already follows a table of changes. Keep one of the two",
            ));
        }
        let changes = |rate: fn(&ChangeRow) -> Option<BitRate>| {
            fields.changes.iter().filter_map(|row| Some((row.time.0, rate(row)?.0))).collect()
        };
        let down = Way {
            capacity: fields.capacity,
            changes: changes(|row| row.capacity),
            buffer: fields.buffer,
            discipline: fields.discipline,
            random_loss: fields.random_loss,
            shaper: fields.shaper,
            shaping: fields.shaping,
        };
        let up = Way {
            capacity: fields.capacity_up,
            changes: changes(|row| row.capacity_up),
            buffer: fields.buffer_up,
            discipline: fields.discipline_up.unwrap_or(fields.discipline),
            random_loss: fields.random_loss_up,
            shaper: fields.shaper_up,
            shaping: fields.shaping_up.unwrap_or(fields.shaping),
        };
        let rows = std::mem::take(&mut fields.activities);
        Self {
            ways: [down, up],
            activities: rows.into_iter().map(|row| Activity::check(row, &fields, faults)).collect(),
            round_trip: fields.round_trip,
            framing: framing(fields.framing, &fields.at, faults),
            ecn: fields.ecn,
            duration: fields.duration,
            variation: fields.variation,
            packet,
        }
    }

    fn subjects(&self) -> Vec<&str> {
        self.activities.iter().map(|it| it.name.as_str()).collect()
    }

    fn standing(&self, _: LineMethod) -> Standing {
        Standing::usual(0)
    }

    fn solve(&self, _: LineMethod, run: &mut Run) -> Result<(), Unsolved> {
        run.in_full(|run| match run.animation {
            Some(from) => animation::write(self, from, run),
            None => simulation::solve(self, run).map(|()| self.warn(run)),
        })
    }

    /// The largest buffer that a call can bear, or the speed that something else needs.
    fn goal(&self) -> Goal {
        let first = self.activities.iter().find(|it| it.is_call()).unwrap_or(&self.activities[0]);
        let (metric, bound) = match first.doing {
            Doing::Call(_) => (&LATENCY_P95.metric, self.round_trip.0 + 0.1),
            Doing::Transfer(way) => (&GOODPUT.metric, self.ways[way].capacity.0),
            Doing::Video(rate) => (&BITRATE.metric, 0.9 * rate.0),
            Doing::Browsing { .. } => (&TRANSFER_TIME_P50.metric, 10.0 * self.round_trip.0),
        };
        let (input, harms) = match first.way() {
            UP if first.is_call() => (BUFFER_UP.key, true),
            UP => (CAPACITY_UP.key, false),
            _ => (CAPACITY.key, false),
        };
        Goal { input: format!("/{input}"), harms, metric, subject: Some(first.name.clone()), bound }
    }

    fn headline(&self, view: &View) -> Headline {
        headline::headline(self, view)
    }

    fn pictures(&self, view: &View) -> Pictures {
        charts::pictures(self, view)
    }
}
