//! What the models that have the method `refined` share.

use crate::framework::{Code, Names, Run, Unsolved};
use crate::network::tcp::Tcp;
use crate::refined::doubts::Doubt;
use crate::refined::persistent::{self, Shares};
use crate::units::{Unit, format};

pub(crate) fn not_converged(mismatch: f64) -> Unsolved {
    let mismatch = format(mismatch.min(1.0), Unit::Probability);
    Unsolved::NotConverged(format!(
        "it did not converge, and a link's load was still {mismatch} out"
    ))
}

/// Shares a network among connections that never stop.
pub(crate) fn share(tcp: &Tcp, connections: &[f64], run: &mut Run) -> Result<Shares, Unsolved> {
    persistent::solve(tcp, connections, &mut |share| run.progress(share)).map_err(not_converged)
}

/// Warns once of each kind of doubt. `names` are those of the rows, if there are several.
pub(crate) fn warn(doubts: &[Option<Doubt>], names: Option<&Names>, run: &mut Run) {
    let mut told = Vec::new();
    for &doubt in doubts.iter().flatten() {
        if !told.contains(&doubt) {
            told.push(doubt);
            let rows = names.and_then(|names| names.listed(&|row| doubts[row] == Some(doubt)));
            let whose = rows.map(|rows| format!(" for {rows}")).unwrap_or_default();
            let message = format!(
                "The model can be a quarter or more off{whose}: {}. Check by packet simulation.",
                doubt.reason()
            );
            run.warn(Code::Rough, message);
        }
    }
}
