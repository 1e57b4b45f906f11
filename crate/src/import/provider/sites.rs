//! A provider's tree of sites, from LibreQoS's `network.json` or from a sheet.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::roll::Subscriber;
use crate::fields::{Fault, Field, Kind, Number};
use crate::import::cells::{Line, Source};
use crate::import::names::{Directory, tidy};
use crate::import::notes::{note, note_once};
use crate::import::table::{Heading, Layout, MAX_FAULTS, Rows, TableOptions, is_blank, simplified};
use crate::import::text::{json, json_text, quoted, within};
use crate::import::typed::rate_in;
use crate::units::{self, DEFAULT_PACKET_SIZE, Unit};

const MAX_SITES: usize = 50_000;
/// The most sites above any one.
const MAX_DEPTH: usize = 64;
/// What a sheet may give as the parent of a site that hangs on the uplink.
const TOP: [&str; 7] = ["root", "top", "toplink", "uplink", "internet", "none", "null"];

/// A bare rate is taken for bit/s from a tenth of its usual range on.
pub(super) const RATE: Number = Number::new(Unit::Rate, [1e7, 1e12], 1e9).at_least(0.0);
pub(super) const UPLOAD: Field = Field::number("upload", "Upload", "", RATE).optional();

pub(super) const PARENT: Field =
    Field::new("parent", "Parent", "", Kind::Text { multiline: false }).optional();
pub(super) const CAPACITY: Field = Field::number("capacity", "Capacity", "", RATE);
const COLUMNS: &[Field] = &[Field::NAME, PARENT, CAPACITY, UPLOAD];
/// LibreQoS marks a node with children as virtual above this rate, only to spare itself a queue.
const SHAPED_UP_TO: f64 = 5e9;

pub(super) fn layout<'a>() -> Layout<'a> {
    Layout { mend_headings, ..Layout::new("sites", "site", COLUMNS, MAX_SITES) }
}

/// In the sheets for UISP and Splynx, `ParentNode` heads each site's own name.
fn mend_headings(headings: &mut [Option<Heading>], header: &Line) {
    let has_names = headings.iter().flatten().any(|heading| heading.field.key == Field::NAME.key);
    if !has_names && simplified(header.cell(0)) == "parentnode" {
        headings[0] = Some(Heading::of(&Field::NAME, None));
    }
}

#[derive(Default)]
pub(super) struct Site {
    pub name: String,
    id: String,
    pub parent: Option<usize>,
    /// Zero if it is its parent's.
    capacity: f64,
    /// It only groups others, and limits nothing.
    is_virtual: bool,
    /// The file marks it as a subscriber's.
    pub is_client: bool,
}

impl Site {
    pub(super) fn label(&self) -> String {
        Some(tidy(&self.name)).filter(|name| !name.is_empty()).unwrap_or("site".into())
    }
}

#[derive(Default)]
pub(super) struct Sites {
    pub all: Vec<Site>,
}

fn text_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().into(),
        other => other.to_string(),
    }
}

impl Sites {
    pub(super) fn read(
        bytes: &[u8],
        options: &TableOptions,
        upload: bool,
        notes: &mut Vec<String>,
    ) -> Result<Self, Vec<Fault>> {
        let mut sites = Self::default();
        if let Some(text) = json_text(bytes) {
            let read = json(&text).and_then(|nodes| sites.add_nodes(&nodes, None, upload, notes));
            read.map_err(|fault| vec![fault])?;
        } else {
            let source = Source::open(bytes, notes).map_err(|fault| vec![fault])?;
            sites.add_rows(
                source.without_comments().as_ref().unwrap_or(&source),
                options,
                upload,
                notes,
            )?;
        }
        if let Some(site) =
            (0..sites.all.len()).find(|&site| sites.upward(site).count() > MAX_DEPTH)
        {
            let name = quoted(&sites.all[site].name);
            return Err(vec![Fault::new(
                "",
                format!("The parents of {name} form a cycle, or are past the limit of depth"),
            )]);
        }
        let named = |wanted: &dyn Fn(usize, &Site) -> bool| -> Vec<String> {
            sites
                .all
                .iter()
                .enumerate()
                .filter(|(at, site)| wanted(*at, site))
                .map(|(_, site)| site.label())
                .collect()
        };
        let inherits = named(&|at, site| site.capacity == 0.0 && sites.capacity(at).is_some());
        note(notes, "Sites with no rate were given their parent's", &inherits);
        note(
            notes,
            "These limit nothing, so they are not links",
            &named(&|at, _| sites.capacity(at).is_none()),
        );
        let mut seen = BTreeMap::new();
        sites.all.iter().for_each(|site| *seen.entry(&site.name).or_insert(0) += 1);
        let twice: Vec<String> =
            seen.iter().filter(|(_, uses)| **uses > 1).map(|(name, _)| quoted(name)).collect();
        note(
            notes,
            "Several sites share a name, and subscribers who give only that hang on the first",
            &twice,
        );
        Ok(sites)
    }

