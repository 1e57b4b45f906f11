// The work that the browser keeps from one visit to the next: each tab's scenario, and every recent
// one that the user made or changed.
//
// IndexedDB holds them, since a scenario may be ten times as large as local storage allows.

import { parseScenario } from 'flowlab-wasm';
import type { JsonObject } from './pointer';

const [TABS, RECENT] = ['scenarios', 'recent'];
/** The page starts without its kept work if the browser is slower than this to give it. */
const PATIENCE_MS = 2000;

/** A tab's scenario. */
interface Entry {
  model: string;
  json: string;
  /** When it was last written. */
  time: number;
  /** Its place among the recent scenarios. Null says that it is not the user's own. */
  id?: string | null;
}

export interface Recent extends Entry {
  id: string;
  title: string;
  /** What the user has called it. */
  name?: string;
}

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('The browser keeps nothing'));
  });
}

export function scenarioIn(json: string | undefined): JsonObject | undefined {
  const opened = parseScenario(json ?? '');
  return 'scenario' in opened ? opened.scenario : undefined;
}

export class Kept {
  /** Whether the last writing failed, as it does in some private windows and on a full disk. */
  failed: boolean;

  readonly #database?: IDBDatabase;
  readonly #entries: Map<string, Entry>;
  /** The recent scenarios of this visit, which are all there are where the browser keeps nothing. */
  readonly #recent = new Map<string, Recent>();

  private constructor(database?: IDBDatabase, entries: Entry[] = []) {
    this.#database = database;
    this.failed = !database;
    this.#entries = new Map(entries.map((entry) => [entry.model, entry]));
    database?.addEventListener('versionchange', () => database.close());
    // An earlier release kept only the tabs, and did not note whose work they held.
    for (const { model, json, id } of entries) {
      if (id === undefined) this.put(model, json, { id: `kept ${model}`, title: '' });
    }
  }

  /** Never fails: where the browser keeps nothing, the work lasts until the page closes. */
  static open(): Promise<Kept> {
    const read = async (): Promise<Kept> => {
      const opening = indexedDB.open('flowlab', 2);
      opening.onupgradeneeded = ({ oldVersion }) => {
        if (oldVersion < 1) opening.result.createObjectStore(TABS, { keyPath: 'model' });
        opening.result.createObjectStore(RECENT, { keyPath: 'id' });
      };
      const database = await settled(opening);
      const all = database.transaction(TABS).objectStore(TABS).getAll();
      return new Kept(database, await settled(all as IDBRequest<Entry[]>));
    };
    const late = new Promise<Kept>((resolve) => setTimeout(() => resolve(new Kept()), PATIENCE_MS));
    return Promise.race([read().catch(() => new Kept()), late]);
  }

  /** The model that was last worked on. */
  get latest(): string | undefined {
    return [...this.#entries.values()].sort((a, b) => b.time - a.time)[0]?.model;
  }

  has(model: string): boolean {
    return this.#entries.has(model);
  }

  get(model: string): JsonObject | undefined {
    return scenarioIn(this.#entries.get(model)?.json);
  }

  /** The id among the recent scenarios of a tab's, if that is the user's own and is this one. */
  idOf(model: string, json: string): string | undefined {
    const entry = this.#entries.get(model);
    return entry?.json === json ? (entry.id ?? undefined) : undefined;
  }

  /** Keeps a tab's scenario, as JSON text, or forgets it. With `own`, it is a recent one too. */
  put(model: string, json: string | undefined, own?: { id: string; title: string }): void {
    const known = this.#entries.get(model);
    if (json === known?.json && (own?.id ?? null) === (known ? known.id : null)) return;
    if (json === undefined) {
      this.#entries.delete(model);
      return this.#write(TABS, (store) => store.delete(model));
    }
    const entry = { model, json, time: Date.now(), id: own?.id ?? null };
    this.#entries.set(model, entry);
    this.#write(TABS, (store) => store.put(entry));
    if (own) this.#putRecent({ ...entry, ...own });
  }

  /** Forgets the tabs' scenarios. The recent ones stay. */
  clear(): void {
    this.#entries.clear();
    this.#write(TABS, (store) => store.clear());
  }

  /** The newest first. */
  async recent(): Promise<Recent[]> {
    const stored = this.#database?.transaction(RECENT).objectStore(RECENT).getAll();
    const all = stored ? await settled(stored as IDBRequest<(Recent | Named)[]>) : [];
    const names = new Map(all.flatMap((it) => ('of' in it ? [[it.of, it.name]] : [])));
    const entries = [...all.filter((it) => 'json' in it), ...this.#recent.values()];
    const latest = new Map(
      entries.map((it) => [it.id, { ...it, name: names.get(it.id) ?? it.name }]),
    );
    return [...latest.values()].sort((a, b) => b.time - a.time);
  }

  rename(id: string, name: string): void {
    const known = this.#recent.get(id);
    if (known) known.name = name;
    this.#write(RECENT, (store) =>
      store.put({ id: `name of ${id}`, of: id, name } satisfies Named),
    );
  }

  forget(id: string): void {
    this.#recent.delete(id);
    this.#write(RECENT, (store) => [store.delete(id), store.delete(`name of ${id}`)]);
  }

  #putRecent(entry: Recent): void {
    this.#recent.set(entry.id, { ...entry, name: this.#recent.get(entry.id)?.name });
    this.#write(RECENT, (store) => store.put(entry));
  }

  #write(name: string, change: (store: IDBObjectStore) => unknown): void {
    try {
      const transaction = this.#database?.transaction(name, 'readwrite');
      if (!transaction) return;
      transaction.oncomplete = () => (this.failed = false);
      transaction.onabort = () => (this.failed = true);
      change(transaction.objectStore(name));
      transaction.commit();
    } catch {
      this.failed = true;
    }
  }
}

/** A name is a record of its own, so that a scenario can be written without reading it first. */
interface Named {
  id: string;
  of: string;
  name: string;
}
