//! What a model is: its trait, its description, a run of one method, and a view of the results.
//!
//! `inputs` has the fields that several models share, and `outputs` the ways in which they turn a
//! solver's numbers into rows.

mod code;
mod diagram;
mod info;
pub(crate) mod inputs;
mod method;
mod metric;
mod names;
pub(crate) mod outputs;
pub(crate) mod papers;

mod run;
mod view;

pub(crate) use code::Code;
pub(crate) use info::{Curve, Explanation, Formula, ModelInfo, Preset, Presets, Starter};
pub(crate) use method::{Method, Methods, Standing, methods};
pub(crate) use metric::{Measure, Metric, metrics};
pub(crate) use names::Names;

pub(crate) use run::{Run, Unsolved};
pub(crate) use view::{Headline, MAX_BARS, MAX_TRACES, Pictures, View};

use std::any::Any;

use crate::fields::{Fault, Layout, Record};
use crate::lean::{LEAN, NeedsFull};
use crate::network::Network;

use crate::units::Bytes;

/// A scenario that has passed its model's checks. Solvers take nothing else.
pub(crate) trait Model: Sized + 'static {
    /// Its own fields.
    type Fields: Layout;
    type Method: Methods;
    /// Whether the lean module solves it. It only checks the others.
    const LEAN: bool = false;

    /// Builds the model from values that are each in range, adding the faults that span fields.
    fn check(fields: Self::Fields, packet: Bytes, faults: &mut Vec<Fault>) -> Self;

    /// The names that have colours.
    fn subjects(&self) -> Vec<&str>;

    /// How far a method is trusted with this scenario, and whether it runs unasked.
    fn standing(&self, method: Self::Method) -> Standing;

    /// The load of the busiest link, if the model's demand is given and not elastic.
    fn load(&self) -> Option<f64> {
        None
    }

    /// A fault for each link whose demand is at or above its capacity.
    fn overloads(&self) -> Vec<Fault> {
        Vec::new()
    }

    /// Its network, if its rows have routes that a failure can change.
    fn routed(&self) -> Option<Routed<'_>> {
        None
    }

    /// Solves by one method, and writes the results to `run`.
    fn solve(&self, method: Self::Method, run: &mut Run) -> Result<(), Unsolved>;

    /// If `simulation` shares by another rule than the view's method, a clause that says which.
    fn other_rule(&self, _view: &View, _simulation: Self::Method) -> Option<&'static str> {
        None
    }

    /// A question worth asking of this scenario, for a new target to start from.
    fn goal(&self) -> Goal;

    /// The answer in words.
    fn headline(&self, view: &View) -> Headline;

    fn pictures(&self, view: &View) -> Pictures;
}

/// A network of named links, and the rows whose routes cross it.
pub(crate) struct Routed<'a> {
    pub network: &'a Network,
    pub names: &'a Names,
    /// Each row's traffic in bit/s, unless the rows take whatever they can get.
    pub traffic: Option<Vec<f64>>,
}

/// The least value of `input`, or the greatest, at which a metric is no worse than `bound`.
pub(crate) struct Goal {
    /// A JSON pointer.
    pub input: String,
    /// Whether more of the input is worse, as with a loss, so that the greatest is sought.
    pub harms: bool,
    pub metric: &'static Metric,
    /// Without one, every subject.
    pub subject: Option<String>,
    pub bound: f64,
}

/// Any [`Model`], as the studies see it. Its methods are those of the model's description.
///
/// A study that is about one model alone gets at it by downcasting.
pub(crate) trait AnyModel: Any {
    #[cfg_attr(not(feature = "wasm"), allow(dead_code))]
    fn is_lean(&self) -> bool;
    fn subjects(&self) -> Vec<&str>;
    /// Every method, the most trusted first.
    fn ranking(&self) -> Vec<(&'static Method, Standing)>;
    fn load(&self) -> Option<f64>;
    fn overloads(&self) -> Vec<Fault>;
    fn routed(&self) -> Option<Routed<'_>>;
    fn solve(&self, run: &mut Run) -> Result<(), Unsolved>;
    fn other_rule(&self, view: &View, simulation: &Method) -> Option<&'static str>;
    fn goal(&self) -> Result<Goal, NeedsFull>;
    fn headline(&self, view: &View) -> Headline;
    fn pictures(&self, view: &View) -> Pictures;
}

/// Checks a record as a model of type `M`.
pub(crate) fn check<M: Model>(
    record: &Record,
    packet: Bytes,
    faults: &mut Vec<Fault>,
) -> Box<dyn AnyModel> {
    Box::new(M::check(M::Fields::read(record), packet, faults))
}

/// Whether this module holds the model's solvers and charts.
#[inline(always)]
fn held<M: Model>() -> Result<(), NeedsFull> {
    if LEAN && !M::LEAN { Err(NeedsFull) } else { Ok(()) }
}

impl<M: Model> AnyModel for M {
    fn is_lean(&self) -> bool {
        M::LEAN
    }

    fn subjects(&self) -> Vec<&str> {
        Model::subjects(self)
    }

    fn ranking(&self) -> Vec<(&'static Method, Standing)> {
        let mut ranking: Vec<(&Method, Standing)> = Vec::new();
        for &method in M::Method::ALL {
            let standing = self.standing(method);
            let place = ranking.partition_point(|other| other.1.rank <= standing.rank);
            ranking.insert(place, (method.info(), standing));
        }
        ranking
    }

    fn load(&self) -> Option<f64> {
        Model::load(self)
    }

    fn overloads(&self) -> Vec<Fault> {
        Model::overloads(self)
    }

    fn routed(&self) -> Option<Routed<'_>> {
        Model::routed(self)
    }

    fn solve(&self, run: &mut Run) -> Result<(), Unsolved> {
        held::<M>()?;
        let foreign = || Unsolved::OutOfRange("it belongs to another model".into());
        Model::solve(self, M::Method::of(run.method).ok_or_else(foreign)?, run)
    }

    fn other_rule(&self, view: &View, simulation: &Method) -> Option<&'static str> {
        Model::other_rule(self, view, M::Method::of(simulation)?)
    }

    fn goal(&self) -> Result<Goal, NeedsFull> {
        held::<M>().map(|()| Model::goal(self))
    }

    fn headline(&self, view: &View) -> Headline {
        held::<M>().map_or_else(|_| Headline::default(), |()| Model::headline(self, view))
    }

    fn pictures(&self, view: &View) -> Pictures {
        held::<M>().map_or_else(|_| Pictures::default(), |()| Model::pictures(self, view))
    }
}
