//! The description of `line`.

use super::capacity::Variation;
use super::presets::{ACTIVITIES_GOING_ON, LINES};
use crate::fields::{Handle, Layout, Number, OrOther, choice, layout};
use crate::framework::inputs::FILE_SIZE;
use crate::framework::inputs::ROUND_TRIP;
use crate::framework::inputs::framing::{FRAMING, Named};
use crate::framework::inputs::links::{BUFFER_UP, CAPACITY, CAPACITY_UP, DISCIPLINE, RANDOM_LOSS};
use crate::framework::inputs::senders::{ROW_VARIANT, VARIANT};
use crate::framework::{Explanation, Formula, Measure, Method, Methods, Metric, ModelInfo};
use crate::framework::{check, methods, metrics};
use crate::tcp::{Discipline, Variant};
use crate::units::{BitRate, Bytes, Packets, Seconds, Unit};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Download,
    Upload,
    Call,
    Browsing,
    Video,
}

choice!(Kind {
    Download = ("download", "Download"),
    Upload = ("upload", "Upload"),
    Call = ("call", "Call"),
    Browsing = ("browsing", "Browsing"),
    Video = ("video", "Video"),
});

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shaping {
    Cake,
    FqCodel,
    Codel,
    DropTail,
}

choice!(Shaping {
    Cake = ("cake", "CAKE, taken as FQ-CoDel"),
    FqCodel = ("fq-codel", "FQ-CoDel"),
    Codel = ("codel", "CoDel"),
    DropTail = ("drop-tail", "Drop-tail"),
});

const TIMES: Number = Number::new(Unit::Time, [0.0, 120.0], 20.0).at_least(0.0);
const KIND: Handle<Kind> = Handle::<Kind>::choice("kind", "Kind", "What goes on.").required();

pub(super) const RATE: Handle<Option<BitRate>> = Handle::number(
    "rate",
    "Rate",
    "What a call sends each way, headers included, or what a video's best quality takes.",
    Number::new(Unit::Rate, [3e4, 5e7], 1e6).at_least(1e3),
)
.optional()
.only(&KIND.field, &["call", "video"]);

pub(super) const PAGE_SIZE: Handle<Option<Bytes>> = FILE_SIZE
    .label("Page size")
    .help("What one page fetches.")
    .optional()
    .only(&KIND.field, &["browsing"]);

pub(super) const TRAFFIC: Handle<Option<BitRate>> = Handle::number(
    "traffic",
    "Mean rate",
    "The pages' bits in a second, on average.",
    Number::new(Unit::Rate, [1e4, 1e8], 1e6),
)
.optional()
.only(&KIND.field, &["browsing"]);

pub(super) const STOP: Handle<Option<Seconds>> =
    Handle::number("stop", "Stops at", "Without it, it goes on to the end.", TIMES)
        .optional()
        .advanced();

pub(super) const START: Handle<Seconds> = Handle::number(
    "start",
    "Starts at",
    "Its figures are of the time for which it runs.",
    Number { initial: 0.0, ..TIMES }.by_default(),
)
.advanced();

layout! {
    pub(crate) struct ActivityRow {
        name: String = Handle::NAME,
        kind: Kind = KIND,
        connections: f64 = Handle::<f64>::number(
            "connections",
            "How many",
            "Connections, callers, people who browse, or players.",
            Number::new(Unit::Count, [1.0, 16.0], 1.0).at_most(1000.0).by_default(),
        ),
        rate: Option<BitRate> = RATE,
        file_size: Option<Bytes> = PAGE_SIZE,
        traffic: Option<BitRate> = TRAFFIC,
        start: Seconds = START,
        stop: Option<Seconds> = STOP,
        variant: Option<Variant> = ROW_VARIANT,
    }
}

pub(super) const AT: Handle<Seconds> =
    Handle::number("at", "Time", "When the change comes.", TIMES);
