// Compiles the crate to a wasm module with its JavaScript bindings.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureWasmToolchain, WASM_TARGET } from './setup.mjs';
import { output, root, run, runPackage } from './shell.mjs';

/** @typedef {{directory: string, feature: string, profile: string, passes: string}} Module */

/**
 * What a first visit loads: every model's checks, and the first tab's solvers, compiled for size.
 * @type {Module}
 */
export const LEAN = {
  directory: join(root, 'build/wasm'),
  feature: 'wasm-lean',
  profile: 'wasm-lean',
  passes: '-Os',
};

/**
 * Every solver, simulator and export, compiled for speed.
 * @type {Module}
 */
export const FULL = {
  directory: join(root, 'build/wasm-full'),
  feature: 'wasm',
  profile: 'wasm',
  passes: '-O3',
};

/**
 * The readers of users' files, compiled for size.
 * @type {Module}
 */
export const IMPORT = {
  ...LEAN,
  directory: join(root, 'build/wasm-import'),
  feature: 'wasm-lean,wasm-import',
};

const WASM_OPT = [
  '--strip-debug',
  '--enable-simd',
  '--enable-bulk-memory',
  '--enable-multivalue',
  '--enable-nontrapping-float-to-int',
  '--enable-reference-types',
  '--enable-sign-ext',
];

/**
 * @param {string} lockFile
 * @param {string} name
 * @returns {string | undefined}
 */
function lockedVersion(lockFile, name) {
  const lock = readFileSync(join(root, lockFile), 'utf8');
  return new RegExp(`name = "${name}"\\s+version = "(.*)"`).exec(lock)?.[1];
}

/**
 * @param {string} module
 * @param {string} directory
 * @returns {void}
 */
function writeBindings(module, directory) {
  const wanted = lockedVersion('Cargo.lock', 'wasm-bindgen');
  if (wanted !== lockedVersion('scripts/bindgen/Cargo.lock', 'wasm-bindgen-cli-support')) {
    throw new Error(`Set wasm-bindgen-cli-support to ${wanted} in scripts/bindgen, and update it.`);
  }
  run('cargo', [
    ...['run', '--quiet', '--locked', '--manifest-path', 'scripts/bindgen/Cargo.toml'],
    ...['--target-dir', 'target/bindgen', '--example', 'bindgen', '--', module, directory],
  ]);
}

/**
 * A digest of all that a module is built from.
 * @param {unknown[]} settings
 * @returns {string}
 */
function stampOf(settings) {
  const folders = ['crate/src', 'www/gallery'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((name) =>
      join(folder, name),
    ),
  );
  const files = [
    ...folders.filter((name) => /\.(rs|js|json)$/.test(name)).sort(),
    'Cargo.toml',
    'Cargo.lock',
  ];
  const digest = createHash('sha256').update(JSON.stringify([settings, WASM_OPT, files]));
  for (const file of files) digest.update(readFileSync(join(root, file)));
  return digest.digest('hex');
}

/**
 * Writes `flowlab.js` and `flowlab_bg.wasm` into the module's directory.
 * @param {Module} wanted
 * @param {object} [options]
 * @param {boolean} [options.quick] Skips link-time optimisation and wasm-opt.
 * @param {boolean} [options.simd] False builds without SIMD, for comparison.
 * @returns {void}
 */
export function buildWasm(wanted, { quick = false, simd = true } = {}) {
  const { directory, feature, passes } = wanted;
  const toolchain = ensureWasmToolchain();
  const profile = quick ? 'wasm-quick' : wanted.profile;
  const target = join(root, 'target', toolchain.name + (simd ? '' : '-scalar'));
  const flags = [
    ...(simd ? ['-Ctarget-feature=+simd128'] : []),
    // Panic messages name source files, and the builder's home has no place in a published module.
    `--remap-path-prefix=${process.env.CARGO_HOME ?? join(homedir(), '.cargo')}=cargo`,
  ];
  // Cargo keeps one module at a time, so it would build each feature's again after the other's.
  const stamp = stampOf([output(toolchain.cargo, ['--version']), profile, feature, passes, simd]);
  const stampFile = join(directory, 'stamp');
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;

  run(
    toolchain.cargo,
    [
      ...['rustc', '--locked', '--lib', '--crate-type', 'cdylib', '--profile', profile],
      ...['--no-default-features', '--features', feature],
      ...['--target', WASM_TARGET, '--target-dir', target, ...toolchain.args],
    ],
    { env: { ...process.env, ...toolchain.env, CARGO_ENCODED_RUSTFLAGS: flags.join('\x1f') } },
  );

  const module = join(target, WASM_TARGET, profile, 'flowlab.wasm');
  rmSync(directory, { recursive: true, force: true });
  writeBindings(module, directory);
  const bound = join(directory, 'flowlab_bg.wasm');
  if (!quick) runPackage('binaryen/bin/wasm-opt', [passes, ...WASM_OPT, bound, '-o', bound]);
  writeFileSync(stampFile, stamp);
}

/**
 * Loads a module into Node.
 * @param {{directory: string}} [wanted]
 * @returns {Promise<typeof import('flowlab-full')>}
 */
export async function loadWasm(wanted = FULL) {
  const { directory } = wanted;
  const bindings = await import(pathToFileURL(join(directory, 'flowlab.js')).href);
  bindings.initSync({ module: readFileSync(join(directory, 'flowlab_bg.wasm')) });
  return bindings;
}
