// A few workers that share out the tasks of any number of jobs.

import type { Outcome, Task } from '../generated/types';
import type { JsonObject } from '../state/pointer';
import { BATCH_MS, runBatch } from './batch';
import type { FromWorker, ToWorker } from './messages';
// The worker is inline because a page may not start one from another origin, or from a file.
import SolverWorker from './worker?worker&inline';

/** How long a worker may go on with a cancelled task before it is replaced. */
const GRACE_MS = { urgent: 15, other: 120 };
const LARGEST_BATCH = 16;

export interface Work {
  scenario: JsonObject;
  tasks: Task[];
  /** Urgent work goes first, and has a worker that nothing else may take. */
  urgent: boolean;
  /** Hears whole and partial outcomes, with the share of the job that is done. */
  advanced(outcomes: Outcome[], share: number): void;
  /** Called once, unless the job is cancelled. */
  ended(crashed: boolean): void;
}

interface Job {
  work: Work;
  waiting: Task[];
  done: number;
  batch: number;
  cancelled: boolean;
  retried: boolean;
}

interface Slot {
  worker?: Worker;
  ready: boolean;
  scenario?: JsonObject;
  running?: { job: Job; tasks: Task[]; fraction: number; timer?: number };
}

export class Pool {
  readonly #module: WebAssembly.Module;
  /** The first slot is kept for urgent work. Workers start when first needed. */
  readonly #slots: Slot[];
  #jobs: Job[] = [];
  /** Set where workers cannot start, such as under a strict content security policy. */
  #onMainThread = false;

  constructor(module: WebAssembly.Module, size: number) {
    this.#module = module;
    this.#slots = Array.from({ length: size + 1 }, () => ({ ready: false }));
  }

  /** Starts a job, and returns a function that cancels it. */
  submit(work: Work): () => void {
    const waiting = [...work.tasks];
    const job = { work, waiting, done: 0, batch: 1, cancelled: false, retried: false };
    this.#jobs.push(job);
    this.#dispatch();
    return () => this.#cancel(job);
  }

  #cancel(job: Job): void {
    if (job.cancelled) return;
    job.cancelled = true;
    this.#jobs = this.#jobs.filter((other) => other !== job);
    for (const slot of this.#slots) {
      if (slot.running?.job !== job || !slot.worker) continue;
      const grace = job.work.urgent && slot.ready ? GRACE_MS.urgent : GRACE_MS.other;
      slot.running.timer = window.setTimeout(() => {
        this.#discard(slot);
        this.#dispatch();
      }, grace);
    }
  }

  #discard(slot: Slot): void {
    clearTimeout(slot.running?.timer);
    slot.worker?.terminate();
    Object.assign(slot, {
      worker: undefined,
      ready: false,
      scenario: undefined,
      running: undefined,
    });
  }

  #dispatch(): void {
    for (const [index, slot] of this.#slots.entries()) {
      if (slot.running) continue;
      const open = this.#jobs.filter((job) => job.waiting.length > 0);
      const job = open.find(({ work }) => work.urgent) ?? (index > 0 ? open[0] : undefined);
      if (!job) continue;
      const share = Math.ceil(job.waiting.length / (this.#slots.length - 1));
      const tasks = job.waiting.splice(0, Math.min(job.batch, share));
      slot.running = { job, tasks, fraction: 0 };
      this.#send(slot, job.work.scenario, tasks);
    }
  }

  #send(slot: Slot, scenario: JsonObject, tasks: Task[]): void {
    slot.worker ??= this.#start(slot);
    if (slot.worker) {
      const message: ToWorker = slot.scenario === scenario ? { tasks } : { scenario, tasks };
      slot.scenario = scenario;
      slot.worker.postMessage(message);
    } else {
      setTimeout(() => runBatch(scenario, tasks, (message) => this.#hear(slot, message)));
    }
  }

  #start(slot: Slot): Worker | undefined {
    if (this.#onMainThread) return undefined;
    try {
      const worker = new SolverWorker();
      const hear = (message: FromWorker): void => {
        if (slot.worker === worker) this.#hear(slot, message);
      };
      worker.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => hear(data));
      worker.addEventListener('error', (event) => {
        event.preventDefault();
        hear({ type: 'crashed' });
      });
      worker.postMessage({ module: this.#module } satisfies ToWorker);
      return worker;
    } catch {
      this.#onMainThread = true;
      return undefined;
    }
  }

  #hear(slot: Slot, message: FromWorker): void {
    const { running } = slot;
    if (message.type === 'ready') slot.ready = true;
    if (message.type === 'ready' || !running) return;
    const { job, tasks } = running;
    if (message.type === 'progress') {
      running.fraction = message.fraction;
      this.#tell(job, message.partial ? [message.partial] : []);
    } else if (message.type === 'done') {
      const { outcomes, milliseconds } = message;
      clearTimeout(running.timer);
      slot.running = undefined;
      job.waiting.unshift(...tasks.slice(outcomes.length));
      job.done += outcomes.length;
      const fit = Math.floor((BATCH_MS * outcomes.length) / (milliseconds + 0.1));
      job.batch = Math.max(1, Math.min(LARGEST_BATCH, fit));
      this.#dispatch();
      this.#tell(job, outcomes);
      if (job.done === job.work.tasks.length) this.#end(job, false);
    } else {
      const neverStarted = slot.worker !== undefined && !slot.ready;
      this.#onMainThread ||= neverStarted;
      this.#discard(slot);
      job.waiting.unshift(...tasks);
      // A fresh worker may succeed where one whose memory had filled did not, so each job gets two.
      if (job.retried && !neverStarted) this.#end(job, true);
      job.retried ||= !neverStarted;
      this.#dispatch();
    }
  }

  #tell(job: Job, outcomes: Outcome[]): void {
    if (job.cancelled) return;
    const underWay = this.#slots.map(({ running }) =>
      running?.job === job ? running.fraction : 0,
    );
    job.work.advanced(outcomes, underWay.reduce((a, b) => a + b, job.done) / job.work.tasks.length);
  }

  #end(job: Job, crashed: boolean): void {
    if (job.cancelled) return;
    this.#cancel(job);
    job.work.ended(crashed);
  }
}
