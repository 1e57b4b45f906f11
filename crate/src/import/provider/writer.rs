//! Sums subscribers into classes, and writes them and their sites as a scenario.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::privacy::named_after_subscribers;
use super::roll::{Roll, Subscriber, Usage};
use super::sites::Sites;
use crate::fields::{Draft, Fault};
use crate::framework::inputs::ACCESS_RATE;
use crate::import::names::Names;
use crate::import::notes::note;
use crate::import::text::quoted;
use crate::models::backhaul::{self, ASSUMED_CAPACITY, CAPACITY, CLASSES, GROWTH, LINK, LINKS};
use crate::models::backhaul::{PARENT, TRAFFIC, USERS};
use crate::scenario::studies::VIEW;
use crate::scenario::{NOTES, draft};
use crate::units::{BitRate, Reading, Unit, round_to_digits};

/// What the user gave beside the files.
pub(super) struct Settings {
    pub traffic: Option<Usage>,
    pub capacity: Option<f64>,
    pub growth: Option<f64>,
    pub video_share: Option<f64>,
    pub upload: bool,
    pub number_sites: bool,
}

/// A site, the bits of a rate, and a band of radio rates: each twice the last.
type Key = (Option<usize>, u64, Option<i32>);

/// The subscribers of one site and one rate, with like signals.
#[derive(Default)]
struct Class {
    count: usize,
    /// The sum of the usage, and how many stated it.
    usage: (f64, f64),
    /// The sum of the time that a bit takes on each one's radio.
    airtime: f64,
}

