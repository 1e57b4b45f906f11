//! `flow-simulation` of the sites' sessions, under weighted max-min sharing.

use super::about;
use super::{Backbone, Site};
use crate::framework::outputs::distributions::ACTIVE_DISTRIBUTION;
use crate::framework::outputs::distributions::write_counts;
use crate::framework::outputs::flow_level::{AS_IS, Simulated, USUAL_EVENTS, write};
use crate::framework::{Run, Unsolved};
use crate::network::elastic::Sharer;
use crate::simulate::flows::{Class, Measured, State};

/// The blocks of values, by site, that follow the sites' total rates.
const ACTIVE: usize = 1;
const BUSY: usize = 2;
const RATE: usize = 3;
const LIMITED: usize = 4;
const SESSIONS: usize = 5;
const BLOCKS: usize = 6;

pub(super) fn solve(backbone: &Backbone, run: &mut Run) -> Result<(), Unsolved> {
    let sites = &backbone.sites;
    let class = |site: &Site| Class {
        session_rate: site.session_rate.0,
        files: site.files,
        think_time: site.think_time.0,
        ..Class::of_files(site.traffic().0, site.file_size.bits(), site.size_law, site.peak.0)
    };
    let classes: Vec<Class> = sites.iter().map(class).collect();
    let place = |block: usize, site: usize| block * sites.len() + site;
    let mut sharer = Sharer::new(&backbone.network, &backbone.claims);
    let mut rule = |state: &State, values: &mut [f64]| {
        let rates = sharer.rates(&|site| f64::from(state.active[site]));
        for (nth, (site, &rate)) in sites.iter().zip(rates).enumerate() {
            let count = f64::from(state.active[nth]);
            values[nth] = rate;
            values[place(ACTIVE, nth)] = count;
            values[place(BUSY, nth)] = count.min(1.0);
            values[place(RATE, nth)] = rate / count.max(1.0);
            values[place(LIMITED, nth)] = f64::from(site.is_limited(count, rate));
            values[place(SESSIONS, nth)] = count + state.thinking[nth];
        }
        true
    };
    let rows = |run: &mut Run, measured: &Measured| {
        for (nth, (site, name)) in sites.iter().zip(&backbone.names.routes).enumerate() {
            write(
                run,
                name,
                about::RATE,
                measured.ratio(place(RATE, nth), place(BUSY, nth)),
                AS_IS,
            );
            write(run, name, about::ACTIVE, measured.mean(place(ACTIVE, nth)), AS_IS);
            write(run, name, about::SESSIONS, measured.mean(place(SESSIONS, nth)), AS_IS);
            write(
                run,
                name,
                about::TRANSFER_TIME,
                measured.ratio(place(ACTIVE, nth), nth),
                [site.file_size.bits(), 0.0],
            );
            write(run, name, about::LIMITED, measured.mean(place(LIMITED, nth)), AS_IS);
            if run.detail {
                write_counts(run, name, &ACTIVE_DISTRIBUTION, &measured.law(2 * nth));
                write_counts(run, name, &about::SESSION_DISTRIBUTION, &measured.law(2 * nth + 1));
            }
        }
    };
    let tallied: Vec<usize> =
        (0..sites.len()).flat_map(|nth| [place(ACTIVE, nth), place(SESSIONS, nth)]).collect();
    Simulated {
        classes: &classes,
        width: BLOCKS * sites.len(),
        tallied: &tallied,
        events: USUAL_EVENTS,
    }
    .run(run, &mut rule, &rows)
}
