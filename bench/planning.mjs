// Speed tests, a priced plan and a traffic graph.

import { IMPORT, loadWasm } from '../scripts/wasm.mjs';
import { median, within } from './pairs.mjs';
import { provider } from './scenarios.mjs';
import { FOUR_PLANS, TEN_PLANS } from './trees.mjs';

const SIZES = [5e8, 1e9, 2.5e9, 1e10, 1e11].map((size) => ({
  size,
  once: 40 * Math.sqrt(size / 1e6),
  monthly: size / 1e8,
}));

/**
 * @param {import('./engines.mjs').Wasm} wasm
 * @returns {Promise<import('./page.mjs').Line[]>}
 */
export async function planning(wasm) {
  const { example } = await loadWasm();
  /** @type {(scenario: object, more: object) => Promise<number>} */
  const time = async (scenario, more) => (await wasm({ ...scenario, ...more })).ms;
  const tested = { speed_test: {}, methods: ['per-subscriber'] };
  const priced = (/** @type {object} */ more) => ({
    growth: 0.2,
    upgrades: { sizes: SIZES, ...more },
  });
  const { readUsage } = await loadWasm(IMPORT);
  const rows = Array.from(
    { length: 365 * 288 },
    (_, at) => `${1772409600 + 300 * at},${400 + (at % 288)}.25,${at % 97}`,
  );
  const year = Buffer.from(`Time,In (Mbit/s),Out (Mbit/s)\n${rows.join('\n')}`);
  const read = () => {
    const start = performance.now();
    if ('errors' in readUsage(year, {})) throw new Error('The graph was refused.');
    return performance.now() - start;
  };
  const small = provider(200, 1e4, FOUR_PLANS);
  return [
    within(
      '`per-subscriber` with speed tests, one link of three plans',
      await time(example('backhaul'), tested),
      30,
    ),
    within(
      'The same on 2,000 links and 100,000 subscribers',
      await time(provider(2000, 1e5, TEN_PLANS), tested),
      3000,
    ),
    within('A priced plan for 200 links, by the mean speed', await time(small, priced({})), 5000),
    within(
      'The same by speed tests',
      await time(small, priced({ tests: 0.8, promise: 0.8 })),
      5000,
    ),
    within('A year of five-minute samples', median([0, 1, 2].map(read)), 500),
  ];
}
