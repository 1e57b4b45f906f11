//! The `packet-simulation` method: the same run, with real packets.

use super::Window;
use super::history::PacketLog;
use super::path::Source;
use super::results::{self, Spread};
use super::senders::SenderLog;
use crate::framework::outputs::packet_animation;
use crate::framework::{Code, Run, Unsolved};
use crate::simulate::packet::{Bulk, Class, Engine, Link, Load, Setup};
use crate::tcp::Variant;
use crate::units::{Unit, format};

/// The budget of events, unless the scenario sets one.
const DEFAULT_EVENTS: u64 = 100_000_000;
/// A run with randomness in it is repeated this many times, if the budget allows.
const REPETITIONS: u64 = 10;
/// Where the simulation follows the slider, it repeats a run only up to this many packets in all,
/// or the fewest times that give a useful interval.
const PROMPT_EVENTS: f64 = 5e5;
const FEWEST_REPETITIONS: u64 = 4;
/// Progress is reported this many times a run.
const STAGES: u32 = 20;

pub(super) fn solve(window: &Window, run: &mut Run) -> Result<(), Unsolved> {
    let (budget, packets) = (run.events.unwrap_or(DEFAULT_EVENTS), most_packets(window));
    if packets > budget as f64 {
        return Err(too_large(budget));
    }
    if let Some(from) = run.animation {
        // In the diagram, the bottleneck comes after the access links.
        let (link, span) = (window.names.len(), [from, window.path.duration]);
        return packet_animation::write(run, &setup(window, run.seed, 0), link, span);
    }
    let (spread, wanted) = match is_random(window) {
        false => (Spread::Zero, 1),
        true if window.needs_packets && run.events.is_none() => {
            let prompt = (PROMPT_EVENTS / packets) as u64;
            (Spread::Sampled, prompt.clamp(FEWEST_REPETITIONS, REPETITIONS))
        }
        true => (Spread::Sampled, REPETITIONS),
    };
    let repetitions = wanted.min((budget as f64 / packets) as u64).max(1);
    let mut histories = Vec::new();
    for repetition in 0..repetitions {
        let setup = setup(window, run.seed, repetition);
        let done = |share: f64| (repetition as f64 + share) / repetitions as f64;
        let (path, charted) = (&window.path, repetition == 0 && run.detail);
        let mut log = PacketLog::new(path);
        if charted && window.needs_packets || !window.dictated.is_empty() {
            log.history.senders = vec![SenderLog::new(path.duration); path.sources.len()];
        }
        let mut engine = Engine::new(&setup, Some(&mut log));
        for stage in 1..=STAGES {
            let share = f64::from(stage) / f64::from(STAGES);
            if !engine.run(budget, share * path.duration) {
                return Err(too_large(budget));
            }
            run.progress(done(share));
        }
        histories.push(log.close());
        // The charts are those of the first run, so they need not wait for the others.
        if charted && repetitions > 1 {
            run.rewrite(Some(done(1.0)), &|run| results::write(window, &histories, spread, run));
        }
    }
    run.rewrite(None, &|run| results::write(window, &histories, spread, run));
    for ((name, script), sender) in
        window.names.iter().zip(&window.dictated.scripts).zip(&histories[0].senders)
    {
        if let Some(loss) = script.losses.iter().find(|loss| loss.sequence >= sender.journeys.sent)
        {
            let (packet, sent) = (loss.sequence + 1, sender.journeys.sent);
            run.warn(Code::Ignored, format!("The script loses packet {packet} of “{name}”, which sends only {sent} in this run."));
        }
    }
    if spread == Spread::Sampled && repetitions == 1 {
        run.warn(
            Code::Imprecise,
            "The budget allowed one run only, so its means have no interval.",
        );
    }
    Ok(())
}

fn too_large(budget: u64) -> Unsolved {
    let budget = format(budget as f64, Unit::Count);
    Unsolved::TooLarge(format!("its packets are past the budget of {budget}; shorten the run"))
}

/// The packets of a run in which the sources never slow down.
fn most_packets(window @ Window { path, .. }: &Window) -> f64 {
    let fastest = |source: &Source| source.access_rate.min(source.max_window / source.round_trip);
    path.duration * window.mean_capacity().min(path.sources.iter().map(fastest).sum())
}

/// Whether the seed makes a difference. BBR begins its cycle at a random phase.
fn is_random(window: &Window) -> bool {
    let Window { path, variants, random_loss, .. } = window;
    variants.len() > 1 || path.red.is_some() || *random_loss > 0.0 || variants[0] == Variant::Bbr
}

fn setup(window: &Window, seed: u64, repetition: u64) -> Setup {
    let Window { ref path, ref variants, stack, discipline, random_loss, .. } = *window;
    let dictated = &window.dictated;
    let class = |(nth, (source, &variant)): (usize, (&Source, &Variant))| Class {
        route: vec![0],
        reverse: None,
        round_trip: source.round_trip,
        access_rate: source.access_rate,
        variant,
        max_window: Some(source.max_window),
        initial_window: source.initial_window,
        load: Load::Bulk(Bulk {
            stop: dictated.stops[nth].unwrap_or(f64::INFINITY),
            packets: dictated.packets[nth].unwrap_or(u64::MAX),
            ..Bulk::endless(1, source.start, 0.0)
        }),
    };
    let plain = Link::drop_tail(path.capacity, path.buffer as f64);
    let links = vec![Link {
        discipline,
        red: path.red,
        random_loss,
        changes: dictated.changes.clone(),
        ..plain
    }];
    let classes = path.sources.iter().zip(variants).enumerate().map(class).collect();
    let seed = seed.wrapping_mul(REPETITIONS).wrapping_add(repetition);
    let longest_jitter = if path.sources.len() > 1 { f64::INFINITY } else { 0.0 };
    let scripts = if dictated.is_empty() { Vec::new() } else { dictated.scripts.clone() };
    Setup {
        longest_jitter,
        scripts,
        ..Setup::new(links, classes, stack, window.packet_size.0, seed)
    }
}
