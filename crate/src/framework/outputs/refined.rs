//! What the models that have the method `refined` share.

use crate::framework::{Code, Names, Run, Unsolved};

use crate::refined::caveat::Caveat;
use crate::units::{Unit, format};

pub(crate) fn not_converged(mismatch: f64) -> Unsolved {
    let mismatch = format(mismatch.min(1.0), Unit::Probability);
    Unsolved::NotConverged(format!(
        "it did not converge, and a link's load was still {mismatch} out"
    ))
}

/// Warns once of each kind of caveat. `names` are those of the rows, if there are several.
pub(crate) fn warn(caveats: &[Option<Caveat>], names: Option<&Names>, run: &mut Run) {
    let mut told = Vec::new();
    for &caveat in caveats.iter().flatten() {
        if !told.contains(&caveat) {
            told.push(caveat);
            let rows = names.and_then(|names| names.listed(&|row| caveats[row] == Some(caveat)));
            let whose = rows.map(|rows| format!(" for {rows}")).unwrap_or_default();
            let message = format!(
                "The model can be a quarter or more off{whose}: {}. Check by packet simulation.",
                caveat.reason()
            );
            run.warn(Code::Rough, message);
        }
    }
}
