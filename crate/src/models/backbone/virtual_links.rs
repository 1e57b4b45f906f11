//! `virtual-links`: each site sees one link, whose capacity `C*` stands for its whole route.
//!
//! The capacities are those at which each site's mean max-min rate, over independent laws of the
//! sites, equals its traffic. A virtual link carries just that traffic, so the equation is written
//! `E[φ_i(X) − min(X_i·c_i, C*_i)] = 0`, in which the states without congestion cancel exactly.
//! The paper's iteration can diverge. Here each site's equation is solved in a bracket, in turn.

use super::about::{LIMITED, RATE, VIRTUAL_CAPACITY};
use std::ops::Range;

use super::Backbone;
use super::points::{MAX_GRID, Nodes, Points};
use crate::framework::Code;
use crate::framework::outputs::distributions::{drawable, peak_sharing, shared_rates, write_rates};
use crate::framework::{Run, Unsolved};
use crate::math::anderson::Anderson;
use crate::math::batches::ratio_estimate;
use crate::math::peak_sharing::PeakSharing;
use crate::math::roots::falling_root;
use crate::units::{BitRate, Unit, format};

/// The samples, times the number of sites, and the limits on their number.
const SAMPLE_BUDGET: usize = 1_600_000;
const SAMPLES: [usize; 2] = [4000, 160_000];
/// The error of sampling is found by solving again on this many parts of the samples.
const FOLDS: usize = 8;
/// Above this share of time limited by a shared link, the sites are far from independent.
const DEPENDENT: f64 = 0.25;

/// The unknowns are `ln(C* − ρ)`, one for each site.
struct Equations<'a> {
    backbone: &'a Backbone,
    traffic: Vec<f64>,
    /// The unknowns' upper bounds, where `C*` is the narrowest link on the route.
    widest: Vec<f64>,
}

