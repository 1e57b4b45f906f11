import { decodeLink, example } from 'flowlab-wasm';
import type { Engine } from './engine/start';
import { Address } from './state/address';
import { Lab } from './state/lab';
import type { JsonObject } from './state/pointer';

/** The page's lab, tied to the address bar, with each tab's scenario as it was last left. */
export class Workspace {
  readonly lab: Lab;
  /** Why the link in the address bar could not be opened. The link stays there meanwhile. */
  linkFault?: string;
  readonly #address: Address;
  readonly #left = new Map<unknown, JsonObject>();
  readonly #changed: () => void;
  #written: JsonObject;

  constructor(engine: Engine, changed: () => void) {
    this.#changed = changed;
    const first = example(engine.models[0]?.name ?? '');
    this.#address = new Address((fragment) => {
      const scenario = fragment.length > 1 ? this.#read(fragment) : first;
      if (scenario) this.#show(scenario);
      else changed();
    });
    const linked = location.hash.length > 1 ? this.#read(location.hash) : undefined;
    this.#written = linked ?? first;
    this.lab = new Lab(engine, this.#written);
    if (!this.linkFault && !linked) this.#address.replace(first);
    this.lab.subscribe(() => this.#follow());
  }

  /** Goes to a scenario, as a new entry in the browser's history. */
  open(scenario: JsonObject): void {
    this.#address.push(scenario);
    this.#show(scenario);
  }

  openModel(model: string): void {
    if (model === this.lab.model.name && !this.linkFault) return;
    this.#left.set(this.lab.scenario.model, this.lab.scenario);
    this.open(this.#left.get(model) ?? example(model));
  }

  #read(fragment: string): JsonObject | undefined {
    const opened = decodeLink(fragment);
    if ('scenario' in opened) return opened.scenario;
    this.linkFault = opened.errors.map(({ message }) => message).join(' ');
    return undefined;
  }

  #show(scenario: JsonObject): void {
    this.linkFault = undefined;
    this.#left.set(this.lab.scenario.model, this.lab.scenario);
    this.#written = scenario;
    this.lab.open(scenario);
  }

  #follow(): void {
    const { scenario } = this.lab;
    if (scenario !== this.#written) {
      this.#left.set(this.#written.model, this.#written);
      this.#written = scenario;
      this.#address.replace(scenario);
    }
    this.#changed();
  }
}
