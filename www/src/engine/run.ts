import type { Session } from 'flowlab-wasm';
import type { Fault, Outcome, Report, Stage as Work } from '../generated/types';
import type { JsonObject } from '../state/pointer';
import type { Pool } from './pool';

/** A run goes through these in order. */
export type Stage = Work | 'done';
const STAGES: Work[] = ['present', 'studies', 'simulations'];

/** A run waits before each stage, until the solver starts it. */
export type RunState =
  | { is: 'waiting'; stage: Work }
  | { is: 'working'; stage: Work; since: number; share: number; cancel: () => void }
  | { is: 'done'; errors: Fault[]; failure?: Error };

/** The solving of one scenario. */
export class Run {
  readonly scenario: JsonObject;
  state: RunState;

  readonly #pool: Pool;
  #session: Session;
  readonly #outcomes = new Map<string, Outcome>();

  constructor(pool: Pool, scenario: JsonObject) {
    [this.#pool, this.scenario] = [pool, scenario];
    this.#session = new pool.exports.Session(scenario);
    const errors = this.#session.errors();
    this.state = errors.length > 0 ? { is: 'done', errors } : { is: 'waiting', stage: 'present' };
  }

  get stage(): Stage {
    return this.state.is === 'done' ? 'done' : this.state.stage;
  }

  /** The share of the stage that is done. */
  get share(): number {
    return this.state.is === 'working' ? this.state.share : 0;
  }

  /** Milliseconds since the stage started. */
  get age(): number {
    return this.state.is === 'working' ? performance.now() - this.state.since : 0;
  }

  get errors(): Fault[] {
    return this.state.is === 'done' ? this.state.errors : [];
  }

  /** What the full module has found, only it can assemble, so the session moves there with the work. */
  #accept(outcomes: Outcome[]): void {
    for (const outcome of outcomes) this.#outcomes.set(JSON.stringify(outcome.task), outcome);
    const { Session: Best } = this.#pool.exports;
    const moves = !(this.#session instanceof Best);
    if (moves) {
      this.#session.free();
      this.#session = new Best(this.scenario);
    }
    for (const outcome of moves ? this.#outcomes.values() : outcomes) this.#session.accept(outcome);
  }

  #after(ended: Work, failure?: Error): RunState {
    if (failure) return { is: 'done', errors: [{ path: '', message: failure.message }], failure };
    const later = STAGES.slice(STAGES.indexOf(ended) + 1);
    const stage = later.find((it) => this.#session.tasks(it).length > 0);
    return stage ? { is: 'waiting', stage } : { is: 'done', errors: [] };
  }

  /** Starts the stage that is waiting. */
  start(stage: Work, advanced: () => void, ended: () => void): void {
    const since = performance.now();
    const cancel = this.#pool.submit({
      scenario: this.scenario,
      tasks: this.#session.tasks(stage),
      priority: stage === 'present' ? 'urgent' : 'usual',
      full: !this.#session.isLean(),
      advanced: (outcomes, share) => {
        this.#accept(outcomes);
        this.state = { is: 'working', stage, since, share, cancel };
        advanced();
      },
      ended: (failure) => {
        this.state = this.#after(stage, failure);
        ended();
      },
    });
    this.state = { is: 'working', stage, since, share: 0, cancel };
  }

  report(): Report {
    return this.#session.report();
  }

  /** Stops the work and frees the session. Nothing else may be called afterwards. */
  close(): void {
    if (this.state.is === 'working') this.state.cancel();
    this.#session.free();
  }
}
