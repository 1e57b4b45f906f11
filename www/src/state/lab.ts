import { chartStyle, inputs, readQuantity, standings, type ChartStyle } from 'flowlab-wasm';
import { Solver, type Result } from '../engine/solver';
import type { Engine } from '../engine/start';
import type { Fault, Input, ModelInfo } from '../generated/types';
import { begun } from './lesson';
import { get, isWithin, listOf, set, type Json, type JsonObject } from './pointer';
import type { Theme } from './theme';
import { UndoStack } from './undo';

/** The keys that decide which charts and comparisons a report has. */
const SHAPE = [
  '/model',
  '/methods',
  '/stack',
  '/sweep/input',
  '/sweep/metric',
  '/target/input',
  '/target/metric',
];

/** A gesture is over once it has been still for this long. */
const STILL_MS = 150;

function shapeOf(scenario: JsonObject): string {
  const counts = [listOf(scenario.pins).length, scenario.published !== undefined];
  return JSON.stringify([SHAPE.map((pointer) => get(scenario, pointer)), counts]);
}

/** One scenario being worked on, with its undo steps and its results. The page and each embed have one. */
export class Lab {
  readonly engine: Engine;
  scenario: JsonObject = {};
  /** How many scenarios have been opened. Elements drop their own state when it changes. */
  opened = 0;
  /** Set in embeds, which show every method unless their scenario says otherwise. */
  comparesAtFirst = false;
  theme: Theme = 'light';
  style: ChartStyle = chartStyle('light');
  readonly steps = new UndoStack<JsonObject>();
  readonly #solver: Solver;
  readonly #listeners = new Set<() => void>();
  #solved: JsonObject = {};
  #inputs?: { of: JsonObject; list: Input[] };
  #usual?: { of: JsonObject; list: string[] };
  /** The faults at the start of a drag, which the fields keep until it ends, so that none moves. */
  #held?: Fault[];
  #moving?: number;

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
    return this.#moving !== undefined;
  }

  get result(): Result {
    return this.#solver.result;
  }

  get model(): ModelInfo {
    const model = this.engine.models.find(({ name }) => name === this.scenario.model);
    if (!model) throw new Error('Only a scenario that names a model can be opened');
    return model;
  }

  /** The numeric inputs. While a field is at fault, they are the last that could be listed. */
  get inputs(): Input[] {
    if (this.#inputs?.of !== this.#solved) {
      const list = inputs(this.#solved);
      const kept = this.#inputs?.of.model === this.#solved.model ? this.#inputs?.list : undefined;
      this.#inputs = { of: this.#solved, list: list.length > 0 ? list : (kept ?? []) };
    }
    return this.#inputs.list;
  }

  /** The methods that run if the scenario names none. */
  get usualMethods(): string[] {
    if (!this.#usual || (this.#usual.of !== this.#solved && !this.moving)) {
      const list = standings(this.#solved).flatMap(([name, usual]) => (usual ? [name] : []));
      this.#usual = { of: this.#solved, list };
    }
    return this.#usual.list;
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
    return (this.#held ?? this.result.errors).filter(({ path }) => isWithin(path, pointer));
  }

  /** Hears each press on the inputs. One on a slider holds the fields' faults until it is over. */
  readonly pressed = ({ target }: Event): void => {
    if (!(target as Element).matches('[type=range]')) return;
    this.#held = this.result.errors;
    const over = new AbortController();
    const release = (): void => {
      over.abort();
      this.#held = undefined;
      this.#tell();
    };
    for (const type of ['pointerup', 'pointercancel', 'blur']) {
      addEventListener(type, release, { signal: over.signal });
    }
  };

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Goes over to another scenario. Undo comes back. */
  open(scenario: JsonObject): void {
    this.steps.record(this.scenario);
    this.opened += 1;
    this.#move(false);
    this.#take(begun(scenario), false);
  }

  /** Changes the scenario. A paper's numbers go once the inputs are no longer the paper's. */
  edit(scenario: JsonObject, gesture?: string): void {
    if (scenario === this.scenario) return;
    const moved = this.model.fields.some(
      ({ key, kind }) => kind.type !== 'text' && scenario[key] !== this.scenario[key],
    );
    this.steps.record(this.scenario, gesture);
    this.#move(gesture !== undefined);
    if (!moved || !('published' in scenario)) return this.#take(scenario, true);
    const compared = set(scenario, '/view/compare', get(scenario, '/view/compare') ?? true);
    this.#take(set(compared, '/published', undefined), true);
  }

  set(pointer: string, value: Json | undefined, gesture?: string): void {
    this.edit(set(this.scenario, pointer, value), gesture);
  }

  setAll(changes: [string, Json][], gesture?: string): void {
    const put = (scenario: JsonObject, [pointer, value]: [string, Json]) =>
      set(scenario, pointer, value);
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

  #move(moving: boolean): void {
    clearTimeout(this.#moving);
    const rest = (): void => {
      this.#moving = undefined;
      this.#tell();
    };
    this.#moving = moving ? window.setTimeout(rest, STILL_MS) : undefined;
  }

  #take(scenario: JsonObject, edited: boolean): void {
    this.scenario = scenario;
    const [before, after] = [this.#solved, set(scenario, '/view', undefined)];
    if (Object.keys({ ...before, ...after }).some((key) => before[key] !== after[key])) {
      this.#solved = after;
      this.#solver.solve(after, edited && shapeOf(before) === shapeOf(after));
    }
    this.#tell();
  }

  #tell(): void {
    for (const listener of this.#listeners) listener();
  }
}
