//! Why an answer may be a quarter or more from the packet simulator's.
//!
//! The thresholds mark the regions in which `npm run calibrate` finds most of its large errors, and
//! the edges of what it draws. They decide only whether a warning is given.

use super::sender::{Connection, Control, MIN_TIMEOUT};

/// From this loss on, timeouts that back off decide a rate.
const HEAVY_LOSS: f64 = 0.2;
/// BBR and the others are rivals while each has at least this share of a link's packets.
const RIVAL_SHARE: f64 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Caveat {
    Unsettled,
    Rivals,
    SeveralQueues,
    UnequalRoundTrips,
    Timing,
    BbrBursts,
    BbrUnderCodel,
    HeavyLoss,
    Timeouts,
    NearOverload,
    Recovery,
    Queueing,
    ClassicCubic,
}

impl Caveat {
    /// A clause that says why.
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Unsettled => "its passes over the network did not settle",
            Self::Rivals => {
                "where BBR shares a queue with CUBIC or Reno, small things move their shares far"
            }
            Self::SeveralQueues => {
                "across several full queues, a share depends on the timing of packets"
            }
            Self::UnequalRoundTrips => "shares swing widely when round trips differ this much",
            Self::Timing => {
                "a few drops decide its share, and those depend on the timing of packets"
            }
            Self::BbrBursts => "BBR's bursts overflow a buffer this small",
            Self::BbrUnderCodel => {
                "CoDel's drops hardly move BBR when its window is very small or very large"
            }
            Self::HeavyLoss => "with a fifth of the packets lost, long timeouts decide the rate",
            Self::Timeouts => "much of the time goes to timeouts, which come by chance",
            Self::NearOverload => {
                "at this load, a little wasted capacity changes the times greatly"
            }
            Self::Queueing => "most of the time goes to waiting in a queue that comes and goes",
            Self::Recovery => "much of the time goes to repairing losses and regaining the window",
            Self::ClassicCubic => {
                "without selective acknowledgements, CUBIC's bursts of loss end in timeouts"
            }
        }
    }

    /// The first of these caveats whose condition holds.
    pub(super) fn first(caveats: &[(bool, Self)]) -> Option<Self> {
        caveats.iter().find(|caveat| caveat.0).map(|caveat| caveat.1)
    }

    /// The caveats that long connections and downloads share. `loss` is the route's, and `is_cut`
    /// says whether queues drop the connection's packets.
    pub(super) fn of_path(own: &Connection, loss: f64, is_cut: bool) -> Option<Self> {
        Self::first(&[
            (loss > HEAVY_LOSS, Self::HeavyLoss),
            (own.control == Control::Cubic && !own.has_sack && is_cut, Self::ClassicCubic),
            // A packet that takes this long over the access link sets off timeouts with no loss.
            (own.access * MIN_TIMEOUT < 1.0, Self::Timeouts),
        ])
    }
}

/// Whether this share of BBR at a link leaves a part both to it and to the other senders.
pub(super) fn are_rivals(bbr: f64) -> bool {
    (RIVAL_SHARE..=1.0 - RIVAL_SHARE).contains(&bbr)
}
