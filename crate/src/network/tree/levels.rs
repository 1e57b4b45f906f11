//! Sharing as shapers and radios do it: each link serves its active subscribers in turn.
//!
//! From the lowest link up, a link that is asked for too much finds a level of its time. Those who
//! want less keep their rate, and the others get that level: max-min fairness among subscribers.

use super::Tree;

struct Shared {
    link: usize,
    capacity: f64,
    /// The classes below it, each with how much of this link one of its bits takes.
    members: Vec<(usize, f64)>,
}

pub(crate) struct Levels {
    /// Each after those below it.
    links: Vec<Shared>,
    plans: Vec<f64>,
    /// The rate of one active subscriber of each class, in the state that was last shared.
    pub rates: Vec<f64>,
    /// The link that set that rate, where it is less than the plan's.
    pub limits: Vec<usize>,
}

impl Levels {
    /// A link of infinite capacity is left out.
    pub(crate) fn new(tree: &Tree) -> Self {
        let mut members = vec![Vec::new(); tree.capacities.len()];
        for (nth, class) in tree.classes.iter().enumerate() {
            tree.path(class.link).for_each(|link| members[link].push((nth, class.cost_on(link))));
        }
        let shared = |&link: &usize| Shared {
            link,
            capacity: tree.capacities[link],
            members: std::mem::take(&mut members[link]),
        };
        let links = tree.downward().iter().rev().map(shared);
        let plans: Vec<f64> = tree.classes.iter().map(|class| class.rate).collect();
        Self {
            links: links.filter(|it| it.capacity.is_finite() && !it.members.is_empty()).collect(),
            rates: plans.clone(),
            limits: vec![0; plans.len()],
            plans,
        }
    }

    /// About how many steps sharing one state takes.
    pub(super) fn steps(&self) -> f64 {
        self.links.iter().map(|link| link.members.len()).sum::<usize>() as f64
    }

    /// Finds the rates for so many active subscribers of each class.
    #[inline]
    pub(crate) fn share(&mut self, active: &[f64]) {
        self.rates.iter_mut().zip(&self.plans).for_each(|(rate, plan)| *rate = *plan);
        for Shared { link, capacity, members } in &self.links {
            let asked = members.iter().map(|&(nth, cost)| active[nth] * self.rates[nth] * cost);
            if asked.sum::<f64>() <= *capacity {
                continue;
            }
            let mut level = 0.0;
            loop {
                let (mut left, mut rising) = (*capacity, 0.0);
                for &(nth, cost) in members {
                    let wanted = self.rates[nth] * cost;
                    left -= if wanted <= level { active[nth] * wanted } else { 0.0 };
                    rising += if wanted <= level { 0.0 } else { active[nth] };
                }
                if rising == 0.0 || left / rising <= level {
                    break;
                }
                level = left / rising;
            }
            for &(nth, cost) in members {
                if level < self.rates[nth] * cost {
                    (self.rates[nth], self.limits[nth]) = (level / cost, *link);
                }
            }
        }
    }
}
