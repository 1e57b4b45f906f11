// A pasted measurement, its remedies, and a second test.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { browserTest, button, choose, eventually, figures, open } from './harness.mjs';
import { reportOf, scenarioOf, solved } from './harness.mjs';

const output = (file) =>
  readFileSync(new URL(`../reference/measurements/test10/${file}`, import.meta.url), 'utf8');
const dialog = (page) => page.locator('dialog[open]');

function paste(page, text) {
  return page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, text);
}

browserTest('a paste is diagnosed, and a remedy gives what it promised', async (page) => {
  await open(page);
  await paste(
    page,
    `$ iperf3 -c secret.example\n${output('iperf3.txt')}${output('ping-idle.txt')}`,
  );
  await page.locator('.diagnosis', { hasText: 'packet loss' }).waitFor();
  await solved(page);
  assert.doesNotMatch(JSON.stringify(await scenarioOf(page)), /secret|192\.0\.2/);

  const remedy = page.locator('.remedy', { hasText: 'BBR' });
  const promised = await remedy.locator('b').innerText();
  await remedy.click();
  await eventually(async () =>
    assert.ok((await figures(page)).replace(/\s/g, ' ').includes(promised)),
  );

  await paste(page, output('then-bbr.json'));
  await button(dialog(page), 'Find the cause').click();
  await eventually(async () => assert.match(await figures(page), /Before[^]*Measured/));
  await button(page, 'Copy for a ticket…').click();
  assert.match(
    await dialog(page).locator('textarea').inputValue(),
    /56\.3 Mbit\/s[^]*Evidence[^]*#/,
  );
});

browserTest('a bad paste leaves the work as it was, and a speed can be typed', async (page) => {
  await open(page);
  const before = await scenarioOf(page);
  await paste(page, output('ping-idle.txt'));
  await dialog(page).getByText('but no speed').waitFor();
  assert.deepEqual(await scenarioOf(page), before);
  await dialog(page).getByLabel('Speed you saw').fill('9 Mbit/s');
  await button(dialog(page), 'Find the cause').click();
  await page.locator('.diagnosis', { hasText: 'would fit' }).waitFor();
});

browserTest('a measurement opens as a file', async (page) => {
  await open(page);
  await choose(page, button(page, 'Open a file…'), 'test.json', output('iperf3.json'));
  await page.locator('.diagnosis', { hasText: 'packet loss' }).waitFor();
  assert.equal((await reportOf(page)).charts[0].id, 'goodput-by-time');
});
