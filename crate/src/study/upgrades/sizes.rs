//! The sizes that each kind of link comes in, with their prices, and past the largest, bundles of it.

use serde_json::Value;

use crate::fields::{Fault, Number, Place};
use crate::math::order::order_of_numbers;
use crate::scenario::studies::{MONEY, SIZES};
use crate::units::{DEFAULT_PACKET_SIZE, Reading, Unit};

const ETHERNET: [f64; 9] = [1e8, 1e9, 2.5e9, 5e9, 1e10, 2.5e10, 4e10, 1e11, 4e11];
const MAX_SIZES: usize = 100;
const RATE: Number = Number::new(Unit::Rate, [1e6, 1e11], 1e9).at_least(1e3);
/// Bundles grow by one link, or by this share once that is more.
const BUNDLE_STEP: f64 = 0.125;

/// One entry of the list.
#[derive(Clone, Default)]
struct Offer {
    kind: String,
    size: f64,
    /// Once, and monthly.
    price: Option<[f64; 2]>,
}

impl Offer {
    fn read(nth: usize, entry: &Value, at: &Place) -> Result<Self, Fault> {
        let (path, name) = (format!("{}/{nth}", at.path_of(&SIZES)), format!("Size {}", nth + 1));
        let read = |number: Number, value: &Value, key: &str| {
            number
                .read(value, DEFAULT_PACKET_SIZE)
                .map_err(|why| Fault::new(format!("{path}{key}"), why.of(&name)))
        };
        let Value::Object(entries) = entry else {
            return Ok(Self { size: read(RATE, entry, "")?, ..Self::default() });
        };
        let is_known = |(key, value): (&String, &Value)| {
            ["size", "once", "monthly"].contains(&key.as_str())
                || key == "kind" && value.is_string()
        };
        if !entries.iter().all(is_known) {
            return Err(Fault::new(
                path,
                format!("{name} takes only size, once, monthly, and a kind as text"),
            ));
        }
        let money =
            |key: &str| entries.get(key).map(|it| read(MONEY, it, &format!("/{key}"))).transpose();
        let (once, monthly) = (money("once")?, money("monthly")?);
        Ok(Self {
            kind: entry["kind"].as_str().unwrap_or_default().trim().into(),
            size: read(RATE, &entry["size"], "/size")?,
            price: once.or(monthly).map(|_| [once, monthly].map(Option::unwrap_or_default)),
        })
    }
}

/// The sizes of every kind of link.
pub(super) struct Catalogue {
    /// The first is for links of no listed kind.
    kinds: Vec<(String, Sizes)>,
    /// Each link's place among them.
    places: Vec<usize>,
    pub is_priced: bool,
}

impl Catalogue {
    /// `kinds` has each link's. A size is dropped if a larger one costs no more over so many `months`.
    pub(super) fn read(
        list: &Value,
        at: &Place,
        kinds: &[String],
        months: f64,
    ) -> Result<Self, Fault> {
        let ethernet = ETHERNET.map(|size| Offer { size, ..Offer::default() });
        let mut offers: Vec<Offer> = match list {
            Value::Null => ethernet.to_vec(),
            Value::Array(sizes) if (1..=MAX_SIZES).contains(&sizes.len()) => sizes
                .iter()
                .enumerate()
                .map(|(nth, entry)| Offer::read(nth, entry, at))
                .collect::<Result<_, _>>()?,
            _ => {
                return Err(at.fault(&SIZES, format!("Sizes are a list of 1 to {MAX_SIZES} rates")));
            }
        };
        let is_priced = offers.iter().any(|offer| offer.price.is_some());
        if let Some(nth) = offers.iter().position(|offer| is_priced && offer.price.is_none()) {
            let message = format!("Size {} has no price, though others have one", nth + 1);
            return Err(Fault::new(format!("{}/{nth}", at.path_of(&SIZES)), message));
        }
        if !offers.iter().any(|offer| offer.kind.is_empty()) {
            offers.extend(ethernet);
        }
        let mut all: Vec<(String, Sizes)> = Vec::new();
        for kind in [""].into_iter().chain(offers.iter().map(|offer| offer.kind.as_str())) {
            if all.iter().all(|known| known.0 != kind) {
                let own = offers.iter().filter(|offer| offer.kind == kind);
                all.push((kind.into(), Sizes::new(own.cloned().collect(), months)));
            }
        }
        let place = |kind: &String| {
            all.iter().position(|known| known.0.eq_ignore_ascii_case(kind.trim())).unwrap_or(0)
        };
        Ok(Self { places: kinds.iter().map(place).collect(), kinds: all, is_priced })
    }

    pub(super) fn of(&self, link: usize) -> &Sizes {
        &self.kinds[self.places[link]].1
    }

    pub(super) fn general(&self) -> &Sizes {
        &self.kinds[0].1
    }

    /// The listed kinds that no link has.
    pub(super) fn unused(&self) -> impl Iterator<Item = &str> {
        (1..self.kinds.len())
            .filter(|place| !self.places.contains(place))
            .map(|place| self.kinds[place].0.as_str())
    }
}

pub(super) struct Sizes {
    /// Rising: those that are worth buying, and then bundles up to the limit of a capacity.
    all: Vec<f64>,
    listed: usize,
    offers: Vec<Offer>,
}

impl Sizes {
    fn new(offers: Vec<Offer>, months: f64) -> Self {
        let cost = |offer: &Offer| offer.price.map(|[once, monthly]| once + months * monthly);
        let is_beaten = |offer: &Offer| {
            offers
                .iter()
                .any(|it| it.size > offer.size && it.price.is_some() && cost(it) <= cost(offer))
        };
        let rising = order_of_numbers(offers.len(), &|nth| offers[nth].size).into_iter();
        let mut all: Vec<f64> =
            rising.map(|nth| &offers[nth]).filter(|it| !is_beaten(it)).map(|it| it.size).collect();
        all.dedup();
        let (listed, largest) = (all.len(), all[all.len() - 1]);
        let next = |links: &f64| Some(links + (links * BUNDLE_STEP).floor().max(1.0));
        let bundles = std::iter::successors(Some(2.0), next).map(|links| links * largest);
        all.extend(bundles.take_while(|&size| size <= RATE.max));
        Self { all, listed, offers }
    }

    /// What going from one size to another costs: once, and more each month.
    pub(super) fn price(&self, from: f64, to: f64) -> Option<[f64; 2]> {
        let listed = |size: f64| self.offers.iter().find(|offer| offer.size == size)?.price;
        let links = self.describe(to).0;
        let [once, monthly] = listed(to / links)?.map(|price| links * price);
        Some([once, monthly - listed(from).map_or(0.0, |price| price[1])])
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
