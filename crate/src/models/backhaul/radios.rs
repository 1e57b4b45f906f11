//! Who uses a radio's time, and what mending the weakest signal would give.

use super::Backhaul;
use super::about::{AIRTIME, MENDED};
use crate::framework::Run;
use crate::network::tree::{Resolution, Subscribers, Tree};
use crate::report::SYSTEM;
use crate::units::{Unit, format};

pub(super) fn write(backhaul: &Backhaul, run: &mut Run) {
    let (tree, on_radios) = (&backhaul.tree, &backhaul.provider.on_radios);
    let time = |class: &Subscribers| class.airtime * class.demand() / tree.capacities[class.link];
    for &nth in on_radios {
        run.row(&backhaul.plans[nth].name, AIRTIME, time(&tree.classes[nth]));
    }
    let wasted = |nth: usize| time(&tree.classes[nth]) * (1.0 - 1.0 / tree.classes[nth].airtime);
    let worst = on_radios.iter().copied().max_by(|&a, &b| wasted(a).total_cmp(&wasted(b)));
    let Some(worst) = worst.filter(|&nth| wasted(nth) > 0.01 && run.pictured && run.leads) else {
        return;
    };
    let class = tree.classes[worst];
    let neighbours: Vec<usize> = (0..tree.classes.len())
        .filter(|&nth| nth != worst && tree.classes[nth].link == class.link)
        .collect();
    let least = |tree: &Tree| {
        let services = tree.judge(Resolution::QUICK);
        format(
            neighbours.iter().map(|&nth| services[nth].share).fold(1.0, f64::min),
            Unit::Probability,
        )
    };
    let with = |class: Subscribers| {
        let mut tree = tree.clone();
        tree.classes[worst] = class;
        least(&tree)
    };
    let mut text = format!(
        "“{}” takes {} of its link's time, which a full signal would cut to {}.",
        backhaul.plans[worst].name,
        format(time(&class), Unit::Probability),
        format(time(&class) / class.airtime, Unit::Probability),
    );
    if !neighbours.is_empty() {
        text += &format!(
            " The worst other plan there would go from about {} of its rate to {}, or to {} if they moved elsewhere.",
            least(tree),
            with(Subscribers { airtime: 1.0, ..class }),
            with(Subscribers { traffic: 0.0, ..class }),
        );
    }
    run.fact(SYSTEM, &MENDED, text);
}
