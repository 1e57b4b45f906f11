//! The description of `path`.

use serde_json::Value;

use crate::fields::{Handle, Layout, Number, OrOther, choice, layout};
use crate::framework::inputs::framing::{FRAMING, Named};
use crate::framework::inputs::links::{BUFFER, BUFFERS, CAPACITY, DISCIPLINE};
use crate::framework::inputs::senders::{MAX_WINDOW, STACK, VARIANT};
use crate::framework::inputs::{FILE_SIZE, ROUND_TRIP, links};
use crate::framework::{Explanation, Formula, Measure, Method, Methods, Metric, ModelInfo};
use crate::framework::{Preset, Presets, check, methods, metrics};
use crate::tcp::{Discipline, Stack, Variant};
use crate::units::{BitRate, Bytes, Packets, Seconds, Unit};

/// The stack, which here is today's unless the scenario says otherwise.
#[derive(Clone, Copy)]
pub(super) enum Generation {
    Linux,
    Classic,
}

choice!(Generation {
    Linux = ("linux", "Today's TCP (Linux)"),
    Classic = ("classic", "As in the papers"),
});

impl From<Generation> for Stack {
    fn from(generation: Generation) -> Self {
        match generation {
            Generation::Linux => Self::Linux,
            Generation::Classic => Self::Classic,
        }
    }
}

/// Small losses matter most here, so the slider is logarithmic.
pub(super) const RANDOM_LOSS: Handle<f64> = links::RANDOM_LOSS
    .within(Number::new(Unit::Probability, [1e-7, 0.1], 0.0).at_most(0.5).by_default())
    .help(
        "The share of packets that is lost whatever the load. Do not put iperf's retransmitted share \
        here: most of that is the sender's own doing, and comes in bursts. Paste the output instead.",
    );

const SOCKET_BUFFERS: Number =
    Number::new(Unit::Size, [65_536.0, 1_073_741_824.0], 4_194_304.0).at_least(4096.0);

pub(super) const SEND_BUFFER: Handle<Option<Bytes>> = Handle::number(
    "send_buffer",
    "Send buffer",
    "The last value of tcp_wmem at the sender. About three quarters of it can be in flight. Without it, no limit.",
    SOCKET_BUFFERS,
)
.optional()
.advanced();

pub(super) const RECEIVE_BUFFER: Handle<Option<Bytes>> = Handle::number(
    "receive_buffer",
    "Receive buffer",
    "The last value of tcp_rmem at the receiver. About five eighths of it become window. Without it, no limit.",
    SOCKET_BUFFERS,
)
.optional()
.advanced();

pub(super) const DURATION: Handle<Option<Seconds>> = Handle::number(
    "duration",
    "Length of the test",
    "The speed is the mean over this time from the first packet, as iperf3 prints it. Without it, the long run.",
    Number::new(Unit::Time, [1.0, 600.0], 10.0).at_least(0.001),
)
.optional()
.advanced();

pub(super) const SENDER_RATE: Handle<Option<BitRate>> = Handle::number(
    "sender_rate",
    "Sender's interface",
    "An interface that is faster than the link sends bursts of up to 64 kB, which a shallow buffer drops.",
    Number::new(Unit::Rate, [1e7, 4e11], 1e10),
)
.optional()
.advanced();

pub(super) const APPLICATION_RATE: Handle<Option<BitRate>> = Handle::number(
    "application_rate",
    "Application's rate",
    "The most data that the application hands to each connection, as with iperf3 -b or a slow disk.",
    Number::new(Unit::Rate, [1e5, 1e10], 1e8),
)
.optional()
.advanced();

pub(super) const MEASURED: Handle<Value> =
    Handle::any("measured", "Measurement", "What a test showed. An import writes it.")
        .or_null()
        .hidden();

pub(super) const CONNECTIONS: Handle<f64> = Handle::number(
    "connections",
    "Connections",
    "How many streams send at once, as with iperf3 -P.",
    Number::new(Unit::Count, [1.0, 128.0], 1.0).at_most(1e6).by_default(),
)
.advanced();

