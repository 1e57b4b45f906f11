// The solver's transitions: what to do next, given where its runs stand.
//
// The newest input wins, but work that is about to finish may do so first. Otherwise a steady drag
// would cancel every run, and nothing would move until the hand stopped.

import type { Stage } from '../generated/types';
import type { RunState } from './run';

/** How long a stale present point, and stale curves, may take to finish. */
export const PATIENCE_MS = { present: 120, studies: 300 };
/** Simulations start once the inputs have been still for this long. */
const SETTLE_MS = 200;
/** Curves that are resting start anyway if no input comes for this long after an answer. */
const PAUSE_MS = 50;

/** Times are those of `performance.now()`. */
export interface Situation {
  /** The state of the newest run, if there is one. */
  newest?: RunState;
  /** Whether an input has come since that run began. */
  isStale: boolean;
  /** The state of an earlier run whose curves are being left to finish. */
  trailing?: RunState;
  changedAt: number;
  answeredAt: number;
  /** Until when curves rest, where the workers would take every core from a drag. */
  curvesDueAt: number;
}

export type Transition =
  /** Nothing happens until a stage ends or an input comes. */
  | { to: 'rest' }
  | { to: 'wait'; until: number }
  /** Makes a run of the newest input. */
  | { to: 'begin' }
  /** Gives up the trailing run. */
  | { to: 'retire' }
  | { to: 'start'; stage: Stage };

export function transition(situation: Situation, now: number): Transition {
  const { newest, isStale, trailing, changedAt, answeredAt, curvesDueAt } = situation;
  const after = (until: number, then: Transition): Transition =>
    until > now ? { to: 'wait', until } : then;

  if (isStale) {
    const isAnswering = newest?.is === 'working' && newest.stage === 'present';
    return after(isAnswering ? newest.since + PATIENCE_MS.present : 0, { to: 'begin' });
  }
  if (newest?.is !== 'waiting') return { to: 'rest' };
  const start: Transition = { to: 'start', stage: newest.stage };
  if (newest.stage === 'present') return start;
  if (trailing?.is === 'working')
    return after(trailing.since + PATIENCE_MS.studies, { to: 'retire' });
  if (newest.stage === 'studies') return after(Math.min(curvesDueAt, answeredAt + PAUSE_MS), start);
  return after(changedAt + SETTLE_MS, start);
}
