//! `flow-simulation` of an access line, with whole sessions.

use super::about;
use super::{Access, Application};
use crate::framework::outputs::distributions::ACTIVE_DISTRIBUTION;
use crate::framework::outputs::distributions::{shared_rates, write_counts, write_rates};
use crate::framework::outputs::flow_level::{AS_IS, Simulated, USUAL_EVENTS, write};
use crate::framework::{Metric, Run, Unsolved};
use crate::math::batches::Estimate;
use crate::report::SYSTEM;
use crate::simulate::flows::{Class, Measured, State};

/// The values of one direction, which follow the applications' rates and counts.
const ACTIVE: usize = 0;
const TRAFFIC: usize = 1;
const BUSY: usize = 2;
const RATE: usize = 3;
const FULL_RATE: usize = 4;
const CONGESTED: usize = 5;
const DEVIATION: usize = 6;
const VALUES: usize = 7;

pub(super) fn solve(access: &Access, run: &mut Run) -> Result<(), Unsolved> {
    let apps = &access.applications;
    let class = |app: &Application| Class {
        session_rate: app.session_rate.0,
        files: app.files,
        think_time: app.think_time.0,
        ..Class::of_files(
            app.traffic().0,
            app.file_size.bits(),
            app.size_law,
            access.directions[app.direction].peak.0,
        )
    };
    let classes: Vec<Class> = apps.iter().map(class).collect();
    let place = |direction: usize, value: usize| 2 * apps.len() + direction * VALUES + value;
    let thinking = place(2, 0);

    let mut rule = |state: &State, values: &mut [f64]| {
        let mut totals = [0.0; 2];
        apps.iter()
            .zip(&state.active)
            .for_each(|(app, &count)| totals[app.direction] += f64::from(count));
        let mut rates = [0.0; 2];
        for (nth, way) in access.directions.iter().enumerate() {
            let (count, wanted) = (totals[nth], totals[nth] * way.peak.0);
            let traffic = wanted.min(way.capacity.0);
            rates[nth] = traffic / count.max(1.0);
            let own = &mut values[place(nth, 0)..];
            (own[ACTIVE], own[TRAFFIC], own[BUSY], own[RATE]) =
                (count, traffic, count.min(1.0), rates[nth]);
            own[FULL_RATE] = f64::from(count > 0.0 && wanted <= way.capacity.0);
            own[CONGESTED] = f64::from(wanted >= way.capacity.0);
            own[DEVIATION] = (traffic - way.traffic.0).powi(2);
        }
        for (nth, (app, &count)) in apps.iter().zip(&state.active).enumerate() {
            (values[nth], values[apps.len() + nth]) =
                (f64::from(count) * rates[app.direction], f64::from(count));
        }
        values[thinking] = state.thinking.iter().sum();
        true
    };

    let rows = |run: &mut Run, measured: &Measured| {
        for (nth, way) in
            access.directions.iter().enumerate().filter(|(_, way)| way.traffic.0 > 0.0)
        {
            let mean = |value| measured.mean(place(nth, value));
            let while_busy = |value| measured.ratio(place(nth, value), place(nth, BUSY));
            let scale = [way.traffic.0.powi(-2), 0.0];
            let found: [(&Metric, Option<Estimate>, [f64; 2]); 6] = [
                (about::RATE, while_busy(RATE), AS_IS),
                (about::TRAFFIC, mean(TRAFFIC), AS_IS),
                (about::ACTIVE, mean(ACTIVE), AS_IS),
                (about::CONGESTION, mean(CONGESTED), AS_IS),
                (about::FULL_RATE, while_busy(FULL_RATE), AS_IS),
                (about::TRAFFIC_SCV, mean(DEVIATION), scale),
            ];
            found.into_iter().for_each(|(metric, estimate, scale)| {
                write(run, way.name, metric, estimate, scale)
            });
            if run.detail {
                let law = measured.law(nth);
                write_counts(run, way.name, &ACTIVE_DISTRIBUTION, &law);
                write_rates(run, way.name, shared_rates(&law, way.peak, way.capacity));
            }
            for (place, app) in apps.iter().enumerate().filter(|(_, app)| app.direction == nth) {
                let active = apps.len() + place;
                write(
                    run,
                    &app.name,
                    about::TRANSFER_TIME,
                    measured.ratio(active, place),
                    [app.file_size.bits(), 0.0],
                );
                write(run, &app.name, about::ACTIVE, measured.mean(active), AS_IS);
            }
        }
        write(run, SYSTEM, about::THINKING, measured.mean(thinking), AS_IS);
    };
    let tallied = [place(0, ACTIVE), place(1, ACTIVE)];
    Simulated { classes: &classes, width: thinking + 1, tallied: &tallied, events: USUAL_EVENTS }
        .run(run, &mut rule, &rows)
}