pub(super) const OWN_BUFFER: Handle<Option<Packets>> = BUFFER
    .within(BUFFERS)
    .help("What the narrowest link holds: packets, a size or a time. Without it, one round trip.")
    .optional()
    .advanced();

pub(super) const FILE: Handle<Option<Bytes>> =
    FILE_SIZE.help("A file to time, split evenly over the connections.").optional().advanced();

layout! {
    pub(super) struct Fields {
        stack: Generation = Handle::<Generation>::choice(STACK.field.key, STACK.field.label, STACK.field.help),
        variant: Option<Variant> = VARIANT,
        discipline: Discipline = DISCIPLINE.advanced(),
        capacity: BitRate = CAPACITY.help("The rate of the narrowest link on the way."),
        round_trip: Seconds = ROUND_TRIP.help("What ping shows while the path is idle."),
        random_loss: f64 = RANDOM_LOSS,
        duration: Option<Seconds> = DURATION,
        send_buffer: Option<Bytes> = SEND_BUFFER,
        receive_buffer: Option<Bytes> = RECEIVE_BUFFER,
        max_window: Option<Packets> = MAX_WINDOW.optional().advanced(),
        connections: f64 = CONNECTIONS,
        buffer: Option<Packets> = OWN_BUFFER,
        framing: OrOther<Named> = FRAMING,
        sender_rate: Option<BitRate> = SENDER_RATE,
        application_rate: Option<BitRate> = APPLICATION_RATE,
        file_size: Option<Bytes> = FILE,
        measured: Value = MEASURED,
    }
}

methods! {
    pub(super) enum PathMethod {
        Refined = Method::REFINED,
        Mathis = Method::new("mathis", "Mathis's formula, with C = √1.5"),
        Padhye = Method::new("padhye", "Padhye's formula, with b = 1 and timeouts"),
        PacketSimulation = Method::PACKET_SIMULATION.animated(),
        Measured = Method { is_unavoidable: true, ..Method::new("measured", "What the test showed").beside() },
    }
}

metrics! {
    GOODPUT: BitRate = Measure::new("goodput", "Goodput", Unit::Rate);
    THROUGHPUT: BitRate = Measure::new("throughput", "Throughput", Unit::Rate).unjudged();
    DELAY: Seconds = Measure::new("delay", "Queueing delay", Unit::Time);
    BDP: Bytes = Measure::new("bdp", "Bandwidth-delay product", Unit::Size).unjudged();
    WINDOW_NEEDED: Bytes = Measure::new("window_needed", "Window needed", Unit::Size).unjudged();
    TRANSFER_TIME: Seconds = Measure::new("transfer_time", "Transfer time", Unit::Time);
}

/// The series through a test.
pub(super) const TIME: Metric = Metric::new("time", "Time", Unit::Time);
pub(super) const WINDOW: Metric = Metric::new("window", "Congestion window", Unit::Size);
pub(super) const RTT: Metric = Metric::new("rtt", "Round trip", Unit::Time);

/// The facts of a model: what holds the speed down, in one of three words and more closely; and a
/// sentence and the commands for each remedy.
pub(super) const LIMITED_BY: Metric = Metric::new("limited_by", "Limited by", Unit::Ratio);
pub(super) const LIMIT: Metric = Metric::new("limit", "Limit", Unit::Ratio);
pub(super) const ADVICE: Metric = Metric::new("advice", "What would lift it", Unit::Ratio);
pub(super) const COMMAND: Metric = Metric::new("command", "Command", Unit::Ratio);

/// The facts of a measurement: its cause in a word and in a sentence, how sure that is, each line of
/// the evidence, and the command that would decide.
pub(super) const DIAGNOSIS: Metric = Metric::new("diagnosis", "Diagnosis", Unit::Ratio);
pub(super) const FINDING: Metric = Metric::new("finding", "Finding", Unit::Ratio);
pub(super) const CERTAINTY: Metric = Metric::new("certainty", "Certainty", Unit::Ratio);
pub(super) const EVIDENCE: Metric = Metric::new("evidence", "Evidence", Unit::Ratio);
pub(super) const NEXT_STEP: Metric = Metric::new("next_step", "Next step", Unit::Ratio);

