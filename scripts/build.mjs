// `npm run build`: installs what is missing, then writes dist/ and lib/.
//
// --quick   a slower, larger wasm module that builds much sooner, and no lib/
// --serve   then serves dist/

import { cpSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { writeDeclarations } from './declarations.mjs';
import { ensurePackages } from './setup.mjs';
import { root } from './shell.mjs';
import { buildWasm, FULL, IMPORT, LEAN } from './wasm.mjs';

const { values } = parseArgs({
  options: { quick: { type: 'boolean' }, serve: { type: 'boolean' }, port: { type: 'string' } },
});

ensurePackages();
if (values.quick) {
  // It compiles once, and lets the whole crate stand for each module.
  buildWasm({ ...FULL, feature: 'wasm-import' }, { quick: true });
  for (const { directory } of [LEAN, IMPORT])
    cpSync(FULL.directory, directory, { recursive: true });
} else {
  for (const module of [FULL, LEAN, IMPORT]) buildWasm(module);
}

writeDeclarations([FULL.directory, IMPORT.directory]);

// These need the npm packages, which may only just have been installed.
const { bundlePackage, bundleSite } = await import('./bundle.mjs');
await bundleSite();
if (!values.quick && !values.serve) await bundlePackage();

if (values.serve) {
  const { preview } = await import('vite');
  const port = Number(values.port ?? 8080);
  const server = await preview({ configFile: false, root, appType: 'mpa', preview: { port } });
  console.log(`\nflowlab is at ${server.resolvedUrls?.local[0]}`);
}
