// What the page shows while runs come and go.

import type { Fault, Report } from '../generated/types';
import { carryOver } from './carry';
import type { Run, Stage } from './run';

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

export class Display {
  result: Result = {
    errors: [],
    stage: 'present',
    share: 0,
    lagging: false,
    outdated: true,
    slow: false,
  };

  readonly #changed: () => void;
  /** The last report that had its curves. */
  #base?: Report;
  #streamTimer?: number;
  #slowTimer?: number;
  #streamRest = STREAM_MS;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  /** An input has come. The report stays meanwhile, unless it is another model's. */
  outdate(keepsReport: boolean): void {
    const report = keepsReport ? this.result.report : undefined;
    this.result = { ...this.result, report, stage: 'present', share: 0, outdated: true };
  }

  /** Forgets the old curves, and shows nothing more until a run is next shown. */
  stop(): void {
    clearTimeout(this.#streamTimer);
    clearTimeout(this.#slowTimer);
    this.#base = this.#streamTimer = this.#slowTimer = undefined;
  }

  /** A stage has started. */
  expect(): void {
    this.#slowTimer ??= window.setTimeout(() => {
      this.result = { ...this.result, slow: true };
      this.#changed();
    }, SLOW_MS);
  }

  /** Calls `show` once partial results are next due. */
  stream(show: () => void): void {
    this.#streamTimer ??= window.setTimeout(show, this.#streamRest);
  }

  /** Keeps a stale run's curves to stand in for the next, if enough of them came. */
  keepCurves(run: Run): void {
    const isCoarse = run.stage !== 'studies' || run.share >= COARSE_SHARE;
    if (run.errors.length === 0 && isCoarse) this.#base = run.report();
  }

  /** Shows a run as far as it has come. `ended` says that a stage has just ended. */
  show(run: Run, isStale: boolean, ended: boolean): void {
    clearTimeout(this.#streamTimer);
    this.#streamTimer = undefined;
    const start = performance.now();
    const fresh = run.errors.length === 0 ? run.report() : undefined;
    this.#streamRest = Math.max(STREAM_MS, STREAM_REST * (performance.now() - start));
    const errors = fresh ? (fresh.faults ?? []) : run.errors;

    let { report, lagging, slow } = this.result;
    const answered = fresh && (fresh.answer ?? (run.stage === 'done' && errors.length === 0));
    if (answered) {
      const coarse = run.age > STREAM_MS && run.share >= COARSE_SHARE;
      const early = run.stage === 'present' || (run.stage === 'studies' && !coarse);
      lagging = early && this.#base !== undefined;
      report = early && this.#base ? carryOver(fresh, this.#base) : fresh;
      if (!early) this.#base = fresh;
    }
    if (ended || run.stage === 'done') {
      clearTimeout(this.#slowTimer);
      [this.#slowTimer, slow] = [undefined, false];
    }
    const failed = run.state.is === 'done' && run.state.failure !== undefined;
    const [stage, outdated] = [isStale ? 'present' : run.stage, isStale || !answered];
    this.result = { report, errors, failed, stage, share: run.share, lagging, outdated, slow };
    this.#changed();
  }
}
