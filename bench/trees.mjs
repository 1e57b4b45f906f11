// A provider's tree of links, and its upgrade plan.

import { digits, paired, times } from './pairs.mjs';
import { provider } from './scenarios.mjs';

export const FOUR_PLANS = [25, 50, 100, 250];
export const TEN_PLANS = [10, 25, 50, 75, 100, 150, 200, 300, 500, 1000];

/**
 * @param {import('./engines.mjs').Wasm} wasm
 * @param {import('./engines.mjs').Native} native
 * @returns {Promise<import('./page.mjs').Line[]>}
 */
export async function trees(wasm, native) {
  const large = provider(2000, 1e5, TEN_PLANS);
  const small = (await wasm(provider(100, 2000, FOUR_PLANS))).ms;
  const [{ ms }, megabytes] = [await wasm(large), native(large).bytes / 1e6];
  const tenfold = await paired(
    () => wasm(provider(2000, 1e6, TEN_PLANS)),
    () => wasm(large),
  );
  const planned = (await wasm({ ...large, upgrades: {} })).ms;
  /** @type {[work: string, measured: string, reach: string, holds: boolean][]} */
  const lines = [
    [
      'Tree of 100 links, 2,000 subscribers on four plans',
      `${digits(small)} ms`,
      'a frame',
      small <= 1000 / 60,
    ],
    [
      'Tree of 2,000 links, 100,000 subscribers on ten plans',
      `${digits(ms)} ms, ${digits(megabytes)} MB`,
      '1 s, 200 MB',
      ms <= 1000 && megabytes <= 200,
    ],
    ['The same with ten times the subscribers', times(tenfold), '10 times', tenfold.ratio <= 10],
    [
      'Its five-year upgrade plan, with headroom',
      `${digits(planned / 1000)} s`,
      '10 s',
      planned <= 10_000,
    ],
  ];
  return lines.map(([work, measured, reach, holds]) => ({
    work,
    against: 'a limit',
    measured,
    reach,
    holds,
  }));
}
