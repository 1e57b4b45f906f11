// The solvers against their peers, against the native build, and at ten times the size.

import { join } from 'node:path';
import { output, root } from '../scripts/shell.mjs';
import * as make from './scenarios.mjs';

/** @typedef {import('./page.mjs').Line} Line */
/** @typedef {import('./engines.mjs').Wasm} Wasm */
/** @typedef {import('./engines.mjs').Native} Native */

/** @type {(value: number) => string} */
export const digits = (value) =>
  Number(value.toPrecision(value < 1 ? 2 : 3)).toLocaleString('en', { maximumFractionDigits: 4 });

/**
 * @param {[work: string, against: string]} names
 * @param {number} ours In milliseconds.
 * @param {number | string} theirs In milliseconds, or why there is no time.
 * @param {number} reach
 * @returns {Line}
 */
export function faster([work, against], ours, theirs, reach) {
  const measured =
    typeof theirs === 'string'
      ? theirs
      : `${digits(theirs / ours)} times faster (${digits(ours)} ms against ${digits(theirs)} ms)`;
  return {
    work,
    against,
    measured,
    reach: `${digits(reach)} times faster`,
    holds: Number(theirs) / ours >= reach,
  };
}

/** Two that are compared take this many turns, so that a slow spell does not fall on one alone. */
const TURNS = 3;

/**
 * The best time of each.
 * @param {(() => Promise<{ms: number}> | {ms: number})[]} rivals
 * @returns {Promise<number[]>}
 */
async function byTurns(...rivals) {
  const best = rivals.map(() => Infinity);
  for (let turn = 0; turn < TURNS; turn += 1) {
    for (const [index, rival] of rivals.entries())
      best[index] = Math.min(best[index] ?? Infinity, (await rival()).ms);
  }
  return best;
}

/** The row of flows.csv with 2 Mbit/s access, a buffer of 10, a round trip of 200 ms and 80% load. */
const ROW = { capacity: 1e7, buffer: 10, access: 2e6, load: 0.8, rtts: [0.2] };
const ROW_OPTIONS = 'access_mbps 2 buffer_packets 10 rtt_ms 200 load 0.8 flows 1500 seed 32';
/** Its 1,500 transfers and 100 more to warm up. ns-2 sends a few more, which are not counted. */
const ROW_PACKETS = 1_600_000;

/**
 * @param {Wasm} wasm
 * @returns {Promise<Line[]>}
 */
export async function againstNs2(wasm) {
  const start = performance.now();
  const ran = output('ns', ['flows.tcl', ...ROW_OPTIONS.split(' ')], {
    cwd: join(root, 'tests/reference/ns2'),
  });
  const theirs = ran ? performance.now() - start : 'not measured: install ns-2 (Debian: ns2)';
  const check = { method: 'packet-simulation', events: ROW_PACKETS };
  const packets = await wasm({ ...make.transfers('packet-simulation', ROW), check });
  const { value = 0, ci95 = 0 } = packets.report.rows[0] ?? {};
  if (ci95 <= 0.01 * value) throw new Error('The simulation may have stopped before its budget.');
  return [
    faster(
      ['One-class `transfers` point', 'ns-2 on the same row of flows.csv'],
      (await wasm(make.transfers('tcp', ROW))).ms,
      theirs,
      10_000,
    ),
    faster(['`packet-simulation`', 'ns-2 on that row, as many packets'], packets.ms, theirs, 50),
  ];
}

/**
 * @param {Wasm} wasm
 * @returns {Promise<Line[]>}
 */
export async function againstSciPy(wasm) {
  const link = { capacity: 1e7, buffer: 10, access: 1e6, load: 0.965, rtts: [0.1, 0.2] };
  const { ms, report } = await wasm(make.transfers('max-min', link));
  /** @type {(metric: string) => number[]} */
  const values = (metric) =>
    report.rows.filter((row) => row.metric === metric).map((row) => row.value);
  const [states = 0] = values('states');
  const inputs = [states, link.capacity, link.access, link.load, ...link.rtts].map(String);
  const peer = JSON.parse(output('python3', ['bench/chain.py', ...inputs]) ?? 'null');
  if (peer && values('active').some((mean, n) => Math.abs(mean / peer.means[n] - 1) > 1e-5))
    throw new Error(`SciPy finds the means ${peer.means}, and flowlab ${values('active')}.`);
  const work = `Two-class chain of ${digits(states)} states, to 1e-8`;
  return [
    faster(
      [work, "SciPy's sparse LU on the same chain"],
      ms,
      peer?.ms ?? 'not measured: install SciPy',
      3,
    ),
  ];
}

/**
 * @param {Wasm} wasm
 * @param {Wasm} scalar The build without SIMD.
 * @returns {Promise<Line[]>}
 */
