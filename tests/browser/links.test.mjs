import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import {
  addressSettled,
  browserTest,
  chooseTab,
  button,
  eventually,
  field,
  link,
  open,
  picture,
  scenarioOf,
  site,
  slider,
  solved,
  type,
} from './harness.mjs';
import { BURST, CABINET } from './scenarios.mjs';

browserTest('a drag adds no history, and back and forward move between scenarios', async (page) => {
  await open(page, BURST);
  const length = await page.evaluate(() => history.length);
  for (let move = 0; move < 30; move += 1) await slider(page, '/service').press('ArrowRight');
  assert.equal(await page.evaluate(() => history.length), length);
  const moved = await scenarioOf(page);

  await page.getByRole('tab').first().click();
  const other = await scenarioOf(page);
  await page.goBack();
  await eventually(async () => assert.deepEqual(await scenarioOf(page), moved));
  await page.goForward();
  await eventually(async () => assert.deepEqual(await scenarioOf(page), other));
  await chooseTab(page, 'queue');
  assert.deepEqual(await scenarioOf(page), moved);
});

browserTest('a link keeps how the charts were set', async (page) => {
  await open(page, CABINET);
  await button(page, /^Enlarge/)
    .first()
    .click();
  await button(page, /^Log scale/)
    .first()
    .click();
  await button(page.locator('.legend').first(), 'copper').click();
  await addressSettled(page);
  await solved(page);
  const before = await picture(page);
  await page.reload();
  await solved(page);
  assert.equal(await picture(page), before);
  assert.equal(await page.locator('.stage [data-chart=congestion-by-load]').count(), 1);
});

browserTest('a link opens after mail has encoded or punctuated it', async (page) => {
  const plain = `${site.url}#json=${encodeURIComponent(JSON.stringify(BURST))}`;
  for (const url of [`${link(BURST)}).`, link(BURST).replace('=', '%3D'), plain]) {
    await page.goto('about:blank');
    await page.goto(url);
    await solved(page);
    assert.deepEqual(await scenarioOf(page), BURST);
  }
});

browserTest(
  'a link that is cut short, or from a newer version, says so and shows no default',
  async (page) => {
    const newer = `${site.url}#json=${encodeURIComponent(JSON.stringify({ ...BURST, version: 99 }))}`;
    for (const [url, says] of [
      [link(BURST).slice(0, -30), /cut short/],
      [newer, /version/],
    ]) {
      await page.goto('about:blank');
      await page.goto(url);
      assert.match(await page.getByRole('alert').innerText(), says);
      assert.equal(await page.locator('.figures').count(), 0);
      assert.equal(page.url(), url);
    }
    await button(page, 'Go on without it').click();
    await solved(page);
  },
);

browserTest(
  'the gallery lists every file, and a paper’s numbers go when an input changes',
  async (page) => {
    await open(page);
    await button(page, 'Gallery').click();
    await page.locator('.gallery-card').first().waitFor();
    const files = ['gallery', 'lessons', 'openings'].flatMap((folder) =>
      readdirSync(new URL(`../../www/${folder}`, import.meta.url)),
    );
    // An example and its tab's opening have one name, and one card.
    const cards = new Set(files).size;
    assert.equal(await page.locator('.gallery-card').count(), cards);
    assert.equal(await page.locator('.thumbnail:has(path[d^=M])').count(), cards);
    for (const idea of ['cubic', 'fairness', 'water']) {
      await page.getByRole('searchbox').fill(idea);
      const found = await page.locator('.gallery-card').count();
      assert.ok(found > 0 && found < files.length / 2, idea);
    }
    await page.getByRole('searchbox').clear();
    await page.keyboard.press('Escape');

    const published = { source: 'a table', cases: [{ values: { 'steady/system/queue': 0.8 } }] };
    await open(page, { ...BURST, published });
    await eventually(async () =>
      assert.match(await page.locator('.comparison').innerText(), /a table[^]*0\.8 packets/),
    );
    await type(page, '/buffer', '5');
    assert.equal(await page.locator('.comparison').count(), 0);

    await button(page, 'Gallery').click();
    await page.locator('.gallery-card[data-name=queue]').click();
    assert.notEqual(await field(page, '/buffer').inputValue(), '5');
  },
);
