//! A scenario that has been checked, and the running of its methods.

use std::any::Any;

use serde_json::Value;

use super::common::{METHODS, PACKET, SEED};
use super::{all_fields, model_of};
use crate::fields::{self, Checked, Fault, Json, Record, Suspect, suggestion};
use crate::framework::inputs::PACKET_SIZE;
use crate::framework::{AnyModel, Code, Method, Model, ModelInfo, Run, Standing, Unsolved, View};
use crate::lean::NeedsFull;
use crate::report::{Solution, Warning};
use crate::units::{Bytes, DEFAULT_PACKET_SIZE, Packets, Unit, format};

/// A scenario whose fields are sound. It may still be overloaded.
pub(crate) struct Problem {
    pub info: &'static ModelInfo,
    pub record: Record,
    pub model: Box<dyn AnyModel>,
    /// The methods to run, the most trusted first.
    pub methods: Vec<&'static Method>,
    /// The methods that the scenario names, in its own order.
    named: Vec<&'static Method>,
    ranking: Vec<(&'static Method, Standing)>,
    /// The warnings about its inputs, which hold whatever the method.
    pub suspects: Vec<Warning>,
}

/// How much work a solution is worth.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    /// Whether series, grids and facts are wanted too.
    pub detail: bool,
    /// Whether curves that only a chart shows are wanted too.
    pub pictured: bool,
    /// Whether a method that the scenario is too large for gives way to its simulation.
    pub fallback: bool,
    /// A simulation's budget of events.
    pub events: Option<u64>,
    /// The time from which an animation is wanted, in place of results.
    pub animation: Option<f64>,
}

/// Checks each of a scenario's fields alone.
pub(crate) fn check_fields(json: &Json, info: &ModelInfo) -> Checked {
    let packet = PACKET_SIZE.read(&json.get(PACKET.key).to_value(), DEFAULT_PACKET_SIZE);
    fields::check(json, &all_fields(info), Bytes(packet.unwrap_or(DEFAULT_PACKET_SIZE)))
}

fn named_methods(json: &Json, info: &ModelInfo, faults: &mut Vec<Fault>) -> Vec<&'static Method> {
    if json.is_null() {
        return Vec::new();
    }
    let known: Vec<&str> = info.methods.iter().map(|method| method.name).collect();
    let wanted = format!("The methods of {} are {}", info.name, known.join(", "));
    let Some(names) = json.items().filter(|names| (1..=MAX_NAMED).contains(&names.len())) else {
        faults.push(Fault::new("/methods", format!("{wanted}; list at least one")));
        return Vec::new();
    };
    let mut methods = Vec::new();
    for (nth, name) in names.iter().map(|name| name.text().unwrap_or("")).enumerate() {
        match info.method(name) {
            Some(method) => methods.push(method),
            None => {
                let hint = suggestion(name, known.iter().copied());
                faults.push(Fault::new(format!("/methods/{nth}"), format!("{wanted}{hint}")));
            }
        }
    }
    methods
}

/// The longest list of methods.
pub(super) const MAX_NAMED: usize = 100;

fn warning(doubt: Suspect) -> Warning {
    match doubt {
        Suspect::Bytes { what, value } => Code::BareBytes.warning(
            "",
            format!(
                "The {what} is taken as {}, since a bare number counts packets. For bytes, write “{value} B”.",
                Packets(value)
            ),
        ),
        Suspect::Rounded { what, exact, whole } => Code::Rounded.warning(
            "",
            format!(
                "The {what} has room for {} packets, and is rounded down to {}.",
                format(exact, Unit::Ratio),
                Packets(whole)
            ),
        ),
    }
}

impl Problem {
    /// Checks every field, and then what spans fields.
    pub(crate) fn check(json: &Value) -> Result<Self, Vec<Fault>> {
        Self::check_tree(json.into())
    }

    pub(super) fn check_tree(json: Json) -> Result<Self, Vec<Fault>> {
        let info = model_of(&json).map_err(|fault| vec![fault])?;
        let Checked { record, mut faults, suspects } = check_fields(&json, info);
        let mut misnamed = Vec::new();
        let named = named_methods(json.get(METHODS.key), info, &mut misnamed);
        drop(json);
        let packet = record.get(&PACKET);
        let model = faults.is_empty().then(|| (info.check)(&record, packet, &mut faults));
        faults.append(&mut misnamed);
        let Some(model) = model.filter(|_| faults.is_empty()) else { return Err(faults) };

        let ranking = model.ranking();
        let runs = |(method, standing): &&(&Method, Standing)| {
            named.contains(method)
                || (standing.by_default && (named.is_empty() || method.is_unavoidable))
        };
        let methods = ranking.iter().filter(runs).map(|ranked| ranked.0).collect();
        let suspects = suspects.into_iter().map(warning).collect();
        Ok(Self { info, record, model, methods, named, ranking, suspects })
    }

