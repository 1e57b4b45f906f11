// Keeps the scenario in the address bar, and the browser's history in step with it.

import { encodeLink } from 'flowlab-wasm';
import type { JsonObject } from './pointer';

/** Safari allows 100 history changes in 30 seconds. */
const QUIET_MS = 350;

export function linkTo(scenario: JsonObject, page: string): string {
  const url = new URL(page);
  url.hash = encodeLink(scenario);
  return url.href;
}

export class Address {
  #waiting: JsonObject | undefined;
  #timer: number | undefined;

  /** `navigated` hears of every fragment that the user goes to. */
  constructor(navigated: (fragment: string) => void) {
    addEventListener('hashchange', () => {
      this.#waiting = undefined;
      navigated(location.hash);
    });
    // Someone who reaches for the address bar or the reload key must find it up to date.
    for (const leaving of ['blur', 'pagehide', 'beforeunload']) {
      addEventListener(leaving, () => this.flush());
    }
    document.documentElement.addEventListener('pointerleave', () => this.flush());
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

  #write(method: 'pushState' | 'replaceState', scenario: JsonObject): void {
    try {
      history[method](null, '', linkTo(scenario, location.href));
    } catch {
      // Some frames forbid this, and a link may be too long. The page works without the address.
    }
  }
}
