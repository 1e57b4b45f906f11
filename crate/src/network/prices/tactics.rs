//! Which moves each round makes, and when the rounds end.

use crate::network::Network;

/// The relative mismatch of load that counts as solved.
pub(super) const TOLERANCE: f64 = 1e-11;
/// Rounding can keep a large market from that. This much is accepted in the last round, or after
/// so many rounds without progress.
const ACCEPTABLE: f64 = 1e-8;
const ROUNDING_STALL: usize = 3;

/// The rounds may make this many visits of a flow at a link, some seconds of work, within these
/// numbers of rounds. A sweep or a step evaluates each flow about so many times.
const MAX_VISITS: usize = 300_000_000;
const ROUNDS: [usize; 2] = [20, 1000];
const EVALUATIONS: usize = 10;

/// From a cold start the slopes mean little, so so many rounds only sweep, unless the mismatch is
/// already below this.
const WARMING_ROUNDS: usize = 2;
const NEAR: f64 = 0.1;
/// A Newton step that leaves less than this share of the mismatch needs no sweep after it.
const GOOD_STEP: f64 = 0.5;
/// A round is progress if it leaves less than this share of the least mismatch so far.
const PROGRESS: f64 = 0.9;
/// After so many rounds without progress the next tactic takes over. Progress brings back the first.
const PATIENCE: usize = 24;

/// The furthest that a Newton step moves a state, on whose scale a quote bends by about 1.
const LONG: f64 = 4.0;
const MEDIUM: f64 = 1.0;
const SHORT: f64 = 0.3;

/// How Newton's step is taken.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub limit: f64,
    /// Upstream loss can fold the equations, so that the steps circle a near miss. This turns any
    /// step that goes against the mismatches, and so carries on past it.
    pub onwards: bool,
}

struct Tactic {
    step: Option<Step>,
    sweeps: bool,
}

const fn both(limit: f64, onwards: bool) -> Tactic {
    Tactic { step: Some(Step { limit, onwards }), sweeps: true }
}

const TACTICS: [Tactic; 8] = [
    // The usual round.
    both(LONG, false),
    // A fold is the likeliest cause of a stall: walk past it, and then leap.
    both(MEDIUM, true),
    both(LONG, true),
    // The two moves may be undoing each other, so each gets a turn alone.
    Tactic { sweeps: false, ..both(MEDIUM, false) },
    Tactic { step: None, sweeps: true },
    // Long steps may be jumping over a narrow valley. Short ones need twice the time to get anywhere.
    both(SHORT, true),
    both(SHORT, true),
    both(SHORT, false),
];

/// How the rounds have gone so far.
pub(super) struct Convergence {
    round: usize,
    rounds: usize,
    /// The rounds since the last progress.
    stalled: usize,
    /// The least mismatch.
    pub best: f64,
}

impl Convergence {
    pub(super) fn new(network: &Network) -> Self {
        // Settling a link also sums the rest of each route, at an eighth of a visit for each hop.
        let visits: usize =
            network.routes.iter().map(|route| route.len() * (route.len() / 8 + 2)).sum();
        let rounds = (MAX_VISITS / visits.max(1) / EVALUATIONS).clamp(ROUNDS[0], ROUNDS[1]);
        Self { round: 0, rounds, stalled: 0, best: f64::INFINITY }
    }

    fn tactic(&self) -> &Tactic {
        &TACTICS[self.stalled / PATIENCE % TACTICS.len()]
    }

    pub(super) fn is_spent(&self) -> bool {
        self.round == self.rounds
    }

    pub(super) fn newton_step(&self, mismatch: f64) -> Option<Step> {
        self.tactic().step.filter(|_| self.round >= WARMING_ROUNDS || mismatch < NEAR)
    }

    /// Only a sweep can mend a mismatch that is not finite, whatever the tactic.
    pub(super) fn needs_sweep(&self, before: f64, mismatch: f64) -> bool {
        (self.tactic().sweeps && mismatch >= GOOD_STEP * before) || mismatch.is_infinite()
    }

    pub(super) fn accepts(&self, mismatch: f64) -> bool {
        let is_final = self.stalled >= ROUNDING_STALL || self.round + 1 == self.rounds;
        mismatch <= if is_final { ACCEPTABLE } else { TOLERANCE }
    }

    pub(super) fn end_round(&mut self, mismatch: f64) {
        self.stalled = if mismatch < PROGRESS * self.best { 0 } else { self.stalled + 1 };
        (self.best, self.round) = (self.best.min(mismatch), self.round + 1);
    }
}
