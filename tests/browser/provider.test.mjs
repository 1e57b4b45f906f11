import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import {
  browserTest,
  button,
  download,
  enter,
  eventually,
  open,
  reportOf,
  scenarioOf,
  solved,
} from './harness.mjs';
import { CABINET } from './scenarios.mjs';

const file = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const seed = (name) => file(`fuzz/seeds/${name}`);
const WIRELESS = JSON.parse(file('www/gallery/wireless-provider.json'));

/** Drops files, by name, on the open dialog or else on the page. */
function drop(page, files) {
  const given = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  return page.evaluate((all) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of all)
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    const event = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true });
    (document.querySelector('dialog') ?? document.body).dispatchEvent(event);
  }, given);
}

browserTest(
  'LibreQoS’s files ask for the traffic, and open as a tree with no personal data',
  async (page) => {
    await open(page, CABINET);
    await drop(page, {
      'ShapedDevices.csv': seed('provider/devices'),
      'network.json': seed('provider/network'),
    });
    assert.match(await page.locator('dialog .faults').innerText(), /no traffic/);
    assert.match(
      await page.locator('dialog').innerText(),
      /No row of the subscribers’ file enters/,
    );
    await page.getByRole('textbox', { name: /^Traffic of one/ }).fill('450 GB/month');
    await page.getByRole('textbox', { name: /^Growth of/ }).fill('30');
    await button(page, 'Open the provider').click();
    await button(page, 'East').waitFor();
    const scenario = await scenarioOf(page);
    assert.deepEqual([scenario.growth, scenario.classes.length], [0.3, 2]);
    assert.doesNotMatch(JSON.stringify(scenario), /Example|192\.0|Router/);
  },
);

browserTest(
  'a link opens to its plans and its curve, and an overloaded one says what it needs',
  async (page) => {
    await open(page, WIRELESS);
    await button(page, 'Ridge').click();
    await page.locator('.branch canvas').waitFor();
    assert.match(await page.locator('.branch table').innerText(), /Ridge E 50\s+Ridge E/);
    await button(page, 'Close the link').click();
    await enter(page.getByRole('textbox', { name: 'Years, over the tree' }), '5');
    await page
      .getByText(/^Overloaded: needs over 2\d\d Mbit/)
      .first()
      .waitFor();
    assert.match(await page.locator('.outline').innerText(), /Town S\s+\d+(\.\d)?%/);
  },
);

browserTest('the plan exports, and applying it keeps the promise', async (page) => {
  await open(page, { ...WIRELESS, title: '<i>Ours</i>', years: 5 });
  assert.match(
    (await download(page, button(page, 'The plan as CSV'))).text,
    /^Link,Capacity \(Mbit\/s\).*\nRidge E,150,/,
  );
  await button(page, 'Export').click();
  const { text } = await download(page, button(page, 'A report for a colleague as HTML'));
  for (const part of ['&lt;i&gt;Ours', 'The tree', 'The plan', 'Assumptions', '#deflate='])
    assert.ok(text.includes(part), part);
  assert.match(text, /Busy-hour ratio: 2 \(default\)\.[^]*The busy hour is steady/);
  await page.keyboard.press('Escape');
  await button(page, 'Apply every upgrade').click();
  await eventually(async () => assert.ok((await reportOf(page)).tree[0].least_share >= 0.8));
  await enter(page.getByRole('textbox', { name: 'Links come in' }), '1, 2.5, 10 Gbps');
  assert.deepEqual((await scenarioOf(page)).upgrades.sizes, [
    '1 Gbit/s',
    '2.5 Gbit/s',
    '10 Gbit/s',
  ]);
});

browserTest('columns with unknown headings are chosen, with their units', async (page) => {
  await open(page, CABINET);
  await drop(page, { 'offres.csv': 'Offre;Abonnés;Débit;Usage\nfibre;1.200;100;450 GB/month\n' });
  await button(page, 'Plans').click();
  const pick = (name, value) => page.getByRole('combobox', { name }).selectOption(value);
  await pick('Column A holds', 'name');
  await pick('Column B holds', 'users');
  await pick('Column C holds', 'access_rate');
  await pick('Unit of column C', 'Mbit/s');
  await button(page, /^Replace the table/).click();
  const plan = { name: 'fibre', users: 1200, access_rate: '100 Mbit/s', traffic: '450 GB/month' };
  assert.deepEqual((await scenarioOf(page)).classes, [plan]);
});

browserTest('a workbook finds its table, and demands wait for their topology', async (page) => {
  await open(page, CABINET);
  const [workbook] = JSON.parse(file('tests/reference/imports.json')).filter(
    ({ files }) => files['plans.xlsx'],
  );
  await drop(page, { 'plans.xlsx': Buffer.from(workbook.files['plans.xlsx'].base64, 'base64') });
  await button(page, 'Replace the table with 2 rows').click();

  await drop(page, { 'a.demands': 'DEMANDS 1\nlabel src dest bw\nd 0 1 50000\n' });
  await page.getByText('Demands need their topology.').waitFor();
  const edges =
    'EDGES 2\nlabel src dest weight bw delay\ne0 0 1 1 10000 4000\ne1 1 0 1 10000 4000\n';
  await drop(page, { 'a.graph': `NODES 2\nlabel x y\nA 0 0\nB 0 0\n${edges}` });
  await button(page, 'Scale them to fit').click();
  await button(page, 'Open the network').click();
  await solved(page);
  assert.equal((await scenarioOf(page)).classes[0].traffic, '8 Mbit/s');
});
