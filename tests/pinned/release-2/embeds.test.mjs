// Links to lessons, and the attributes that this release added to the embeds.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { browserTest, eventually, hostPage, site, solved } from '../../browser/harness.mjs';

const ENTRIES = JSON.parse(readFileSync(new URL('reports.json', import.meta.url)));
const linkOf = (name) => ENTRIES.find((entry) => entry.name === name).link;
const inputs = (page) =>
  page.locator('flowlab-app').evaluate(({ lab: { scenario } }) => {
    return [scenario.buffer, scenario.phases[0].arrival, scenario.target?.input];
  });

browserTest('release 2: a step keeps the changes of those before it', async (page) => {
  await page.goto(site.url + linkOf('a lesson'));
  await solved(page);
  const seen = [await inputs(page)];
  for (let step = 0; step < 4; step += 1) {
    await page.keyboard.press('ArrowRight');
    await solved(page);
    seen.push(await inputs(page));
  }
  assert.deepEqual(seen, [
    [20, 0.2, undefined],
    [20, 0.2, undefined],
    [20, 0.38, undefined],
    [5, 0.38, '/buffer'],
    [5, 0.38, undefined],
  ]);
});

browserTest('release 2: a link into the middle of a lesson', async (page) => {
  await page.goto(site.url + linkOf('a lesson under way'));
  await solved(page);
  assert.deepEqual(await inputs(page), [7, 0.38, undefined]);
  await page.keyboard.press('ArrowLeft');
  await eventually(async () => assert.deepEqual(await inputs(page), [20, 0.2, undefined]));
});

browserTest('release 2: a lesson on a slide, a check and the network in motion', async (page) => {
  await page.goto(
    hostPage(`<script src="${site.url}flow-lab.js"></script>
      <flow-lab id="lesson" slide link="${linkOf('a lesson')}"></flow-lab>
      <flow-lab id="checked" check loading="eager" charts="mechanism" link="${linkOf('tab access')}"></flow-lab>`),
  );
  await solved(page.locator('#lesson'));
  await page.keyboard.press('ArrowRight');
  await page.locator('#lesson').getByText('Does the queue double?').waitFor();
  await page.locator('#checked .agreement').waitFor();
  await page.locator('#checked').getByRole('group', { name: 'Playback' }).waitFor();
});
