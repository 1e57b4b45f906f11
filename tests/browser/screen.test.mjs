// The first screen: one answer, one picture and the inputs, none of which moves in a drag.

import assert from 'node:assert/strict';
import {
  browserTest,
  chooseTab,
  button,
  eventually,
  field,
  link,
  open,
  reportOf,
  scenarioOf,
  site,
  slider,
  solved,
  type,
  wasm,
} from './harness.mjs';
import { CABINET, DOWNLOAD, TWO_LINKS } from './scenarios.mjs';

const PROJECTOR = { viewport: { width: 1280, height: 720 } };

/** Drags a slider to each end, and gives whatever moved meanwhile. */
async function shiftsInDrag(page, range) {
  await page.evaluate(() => {
    window.watcher?.disconnect();
    window.shifts = [];
    const name = ({ node }) => (node?.outerHTML ?? node?.textContent ?? '').slice(0, 80);
    window.watcher = new PerformanceObserver((list) =>
      window.shifts.push(...list.getEntries().flatMap(({ sources }) => sources.map(name))),
    );
    window.watcher.observe({ type: 'layout-shift' });
  });
  const { x, y, width, height } = await range.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  for (const share of [0.02, 0.3, 0.7]) {
    await page.mouse.move(x + share * width, y + height / 2, { steps: 2 });
    await solved(page);
  }
  const shifts = await page.evaluate(() => window.shifts);
  await page.mouse.up();
  return shifts;
}

browserTest('every tab fits a projector, and nothing shifts in a drag', PROJECTOR, async (page) => {
  await open(page);
  for (const { name } of wasm.models()) {
    await chooseTab(page, name);
    await solved(page);
    const ranges = page.locator('flowlab-form [type=range]');
    const parts = ['.sentence', '.figures', '.stage canvas', '.stage .legend', '.toolbar'];
    const lastTable = page.locator('flowlab-table:has([type=range])').last();
    const inputs = [ranges.nth(2), ...(await lastTable.locator('[type=range]').all()).slice(0, 2)];
    for (const part of [...parts.map((it) => page.locator(it)), ...inputs]) {
      const { y, height } = await part.boundingBox();
      assert.ok(y >= 0 && y + height <= 720, `${name}: ${part}`);
    }
    assert.ok((await page.locator('.stage canvas').boundingBox()).height > 240, name);
    assert.ok(
      await page
        .locator('.sentence .fitted')
        .evaluate((it) => it.scrollHeight <= it.clientHeight + 2),
      name,
    );
    assert.deepEqual(await shiftsInDrag(page, ranges.first()), [], name);
  }
});

browserTest(
  'an embed fits its usual frame, and nothing shifts in a drag',
  { viewport: { width: 800, height: 560 } },
  async (page) => {
    await page.goto(`${site.url}embed.html#${wasm.encodeLink(DOWNLOAD)}`);
    await solved(page);
    assert.ok((await page.locator('flow-lab').boundingBox()).height <= 560);
    assert.deepEqual(await shiftsInDrag(page, page.getByRole('slider', { name: 'Buffer' })), []);
  },
);

browserTest('one method and its warnings are on show, until they are compared', async (page) => {
  await open(page, DOWNLOAD);
  const text = () =>
    page
      .locator('.answer, .stage')
      .allInnerTexts()
      .then((all) => all.join());
  assert.doesNotMatch(await text(), /geometric/);
  await button(page, 'Compare methods').click();
  await solved(page);
  assert.match(await page.locator('.stage .legend').innerText(), /one run[^]*mean of all runs/);
  await page.locator('.warnings summary').click();
  assert.match(await page.locator('.warning').first().innerText(), /geometric/);

  await open(page, TWO_LINKS);
  await button(page, 'Compare methods').click();
  assert.ok((await scenarioOf(page)).methods.includes('utility'));
});

browserTest('the choice of TCP clears what it rules out, and says so', async (page) => {
  await open(page);
  await chooseTab(page, 'window');
  await solved(page);
  assert.equal((await reportOf(page)).answer.method, 'packet-simulation');
  await page.getByRole('combobox', { name: 'TCP variant', exact: true }).selectOption('bbr');
  await button(page, 'As in the papers').click();
  await solved(page);
  assert.equal((await reportOf(page)).answer.method, 'deterministic');
  assert.match(await page.locator('flowlab-senders').innerText(), /no BBR/);
  assert.equal(wasm.example('window').stack, undefined);

  await open(page, TWO_LINKS);
  await page.getByRole('combobox', { name: /of every link/ }).selectOption('codel');
  assert.deepEqual(
    (await scenarioOf(page)).links.map((it) => it.discipline),
    ['codel', 'codel'],
  );
});

browserTest('a quiet check follows the inputs, and leaves the link alone', async (page) => {
  const scenario = wasm.example('access');
  await open(page, scenario);
  assert.match(await page.locator('.agreement').innerText(), /simulation/);
  assert.equal(page.url(), link(scenario));
  assert.ok((await reportOf(page)).rows.every(({ ci95 }) => ci95 === undefined));
  await slider(page, '/capacity').press('ArrowRight');
  assert.equal(await page.locator('.agreement').count(), 0);
});

browserTest('an overload offers the capacity that it needs', async (page) => {
  await open(page, { ...CABINET, capacity: '500 Mbit/s' });
  await button(page, 'What would it take?').click();
  await solved(page);
  assert.match(await page.locator('.aim').innerText(), /bit\/s/);
  await button(page, 'Apply').click();
  await solved(page);
  assert.ok((await page.locator('.figure').count()) > 0);
});

browserTest('a buffer takes a time, and its slider follows', async (page) => {
  await open(page, DOWNLOAD);
  await type(page, '/buffer', '600 ms');
  assert.equal(await field(page, '/buffer').inputValue(), '600 ms');
  assert.equal(await slider(page, '/buffer').getAttribute('aria-valuetext'), '100 packets');
});

browserTest(
  'a large network charts its worst flows, and its tables sort and filter',
  async (page) => {
    const flows = Array.from({ length: 40 }, (_, at) => ({
      name: `f${at}`,
      route: ['a'],
      connections: 1,
      rtt: `${at + 1} ms`,
    }));
    await open(page, { ...TWO_LINKS, flows });
    const { charts } = await reportOf(page);
    const bars = charts.find(({ id }) => id === 'throughput');
    assert.match(bars.title, /the 10 lowest of 40/);
    assert.equal(bars.x.categories[0], 'f39');
    assert.match(charts[0].title, /the 8 lowest of 40/);
    assert.equal(await page.locator('.stage .legend button').count(), 8);

    const table = page.locator('.numbers flowlab-data').first();
    const first = () => table.locator('tbody th').first().innerText();
    await button(table, 'Throughput').click();
    assert.equal(await first(), 'f39');
    await table.getByRole('searchbox').fill('f1');
    await eventually(async () => assert.equal(await first(), 'f19'));
  },
);
