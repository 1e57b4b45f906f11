// Changes to tables that must keep the rest of the scenario in step.

import { roundQuantity } from 'flowlab-wasm';
import type { Field, ModelInfo } from '../generated/types';
import { get, isObject, keysOf, listOf, set, textOf } from './pointer';
import type { Json, JsonObject } from './pointer';
import { follow, usersOf } from './references';

export type Table = Field & { kind: { type: 'table' } };

/** The table whose rows routes are made of. */
export const LINKS = 'links';

export function tablesOf(fields: Field[]): Table[] {
  return fields.filter((field): field is Table => field.kind.type === 'table');
}

export function routeColumn(table: Table): Field | undefined {
  return table.kind.columns.find((column) => column.kind.type === 'route');
}

export function namesIn(scenario: JsonObject, key: string): string[] {
  return listOf(scenario[key]).map((row) => textOf(get(row, '/name')));
}

/** What a field holds when it is first set. */
export function initialValue(field: Field): Json | undefined {
  const { kind } = field;
  if (kind.type === 'number') return roundQuantity(kind.initial, kind.unit).stored;
  if (kind.type === 'switch') return false;
  if (kind.type === 'choice') return kind.options[0];
  if (kind.type !== 'group') return undefined;
  const required = kind.fields.filter((inner) => inner.required);
  return Object.fromEntries(required.map((inner) => [inner.key, initialValue(inner)]));
}

/** Whether a field must be given, unless a rarer one stands in for it. */
function isExpected({ required, advanced, kind }: Field): boolean {
  return required || (kind.type === 'number' && !advanced && kind.default === null);
}

/**
 * Adds a row with a fresh name, which takes the first link if it needs a route. Where the last row
 * has a stand-in for an expected field, the new one is a copy of it.
 */
export function addRow(scenario: JsonObject, fields: Field[], table: Table): JsonObject {
  const rows = listOf(scenario[table.key]);
  const taken = new Set(tablesOf(fields).flatMap(({ key }) => namesIn(scenario, key)));
  let number = rows.length + 1;
  while (taken.has(`${table.kind.row} ${number}`)) number += 1;
  const cell = (column: Field): Json | undefined => {
    if (column.kind.type === 'name') return `${table.kind.row} ${number}`;
    if (column.kind.type === 'route') return namesIn(scenario, LINKS).slice(0, 1);
    return initialValue(column);
  };
  const [expected, last] = [table.kind.columns.filter(isExpected), rows.at(-1)];
  const standsIn = ({ required, key }: Field): boolean =>
    !required && get(last, `/${key}`) === undefined;
  const fresh = Object.fromEntries(expected.map((column) => [column.key, cell(column)]));
  const row = last && expected.some(standsIn) ? last : fresh;
  return { ...scenario, [table.key]: [...rows, row] };
}

/** The fewest inputs that a model takes: each that it requires, and one row in each such table. */
export function minimalScenario({ name, fields }: ModelInfo): JsonObject {
  const put = (scenario: JsonObject, field: Field): JsonObject =>
    field.kind.type === 'table'
      ? addRow(scenario, fields, field as Table)
      : set(scenario, `/${field.key}`, initialValue(field));
  return fields.filter(isExpected).reduce(put, { model: name });
}

function allNames(scenario: JsonObject, { fields }: ModelInfo): string[] {
  return tablesOf(fields).flatMap(({ key }) => namesIn(scenario, key));
}

/** Where the view keeps the last sound name of each row whose present one is refused. */
const FORMER = '/view/former_names';

/**
 * Renames a row, and whatever refers to it. While its name is empty or another row's, references
 * keep the last sound one, and they follow once the name is mended.
 */
export function rename(
  scenario: JsonObject,
  model: ModelInfo,
  pointer: string,
  name: string,
): JsonObject {
  const [names, noted] = [allNames(scenario, model), get(scenario, FORMER)];
  const formers = Object.entries(isObject(noted) ? noted : {}).filter(
    ([, it]) => !names.includes(textOf(it)),
  );
  const former = new Map(formers.map(([at, it]) => [at, textOf(it)]));
  const [before, own] = [textOf(get(scenario, pointer)), former.get(pointer)];
  // Of two rows with one name, references mean the one that had it first.
  const [twin, twinName] =
    formers.find(([at]) => at !== pointer && get(scenario, at) === before) ?? [];
  const isShared = names.indexOf(before) !== names.lastIndexOf(before) && twin === undefined;
  const known = own ?? (isShared ? undefined : before);

  let next = set(scenario, pointer, name);
  former.delete(pointer);
  if (name === '' || (names.includes(name) && name !== before)) {
    if (known) former.set(pointer, known);
  } else if (known) {
    next = followed(next, model, pointer, known, name);
    if (twin !== undefined && own === undefined) {
      next = followed(next, model, twin, textOf(twinName), before);
      former.delete(twin);
    }
  }
  return set(next, FORMER, former.size > 0 ? Object.fromEntries(former) : undefined);
}

