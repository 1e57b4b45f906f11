// `npm test`: installs what is missing, then runs every check, the quickest first.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ensureChromium, ensurePackages, ensureRustLinters } from './setup.mjs';
import { root, run, runPackage } from './shell.mjs';

/**
 * @param {string} directory
 * @param {string} [ending]
 * @returns {string[]}
 */
function testsIn(directory, ending = '.test.mjs') {
  const files = readdirSync(join(root, directory), { recursive: true, encoding: 'utf8' });
  const names = files.filter((name) => name.endsWith(ending));
  return names.map((name) => join(directory, name));
}

const DENY = ['--', '-D', 'warnings'];
const NODE_TEST = ['--test', '--test-concurrency=1', '--test-reporter=spec'];

/** @type {Record<string, () => void>} */
const STEPS = {
  format: () => {
    run('cargo', ['fmt', '--check']);
    runPackage('prettier/bin/prettier.cjs', ['--check', '--log-level', 'warn', '.']);
  },
  types: () => runPackage('typescript/bin/tsc', []),
  eslint: () => runPackage('eslint/bin/eslint.js', ['--max-warnings', '0']),
  clippy: () => {
    run('cargo', ['clippy', '--locked', '--all-targets', '--features', 'calibrate', ...DENY]);
    run('cargo', [
      'clippy',
      '--locked',
      '--lib',
      '--no-default-features',
      '--features',
      'wasm-import',
      ...DENY,
    ]);
  },
  rust: () => run('cargo', ['test', '--locked']),
  slow: () => run('cargo', ['test', '--locked', '--test', 'measured', '--', '--ignored']),
  build: () => run(process.execPath, ['scripts/build.mjs']),
  node: () =>
    run(process.execPath, [
      ...NODE_TEST,
      ...testsIn('tests/node'),
      ...testsIn('tests/pinned', 'script.test.mjs'),
    ]),
  browser: () => {
    ensureChromium();
    run(process.execPath, [
      ...NODE_TEST,
      ...testsIn('tests/browser'),
      ...testsIn('tests/pinned', 'embeds.test.mjs'),
    ]);
  },
};

// `npm test -- build browser` runs only those steps. `slow` runs only when it is named.
const usual = Object.keys(STEPS).filter((name) => name !== 'slow');
const chosen = process.argv.length > 2 ? process.argv.slice(2) : usual;
ensurePackages();
ensureRustLinters();
for (const name of chosen) {
  const step = STEPS[name];
  if (!step)
    throw new Error(`There is no step "${name}". There are: ${Object.keys(STEPS).join(', ')}`);
  console.log(`\n== ${name}`);
  step();
}
