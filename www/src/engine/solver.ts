// Solves a scenario that keeps changing: a state machine, whose transitions are in `schedule.ts`.
//
// Its events are an input, a timer and the end of a stage. After each it makes transitions until
// one says to wait or to rest.

import type { Stage } from '../generated/types';
import type { JsonObject } from '../state/pointer';
import { Display, type Result } from './display';
import type { Pool } from './pool';
import { Run } from './run';
import { PATIENCE_MS, transition, type Situation } from './schedule';

/** Where the workers take every core, curves rest this many times as long as they last took. */
const CURVE_REST = 8;

export class Solver {
  readonly #pool: Pool;
  readonly #display: Display;
  #wanted?: JsonObject;
  #newest?: Run;
  /** An earlier run whose curves are being left to finish. */
  #trailing?: Run;
  readonly #times = { changedAt: 0, answeredAt: 0, curvesDueAt: 0 };
  #timer?: number;

  constructor(pool: Pool, changed: () => void) {
    this.#pool = pool;
    this.#display = new Display(changed);
  }

  get result(): Result {
    return this.#display.result;
  }

  /** `akin` says that the scenario has the same studies as the last, so old curves may stand in. */
  solve(scenario: JsonObject, akin: boolean): void {
    if (!akin) this.stop();
    this.#display.outdate(this.#wanted?.model === scenario.model);
    this.#wanted = scenario;
    this.#times.changedAt = performance.now();
    this.#advance();
  }

  /** Cancels all work. The result stays as it is. */
  stop(): void {
    clearTimeout(this.#timer);
    this.#display.stop();
    this.#newest?.close();
    this.#trailing?.close();
    this.#newest = this.#trailing = undefined;
  }

  get #situation(): Situation {
    const isStale = this.#newest?.scenario !== this.#wanted;
    return {
      newest: this.#newest?.state,
      trailing: this.#trailing?.state,
      isStale,
      ...this.#times,
    };
  }

  #advance(): void {
    for (;;) {
      clearTimeout(this.#timer);
      const next = transition(this.#situation, performance.now());
      if (next.to === 'rest') return;
      if (next.to === 'wait') return this.#advanceIn(next.until - performance.now());
      if (next.to === 'begin') this.#begin();
      else if (next.to === 'retire') this.#retire();
      else if (this.#newest) this.#start(this.#newest, next.stage);
    }
  }

  #advanceIn(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#advance(), milliseconds);
  }

  #show(ended: boolean): void {
    if (this.#newest) this.#display.show(this.#newest, this.#situation.isStale, ended);
  }

  #begin(): void {
    const old = this.#newest;
    if (old?.state.is === 'working' && old.stage === 'studies') this.#trailing = old;
    else old?.close();
    this.#newest = new Run(this.#pool, this.#wanted ?? {});
    if (this.#newest.errors.length > 0) this.#show(true);
  }

  #retire(): void {
    if (this.#trailing) this.#display.keepCurves(this.#trailing);
    this.#trailing?.close();
    this.#trailing = undefined;
  }

  #restCurves(took: number): void {
    this.#times.curvesDueAt = this.#pool.crowded ? performance.now() + CURVE_REST * took : 0;
  }

  #start(run: Run, stage: Stage): void {
    const start = performance.now();
    if (stage === 'studies') this.#restCurves(PATIENCE_MS.studies);
    this.#display.expect();
    const advanced = (): void => {
      if (run === this.#newest) this.#display.stream(() => this.#show(false));
    };
    run.start(stage, advanced, () => {
      if (stage === 'present') this.#times.answeredAt = performance.now();
      if (stage === 'studies') this.#restCurves(performance.now() - start);
      if (run === this.#trailing) this.#retire();
      if (run === this.#newest || this.#newest?.stage === 'studies') this.#show(true);
      // A new input starts at once. The next stage lets the page draw first, since on a small
      // machine its workers would take the core that the drawing needs.
      if (this.#situation.isStale) this.#advance();
      else this.#advanceIn(0);
    });
  }
}
