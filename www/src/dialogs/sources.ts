// Where each of a scenario's values came from: typed, imported or a default.
import type { Lab } from '../state/lab';
import { get, set, type Json, type JsonObject } from '../state/pointer';

/** Maps a top-level key to a digest of the value that an import left there. */
const IMPORTED = '/view/imported';

function digest(value: unknown): number {
  let sum = 0;
  for (const character of JSON.stringify(value) ?? '')
    sum = (Math.imul(sum, 31) + character.charCodeAt(0)) | 0;
  return sum;
}

/** The scenario, with these keys marked as an import's. */
export function markImported(scenario: JsonObject, keys: string[]): JsonObject {
  const mark = (marked: JsonObject, key: string): JsonObject =>
    set(marked, `${IMPORTED}/${key}`, digest(scenario[key]));
  return keys.filter((key) => key in scenario).reduce(mark, scenario);
}

/** The change that marks other changes as an import's. */
export function imported(lab: Lab, changes: [string, Json][]): [string, Json] {
  const after = changes.reduce((scenario, change) => set(scenario, ...change), lab.scenario);
  const keys = new Set(changes.map(([pointer]) => pointer.split('/')[1] ?? ''));
  return [IMPORTED, get(markImported(after, [...keys]), IMPORTED) ?? null];
}

export function sourceOf(scenario: JsonObject, pointer: string): string {
  const [value, mark] = [get(scenario, pointer), get(scenario, IMPORTED + pointer)];
  if (value === undefined) return 'default';
  if (mark === undefined) return 'typed';
  return mark === digest(value)
    ? 'imported'
    : Array.isArray(value)
      ? 'imported, then edited'
      : 'typed';
}
