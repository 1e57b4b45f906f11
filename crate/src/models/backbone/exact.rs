//! `exact`: the Markov chain of every site's transfers, under weighted max-min sharing.

use super::Backbone;
use super::about::{LIMITED, RATE};
use crate::framework::outputs::chains;
use crate::framework::outputs::distributions::write_rates;
use crate::framework::{Run, Unsolved};
use crate::math::lattice::Chain;
use crate::network::elastic::Sharer;
use crate::units::BitRate;

pub(super) fn solve(backbone: &Backbone, run: &mut Run) -> Result<(), Unsolved> {
    let sites = &backbone.sites;
    let arrivals: Vec<f64> = sites.iter().map(|site| site.session_rate.0 * site.files).collect();
    let start: Vec<f64> = sites.iter().map(|site| site.traffic() / site.peak).collect();
    let mut sharer = Sharer::new(&backbone.network, &backbone.claims);
    let mut rule = |counts: &[u32], endings: &mut [f64]| {
        let rates = sharer.rates(&|site| f64::from(counts[site]));
        (0..sites.len()).for_each(|nth| endings[nth] = rates[nth] / sites[nth].file_size.bits());
        true
    };
    let law = chains::solve(
        run,
        &Chain { arrivals: &arrivals, start: &start, width: sites.len() },
        &mut rule,
    )?;

    for (nth, (site, name)) in sites.iter().zip(&backbone.names.routes).enumerate() {
        let (mut busy, mut rate, mut limited, mut rates) = (0.0, 0.0, 0.0, Vec::new());
        law.for_each(|counts, endings, mass| {
            let (count, total) = (f64::from(counts[nth]), endings[nth] * site.file_size.bits());
            if count > 0.0 {
                busy += mass;
                rate += mass * total / count;
                limited += mass * f64::from(site.is_limited(count, total));
                rates.extend((run.detail && mass > 1e-9).then_some((total / count, mass)));
            }
        });
        let active = law.marginal(nth);
        let mean = active.expect(&|count| count);
        run.row(name, RATE, BitRate(rate / busy));
        for (metric, [factor, offset]) in backbone.by_count(nth) {
            run.push_row(name, metric, factor * mean + offset, None);
        }
        run.row(name, LIMITED, limited);
        if run.detail {
            backbone.write_laws(run, nth, &active);
            write_rates(run, name, rates);
        }
    }
    chains::write_truncation(run, &law);
    Ok(())
}
