//! A list of subscribers, whatever file it came from.

use crate::units::Unit;

/// The most rows in a list of subscribers.
pub(super) const MAX_SUBSCRIBERS: usize = 1_000_000;

/// What one subscriber uses.
#[derive(Clone, Copy)]
pub(super) struct Usage {
    pub value: f64,
    /// A rate in the busy hour, or a volume.
    pub unit: Unit,
}

#[derive(Default)]
pub(super) struct Subscriber {
    /// The ids of its site, the preferred one first, and the site's name.
    pub site_ids: Vec<String>,
    pub site: String,
    pub rate: f64,
    pub usage: Option<Usage>,
    /// What its radio would carry alone.
    pub link_rate: Option<f64>,
    /// The cells that may say who it is, by which a site that is named after it is known.
    pub personal: Vec<String>,
}

#[derive(Default)]
pub(super) struct Roll {
    pub subscribers: Vec<Subscriber>,
    /// Fixed sentences that count what was left out or assumed. They quote no cell.
    pub notes: Vec<String>,
}

impl Roll {
    /// Notes how many rows of some kind there are, if there are any.
    pub(super) fn count(&mut self, what: &str, rows: usize) {
        self.notes.extend((rows > 0).then(|| format!("{what}: {rows}.")));
    }
}

pub(super) const TOTALS: &str = "Rows of totals that were left out";
