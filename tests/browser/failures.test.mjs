import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { browserTest, button, download, eventually, open, reportOf, solved } from './harness.mjs';

const file = new URL('../../www/gallery/link-failures.json', import.meta.url);

browserTest('a planner fails each link, sees one on the map, and sizes the links', async (page) => {
  const scenario = JSON.parse(readFileSync(file, 'utf8'));
  await open(page, { ...scenario, failures: undefined, view: undefined });
  await button(page, 'Fail each link').click();
  const panel = page.locator('[data-path="/failures"]');
  await panel.getByText('The worst is Frankfurt – Warsaw').waitFor();

  await page.evaluate(() => scrollTo(0, 500));
  await button(panel, 'Frankfurt – Milan').click();
  await page.locator('flowlab-stage flowlab-picture').waitFor();
  await eventually(async () => assert.ok((await page.locator('.stage').boundingBox()).y >= -1));
  assert.equal(await button(panel, 'Frankfurt – Milan').getAttribute('aria-pressed'), 'true');

  await button(panel, 'Give each link what it needs').click();
  await panel.getByText('Every link has the capacity').waitFor();
  await solved(page);
  const { failures } = (await reportOf(page)).failures;
  assert.ok(failures.every(({ overloaded }) => overloaded.length === 0));

  const { loads } = failures.find(({ name }) => name === 'Frankfurt – Milan');
  const map = page.locator('flowlab-stage flowlab-picture');
  const drawn = await map.evaluate(({ diagram }) => diagram.links.map(({ load }) => load));
  assert.deepEqual(
    loads.map(({ link }) => drawn[link]),
    loads.map(({ load }) => load),
  );

  await button(page, 'Export').click();
  const { text } = await download(page, button(page, 'Each failure as CSV'));
  assert.equal(text.trim().split('\n').length, failures.length + 1);
  const needs = await download(page, button(page, 'The capacity that each link needs as CSV'));
  assert.match(needs.text, /^\ufeffLink,Its worst failure/);
});
