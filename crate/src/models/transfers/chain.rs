//! Several classes, as a Markov chain on the lattice of their counts.

use super::Transfers;
use super::rates::{TcpRates, Weights, claims, write_goodput_ratio};
use super::results::write_classes;
use super::slow_start::slow_starts;
use crate::framework::outputs::chains;
use crate::framework::outputs::distributions::ACTIVE_DISTRIBUTION;
use crate::framework::outputs::distributions::write_counts;
use crate::framework::{Run, Unsolved};
use crate::math::lattice::{Chain, Stationary};
use crate::network::elastic::Sharer;

/// Solves the chain whose rule first writes each class's goodput, and gives the mean counts.
fn solve(
    transfers: &Transfers,
    run: &mut Run,
    width: usize,
    goodputs: &mut dyn FnMut(&[u32], &mut [f64]) -> bool,
) -> Result<(Stationary, Vec<f64>), Unsolved> {
    let classes = &transfers.classes;
    let arrivals: Vec<f64> =
        classes.iter().map(|class| (class.traffic / class.file_size).0).collect();
    let start: Vec<f64> = (0..classes.len()).map(|class| transfers.least_active(class)).collect();
    let mut rule = |counts: &[u32], values: &mut [f64]| {
        let found = goodputs(counts, values);
        values.iter_mut().zip(classes).for_each(|(rate, class)| *rate /= class.file_size.bits());
        found
    };
    let law = chains::solve(run, &Chain { arrivals: &arrivals, start: &start, width }, &mut rule)?;
    let mut active = Vec::new();
    for (class, name) in transfers.names.routes.iter().enumerate() {
        let marginal = law.marginal(class);
        active.push(marginal.expect(&|count| count));
        if run.detail {
            write_counts(run, name, &ACTIVE_DISTRIBUTION, &marginal);
        }
    }
    Ok((law, active))
}

pub(super) fn lossless(
    transfers: &Transfers,
    weights: Weights,
    run: &mut Run,
) -> Result<(), Unsolved> {
    let claims = claims(transfers, weights);
    let mut sharer = Sharer::new(&transfers.tcp.network, &claims);
    let mut goodputs = |counts: &[u32], values: &mut [f64]| {
        values.copy_from_slice(sharer.rates(&|class| f64::from(counts[class])));
        true
    };
    let (law, active) = solve(transfers, run, claims.len(), &mut goodputs)?;
    write_classes(transfers, run, &active, &[]);
    chains::write_truncation(run, &law);
    Ok(())
}

pub(super) fn tcp(transfers: &Transfers, run: &mut Run) -> Result<(), Unsolved> {
    let mut rates = TcpRates::new(transfers);
    let (law, active) =
        solve(transfers, run, TcpRates::width(transfers), &mut |counts, values| {
            rates.write(counts, values)
        })?;
    let slow_starts = slow_starts(transfers, &active, &law.means()[active.len()..]);
    write_classes(transfers, run, &active, &slow_starts);
    chains::write_truncation(run, &law);
    if run.detail {
        write_goodput_ratio(transfers, run, &active);
    }
    Ok(())
}
