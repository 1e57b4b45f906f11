// A few workers that share out the tasks of any number of jobs.
//
// They start with the lean module, and all move to the full one once a task has needed it or has
// been slow. The lean module answers `needs_full` to a task that it leaves out.

import { drawChart, Session } from 'flowlab-wasm';
import type { Outcome, Task } from '../generated/types';
import type { JsonObject } from '../state/pointer';
import { BATCH_MS, runBatch } from './batch';
import type { Build, Full } from './builds';
import type { FromWorker, ToWorker } from './messages';

/** Urgent work goes first. It and spare work each have a worker that nothing else may take. */
export type Priority = 'urgent' | 'usual' | 'spare';

/** How long a worker may go on with a cancelled task before it is replaced. */
const GRACE_MS: Record<Priority, number> = { urgent: 15, usual: 120, spare: 0 };
const LARGEST_BATCH = 16;
/** A task that takes this long is worth fetching the quicker module for. */
const SLOW_TASK_MS = 250;

const CRASHED = new Error(
  'The solver stopped on this scenario, perhaps for lack of memory. Your inputs are kept.',
);

export interface Work {
  scenario: JsonObject;
  tasks: Task[];
  priority: Priority;
  /** Whether it is known to need the full module. */
  full: boolean;
  /** Hears whole and partial outcomes, with the share of the job that is done. */
  advanced(outcomes: Outcome[], share: number): void;
  /** Called once, unless the job is cancelled. */
  ended(failure?: Error): void;
}

interface Job {
  work: Work;
  waiting: Task[];
  done: number;
  batch: number;
  full: boolean;
  cancelled: boolean;
  retried: boolean;
}

interface Slot {
  readonly takes: Priority[];
  worker?: Worker;
  build?: Build;
  ready?: boolean;
  scenario?: JsonObject;
  running?: { job: Job; tasks: Task[]; fraction: number; timer?: number };
}

export class Pool {
  readonly #lean: Build;
  readonly #loadFull: () => Promise<Full>;
  readonly #size: number;
  /** Workers start when first needed. */
  readonly #slots: Slot[];
  #full?: Full;
  #jobs: Job[] = [];
  /** Set where workers cannot start, such as under a strict content security policy. */
  #onMainThread = false;

  constructor(lean: Build, loadFull: () => Promise<Full>, size: number) {
    [this.#lean, this.#loadFull, this.#size] = [lean, loadFull, size];
    const shared = Array.from({ length: size }, (): Slot => ({ takes: ['urgent', 'usual'] }));
    this.#slots = [{ takes: ['urgent'] }, ...shared, { takes: ['spare'] }];
  }

  /** Whether work runs on the page's own thread, where it cannot be stopped. */
  get blocks(): boolean {
    return this.#onMainThread;
  }

  /** Whether the workers, when all are busy, leave no core for the page. */
  get crowded(): boolean {
    return this.#size >= navigator.hardwareConcurrency;
  }

  /** The best module's exports, for this thread: the full one's once it has come. */
  get exports(): Pick<Full['exports'], 'Session' | 'drawChart'> {
    return this.#full?.exports ?? { Session, drawChart };
  }

  /** Starts a job, and returns a function that cancels it. */
  submit(work: Work): () => void {
    const [waiting, { full }] = [[...work.tasks], work];
    const job = { work, waiting, full, done: 0, batch: 1, cancelled: false, retried: false };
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
      const { priority } = job.work;
      slot.running.timer = window.setTimeout(
        () => {
          this.#discard(slot);
          this.#dispatch();
        },
        GRACE_MS[priority === 'urgent' && !slot.ready ? 'usual' : priority],
      );
    }
  }