/// A line may be out for a while.
const CHANGED: Number = Number::new(Unit::Rate, [1e5, 1e9], 1e7).at_least(0.0);

layout! {
    pub(crate) struct ChangeRow {
        time: Seconds = AT,
        capacity: Option<BitRate> = CAPACITY.label("Rate").help("The rate down from then on.").within(CHANGED).optional(),
        capacity_up: Option<BitRate> = CAPACITY_UP.label("Rate up").help("The rate up from then on.").within(CHANGED).optional().advanced(),
    }
}

pub(super) const VARIATION: Handle<Variation> = Handle::choice(
    "variation",
    "The rate varies",
    "Draws typical changes of both rates from the seed, in place of a table of them.",
)
.advanced();

pub(super) const SHAPER: Handle<Option<BitRate>> = Handle::number(
    "shaper",
    "Shaper, down",
    "A router that sends at this rate, just under the line's, so that the queue is its own.",
    Number::new(Unit::Rate, [1e5, 1e9], 3.6e7),
)
.optional()
.advanced();
pub(super) const SHAPER_UP: Handle<Option<BitRate>> = SHAPER.keyed("shaper_up").label("Shaper, up");

pub(super) const SHAPING: Handle<Shaping> =
    Handle::choice("shaper_discipline", "Shaper's queue", "How the shaper's queue is kept.")
        .advanced();
pub(super) const SHAPING_UP: Handle<Option<Shaping>> =
    SHAPING.keyed("shaper_discipline_up").label("Shaper's queue, up").or_else("As down");

const ACTIVITIES: Handle<Vec<ActivityRow>> =
    Handle::table("activities", "Activities", "What goes on over the line.", "activity", 25);

layout! {
    pub(crate) struct Fields {
        capacity: BitRate = CAPACITY
            .label("Download speed")
            .help("The line's rate from the Internet to the home.")
            .within(Number::new(Unit::Rate, [1e6, 1e9], 4e7)),
        buffer: Option<Packets> = BUFFER_UP
            .keyed("buffer")
            .label("Buffer, down")
            .help("What the provider holds on the way down: a size, a time or packets. Without it, one round trip."),
        capacity_up: BitRate = CAPACITY_UP,
        buffer_up: Option<Packets> = BUFFER_UP,
        round_trip: Seconds = ROUND_TRIP.help("What ping shows while the line is idle."),
        activities: Vec<ActivityRow> = ACTIVITIES,
        shaper: Option<BitRate> = SHAPER,
        shaper_up: Option<BitRate> = SHAPER_UP,
        shaping: Shaping = SHAPING,
        shaping_up: Option<Shaping> = SHAPING_UP,
        discipline: Discipline = DISCIPLINE.advanced(),
        discipline_up: Option<Discipline> =
            DISCIPLINE.keyed("discipline_up").label("Queue discipline, up").advanced().or_else("As down"),
        random_loss: f64 = RANDOM_LOSS.label("Random loss, down").advanced(),
        random_loss_up: f64 = RANDOM_LOSS.keyed("random_loss_up").label("Random loss, up").advanced(),
        framing: OrOther<Named> = FRAMING,
        ecn: bool = Handle::switch("ecn", "ECN", "CoDel then marks a packet where it would drop it.").advanced(),
        variant: Option<Variant> = VARIANT.advanced(),
        duration: Seconds = Handle::<Seconds>::number(
            "duration",
            "Length of the run",
            "The figures leave out its first 10 s.",
            Number::new(Unit::Time, [15.0, 300.0], 60.0).at_least(11.0).at_most(86_400.0).by_default(),
        )
        .advanced(),
        variation: Variation = VARIATION,
        changes: Vec<ChangeRow> = Handle::<Vec<ChangeRow>>::table(
            "changes",
            "Changes of rate",
            "The line's rates from each time on. A table of time and rate can be pasted.",
            "change",
            100_000,
        )
        .or_no_rows()
        .advanced(),
    }
}