export async function slotRecursion(wasm, scalar) {
  const [level = NaN, draining = NaN, plain = NaN] = await byTurns(
    () => wasm(make.slots(0.5)),
    () => wasm(make.slots(0.1)),
    () => scalar(make.slots(0.5)),
  );
  return [
    faster(['Slot recursion, buffer of 1,000', 'the same build without SIMD'], level, plain, 1.5),
    {
      work: 'The same while most states vanish',
      against: 'while none does',
      measured: `${digits(draining / level)} times the time`,
      reach: 'no slowdown from subnormal numbers',
      holds: draining / level < 1.15,
    },
  ];
}

const TODAY = { capacity: 1e10, buffer: 10_000, access: 1e8, load: 0.99 };

/**
 * Each solver at a size that people bring, at ten times that size, and its limit in milliseconds.
 * @type {[work: string, usual: object, tenfold?: object, limit?: number][]}
 */
const SOLVERS = [
  ['`multi-source`, 100,000 subscribers on 10 plans', make.tenPlans(1e5), make.tenPlans(1e6), 500],
  [
    '`multi-source`, 1,000 different rates',
    make.allDifferent(1000),
    make.allDifferent(10_000),
    500,
  ],
  [
    '`infinite-source`, 100,000 subscribers',
    make.tenPlans(1e5, 'infinite-source'),
    make.tenPlans(1e6, 'infinite-source'),
    500,
  ],
  ['`finite-source`, three plans', make.threePlans(1), make.threePlans(10)],
  ['`gps`, 10,000 lines', make.accessLine(1e4), make.accessLine(1e5)],
  [
    '`max-min`, 10,000 flows on 1,000 links',
    make.network('max-min', 1e4),
    make.network('max-min', 1e5),
  ],
  [
    '`utility`, 1,000 flows on 100 links',
    make.network('utility', 1e3),
    make.network('utility', 1e4),
    1000,
  ],
  ['`tcp`, 1,000 flows on 100 links', make.network('tcp', 1e3), make.network('tcp', 1e4), 1000],
  ['`virtual-links`, 20 sites', make.sites(20), make.sites(200), 3000],
  ['`exact`, 3 sites', make.sites(3, 'exact')],
  [
    '`flow-simulation`, 3 sites',
    make.sites(3, 'flow-simulation'),
    make.sites(30, 'flow-simulation'),
  ],
  [
    '`transfers`, one class, 10 Gbit/s at 99%',
    make.transfers('tcp', { ...TODAY, rtts: [0.02] }),
    undefined,
    1000 / 60,
  ],
  [
    '`transfers`, two classes, 10 Gbit/s at 99%',
    make.transfers('tcp', { ...TODAY, rtts: [0.02, 0.1] }),
  ],
  ['`transient`, 200,000 slots', make.slots(0.5)],
  ['`geometric`, 60 s', make.sawtooth('geometric', 60), make.sawtooth('geometric', 600)],
  [
    '`deterministic`, 60 s',
    make.sawtooth('deterministic', 60),
    make.sawtooth('deterministic', 600),
  ],
  [
    '`packet-simulation`, 60 s',
    make.sawtooth('packet-simulation', 60),
    make.sawtooth('packet-simulation', 600),
  ],
];

/**
 * @param {Wasm} wasm
 * @param {Native} native
 * @returns {Promise<{lines: Line[], table: string[][]}>}
 */
export async function scale(wasm, native) {
  const table = [['Solver', 'wasm (ms)', 'Over native', 'Heap (MB)', 'Time at 10×', 'Heap at 10×']];
  const [slow, late] = /** @type {[string[], string[]]} */ ([[], []]);
  for (const [work, usual, tenfold, limit = Infinity] of SOLVERS) {
    const [ms = NaN, nativeMs = NaN] = await byTurns(
      () => wasm(usual),
      () => native(usual),
    );
    const own = native(usual);
    const large = tenfold && { ...native(tenfold), ...(await wasm(tenfold)) };
    const rounded = large?.report.warnings.some(({ code }) => code === 'rounded')
      ? ', rates rounded'
      : '';
    const growth = large
      ? [`${digits(large.ms / ms)}×${rounded}`, `${digits(large.bytes / own.bytes)}×`]
      : ['', ''];
    table.push([work, digits(ms), `${digits(ms / nativeMs)}×`, digits(own.bytes / 1e6), ...growth]);
    if (ms / nativeMs > 1.5) slow.push(work);
    if (ms > limit) late.push(work);
  }
  const limited = SOLVERS.filter((solver) => solver[3]).length;
  const lines = [
    {
      work: 'Every solver in wasm',
      against: 'the native build',
      measured: `${SOLVERS.length - slow.length} of ${SOLVERS.length} within it; see below`,
      reach: 'within 1.5 times',
      holds: slow.length === 0,
    },
    {
      work: 'Large scenarios in wasm',
      against: 'a limit for each',
      measured: `${limited - late.length} of ${limited} within it${late.length ? `; over: ${late.join(', ')}` : ''}`,
      reach: '0.5 s for `backhaul`, 1 s for networks, 3 s for 20 sites, a frame for one class',
      holds: late.length === 0,
    },
  ];
  return { lines, table };
}
