// The packet simulator under `linux`: its speed, against ns-3, and as the window grows.

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { output, root } from '../scripts/shell.mjs';
import { digits, faster, paired, times } from './pairs.mjs';

/** @typedef {import('./page.mjs').Line} Line */
/** @typedef {import('./engines.mjs').Wasm} Wasm */
/** @typedef {import('./engines.mjs').Native} Native */

const PACKET_BITS = 12_000;
const DUMBBELL = { flows: 8, capacity: 1e8, rtt: 0.04, buffer: 333, seconds: 30 };
const NS3_PARTS = [
  'applications',
  'core',
  'internet',
  'network',
  'point-to-point',
  'traffic-control',
];

/**
 * Flows over one link, simulated for exactly `events` packets. A lone trickle beside them is too
 * slow to be measured, so the run never stops early for being precise enough.
 * @param {{flows: number, capacity: number, rtt: number, buffer: number}} link
 * @param {number} events
 * @param {{variant?: string, discipline?: string, random_loss?: number}} [more]
 * @returns {object}
 */
function dumbbell({ flows, capacity, rtt, buffer }, events, { variant = 'cubic', ...more } = {}) {
  return {
    model: 'sharing',
    stack: 'linux',
    variant,
    methods: ['packet-simulation'],
    check: { method: 'packet-simulation', events },
    links: [{ name: 'link', capacity, buffer, ...more }],
    flows: [
      { name: 'all', route: ['link'], connections: flows, rtt, access_rate: 10 * capacity },
      { name: 'trickle', route: ['link'], connections: 1, rtt: 60, max_window: 1 },
    ],
  };
}

/**
 * Builds one of this folder's programs for ns-3, and gives its path. Without ns-3 there is none there.
 * @param {string} name
 * @returns {string}
 */
export function buildNs3(name) {
  const program = join(root, 'build', name);
  mkdirSync(join(root, 'build'), { recursive: true });
  const libraries = NS3_PARTS.map((part) => `-lns3-${part}`);
  output('c++', ['-std=c++17', '-O2', `bench/${name}.cc`, '-o', program, ...libraries]);
  return program;
}

/**
 * @param {Wasm} wasm
 * @returns {Promise<Line[]>}
 */
export async function speed(wasm) {
  const program = buildNs3('dumbbell');
  /** @type {() => {packets: number, ms: number}} */
  const ns3 = () => JSON.parse(output(program, Object.values(DUMBBELL).map(String)) ?? 'null');
  const peer = ns3();
  const events = 2e6;
  /** @type {(more?: object) => Promise<number>} */
  const millions = async (more) => events / (await wasm(dumbbell(DUMBBELL, events, more))).ms / 1e3;
  const [cubic, bbr] = [await millions(), await millions({ variant: 'bbr' })];
  const fair = await millions({ discipline: 'fq-codel' });
  return [
    {
      work: '`packet-simulation` under `linux`, 8 flows on 100 Mbit/s',
      against: '',
      measured: `${digits(cubic)} million packets a second with CUBIC, ${digits(bbr)} with BBR, ${digits(fair)} with CUBIC and FQ-CoDel`,
      reach: '3 million',
      holds: Math.min(cubic, bbr, fair) >= 3,
    },
    faster(
      ['The same with CUBIC', 'ns-3 on that dumbbell, as many packets'],
      peer
        ? await paired(ns3, () => wasm(dumbbell(DUMBBELL, peer.packets)))
        : 'not measured: install ns-3 (Debian: libns3-dev)',
      30,
    ),
  ];
}

/**
 * BBR keeps its window whatever it loses, so both links are full, and both repair as many losses.
 * @param {Wasm} wasm
 * @param {Native} native
 * @returns {Promise<Line[]>}
 */
export async function largeWindows(wasm, native) {
  /** @type {(capacity: number, events: number, more: object) => object} */
  const path = (capacity, events, more) => {
    const buffer = Math.round((0.05 * capacity) / PACKET_BITS);
    return dumbbell({ flows: 1, capacity, rtt: 0.1, buffer }, events, more);
  };
  const lossy = { variant: 'bbr', random_loss: 0.01 };
  /** @type {(more: object) => Promise<import('./pairs.mjs').Ratio>} */
  const growth = (more) =>
    paired(
      () => wasm(path(1e10, 1e7, more)),
      () => wasm(path(1e8, 1e7, more)),
    );
  const [cubic, bbr] = [await growth({}), await growth(lossy)];
  const [short = 0, long = 0] = [4e6, 4e7].map((events) => native(path(1e10, events, lossy)).bytes);
  return [
    {
      work: 'A packet at 10 Gbit/s and 100 ms',
      against: 'at 100 Mbit/s',
      measured: `${times(cubic)} with CUBIC, ${times(bbr, '')} with BBR at 1% loss`,
      reach: 'within 2 times',
      holds: Math.max(cubic.ratio, bbr.ratio) <= 2,
    },
    {
      work: 'The heap of that BBR run',
      against: 'a tenth as many packets',
      measured: `${digits(long / short)} times as much (${digits(long / 1e6)} MB)`,
      reach: 'no growth with the run',
      holds: long / short <= 1.5,
    },
  ];
}
