// Every tab, for keyboards, screen readers, both themes and small screens.

import assert from 'node:assert/strict';
import axe from 'axe-core';
import {
  browserTest,
  chooseTab,
  button,
  figures,
  open,
  scenarioOf,
  site,
  slider,
  solved,
  type,
  wasm,
} from './harness.mjs';
import { CABINET } from './scenarios.mjs';

const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

async function assertAccessible(page, place, context = {}) {
  await page.evaluate(`window.axe ?? void function () { ${axe.source} }.call(window)`);
  const { violations } = await page.evaluate(
    (it) => window.axe.run({ include: ['html'], ...it }),
    context,
  );
  const found = violations.map(
    ({ id, nodes }) => `${place}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`,
  );
  assert.deepEqual(found, []);
}

async function eachTab(page, visit) {
  await open(page);
  for (const { name } of wasm.models()) {
    await chooseTab(page, name);
    await solved(page);
    await visit(name);
  }
}

for (const colorScheme of ['light', 'dark']) {
  browserTest(
    `axe finds nothing on any tab in the ${colorScheme} theme`,
    { colorScheme },
    async (page) => {
      await eachTab(page, async (name) => {
        await page.locator('details').evaluateAll((all) => all.forEach((it) => (it.open = true)));
        await page.locator('.explanation math').first().waitFor();
        await button(page, /^Data table/)
          .first()
          .click();
        assert.ok((await page.locator('.chart-data tbody tr').count()) > 0);
        assert.doesNotMatch(
          await page.locator('body').innerText(),
          /\bNaN\b|\bundefined\b|\bInfinity\b/,
        );
        await assertAccessible(page, name);
      });
    },
  );

  browserTest(
    `axe finds nothing in the studies, dialogs and embeds in the ${colorScheme} theme`,
    { colorScheme },
    async (page) => {
      await open(page, { ...CABINET, check: { method: 'flow-simulation', events: 10_000 } });
      for (const name of ['Sweep an input', 'Meet a target', 'Pin to compare', 'As a grid']) {
        await button(page, name).first().click();
        await solved(page);
      }
      await assertAccessible(page, 'studies');
      for (const name of [
        'Start here',

        'Share',
        'Embed',
        'Export',
        'Edit as JSON',
        'Import or export Plans',
      ]) {
        await button(page, name).click();
        await page.getByRole('dialog').waitFor();
        if (name === 'Embed') await solved(page.getByRole('dialog'));
        await assertAccessible(page, name);
        await page.keyboard.press('Escape');
      }
      // Stale results are dimmed on purpose, like a control that is switched off.
      await type(page, '/capacity', 'fast');
      await assertAccessible(page, 'a fault', { exclude: ['.result'] });

      await open(page, {
        ...CABINET,
        steps: [{ text: 'Watch.', show: { chart: 'mechanism', moment: 1 } }],
      });
      await page.locator('.animation-key', { hasText: 'dot' }).waitFor();
      await assertAccessible(page, 'a lesson');

      await page.goto(`${site.url}lecture.html`);
      await solved(page);
      await assertAccessible(page, 'the lecture');
    },
  );
}

browserTest('every tab fits a phone', PHONE, async (page) => {
  await eachTab(page, async (name) => {
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, name);
  });
});

browserTest(
  'a touch moves a slider and reads a chart, with the figures in view',
  PHONE,
  async (page) => {
    await open(page, CABINET);
    const before = await figures(page);
    await slider(page, '/classes/1/users').tap({ position: { x: 12, y: 18 } });
    await solved(page);
    assert.notEqual(await figures(page), before);
    assert.equal((await page.locator('.figures').boundingBox()).y, 0);
    await page.locator('.surface').first().tap();
    assert.match(await page.locator('.readout').innerText(), /fibre/);
  },
);

browserTest('the keyboard changes tab and reads a chart', async (page) => {
  await open(page, CABINET);
  await page.locator('.surface').first().press('ArrowRight');
  const first = await page.locator('.readout').innerText();
  await page.keyboard.press('ArrowRight');
  assert.notEqual(await page.locator('.readout').innerText(), first);

  await page.getByRole('tab', { selected: true }).press('End');
  await page.keyboard.press('Enter');
  assert.equal((await scenarioOf(page)).model, 'transfers');
});
