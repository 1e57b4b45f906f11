// The doors, the lecturer's kit and the planner's, used as a person would.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import {
  addressSettled,
  browserTest,
  button,
  choose,
  eventually,
  open,
  reportOf,
  scenarioOf,
  solved,
  type,
} from './harness.mjs';

const LESSON = JSON.parse(
  readFileSync(new URL('../../www/lessons/tahoe-and-reno.json', import.meta.url)),
);

browserTest(
  'each door opens on an answer with no caveat, and a paper is two clicks away',
  async (page) => {
    await open(page);
    for (const door of ['fix', 'plan', 'learn', 'papers']) {
      await page.locator(`#door-${door}`).click();
      await solved(page);
      assert.deepEqual(
        (await reportOf(page)).warnings.filter(({ study }) => !study),
        [],
        door,
      );
    }
    await button(page, 'Lassila').click();
    await page.locator('[data-name=lassila-figure-1]').waitFor();
    for (const word of ['latency', 'fiber', 'wifi', 'queues']) {
      await page.getByRole('searchbox').fill(word);
      assert.ok((await page.locator('.gallery-card').count()) > 0, word);
    }
  },
);

browserTest(
  'a student is told how close they were, drops a packet, and keeps a zoom',
  async (page) => {
    await open(page, LESSON);
    await button(page, 'Next').click();
    await page.getByRole('textbox', { name: 'Your answer' }).fill('9');
    await button(page, 'Show me').click();
    assert.match(await page.locator('.lesson .verdict').innerText(), /^Close.*13% too high/);
    await solved(page);
    await page.getByRole('combobox', { name: 'Chart', exact: true }).selectOption('sequence');
    await button(page, /^Click the chart/)
      .first()
      .click();
    const plot = page.locator('.stage .surface');
    await plot.click();
    await solved(page);
    const [{ packet }] = (await scenarioOf(page)).script;
    assert.deepEqual((await reportOf(page)).series.find(({ metric }) => metric === 'dropped').y, [
      packet,
    ]);
    await plot.press('+');
    await plot.press('Shift+ArrowRight');
    const { ranges } = (await scenarioOf(page)).view;
    assert.ok(ranges.sequence[0] > 0);
    await addressSettled(page);
    await page.reload();
    await solved(page);
    assert.deepEqual((await scenarioOf(page)).view.ranges, ranges);
    await button(page, /^Reset the zoom/).click();
    assert.equal((await scenarioOf(page)).view.ranges, undefined);
  },
);

browserTest('a traffic graph sets the busy hour, and prices give a budget', async (page) => {
  await open(page);
  const rows = Array.from(
    { length: 600 },
    (_, at) => `${1772409600 + 300 * at},${150 - (at % 288) / 10}`,
  );
  await choose(
    page,
    button(page, 'Start from a traffic graph'),
    'graph.csv',
    `Time,In\n${rows.join('\n')}\n`,
  );
  await page.getByRole('combobox', { name: 'Its numbers are in' }).selectOption('Mbit/s');
  await button(page, 'Set the subscribers to this busy hour').click();
  assert.match(await page.getByRole('dialog').innerText(), /use 149 Mbit\/s in the busy hour/);
  await button(page, 'See the result').click();
  await page.getByText('The inputs have changed since').waitFor();
  await type(page, '/capacity', '200M');
  await button(page, 'Plan upgrades').click();
  await button(page, 'Promise speed tests').click();
  await solved(page);
  await button(page, 'Add prices').click();
  const price = page.getByRole('textbox', { name: 'Price once 9' });
  await price.fill('700');
  await price.press('Tab');
  await eventually(async () =>
    assert.match((await reportOf(page)).upgrades.sentence, /speed tests.*That costs/),
  );
});
