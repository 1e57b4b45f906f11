//! The tree's recursion against balanced fairness from its definition, and rounding against exactness.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::*;

const EXACT: &[Resolution] = &[Resolution::exact(f64::INFINITY)];

fn served(tree: &Tree, resolutions: &[Resolution]) -> Vec<Service> {
    tree.serve(resolutions, &mut |_| ()).services
}

/// For each of three users, the share, the congestion and the time lost in all.
///
/// `Φ(x)` is the greatest, over the lines and links, of `Σ Φ(x − e_i)/C` over the users of each.
fn brute_force(tree: &Tree) -> Vec<(f64, f64)> {
    const FLOWS: usize = 26;
    let users: Vec<Subscribers> =
        tree.classes.iter().flat_map(|class| vec![*class; class.count as usize]).collect();
    let strides: Vec<usize> = (0..users.len()).map(|user| FLOWS.pow(user as u32)).collect();
    let mut masses = vec![1.0];
    let (mut active, mut held) = (vec![0.0; users.len()], vec![0.0; users.len()]);
    for state in 1..FLOWS.pow(users.len() as u32) {
        let busy =
            || (0..users.len()).filter(|&user| !(state / strides[user]).is_multiple_of(FLOWS));
        let pull = |user: usize| users[user].traffic * masses[state - strides[user]];
        let on_link = |link: usize| {
            let below = busy().filter(|&user| tree.path(users[user].link).any(|own| own == link));
            below.map(pull).sum::<f64>() / tree.capacities[link]
        };
        let lines = busy().map(|user| pull(user) / users[user].rate);
        let mass = lines.chain((0..tree.capacities.len()).map(on_link)).fold(0.0, f64::max);
        for user in busy() {
            active[user] += mass;
            held[user] += mass * f64::from(pull(user) / mass < users[user].rate * (1.0 - 1e-12));
        }
        masses.push(mass);
    }
    let whole: f64 = masses.iter().sum();
    let result = |(nth, user): (usize, &Subscribers)| {
        (user.traffic / user.rate * whole / active[nth], held[nth] / active[nth])
    };
    users.iter().enumerate().map(result).collect()
}

#[test]
fn small_random_trees_match_brute_force() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..150 {
        let links = random.random_range(1..5);
        let parents =
            (0..links).map(|link| (link > 0).then(|| random.random_range(0..link))).collect();
        let capacities = (0..links).map(|_| f64::from(random.random_range(6..17)) / 2.0).collect();
        let counts: &[f64] = [&[1.0, 1.0, 1.0][..], &[2.0, 1.0], &[3.0]][random.random_range(0..3)];
        let class = |&count: &f64| {
            Subscribers::new(
                random.random_range(0..links),
                count,
                f64::from(random.random_range(1..8)),
                random.random_range(0.05..0.35),
            )
        };
        let tree = Tree::new(parents, capacities, counts.iter().map(class).collect());
        let found = served(&tree, EXACT);
        let each =
            found.iter().zip(counts).flat_map(|(service, &count)| vec![service; count as usize]);
        for (service, (share, congestion)) in each.zip(brute_force(&tree)) {
            let gap = (service.share - share).abs().max((service.congestion - congestion).abs());
            assert!(gap < 1e-8, "{service:?}, not {share} and {congestion}, in {tree:?}");
        }
    }
}

/// Towers of sectors, each with a few plans, and every link at about 60% load.
fn provider(towers: usize, rates: [f64; 4]) -> Tree {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    let (mut parents, mut classes) = (vec![None], Vec::new());
    for _ in 0..towers {
        let tower = parents.len();
        parents.push(Some(TOP));
        for _ in 0..4 {
            let (link, mut count) = (parents.len(), || f64::from(random.random_range(1..30)));
            classes.extend(rates.map(|rate| Subscribers::new(link, count(), rate, 3.0)));
            parents.push(Some(tower));
        }
    }
    let mut tree = Tree::new(parents.clone(), vec![0.0; parents.len()], classes);
    tree.capacities =
        tree.demands().iter().map(|demand| (demand + 15.0 * demand.sqrt()).round()).collect();
    tree
}

#[test]
fn coarser_grids_stay_close() {
    let tree = provider(6, [23.0, 57.0, 115.0, 230.0]);
    let exact = served(&tree, EXACT);
    for (points, tolerance) in [(256.0, 3e-4), (64.0, 4e-3)] {
        let rounded = tree.serve(&[Resolution::rounded(points, 0.0)], &mut |_| ());
        assert!(rounded.rounded.is_some());
        let gaps = rounded.services.iter().zip(&exact).map(|(a, b)| (a.share - b.share).abs());
        let gap = gaps.fold(0.0, f64::max);
        assert!(gap < tolerance, "{gap} at {points} points");
    }
}

#[test]
fn a_class_is_the_same_as_its_users_one_by_one() {
    let tree = provider(2, [25.0, 50.0, 100.0, 250.0]);
    let mut single = tree.clone();
    let each =
        |class: &Subscribers| vec![Subscribers { count: 1.0, ..*class }; class.count as usize];
    single.classes = tree.classes.iter().flat_map(each).collect();
    let (mut singles, grouped) = (served(&single, EXACT).into_iter(), served(&tree, EXACT));
    for (class, service) in tree.classes.iter().zip(grouped) {
        let user = singles.nth(class.count as usize - 1).unwrap();
        assert!(
            (user.share - service.share).abs() + (user.congestion - service.congestion).abs()
                < 1e-10
        );
    }
}

#[test]
fn an_overloaded_branch_is_the_limit_of_a_nearly_full_one() {
    let at = |traffic: f64| {
        let class = |link, traffic| Subscribers::new(link, 10.0, 20.0, traffic);
        let classes = vec![class(1, traffic), class(2, 3.0)];
        served(&Tree::new(vec![None, Some(0), Some(0)], vec![110.0, 50.0, 80.0], classes), EXACT)
    };
    let (nearly, over) = (at(4.999_999), at(7.0));
    assert!((nearly[0].share - over[0].share).abs() < 1e-5 && over[0].is_stalled());
    assert_eq!(over[0].costs, [(1, f64::INFINITY)]);
    assert!((nearly[1].share - over[1].share).abs() < 1e-5 && over[1].share < 0.95);
}

#[test]
fn the_costliest_link_is_the_one_whose_upgrade_helps_most() {
    for (capacities, wanted) in [([400.0, 150.0], 1), ([290.0, 250.0], 0)] {
        let class = |link| Subscribers::new(link, 30.0, 50.0, 4.0);
        let tree = Tree::new(vec![None, Some(0)], capacities.into(), vec![class(1), class(0)]);
        let upgraded = |link: usize| {
            let mut tree = tree.clone();
            tree.capacities[link] = 1e4;
            served(&tree, EXACT)[0].share
        };
        assert_eq!(served(&tree, EXACT)[0].costliest(|_| true).unwrap().0, wanted);
        assert!(upgraded(wanted) > upgraded(1 - wanted));
    }
}