    /// Checks a scenario, and that no link is overloaded.
    pub(crate) fn check_stable(json: &Value) -> Result<Self, Vec<Fault>> {
        let problem = Self::check(json)?;
        let overloads = problem.model.overloads();
        if overloads.is_empty() { Ok(problem) } else { Err(overloads) }
    }

    /// The same problem with other values, which are each in range.
    pub(crate) fn with_record(&self, record: Record) -> Self {
        let model = (self.info.check)(&record, self.packet(), &mut Vec::new());
        let (methods, named) = (self.methods.clone(), self.named.clone());
        let ranking = self.ranking.clone();
        Self { info: self.info, record, model, methods, named, ranking, suspects: Vec::new() }
    }

    /// The model, if it is an `M`.
    pub(crate) fn as_model<M: Model>(&self) -> Option<&M> {
        (&*self.model as &dyn Any).downcast_ref()
    }

    pub(crate) fn seed(&self) -> u64 {
        self.record.get(&SEED) as u64
    }

    pub(crate) fn packet(&self) -> Bytes {
        self.record.get(&PACKET)
    }

    /// Whether a method is quick enough to follow a slider: any analytical one, and a simulation
    /// that this scenario runs unasked.
    pub(crate) fn is_prompt(&self, method: &Method) -> bool {
        !method.simulated || self.ranking.iter().any(|own| own.0 == method && own.1.by_default)
    }

    /// Each method, the most trusted first, and whether it runs when the scenario names none.
    #[cfg(feature = "wasm")]
    pub(crate) fn standings(&self) -> Vec<(&'static str, bool)> {
        self.ranking.iter().map(|own| (own.0.name, own.1.by_default)).collect()
    }

    pub(crate) fn prompt_methods(&self) -> Vec<&'static Method> {
        self.methods.iter().copied().filter(|method| self.is_prompt(method)).collect()
    }

    /// Every method of the model, the most trusted first.
    pub(crate) fn ranked(&self) -> impl Iterator<Item = &'static Method> + '_ {
        self.ranking.iter().map(|ranked| ranked.0)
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
            method,
            leads: self.methods.first() == Some(&method),
            seed: self.seed(),
            events: effort.events,
            detail: effort.detail,
            pictured: effort.detail && effort.pictured,
            animation: effort.animation,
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
    ) -> Result<(Solution, Vec<Fault>), NeedsFull> {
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
                Err(unsolved) => unsolved.into_parts()?,
            };
            let mut message = format!("The method {} is left out: {reason}.", method.name);
            let fallback = method.fallback.filter(|_| effort.fallback && code != Code::OutOfRange);
            if let Some(fallback) = fallback {
                message += &format!(" Its place is taken by {}.", fallback.name);
                if !queue.contains(&fallback) {
                    queue.insert(done, fallback);
                }
            } else if let Some(nth) = self.named.iter().position(|&named| named == method)
                && code == Code::TooLarge
            {
                let message = format!("The scenario is too large for {}: {reason}", method.name);
                faults.push(Fault::new(format!("/methods/{nth}"), message));
            }
            solution.warnings.push(code.warning(method.name, message));
        }
        Ok((solution, faults))
    }

    /// A solution seen through its most trusted method, if it has any rows.
    pub(crate) fn view<'a>(&'a self, solution: &'a Solution) -> Option<View<'a>> {
        let has_rows = |method: &&Method| solution.rows.iter().any(|row| row.method == method.name);
        let mut choices = self.ranked().flat_map(|method| {
            [Some(method), method.fallback.filter(|_| self.methods.contains(&method))]
        });
        Some(self.view_by(choices.find_map(|method| method.filter(has_rows))?, solution))
    }

    pub(crate) fn view_by<'a>(
        &'a self,
        method: &'static Method,
        solution: &'a Solution,
    ) -> View<'a> {
        let may_show = |(own, standing): &&(&Method, Standing)| {
            standing.by_default || own.simulated || self.methods.contains(own)
        };
        let ranking = self.ranking.iter().filter(may_show).map(|ranked| ranked.0).collect();
        View { info: self.info, solution, method, ranking, subjects: self.model.subjects() }
    }
}
