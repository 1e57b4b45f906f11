//! The method `measured`: a test as it ran, whatever the other fields now say.

use super::about::*;
use crate::framework::{Metric, Run};
use crate::measurement::{Sample, Test, diagnose};
use crate::report::SYSTEM;
use crate::units::BitRate;

/// The subjects of the two tests' curves. The earlier test's rows have the second too.
pub(super) const NOW: &str = "the test";
pub(super) const BEFORE: &str = "before";

pub(super) fn write(test: &Test, run: &mut Run) {
    run.row(SYSTEM, GOODPUT, BitRate(test.goodput));
    if let Some(before) = &test.before {
        run.row(BEFORE, GOODPUT, BitRate(before.goodput));
    }
    if !run.detail {
        return;
    }
    let diagnosis = diagnose(test);
    run.fact(SYSTEM, &DIAGNOSIS, diagnosis.cause.name().into());
    run.fact(SYSTEM, &CERTAINTY, diagnosis.certainty().into());
    run.fact(SYSTEM, &FINDING, diagnosis.sentence());
    for line in diagnosis.evidence {
        run.fact(SYSTEM, &EVIDENCE, line);
    }
    if let Some(before) = &test.before {
        let (rate, cause) = (BitRate(before.goodput), diagnose(before).sentence());
        run.fact(BEFORE, &FINDING, format!("The test before got {rate}. {cause}"));
    }
    if let Some(command) = diagnosis.next {
        run.fact(SYSTEM, &NEXT_STEP, command.into());
    }
    for (subject, test) in [(NOW, Some(test)), (BEFORE, test.before.as_deref())] {
        let mut curve = |metric: &Metric, of: fn(&Sample) -> Option<f64>| {
            let samples = test.iter().flat_map(|test| &test.samples);
            let points: Vec<_> = samples.filter_map(|it| Some((it.time, of(it)?))).collect();
            if !points.is_empty() {
                run.series(subject, metric, &TIME, &points);
            }
        };
        curve(GOODPUT, |it| Some(it.rate));
        curve(&WINDOW, |it| it.cwnd);
        curve(&RTT, |it| it.rtt);
    }
}