const HOSTS: Presets = Presets {
    label: "Hosts",
    help: "Sets the socket buffers, which are under More options: Linux's as it comes, an older Linux's, the window of Windows, or large ones.",
    table: None,
    options: &[
        Preset {
            label: "Stock Linux",
            json: r#"{"send_buffer": "4 MiB", "receive_buffer": "32 MiB", "max_window": null}"#,
        },
        Preset {
            label: "Older",
            json: r#"{"send_buffer": "4 MiB", "receive_buffer": "6 MiB", "max_window": null}"#,
        },
        Preset {
            label: "Windows",
            json: r#"{"send_buffer": null, "receive_buffer": null, "max_window": "16 MiB"}"#,
        },
        Preset {
            label: "Tuned",
            json: r#"{"send_buffer": "1 GiB", "receive_buffer": "1 GiB", "max_window": null}"#,
        },
    ],
};

pub(crate) const INFO: ModelInfo = ModelInfo {
    name: "path",
    question: "How fast can one connection go?",
    fields: Fields::FIELDS,
    methods: PathMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &GOODPUT.metric,
    curve: None,
    starters: &[],
    presets: &[HOSTS],
    explanation: Explanation {
        summary: "A connection sends one window in each round trip. Three things can hold that \
            down: the link, a limit on the window, and loss, after which Reno and CUBIC cut their \
            windows and BBR does not. The refined method is that of “Who gets the bandwidth?”, on \
            one link. Goodput leaves out 52 bytes of headers in each packet, as iperf3 does.",
        formulas: &[
            Formula {
                caption: "n connections with packets of size s, each with a mean window W",
                tex: r"x = \min\left(C,\; n\,\frac{s\,\min(W, W_{\max})}{\mathit{RTT}}\right)",
            },
            Formula {
                caption: "Mathis et al., with the constant for regular losses and no delayed acknowledgements",
                tex: r"W = \frac{\sqrt{1.5}}{\sqrt{p}}",
            },
            Formula {
                caption: "Padhye et al., with b = 1 and a timeout T₀ of four round trips, or 200 ms if that is longer",
                tex: r"\frac{1}{W} = \sqrt{\frac{2p}{3}} + \frac{T_0}{\mathit{RTT}}\min\left(1, 3\sqrt{\frac{3p}{8}}\right)p\,(1+32p^2)",
            },
            Formula {
                caption: "CUBIC, where the constants a and b and a term for timeouts are fitted to our packet simulator",
                tex: r"W \approx \max\left(\frac{1}{\sqrt{a\,p}},\; \left(\frac{\mathit{RTT}}{b\,p}\right)^{3/4}\right)",
            },
        ],
        assumptions: &[
            "Packets are lost independently of each other, and acknowledgements never.",
            "Nothing else uses the link, and the hosts are fast enough.",
            "Without socket buffers or a maximum window, nothing limits the window.",
        ],
        weaknesses: &[
            "Real losses often come in bursts, which cost less than as many scattered ones.",
            "It gives the mean over many tests. Under loss, one short test can be a third off that.",
            "Behind a shallow buffer, real hosts' bursts can cost more than it says.",
            "BBR is version 1. Later versions give way to a few per cent of loss.",
        ],
        papers: &[
            "Mathis, Semke, Mahdavi and Ott, “The Macroscopic Behavior of the TCP Congestion Avoidance Algorithm”",
            "Padhye, Firoiu, Towsley and Kurose, “Modeling TCP Throughput: A Simple Model and its Empirical Validation”",
        ],
    }.unless_lean(),
    example: include_str!("../../../../www/gallery/path.json"),
    check: check::<super::Transfer>,
};
