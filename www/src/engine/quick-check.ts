// A quick simulation of the present point, on a worker that nothing else needs.

import type { Method, Outcome, Report, Task } from '../generated/types';
import type { JsonObject } from '../state/pointer';
import type { Pool } from './pool';

const TASKS: Task[] = ['present', { simulation: 0 }];
const OF_TARGET: Task[] = ['target', 'simulated_target'];

/** Checks a scenario that has no study but perhaps a target, and returns a function that cancels the check. */
export function quickCheck(
  pool: Pool,
  inputs: JsonObject,
  { name, quick_events: events }: Method,
  heard: (report: Report) => void,
): () => void {
  const scenario = { ...inputs, check: { method: name, events } };
  const finished: Outcome[] = [];
  return pool.submit({
    scenario,
    tasks: inputs.target ? [...TASKS, ...OF_TARGET] : TASKS,
    priority: 'spare',
    full: true,
    advanced: (outcomes) => finished.push(...outcomes.filter(({ done }) => done >= 1)),
    ended: (failure) => {
      if (failure) return;
      const session = new pool.exports.Session(scenario);
      for (const outcome of finished) session.accept(outcome);
      heard(session.report());
      session.free();
    },
  });
}
