import assert from 'node:assert/strict';
import {
  addressSettled,
  browserTest,
  reportOf,
  button,
  enter,
  eventually,
  field,
  figures,
  open,
  picture,
  scenarioOf,
  site,
  slider,
  solved,
  type,
  wasm,
} from './harness.mjs';
import { BURST, CABINET, DOWNLOAD } from './scenarios.mjs';

browserTest('the page opens on the first example, and asks no other host', async (page) => {
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await open(page);
  assert.equal((await scenarioOf(page)).model, wasm.models()[0].name);
  assert.equal((await reportOf(page)).answer.method, 'per-subscriber');
  assert.deepEqual(
    requests.filter((url) => !url.startsWith(site.url) && !url.startsWith('blob:')),
    [],
  );
  assert.ok(page.workers().length > 0);
});

browserTest(
  'dragging a slider changes the numbers and the chart, and a reload keeps them',
  async (page) => {
    await open(page, DOWNLOAD);
    const before = [await figures(page), await picture(page)];
    const box = await slider(page, '/buffer').boundingBox();
    await page.mouse.move(box.x + 0.4 * box.width, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + 0.1 * box.width, box.y + box.height / 2, { steps: 20 });
    await page.mouse.up();
    await solved(page);
    const [after, scenario] = [await figures(page), await scenarioOf(page)];
    assert.ok(scenario.buffer < DOWNLOAD.buffer);
    assert.notEqual(after, before[0]);
    assert.notEqual(await picture(page), before[1]);

    await addressSettled(page);
    await page.reload();
    await solved(page);
    assert.deepEqual([await figures(page), await scenarioOf(page)], [after, scenario]);
  },
);

browserTest(
  'a bad value shows its error at the field, and the last result stays, dimmed',
  async (page) => {
    await open(page, CABINET);
    const before = await figures(page);
    await type(page, '/capacity', '1,500');
    assert.match(
      await page.locator('[data-path="/capacity"] .faults').innerText(),
      /1500.*1\.5|1\.5.*1500/,
    );
    assert.equal(await field(page, '/capacity').getAttribute('aria-invalid'), 'true');
    assert.equal(await field(page, '/capacity').inputValue(), '1,500');
    assert.equal(await figures(page), before);
    assert.ok((await page.locator('.figures').evaluate((it) => getComputedStyle(it).opacity)) < 1);

    await type(page, '/capacity', '500M');
    assert.match(await page.locator('[data-path="/capacity"] .faults').innerText(), /overload/);
    await type(page, '/capacity', '2G');
    assert.equal(await page.locator('.stale').count(), 0);
    assert.notEqual(await figures(page), before);
  },
);

browserTest(
  'a field shows how it read a value, and a bare number takes the unit shown',
  async (page) => {
    await open(page, CABINET);
    for (const [typed, stored] of [
      ['1,5 Gbps', '1.5 Gbit/s'],
      ['2', '2 Gbit/s'],
      ['112.5 MB/s', '900 Mbit/s'],
      ['950', '950 Mbit/s'],
    ]) {
      await type(page, '/capacity', typed);
      const unit = await page.locator('[data-path="/capacity"] .unit').innerText();
      assert.equal(`${await field(page, '/capacity').inputValue()} ${unit}`, stored);
      assert.equal((await scenarioOf(page)).capacity, stored);
    }
  },
);

browserTest('a run of slider moves is one step to undo, and redo comes back', async (page) => {
  await open(page, BURST);
  for (let move = 0; move < 3; move += 1) await slider(page, '/buffer').press('ArrowRight');
  const moved = await scenarioOf(page);
  assert.ok(moved.buffer >= BURST.buffer + 3);
  await page.keyboard.press('Control+z');
  assert.deepEqual(await scenarioOf(page), BURST);
  assert.equal(await field(page, '/buffer').inputValue(), '20');
  await button(page, 'Redo').click();
  assert.deepEqual(await scenarioOf(page), moved);
});

browserTest(
  'a table of thousands of rows shows a page, and finds a row and a fault',
  async (page) => {
    const classes = Array.from({ length: 1000 }, (_, index) => ({
      ...CABINET.classes[0],
      name: `home ${index}`,
      users: 1,
      traffic: '0.5 Mbit/s',
    }));
    classes[700].users = -1;
    await open(page, { ...CABINET, classes });
    assert.ok((await page.locator('flowlab-table tbody tr').count()) < 30);
    await button(page, 'Show me').click();
    await eventually(async () => assert.equal(await page.locator(':focus').inputValue(), '-1'));
    await type(page, '/classes/700/users', '2');
    assert.equal(await page.locator('.stale').count(), 0);
    await page.getByRole('searchbox', { name: /by name/ }).fill('home 999');
    assert.equal(await field(page, '/classes/999/name').inputValue(), 'home 999');
  },
);

browserTest('JSON that is faulty stays in its dialog, and sound JSON applies', async (page) => {
  await open(page, BURST);
  await button(page, 'Edit as JSON').click();
  const text = page.getByRole('textbox', { name: 'The scenario as JSON' });
  await text.fill(JSON.stringify({ ...BURST, bufer: 3 }));
  await button(page, 'Apply').click();
  assert.match(await page.locator('dialog .faults').innerText(), /buffer/);
  await page.keyboard.press('Escape');
  assert.deepEqual(await scenarioOf(page), BURST);

  await button(page, 'Edit as JSON').click();
  assert.match(await text.inputValue(), /bufer/);
  await text.fill(JSON.stringify({ ...BURST, buffer: 3 }));
  await button(page, 'Apply').click();
  assert.equal(await field(page, '/buffer').inputValue(), '3');
});

browserTest(
  'the timeline plays, pauses and scrubs, and a chart reads out what is pointed at',
  async (page) => {
    await open(page, BURST);
    const scrubber = page.getByRole('slider', { name: 'Slot', exact: true });
    const distribution = page.locator('flowlab-chart').nth(1);
    await distribution.scrollIntoViewIfNeeded();
    await solved(page);
    const last = await picture(distribution);
    await button(page, 'Play').click();
    await eventually(async () => assert.ok((await scenarioOf(page)).view.position > 0));
    await scrubber.fill('60');
    await button(page, 'Play').waitFor();
    assert.equal((await scenarioOf(page)).view.position, 60);
    await eventually(async () => assert.notEqual(await picture(distribution), last));

    await page.locator('.surface').first().hover();
    assert.match(await page.locator('.readout').innerText(), /Slot: \d+[^]*packets/);
  },
);

browserTest('a worker that crashes is replaced, and the scenario is intact', async (page) => {
  await open(page, BURST);
  const before = await figures(page);
  const sabotage = () => {
    globalThis.postMessage = () => {
      throw new Error('out of memory');
    };
  };
  await Promise.all(page.workers().map((worker) => worker.evaluate(sabotage)));
  await enter(field(page, '/buffer'), '5');
  await solved(page);
  assert.equal(await page.locator('.stale').count(), 0);
  assert.notEqual(await figures(page), before);
  assert.deepEqual(await scenarioOf(page), { ...BURST, buffer: 5 });
});

browserTest('without workers or storage the page still solves', async (page) => {
  await page.addInitScript(() => {
    delete window.Worker;
    delete window.indexedDB;
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new Error('denied');
      },
    });
  });
  await open(page, BURST);
  await button(page, 'Use the dark theme').click();
  assert.equal(await page.locator('html').getAttribute('data-theme'), 'dark');
  assert.match(await figures(page), /packets/);
});
