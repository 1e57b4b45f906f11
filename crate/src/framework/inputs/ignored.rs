//! Says which of a network's fields a method cannot honour, so that none is ignored silently.
//!
//! A field that describes the network is warned of by every method that leaves it out. One that
//! only tunes another method, or that an ideal leaves out by definition, is warned of by the method
//! that gives the answer.

use super::links::{BUFFER, DISCIPLINE, RANDOM_LOSS};
use super::senders::{INITIAL_WINDOW, LAW, QUEUE, STACK};
use crate::fields::{Choice, Field, quoted};
use crate::framework::{Code, Run};
use crate::network::Network;
use crate::network::tcp::{Queueing, Tcp};
use crate::tcp::laws::Law;
use crate::tcp::{Discipline, Stack, Variant};

/// What a method knows of TCP.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Knows {
    /// Nothing: it shares capacity by a rule.
    Shares,
    /// A throughput law at M/D/1 queues.
    Law,
    /// The stack, the variants and the links as they are.
    Everything,
}

/// The fields that the papers' methods have no term for, where the scenario sets them.
fn modern(tcp: &Tcp) -> Vec<&'static str> {
    let (links, senders) = (&tcp.network.links, &tcp.senders);
    let initial = tcp.stack.initial_window();
    given(&[
        (&STACK, tcp.stack != Stack::Classic),
        (&DISCIPLINE, links.iter().any(|link| link.discipline != Discipline::DropTail)),
        (&RANDOM_LOSS, links.iter().any(|link| link.random_loss > 0.0)),
        (&INITIAL_WINDOW, senders.iter().any(|sender| sender.initial_window != initial)),
    ])
}

/// Whether the scenario has what only `refined` and the packet simulation honour.
pub(crate) fn needs_refined(tcp: &Tcp) -> bool {
    !modern(tcp).is_empty() || tcp.own_variants
}

pub(crate) fn given(fields: &[(&Field, bool)]) -> Vec<&'static str> {
    fields.iter().filter(|field| field.1).map(|field| field.0.label).collect()
}

pub(crate) fn has_buffers(network: &Network) -> bool {
    let usual = BUFFER.range().and_then(|range| range.default);
    network.links.iter().any(|link| Some(link.buffer.0) != usual)
}

/// Warns that the running method ignores the fields with these labels, if there are any.
pub(crate) fn warn_ignored(run: &mut Run, labels: &[&str], reason: &str) {
    let labels: Vec<String> = labels.iter().map(|label| quoted(label)).collect();
    let list = match &labels[..] {
        [] => return,
        [only] => only.clone(),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    };
    run.warn(Code::Ignored, format!("The method {} ignores {list}: {reason}.", run.method.name));
}

pub(crate) fn warn(tcp: &Tcp, knows: Knows, run: &mut Run) {
    let variants = || tcp.senders.iter().map(|sender| sender.variant);
    if knows != Knows::Everything {
        let reason = "it describes the TCP and the drop-tail links of the papers";
        warn_ignored(run, &modern(tcp), reason);
    }
    let follows = |variant: Variant| match (knows, variant) {
        (Knows::Everything, _) => true,
        (Knows::Shares, _) => variant == tcp.stack.usual_variant(),
        // Where the scenario names no variant, its law says what it means.
        (Knows::Law, Variant::NewReno) => true,
        (Knows::Law, Variant::Reno) => tcp.law != Law::Cubic,
        (Knows::Law, Variant::Cubic) => tcp.law == Law::Cubic,
        (Knows::Law, Variant::Bbr) => false,
    };
    if let Some(variant) = variants().find(|&variant| !follows(variant)) {
        let (method, label) = (run.method.name, variant.label());
        let message = match knows {
            Knows::Law if variants().all(|other| other == Variant::Cubic) => format!(
                "The method {method} ignores the variant, and follows the {} law. Choose CUBIC as the \
                 “Throughput law” too.",
                tcp.law.name()
            ),
            Knows::Law => format!(
                "The method {method} ignores the variant {label}: every connection follows the {} law.",
                tcp.law.name()
            ),
            _ => format!("The method {method} ignores the variant {label}: it has no TCP in it."),
        };
        run.warn(Code::VariantIgnored, message);
    }
    let cubic_law = tcp.law == Law::Cubic && variants().any(|variant| variant != Variant::Cubic);
    if knows == Knows::Everything && cubic_law {
        warn_ignored(
            run,
            &[LAW.label],
            "its senders follow “TCP variant”, so choose CUBIC there too",
        );
    }
    if run.leads && knows != Knows::Law {
        let law = tcp.law != Law::Kelly && (tcp.law != Law::Cubic || knows == Knows::Shares);
        let tuning = given(&[(&LAW, law), (&QUEUE, tcp.queueing != Queueing::Exact)]);
        warn_ignored(run, &tuning, "that is for the method tcp");
    }
    if run.leads && knows == Knows::Shares && has_buffers(&tcp.network) {
        warn_ignored(run, &[BUFFER.label], "nothing queues in it");
    }
}