  #discard(slot: Slot): void {
    clearTimeout(slot.running?.timer);
    slot.worker?.terminate();
    slot.worker = slot.build = slot.ready = slot.scenario = slot.running = undefined;
  }

  /** A crash would harm the page's own module, so its thread runs only the full one. */
  #awaitsFull(job: Job): boolean {
    return !this.#full && (job.full || this.#onMainThread);
  }

  #fetchFull(): void {
    if (this.#full) return;
    this.#loadFull().then(
      (full) => {
        this.#full = full;
        this.#dispatch();
      },
      (failure: Error) => {
        for (const job of this.#jobs) if (this.#awaitsFull(job)) this.#end(job, failure);
      },
    );
  }

  #dispatch(): void {
    if (this.#jobs.some((job) => this.#awaitsFull(job))) this.#fetchFull();
    for (const slot of this.#slots) {
      if (slot.running) continue;
      const open = this.#jobs.filter((job) => job.waiting.length > 0 && !this.#awaitsFull(job));
      const [job] = slot.takes.flatMap((it) => open.filter(({ work }) => work.priority === it));
      if (!job) continue;
      this.#equip(slot);
      if (this.#awaitsFull(job)) return this.#fetchFull();
      const share = Math.ceil(job.waiting.length / this.#size);
      const tasks = job.waiting.splice(0, Math.min(job.batch, share));
      slot.running = { job, tasks, fraction: 0 };
      this.#send(slot, job.work.scenario, tasks);
    }
  }

  #send(slot: Slot, scenario: JsonObject, tasks: Task[]): void {
    if (slot.worker) {
      const message: ToWorker = slot.scenario === scenario ? { tasks } : { scenario, tasks };
      slot.scenario = scenario;
      slot.worker.postMessage(message);
    } else if (this.#full) {
      const { runTask } = this.#full.exports;
      setTimeout(() => runBatch(runTask, scenario, tasks, (message) => this.#hear(slot, message)));
    }
  }

  /** Gives an idle slot a worker with the best module there is, if workers can start. */
  #equip(slot: Slot): void {
    const build = this.#full ?? this.#lean;
    if (slot.build === build || this.#onMainThread) return;
    this.#discard(slot);
    try {
      const worker = new build.Worker();
      const hear = (message: FromWorker): void => {
        if (slot.worker === worker) this.#hear(slot, message);
      };
      worker.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => hear(data));
      worker.addEventListener('error', (event) => {
        event.preventDefault();
        hear({ type: 'crashed' });
      });
      worker.postMessage({ module: build.module } satisfies ToWorker);
      [slot.worker, slot.build] = [worker, build];
    } catch {
      this.#onMainThread = true;
    }
  }

  #hear(slot: Slot, message: FromWorker): void {
    const { running } = slot;
    if (message.type === 'ready') slot.ready = true;
    if (message.type === 'ready' || !running) return;
    const { job, tasks } = running;
    if (message.type !== 'crashed' && message.milliseconds > SLOW_TASK_MS) this.#fetchFull();
    if (message.type === 'progress') {
      running.fraction = message.fraction;
      this.#tell(job, message.partial ? [message.partial] : []);
    } else if (message.type === 'done') {
      const { milliseconds } = message;
      const left = message.outcomes.findIndex(({ finding }) => finding === 'needs_full');
      const outcomes = left < 0 ? message.outcomes : message.outcomes.slice(0, left);
      job.full ||= left >= 0;
      clearTimeout(running.timer);
      slot.running = undefined;
      job.waiting.unshift(...tasks.slice(outcomes.length));
      job.done += outcomes.length;
      const fit = Math.floor((BATCH_MS * outcomes.length) / (milliseconds + 0.1));
      job.batch = Math.max(1, Math.min(LARGEST_BATCH, fit));
      this.#dispatch();
      this.#tell(job, outcomes);
      if (job.done === job.work.tasks.length) this.#end(job);
    } else {
      if (slot.worker && !slot.ready) this.#onMainThread = true;

      // A fresh worker may succeed where one whose memory had filled did not, so each job gets two.
      else if (job.retried) this.#end(job, CRASHED);
      else job.retried = true;
      job.full = true;
      this.#discard(slot);
      job.waiting.unshift(...tasks);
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

  #end(job: Job, failure?: Error): void {
    if (job.cancelled) return;
    this.#cancel(job);
    job.work.ended(failure);
  }
}
