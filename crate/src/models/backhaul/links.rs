//! Checks that the `links` table is a tree, and that every class hangs on it.

use std::collections::HashMap;

use super::about::{LINK, LinkRow, PARENT, Plan, UPLOAD_RATE, UPLOAD_TRAFFIC};
use crate::fields::{Fault, Field, Place, quoted, suggestion};
use crate::network::tree::{Subscribers, TOP, Tree};
use crate::units::BitRate;

/// The most links from the top link down to a subscriber, without the top link.
const MAX_DEPTH: usize = 32;
/// More faults than this are the same mistake again.
const MAX_FAULTS: usize = 50;

/// The tree. Where there are faults, links that lead nowhere hang on the top.
pub(super) fn tree(
    top: BitRate,
    links: &[LinkRow],
    plans: &[Plan],
    (video, video_rate): (f64, BitRate),
    faults: &mut Vec<Fault>,
) -> Tree {
    let places: HashMap<&str, usize> =
        links.iter().map(|link| link.name.as_str()).zip(1..).collect();
    let mut find = |name: &str, at: &Place, field: &Field| {
        let place = if name.is_empty() { Some(TOP) } else { places.get(name).copied() };
        if place.is_none() && faults.len() < MAX_FAULTS {
            let hint = suggestion(name, places.keys().copied());
            faults.push(at.fault(field, format!("No link is named {}{hint}", quoted(name))));
        }
        place.unwrap_or(TOP)
    };
    let mut parents = vec![None];
    parents.extend(links.iter().map(|link| Some(find(&link.parent, &link.at, &PARENT))));
    let class = |plan: &Plan| {
        let link = find(&plan.link, &plan.at, &LINK);
        let capacity = if link == TOP { top } else { links[link - 1].capacity };
        Subscribers {
            airtime: plan.link_rate.map_or(1.0, |rate| capacity / rate),
            video: if plan.adaptive { 1.0 } else { video },
            video_rate: if plan.adaptive {
                plan.access_rate
            } else {
                video_rate.min(plan.access_rate)
            }
            .0,
            ..Subscribers::new(link, plan.users, plan.access_rate.0, plan.traffic.0)
        }
    };
    let classes = plans.iter().map(class).collect();
    cut_long_paths(&mut parents, links, faults);
    let capacities = [top].into_iter().chain(links.iter().map(|link| link.capacity));
    Tree::new(parents, capacities.map(|capacity| capacity.0).collect(), classes)
}

/// The same tree the other way, if some plan says what it sends. The other plans send nothing.
pub(super) fn upwards(
    down: &Tree,
    capacities: &[Option<BitRate>],
    plans: &[Plan],
    faults: &mut Vec<Fault>,
) -> Option<Tree> {
    plans.iter().find(|plan| plan.upload_rate.is_some() || plan.upload_traffic.is_some())?;
    let mut up = down.clone();
    for (capacity, given) in up.capacities.iter_mut().zip(capacities) {
        *capacity = given.map_or(*capacity, |it| it.0);
    }
    for (class, plan) in up.classes.iter_mut().zip(plans) {
        if plan.upload_rate.is_some() != plan.upload_traffic.is_some() && faults.len() < MAX_FAULTS
        {
            let missing = if plan.upload_rate.is_some() { &UPLOAD_TRAFFIC } else { &UPLOAD_RATE };
            faults.push(plan.at.fault(
                missing,
                "To plan uploads, give both the upload speed and the upload traffic",
            ));
        }
        class.rate = plan.upload_rate.map_or(class.rate, |it| it.0);
        (class.traffic, class.video) = (plan.upload_traffic.map_or(0.0, |it| it.0), 0.0);
    }
    Some(up)
}

/// Refuses a cycle or a branch that is too deep, at the parent of one of its links.
fn cut_long_paths(parents: &mut [Option<usize>], links: &[LinkRow], faults: &mut Vec<Fault>) {
    let mut depths = vec![None; parents.len()];
    let mut seen = vec![false; parents.len()];
    depths[TOP] = Some(0);
    let mut refuse = |link: usize, message: String| {
        faults.extend(
            (faults.len() < MAX_FAULTS).then(|| links[link - 1].at.fault(&PARENT, message)),
        );
    };
    for start in 1..parents.len() {
        let (mut path, mut link) = (Vec::new(), start);
        while depths[link].is_none() {
            if std::mem::replace(&mut seen[link], true) {
                let name = &links[link - 1].name;
                refuse(
                    link,
                    format!(
                        "The parents form a cycle: “{name}” is below itself. A tree's all lead to the top link"
                    ),
                );
                (parents[link], depths[link]) = (Some(TOP), Some(1));
                break;
            }
            path.push(link);
            link = parents[link].unwrap_or(TOP);
        }
        for &link in path.iter().rev() {
            let depth = parents[link].and_then(|parent| depths[parent]).unwrap_or(0) + 1;
            if depth == MAX_DEPTH + 1 {
                refuse(
                    link,
                    format!(
                        "The tree is too deep: its depth is past the limit of {MAX_DEPTH} links"
                    ),
                );
            }
            depths[link] = Some(depth);
        }
    }
}