    /// An object of nodes by name, each with its rates and perhaps its `children`.
    fn add_nodes(
        &mut self,
        nodes: &Value,
        parent: Option<usize>,
        upload: bool,
        notes: &mut Vec<String>,
    ) -> Result<(), Fault> {
        let misshapen =
            |why: String| Fault::new("", format!("This is not LibreQoS's network.json: {why}"));
        let nodes = nodes
            .as_object()
            .ok_or_else(|| misshapen("nodes are an object, keyed by name".into()))?;
        for (name, node) in nodes {
            let node = node
                .as_object()
                .ok_or_else(|| misshapen(format!("{} is not a node", quoted(name))))?;
            let text = |key| text_of(member(node, key));
            let rate = text(if upload { "uploadbandwidthmbps" } else { "downloadbandwidthmbps" });
            let capacity =
                match units::parse(&rate, Unit::Rate, Some("Mbit/s"), DEFAULT_PACKET_SIZE) {
                    Ok(capacity @ 0.0..) => capacity,
                    _ if rate.is_empty() => 0.0,
                    _ => {
                        return Err(Fault::new(
                            "",
                            format!(
                                "The rate of {}, {}, is not a number of Mbit/s",
                                quoted(name),
                                quoted(&rate)
                            ),
                        ));
                    }
                };
            let kind = simplified(&text("type"));
            let is_marked = text("virtual").eq_ignore_ascii_case("true");
            let rates =
                ["downloadbandwidthmbps", "uploadbandwidthmbps"].map(|key| text(key).parse());
            let is_fast = rates.into_iter().flatten().any(|rate: f64| 1e6 * rate > SHAPED_UP_TO);
            let has_children =
                member(node, "children").as_object().is_some_and(|it| !it.is_empty());
            let is_unshaped = is_marked && is_fast && has_children;
            if is_unshaped {
                note_once(notes, "Virtual nodes above 5 Gbit/s were kept as links: LibreQoS marks such links so by itself.".into());
            }
            self.all.push(Site {
                name: name.trim().into(),
                id: text("id"),
                parent,
                capacity,
                is_virtual: (is_marked && !is_unshaped) || kind == "virtual",
                is_client: ["client", "customer", "subscriber"]
                    .iter()
                    .any(|word| kind.starts_with(word)),
            });
            within(self.all.len(), MAX_SITES, "sites")?;
            match member(node, "children") {
                Value::Null => {}
                Value::Array(none) if none.is_empty() => {}
                children => self.add_nodes(children, Some(self.all.len() - 1), upload, notes)?,
            }
        }
        Ok(())
    }

    fn add_rows(
        &mut self,
        source: &Source,
        options: &TableOptions,
        upload: bool,
        notes: &mut Vec<String>,
    ) -> Result<(), Vec<Fault>> {
        let mut rows = Rows::read(source, layout(), options, notes)?;
        rows.check_ranges();
        let rate = if upload { UPLOAD.key } else { CAPACITY.key };
        if rows.column_of(rate).is_none() {
            return Err(vec![Fault::new("", "There is no column “Upload”; say which it is")]);
        }
        let text = |row: &Map<String, Value>, key| row.get(key).map(text_of).unwrap_or_default();
        let names: Vec<String> = rows.values.iter().map(|row| text(row, Field::NAME.key)).collect();
        let directory = Directory::new("site", names.iter().map(String::as_str));
        let values = std::mem::take(&mut rows.values);
        for (index, (row, name)) in values.iter().zip(&names).enumerate() {
            let above = text(row, PARENT.key);
            let is_top = is_blank(&above)
                || (directory.get(&above).is_none() && TOP.contains(&&*simplified(&above)));
            let parent = (!is_top).then(|| directory.find(&above)).transpose();
            let parent =
                parent.map_err(|why| rows.faults.push(rows.fault(index, PARENT.key, &why)));
            if name.is_empty() {
                rows.faults.push(rows.fault(index, Field::NAME.key, "The site has no name"));
            }
            if rows.faults.len() >= MAX_FAULTS {
                break;
            }
            let capacity = row.get(rate).and_then(rate_in).unwrap_or(0.0);
            self.all.push(Site {
                name: name.clone(),
                parent: parent.unwrap_or(None),
                capacity,
                ..Site::default()
            });
        }
        if rows.faults.is_empty() { Ok(()) } else { Err(rows.faults) }
    }

    /// A site and those above it, up to one past the limit.
    fn upward(&self, site: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(site), |&site| self.all[site].parent).take(MAX_DEPTH + 1)
    }

    /// Its own or its parent's, unless it limits nothing.
    fn capacity(&self, site: usize) -> Option<f64> {
        let mut real =
            self.upward(site).map(|site| &self.all[site]).filter(|site| !site.is_virtual);
        real.find(|site| site.capacity > 0.0)
            .map(|site| site.capacity)
            .filter(|_| !self.all[site].is_virtual)
    }

    /// The sites that are links, each with its capacity.
    pub(super) fn limiting(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        (0..self.all.len()).filter_map(|site| Some((site, self.capacity(site)?)))
    }

    /// The link that a site's subscribers hang on, unless that is the uplink.
    pub(super) fn link_of(&self, site: usize) -> Option<usize> {
        self.upward(site).find(|&site| self.capacity(site).is_some())
    }

    pub(super) fn link_above(&self, site: usize) -> Option<usize> {
        self.link_of(self.all[site].parent?)
    }

    /// Finds a subscriber's site, by an id or else by its name.
    pub(super) fn finder(&self) -> impl Fn(&Subscriber) -> Option<usize> + '_ {
        let names = Directory::new("site", self.all.iter().map(|site| site.name.as_str()));
        let ids: BTreeMap<&str, usize> =
            self.all.iter().map(|site| site.id.as_str()).zip(0..).collect();
        move |subscriber| {
            let mut given = subscriber.site_ids.iter().filter(|id| !id.is_empty());
            let by_name = || names.get(&subscriber.site).filter(|_| !subscriber.site.is_empty());
            given.find_map(|id| ids.get(id.as_str()).copied()).or_else(by_name)
        }
    }
}

/// A member by the letters and digits of its key.
fn member<'a>(node: &'a Map<String, Value>, key: &str) -> &'a Value {
    node.iter().find(|(own, _)| simplified(own) == key).map_or(&Value::Null, |(_, value)| value)
}
