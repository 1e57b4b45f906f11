//! `flow-simulation`: Abendroth's hybrid, of simulated arrivals and departures on computed rates.

use std::collections::BTreeMap;

use super::rates::{TcpRates, write_goodput_ratio};
use super::results::write_class;
use super::slow_start::slow_starts;
use super::{Transfers, trust};
use crate::framework::outputs::distributions::ACTIVE_DISTRIBUTION;
use crate::framework::outputs::distributions::write_counts;
use crate::framework::outputs::flow_level::{Simulated, USUAL_EVENTS, warn_unobserved};
use crate::framework::{MAX_TRACES, Run, Unsolved};
use crate::simulate::flows::{Class, Measured, State};

/// The rates of states are remembered up to this many values in all.
const MEMORY: usize = 2_000_000;
/// With more classes than this, states seldom come twice, and each event solves a fixed point.
const FEW_CLASSES: usize = 4;
const MAX_CLASSES: usize = 1000;

pub(super) fn solve(transfers: &Transfers, run: &mut Run) -> Result<(), Unsolved> {
    let count = transfers.classes.len();
    if count > MAX_CLASSES {
        return Err(Unsolved::TooLarge(format!("it follows at most {MAX_CLASSES} classes")));
    }
    let class = |(nth, class): (usize, &super::Class)| Class {
        start: transfers.least_active(nth),
        ..Class::of_files(
            class.traffic.0,
            class.file_size.bits(),
            class.size_law,
            transfers.tcp.peak(nth).0,
        )
    };
    let classes: Vec<Class> = transfers.classes.iter().enumerate().map(class).collect();
    // The values are those of `TcpRates`, then the counts.
    let width = TcpRates::width(transfers);
    let (mut rates, mut known) = (TcpRates::new(transfers), BTreeMap::<Vec<u32>, Vec<f64>>::new());
    let mut rule = |state: &State, values: &mut [f64]| {
        let (own, counts) = values.split_at_mut(width);
        counts.iter_mut().zip(&state.active).for_each(|(value, &count)| *value = f64::from(count));
        if let Some(remembered) = known.get(&state.active) {
            own.copy_from_slice(remembered);
            return true;
        }
        let found = rates.write(&state.active, own);
        if count <= FEW_CLASSES && known.len() * width < MEMORY {
            known.insert(state.active.clone(), own.to_vec());
        }
        found
    };
    let rows = |run: &mut Run, measured: &Measured| {
        let means = |values: std::ops::Range<usize>| {
            values.map(|v| measured.mean(v).map_or(0.0, |e| e.mean)).collect::<Vec<_>>()
        };
        let slow_starts =
            slow_starts(transfers, &means(width..width + count), &means(count..width));
        for (nth, class) in transfers.classes.iter().enumerate() {
            let Some(mut sharing) = measured.ratio(width + nth, nth) else {
                warn_unobserved(run);
                continue;
            };
            sharing.mean *= class.file_size.bits();
            sharing.ci95 *= class.file_size.bits();
            write_class(transfers, run, nth, sharing, slow_starts[nth].delay());
            if run.detail && nth < MAX_TRACES {
                write_counts(
                    run,
                    &transfers.names.routes[nth],
                    &ACTIVE_DISTRIBUTION,
                    &measured.law(nth),
                );
            }
        }
        trust::warn(transfers, run, &slow_starts);
    };
    let tallied: Vec<usize> = (width..width + count.min(MAX_TRACES)).collect();
    let hops =
        transfers.tcp.network.routes.iter().map(Vec::len).sum::<usize>() as f64 / count as f64;
    let links = transfers.tcp.network.links.len() as f64;
    let events =
        USUAL_EVENTS / if count <= FEW_CLASSES { 1.0 } else { 4.0 * hops * hops * links.sqrt() };
    Simulated { classes: &classes, width: width + count, tallied: &tallied, events }
        .run(run, &mut rule, &rows)?;
    if run.detail && count > 1 {
        let active: Vec<f64> = (0..2).map(|class| transfers.least_active(class)).collect();
        write_goodput_ratio(transfers, run, &active);
    }
    Ok(())
}
