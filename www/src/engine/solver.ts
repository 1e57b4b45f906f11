// Decides what to solve while the scenario keeps changing, and what to show meanwhile.
//
// The newest input wins, but work that is about to finish may do so first. Otherwise a steady drag
// would cancel every run, and nothing would move until the hand stopped.

import type { Fault, Report } from '../generated/types';
import type { JsonObject } from '../state/pointer';
import { carryOver } from './carry';
import type { Pool } from './pool';
import { Run, type Stage } from './run';

/** How long a stale present point, and stale curves, may take to finish. */
const PATIENCE_MS = { present: 120, studies: 300 };
/** Simulations start once the inputs have been still for this long. */
const SETTLE_MS = 200;
/**
 * Where the workers take every core, curves hold up the present point of a drag. So they then rest
 * this many times as long as they last took, unless no input comes for a pause.
 */
const CURVE_REST = 8;
const PAUSE_MS = 50;
/** Partial results are shown at most this often. */
const STREAM_MS = 120;
/** A large report streams less often: after this many times as long as it took to assemble. */
const STREAM_REST = 10;
/** A stage that lasts this long is shown as under way. */
const SLOW_MS = 500;
/** Slow curves replace the old ones once this share of their points has come. */
const COARSE_SHARE = 0.15;

export interface Result {
  /** The newest report that has something to show. */
  report?: Report;
  errors: Fault[];
  /** Whether the errors are no fault of the scenario, so that another try may succeed. */
  failed?: boolean;
  stage: Stage;
  /** The share of the stage that is done. */
  share: number;
  /** Whether the report's curves and studies are still those of an earlier scenario. */
  lagging: boolean;
  /** Whether the whole report is, as it stays until the first answer comes. */
  outdated: boolean;
  /** Whether the reader has been kept waiting. */
  slow: boolean;
}

export class Solver {
  result: Result = {
    errors: [],
    stage: 'present',
    share: 0,
    lagging: false,
    outdated: true,
    slow: false,
  };
  readonly #pool: Pool;
  readonly #changed: () => void;
  #wanted?: JsonObject;
  #newest?: Run;
  /** An earlier run whose curves are being left to finish. */
  #trailing?: Run;
  /** The last report that had its curves. */
  #base?: Report;
  #changedAt = 0;
  #answeredAt = 0;
  #curvesDueAt = 0;
  #wake?: number;
  #stream?: number;
  #patience?: number;
  #rest = STREAM_MS;

  constructor(pool: Pool, changed: () => void) {
    this.#pool = pool;
    this.#changed = changed;
  }

  /** `akin` says that the scenario has the same studies as the last, so old curves may stand in. */
  solve(scenario: JsonObject, akin: boolean): void {
    if (!akin) {
      const sameModel = this.#wanted?.model === scenario.model;
      this.stop();
      this.result = { ...this.result, report: sameModel ? this.result.report : undefined };
    }
    this.#wanted = scenario;
    this.#changedAt = performance.now();
    this.result = { ...this.result, stage: 'present', share: 0, outdated: true };
    this.#advance();
  }

