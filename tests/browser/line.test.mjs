// A line: ticking what goes on, Watch, and “Fix it”.

import assert from 'node:assert/strict';
import { browserTest, button, eventually, open, scenarioOf, solved, wasm } from './harness.mjs';

const sentence = (page) => page.locator('.sentence').innerText();

browserTest('a line is chosen, its call is fixed, and its queues are watched', async (page) => {
  await open(page, wasm.example('line'));
  await button(page, 'DSL').click();
  await button(page, 'Film').click();
  await eventually(async () => assert.match(await sentence(page), /The call lags[^]*The film/));
  await button(page, 'Film').click();
  assert.equal((await scenarioOf(page)).activities.length, 3);

  await button(page, /Watch/).click();
  await page.getByText(/packets wait on the way up/).waitFor();

  await button(page, 'Fix it').click();
  await button(page, /^Shape to/).click();
  await solved(page);
  await eventually(async () => assert.match(await sentence(page), /The call is excellent/));
  await page
    .getByText(/root cake bandwidth/)
    .first()
    .waitFor();
});
