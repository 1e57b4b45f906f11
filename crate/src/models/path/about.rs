//! The description of `path`.

use crate::fields::{Handle, Layout, Number, choice, layout};
use crate::framework::inputs::links::{BUFFER, BUFFERS, CAPACITY, DISCIPLINE};
use crate::framework::inputs::senders::{MAX_WINDOW, STACK, VARIANT};
use crate::framework::inputs::{FILE_SIZE, ROUND_TRIP, links};
use crate::framework::{Explanation, Formula, Measure, Method, Methods, Metric, ModelInfo};
use crate::framework::{check, methods, metrics};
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
    .within(Number::new(Unit::Probability, [1e-7, 0.1], 0.0).at_most(0.5).by_default());

const CONNECTIONS: Handle<f64> = Handle::number(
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
        max_window: Option<Packets> = MAX_WINDOW.optional().advanced(),
        connections: f64 = CONNECTIONS,
        buffer: Option<Packets> = OWN_BUFFER,
        file_size: Option<Bytes> = FILE,
    }
}

methods! {
    pub(super) enum PathMethod {
        Refined = Method::REFINED,
        Mathis = Method::new("mathis", "Mathis's formula, with C = √1.5"),
        Padhye = Method::new("padhye", "Padhye's formula, with b = 1 and timeouts"),
        PacketSimulation = Method::PACKET_SIMULATION.animated(),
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

/// The facts: what holds the speed down, a sentence for each thing that would lift it, and the
/// commands that raise Linux's limits on a window.
pub(super) const LIMITED_BY: Metric = Metric::new("limited_by", "Limited by", Unit::Ratio);
pub(super) const ADVICE: Metric = Metric::new("advice", "What would lift it", Unit::Ratio);
pub(super) const COMMAND: Metric = Metric::new("command", "Command", Unit::Ratio);

pub(in crate::models) const INFO: ModelInfo = ModelInfo {
    name: "path",
    question: "How fast can one connection go?",
    fields: Fields::FIELDS,
    methods: PathMethod::DESCRIPTIONS,
    metrics: METRICS,
    headline: &GOODPUT.metric,
    curve: None,
    starters: &[],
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
            "Without a maximum window there is none. Linux's own limit, as it comes, is a few megabytes.",
        ],
        weaknesses: &[
            "Real losses often come in bursts, which cost less than as many scattered ones.",
            "It is the long-run mean. A test of ten seconds also has its slow start in it.",
            "BBR is version 1. Later versions give way to a few per cent of loss.",
        ],
        papers: &[
            "Mathis, Semke, Mahdavi and Ott, “The Macroscopic Behavior of the TCP Congestion Avoidance Algorithm”",
            "Padhye, Firoiu, Towsley and Kurose, “Modeling TCP Throughput: A Simple Model and its Empirical Validation”",
        ],
    }.unless_lean(),
    example: include_str!("../../../../www/gallery/path.json"),
    check: check::<super::Path>,
};
