//! `per-subscriber`: speeds, speed tests and video when links serve their subscribers in turn.

use super::about::*;
use super::{Backhaul, radios, tree};
use crate::framework::{Code, Headline, MAX_TRACES, Metric, Run, Unsolved, View};
use crate::lean::LEAN;
use crate::network::tree::{Experience, Resolution, SpeedTest, Subscribers, TOP};
use crate::report::{Figure, SYSTEM};
use crate::units::{BitRate, Bytes, Unit, format};

/// The percentiles of tests that are rows, with their places among the twentieths.
pub(super) const PERCENTILES: [(&Metric, usize); 3] =
    [(&TEST_SPEED_P5.metric, 1), (&TEST_SPEED_P20.metric, 4), (&TEST_SPEED_P50.metric, 10)];
/// A sampling error beyond this is told of.
const IMPRECISE: f64 = 0.05;
/// A point of a sweep or of a search gets this share of an answer's budget.
const IN_A_STUDY: f64 = 0.05;
/// The file size is tried this many times smaller and larger.
const OTHER_SIZES: f64 = 10.0;

pub(super) fn solve(backhaul: &Backhaul, run: &mut Run) -> Result<(), Unsolved> {
    let mut test = backhaul.provider.test;
    test.duration *= f64::from(backhaul.has_tests);
    let work = Resolution::sampling(Resolution::FINE) * if run.detail { 1.0 } else { IN_A_STUDY };
    let all = backhaul.tree.experiences(&test, work, &mut |share| run.progress(share));
    let mut curves = 0;
    for ((plan, class), own) in backhaul.plans.iter().zip(&backhaul.tree.classes).zip(&all) {
        tree::write_service(backhaul, plan, &own.service, run);
        if let Some([share, full]) = own.video {
            run.row(&plan.name, BITRATE, BitRate(share * class.video_rate));
            run.row(&plan.name, FULL_QUALITY, full);
        }
        let Some(tests) = &own.tests else { continue };
        run.row(&plan.name, TESTS_PASSING, tests.passing);
        for (metric, nth) in PERCENTILES {
            run.push_row(&plan.name, metric, tests.twentieths[nth] * class.rate, None);
        }
        if run.pictured && curves < MAX_TRACES {
            let points: Vec<_> = tests
                .twentieths
                .iter()
                .zip(0..)
                .map(|(&share, nth)| (share, 1.0 - f64::from(nth) / 20.0))
                .collect();
            run.series(&plan.name, &TESTS_REACHING, &TEST_SHARE, &points);
            curves += 1;
        }
    }
    if backhaul.has_links() && !LEAN {
        tree::write_links(backhaul, &|class| all[class].service.share, run);
    } else {
        run.row(SYSTEM, CONTENTION, backhaul.tree.contentions()[TOP]);
    }
    if !LEAN {
        radios::write(backhaul, run);
    }
    warn(&all, run);
    if run.pictured && run.leads && least_passing(&all).is_some() {
        write_other_sizes(backhaul, &test, run);
    }
    Ok(())
}

fn least_passing(all: &[Experience]) -> Option<f64> {
    all.iter().filter_map(|own| Some(own.tests.as_ref()?.passing)).reduce(f64::min)
}

fn write_other_sizes(backhaul: &Backhaul, test: &SpeedTest, run: &mut Run) {
    let [small, large] = [1.0 / OTHER_SIZES, OTHER_SIZES].map(|factor| {
        let test = SpeedTest { file_bits: factor * test.file_bits, ..*test };
        let all =
            backhaul.tree.experiences(&test, Resolution::sampling(Resolution::QUICK), &mut |_| ());
        let share = (100.0 * least_passing(&all).unwrap_or(1.0)).round();
        format!("{share}% if others' downloads average {}", Bytes(test.file_bits / 8.0))
    });
    run.fact(SYSTEM, &BY_FILE_SIZE, format!("It is about {small}, and {large}."));
}

