//! The ways in which a model is solved.

use serde::Serialize;

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Method {
    pub name: &'static str,
    /// What it does, in a few words.
    pub label: &'static str,
    pub simulated: bool,
    /// Whether it is on show whenever it runs, as a textbook case to hold the answer against.
    pub beside: bool,
    /// Whether it runs, where it would unasked, even if the scenario names other methods.
    #[serde(skip)]
    pub is_unavoidable: bool,
    /// Whether it can write an animation of itself.
    pub animated: bool,
    /// For a simulation, the budget of a quick check that nobody has asked for.
    pub quick_events: u32,
    /// The simulation that the page moves to when a scenario is too large for this method.
    #[serde(skip)]
    pub fallback: Option<&'static Method>,
}

impl Method {
    pub(crate) const FLOW_SIMULATION: Self =
        Self::simulation("flow-simulation", "Simulated transfers", 400_000).animated();
    pub(crate) const PACKET_SIMULATION: Self =
        Self::simulation("packet-simulation", "Simulated packets", 4_000_000);

    pub(crate) const REFINED: Self = Self::new("refined", "Our model of TCP as it runs today");

    /// An analytical method.
    pub(crate) const fn new(name: &'static str, label: &'static str) -> Self {
        Self {
            name,
            label,
            simulated: false,
            beside: false,
            is_unavoidable: false,
            animated: false,
            quick_events: 0,
            fallback: None,
        }
    }

    const fn simulation(name: &'static str, label: &'static str, quick_events: u32) -> Self {
        Self { simulated: true, quick_events, ..Self::new(name, label) }
    }

    pub(crate) const fn beside(self) -> Self {
        Self { beside: true, ..self }
    }

    /// A simulation that heeds [`Run::animation`](super::Run::animation).
    pub(crate) const fn animated(self) -> Self {
        Self { animated: true, ..self }
    }
}

/// A method's place for one scenario.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    /// The answer comes from the method of lowest rank that has results.
    pub rank: u8,
    /// Whether it runs when the scenario names no methods. Such a simulation follows the slider.
    pub by_default: bool,
}

impl Standing {
    pub(crate) const fn usual(rank: u8) -> Self {
        Self { rank, by_default: true }
    }

    pub(crate) const fn on_request(rank: u8) -> Self {
        Self { rank, by_default: false }
    }
}

/// The enum of one model's methods. [`methods!`] implements it.
pub(crate) trait Methods: Copy + 'static {
    const ALL: &'static [Self];
    const DESCRIPTIONS: &'static [Method];

    fn info(self) -> &'static Method;

    fn of(method: &Method) -> Option<Self> {
        Self::ALL.iter().copied().find(|own| own.info().name == method.name)
    }
}

/// Declares a model's methods as an enum, so that a new one must be handled wherever it is matched.
macro_rules! methods {
    ($vis:vis enum $name:ident { $($variant:ident = $method:expr),+ $(,)? }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $vis enum $name { $($variant),+ }

        impl $crate::framework::Methods for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const DESCRIPTIONS: &'static [$crate::framework::Method] = &[$($method),+];

            fn info(self) -> &'static $crate::framework::Method {
                &Self::DESCRIPTIONS[self as usize]
            }
        }
    };
}
pub(crate) use methods;
