//! Transfers that form one processor-sharing queue, whose law is a product.

use super::Transfers;
use super::rates::{TcpRates, Weights, claims, write_packet_level};
use super::results::write_classes;
use super::slow_start::slow_starts;
use crate::framework::outputs::distributions::ACTIVE_DISTRIBUTION;
use crate::framework::outputs::distributions::{drawable, peak_sharing, write_counts, write_part};
use crate::framework::{MAX_TRACES, Run, Unsolved};
use crate::math::counts::Counts;
use crate::math::linear::add_scaled;
use crate::units::{BitRate, Unit, format};

const MAX_STATES: usize = 2_000_000;

/// Whether a lossless method cannot tell the classes apart.
pub(super) fn is_one_queue(transfers: &Transfers, weights: Weights) -> bool {
    let (claims, routes) = (claims(transfers, weights), &transfers.tcp.network.routes);
    (1..claims.len()).all(|k| {
        claims[k].weight == claims[0].weight
            && claims[k].cap == claims[0].cap
            && routes[k] == routes[0]
    })
}

/// Equal shares with no loss: `s_n = min(n·r, C)`.
pub(super) fn lossless(transfers: &Transfers, run: &mut Run) -> Result<(), Unsolved> {
    let traffic: BitRate = transfers.classes.iter().map(|class| class.traffic).sum();
    let law = peak_sharing(traffic, transfers.tcp.peak(0), transfers.tcp.network.narrowest(0))?;
    let time_per_bit = law.time_per_bit();
    let active: Vec<f64> =
        transfers.classes.iter().map(|class| class.traffic.0 * time_per_bit).collect();
    write_classes(transfers, run, &active, &[]);
    if let Some(counts) = drawable(run, &law) {
        for (name, class) in transfers.names.routes.iter().zip(&transfers.classes).take(MAX_TRACES)
        {
            write_part(run, name, &ACTIVE_DISTRIBUTION, &counts, class.traffic / traffic);
        }
    }
    Ok(())
}

/// `P(n) ∝ Π traffic/s_j`, where `s_j` is the goodput of `j` connections.
pub(super) fn tcp(transfers: &Transfers, run: &mut Run) -> Result<(), Unsolved> {
    let (traffic, least) = (transfers.classes[0].traffic.0, transfers.least_active(0));
    let too_large = || {
        Unsolved::TooLarge(format!(
            "it needs more than {} states",
            format(MAX_STATES as f64, Unit::Count)
        ))
    };
    if least > 1e9 {
        return Err(too_large());
    }
    // No state is served faster than with every transfer at its peak, so the mass starts here.
    let first = (least - 10.0 * least.sqrt()).max(0.0) as u32;
    let mut rates = TcpRates::new(transfers);
    let mut values = vec![0.0; TcpRates::width(transfers)];
    let (mut masses, mut sums, mut total) = (Vec::<f64>::new(), values.clone(), 0.0);
    let (mut mass, mut best) = (1.0, 0.0f64);
    for count in first.. {
        if !rates.write(&[count], &mut values) {
            return Err(Unsolved::NotConverged(format!(
                "the rates of {count} transfers were not found"
            )));
        }
        let ratio = if count == first { 1.0 } else { traffic / values[0] };
        mass *= ratio;
        masses.push(mass);
        total += mass;
        add_scaled(&mut sums, mass, &values);
        if count > first.max(1)
            && ratio < 1.0
            && mass < 1e-14 * total.min(total - masses[0]) * (1.0 - ratio)
        {
            break;
        }
        best = best.max(values[0]);
        if values[0] < traffic.min(0.999 * best) {
            return Err(Unsolved::OutOfRange(format!(
                "with {count} transfers the goodput has fallen below the traffic, so they would pile up without end"
            )));
        }
        if masses.len() == MAX_STATES {
            return Err(too_large());
        }
        if total > 1e100 {
            // The states so far weigh nothing beside those to come, but for the last few.
            masses
                .iter_mut()
                .rev()
                .take_while(|mass| **mass > 0.0)
                .for_each(|old| *old = if *old < 1.0 { 0.0 } else { *old / total });
            sums.iter_mut().for_each(|sum| *sum /= total);
            (mass, total) = (mass / total, 1.0);
        }
        if count % 4096 == 0 {
            run.progress(masses.len() as f64 / MAX_STATES as f64);
        }
    }
    let law = Counts { first: first.into(), masses }.normalised();
    let active = law.expect(&|count| count);
    let offered: Vec<f64> = sums[1..].iter().map(|sum| sum / total).collect();
    let slow_starts = slow_starts(transfers, &[active], &offered);
    write_classes(transfers, run, &[active], &slow_starts);
    if run.detail {
        write_counts(run, &transfers.names.routes[0], &ACTIVE_DISTRIBUTION, &law);
        write_packet_level(transfers, run, active);
    }
    Ok(())
}