fn warn(all: &[Experience], run: &mut Run) {
    let widest = all.iter().flat_map(|own| own.errors).fold(0.0, f64::max);
    if widest > IMPRECISE {
        let message = format!(
            "These figures are sampled, and here a share may be off by {}. Check by simulation for a firmer one.",
            format(widest, Unit::Probability)
        );
        run.warn(Code::Imprecise, message);
    }
    if all.iter().any(|own| own.is_approximate && own.service.share < 0.99) {
        run.warn(
            Code::Rough,
            "This is too large to sample whole. Each busy link is sampled alone, with like plans merged and \
             perhaps with shorter tests. Where two links on a path are busy, the result is on the gloomy side.",
        );
    }
}

/// For the paper's methods, which know only downloads.
pub(super) fn video_as_downloads(backhaul: &Backhaul, run: &mut Run) -> Result<(), Unsolved> {
    let is_full = |class: &Subscribers| class.traffic >= class.rate;
    if backhaul.tree.loads().iter().any(|load| load.overloaded)
        || backhaul.tree.classes.iter().any(is_full)
    {
        return Err(Unsolved::OutOfRange(
            "it takes video for downloads, which would overload a link".into(),
        ));
    }
    run.warn(
        Code::Ignored,
        "This method takes video for downloads. Only per-subscriber lets it adapt.",
    );
    Ok(())
}

/// Leads with the tests, and adds the video and the radios.
pub(super) fn add_to_headline(backhaul: &Backhaul, view: &View, headline: &mut Headline) {
    let fact = |metric: &Metric| {
        let fact = view.solution.facts.iter().find(|fact| fact.metric == metric.name);
        fact.map(|fact| format!(" {}", fact.text)).unwrap_or_default()
    };
    let mut figures = Vec::new();
    if let Some((worst, _)) = view.extremes(TESTS_PASSING) {
        let (passing, mark) = (
            (100.0 * worst.value).round(),
            format(backhaul.provider.test.pass_at, Unit::Probability),
        );
        let whose = if backhaul.plans.len() > 1 {
            format!(" on “{}”, the worst plan,", worst.subject)
        } else {
            String::new()
        };
        let tests = match worst.value < 0.995 {
            true => format!(
                "{passing}% of speed tests{whose} reach {mark} of the plan's rate.{}",
                fact(&BY_FILE_SIZE)
            ),
            false => format!("Practically every speed test reaches {mark} of its plan's rate."),
        };
        headline.sentence = match backhaul.overloaded().is_empty() {
            true if !backhaul.has_links()
                && backhaul.provider.factors(backhaul.years) == [1.0; 2] =>
            {
                tests
            }
            true => format!("{tests} {}", headline.sentence),
            false => format!("{} {tests}", headline.sentence),
        };
        figures = view.figures(&[
            ("Speed tests that pass", &worst.subject, TESTS_PASSING),
            ("80% of tests reach", &worst.subject, TEST_SPEED_P20),
        ]);
    }
    if let Some((worst, _)) = view.extremes(FULL_QUALITY) {
        let (rate, full) = (view.text(&worst.subject, BITRATE), format(worst.value, worst.unit));
        headline.sentence += &format!(
            " Video on “{}” averages {rate}, and has its full quality {full} of the time.",
            worst.subject
        );
        figures.push(Figure::new("Video at full quality", worst.value, worst.unit));
    }
    headline.sentence += &fact(&MENDED);
    if !figures.is_empty() {
        // A lone speed among several plans' would not say whose it is, so the worst share stands for them.
        let worst = view
            .extremes(RATE_SHARE)
            .map(|(row, _)| Figure::new("Worst plan's mean share", row.value, row.unit));
        let load = crate::framework::Model::load(backhaul)
            .map(|load| Figure::new("Busiest link's load", load, Unit::Probability));
        headline.figures = figures.into_iter().chain(worst).chain(load).take(4).collect();
    }
}
