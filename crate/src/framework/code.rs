//! The kinds of warning. Their names stay the same across releases.

use crate::report::Warning;

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal),+ $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code { $($(#[$doc])* $variant),+ }

        impl Code {
            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }
        }
    };
}

codes! {
    // A method, or some of its results, is left out.
    TooLarge = "too-large",
    NotConverged = "not-converged",
    OutOfRange = "out-of-range",
    Overloaded = "overloaded",
    Refused = "refused",
    Empty = "empty",
    Unobserved = "unobserved",
    NoDistribution = "no-distribution",
    NotFinite = "not-finite",
    // The numbers are approximate.
    Rounded = "rounded",
    Truncated = "truncated",
    Sampled = "sampled",
    Imprecise = "imprecise",
    Unsettled = "unsettled",
    WholePackets = "whole-packets",
    // The model is known to be off.
    Hopeful = "hopeful",
    Unconfirmed = "unconfirmed",
    ShortFiles = "short-files",
    HighLoss = "high-loss",
    Rough = "rough",
    WrongQueue = "wrong-queue",
    DependentSites = "dependent-sites",
    PhaseEffects = "phase-effects",
    Timeouts = "timeouts",
    NoTimeouts = "no-timeouts",
    BothWays = "both-ways",
    IdealHosts = "ideal-hosts",
    Unexplained = "unexplained",
    // An input or a rule was taken otherwise than it was meant.
    SharesScaled = "shares-scaled",
    MaxMinSharing = "max-min-sharing",
    VariantIgnored = "variant-ignored",
    Ignored = "ignored",
    BareBytes = "bare-bytes",
}

impl Code {
    /// A warning about the present point. An empty `method` stands for all of them.
    pub(crate) fn warning(self, method: &str, message: impl Into<String>) -> Warning {
        let (method, code) = (method.into(), self.name().into());
        Warning { method, code, message: message.into(), study: None }
    }

    pub(crate) fn is(self, warning: &Warning) -> bool {
        warning.code == self.name()
    }
}
