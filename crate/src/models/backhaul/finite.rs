//! The finite-source model: each user alternates between one flow and a pause.
//!
//! While the link is not congested, the numbers of active users have binomial weights with odds
//! `β_k`. Beyond that, `π(x) = Σ β_k·r_k·(n_k − x_k + 1)/C·π(x − e_k)`. Newton's method finds the
//! `β_k` at which each class carries its traffic, `β_k·r_k·(n_k − E[X_k]) = n_k·a_k`.

use super::{Service, Users};
use crate::framework::Unsolved;
use crate::math::counts::Counts;
use crate::math::linear::{add_scaled, solve_dense};
use crate::units::{Unit, format};

const MAX_STATES: f64 = 6e6;
/// The box of states grows until each face holds less than this share of its class's mean.
const FACE_MASS: f64 = 1e-13;

/// The counts of one class that the box spans.
#[derive(Clone, Copy)]
struct Span {
    first: usize,
    width: usize,
}

/// Sums over the box. Counts are measured from each span's start.
struct Moments {
    total: f64,
    /// For each class, the mass at each count.
    marginals: Vec<Vec<f64>>,
    /// `Σ x_j·x_k·π`.
    products: Vec<Vec<f64>>,
    /// `Σ x_k·π` over the congested states, with the true counts.
    congested: Vec<f64>,
}

fn too_large() -> Unsolved {
    Unsolved::TooLarge(format!("it needs more than {} states", format(MAX_STATES, Unit::Count)))
}

pub(super) fn solve(classes: &[Users], capacity: f64) -> Result<Vec<Service>, Unsolved> {
    // Each class doubles the box at least.
    if classes.len() as f64 > MAX_STATES.log2() {
        return Err(too_large());
    }
    let mut odds: Vec<f64> =
        classes.iter().map(|class| class.traffic / (class.rate - class.traffic)).collect();
    let span = |(class, &odds): (&Users, &f64)| {
        let law =
            Counts::binomial(class.count as u64, odds, FACE_MASS * (class.count * odds).min(1.0));
        Span { first: law.first as usize, width: law.masses.len() }
    };
    let mut spans: Vec<Span> = classes.iter().zip(&odds).map(span).collect();
    let mut last_step = vec![0.0; classes.len()];
    for _ in 0..200 {
        if spans.iter().map(|span| span.width as f64).product::<f64>() > MAX_STATES {
            return Err(too_large());
        }
        let moments = moments(classes, capacity, &odds, &spans);
        if !moments.products.iter().flatten().all(|sum| sum.is_finite())
            || !moments.total.is_normal()
        {
            // The step went so far that the congested states overflowed. Take half of it back.
            last_step.iter_mut().for_each(|step| *step /= 2.0);
            odds.iter_mut().zip(&last_step).for_each(|(odds, step): (_, &f64)| *odds /= step.exp());
            continue;
        }
        let offset = |marginal: &Vec<f64>| {
            marginal.iter().zip(0..).map(|(m, x)| m * f64::from(x)).sum::<f64>() / moments.total
        };
        let offsets: Vec<f64> = moments.marginals.iter().map(offset).collect();
        let means: Vec<f64> =
            offsets.iter().zip(&spans).map(|(offset, span)| offset + span.first as f64).collect();

        // The derivative of a mean by ln β_j is a covariance.
        let equation = |(k, class): (usize, &Users)| {
            let idle = class.count - means[k];
            let covariance =
                |j: usize| moments.products[k][j] / moments.total - offsets[k] * offsets[j];
            let mut row: Vec<f64> =
                (0..classes.len()).map(|j| f64::from(j == k) - covariance(j) / idle).collect();
            row.push((class.count * class.line_load() / (odds[k] * idle)).ln());
            row
        };
        let Some(step) = solve_dense(classes.iter().enumerate().map(equation).collect()) else {
            break;
        };
        let longest = step.iter().fold(0.0, |longest: f64, step| longest.max(step.abs()));
        let grown = widen(classes, &moments, &means, &mut spans);
        if longest < 1e-9 && !grown {
            let service = |(k, class): (usize, &Users)| Service {
                share: class.count * class.line_load() / means[k],
                congestion: moments.congested[k] / moments.total / means[k],
            };
            return Ok(classes.iter().enumerate().map(service).collect());
        }
        last_step = step.iter().map(|step| step / longest.max(1.0)).collect();
        odds.iter_mut().zip(&last_step).for_each(|(odds, step)| *odds *= step.exp());
    }
    Err(Unsolved::NotConverged("no activity rates were found that carry the traffic".into()))
}

