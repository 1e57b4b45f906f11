import { decodeLink } from 'flowlab-wasm';
import type { Engine } from './engine/start';
import { opening } from './openings';
import { Address, ownModel } from './state/address';
import type { Kept } from './state/kept';
import { Lab } from './state/lab';
import { begun, rewound } from './state/lesson';
import { set, textOf, type JsonObject } from './state/pointer';

/** One opened scenario, through all its edits. */
interface Work {
  /** Its id among the recent scenarios, from when it is the user's own. */
  id?: string;
  /** The scenario as it was opened. */
  opened: JsonObject;
}

/** A scenario without what only looking at it changes: its view, and the place in its lesson. */
const substance = (scenario: JsonObject): string =>
  JSON.stringify(set(rewound(scenario), '/view', undefined));

const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

/** The page's lab, tied to the address bar, with each tab's scenario as it was last left. */
export class Workspace {
  readonly lab: Lab;
  readonly kept: Kept;
  /** Why the link in the address bar could not be opened. The link stays there meanwhile. */
  linkFault?: string;
  /** Whether the scenario is too large for the address bar. */
  unaddressed = false;
  /** False on a bare first visit, which fetches no simulator until something has been done. */
  visited = location.hash.length > 1;
  readonly #models: string[];
  readonly #address: Address;
  readonly #left = new Map<unknown, JsonObject>();
  readonly #changed: () => void;
  #written: JsonObject;
  #opening?: JsonObject;
  /** The work that each scenario is a state of, so that undo and the tabs go back to the right one. */
  readonly #works = new WeakMap<JsonObject, Work>();
  /** The work of a link from elsewhere. It takes the place of a tab's only once it is changed. */
  #visiting?: Work;

  constructor(engine: Engine, kept: Kept, changed: () => void) {
    this.kept = kept;
    this.#models = engine.models.map(({ name }) => name);
    this.#changed = changed;
    this.#address = new Address({
      navigated: () => {
        const scenario = this.#addressed();
        if (scenario) this.#show(scenario);
        else changed();
      },
      written: (scenario, held) => {
        this.#keep(scenario);
        this.unaddressed = !held;
        changed();
      },
    });
    this.#written = begun(this.#addressed() ?? this.#scenarioOf(undefined));
    this.lab = new Lab(engine, this.#written);
    this.lab.subscribe(() => this.#follow());
  }

  #workOf(scenario: JsonObject): Work {
    const known = this.#works.get(scenario);
    const work = known ?? {
      opened: scenario,
      id: this.kept.idOf(textOf(scenario.model), JSON.stringify(scenario)),
    };
    this.#works.set(scenario, work);
    return work;
  }

  /** Goes to a scenario, as a new entry in the browser's history. */
  open(given: JsonObject, own?: true | string): void {
    const scenario = begun(given);
    if (own) this.#works.set(scenario, { opened: scenario, id: own === true ? newId() : own });
    this.#address.push(scenario);
    this.#show(scenario);
  }

  openModel(model: string): void {
    if (model === this.lab.model.name && !this.linkFault) return;
    this.#left.set(this.lab.scenario.model, this.lab.scenario);
    this.open(this.#scenarioOf(model));
  }

  /** Writes the latest edits now, and not once they pause. */
  /** Whether the notes are still an example's, though its inputs are not. */
  get hasLeftItsNotes(): boolean {
    const { scenario, model } = this.lab;
    const work = this.#workOf(scenario);
    const sources = [
      (this.#opening = this.#opening?.model === model.name ? this.#opening : opening(model.name)),
      work.opened,
    ];
    const source = sources.find(({ notes }) => notes === scenario.notes);
    const differs = ({ key }: { key: string }): boolean =>
      source?.[key] !== scenario[key] &&
      JSON.stringify(source?.[key]) !== JSON.stringify(scenario[key]);
    return source?.suggestion !== undefined && model.fields.some(differs);
  }

  flush(): void {
    this.#address.flush();
  }

  /** Puts the present tab, or every tab, back to its example. */
  reset(everyTab: boolean): void {
    this.open(opening(this.lab.model.name));
    if (!everyTab) return;
    this.#left.clear();
    this.kept.clear();
  }

  /** What a tab shows when it is chosen. A model that has no tab stands for the first. */
  #scenarioOf(wanted: string | undefined): JsonObject {
    const model = this.#models.find((name) => name === wanted) ?? this.#models[0] ?? '';
    return this.#left.get(model) ?? this.kept.get(model) ?? opening(model);
  }

  /** The scenario that the address stands for, unless its link is at fault. */
  #addressed(): JsonObject | undefined {
    this.unaddressed = false;
    if (location.hash.length <= 1) {
      const scenario = this.#scenarioOf(ownModel() ?? this.kept.latest);
      this.#address.replace(scenario);
      return scenario;
    }
    const opened = decodeLink(location.hash);
    if ('errors' in opened) {
      this.linkFault = opened.errors.map(({ message }) => message).join(' ');
      return undefined;
    }
    const scenario = begun(opened.scenario);
    if (!ownModel()) this.#visiting = this.#workOf(scenario);
    this.#keep(scenario);
    return scenario;
  }

  /** An example is not kept, so that a newer version's takes its place. */
  #keep(scenario: JsonObject): void {
    const model = textOf(scenario.model);
    const work = this.#workOf(scenario);
    if (!work.id && substance(scenario) !== substance(work.opened)) work.id = newId();
    if (work === this.#visiting && !work.id && this.kept.has(model)) return;
    const json = JSON.stringify(scenario);
    if (json === JSON.stringify(opening(model))) return this.kept.put(model, undefined);
    this.kept.put(
      model,
      json,
      work.id ? { id: work.id, title: textOf(scenario.title) } : undefined,
    );
  }

  #show(scenario: JsonObject): void {
    this.linkFault = undefined;
    this.visited = true;
    this.#left.set(this.lab.scenario.model, this.lab.scenario);
    this.#written = begun(scenario);
    this.lab.open(this.#written);
  }

  #follow(): void {
    const { scenario } = this.lab;
    if (scenario !== this.#written) {
      this.visited = true;
      const work = this.#workOf(this.#written);
      if (!this.#works.has(scenario)) this.#works.set(scenario, work);
      if (this.#works.get(scenario) !== work) this.#address.flush();
      this.#left.set(this.#written.model, this.#written);
      this.#written = scenario;
      this.#address.replace(scenario);
    }
    this.#changed();
  }
}
