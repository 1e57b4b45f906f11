//! The numeric inputs of a scenario, which sweeps and targets vary.

use serde::Serialize;
use serde_json::Value;

use super::Problem;
use super::common::PACKET;
use crate::fields::{Field, Handle, Kind, Number, Record, Scales, suggestion};
use crate::framework::inputs::links::{BUFFER_UP, CAPACITY, CAPACITY_UP};
use crate::units::{BitRate, Bytes, Reading, Unit};

/// The input that scales all the demand, so that the busiest link has a given load.
pub(crate) const LOAD: &str = "load";
/// Only this many rows of a table are listed. Any row can still be named.
const MAX_LISTED_ROWS: usize = 100;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Input {
    /// A JSON pointer, in which `*` stands for every row, or `load`.
    pub path: String,
    pub label: String,
    pub range: Number,
    /// Its present value. None if it is absent, or if the rows differ.
    pub value: Option<f64>,
    /// Its field's key, or `load`.
    #[serde(skip)]
    pub key: &'static str,
    /// Its field's label, without whose it is.
    #[serde(skip)]
    pub name: &'static str,
    /// The name of its row, if it is in one.
    #[serde(skip)]
    pub owner: String,
    /// The capacity beside it, at which a time turns into a buffer.
    #[serde(skip)]
    capacity: Option<BitRate>,
    #[serde(skip)]
    pub reach: Reach,
}

/// The fields that an input sets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reach {
    /// Every field that the load is in proportion to.
    Load,
    /// One field of the scenario itself.
    Whole,
    /// One field of one row or group.
    Cell,
    /// One field of every row of the table with this key.
    Column(&'static str),
}

impl Input {
    /// The label as it reads inside a sentence.
    pub(crate) fn noun(&self) -> String {
        self.label[..1].to_ascii_lowercase() + &self.label[1..]
    }

    pub(crate) fn scales(&self, packet: Bytes) -> Scales {
        Scales { packet, capacity: self.capacity, busy_hour: None }
    }

    fn of(field: &Field, reach: Reach, owner: &str, rows: &[Record]) -> Option<Self> {
        let range = *field.range().filter(|_| !field.hidden)?;
        let first = rows.first()?;
        let shared = |of: &dyn Fn(&Record) -> Option<f64>| {
            of(first).filter(|_| rows.iter().all(|row| of(row) == of(first)))
        };
        let link = if field.key == BUFFER_UP.key { CAPACITY_UP } else { CAPACITY };
        let (value, capacity) =
            (shared(&|row| row.number(field)), shared(&|row| row.number(&link)));
        let path = match reach {
            Reach::Column(table) => format!("/{table}/*/{}", field.key),
            Reach::Load | Reach::Whole | Reach::Cell => first.at.path_of(field),
        };
        let label = if owner.is_empty() {
            field.label.into()
        } else {
            format!("{} of {owner}", field.label)
        };
        let (key, name, capacity) = (field.key, field.label, capacity.map(BitRate));
        Some(Self { path, label, range, value, key, name, owner: owner.into(), capacity, reach })
    }
}

impl Problem {
    /// The overall load, then every numeric field.
    pub(crate) fn inputs(&self) -> Vec<Input> {
        self.inputs_among(&|nth| nth < MAX_LISTED_ROWS)
    }

    /// The input at `path`, or a message that suggests one.
    pub(crate) fn input(&self, path: &str) -> Result<Input, String> {
        let row = path.split('/').nth(2).and_then(|row| row.parse().ok());
        let mut inputs = self.inputs_among(&|nth| Some(nth) == row);
        // With one row, “every row” is not listed, and means that row.
        let only = path.replace("/*/", "/0/");
        if only != path && inputs.iter().all(|input| input.path != path) {
            inputs = self.inputs_among(&|nth| nth == 0);
            inputs.retain(|input| input.path == only);
            inputs.iter_mut().for_each(|input| input.path = path.into());
        }
        inputs.into_iter().find(|input| input.path == path).ok_or_else(|| {
            let inputs = self.inputs();
            let hint = suggestion(path, inputs.iter().map(|input| input.path.as_str()));
            format!("This scenario has no such numeric input{hint}")
        })
    }

