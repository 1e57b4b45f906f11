// The method `refined`, the failure study, and `max-min` against SimGrid.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { output, root } from '../scripts/shell.mjs';
import { digits, faster, paired, within } from './pairs.mjs';
import { backbone, network, transfers } from './scenarios.mjs';

/** @typedef {import('./page.mjs').Line} Line */

const LINK = { capacity: 1e8, buffer: 300, access: 1e9, load: 0.6, rtts: [0.04] };

/**
 * @param {import('./engines.mjs').Wasm} wasm
 * @returns {Promise<Line[]>}
 */
export async function refined(wasm) {
  const linux = { stack: 'linux', variant: 'cubic' };
  const flows = ['cubic', 'bbr'].map((variant) => ({
    name: variant,
    variant,
    route: ['link'],
    connections: 4,
    rtt: 0.04,
  }));
  const links = [{ name: 'link', capacity: LINK.capacity, buffer: LINK.buffer }];
  /** @type {[work: string, scenario: object, limit: number][]} */
  const cases = [
    ['`refined`, CUBIC against BBR on one link', { model: 'sharing', ...linux, links, flows }, 2],
    ['`refined`, downloads on one link', { ...transfers('refined', LINK), ...linux }, 2],
    ['`path`, with its advice', { model: 'path', capacity: 1e9, rtt: 0.08, random_loss: 0.001 }, 2],
    ['`refined`, 1,000 flows on 100 links', { ...network('refined', 1000), ...linux }, 100],
    ['`refined`, all 2,450 demands of 50 nodes', backbone(50), 100],
    ['Their failure study', { ...backbone(50), failures: {} }, 5000],
  ];
  const lines = [];
  for (const [work, scenario, limit] of cases) {
    lines.push(within(work, (await wasm(scenario)).ms, limit));
  }
  return lines;
}

/**
 * @param {import('./engines.mjs').Native} native
 * @returns {Promise<Line[]>}
 */
export async function againstSimGrid(native) {
  const [program, file] = [join(root, 'build/simgrid'), join(root, 'build/simgrid.json')];
  mkdirSync(join(root, 'build'), { recursive: true });
  output('c++', ['-std=c++17', '-O2', 'bench/simgrid.cc', '-o', program, '-lsimgrid']);
  const simGrid = () => {
    const printed = output(program, ['100000', '10000', file]) ?? '';
    return { ms: Number(/solved in ([\d.]+) ms/.exec(printed)?.[1]) };
  };
  /** @type {[string, string]} */
  const names = [
    '`max-min` on 100,000 flows, native, from JSON text to CSV',
    'SimGrid’s solver alone',
  ];
  if (Number.isNaN(simGrid().ms)) return [faster(names, 'SimGrid is not installed', 1)];
  const scenario = JSON.parse(readFileSync(file, 'utf8'));
  const ours = () => native(scenario, 'csv');
  const { bytes } = ours();
  const memory = {
    work: 'Its heap',
    against: 'a limit',
    measured: `${digits(bytes / 1e6)} MB`,
    reach: '150 MB',
    holds: bytes <= 150e6,
  };
  return [faster(names, await paired(simGrid, ours), 1), memory];
}
