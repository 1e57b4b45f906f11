// Whether a slider is being dragged, and what stays still meanwhile.

import type { Fault } from '../generated/types';

/** A drag is over once it has been still for this long. */
const STILL_MS = 150;

export class Drag {
  /** The faults at the press on a slider. The fields keep them until it ends, so that none moves. */
  heldFaults?: Fault[];

  readonly #ended: () => void;
  #timer?: number;

  constructor(ended: () => void) {
    this.#ended = ended;
  }

  get moving(): boolean {
    return this.#timer !== undefined;
  }

  /** Notes an edit, which came from a slider or did not. */
  edited(bySlider: boolean): void {
    clearTimeout(this.#timer);
    const rest = (): void => {
      this.#timer = undefined;
      this.#ended();
    };
    this.#timer = bySlider ? window.setTimeout(rest, STILL_MS) : undefined;
  }

  /** Holds these faults until the pointer is let go. */
  hold(faults: Fault[]): void {
    this.heldFaults = faults;
    const over = new AbortController();
    const release = (): void => {
      over.abort();
      this.heldFaults = undefined;
      this.#ended();
    };
    for (const type of ['pointerup', 'pointercancel', 'blur']) {
      addEventListener(type, release, { signal: over.signal });
    }
  }
}
