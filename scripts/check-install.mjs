// `npm run check:install`: installs flowlab in each of the four ways, outside the checkout, and
// solves a scenario with each. It checks what is committed, and compiles the crate several times.
//
// `npm run check:install -- npm-pack cargo-git` checks only those ways.

import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensurePackages } from './setup.mjs';
import { output, root, run } from './shell.mjs';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const repository = pathToFileURL(root).href.replace(/\/$/, '');
const commit = output('git', ['rev-parse', 'HEAD']) ?? 'HEAD';
const scratch = mkdtempSync(join(tmpdir(), 'flowlab-install-'));

/** This queue of one place fills with probability 1/2 and empties with 1/4, so it is 2/3 full. */
const SCENARIO = {
  version: 1,
  model: 'queue',
  buffer: 1,
  service: 0.5,
  phases: [{ slots: 9, arrival: 0.5 }],
};

/**
 * @param {string | undefined} json A report.
 * @returns {void}
 */
function assertSolved(json) {
  /** @type {{method: string, metric: string, value: number}[]} */
  const rows = JSON.parse(json ?? '{}').rows;
  const full = rows.find(({ method, metric }) => method === 'steady' && metric === 'full');
  assert.ok(Math.abs((full?.value ?? 0) - 2 / 3) < 1e-9, `unexpected report: ${json}`);
}

/**
 * @param {string} directory
 * @param {string[]} source Where `cargo install` is to find the crate.
 * @returns {void}
 */
function checkCommand(directory, source) {
  const target = ['--target-dir', join(scratch, 'target')];
  run('cargo', ['install', '--quiet', '--locked', '--root', directory, ...target, ...source], {
    cwd: directory,
  });
  const options = { cwd: directory, input: JSON.stringify(SCENARIO) };
  assertSolved(output(join(directory, 'bin/flowlab'), ['solve', '-', '--format', 'json'], options));
}

const TYPED_USE = `import { solve, type Scenario } from 'flowlab';
import 'flowlab/element';

const scenario: Scenario = ${JSON.stringify(SCENARIO)};
const report = solve(scenario);
export const value: number | undefined = 'errors' in report ? undefined : report.rows[0]?.value;
document.querySelector('flow-lab')?.setInput('/buffer', 2);
// @ts-expect-error A misspelt field is a type error.
solve({ ...scenario, bufer: 2 });
`;

const PAGE = `<!doctype html>
<meta charset="utf-8">
<flow-lab><script type="application/json">${JSON.stringify(SCENARIO)}</script></flow-lab>
<script type="module">
  import { solve } from './node_modules/flowlab/lib/index.js';
  import './node_modules/flowlab/lib/element.js';
  addEventListener('flowlab-result', ({ detail }) => {
    window.reports = [detail.report, solve(detail.scenario)].map((report) => JSON.stringify(report));
  });
</script>`;

/**
 * @param {string} directory
 * @param {string} source What to give `npm install`.
 * @returns {Promise<void>}
 */
async function checkPackage(directory, source) {
  const cwd = { cwd: directory };
  writeFileSync(join(directory, 'package.json'), '{"private": true, "type": "module"}');
  run('npm', ['install', source], cwd);

  const program = `import { solve } from 'flowlab'; import 'flowlab/element';
    console.log(JSON.stringify(solve(${JSON.stringify(SCENARIO)})));`;
  assertSolved(output(process.execPath, ['--input-type=module', '--eval', program], cwd));

  writeFileSync(join(directory, 'use.ts'), TYPED_USE);
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  run(process.execPath, [tsc, '--strict', '--noEmit', '--module', 'nodenext', 'use.ts'], cwd);

  writeFileSync(join(directory, 'index.html'), PAGE);
  const { launch, serve } = await import('./browser.mjs');
  const [site, browser] = await Promise.all([serve(directory), launch()]);
  try {
    const page = await browser.newPage();
    await page.goto(site.url);
    const reports = await (await page.waitForFunction('window.reports')).jsonValue();
    for (const report of /** @type {string[]} */ (reports)) assertSolved(report);
  } finally {
    await browser.close();
    site.close();
  }
}

/** @type {Record<string, (directory: string) => void | Promise<void>>} */
const WAYS = {
  'npm-pack': (directory) => {
    run('npm', ['pack', '--silent', '--pack-destination', directory]);
    return checkPackage(directory, `./${readdirSync(directory)[0]}`);
  },
  'npm-git': (directory) => checkPackage(directory, `git+${repository}#${commit}`),
  'cargo-git': (directory) => checkCommand(directory, ['--git', repository, '--rev', commit]),
  'cargo-package': (directory) => {
    run('cargo', [
      'package',
      '--quiet',
      '--locked',
      '--no-verify',
      '--allow-dirty',
      '--target-dir',
      directory,
    ]);
    run('tar', ['-xzf', `package/flowlab-${version}.crate`], { cwd: directory });
    checkCommand(directory, ['--path', `flowlab-${version}`]);
  },
};

ensurePackages();
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS)) {
    const way = WAYS[name];
    if (!way)
      throw new Error(`There is no way "${name}". There are: ${Object.keys(WAYS).join(', ')}`);
    mkdirSync(join(scratch, name));
    await way(join(scratch, name));
    console.log(`${name}: installs and solves`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
