// Where a value sits on a slider, and the other way round.

import type { Number as Range } from '../generated/types';

const STEPS = 200;

export class Slider {
  readonly steps: number;
  readonly #low: number;
  readonly #high: number;
  readonly #log: boolean;
  readonly #whole: boolean;

  /** It spans the field's usual range, stretched to take in `value`. */
  constructor(range: Range, value: number) {
    const reach = Math.min(range.max, Math.max(range.min, value));
    const [low, high] = range.slider;
    this.#log = range.log;
    this.#whole = range.whole;
    this.#low = reach < low && (reach > 0 || !range.log) ? Math.max(range.min, reach / 2) : low;
    this.#high = reach > high ? Math.min(range.max, reach * 2) : high;
    const span = Math.ceil(this.#high - this.#low);
    this.steps = range.whole && !range.log ? Math.min(STEPS, span) : STEPS;
  }

  position(value: number): number {
    const share = this.#log
      ? Math.log(value / this.#low) / Math.log(this.#high / this.#low)
      : (value - this.#low) / (this.#high - this.#low);
    return Math.round(this.steps * Math.min(1, Math.max(0, share || 0)));
  }

  value(position: number): number {
    const share = position / this.steps;
    const value = this.#log
      ? this.#low * (this.#high / this.#low) ** share
      : this.#low + share * (this.#high - this.#low);
    return this.#whole ? Math.round(value) : value;
  }
}
