// The user's work outlasts reloads, links from others, and scenarios too large for an address.

import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import {
  addressSettled,
  browserTest,
  chooseTab,
  button,
  choose,
  download,
  eventually,
  open,
  scenarioOf,
  site,
  solved,
  type,
  wasm,
} from './harness.mjs';
import { BURST, CABINET } from './scenarios.mjs';

async function tab(page, model) {
  await chooseTab(page, model);
  await solved(page);
  return scenarioOf(page);
}

async function reload(page) {
  await page.reload();
  await solved(page);
}

browserTest('every tab’s work outlasts a reload and a new visit, until a reset', async (page) => {
  await open(page);
  const first = await scenarioOf(page);
  await type(page, '/capacity', '3G');
  const queue = await tab(page, 'queue');
  await type(page, '/buffer', '7');
  await addressSettled(page);
  await reload(page);
  assert.equal((await tab(page, first.model)).capacity, '3 Gbit/s');

  await page.goto('about:blank');
  await open(page);
  assert.equal((await scenarioOf(page)).buffer, 7);

  await button(page, 'New…').click();
  await button(page, /^Reset every tab/).click();
  await reload(page);
  assert.deepEqual(await scenarioOf(page), queue);
  assert.deepEqual(await tab(page, first.model), first);
});

browserTest('a link that is only looked at leaves the kept work alone', async (page) => {
  await open(page, BURST);
  await type(page, '/buffer', '7');
  await addressSettled(page);
  await page.goto('about:blank');
  await open(page, { ...BURST, buffer: 99 });
  await page.goto(site.url);
  await solved(page);
  assert.equal((await scenarioOf(page)).buffer, 7);
});

browserTest('a scenario too large for a link says so, is kept, and is a file', async (page) => {
  const large = { ...CABINET, view: { noise: randomBytes(2e6).toString('base64') } };
  await open(page, BURST);
  await choose(page, button(page, 'Open a file…'), 'large.json', JSON.stringify(large));
  assert.match(await page.getByRole('alert').innerText(), /too large for a link/);
  assert.equal(page.url(), site.url);
  const saved = await download(page, button(page, 'Save as a file'));
  assert.deepEqual(JSON.parse(saved.text), large);

  await button(page, 'Share').click();
  assert.match(await page.getByRole('dialog').innerText(), /too large[^]*Save as a file/);
  await reload(page);
  assert.deepEqual(await scenarioOf(page), large);
  await tab(page, 'queue');
  await eventually(async () => assert.equal(await page.getByRole('alert').count(), 0));
});

browserTest('every tab starts from a minimal scenario that has an answer', async (page) => {
  await open(page);
  for (const { name } of wasm.models()) {
    await tab(page, name);
    const { stack } = await scenarioOf(page);
    await button(page, 'New…').click();
    await button(page, /^Start my own/).click();
    await solved(page);
    assert.equal((await scenarioOf(page)).stack, stack);
    assert.equal((await scenarioOf(page)).title, undefined);
    assert.equal(await page.locator('.stale').count(), 0, name);
    assert.ok((await page.locator('.figure').count()) > 0, name);
  }
});

browserTest('a new phase takes a probability, or a rate where the last has one', async (page) => {
  for (const [top, arrival] of [
    [{ service: 0.5 }, { arrival: 0.3 }],
    [{ service_rate: 100 }, { arrival_rate: 80 }],
  ]) {
    await open(page, { model: 'queue', buffer: 5, ...top, phases: [{ slots: 100, ...arrival }] });
    await page.locator('flowlab-table .add').click();
    await solved(page);
    assert.deepEqual((await scenarioOf(page)).phases[1], { slots: 100, ...arrival });
  }
});
