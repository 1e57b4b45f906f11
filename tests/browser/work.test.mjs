// Nothing that a user made is dropped without their say.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import {
  browserTest,
  button,
  enter,
  eventually,
  field,
  hostPage,
  link,
  open,
  scenarioOf,
  site,
  solved,
  type,
} from './harness.mjs';

const QUEUE = { model: 'queue', buffer: 20, service: 0.4, phases: [{ slots: 200, arrival: 0.2 }] };
const STEPS = [
  { title: 'One', text: 'First' },
  { title: 'Two', ask: 'What next?', with: { '/phases/0/arrival': 0.38 } },
  { title: 'Three', with: { '/buffer': 5 } },
];
const flow = (name, route) => ({ name, route, connections: 1, rtt: '20 ms' });
const NETWORK = {
  model: 'sharing',
  links: ['a', 'b'].map((name) => ({ name, capacity: '10 Mbit/s' })),
  flows: [flow('x', ['a']), flow('y', ['b']), flow('z', ['a', 'b'])],
};
const dialog = (page) => page.locator('dialog[open]');
const read = (name) => JSON.parse(readFileSync(new URL(`../../www/${name}.json`, import.meta.url)));

browserTest('a lesson of one’s own outlasts a gallery item, and can be named', async (page) => {
  await open(page, { ...QUEUE, steps: STEPS });
  await type(page, '/buffer', '33');
  await button(page, 'Edit this step').click();
  await button(dialog(page), 'Save the step').click();
  await button(page, 'Gallery').click();
  await page.locator('[data-name=queue]').click();
  await solved(page);
  await page.goto(site.url);
  await solved(page);

  await button(page, 'Recent').click();
  await eventually(async () => assert.equal(await dialog(page).locator('.recent li').count(), 1));
  await enter(dialog(page).getByRole('textbox'), 'Week 3');
  await page.keyboard.press('Escape');
  await button(page, 'Recent').click();
  await button(dialog(page), 'Open Week 3').click();
  await solved(page);
  const { buffer, steps } = await scenarioOf(page);
  assert.deepEqual([buffer, steps.length], [33, 3]);
});

browserTest('what is typed just before a reload is kept', async (page) => {
  await open(page, QUEUE);
  await enter(field(page, '/buffer'), '31');
  await page.reload();
  await solved(page);
  assert.equal((await scenarioOf(page)).buffer, 31);
  await field(page, '/buffer').fill('32');
  await page.reload();
  await solved(page);
  assert.equal((await scenarioOf(page)).buffer, 32);
});

browserTest(
  'a step keeps edits from its question, a pin lasts, and steps move whole',
  async (page) => {
    await open(page, { ...QUEUE, steps: STEPS });
    await button(page, 'Pin to compare').click();
    await button(page, 'Next').click();
    assert.equal((await scenarioOf(page)).pins.length, 1);
    await type(page, '/service', '0.45');
    await button(page, 'Edit this step').click();
    await dialog(page).getByLabel('Place in the lesson').selectOption('0');
    await button(dialog(page), 'Save the step').click();
    const moved = await scenarioOf(page);
    assert.deepEqual(
      [moved.steps[0].title, moved.service, moved.phases[0].arrival],
      ['Two', 0.45, 0.38],
    );

    await page.goto('about:blank');
    await page.goto(
      link({ ...moved, steps: moved.steps.toReversed(), view: { ...moved.view, step: 1 } }),
    );
    await solved(page);
    await button(page, 'Previous step').click();
    const third = await scenarioOf(page);
    assert.deepEqual([third.buffer, third.service, third.phases[0].arrival], [5, 0.4, 0.38]);
  },
);

browserTest('routes follow a link through a refused name', async (page) => {
  await open(page, NETWORK);
  for (const name of ['b', '', 'core']) await enter(field(page, '/links/0/name'), name);
  await solved(page);
  const routes = async () => (await scenarioOf(page)).flows.map(({ route }) => route.join());
  assert.deepEqual(await routes(), ['core', 'b', 'core,b']);
  await enter(field(page, '/links/0/name'), 'b');
  await enter(field(page, '/links/1/name'), 'edge');
  assert.deepEqual(await routes(), ['b', 'edge', 'b,edge']);
});

browserTest('the diagram keeps its flow, and a target is not widened', async (page) => {
  const target = { input: '/links/0/capacity', metric: 'throughput', subject: 'z', at_least: '1M' };
  await open(page, { ...NETWORK, target });
  await page.locator('flowlab-network [data-route="1"]').first().click();
  await button(page.locator('flowlab-form'), 'Remove x').click();
  await eventually(async () =>
    assert.equal(await page.locator('.picked input').first().inputValue(), 'y'),
  );
  await button(page.locator('flowlab-form'), 'Remove z').click();
  await dialog(page).getByText('The target would have nothing').waitFor();
  await button(dialog(page), 'Remove both').click();
  assert.equal((await scenarioOf(page)).target, undefined);
});

browserTest(
  'Watch tells the whole of CUBIC’s cut, and gives way to a lesson’s next step',
  async (page) => {
    const path = { model: 'path', capacity: '5M', rtt: '40ms', random_loss: 0.002, buffer: 1000 };
    await open(page, { ...path, view: { chart: 'mechanism', moment: 0 } });
    const clip = page.locator('flowlab-mechanism');
    await eventually(async () => {
      const texts = await clip.evaluate((it) => it.clip.captions.map(({ tell }) => tell()));
      const cuts = texts.flatMap((text) => {
        const [, from, to] = /cut from (\d+) packets to (\d+)/.exec(text) ?? [];
        return from > 20 ? [1 - to / from] : [];
      });
      assert.ok(cuts.length > 0 && cuts.every((cut) => cut > 0.25), cuts.join());
      assert.ok(texts.every((text) => !text.includes('buffer holds')));
    });

    const lesson = link(read('lessons/reno-to-bbr'));
    await page.goto(
      hostPage(
        `<script src="${site.url}flow-lab.js"></script><flow-lab link="${lesson}"></flow-lab>`,
      ),
    );
    await button(page, 'Watch').click();
    await page.locator('flowlab-mechanism').waitFor();
    await button(page, 'Next').first().click();
    await page.locator('flowlab-chart').waitFor();
  },
);

browserTest('the iframe snippet is tall enough for a phone', async (page) => {
  await open(page, read('gallery/backhaul'));
  await button(page, 'Embed').click();
  await solved(dialog(page).getByLabel('Preview'));
  await dialog(page).getByText('iframe', { exact: false }).first().click();
  const snippet = await dialog(page).getByLabel('Snippet', { exact: true }).inputValue();
  await page.setViewportSize({ width: 360, height: 1400 });
  await page.goto(hostPage(snippet));
  const frame = page.frameLocator('iframe');
  await solved(frame);
  assert.ok(await frame.locator('html').evaluate((it) => it.scrollHeight <= it.clientHeight));
});
