// Keeps the scenario in the address bar, and the browser's history in step with it.

import { encodeLink, limits } from 'flowlab-wasm';
import { textOf, type JsonObject } from './pointer';

/** Safari allows 100 history changes in 30 seconds. */
const QUIET_MS = 350;
/** Firefox opens no address longer than this, and Chrome none over twice as long. */
const LONGEST_URL = 1024 * 1024;

/** A link to a scenario, unless it is too large for one that every browser opens. */
export function linkTo(scenario: JsonObject, page: string): string | undefined {
  if (new Blob([JSON.stringify(scenario)]).size > limits().link_bytes) return undefined;
  const link = `${page.split('#')[0]}#${encodeLink(scenario)}`;
  return link.length <= LONGEST_URL ? link : undefined;
}

/** The model of the present history entry, if this page wrote it. A link from elsewhere has none. */
export function ownModel(): string | undefined {
  const { model } = (history.state ?? {}) as { model?: unknown };
  return typeof model === 'string' ? model : undefined;
}

/** Where the last rewriting of the address is noted, for a reload that had already set out. */
const REWRITTEN = 'flowlab-rewritten';

/** A reload takes the address as it was before the page could flush. This puts the newer one back. */
function catchUp(): void {
  try {
    const [from, to] = JSON.parse(sessionStorage.getItem(REWRITTEN) ?? '[]') as string[];
    const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    if (arrival?.type === 'reload' && from === location.href)
      history.replaceState(history.state, '', to);
    sessionStorage.removeItem(REWRITTEN);
  } catch {
    // Some frames forbid storage, and the address is then as the browser gives it.
  }
}

export interface AddressListener {
  /** The user has gone to another fragment. */
  navigated(): void;
  /** A scenario has been still long enough to be written. `held` is false if it did not fit. */
  written(scenario: JsonObject, held: boolean): void;
}

export class Address {
  readonly #listener: AddressListener;
  #waiting: JsonObject | undefined;
  #timer: number | undefined;

  constructor(listener: AddressListener) {
    this.#listener = listener;
    catchUp();
    addEventListener('hashchange', () => {
      // The entry has been left, but the work must still be kept.
      if (this.#waiting) listener.written(this.#waiting, true);
      this.#waiting = undefined;
      listener.navigated();
    });
    // Someone who reaches for the address bar or the reload key must find it up to date.
    addEventListener('blur', () => this.flush());
    for (const leaving of ['pagehide', 'beforeunload'])
      addEventListener(leaving, () => this.#leave());
    document.documentElement.addEventListener('pointerleave', () => this.flush());
  }

  /** Enters what is half typed, and writes all that waits. */
  #leave(): void {
    (document.activeElement as HTMLElement | null)?.blur();
    const from = location.href;
    this.flush();
    try {
      if (from !== location.href)
        sessionStorage.setItem(REWRITTEN, JSON.stringify([from, location.href]));
    } catch {
      // The tab's kept scenario has the work too.
    }
  }

  /** Rewrites the present history entry, once the changes pause. */
  replace(scenario: JsonObject): void {
    this.#waiting = scenario;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.flush(), QUIET_MS);
  }

  /** Starts a new history entry. */
  push(scenario: JsonObject): void {
    this.flush();
    this.#write('pushState', scenario);
  }

  flush(): void {
    if (this.#waiting) this.#write('replaceState', this.#waiting);
    this.#waiting = undefined;
  }

  /** A scenario that does not fit leaves the address bare, so that it never holds an older one. */
  #write(method: 'pushState' | 'replaceState', scenario: JsonObject): void {
    const link = linkTo(scenario, location.href);
    try {
      history[method]({ model: textOf(scenario.model) }, '', link ?? location.href.split('#')[0]);
    } catch {
      // Some frames forbid this. The page works without the address.
    }
    this.#listener.written(scenario, link !== undefined);
  }
}
