// `npm run build`: installs what is missing, then writes dist/ and lib/.
//
// --quick   a slower, larger wasm module that builds much sooner, and no lib/
// --serve   then serves dist/

import { parseArgs } from 'node:util';
import { ensurePackages } from './setup.mjs';
import { root } from './shell.mjs';
import { buildWasm, READERS_DIRECTORY } from './wasm.mjs';

const { values } = parseArgs({
  options: { quick: { type: 'boolean' }, serve: { type: 'boolean' }, port: { type: 'string' } },
});

ensurePackages();
buildWasm({ quick: values.quick });
buildWasm({ quick: values.quick, feature: 'wasm-import', directory: READERS_DIRECTORY });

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
