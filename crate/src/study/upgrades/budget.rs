//! The money of a plan: what each upgrade costs, which of them a budget covers, and the spending by year.

use super::Upgrades;
use crate::math::order::order_of_numbers;
use crate::report::{Price, Upgrade};

/// The months from the start of a year to the end of the horizon's.
pub(super) fn months(year: u32, horizon: u32) -> f64 {
    12.0 * f64::from(horizon + 1 - year)
}

impl Upgrades {
    pub(super) fn price(&self, link: usize, [from, to]: [f64; 2], year: u32) -> Option<Price> {
        let [once, monthly] = self.sizes.of(link).price(from, to)?;
        Some(Price {
            once,
            monthly,
            total: once + monthly * months(year, self.horizon),
            funded: true,
        })
    }

    /// Funds the earliest upgrades first, and within a year those that help most subscribers for the money.
    pub(super) fn fund(&self, upgrades: &mut [Option<Upgrade>]) {
        let Some(mut left) = self.budget else { return };
        let rank = |link: usize| {
            upgrades[link].as_ref().map_or(0.0, |it| {
                let each =
                    it.price.map_or(0.0, |price| price.total.max(0.0)) / it.affected.max(1.0);
                f64::from(it.year) + each / (1.0 + each)
            })
        };
        for link in order_of_numbers(upgrades.len(), &rank) {
            if let Some(price) = upgrades[link].as_mut().and_then(|it| it.price.as_mut()) {
                price.funded = price.total <= left;
                left -= if price.funded { price.total } else { 0.0 };
            }
        }
    }

    pub(super) fn by_year(&self, upgrades: &[Option<Upgrade>]) -> Vec<f64> {
        let spent = |year: u32| {
            let made = upgrades.iter().flatten().filter(|it| it.year <= year);
            made.filter_map(|it| {
                it.price.map(|price| price.once * f64::from(it.year == year) + 12.0 * price.monthly)
            })
            .fold(0.0, |sum, it| sum + it)
        };
        (0..=self.horizon).map(spent).collect()
    }
}

impl Upgrade {
    pub(super) fn is_funded(&self) -> bool {
        self.price.is_none_or(|price| price.funded)
    }
}
