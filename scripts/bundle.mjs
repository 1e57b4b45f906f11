// Bundles the front end round a built wasm module: the site into dist/, the npm package into lib/.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import temml from 'temml';
import { build } from 'vite';
import { root, runPackage } from './shell.mjs';
import { loadWasm, READERS_DIRECTORY, WASM_DIRECTORY } from './wasm.mjs';

const MODULE = join(WASM_DIRECTORY, 'flowlab_bg.wasm');

/**
 * Modules that are computed from the wasm module.
 * @returns {import('vite').Plugin}
 */
function derivedModules() {
  /** @type {Record<string, () => Promise<unknown>>} */
  const values = {
    'flowlab-module-base64': async () => readFileSync(MODULE, 'base64'),
    'flowlab-module-gzip-base64': async () =>
      gzipSync(readFileSync(MODULE), { level: 9 }).toString('base64'),
    'flowlab-formulas': async () => {
      const formulas = (await loadWasm()).models().flatMap((model) => model.explanation.formulas);
      const options = { displayMode: true, throwOnError: true };
      return Object.fromEntries(
        formulas.map(({ tex }) => [tex, temml.renderToString(tex, options)]),
      );
    },
  };
  return {
    name: 'flowlab-derived',
    resolveId: (id) => (Object.hasOwn(values, id) ? `\0${id}` : undefined),
    load: async (id) => {
      const value = id.startsWith('\0') ? values[id.slice(1)] : undefined;
      return value && `export default ${JSON.stringify(await value())};`;
    },
  };
}

/**
 * Fetches the module and the typeface alongside the script, and not after it.
 * @returns {import('vite').Plugin}
 */
function preloads() {
  return {
    name: 'flowlab-preloads',
    transformIndexHtml: (_, { bundle = {} }) =>
      Object.values(bundle)
        .filter(
          (file) =>
            file.type === 'asset' &&
            file.originalFileNames.some((name) =>
              /wasm\/flowlab_bg\.wasm$|source-sans.*\.woff2$/.test(name),
            ),
        )
        .map(({ fileName: file }) => ({
          tag: 'link',
          injectTo: 'head',
          attrs: {
            rel: 'preload',
            href: `./${file}`,
            as: file.endsWith('.wasm') ? 'fetch' : 'font',
            crossorigin: true,
          },
        })),
  };
}

/**
 * @param {import('vite').BuildEnvironmentOptions} options
 * @param {import('vite').Plugin[]} [plugins]
 * @returns {Promise<unknown>}
 */
function bundle(options, plugins = []) {
  return build({
    configFile: false,
    root,
    base: './',
    publicDir: options.lib ? false : 'www/public',
    logLevel: 'warn',
    plugins: [derivedModules(), ...plugins],
    resolve: {
      alias: [
        { find: 'flowlab-wasm', replacement: join(WASM_DIRECTORY, 'flowlab.js') },
        { find: /^flowlab-module(?=\?)/, replacement: MODULE },
        { find: 'flowlab-readers', replacement: join(READERS_DIRECTORY, 'flowlab.js') },
        {
          find: /^flowlab-readers-module(?=\?)/,
          replacement: join(READERS_DIRECTORY, 'flowlab_bg.wasm'),
        },
      ],
    },
    build: { reportCompressedSize: false, modulePreload: { polyfill: false }, ...options },
  });
}

/** @returns {Promise<void>} */
export async function bundleSite() {
  await bundle({ outDir: 'dist' }, [preloads()]);
  const scripts = {
    script: 'flow-lab.js',
    frame: 'flow-lab-frame.js',
    runtime: 'flow-lab-runtime.js',
  };
  for (const [entry, file] of Object.entries(scripts)) {
    await bundle({
      outDir: 'dist',
      emptyOutDir: false,
      lib: {
        entry: `www/src/embed/${entry}.ts`,
        formats: ['iife'],
        name: 'flowlabRuntime',
        fileName: () => file,
      },
    });
    // A classic script is read in its host page's encoding, which may not be UTF-8. A byte-order
    // mark settles that whatever the server says.
    const path = join(root, 'dist', file);
    writeFileSync(path, `\ufeff${readFileSync(path, 'utf8')}`);
  }
  const schema = JSON.stringify((await loadWasm(READERS_DIRECTORY)).schema(), null, 2);
  writeFileSync(join(root, 'dist/scenario.schema.json'), `${schema}\n`);
  writeLicences('dist');
}

/** @returns {Promise<void>} */
export async function bundlePackage() {
  // One build for each entry, so that a page with both does not start one module from two places.
  for (const entry of ['index', 'element']) {
    await bundle({
      outDir: 'lib',
      emptyOutDir: entry === 'index',
      lib: { entry: `www/src/package/${entry}.ts`, formats: ['es'], fileName: entry },
    });
  }
  runPackage('typescript/bin/tsc', ['--project', 'www/src/package']);
  for (const entry of ['index', 'element']) copyDeclarations(`package/${entry}`);
  copyFileSync(join(root, 'dist/scenario.schema.json'), join(root, 'lib/scenario.schema.json'));
  writeLicences('lib');
}

/**
 * Copies a module's declarations into lib/types, with those that they import. Node's resolution
 * wants an extension on each import.
 * @param {string} module Its path under www/src.
 * @returns {void}
 */
function copyDeclarations(module) {
  const text = readFileSync(join(root, 'build/types', `${module}.d.ts`), 'utf8');
  const imports = /(?<=(?:from|import) ')\.[^']*/g;
  const copy = join(root, 'lib/types', `${module}.d.ts`);
  mkdirSync(dirname(copy), { recursive: true });
  writeFileSync(copy, text.replace(imports, '$&.js'));
  for (const path of text.match(imports) ?? []) copyDeclarations(join(dirname(module), path));
}

/**
 * The licences of flowlab, and of the libraries and typefaces that the bundles carry.
 * @param {string} directory
 * @returns {void}
 */
function writeLicences(directory) {
  const packages = ['lit', '@fontsource-variable/source-sans-3'];
  const texts = [
    `flowlab\n\n${readFileSync(join(root, 'LICENSE'), 'utf8')}`,
    ...packages.map(
      (name) => `${name}\n\n${readFileSync(join(root, 'node_modules', name, 'LICENSE'), 'utf8')}`,
    ),
  ];
  writeFileSync(join(root, directory, 'licences.txt'), texts.join('\n\n'));
}
