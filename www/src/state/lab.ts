import { chartStyle, readQuantity } from 'flowlab-wasm';
import type { Result } from '../engine/display';
import { Solver } from '../engine/solver';
import type { Engine } from '../engine/start';
import type { Fault, Input, ModelInfo } from '../generated/types';
import { areAkin, differ, withoutOutdated } from './changes';
import { Derived } from './derived';
import { Drag } from './drag';
import { begun } from './lesson';
import { get, isWithin, listOf, set, type Json, type JsonObject } from './pointer';
import type { Theme } from './theme';
import { UndoStack } from './undo';

/** One scenario being worked on, with its undo steps and its results. The page and each embed have one. */
export class Lab {
  readonly engine: Engine;
  scenario: JsonObject = {};
  /** How many scenarios have been opened. Elements drop their own state when it changes. */
  opened = 0;
  /** Set in embeds, which show every method unless their scenario says otherwise. */
  comparesAtFirst = false;
  theme: Theme = 'light';
  style = chartStyle('light');
  readonly steps = new UndoStack<JsonObject>();
  readonly #solver: Solver;
  readonly #listeners = new Set<() => void>();
  readonly #derived = new Derived();
  readonly #drag = new Drag(() => this.#tell());
  #solved: JsonObject = {};

  constructor(engine: Engine, scenario: JsonObject) {
    this.engine = engine;
    this.#solver = new Solver(engine.pool, () => this.#tell());
    this.#take(begun(scenario), false);
  }

  /** The scenario without its view. It keeps its identity while only the view changes. */
  get solved(): JsonObject {
    return this.#solved;
  }

  /** Whether a slider is on the move. */
  get moving(): boolean {
    return this.#drag.moving;
  }

  get result(): Result {
    return this.#solver.result;
  }

  get model(): ModelInfo {
    const model = this.engine.models.find(({ name }) => name === this.scenario.model);
    if (!model) throw new Error('Only a scenario that names a model can be opened');
    return model;
  }

  get inputs(): Input[] {
    return this.#derived.inputs(this.#solved);
  }

  get usualMethods(): string[] {
    return this.#derived.usualMethods(this.#solved, this.moving);
  }

  /** Whether every method is on show. They are in a paper's figure, and where they are named. */
  get compares(): boolean {
    const chosen = this.view('compare');
    if (typeof chosen === 'boolean') return chosen;
    return this.comparesAtFirst || 'methods' in this.scenario || 'published' in this.scenario;
  }

  /** In bytes, if the scenario gives one that can be read. */
  get packetSize(): number | undefined {
    const size = this.scenario.packet_size;
    if (typeof size !== 'string' && typeof size !== 'number') return undefined;
    const reading = readQuantity(size, 'B');
    return 'error' in reading ? undefined : reading.value;
  }

  faultsAt(pointer: string): Fault[] {
    return (this.#drag.heldFaults ?? this.result.errors).filter(({ path }) =>
      isWithin(path, pointer),
    );
  }

  /** Hears each press on the inputs. One on a slider holds the fields' faults until it is over. */
  readonly pressed = ({ target }: Event): void => {
    if ((target as Element).matches('[type=range]')) this.#drag.hold(this.result.errors);
  };

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Goes over to another scenario. Undo comes back. */
  open(scenario: JsonObject): void {
    this.steps.record(this.scenario);
    this.opened += 1;
    this.#drag.edited(false);
    this.#take(begun(scenario), false);
  }

  /** Changes the scenario. The changes of one gesture make one step to undo. */
  edit(scenario: JsonObject, gesture?: string): void {
    if (scenario === this.scenario) return;
    this.steps.record(this.scenario, gesture);
    this.#drag.edited(gesture !== undefined);
    this.#take(withoutOutdated(this.scenario, scenario, this.model), true);
  }

  set(pointer: string, value: Json | undefined, gesture?: string): void {
    this.edit(set(this.scenario, pointer, value), gesture);
  }

  /** Makes several changes as one. A null removes its field. */
  setAll(changes: [string, Json][], gesture?: string): void {
    const put = (scenario: JsonObject, [pointer, value]: [string, Json]) =>
      set(scenario, pointer, value ?? undefined);
    this.edit(changes.reduce(put, this.scenario), gesture);
  }

  view(key: string): Json | undefined {
    return get(this.scenario, `/view/${key}`);
  }

  /** Changes what is shown. Links keep it, but it is not a step to undo. */
  setView(key: string, value: Json | undefined): void {
    const next = set(this.scenario, `/view/${key}`, value);
    const empty = Object.keys(next.view ?? {}).length === 0;
    this.#take(empty ? set(next, '/view', undefined) : next, true);
  }

  /** Adds an item to one of the view's lists, or takes it out. */
  toggleView(key: string, item: string): void {
    const list = listOf(this.view(key));
    const next = list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
    this.setView(key, next.length > 0 ? next : undefined);
  }

  undo(): void {
    this.#take(this.steps.undo(this.scenario), true);
  }

  redo(): void {
    this.#take(this.steps.redo(this.scenario), true);
  }

  setTheme(theme: Theme): void {
    this.theme = theme;
    this.style = chartStyle(theme);
    this.#tell();
  }

  /** Cancels all work, until the scenario next changes or `resume` is called. */
  suspend(): void {
    this.#solver.stop();
  }

  /** Solves again, unless the last solving ran to its end. */
  resume(): void {
    if (this.result.stage !== 'done' || this.result.failed) this.#solver.solve(this.#solved, false);
  }

  #take(scenario: JsonObject, edited: boolean): void {
    this.scenario = scenario;
    const [before, after] = [this.#solved, set(scenario, '/view', undefined)];
    if (differ(before, after)) {
      this.#solved = after;
      this.#solver.solve(after, edited && areAkin(before, after));
    }
    this.#tell();
  }

  #tell(): void {
    for (const listener of this.#listeners) listener();
  }
}
