//! Warns where the `tcp` fixed point is known to be wrong.

use super::Sharing;
use crate::framework::Code;
use crate::framework::Run;
use crate::network::tcp::{FixedPoint, Limit};
use crate::refined::persistent;
use crate::tcp::Discipline;
use crate::tcp::laws::Law;
use crate::units::{Seconds, Unit, format};

/// Above this loss, timeouts begin to matter, and the model's loss is 25% or more above ns-2's.
const HIGH_LOSS: f64 = 0.008;
/// A flow has a second bottleneck if its main one causes less than this share of its loss.
const MAIN_SHARE: f64 = 0.85;
/// A round trip this many times another's at the same bottleneck is much longer.
const MUCH_LONGER: f64 = 1.8;

/// The most flows for which `refined` is asked, and the ratio to its rate that is too hopeful.
const SECOND_OPINION: usize = 500;
const MUCH_MORE: f64 = 1.25;
/// A delay is wrong if it is off by this ratio, by this share of the round trip, and by this time.
const WRONG_DELAY: (f64, f64, Seconds) = (1.25, 0.1, Seconds(0.002));

/// Long connections fill a drop-tail buffer whatever its size, and M/D/1/K leaves it half empty.
fn warn_of_queue(sharing: &Sharing, point: &FixedPoint, limits: &[Limit], run: &mut Run) {
    let tcp = &sharing.tcp;
    let filled = |link: usize| {
        let is_held = |&&flow: &&usize| limits[flow] == Limit::Link(link);
        let (mut count, mut rate, mut pace) = (0.0, 0.0, 0.0);
        for &flow in tcp.network.crossing[link].iter().filter(is_held) {
            let beyond = tcp.senders[flow].round_trip + point.route_delay(flow) - point.delay(link);
            count += sharing.connections[flow];
            rate += point.throughput(flow).0;
            pace += point.throughput(flow).0 / beyond.0;
        }
        let own = &tcp.network.links[link];
        let (round_trip, full) = (Seconds(rate / pace), own.buffer * tcp.packet / own.capacity);
        let (real, modelled) = (persistent::reno_queue(count, round_trip, full), point.delay(link));
        let (less, more) = (real.min(modelled), real.max(modelled));
        let (ratio, share, least) = WRONG_DELAY;
        let is_wrong = more > less * ratio && more - less > least.max(round_trip * share);
        (count > 0.0 && is_wrong && own.discipline == Discipline::DropTail).then_some(real)
    };
    let queues: Vec<Option<Seconds>> = (0..sharing.names.links.len()).map(filled).collect();
    let Some((link, real)) =
        queues.iter().enumerate().find_map(|(link, real)| Some((link, (*real)?)))
    else {
        return;
    };
    let names = sharing.names.listed_links(&|link| queues[link].is_some()).unwrap_or_default();
    let first = &sharing.names.links[link];
    let place = if names == *first { String::new() } else { format!(" at {first}") };
    let message = format!(
        "M/D/1/K is the wrong queue for {names}: long connections move in a sawtooth that reaches \
         the top of the buffer. Expect a delay near {real}{place}, and not {}. The method refined \
         has the sawtooth.",
        point.delay(link)
    );
    run.warn(Code::WrongQueue, message);
}

/// `limits` has what holds each flow down.
pub(super) fn warn(sharing: &Sharing, point: &FixedPoint, limits: &[Limit], run: &mut Run) {
    warn_of_queue(sharing, point, limits, run);
    let flows = 0..sharing.connections.len();
    let worst = flows.clone().map(|flow| point.route_loss(flow)).fold(0.0, f64::max);
    if worst > HIGH_LOSS && sharing.tcp.law != Law::Padhye {
        let message = format!(
            "The loss of up to {} is likely to be overstated, by a third at 1% and threefold at \
             40%: real TCP also backs off by timeouts, which only the padhye law includes.",
            format(worst, Unit::Probability)
        );
        run.warn(Code::HighLoss, message);
    }

    let bottleneck = |flow: usize| match limits[flow] {
        Limit::Link(link) => Some(link),
        Limit::AccessRate | Limit::Window => None,
    };
    let round_trip =
        |flow: usize| (sharing.tcp.senders[flow].round_trip + point.route_delay(flow)).0;
    let mut shortest = vec![f64::INFINITY; sharing.names.links.len()];
    for (flow, link) in flows.filter_map(|flow| Some((flow, bottleneck(flow)?))) {
        shortest[link] = shortest[link].min(round_trip(flow));
    }
    let is_hopeful = |flow: usize| {
        // A flow that has its bottleneck to itself fills it, whatever else it loses.
        let shared = |link: &usize| sharing.tcp.network.crossing[*link].len() > 1;
        bottleneck(flow).filter(shared).is_some_and(|link| {
            point.loss(link) < MAIN_SHARE * point.route_loss(flow)
                || round_trip(flow) > MUCH_LONGER * shortest[link]
        })
    };
    // Those signs are common in a large network, so `refined` must bear them out if it is cheap to ask.
    let count = sharing.connections.len();
    let is_asked = count <= SECOND_OPINION && (0..count).any(is_hopeful);
    let opinion =
        is_asked.then(|| persistent::solve(&sharing.tcp, &sharing.connections, &mut |_| ()));
    let is_borne_out = |flow: usize| {
        opinion
            .as_ref()
            .is_none_or(|it| point.throughput(flow) > it.flows[flow].throughput * MUCH_MORE)
    };
    if let Some(names) = sharing.names.listed(&|flow| is_hopeful(flow) && is_borne_out(flow)) {
        let message = format!(
            "The model is likely to be too hopeful for {names}. Drop-tail queues are harder than it \
             assumes on a flow with a long round trip or several full links, which can get less \
             than half of what it says. Check by packet simulation."
        );
        run.warn(Code::Hopeful, message);
    }
}
