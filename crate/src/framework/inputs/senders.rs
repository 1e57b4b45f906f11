//! The fields that say which TCP a scenario runs.

use crate::fields::{Fault, Handle, Holds, Number, Place, choice};
use crate::network::tcp::Queueing;
use crate::tcp::laws::Law;
use crate::tcp::{Sender, Stack, Variant};
use crate::units::{BitRate, Packets, Seconds, Unit};

pub(crate) const STACK: Handle<Stack> = Handle::choice(
    "stack",
    "TCP",
    "The senders of the papers and ns-2, or those of Linux today: selective acknowledgements, a \
     first window of ten, and CUBIC unless you choose another variant.",
);

const VARIANTS: Handle<Variant> =
    Handle::choice("variant", "TCP variant", "The senders' congestion control.");

pub(crate) const USUAL_VARIANT: &str = "The default";
pub(crate) const VARIANT: Handle<Option<Variant>> = VARIANTS.or_else(USUAL_VARIANT);

pub(crate) const ROW_VARIANT: Handle<Option<Variant>> =
    VARIANTS.or_else("As the scenario").help("Its own congestion control.").advanced();

pub(crate) const WINDOWS: Number =
    Number::new(Unit::Packets, [2.0, 10_000.0], 43.0).holding(Holds::Window);

pub(crate) const MAX_WINDOW: Handle<Packets> = Handle::number(
    "max_window",
    "Maximum window",
    "The most that one connection has in flight: packets, or a size such as 64 KiB.",
    WINDOWS,
);

pub(crate) const INITIAL_WINDOW: Handle<Option<Packets>> = Handle::number(
    "initial_window",
    "Initial window",
    "What is sent in the first round trip. Without it, 10 packets under Linux, and otherwise 1.",
    Number::new(Unit::Packets, [1.0, 40.0], 10.0).at_most(1e4).holding(Holds::Window),
)
.optional()
.advanced();

choice!(Queueing { Exact = ("exact", "M/D/1/K"), Tail = ("tail", "Tail of M/D/1") });

pub(crate) const QUEUE: Handle<Queueing> = Handle::choice(
    "queue",
    "Queue model",
    "For the tcp method: the exact M/D/1/K queue, or the tail of an infinite one.",
)
.advanced();

choice!(Law {
    Kelly = ("kelly", "Kelly"),
    Mathis = ("mathis", "Mathis"),
    Padhye = ("padhye", "Padhye"),
    Cubic = ("cubic", "CUBIC"),
});

pub(crate) const LAW: Handle<Law> = Handle::choice(
    "law",
    "Throughput law",
    "For the tcp method: how a connection's rate follows from its loss and round trip.",
)
.advanced();

/// The variant that the object at `at` names, or else `usual`. It must exist in the stack.
pub(crate) fn variant(
    stack: Stack,
    named: Option<Variant>,
    usual: Variant,
    at: &Place,
    faults: &mut Vec<Fault>,
) -> Variant {
    if named == Some(Variant::Bbr) && stack == Stack::Classic {
        let message = "BBR needs today's TCP, the linux stack. Choose that, or another variant";
        faults.push(at.fault(&VARIANT, message));
    }
    named.unwrap_or(usual)
}

/// What a row of flows or classes says of its senders.
pub(crate) struct SenderRow<'a> {
    pub at: &'a Place,
    pub round_trip: Seconds,
    pub access_rate: Option<BitRate>,
    pub max_window: Option<Packets>,
    pub initial_window: Option<Packets>,
    pub variant: Option<Variant>,
}

impl SenderRow<'_> {
    /// The sender, in a scenario of this stack and variant.
    pub(crate) fn check(self, stack: Stack, usual: Variant, faults: &mut Vec<Fault>) -> Sender {
        Sender {
            round_trip: self.round_trip,
            access_rate: self.access_rate.unwrap_or(BitRate::UNLIMITED),
            max_window: self.max_window.unwrap_or(Packets::UNLIMITED),
            initial_window: self.initial_window.unwrap_or(stack.initial_window()),
            variant: variant(stack, self.variant, usual, self.at, faults),
        }
    }
}