pub(super) struct Writer<'a> {
    sites: &'a Sites,
    roll: &'a Roll,
    /// Each subscriber's site.
    homes: Vec<Option<usize>>,
    names: Names,
    /// The notes that may quote a file, and those that go in the scenario too.
    pub notes: Vec<String>,
    pub said: Vec<String>,
    /// The sites' names that are kept as the file has them.
    pub site_names: Vec<String>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(sites: &'a Sites, roll: &'a Roll, notes: Vec<String>) -> Self {
        let homes = roll.subscribers.iter().map(sites.finder()).collect();
        let (said, site_names) = (Vec::new(), Vec::new());
        Self { sites, roll, homes, names: Names::default(), notes, said, site_names }
    }

    pub(super) fn scenario(&mut self, settings: &Settings) -> Result<Value, Fault> {
        let direction = if settings.upload { "upload" } else { "download" };
        self.said.push(format!("The rates are those of the {direction} direction."));
        self.said.extend_from_slice(&self.roll.notes);
        let names = self.name_sites(settings.number_sites);
        self.count_strays();
        let usage = self.usage(settings)?;

        let (mut hanging, mut links, mut rows) = (0.0, Vec::new(), Vec::new());
        for (site, capacity) in self.sites.limiting() {
            let parent = self.sites.link_above(site).map(|parent| names[parent].as_str());
            hanging += if parent.is_none() { capacity } else { 0.0 };
            links.push(
                Draft::named(&names[site])
                    .number(&CAPACITY, BitRate(capacity))
                    .with_some(&PARENT, parent),
            );
        }
        for ((site, rate, band), class) in self.classes() {
            let link_rate =
                band.map(|_| BitRate(round_to_digits(class.count as f64 / class.airtime, 3)));
            let rate = f64::from_bits(rate);
            let text = Reading::of(rate, Unit::Rate).text
                + &link_rate.map(|it| format!(", radio {it}")).unwrap_or_default();
            let name = site.map_or(text.clone(), |site| format!("{} {text}", names[site]));
            let link = site.and_then(|site| self.sites.link_of(site));
            hanging += if link.is_none() { rate * class.count as f64 } else { 0.0 };
            let Usage { value, unit } = usage(&class);
            let row = Draft::named(self.names.unique(name))
                .with(&USERS, class.count)
                .number(&ACCESS_RATE, BitRate(rate))
                .with(&TRAFFIC, Reading::of(value, unit).stored)
                .optional(&backhaul::LINK_RATE, link_rate);
            rows.push(row.with_some(&LINK, link.map(|link| names[link].as_str())));
        }
        if settings.capacity.is_none() {
            self.notes.push(format!(
                "The files do not give the uplink's capacity. It was set to {}, the sum of what hangs \
                 on it, so it limits nothing until the real one is put in.",
                BitRate(hanging)
            ));
        }
        let scenario = draft(&backhaul::INFO, "Imported provider")
            .with(&NOTES, self.said.join("\n"))
            .number(&CAPACITY, BitRate(settings.capacity.unwrap_or(hanging)))
            .optional(&ASSUMED_CAPACITY, settings.capacity.is_none().then_some(BitRate(hanging)))
            .optional(&GROWTH, settings.growth)
            .optional(&backhaul::VIDEO_SHARE, settings.video_share)
            .with_some(&LINKS, (!links.is_empty()).then_some(links))
            .with(&CLASSES, rows)
            .with(&VIEW, json!({"chart": "diagram"}));
        Ok(scenario.into())
    }

    /// A subscriber who feeds others is a site too, and is then given a number for a name.
    fn name_sites(&mut self, number_all: bool) -> Vec<String> {
        let sites = &self.sites.all;
        if number_all {
            return (1..=sites.len()).map(|nth| self.names.unique(format!("site {nth}"))).collect();
        }
        let personal = named_after_subscribers(sites, &self.roll.subscribers, &self.homes);
        let (mut names, mut renamed) = (Vec::new(), Vec::new());
        for (site, is_personal) in sites.iter().zip(personal) {
            let name =
                if is_personal { format!("relay {}", renamed.len() + 1) } else { site.label() };
            match is_personal {
                true => renamed.push(format!("{} is {name}", quoted(&site.name))),
                false => self.site_names.push(name.clone()),
            }
            names.push(self.names.unique(name));
        }
        if !renamed.is_empty() {
            let count = renamed.len();
            self.said.push(format!(
                "Sites that are named after a subscriber were renamed “relay”: {count}."
            ));
            note(&mut self.notes, "In the scenario", &renamed);
        }
        names
    }

    /// Notes the subscribers who hang on the uplink for want of a site.
    fn count_strays(&mut self) {
        let site_of = |subscriber: &'a Subscriber| {
            [&subscriber.site].into_iter().chain(&subscriber.site_ids).find(|it| !it.is_empty())
        };
        let homeless = self.roll.subscribers.iter().zip(&self.homes).filter(|it| it.1.is_none());
        let (named, blank): (Vec<_>, Vec<_>) =
            homeless.map(|it| site_of(it.0)).partition(Option::is_some);
        if !blank.is_empty() {
            self.said
                .push(format!("Subscribers with no site hang on the uplink: {}.", blank.len()));
        }
        if !named.is_empty() {
            let count = named.len();
            self.said.push(format!(
                "Subscribers whose site is not in the tree hang on the uplink: {count}."
            ));
            let unknown: BTreeSet<&String> = named.into_iter().flatten().collect();
            let unknown: Vec<String> = unknown.into_iter().map(|name| quoted(name)).collect();
            note(&mut self.notes, "The tree lacks these sites", &unknown);
        }
    }

    fn classes(&self) -> BTreeMap<Key, Class> {
        let mut classes = BTreeMap::<_, Class>::new();
        for (subscriber, &site) in self.roll.subscribers.iter().zip(&self.homes) {
            // A radio's rate says nothing of a link further up.
            let link_rate = subscriber
                .link_rate
                .filter(|_| site.is_none() || site.and_then(|it| self.sites.link_of(it)) == site);
            let band = link_rate.map(|rate| libm::log2(rate / 1e6).round() as i32);
            let class = classes.entry((site, subscriber.rate.to_bits(), band)).or_default();
            class.airtime += link_rate.map_or(0.0, f64::recip);
            class.count += 1;
            if let Some(usage) = subscriber.usage {
                class.usage = (class.usage.0 + usage.value, class.usage.1 + 1.0);
            }
        }
        classes
    }

    /// A class uses the mean of those who state their usage. If none does, it uses the traffic that
    /// was given, or else the mean of the whole list.
    fn usage(&mut self, settings: &Settings) -> Result<impl Fn(&Class) -> Usage + use<>, Fault> {
        let subscribers = &self.roll.subscribers;
        let stated: Vec<Usage> =
            subscribers.iter().filter_map(|subscriber| subscriber.usage).collect();
        let unit = stated.first().map_or(Unit::Rate, |usage| usage.unit);
        if stated.iter().any(|usage| usage.unit != unit) {
            let message = "The usage mixes rates and volumes; give all as one or the other";
            return Err(Fault::new("/subscribers", message));
        }
        let mean = move |(sum, count): (f64, f64)| {
            (count > 0.0).then(|| Usage { value: round_to_digits(sum / count, 4), unit })
        };
        let overall = mean((stated.iter().map(|usage| usage.value).sum(), stated.len() as f64));
        let usual = settings.traffic.or(overall).ok_or_else(|| {
            let (which, verb) = if settings.upload { ("upload ", "sends") } else { ("", "uses") };
            let message = format!(
                "The files state no {which}traffic; give what one subscriber {verb}, as a rate in the busy \
                 hour such as 2 Mbit/s, or as a volume such as 450 GB/month"
            );
            Fault::new("/traffic", message)
        })?;
        let text = Reading::of(usual.value, usual.unit).text;
        self.said.push(match stated.len() {
            0 => format!("Each subscriber uses {text}."),
            count if count == subscribers.len() => "Each class uses the mean of its subscribers' usage.".into(),
            _ => format!("Each class uses the mean of the usage that its subscribers state, or {text} if none does."),
        });
        Ok(move |class: &Class| mean(class.usage).unwrap_or(usual))
    }
}