    fn inputs_among(&self, listed: &dyn Fn(usize) -> bool) -> Vec<Input> {
        let mut inputs = Vec::new();
        if let Some(load) = self.model.load().filter(|&load| load > 0.0) {
            let range =
                Number::new(Unit::Probability, [0.01, 0.99], load).at_least(1e-9).at_most(100.0);
            inputs.push(Input {
                path: LOAD.into(),
                label: "Load".into(),
                range: range.linear(),
                value: Some(load),
                key: LOAD,
                name: "Load",
                owner: String::new(),
                capacity: None,
                reach: Reach::Load,
            });
        }
        for field in self.info.fields.iter().chain([&PACKET.field]) {
            let (rows, columns, noun) = match field.kind {
                Kind::Table { row, columns, .. } => (self.record.rows(field), columns, row),
                Kind::Group { fields } => (self.record.rows(field), fields, ""),
                _ => {
                    inputs.extend(Input::of(
                        field,
                        Reach::Whole,
                        "",
                        std::slice::from_ref(&self.record),
                    ));
                    continue;
                }
            };
            for column in columns.iter().filter(|_| rows.len() > 1) {
                inputs.extend(Input::of(
                    column,
                    Reach::Column(field.key),
                    &format!("every {noun}"),
                    rows,
                ));
            }
            for (nth, row) in
                rows.iter().enumerate().filter(|&(nth, _)| noun.is_empty() || listed(nth))
            {
                let owner = match row.get(&Handle::NAME).as_str() {
                    "" if noun.is_empty() => field.label.into(),
                    "" => format!("{noun} {}", nth + 1),
                    name => name.to_owned(),
                };
                let one = std::slice::from_ref(row);
                inputs
                    .extend(columns.iter().filter_map(|c| Input::of(c, Reach::Cell, &owner, one)));
            }
        }
        inputs
    }

    /// What to write in the scenario to give an input a value: JSON pointers and values.
    pub(crate) fn changes(&self, input: &Input, value: f64) -> Vec<(String, Value)> {
        let factor = value / self.model.load().unwrap_or(1.0);
        let mut changes = Vec::new();
        let mut change = |row: &Record, field: &Field, table: Option<&'static str>| {
            let Kind::Number(range) = field.kind else { return };
            let new = match (input.reach, row.number(field)) {
                (Reach::Load, Some(old)) if range.demand => old * factor,
                (Reach::Column(own), _) if Some(own) == table && field.key == input.key => value,
                _ => return,
            };
            changes.push((row.at.path_of(field), Reading::of(new, range.unit).stored));
        };
        if matches!(input.reach, Reach::Whole | Reach::Cell) {
            let path = input.path.replace("/*/", "/0/");
            return vec![(path, Reading::of(value, input.range.unit).stored)];
        }
        for field in self.info.fields {
            change(&self.record, field, None);
            if let Kind::Table { columns, .. } = field.kind {
                for row in self.record.rows(field) {
                    columns.iter().for_each(|column| change(row, column, Some(field.key)));
                }
            }
        }
        changes
    }
}

/// A copy of `json` with these values put in. `*` stands for every row.
///
/// The error is the first pointer that leads nowhere.
pub(crate) fn with_changes(json: &Value, changes: &[(String, Value)]) -> Result<Value, String> {
    fn put(place: &mut Value, path: &str, value: &Value) -> Option<()> {
        let path = path.strip_prefix('/')?;
        let (key, rest) = path.find('/').map_or((path, ""), |at| path.split_at(at));
        match place {
            Value::Object(fields) if rest.is_empty() => {
                drop(fields.insert(key.into(), value.clone()))
            }
            Value::Object(fields) => put(fields.get_mut(key)?, rest, value)?,
            Value::Array(rows) if key == "*" => {
                rows.iter_mut().try_for_each(|r| put(r, rest, value))?
            }
            Value::Array(rows) => put(rows.get_mut(key.parse::<usize>().ok()?)?, rest, value)?,
            _ => return None,
        }
        Some(())
    }
    let mut json = json.clone();
    for (path, value) in changes {
        put(&mut json, path, value).ok_or_else(|| path.clone())?;
    }
    Ok(json)
}
