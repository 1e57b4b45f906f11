// Changes to tables that must keep the rest of the scenario in step.

import { roundQuantity } from 'flowlab-wasm';
import type { Field } from '../generated/types';
import { get, isObject, isWithin, keysOf, listOf, set, textOf } from './pointer';
import type { Json, JsonObject } from './pointer';

export type Table = Field & { kind: { type: 'table' } };

/** The table whose rows routes are made of. */
export const LINKS = 'links';

/** Each study that names an input, the innermost first. */
const STUDIES = ['/sweep/family', '/sweep', '/target'];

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
  if (kind.type === 'choice') return kind.options[0];
  if (kind.type !== 'group') return undefined;
  const required = kind.fields.filter((inner) => inner.required);
  return Object.fromEntries(required.map((inner) => [inner.key, initialValue(inner)]));
}

/** Adds a row with a fresh name, which takes the first link if it needs a route. */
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
  const required = table.kind.columns.filter((column) => column.required);
  const row = Object.fromEntries(required.map((column) => [column.key, cell(column)]));
  return { ...scenario, [table.key]: [...rows, row] };
}

/** Puts `replacement` for a name wherever routes and the target use it. */
function follow(scenario: JsonObject, fields: Field[], name: string, replacement?: string) {
  const next = { ...scenario };
  const swap = (link: Json): Json[] => (link !== name ? [link] : replacement ? [replacement] : []);
  for (const table of tablesOf(fields)) {
    const key = routeColumn(table)?.key;
    if (key === undefined || !Array.isArray(next[table.key])) continue;
    next[table.key] = listOf(next[table.key]).map((row) =>
      isObject(row) && listOf(row[key]).includes(name)
        ? { ...row, [key]: listOf(row[key]).flatMap(swap) }
        : row,
    );
  }
  return get(next, '/target/subject') === name ? set(next, '/target/subject', replacement) : next;
}

function uses(scenario: JsonObject, fields: Field[], name: string): number {
  const names = tablesOf(fields).flatMap(({ key }) => namesIn(scenario, key));
  return names.filter((other) => other === name).length;
}

/** Renames a row. Routes follow, unless either name is shared and they could not be told apart. */
export function rename(
  scenario: JsonObject,
  fields: Field[],
  pointer: string,
  name: string,
): JsonObject {
  const before = textOf(get(scenario, pointer));
  const next = set(scenario, pointer, name);
  const clear = name !== '' && uses(next, fields, before) === 0 && uses(next, fields, name) === 1;
  return clear ? follow(next, fields, before, name) : next;
}

/** Removes a row, with its place in routes and any study of its inputs. */
export function removeRow(scenario: JsonObject, fields: Field[], pointer: string): JsonObject {
  const name = textOf(get(scenario, `${pointer}/name`));
  const [table, index] = keysOf(pointer);
  let next = set(scenario, pointer, undefined);
  for (const study of STUDIES) {
    const input = textOf(get(next, `${study}/input`));
    const [inTable, row, ...rest] = keysOf(input);
    if (isWithin(input, pointer)) next = set(next, study, undefined);
    else if (inTable === table && Number(row) > Number(index)) {
      next = set(next, `${study}/input`, ['', table, Number(row) - 1, ...rest].join('/'));
    }
  }
  return uses(next, fields, name) === 0 ? follow(next, fields, name) : next;
}

/** Puts whole tables in place, and drops the studies that pointed at rows which are gone. */
export function replaceTables(scenario: JsonObject, fields: Field[], tables: JsonObject) {
  let next: JsonObject = { ...scenario, ...tables };
  for (const study of STUDIES) {
    const row = keysOf(textOf(get(next, `${study}/input`))).slice(0, 2);
    if (get(next, ['', ...row].join('/')) === undefined) next = set(next, study, undefined);
  }
  const subject = textOf(get(next, '/target/subject'));
  const gone = uses(scenario, fields, subject) > 0 && uses(next, fields, subject) === 0;
  return gone ? set(next, '/target/subject', undefined) : next;
}
