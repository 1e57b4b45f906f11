// A link can hold any JSON at all. The page must show a result or a fault, and never break.

import assert from 'node:assert/strict';
import { browserTest, open, wasm } from './harness.mjs';

const STRAYS = [
  null,
  -1,
  'x',
  [],
  [null, 7, { name: {}, route: 3 }],
  { input: [], family: 1, position: 1e9 },
];
const STUDIES = ['sweep', 'target', 'pins', 'check', 'published', 'view'];

browserTest('a stray value in any field gives a result or a fault', async (page) => {
  await open(page);
  for (const model of wasm.models().filter(({ name }) => ['sharing', 'window'].includes(name))) {
    const keys = [...model.fields.map(({ key }) => key), ...STUDIES];
    const scenarios = keys.flatMap((key) =>
      STRAYS.map((stray) => ({ ...wasm.example(model.name), [key]: stray })),
    );
    const sentences = await page.locator('flowlab-app').evaluate(async (app, all) => {
      const seen = [];
      for (const scenario of all) {
        app.lab.open(scenario);
        do await new Promise((resolve) => setTimeout(resolve));
        while (app.lab.result.stage === 'present');
        seen.push(app.querySelector('.sentence').textContent.trim());
      }
      return seen;
    }, scenarios);
    for (const sentence of sentences)
      assert.doesNotMatch(sentence, /^$|^Solving|NaN|undefined|\[object/);
  }
});