impl Equations<'_> {
    fn capacity(&self, site: usize, gap: f64) -> f64 {
        (self.traffic[site] + gap.exp()).min(self.backbone.network.narrowest(site).0)
    }

    fn law(&self, site: usize, gap: f64) -> PeakSharing {
        PeakSharing::new(
            self.traffic[site],
            self.backbone.sites[site].peak.0,
            self.capacity(site, gap),
        )
        .expect("the mean count was checked before solving")
    }

    fn laws(&self, gaps: &[f64]) -> Vec<PeakSharing> {
        gaps.iter().enumerate().map(|(site, &gap)| self.law(site, gap)).collect()
    }

    /// For each of a site's nodes, its mass under the law at `gap` over its chance of being drawn.
    fn factors(&self, points: &Points, site: usize, gap: f64) -> Vec<f64> {
        let masses = points.nodes[site].masses(&self.law(site, gap));
        masses.iter().zip(&points.drawn[site]).map(|(mass, drawn)| mass / drawn).collect()
    }

    /// Each point's weight.
    fn weights(&self, points: &Points, part: &Range<usize>, gaps: &[f64]) -> Vec<f64> {
        let mut weights = vec![1.0; part.len()];
        for (site, &gap) in gaps.iter().enumerate() {
            let (factors, places) =
                (self.factors(points, site, gap), &points.places[site][part.clone()]);
            weights
                .iter_mut()
                .zip(places)
                .for_each(|(weight, &node)| *weight *= factors[usize::from(node)]);
        }
        weights
    }

    /// Solves each site's equation in turn, within `bounds`, with the other sites held.
    fn sweep(&self, points: &Points, part: &Range<usize>, gaps: &mut [f64], bounds: &[[f64; 2]]) {
        let mut weights = self.weights(points, part, gaps);
        for site in 0..gaps.len() {
            let (places, rates) =
                (&points.places[site][part.clone()], &points.rates[site][part.clone()]);
            let (counts, peak) = (&points.nodes[site].0, self.backbone.sites[site].peak.0);
            // By node: the weight, and the weighted rate that the network takes from the site.
            let mut sums = vec![(0.0, 0.0); counts.len()];
            for ((&node, rate), weight) in places.iter().zip(rates).zip(&weights) {
                let node = usize::from(node);
                sums[node] =
                    (sums[node].0 + weight, sums[node].1 + weight * (counts[node] * peak - rate));
            }
            let before = self.factors(points, site, gaps[site]);
            let mut balance = |gap: f64| {
                let (factors, capacity) =
                    (self.factors(points, site, gap), self.capacity(site, gap));
                let (mut by_network, mut by_link) = (0.0, 0.0);
                for (node, &(weight, taken)) in sums.iter().enumerate() {
                    by_network += factors[node] / before[node] * taken;
                    by_link += factors[node] / before[node]
                        * weight
                        * (counts[node] * peak - capacity).max(0.0);
                }
                // If the network takes nothing, the link is as wide as it can be.
                if by_network > 0.0 { (by_link - by_network) / (by_link + by_network) } else { 1.0 }
            };
            gaps[site] = falling_root(&mut balance, gaps[site], 0.01, bounds[site], 1e-13);
            let after = self.factors(points, site, gaps[site]);
            let changes: Vec<f64> =
                after.iter().zip(&before).map(|(after, before)| after / before).collect();
            weights
                .iter_mut()
                .zip(places)
                .for_each(|(weight, &node)| *weight *= changes[usize::from(node)]);
        }
    }

    /// Solves all the equations on a part of the points, no further than `reach` below `start`.
    fn settle(
        &self,
        points: &Points,
        part: Range<usize>,
        start: &[f64],
        reach: f64,
        tolerance: f64,
    ) -> Option<Vec<f64>> {
        let bounds: Vec<[f64; 2]> =
            start.iter().zip(&self.widest).map(|(gap, &widest)| [gap - reach, widest]).collect();
        let (mut gaps, mut anderson) = (start.to_vec(), Anderson::new(5));
        for turn in 0..300 {
            let mut image = gaps.clone();
            self.sweep(points, &part, &mut image, &bounds);
            if image.iter().zip(&gaps).all(|(a, b)| (a - b).abs() < tolerance) {
                return Some(image);
            }
            // Mixing can stall at a bound, where plain sweeps do not.
            gaps = if turn % 20 < 15 { anderson.next(&gaps, &image) } else { image };
            gaps.iter_mut()
                .zip(&bounds)
                .for_each(|(gap, &[low, high])| *gap = gap.clamp(low, high));
        }
        None
    }

    /// Each site's `[rate, mean count, virtual capacity, limited]`.
    fn results(&self, points: &Points, part: Range<usize>, gaps: &[f64]) -> Vec<[f64; 4]> {
        let weights = self.weights(points, &part, gaps);
        let total: f64 = weights.iter().sum();
        let result = |(nth, law): (usize, PeakSharing)| {
            let count = |point: usize| points.nodes[nth].0[usize::from(points.places[nth][point])];
            let is_limited =
                |point| self.backbone.sites[nth].is_limited(count(point), points.rates[nth][point]);
            let limited: f64 =
                part.clone().zip(&weights).map(|(point, w)| w * f64::from(is_limited(point))).sum();
            [law.rate(), law.mean(), self.capacity(nth, gaps[nth]), limited / total]
        };
        self.laws(gaps).into_iter().enumerate().map(result).collect()
    }

    /// The solution, its points, and whether those are samples.
    fn solve(&self, run: &mut Run) -> Option<(Vec<f64>, Points, bool)> {
        /// The nodes also cover capacities whose gap is smaller by this logarithm.
        const MARGIN: f64 = 0.3;
        let (network, loads) = (&self.backbone.network, self.backbone.loads());
        let room = |&link: &usize| network.links[link].capacity.0 * (1.0 - loads[link]);
        let mut gaps: Vec<f64> = network
            .routes
            .iter()
            .map(|route| route.iter().map(room).fold(f64::INFINITY, f64::min).ln())
            .collect();
        gaps.iter_mut().zip(&self.widest).for_each(|(gap, &widest)| *gap = gap.min(widest));
        let (mut sampled, mut rough) = (false, true);
        for round in 0..24 {
            run.progress(1.0 - 0.7f64.powi(round));
            let lower: Vec<f64> = gaps.iter().map(|gap| gap - MARGIN).collect();
            let slowest = self.laws(&lower);
            let nodes: Vec<Nodes> = slowest.iter().map(Nodes::covering).collect();
            sampled |= nodes.iter().map(|nodes| nodes.0.len() as f64).product::<f64>() > MAX_GRID;
            let samples = (SAMPLE_BUDGET / gaps.len()).clamp(SAMPLES[0], SAMPLES[1])
                / if rough { 4 } else { 1 };
            let points = match sampled {
                true => Points::sampled(self.backbone, nodes, &self.laws(&gaps), samples, run.seed),
                false => Points::grid(self.backbone, nodes, &slowest),
            };
            let (reach, tolerance) = if sampled { (MARGIN, 1e-4) } else { (3.0 * MARGIN, 1e-9) };
            let found = self.settle(&points, 0..points.len(), &gaps, reach, tolerance)?;
            let moved = |site: usize| {
                (self.law(site, found[site]).mean() / self.law(site, gaps[site]).mean()).ln().abs()
            };
            let covered =
                (0..gaps.len()).all(|site| found[site] > lower[site] + 1e-6 || moved(site) < 1e-6);
            let near = (0..gaps.len()).all(|site| moved(site) < 0.1);
            if covered && (!sampled || (near && !rough)) {
                return Some((found, points, sampled));
            }
            rough &= !near && round < 8;
            gaps = found;
        }
        None
    }
}

