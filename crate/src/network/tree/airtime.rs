//! Balanced fairness where some links share airtime, and the links above them count bits.
//!
//! One radio alone is a change of units, and exact. In a tree, a radio looks to the others like a
//! wire, between its best rate and the rate that has the same load. What it costs its own subscribers
//! is then put right, by the difference between the radio alone and that wire alone. A few users need
//! no such stand-in, as their states can be counted.

use super::{Resolution, Served, Subscribers, TOP, Tree};

/// Where the wire lies from a radio's best rate to the rate of the same load. Against counted states
/// on random small trees, a quarter of the way leaves the smallest worst error.
const TOWARDS_LOAD: f64 = 0.25;
/// The most states that are counted, and the most mass that may lie at their edge.
const MAX_STATES: f64 = 2e6;
const MAX_EDGE: f64 = 2e-3;

/// Each class's share of its rate by the definition of balanced fairness, if the users are few enough.
fn counted(tree: &Tree) -> Option<Vec<f64>> {
    let all = tree.subscribers()[TOP];
    (all <= 7.0 && tree.capacities.len() <= 16 && tree.classes.iter().all(|it| it.traffic > 0.0))
        .then_some(())?;
    let users: Vec<&Subscribers> =
        tree.classes.iter().flat_map(|it| vec![it; it.count as usize]).collect();
    let paths: Vec<Vec<usize>> = users.iter().map(|user| tree.path(user.link).collect()).collect();
    let side = (libm::pow(MAX_STATES, 1.0 / all) as usize).min(24);
    let (mut masses, mut files) = (vec![1.0], vec![0; users.len()]);
    let (mut active, mut edge) = (vec![0.0; users.len()], 0.0);
    while let Some(place) = files.iter().position(|&count| count + 1 < side) {
        files[..place].fill(0);
        files[place] += 1;
        let (mut mass, mut links, mut stride) = (0.0f64, [0.0; 16], 1);
        for (nth, user) in users.iter().enumerate() {
            if files[nth] > 0 {
                let arriving = user.traffic * masses[masses.len() - stride];
                mass = mass.max(arriving / user.rate);
                paths[nth].iter().for_each(|&link| {
                    links[link] += user.cost_on(link) * arriving / tree.capacities[link]
                });
            }
            stride *= side;
        }
        mass = links.into_iter().fold(mass, f64::max);
        active.iter_mut().zip(&files).filter(|it| *it.1 > 0).for_each(|(sum, _)| *sum += mass);
        edge += if files.contains(&(side - 1)) { mass } else { 0.0 };
        masses.push(mass);
    }
    let (whole, mut first) = (masses.iter().sum::<f64>(), 0);
    let share = |class: &Subscribers| {
        first += class.count as usize;
        (class.traffic * whole / active[first - 1] / class.rate).min(1.0)
    };
    (edge <= MAX_EDGE * whole).then(|| tree.classes.iter().map(share).collect())
}

pub(super) fn serve(
    tree: &Tree,
    resolutions: &[Resolution],
    progress: &mut dyn FnMut(f64),
) -> Served {
    let mut is_radio = vec![false; tree.capacities.len()];
    tree.classes.iter().for_each(|class| is_radio[class.link] |= class.airtime != 1.0);
    let peak = |class: &Subscribers| match is_radio[class.link] {
        true => class.rate.min(tree.capacities[class.link] / class.airtime),
        false => class.rate,
    };
    let in_bits =
        |class: &Subscribers| Subscribers::new(class.link, class.count, peak(class), class.traffic);
    let mut wired = Tree { classes: tree.classes.iter().map(in_bits).collect(), ..tree.clone() };
    let (bits, times) = (tree.sums(&|_, class| class.demand()), tree.demands());
    for link in (0..is_radio.len()).filter(|&link| times[link] > 0.0) {
        let is_overloaded = times[link] >= tree.capacities[link];
        wired.capacities[link] *=
            libm::pow(bits[link] / times[link], if is_overloaded { 1.0 } else { TOWARDS_LOAD });
    }
    let mut served = wired.serve_bits(resolutions, progress);

    // Each radio alone, with all who are below it, under a top that is never full.
    let members: Vec<(usize, usize)> = (0..tree.classes.len())
        .flat_map(|nth| {
            tree.path(tree.classes[nth].link)
                .filter(|&link| is_radio[link])
                .map(move |link| (nth, link))
        })
        .collect();
    let alone = |capacities: &[f64], in_time: bool| {
        let seen = |&(nth, link): &(usize, usize)| {
            let class = &wired.classes[nth];
            let cost = if in_time { tree.classes[nth].cost_on(link) } else { 1.0 };
            Subscribers::new(link + 1, class.count, cost * class.rate, cost * class.traffic)
        };
        let classes: Vec<Subscribers> = members.iter().map(seen).collect();
        let top = 4.0
            * (capacities.iter().sum::<f64>()
                + classes.iter().map(|it| it.count * it.rate).sum::<f64>());
        let parents = [None].into_iter().chain(capacities.iter().map(|_| Some(TOP)));
        Tree::new(parents.collect(), [&[top], capacities].concat(), classes)
            .serve_bits(resolutions, &mut |_| ())
    };
    let (radio, wire) = (alone(&tree.capacities, true), alone(&wired.capacities, false));
    for ((&(nth, link), radio), wire) in members.iter().zip(&radio.services).zip(&wire.services) {
        let own = &mut served.services[nth];
        if !own.is_stalled() {
            let more = 1.0 / radio.share - 1.0 / wire.share;
            own.share = 1.0 / (1.0 / own.share + more).max(1.0 / radio.share);
            own.congestion =
                (own.congestion + radio.congestion - wire.congestion).clamp(radio.congestion, 1.0);
            let before = own.costs.extract_if(.., |cost| cost.0 == link).next();
            own.costs.push((link, (before.map_or(0.0, |cost| cost.1) + more).max(0.0)));
        }
    }
    // A signal that is slower than the plan is its link's doing.
    for (class, own) in
        tree.classes.iter().zip(&mut served.services).filter(|it| peak(it.0) < it.0.rate)
    {
        let slower = class.rate / peak(class);
        own.costs.iter_mut().for_each(|cost| cost.1 *= slower);
        let before = own.costs.extract_if(.., |cost| cost.0 == class.link).next();
        own.costs.push((class.link, before.map_or(0.0, |cost| cost.1) + slower - 1.0));
        (own.share, own.congestion) = (own.share / slower, 1.0);
    }
    let is_held_above = |(class, own): (&Subscribers, &super::Service)| {
        is_radio[class.link] && own.costs.iter().any(|cost| cost.0 != class.link && cost.1 > 0.02)
    };
    served.is_estimated = tree.classes.iter().zip(&served.services).any(is_held_above);
    let is_final = Resolution::sampling(resolutions) >= Resolution::sampling(Resolution::FINE);
    if let Some(shares) = is_final.then(|| counted(tree)).flatten() {
        served.services.iter_mut().zip(shares).for_each(|(own, share)| own.share = share);
        served.is_estimated = false;
    }
    served
}
