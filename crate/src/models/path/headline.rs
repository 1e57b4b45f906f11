//! The answer of `path`, in words.

use super::about::*;
use super::limit::Limit;
use super::remedies::LONG_QUEUE;
use super::{MUCH_LESS, Path, Transfer};
use crate::fields::Choice;
use crate::framework::{Headline, View};
use crate::measurement::diagnose;
use crate::report::{Figure, SYSTEM};
use crate::units::{BitRate, Seconds, Unit, format};

/// What the leading method says holds the speed down.
pub(super) fn limit(view: &View) -> Option<Limit> {
    let mut facts = view.solution.facts.iter();
    Limit::named(&facts.find(|it| it.method == view.method.name && it.metric == LIMIT.name)?.text)
}

/// A file that averages far less than the long-run speed needs a word, or the two seem to disagree.
fn slow_file(path: &Path, view: &View) -> Option<String> {
    let (time, goodput) = view.value(SYSTEM, TRANSFER_TIME).zip(view.value(SYSTEM, GOODPUT))?;
    let mean = path.file_size? / Seconds(time);
    match mean.0 / goodput {
        ..MUCH_LESS => {
            Some(format!(" The file averages only {mean}, as the window has to climb first."))
        }
        1.1.. if path.duration.is_some() => {
            Some(format!(" The file, whose time differs from the test's, averages {mean}."))
        }
        _ => None,
    }
}

fn forecast(path: &Path, view: &View) -> String {
    let kind = match view.leads(PathMethod::Mathis) || view.leads(PathMethod::Padhye) {
        true => "Reno",
        false => path.variant.label(),
    };
    let who = match path.connections {
        1.0 => format!("One {kind} connection gets"),
        count => format!("{} {kind} connections together get", format(count, Unit::Count)),
    };
    let is_timed = view.leads(PathMethod::Refined) || view.method.simulated;
    let test = path.duration.filter(|_| is_timed).map(|it| format!(" in a test of {it}"));
    let why = limit(view).map(|limit| format!(" {}", limit.sentence(path)));
    let queue = view.value(SYSTEM, DELAY).map(Seconds).filter(|&it| it >= LONG_QUEUE);
    let queue = queue.map(|it| format!(" Its queue adds {it} to the round trip."));
    let [test, why, more] =
        [test, why, slow_file(path, view).or(queue)].map(Option::unwrap_or_default);
    format!("{who} {} out of {}{test}.{why}{more}", view.text(SYSTEM, GOODPUT), path.capacity)
}

pub(super) fn headline(Transfer { path, measured }: &Transfer, view: &View) -> Headline {
    let is_modelled = !view.leads(PathMethod::Measured);
    let mut figures = Vec::new();
    let sentence = match measured {
        None => forecast(path, view),
        Some(test) => {
            figures
                .extend(test.before.iter().map(|it| Figure::new("Before", it.goodput, Unit::Rate)));
            figures.push(Figure::new("Measured", test.goodput, Unit::Rate));
            let modelled =
                format!(" With these inputs the model gives {}.", view.text(SYSTEM, GOODPUT));
            let modelled = if is_modelled { modelled.as_str() } else { "" };
            format!(
                "The test got {}. {}{modelled}",
                BitRate(test.goodput),
                diagnose(test).sentence()
            )
        }
    };
    if is_modelled {
        let label = if measured.is_some() { "With these inputs" } else { "Goodput" };
        figures.extend(
            view.figures(&[(label, SYSTEM, GOODPUT), ("Time for the file", SYSTEM, TRANSFER_TIME)]),
        );
        let share = view.value(SYSTEM, THROUGHPUT).unwrap_or_default() / path.link_rate().0;
        figures.push(Figure::new("Share of the link", share, Unit::Probability));
    }
    figures.extend(view.figures(&[
        ("Window to fill it", SYSTEM, WINDOW_NEEDED),
        (DELAY.label, SYSTEM, DELAY),
        (BDP.label, SYSTEM, BDP),
    ]));
    figures.truncate(4);
    Headline { sentence, figures }
}
