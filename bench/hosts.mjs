// Reading measurements, and the model `line`.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { output, root } from '../scripts/shell.mjs';
import { loadWasm } from '../scripts/wasm.mjs';
import { buildNs3 } from './packets.mjs';
import { faster, median, paired, within } from './pairs.mjs';

/** @typedef {import('./page.mjs').Line} Line */

const LINE = {
  capacity: 1e8,
  capacity_up: 2e7,
  rtt: 0.02,
  buffer: 400,
  buffer_up: 200,
  duration: 60,
};
const TRANSFERS = ['download', 'upload'].map((kind) => ({ name: kind, kind }));
const HOUSEHOLD = [
  ...TRANSFERS,
  { name: 'call', kind: 'call', rate: 1.2e6 },
  { name: 'film', kind: 'video', rate: 16e6, connections: 2 },
  { name: 'pages', kind: 'browsing', file_size: 1.5e5, traffic: 2e6 },
];

/** @returns {Promise<Line[]>} */
export async function measurements() {
  const { MeasurementReader, solve } = await loadWasm();
  const file = join(root, 'tests/reference/measurements/test10/iperf3.json');
  const test = JSON.parse(readFileSync(file, 'utf8'));
  /** @type {(copies: number) => number} */
  const time = (copies) => {
    const intervals = Array(copies).fill(test.intervals).flat();
    const bytes = Buffer.from(JSON.stringify({ ...test, intervals }, null, '\t'));
    const once = () => {
      const [start, reader] = [performance.now(), new MeasurementReader(bytes.length)];
      reader.push(bytes);
      reader.endFile();
      const imported = reader.finish({});
      if ('errors' in imported) throw new Error(imported.errors[0]?.message);
      solve(imported.scenario, { charts: true });
      return performance.now() - start;
    };
    return median([0, 1, 2, 3, 4].map(once));
  };
  const copies = Math.ceil(1e7 / JSON.stringify(test, null, '\t').length);
  return [
    within('A paste of iperf3’s JSON, to its diagnosis and charts', time(1), 100),
    within('10 MB of it', time(copies), 1000),
  ];
}

/**
 * @param {import('./engines.mjs').Wasm} wasm
 * @param {import('./engines.mjs').Native} native
 * @returns {Promise<Line[]>}
 */
export async function line(wasm, native) {
  const household = { model: 'line', ...LINE, activities: HOUSEHOLD };
  const { bytes } = native({ ...household, capacity: 1e9, buffer: 4000 });
  const program = buildNs3('line');
  const ns3 = () => JSON.parse(output(program, Object.values(LINE).map(String)) ?? 'null');
  const fix = { ...household, fix: {} };
  return [
    within('`line`: a minute of a household on 100/20 Mbit/s', (await wasm(household)).ms, 300),
    within('“Fix it” on that line', (await wasm(fix)).ms, 5000),
    within(
      'The same where its rate varies',
      (await wasm({ ...fix, variation: 'mobile' })).ms,
      5000,
    ),
    within('Its heap at 1 Gbit/s', bytes / 1e6, 100, 'MB'),
    faster(
      ['A download and an upload on that line', 'ns-3'],
      ns3()
        ? await paired(ns3, () => wasm({ ...household, activities: TRANSFERS }))
        : 'not measured: install ns-3 (Debian: libns3-dev)',
      50,
    ),
  ];
}