/// Lengthens each span whose last count still holds mass, by about as much as its decay asks.
fn widen(classes: &[Users], moments: &Moments, means: &[f64], spans: &mut [Span]) -> bool {
    let mut grown = false;
    for (k, span) in spans.iter_mut().enumerate() {
        let (marginal, room) =
            (&moments.marginals[k], classes[k].count as usize + 1 - span.first - span.width);
        let excess = marginal[span.width - 1] / moments.total / means[k].min(1.0) / FACE_MASS;
        if room > 0 && excess > 1.0 {
            let decay = (marginal[span.width - 2] / marginal[span.width - 1]).ln().max(1e-9);
            span.width += ((excess.ln() / decay) as usize + 2).min(2 * span.width).min(room);
            grown = true;
        }
    }
    grown
}

/// Fills the box a row at a time. Rows run along the widest span.
fn moments(classes: &[Users], capacity: f64, odds: &[f64], spans: &[Span]) -> Moments {
    let count = classes.len();
    let along = (0..count).max_by_key(|&k| spans[k].width).unwrap_or(0);
    let across: Vec<usize> = (0..count).filter(|&k| k != along).collect();
    let width = spans[along].width;
    let table = |k: usize, of: &dyn Fn(f64) -> f64| {
        (0..spans[k].width).map(|x| of((spans[k].first + x) as f64)).collect()
    };
    let weights: Vec<Vec<f64>> = (0..count)
        .map(|k| {
            let law = Counts::binomial(classes[k].count as u64, odds[k], 1e-100);
            table(k, &|x| law.mass(x as u64))
        })
        .collect();
    let gains: Vec<Vec<f64>> = (0..count)
        .map(|k| table(k, &|x| odds[k] * classes[k].rate * (classes[k].count - x + 1.0) / capacity))
        .collect();
    let (mut strides, mut states) = (vec![0; count], width);
    for &k in &across {
        (strides[k], states) = (states, states * spans[k].width);
    }

    let mut masses = vec![0.0; states];
    let mut sums = Moments {
        total: 0.0,
        marginals: spans.iter().map(|span| vec![0.0; span.width]).collect(),
        products: vec![vec![0.0; count]; count],
        congested: vec![0.0; count],
    };
    let mut place = vec![0; count];
    for start in (0..states).step_by(width) {
        let (earlier, row) = masses[..start + width].split_at_mut(start);
        let taken: f64 =
            across.iter().map(|&k| (spans[k].first + place[k]) as f64 * classes[k].rate).sum();
        let fitting = ((capacity * (1.0 + 1e-12) - taken) / classes[along].rate).floor() + 1.0;
        let free = (fitting - spans[along].first as f64).clamp(0.0, width as f64) as usize;
        add_scaled(
            &mut row[..free],
            across.iter().map(|&k| weights[k][place[k]]).product(),
            &weights[along],
        );
        for &k in across.iter().filter(|&&k| place[k] > 0) {
            add_scaled(&mut row[free..], gains[k][place[k]], &earlier[start - strides[k] + free..]);
        }
        for x in free.max(1)..width {
            let mass = row[x] + gains[along][x] * row[x - 1];
            row[x] = if mass < 1e-250 { 0.0 } else { mass };
        }

        let power_sums = |masses: &[f64], first: usize| {
            masses.iter().zip(first as u32..).fold([0.0; 3], |[s0, s1, s2], (mass, x)| {
                let x = f64::from(x);
                [s0 + mass, s1 + mass * x, s2 + mass * x * x]
            })
        };
        let (unheld, held) = (power_sums(&row[..free], 0), power_sums(&row[free..], free));
        let all = [0, 1, 2].map(|power| unheld[power] + held[power]);
        sums.total += all[0];
        add_scaled(&mut sums.marginals[along], 1.0, row);
        sums.products[along][along] += all[2];
        sums.congested[along] += held[1] + held[0] * spans[along].first as f64;
        for &k in &across {
            let x = place[k] as f64;
            sums.marginals[k][place[k]] += all[0];
            sums.congested[k] += held[0] * (x + spans[k].first as f64);
            sums.products[k][along] += all[1] * x;
            sums.products[along][k] += all[1] * x;
            across.iter().for_each(|&j| sums.products[k][j] += all[0] * x * place[j] as f64);
        }
        for &k in &across {
            place[k] = (place[k] + 1) % spans[k].width;
            if place[k] > 0 {
                break;
            }
        }
    }
    sums
}
