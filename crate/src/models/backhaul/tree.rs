//! `multi-source` on a tree of links.

use super::about::{
    CONGESTION, CONTENTION, LEAST_SHARE, LIMITED_BY, Plan, RATE_SHARE, THROUGHPUT, UTILIZATION,
};
use super::{Backhaul, LEAST_CONGESTION};
use crate::framework::{Code, Run, Unsolved};
use crate::network::tree::{Resolution, Service};
use crate::units::{BitRate, Unit, format};

/// A link that adds less than this share to a class's time does not limit it.
const LEAST_COST: f64 = 1e-6;
/// The most overloaded links that a warning names.
const MAX_NAMED: usize = 5;

pub(super) fn solve(backhaul: &Backhaul, run: &mut Run) -> Result<(), Unsolved> {
    let tree = &backhaul.tree;
    let served = tree.serve(Resolution::FINE, &mut |share| run.progress(0.7 * share));
    let services = &served.services;
    if served.is_estimated {
        run.warn(Code::Rough, "Where a radio and a link above it are both busy, this is an estimate: usually within 3%, and at worst about 12%. Per-subscriber needs none.");
    }
    if let Some(resolution) = served.rounded {
        let rougher =
            tree.serve(&[resolution.halved()], &mut |share| run.progress(0.7 + 0.3 * share));
        warn_of_rounding(services, &rougher.services, run);
    }
    for (plan, service) in backhaul.plans.iter().zip(services) {
        write_service(backhaul, plan, service, run);
    }
    write_links(backhaul, &|class| services[class].share, run);
    super::radios::write(backhaul, run);
    Ok(())
}

pub(super) fn write_service(backhaul: &Backhaul, plan: &Plan, service: &Service, run: &mut Run) {
    let congestion = if service.congestion < LEAST_CONGESTION { 0.0 } else { service.congestion };
    run.row(&plan.name, THROUGHPUT, plan.access_rate * service.share);
    run.row(&plan.name, RATE_SHARE, service.share);
    run.row(&plan.name, CONGESTION, congestion);
    if run.detail {
        let link = service.costliest(|_| true).filter(|&(_, cost)| cost >= LEAST_COST);
        let limit = link.map_or("access rate", |(link, _)| backhaul.provider.name(link));
        run.fact(&plan.name, &LIMITED_BY, limit.into());
    }
}

/// The links' rows and overloads, from each class's `share` of its rate.
pub(super) fn write_links(backhaul: &Backhaul, share: &dyn Fn(usize) -> f64, run: &mut Run) {
    let tree = &backhaul.tree;
    let least = tree.below(f64::INFINITY, f64::min, &|class, _| share(class));
    for (link, (load, contention)) in tree.loads().iter().zip(tree.contentions()).enumerate() {
        let subject = backhaul.subject(link);
        run.row(subject, UTILIZATION, (load.offered / tree.capacities[link]).clamp(0.0, 1.0));
        run.row(subject, CONTENTION, contention);
        if least[link].is_finite() {
            run.row(subject, LEAST_SHARE, least[link]);
        }
    }
    warn_of_overloads(backhaul, run);
}

fn warn_of_rounding(services: &[Service], rougher: &[Service], run: &mut Run) {
    let most = |gap: fn(&Service, &Service) -> f64| {
        let gaps = services.iter().zip(rougher).map(|(fine, rough)| gap(fine, rough).abs());
        format(gaps.fold(0.0, f64::max), Unit::Probability)
    };
    let message = format!(
        "The rates share no grid that is small enough for this tree, so each branch was rounded to \
         one of its own. Steps twice as large change a throughput by at most {} and a congestion \
         rate by at most {}, so the error is of about that size.",
        most(|fine, rough| rough.share / fine.share - 1.0),
        most(|fine, rough| rough.congestion - fine.congestion),
    );
    run.warn(Code::Rounded, message);
}

fn warn_of_overloads(backhaul: &Backhaul, run: &mut Run) {
    let (links, mut lines) =
        (backhaul.overloaded(), backhaul.tree.classes.iter().zip(&backhaul.plans));
    if !links.is_empty() {
        let need = |&(link, demand): &(usize, f64)| {
            format!("{} needs more than {}", backhaul.provider.noun(link), BitRate(demand))
        };
        let mut needs: Vec<String> = links.iter().take(MAX_NAMED).map(need).collect();
        needs.extend(
            (links.len() > MAX_NAMED)
                .then(|| format!("and so do {} more links", links.len() - MAX_NAMED)),
        );
        let message = format!(
            "There is an overload: {}. Behind an overloaded link transfers pile up without end, and \
             each user gets only a part of what they ask. To the rest of the tree it is always full.",
            needs.join("; ")
        );
        run.warn(Code::Overloaded, message);
    }
    if let Some((_, plan)) = lines.find(|(class, _)| class.overload_their_lines()) {
        let others = lines.filter(|(class, _)| class.overload_their_lines()).count();
        let others = if others > 0 { format!(" and {others} more") } else { String::new() };
        let message = format!(
            "There is an overload on the access lines of “{}”{others}: each user asks {} of a line \
             of {}, which is then always full while transfers pile up.",
            plan.name, plan.traffic, plan.access_rate
        );
        run.warn(Code::Overloaded, message);
    }
}
