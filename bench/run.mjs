// `npm run bench`: measures everything side by side in one run, and prints Markdown tables.
//
// `npm run bench -- scipy scale` runs only those parts. A whole run rewrites the figures in
// docs/performance.md.

import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { ensurePackages } from '../scripts/setup.mjs';
import { root, run, runPackage } from '../scripts/shell.mjs';
import { buildWasm, FULL } from '../scripts/wasm.mjs';

ensurePackages();
// These need the packages that were just installed.
const { launch } = await import('../scripts/browser.mjs');
const engines = await import('./engines.mjs');
const solvers = await import('./solvers.mjs');
const packets = await import('./packets.mjs');
const { trees } = await import('./trees.mjs');
const refined = await import('./refined.mjs');
const hosts = await import('./hosts.mjs');
const { planning } = await import('./planning.mjs');
const page = await import('./page.mjs');

/**
 * @param {string[][]} rows
 * @returns {string}
 */
function markdown([head = [], ...rows]) {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |\n`).join('');
}

run(process.execPath, ['scripts/build.mjs']);
const browser = await launch();
const wasm = engines.wasm(browser, FULL.directory);
/** @type {string[]} */
const details = [];

/** @type {Record<string, () => Promise<import('./page.mjs').Line[]>>} */
const PARTS = {
  ns2: () => solvers.againstNs2(wasm),
  ns3: () => packets.speed(wasm),
  windows: () => packets.largeWindows(wasm, engines.native()),
  scipy: () => solvers.againstSciPy(wasm),
  refined: () => refined.refined(wasm),
  measurements: () => hosts.measurements(),
  line: () => hosts.line(wasm, engines.native()),
  simgrid: () => refined.againstSimGrid(engines.native()),
  trees: () => trees(wasm, engines.native()),
  planning: () => planning(wasm),
  simd: () => {
    const directory = join(root, 'build/wasm-scalar');
    buildWasm({ ...FULL, directory }, { simd: false });
    return solvers.slotRecursion(wasm, engines.wasm(browser, directory));
  },
  scale: async () => {
    const { lines, table } = await solvers.scale(wasm, engines.native());
    details.push(markdown(table));
    return lines;
  },
  page: () => page.measure(),
};

const chosen = process.argv.slice(2);
const rows = [['Work', 'Against', 'Measured', 'Goal', 'Met']];
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
    const part = PARTS[name];
    if (!part)
      throw new Error(`There is no part "${name}". There are: ${Object.keys(PARTS).join(', ')}`);
    console.error(`== ${name}`);
    for (const line of await part())
      rows.push([
        line.work,
        line.against,
        line.measured,
        line.reach,
        line.holds ? 'yes' : '**no**',
      ]);
  }
} finally {
  await browser.close();
}

const machine = `Measured on ${cpus().length} cores of ${cpus()[0]?.model}, in Chromium ${browser.version().split('.')[0]}.\n`;
const figures = [machine, markdown(rows), ...details].join('\n');
console.log(figures);
if (chosen.length === 0) {
  const file = join(root, 'docs/performance.md');
  const text = readFileSync(file, 'utf8').replace(
    /(?<=## Figures\n\n)[^]*?(?=\n## )/,
    () => figures,
  );
  writeFileSync(file, text);
  runPackage('prettier/bin/prettier.cjs', ['--write', '--log-level', 'warn', file]);
}
