// Ratios of times. The two sides run by turns, so that a slow spell falls on both, and a ratio is the
// median of the pairs' ratios, with their range.

/** @typedef {() => Promise<{ms: number}> | {ms: number}} Timed */
/** @typedef {{ratio: number, least: number, most: number, over: number, under: number}} Ratio */

const PAIRS = 5;

/** @type {(value: number) => string} */
export const digits = (value) =>
  Number(value.toPrecision(value < 1 ? 2 : 3)).toLocaleString('en', { maximumFractionDigits: 4 });

/**
 * @param {number[]} values
 * @returns {number}
 */
export function median(values) {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/**
 * One time over another, and the median of each in milliseconds.
 * @param {Timed} over
 * @param {Timed} under
 * @returns {Promise<Ratio>}
 */
export async function paired(over, under) {
  const pairs = [];
  for (let turn = 0; turn < PAIRS; turn += 1)
    pairs.push({ over: (await over()).ms, under: (await under()).ms });
  const ratios = pairs.map((pair) => pair.over / pair.under);
  return {
    ratio: median(ratios),
    least: Math.min(...ratios),
    most: Math.max(...ratios),
    over: median(pairs.map((pair) => pair.over)),
    under: median(pairs.map((pair) => pair.under)),
  };
}

/** @type {(ratio: Ratio, words?: string) => string} */
export const times = ({ ratio, least, most }, words = ' times the time') =>
  `${digits(ratio)}${words} (${digits(least)} to ${digits(most)})`;

/**
 * @param {[work: string, against: string]} names
 * @param {Ratio | string} found Their time over ours, or why there is none.
 * @param {number} reach
 * @returns {import('./page.mjs').Line}
 */
export function faster([work, against], found, reach) {
  const line = { work, against, reach: `${digits(reach)} times faster` };
  if (typeof found === 'string') return { ...line, measured: found, holds: false };
  const each = `${digits(found.under)} ms against ${digits(found.over)} ms`;
  const measured = `${times(found, ' times faster')}: ${each}`;
  return { ...line, measured, holds: found.ratio >= reach };
}

/**
 * @param {string} work
 * @param {number} found
 * @param {number} limit
 * @returns {import('./page.mjs').Line}
 */
export function within(work, found, limit, unit = 'ms') {
  const [measured, reach] = [`${digits(found)} ${unit}`, `${digits(limit)} ${unit}`];
  return { work, against: 'a limit', measured, reach, holds: found <= limit };
}