methods! {
    pub(crate) enum LineMethod {
        PacketSimulation = Method::PACKET_SIMULATION.animated(),
    }
}

metrics! {
    GOODPUT: BitRate = Measure::new("goodput", "Goodput", Unit::Rate);
    LATENCY_P50: Seconds = Measure::new("latency_p50", "Median latency", Unit::Time);
    LATENCY_P95: Seconds = Measure::new("latency_p95", "Latency, 95th percentile", Unit::Time);
    JITTER: Seconds = Measure::new("jitter", "Jitter", Unit::Time);
    RATING: f64 = Measure::new("rating", "Call rating R", Unit::Ratio).rising();
    TRANSFER_TIME: Seconds = Measure::new("transfer_time", "Mean page time", Unit::Time);
    TRANSFER_TIME_P50: Seconds = Measure::new("transfer_time_p50", "Median page time", Unit::Time);
    BITRATE: BitRate = Measure::new("bitrate", "Video bitrate", Unit::Rate);
    STALLED: f64 = Measure::new("stalled", "Time stalled", Unit::Probability);
    THROUGHPUT: BitRate = Measure::new("throughput", "Throughput", Unit::Rate);
    LOSS: f64 = Measure::new("loss", "Loss", Unit::Probability);
    MARKED: f64 = Measure::new("marked", "Marked by ECN", Unit::Probability);
    DELAY: Seconds = Measure::new("delay", "Queueing delay", Unit::Time);
}

/// A call's quality in words, and the series through the run.
pub(super) const QUALITY: Metric = Metric::new("quality", "Quality", Unit::Ratio);
pub(super) const TIME: Metric = Metric::new("time", "Time", Unit::Time);
pub(super) const LATENCY: Metric = Metric::new("latency", "Latency", Unit::Time);
pub(super) const LINE_RATE: Metric = Metric::new("capacity", "Capacity", Unit::Rate);

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "line",
    question: "Why do my calls break up?",
    fields: Fields::FIELDS,
    methods: LineMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &GOODPUT.metric,
    curve: None,
    starters: &[],
    presets: &[LINES, ACTIVITIES_GOING_ON],
    explanation: Explanation {
        summary: "Every packet is simulated, both ways, with Linux's TCP. An upload fills the modem's \
            queue. A call's packets wait in that queue, and so do a download's acknowledgements, \
            which slows the download too. A shaper just under the line's rate moves the queue to a \
            router that keeps it short, and lets small flows pass.",
        formulas: &[Formula {
            caption: "A call's rating by the E-model, for G.711 with loss concealment, a delay of T ms and a loss of P%",
            tex: r"R = 93.2 - I_{dd}(T) - \frac{95\,P}{P + 25.1}",
        }],
        assumptions: &[
            "The far end is a server, a round trip away. A call's latency and loss are of that round trip.",
            "A call's rating takes all of its queueing and loss as on one way, a jitter buffer that covers 95% of its packets, 40 ms for coding, and no echo.",
            "CAKE is taken as FQ-CoDel, with no fairness between hosts and no thinning of acknowledgements.",
            "Socket buffers are large enough, and a page is one file on a new connection.",
        ],
        weaknesses: &[
            "Wi-Fi, and the time that a cable or mobile modem waits for its turn, are left out.",
            "The shaper of the way down stands before the line. One at home stands after it, and needs more margin.",
            "A call keeps its rate. Real video calls lower theirs when they lose packets.",
        ],
        papers: &[
            "Gettys and Nichols, “Bufferbloat: Dark Buffers in the Internet”",
            "Balakrishnan, Padmanabhan and Katz, “The Effects of Asymmetry on TCP Performance”",
            "ITU-T G.107, “The E-model: a computational model for use in transmission planning”",
        ],
    }
    .unless_lean(),
    example: include_str!("../../../../www/gallery/line.json"),
    check: check::<super::Line>,
};