  /** Cancels all work. The result stays as it is. */
  stop(): void {
    clearTimeout(this.#wake);
    clearTimeout(this.#stream);
    clearTimeout(this.#patience);
    this.#newest?.close();
    this.#trailing?.close();
    this.#newest = this.#trailing = this.#base = this.#stream = this.#patience = undefined;
  }

  #after(delay: number): void {
    clearTimeout(this.#wake);
    this.#wake = window.setTimeout(() => this.#advance(), delay);
  }

  /** Starts whatever can start now, or sets a timer for when something can. */
  #advance(): void {
    clearTimeout(this.#wake);
    let run = this.#newest;
    if (this.#wanted && run?.scenario !== this.#wanted) {
      if (run?.stage === 'present' && run.age < PATIENCE_MS.present) {
        return this.#after(PATIENCE_MS.present - run.age);
      }
      run = this.#begin(this.#wanted);
    }
    if (!run || run.stage === 'done' || run.startedAt !== undefined) return;
    if (run.stage !== 'present' && this.#trailing) {
      const left = PATIENCE_MS.studies - this.#trailing.age;
      if (left > 0) return this.#after(left);
      this.#retire(this.#trailing);
    }
    const resting = Math.min(this.#curvesDueAt, this.#answeredAt + PAUSE_MS) - performance.now();
    if (run.stage === 'studies' && this.#pool.crowded && resting > 0) return this.#after(resting);
    const unsettled = this.#changedAt + SETTLE_MS - performance.now();
    if (run.stage === 'simulations' && unsettled > 0) return this.#after(unsettled);
    this.#start(run);
  }

  #awaitSlowness(): void {
    this.#patience ??= window.setTimeout(() => {
      this.result = { ...this.result, slow: true };
      this.#changed();
    }, SLOW_MS);
  }

  #begin(scenario: JsonObject): Run {
    const old = this.#newest;
    if (old?.stage === 'studies' && old.startedAt !== undefined) this.#trailing = old;
    else old?.close();
    const run = (this.#newest = new Run(this.#pool, scenario));
    if (run.errors.length > 0) this.#publish();
    return run;
  }

  #start(run: Run): void {
    const [{ stage }, start] = [run, performance.now()];
    if (stage === 'studies') this.#curvesDueAt = start + CURVE_REST * PATIENCE_MS.studies;
    this.#awaitSlowness();
    const advanced = (): void => {
      if (run === this.#newest)
        this.#stream ??= window.setTimeout(() => this.#publish(), this.#rest);
    };
    run.start(advanced, () => {
      const now = performance.now();
      if (stage === 'present') this.#answeredAt = now;
      if (stage === 'studies') this.#curvesDueAt = now + CURVE_REST * (now - start);
      if (run === this.#trailing) this.#retire(run);
      if (run === this.#newest || this.#newest?.stage === 'studies') this.#publish(stage);
      // A new input starts at once. The next stage lets the page draw first, since on a small
      // machine its workers would take the core that the drawing needs.
      if (this.#newest?.scenario === this.#wanted) this.#after(0);
      else this.#advance();
    });
  }

  #retire(run: Run): void {
    if (run.errors.length === 0 && (run.stage !== 'studies' || run.share >= COARSE_SHARE)) {
      this.#base = run.report();
    }
    run.close();
    this.#trailing = undefined;
  }

  /** `ended` is the stage that has just ended, if one has. */
  #publish(ended?: Stage): void {
    clearTimeout(this.#stream);
    this.#stream = undefined;
    const run = this.#newest;
    if (!run) return;
    const start = performance.now();
    const fresh = run.errors.length === 0 ? run.report() : undefined;
    this.#rest = Math.max(STREAM_MS, STREAM_REST * (performance.now() - start));
    const errors = fresh ? (fresh.faults ?? []) : run.errors;
    let { report, lagging } = this.result;
    const answered = fresh && (fresh.answer ?? (run.stage === 'done' && errors.length === 0));
    if (answered) {
      const coarse = run.age > STREAM_MS && run.share >= COARSE_SHARE;
      const early = run.stage === 'present' || (run.stage === 'studies' && !coarse);
      lagging = early && this.#base !== undefined;
      report = early && this.#base ? carryOver(fresh, this.#base) : fresh;
      if (!early) this.#base = fresh;
    }
    let { slow } = this.result;
    if (ended ?? run.stage === 'done') {
      clearTimeout(this.#patience);
      this.#patience = undefined;
      slow = false;
    }
    const wanted = run.scenario === this.#wanted;
    const stage = wanted ? run.stage : 'present';
    this.result = {
      report,
      errors,
      failed: run.failure !== undefined,
      stage,
      share: run.share,
      lagging,
      outdated: !answered || !wanted,
      slow,
    };
    this.#changed();
  }
}
