//! Progress on standard error, for runs that last.

use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

/// Redraws one line on a terminal. In a log it adds a line every few seconds.
pub(super) struct Meter {
    terminal: bool,
    due: Instant,
    shown: bool,
}

impl Meter {
    pub(super) fn new() -> Self {
        let terminal = stderr().is_terminal();
        let wait = Duration::from_millis(if terminal { 500 } else { 3000 });
        Self { terminal, due: Instant::now() + wait, shown: false }
    }

    pub(super) fn show(&mut self, share: f64) {
        if Instant::now() < self.due {
            return;
        }
        let (end, wait) = if self.terminal { ('\r', 100) } else { ('\n', 3000) };
        eprint!("solving: {:3.0}%{end}", 100.0 * share);
        (self.due, self.shown) = (Instant::now() + Duration::from_millis(wait), true);
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if self.terminal && self.shown {
            eprint!("{:20}\r", "");
        }
    }
}
