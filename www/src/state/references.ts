// Finds and rewrites whatever in a scenario refers to a row, as the field descriptions say.

import type { Field, ModelInfo } from '../generated/types';
import { get, isObject, keysOf, listOf, textOf, type Json, type JsonObject } from './pointer';

/** What has become of rows. Nothing, in either, means that the row is gone. */
export interface Moves {
  name(name: string): string | undefined;
  index(table: string, index: number): number | undefined;
  /** A pin has rows of its own. Without this it stays as it is. */
  pinned?(scenario: JsonObject): JsonObject;
}

function fieldsIn({ kind }: Field): Field[] {
  return kind.type === 'table' ? kind.columns : kind.type === 'group' ? kind.fields : [];
}

function namesRows({ kind, refers }: Field): boolean {
  return kind.type === 'route' || refers === 'link' || refers === 'subject';
}

/** Keeps the value's identity if nothing in it changes, since edits are told apart by identity. */
function mapList(list: Json[], change: (item: Json) => Json | undefined): Json[] {
  const next = list.map(change).filter((item) => item !== undefined);
  const same = next.length === list.length && next.every((item, index) => item === list[index]);
  return same ? list : next;
}

type Entry = [key: string | undefined, value: Json | undefined];

function mapObject(object: JsonObject, change: (key: string, value: Json) => Entry): JsonObject {
  const before = Object.entries(object);
  const after = before.map(([key, value]) => change(key, value ?? null));
  if (after.every(([key, value], at) => key === before[at]?.[0] && value === before[at]?.[1])) {
    return object;
  }
  const kept = after.filter((entry): entry is [string, Json] => !entry.includes(undefined));
  return Object.fromEntries(kept);
}

class Follower {
  readonly #model: ModelInfo;
  readonly #moves: Moves;

  constructor(model: ModelInfo, moves: Moves) {
    this.#model = model;
    this.#moves = moves;
  }

  /** An object whose input or subject is gone has nothing left to be about, and goes too. */
  object(fields: Field[], value: Json): Json | undefined {
    if (!isObject(value)) return value;
    const next = mapObject(value, (key, inner) => {
      const field = fields.find((it) => it.key === key);
      return [key, field ? this.#field(field, inner) : inner];
    });
    // A sweep's subject only narrows its chart, so a sweep does without it.
    const isSweep = fields.some(({ key }) => key === 'family');
    const aimless = ({ key, refers }: Field): boolean =>
      (refers === 'input' || (refers === 'subject' && !isSweep)) && key in value && !(key in next);
    return fields.some(aimless) ? undefined : next;
  }

  #field(field: Field, value: Json): Json | undefined {
    const name = (it: Json): Json | undefined =>
      typeof it === 'string' ? this.#moves.name(it) : it;
    if (namesRows(field)) return Array.isArray(value) ? mapList(value, name) : name(value);
    if (field.refers === 'input') return typeof value === 'string' ? this.#pointer(value) : value;
    if (Array.isArray(value)) return mapList(value, (row) => this.object(fieldsIn(field), row));
    if (!isObject(value)) return value;
    switch (field.refers) {
      case 'changes':
        return mapObject(value, (key, put) => [this.#pointer(key), this.#valueAt(key, put)]);
      case 'results':
        return mapObject(value, (key, number) => [this.#result(key), number]);
      case 'scenario':
        return this.#moves.pinned?.(value) ?? value;
      default:
        return this.object(fieldsIn(field), value);
    }
  }

  /** Only a pointer into one row can move: `load`, and `*` for every row, cannot. */
  #pointer(pointer: string): string | undefined {
    const [, table = '', row, rest] = /^\/([^/]+)\/(\d+)(\/.*)?$/.exec(pointer) ?? [];
    if (row === undefined) return pointer;
    const index = this.#moves.index(table, Number(row));
    return index === undefined ? undefined : `/${table}/${index}${rest ?? ''}`;
  }

  /** A value that a case puts at a pointer may itself name rows, as a route does. */
  #valueAt(pointer: string, value: Json): Json | undefined {
    let field: Field | undefined;
    for (const key of keysOf(pointer).filter((it) => !/^(\d+|\*)$/.test(it))) {
      field = (field ? fieldsIn(field) : this.#model.fields).find((it) => it.key === key);
      if (!field) return value;
    }
    return field ? this.#field(field, value) : value;
  }

  /** A key is method/subject/metric, and only the subject can hold a slash. */
  #result(key: string): string | undefined {
    const [, method, subject, metric] = /^([^/]*)\/(.*)\/([^/]*)$/s.exec(key) ?? [];
    if (subject === undefined) return key;
    const name = this.#moves.name(subject);
    return name === undefined ? undefined : `${method}/${name}/${metric}`;
  }
}

/** Rewrites the references that these of the scenario's fields hold. */
export function follow(
  scenario: JsonObject,
  model: ModelInfo,
  fields: Field[],
  moves: Moves,
): JsonObject {
  return new Follower(model, moves).object(fields, scenario) as JsonObject;
}

export interface User {
  /** A pointer to the row. */
  row: string;
  /** Whether it must name some row, and names no others. */
  alone: boolean;
}

/** The other rows that name any of these, such as the flows that cross some links. */
export function usersOf(scenario: JsonObject, model: ModelInfo, rows: string[]): User[] {
  const names = new Set<Json | undefined>(rows.map((row) => textOf(get(scenario, `${row}/name`))));
  const own = new Set(rows);
  return model.fields.flatMap((table) => {
    const columns = fieldsIn(table).filter(namesRows);
    return listOf(columns.length > 0 ? scenario[table.key] : []).flatMap((cells, index) => {
      const row = `/${table.key}/${index}`;
      const named = ({ key }: Field): (Json | undefined)[] => [get(cells, `/${key}`)].flat();
      const using = columns.filter((column) => named(column).some((name) => names.has(name)));
      const alone = using.some((it) => it.required && named(it).every((name) => names.has(name)));
      return using.length > 0 && !own.has(row) ? [{ row, alone }] : [];
    });
  });
}
