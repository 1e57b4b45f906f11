// The solvers against their peers, against the native build, and at ten times the size.

import { join } from 'node:path';
import { output, root } from '../scripts/shell.mjs';
import { digits, faster, paired, times } from './pairs.mjs';
import * as make from './scenarios.mjs';

/** @typedef {import('./page.mjs').Line} Line */
/** @typedef {import('./engines.mjs').Wasm} Wasm */
/** @typedef {import('./engines.mjs').Native} Native */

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
  const ns2 = () => {
    const start = performance.now();
    const ran = output('ns', ['flows.tcl', ...ROW_OPTIONS.split(' ')], {
      cwd: join(root, 'tests/reference/ns2'),
    });
    return { ms: ran ? performance.now() - start : NaN };
  };
  const installed = !Number.isNaN(ns2().ms);
  /** @type {(scenario: object) => Promise<import('./pairs.mjs').Ratio | string>} */
  const against = async (scenario) =>
    installed ? paired(ns2, () => wasm(scenario)) : 'not measured: install ns-2 (Debian: ns2)';
  const check = { method: 'packet-simulation', events: ROW_PACKETS };
  const packets = { ...make.transfers('packet-simulation', ROW), check };
  const { value = 0, ci95 = 0 } = (await wasm(packets)).report.rows[0] ?? {};
  if (ci95 <= 0.01 * value) throw new Error('The simulation may have stopped before its budget.');
  return [
    faster(
      ['One-class `transfers` point', 'ns-2 on the same row of flows.csv'],
      await against(make.transfers('tcp', ROW)),
      10_000,
    ),
    faster(
      ['`packet-simulation`', 'ns-2 on that row, as many packets'],
      await against(packets),
      50,
    ),
  ];
}

/**
 * @param {Wasm} wasm
 * @returns {Promise<Line[]>}
 */
export async function againstSciPy(wasm) {
  const link = { capacity: 1e7, buffer: 10, access: 1e6, load: 0.965, rtts: [0.1, 0.2] };
  const ours = () => wasm(make.transfers('max-min', link));
  const { report } = await ours();
  /** @type {(metric: string) => number[]} */
  const values = (metric) =>
    report.rows.filter((row) => row.metric === metric).map((row) => row.value);
  const [states = 0] = values('states');
  const inputs = [states, link.capacity, link.access, link.load, ...link.rtts].map(String);
  const sciPy = () => JSON.parse(output('python3', ['bench/chain.py', ...inputs]) ?? 'null');
  const peer = sciPy();
  if (peer && values('active').some((mean, n) => Math.abs(mean / peer.means[n] - 1) > 1e-5))
    throw new Error(`SciPy finds the means ${peer.means}, and flowlab ${values('active')}.`);
  const work = `Two-class chain of ${digits(states)} states, to 1e-8`;
  return [
    faster(
      [work, "SciPy's sparse LU on the same chain"],
      peer ? await paired(sciPy, ours) : 'not measured: install SciPy',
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
  const level = () => wasm(make.slots(0.5));
  const plain = await paired(() => scalar(make.slots(0.5)), level);
  const draining = await paired(() => wasm(make.slots(0.1)), level);
  return [
    faster(['Slot recursion, buffer of 1,000', 'the same build without SIMD'], plain, 1.5),
    {
      work: 'The same while most states vanish',
      against: 'while none does',
      measured: times(draining),
      reach: 'no slowdown from subnormal numbers',
      holds: draining.ratio < 1.15,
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
    const overNative = await paired(
      () => wasm(usual),
      () => native(usual),
    );
    const [ms, { bytes }] = [overNative.over, native(usual)];
    const growth = ['', ''];
    if (tenfold) {
      const { warnings } = (await wasm(tenfold)).report;
      const rounded = warnings.some(({ code }) => code === 'rounded') ? ', rates rounded' : '';
      growth[0] =
        times(
          await paired(
            () => wasm(tenfold),
            () => wasm(usual),
          ),
          '×',
        ) + rounded;
      growth[1] = `${digits(native(tenfold).bytes / bytes)}×`;
    }
    table.push([work, digits(ms), times(overNative, '×'), digits(bytes / 1e6), ...growth]);
    if (overNative.ratio > 1.5) slow.push(work);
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
