// JSON pointers over values that are never changed in place.

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value if it is a list, else an empty one. A scenario being edited may hold anything. */
export function listOf(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : [];
}

/** The value as a field shows it when it cannot be read. */
export function textOf(value: Json | undefined): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function keysOf(pointer: string): string[] {
  const keys = pointer.split('/').slice(1);
  return keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** Whether `pointer` is `parent` or lies inside it. */
export function isWithin(pointer: string, parent: string): boolean {
  return pointer === parent || pointer.startsWith(`${parent}/`);
}

function child(parent: Json | undefined, key: string): Json | undefined {
  if (Array.isArray(parent)) return parent[Number(key)];
  return isObject(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined;
}

export function get(root: Json | undefined, pointer: string): Json | undefined {
  return keysOf(pointer).reduce(child, root);
}

function replaced(parent: Json | undefined, keys: string[], value?: Json): Json | undefined {
  const [key, ...rest] = keys;
  if (key === undefined) return value;
  const before = child(parent, key);
  if (before === undefined && value === undefined) return parent;
  const after = replaced(before, rest, value);
  if (after === before) return parent;
  if (Array.isArray(parent)) {
    return parent.toSpliced(Number(key), 1, ...(after === undefined ? [] : [after]));
  }
  const entries = Object.entries({ ...(isObject(parent) && parent), [key]: after });
  return Object.fromEntries(entries.filter(([, kept]) => kept !== undefined));
}

/** A copy with the value at `pointer` replaced, or removed if `value` is undefined. */
export function set(root: JsonObject, pointer: string, value: Json | undefined): JsonObject {
  const result = replaced(root, keysOf(pointer), value);
  return isObject(result) ? result : root;
}