pub(super) fn solve(backbone: &Backbone, run: &mut Run) -> Result<(), Unsolved> {
    let traffic = backbone.traffic();
    let mut widest = Vec::new();
    for (nth, site) in backbone.sites.iter().enumerate() {
        let capacity = backbone.network.narrowest(nth);
        if peak_sharing(site.traffic(), site.peak, capacity)?.mean() > 1e7 {
            return Err(Unsolved::TooLarge(
                "it handles at most 10 million transfers at a site".into(),
            ));
        }
        widest.push((capacity.0 - traffic[nth]).ln());
    }
    let equations = Equations { backbone, traffic, widest };
    let failed = || {
        Unsolved::NotConverged("no virtual capacities were found that balance the traffic".into())
    };
    let (gaps, points, sampled) = equations.solve(run).ok_or_else(failed)?;
    let results = equations.results(&points, 0..points.len(), &gaps);
    let fold = |nth: usize| {
        let part = nth * points.len() / FOLDS..(nth + 1) * points.len() / FOLDS;
        let own = equations.settle(&points, part.clone(), &gaps, 1.0, 1e-3)?;
        Some(equations.results(&points, part, &own))
    };
    let folds = (0..if sampled { FOLDS } else { 0 })
        .map(fold)
        .collect::<Option<Vec<_>>>()
        .ok_or_else(failed)?;

    let mut widest_interval: f64 = 0.0;
    for (nth, name) in backbone.names.routes.iter().enumerate() {
        let width = |value: usize| {
            ratio_estimate(&folds.iter().map(|fold| (fold[nth][value], 1.0)).collect::<Vec<_>>())
        };
        let counted = backbone.by_count(nth).map(|(metric, scale)| (metric, 1, scale));
        let others = [(&VIRTUAL_CAPACITY.metric, 2, [1.0, 0.0]), (&LIMITED.metric, 3, [1.0, 0.0])];
        for (metric, value, [factor, offset]) in
            [(&RATE.metric, 0, [1.0, 0.0])].into_iter().chain(counted).chain(others)
        {
            let mean = factor * results[nth][value] + offset;
            run.push_row(name, metric, mean, width(value).map(|spread| factor * spread.ci95));
        }
        widest_interval =
            widest_interval.max(width(1).map_or(0.0, |count| count.ci95 / results[nth][1]));
        if let Some(counts) = drawable(run, &equations.law(nth, gaps[nth])) {
            backbone.write_laws(run, nth, &counts);
            write_rates(
                run,
                name,
                shared_rates(&counts, backbone.sites[nth].peak, BitRate(results[nth][2])),
            );
        }
    }
    if sampled {
        let (count, width) =
            (format(points.len() as f64, Unit::Count), format(widest_interval, Unit::Probability));
        let message = format!(
            "With this many sites, virtual-links is estimated on {count} samples. That leaves its \
             numbers of transfers uncertain by up to {width}."
        );
        run.warn(Code::Sampled, message);
    }
    let most_limited = results.iter().fold(0.0, |most: f64, result| most.max(result[3]));
    if most_limited > DEPENDENT {
        let message = format!(
            "A shared link holds a site back {} of the time, so the sites are not independent as \
             virtual-links assumes. Trust exact, or a simulation.",
            format(most_limited, Unit::Probability)
        );
        run.warn(Code::DependentSites, message);
    }
    Ok(())
}
