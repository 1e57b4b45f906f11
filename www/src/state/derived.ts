// What the crate says of a scenario without solving it, kept until the scenario changes.

import { inputs, standings } from 'flowlab-wasm';
import type { Input } from '../generated/types';
import type { JsonObject } from './pointer';

export class Derived {
  #inputs?: { of: JsonObject; list: Input[] };
  #usual?: { of: JsonObject; list: string[] };

  /** The numeric inputs. While a field is at fault, they are the last that could be listed. */
  inputs(scenario: JsonObject): Input[] {
    if (this.#inputs?.of !== scenario) {
      const list = inputs(scenario);
      const kept = this.#inputs?.of.model === scenario.model ? this.#inputs?.list : undefined;
      this.#inputs = { of: scenario, list: list.length > 0 ? list : (kept ?? []) };
    }
    return this.#inputs.list;
  }

  /** The methods that run if the scenario names none. They are not asked for again in a drag. */
  usualMethods(scenario: JsonObject, isDragged: boolean): string[] {
    if (!this.#usual || (this.#usual.of !== scenario && !isDragged)) {
      const list = standings(scenario).flatMap(([name, usual]) => (usual ? [name] : []));
      this.#usual = { of: scenario, list };
    }
    return this.#usual.list;
  }
}
