// What a change to a scenario means for its results.

import type { ModelInfo } from '../generated/types';
import { get, listOf, set, type JsonObject } from './pointer';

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

function shapeOf(scenario: JsonObject): string {
  const counts = [listOf(scenario.pins).length, scenario.published !== undefined];
  return JSON.stringify([SHAPE.map((pointer) => get(scenario, pointer)), counts]);
}

/** Whether two scenarios have the same studies, so that one's curves can stand in for the other's. */
export function areAkin(before: JsonObject, after: JsonObject): boolean {
  return shapeOf(before) === shapeOf(after);
}

/** Whether any key differs. Edits never change a value in place, so identity tells. */
export function differ(before: JsonObject, after: JsonObject): boolean {
  return Object.keys({ ...before, ...after }).some((key) => before[key] !== after[key]);
}

/** An edited scenario, less a paper's numbers if its inputs are no longer the paper's. */
export function withoutOutdated(
  before: JsonObject,
  after: JsonObject,
  model: ModelInfo,
): JsonObject {
  const moved = model.fields.some(
    ({ key, kind }) => kind.type !== 'text' && after[key] !== before[key],
  );
  if (!moved || !('published' in after)) return after;
  const compared = set(after, '/view/compare', get(after, '/view/compare') ?? true);
  return set(compared, '/published', undefined);
}