/** Makes what refers to a row by one name refer to it by another. */
function followed(
  next: JsonObject,
  model: ModelInfo,
  pointer: string,
  before: string,
  name: string,
): JsonObject {
  const [table = ''] = keysOf(pointer);
  return follow(next, model, [...model.fields, ...model.studies], {
    name: (other) => (other === before ? name : other),
    index: (_, index) => index,
    // A pin is compared with the present by its rows' names.
    pinned: (pinned) => {
      const index = namesIn(pinned, table).indexOf(before);
      const free = index >= 0 && !allNames(pinned, model).includes(name);
      return free ? rename(pinned, model, `/${table}/${index}/name`, name) : pinned;
    },
  });
}

/** The names that one scenario has and the other lacks. */
function lostNames(before: JsonObject, after: JsonObject, model: ModelInfo): Set<string> {
  const kept = new Set(allNames(after, model));
  return new Set(allNames(before, model).filter((name) => !kept.has(name)));
}

/** Removes rows, with their places in routes and any study of their inputs. */
export function removeRows(scenario: JsonObject, model: ModelInfo, rows: string[]): JsonObject {
  const removed = new Set(rows);
  const next = { ...scenario };
  for (const table of new Set(rows.map((row) => keysOf(row)[0] ?? ''))) {
    next[table] = listOf(scenario[table]).filter((_, index) => !removed.has(`/${table}/${index}`));
  }
  const lost = lostNames(scenario, next, model);
  return follow(next, model, [...model.fields, ...model.studies], {
    name: (name) => (lost.has(name) ? undefined : name),
    index: (table, index) => {
      const earlier = rows.map(keysOf).filter(([key, at]) => key === table && Number(at) < index);
      return removed.has(`/${table}/${index}`) ? undefined : index - earlier.length;
    },
  });
}

/** The labels of the studies that are about these rows, and would go with them. */
export function studiesOf(scenario: JsonObject, model: ModelInfo, rows: string[]): string[] {
  const next = removeRows(scenario, model, rows);
  return model.studies
    .filter(({ key }) => key in scenario && !(key in next))
    .map(({ label }) => label);
}

/** Whether removing a row would change others, or end a study. A row that shares its name can go unnoticed. */
export function isUsed(scenario: JsonObject, model: ModelInfo, row: string): boolean {
  const lost = lostNames(scenario, set(scenario, row, undefined), model);
  return (
    (lost.size > 0 && usersOf(scenario, model, [row]).length > 0) ||
    studiesOf(scenario, model, [row]).length > 0
  );
}

/** A row, then those that use it, then those that use them, and so on. */
export function withDependants(scenario: JsonObject, model: ModelInfo, row: string): string[] {
  for (let rows = [row]; ;) {
    const users = usersOf(scenario, model, rows);
    if (users.length === 0) return rows;
    rows = [...rows, ...users.map((user) => user.row)];
  }
}

/**
 * Puts whole tables in place. A study follows its row by name, or else passes to a new row in the
 * same place. Other rows stay as they are, so that checking shows any route that is now broken.
 */
export function replaceTables(
  scenario: JsonObject,
  model: ModelInfo,
  tables: JsonObject,
): JsonObject {
  const next = { ...scenario, ...tables };
  const lost = lostNames(scenario, next, model);
  return follow(next, model, model.studies, {
    name: (name) => (lost.has(name) ? undefined : name),
    index: (table, index) => {
      const [before, after] = [namesIn(scenario, table), namesIn(next, table)];
      const [name, heir] = [before[index], after[index]];
      if (name && after.includes(name)) return after.indexOf(name);
      return heir === undefined || (heir && before.includes(heir)) ? undefined : index;
    },
  });
}
