//! The pieces of work that a scenario asks for, and what each finds.

use serde::{Deserialize, Serialize};

use crate::fields::Fault;
use crate::report::{Failure, Fix, Solution, TargetAnswer, UpgradePlan, Warning};

/// One piece of work. Tasks need nothing from each other, so workers can share them out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Task {
    /// The scenario as it stands, by the methods that are quick enough for a slider.
    Present,
    /// The pin at this place.
    Pin(usize),
    /// The paper's setting at this place.
    Published(usize),
    Target,
    Upgrades,
    Fix,
    /// A point of the sweep, by the quick methods.
    Point(Point),
    /// The outage at this place.
    Failure(usize),
    /// Whether the capacities that the failure study finds keep every elastic flow's rate.
    FailureCure,
    /// The scenario as it stands, by the simulation at this place.
    Simulation(usize),
    /// The scenario at the target's answer, by simulation.
    SimulatedTarget,
    SimulatedPoint(Point),
    /// An animation that starts at so many milliseconds. Only the page asks for it.
    Animation(usize),
}

/// A place in a sweep: which of its curves, and which of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Point {
    pub curve: usize,
    pub value: usize,
}

/// The page runs tasks in this order, and holds the later ones back while a slider moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Stage {
    Present,
    Studies,
    Simulations,
}

impl Task {
    #[cfg_attr(not(feature = "wasm"), allow(dead_code))]
    pub(crate) fn stage(self) -> Stage {
        match self {
            Self::Present => Stage::Present,
            Self::Pin(_) | Self::Published(_) | Self::Target | Self::Point(_) => Stage::Studies,
            _ => Stage::Simulations,
        }
    }

    /// Whether its results are those of the scenario as it stands.
    pub(super) fn is_present(self) -> bool {
        matches!(self, Self::Present | Self::Simulation(_))
    }
}

/// What a task has found, with the share of it that is done.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Outcome {
    pub task: Task,
    pub done: f64,
    pub finding: Finding,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Finding {
    /// Only that the work goes on.
    Nothing,
    Solved(Solution),
    /// Faults that only solving shows.
    Refused(Vec<Fault>),
    /// The lean module cannot run the task.
    NeedsFull,
    /// The answer, with the warnings that hold at it and the curve that shows it.
    #[cfg_attr(feature = "wasm-lean", serde(skip))]
    Target(TargetAnswer, Solution),
    #[cfg_attr(feature = "wasm-lean", serde(skip))]
    Failure(Failure, Vec<Warning>),
    #[cfg_attr(feature = "wasm-lean", serde(skip))]
    CureHolds(bool),
    #[cfg_attr(feature = "wasm-lean", serde(skip))]
    Upgrades(UpgradePlan, Vec<Warning>),
    #[cfg_attr(feature = "wasm-lean", serde(skip))]
    Fix(Fix),
}

impl Finding {
    pub(super) fn solution(&self) -> Option<&Solution> {
        if let Self::Solved(solution) = self { Some(solution) } else { None }
    }
}

/// Hears the share of a task that is done, and can ask what it has found so far.
pub(crate) type Listener<'a> = &'a mut dyn FnMut(f64, &dyn Fn() -> Finding);
