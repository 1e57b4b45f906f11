//! A scenario that has been checked, and the running of its methods.

use serde_json::Value;

use super::{all_fields, model_of};
use crate::fields::{self, Fault, Kind, Record, nearest};
use crate::models::{Method, Model, ModelInfo, PACKET_SIZE, Run, Unsolved, View};
use crate::report::{Solution, Warning};
use crate::units::DEFAULT_PACKET_SIZE;

/// A scenario whose fields are sound. It may still be overloaded.
pub(crate) struct Problem {
    pub info: &'static ModelInfo,
    pub record: Record,
    pub model: Box<dyn Model>,
    /// The methods to run, in the model's order.
    pub methods: Vec<&'static Method>,
    /// The methods that the scenario names, in its own order.
    named: Vec<&'static Method>,
    /// The names that have colours.
    pub subjects: Vec<String>,
}

/// How much work a solution is worth.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    /// Whether series, grids and facts are wanted too.
    pub detail: bool,
    /// Whether a method that the scenario is too large for gives way to its simulation.
    pub fallback: bool,
    /// A simulation's budget of events.
    pub events: Option<u64>,
}

fn named_methods(json: &Value, info: &ModelInfo, faults: &mut Vec<Fault>) -> Vec<&'static Method> {
    let known: Vec<&str> = info.methods.iter().map(|method| method.name).collect();
    let wanted = format!("The methods of {} are {}", info.name, known.join(", "));
    let names = match &json["methods"] {
        Value::Null => return Vec::new(),
        Value::Array(names) if (1..=100).contains(&names.len()) => names,
        _ => {
            faults.push(Fault::new("/methods", format!("{wanted}; list at least one")));
            return Vec::new();
        }
    };
    let mut methods = Vec::new();
    for (nth, name) in names.iter().map(|name| name.as_str().unwrap_or("")).enumerate() {
        match info.method(name) {
            Some(method) => methods.push(method),
            None => {
                let near = nearest(name, known.iter().copied()).unwrap_or_default();
                faults.push(Fault::new(
                    format!("/methods/{nth}"),
                    format!("{wanted}; did you mean “{near}”?"),
                ));
            }
        }
    }
    methods
}

impl Problem {
    /// Checks every field, and then what spans fields.
    pub(crate) fn check(json: &Value) -> Result<Self, Vec<Fault>> {
        let info = model_of(json).map_err(|fault| vec![fault])?;
        let object = json.as_object().expect("a document with a model is an object");
        let packet_size = PACKET_SIZE.read(&json["packet_size"], DEFAULT_PACKET_SIZE);
        let packet_size = packet_size.unwrap_or(DEFAULT_PACKET_SIZE);
        let mut faults = Vec::new();
        let record = fields::check(object, &all_fields(info), packet_size, &mut faults);
        let model = faults.is_empty().then(|| (info.check)(&record, &mut faults));
        let named = named_methods(json, info, &mut faults);
        let Some(model) = model.filter(|_| faults.is_empty()) else { return Err(faults) };

        let runs = |method: &&Method| {
            if named.is_empty() { !method.simulated } else { named.contains(method) }
        };
        let methods = info.methods.iter().filter(runs).collect();
        let table = info.fields.iter().rfind(|field| matches!(field.kind, Kind::Table { .. }));
        let rows = table.map_or(&[][..], |table| record.rows(table.key));
        let subjects = rows.iter().map(Record::name).filter(|name| !name.is_empty()).collect();
        Ok(Self { info, record, model, methods, named, subjects })
    }

    /// Checks a scenario, and that no link is overloaded.
    pub(crate) fn check_stable(json: &Value) -> Result<Self, Vec<Fault>> {
        let problem = Self::check(json)?;
        let overloads = problem.model.overloads();
        if overloads.is_empty() { Ok(problem) } else { Err(overloads) }
    }

    pub(crate) fn packet_size(&self) -> f64 {
        self.record.number("packet_size")
    }

    pub(crate) fn analytical_methods(&self) -> Vec<&'static Method> {
        self.methods.iter().copied().filter(|method| !method.simulated).collect()
    }

    /// Runs one method.
    pub(crate) fn solve_by(
        &self,
        method: &'static Method,
        effort: Effort,
        listener: &mut dyn FnMut(f64, &Solution),
    ) -> Result<Solution, Unsolved> {
        let mut run = Run {
            info: self.info,
            method: method.name,
            leads: self.methods.first() == Some(&method),
            seed: self.record.number("seed") as u64,
            events: effort.events,
            detail: effort.detail,
            out: Solution::default(),
            listener,
        };
        self.model.solve(&mut run).map(|()| run.out)
    }

    /// Runs methods in turn. One that fails is left out with a warning.
    ///
    /// The faults are of the methods that the scenario names and is too large for.
    pub(crate) fn solve(
        &self,
        methods: &[&'static Method],
        effort: Effort,
        listener: &mut dyn FnMut(f64, &Solution),
    ) -> (Solution, Vec<Fault>) {
        let (mut solution, mut faults) = (Solution::default(), Vec::new());
        let mut queue = methods.to_vec();
        let mut done = 0;
        while let Some(&method) = queue.get(done) {
            let count = queue.len() as f64;
            let result = self.solve_by(method, effort, &mut |share, part| {
                let share = (done as f64 + share) / count;
                if part.rows.is_empty() || !method.simulated {
                    return listener(share, &solution);
                }
                let mut so_far = solution.clone();
                so_far.append(part.clone());
                listener(share, &so_far);
            });
            done += 1;
            let (code, reason) = match result {
                Ok(part) => {
                    solution.append(part);
                    listener(done as f64 / count, &solution);
                    continue;
                }
                Err(Unsolved::TooLarge(reason)) => ("too-large", reason),
                Err(Unsolved::NotConverged(reason)) => ("not-converged", reason),
                Err(Unsolved::OutOfRange(reason)) => ("out-of-range", reason),
            };
            let mut message = format!("The method {} is left out: {reason}.", method.name);
            let fallback = method.fallback.filter(|_| effort.fallback && code != "out-of-range");
            if let Some(fallback) = fallback.and_then(|name| self.info.method(name)) {
                message += &format!(" Its place is taken by {}.", fallback.name);
                if !queue.contains(&fallback) {
                    queue.insert(done, fallback);
                }
            } else if let Some(nth) = self.named.iter().position(|&named| named == method)
                && code == "too-large"
            {
                let message = format!("The scenario is too large for {}: {reason}", method.name);
                faults.push(Fault::new(format!("/methods/{nth}"), message));
            }
            solution.warnings.push(Warning {
                method: method.name.into(),
                code: code.into(),
                message,
            });
        }
        (solution, faults)
    }

    /// A solution seen through its most trusted method, if it has any rows.
    pub(crate) fn view<'a>(&'a self, solution: &'a Solution) -> Option<View<'a>> {
        let has_rows = |name: &&str| solution.rows.iter().any(|row| row.method == *name);
        let mut choices = self.info.methods.iter().flat_map(|method| {
            [Some(method.name), method.fallback.filter(|_| self.methods.contains(&method))]
        });
        let method = choices.find_map(|name| name.filter(has_rows))?;
        Some(View { info: self.info, solution, method, subjects: &self.subjects })
    }
}
