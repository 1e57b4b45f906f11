//! The sizes that links come in, and past the largest, bundles of it.

use serde_json::Value;

use crate::fields::{Fault, Number, Place};
use crate::math::order::order_of_numbers;
use crate::scenario::studies::SIZES;
use crate::units::{DEFAULT_PACKET_SIZE, Reading, Unit};

const ETHERNET: [f64; 9] = [1e8, 1e9, 2.5e9, 5e9, 1e10, 2.5e10, 4e10, 1e11, 4e11];
const MAX_SIZES: usize = 100;
const RATE: Number = Number::new(Unit::Rate, [1e6, 1e11], 1e9).at_least(1e3);
/// Bundles grow by one link, or by this share once that is more.
const BUNDLE_STEP: f64 = 0.125;

pub(super) struct Sizes {
    /// Rising: those that are listed, and then bundles up to the limit of a capacity.
    all: Vec<f64>,
    listed: usize,
}

impl Sizes {
    pub(super) fn read(list: &Value, at: &Place) -> Result<Self, Fault> {
        let size = |(nth, size): (usize, &Value)| {
            let refuse = |why| Fault::new(format!("{}/{nth}", at.path_of(&SIZES)), why);
            match RATE.read(size, DEFAULT_PACKET_SIZE) {
                Ok(size) => Ok(size),
                Err(why) => Err(refuse(why.of(&format!("Size {}", nth + 1)))),
            }
        };
        let given: Vec<f64> = match list {
            Value::Null => ETHERNET.into(),
            Value::Array(sizes) if (1..=MAX_SIZES).contains(&sizes.len()) => {
                sizes.iter().enumerate().map(size).collect::<Result<_, _>>()?
            }
            _ => {
                return Err(at.fault(&SIZES, format!("Sizes are a list of 1 to {MAX_SIZES} rates")));
            }
        };
        let rising = order_of_numbers(given.len(), &|nth| given[nth]);
        let mut all: Vec<f64> = rising.into_iter().map(|nth| given[nth]).collect();
        all.dedup();
        let (listed, largest) = (all.len(), all[all.len() - 1]);
        let next = |links: &f64| Some(links + (links * BUNDLE_STEP).floor().max(1.0));
        let bundles = std::iter::successors(Some(2.0), next).map(|links| links * largest);
        all.extend(bundles.take_while(|&size| size <= RATE.max));
        Ok(Self { all, listed })
    }

    pub(super) fn listed(&self) -> &[f64] {
        &self.all[..self.listed]
    }

    /// The least size above a rate.
    pub(super) fn above(&self, rate: f64) -> Option<f64> {
        self.all.get(self.all.partition_point(|&size| size <= rate)).copied()
    }

    /// The greatest size below a rate.
    pub(super) fn below(&self, rate: f64) -> Option<f64> {
        self.all[..self.all.partition_point(|&size| size < rate)].last().copied()
    }

    /// How many links make up a size, and how it prints.
    pub(super) fn describe(&self, size: f64) -> (f64, String) {
        let largest = self.all[self.listed - 1];
        let (links, text) = ((size / largest).round(), |size| Reading::of(size, Unit::Rate).text);
        if size > largest {
            (links, format!("{links} × {}", text(largest)))
        } else {
            (1.0, text(size))
        }
    }
}
