//! The answer for a tree of links, and the tree as it is drawn.

use super::Backhaul;
use super::about::{LEAST_SHARE, LIMITED_BY, RATE_SHARE, THROUGHPUT};
use crate::framework::{Headline, View};
use crate::math::order::order_of_numbers;
use crate::network::tree::{Subscribers, TOP};
use crate::report::{Branch, Figure, Row, SYSTEM};
use crate::units::{BitRate, Unit, format};

impl Backhaul {
    /// The subject of a link's rows.
    pub(super) fn subject(&self, link: usize) -> &str {
        if link == TOP { SYSTEM } else { self.provider.name(link) }
    }

    /// The overloaded links, those with most traffic first, each with all the traffic below it.
    pub(super) fn overloaded(&self) -> Vec<(usize, f64)> {
        let downloads = self.tree.downloads();
        let (loads, demands) = (downloads.loads(), downloads.demands());
        let links = order_of_numbers(loads.len(), &|link| demands[link]).into_iter().rev();
        links.filter(|&link| loads[link].overloaded).map(|link| (link, demands[link])).collect()
    }
}

pub(super) fn headline(backhaul: &Backhaul, view: &View) -> Headline {
    let (tree, overloaded) = (&backhaul.tree, backhaul.overloaded());
    let (loads, subscribers) = (tree.loads(), tree.subscribers()[TOP]);
    let firm = tree.downloads().loads();
    let is_stuck = |class: &Subscribers| {
        class.overload_their_lines() || tree.path(class.link).any(|link| firm[link].overloaded)
    };
    let answered = view.column(RATE_SHARE).zip(&tree.classes).filter(|(_, class)| !is_stuck(class));
    let worst = answered.map(|(row, _)| row).min_by(|a, b| a.value.total_cmp(&b.value));
    let stuck: f64 =
        tree.classes.iter().filter(|class| is_stuck(class)).map(|class| class.count).sum();
    let mut sentence = match overloaded[..] {
        [] if stuck > 0.0 => {
            backhaul.opening("some subscribers ask more than their own lines can carry. ")
        }
        [] => String::new(),
        [(link, demand), ..] => {
            let which = match overloaded.len() {
                1 => backhaul.opening("one link is overloaded:"),
                count => backhaul.opening(&format!("there are {count} overloaded links, of which")),
            };
            format!(
                "{which} {} needs more than {}. ",
                backhaul.provider.noun(link),
                BitRate(demand)
            )
        }
    };
    let every = if sentence.is_empty() {
        backhaul.opening("on average")
    } else {
        "Elsewhere, on average".into()
    };
    sentence += &worst.map(|worst| served(&every, worst, view)).unwrap_or_default();

    let loads =
        loads.iter().zip(&backhaul.tree.capacities).map(|(load, capacity)| load.offered / capacity);
    let mut figures: Vec<Figure> = worst
        .iter()
        .map(|row| Figure::new("Worst plan's mean share", row.value, row.unit))
        .collect();
    figures.push(Figure::new("Busiest link's load", loads.fold(0.0, f64::max), Unit::Probability));
    figures.push(Figure::new("Subscribers", subscribers, Unit::Count));
    figures.extend((stuck > 0.0).then(|| Figure::new("Behind an overload", stuck, Unit::Count)));
    Headline { sentence: sentence.trim_end().into(), figures }
}

fn served(every: &str, worst: &Row, view: &View) -> String {
    if worst.value > 0.9995 {
        return format!("{every} every plan gets its full rate.");
    }
    let mut facts = view.solution.facts.iter().filter(|fact| fact.metric == LIMITED_BY.name);
    let limit = facts.find(|fact| fact.subject == worst.subject);
    format!(
        "{every} the worst plan gets {} of its rate: {}, at {}{}.",
        format(worst.value, worst.unit),
        worst.subject,
        view.text(&worst.subject, THROUGHPUT),
        limit.map(|fact| format!(", held back by “{}”", fact.text)).unwrap_or_default()
    )
}

pub(super) fn all(backhaul: &Backhaul, view: &View) -> Vec<Branch> {
    let Backhaul { tree, provider, plans, .. } = backhaul;
    let (loads, attached, downloads) = (tree.loads(), tree.attached(), tree.downloads());
    let (firm, demands) = (downloads.loads(), downloads.demands());
    let (subscribers, contentions) = (tree.subscribers(), tree.contentions());
    let mut shares = view.column(LEAST_SHARE).peekable();
    let branch = |link: usize| Branch {
        name: provider.name(link).into(),
        subject: backhaul.subject(link).into(),
        parent: tree.parent(link),
        path: provider.capacity_path(link),
        capacity: tree.capacities[link],
        load: loads[link].offered / tree.capacities[link],
        needs: firm[link].overloaded.then_some(demands[link]),
        stalled: tree.path(link).any(|link| firm[link].overloaded),
        subscribers: subscribers[link],
        contention: contentions[link],
        least_share: shares
            .next_if(|row| row.subject == backhaul.subject(link))
            .map(|row| row.value),
        classes: attached[link].iter().map(|&class| plans[class].name.clone()).collect(),
    };
    (0..loads.len()).map(branch).collect()
}
