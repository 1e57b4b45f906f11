// Lessons, and the network in motion.

import assert from 'node:assert/strict';
import {
  browserTest,
  button,
  eventually,
  field,
  hostPage,
  open,
  scenarioOf,
  site,
  solved,
  type,
  wasm,
} from './harness.mjs';
import { BURST, CABINET, DOWNLOAD, TWO_LINKS } from './scenarios.mjs';

const LESSON = {
  ...BURST,
  steps: [
    { text: 'First' },
    { ask: 'Guess', text: 'Second', with: { '/phases/*/arrival': 0.1 }, show: { chart: 'heat' } },
  ],
};
const words = (scope) => scope.locator('.lesson-words p').innerText();
const caption = (scope) => scope.locator('flowlab-mechanism .timeline p').innerText();
const drawn = (scope) =>
  scope.locator('flowlab-picture canvas').evaluate((canvas) => canvas.toDataURL());

browserTest(
  'a lecturer makes a lesson, and a student follows its link by keyboard',
  async (page) => {
    await open(page, BURST);
    const add = async (text, ask = '') => {
      const isFirst = !(await scenarioOf(page)).steps;
      if (isFirst) await button(page, 'Share').click();
      await button(
        page,
        isFirst ? 'Make it the first step of a lesson' : 'Add this as a step',
      ).click();
      await page.getByRole('textbox', { name: 'What to say' }).fill(text);
      await page.getByRole('textbox', { name: /prediction/ }).fill(ask);
      await button(page, 'Add the step').click();
    };
    await add('<b>Twenty</b>');
    await type(page, '/buffer', '5');
    await page.getByRole('combobox', { name: 'Chart', exact: true }).selectOption('heat');
    await add('Five', 'What if it shrinks?');
    assert.deepEqual((await scenarioOf(page)).steps[1], {
      text: 'Five',
      ask: 'What if it shrinks?',
      show: { chart: 'heat' },
      from_start: true,
      with: { '/buffer': 5 },
    });
    await button(page, 'Share').click();
    const shared = await page.getByRole('textbox', { name: 'Link' }).inputValue();
    await page.goto('about:blank');
    await page.goto(shared);
    await solved(page);
    const sees = async (text, buffer) =>
      assert.deepEqual(
        [await words(page), await field(page, '/buffer').inputValue()],
        [text, buffer],
      );
    await sees('<b>Twenty</b>', '20');
    await page.keyboard.press('ArrowRight');
    await sees('What if it shrinks?', '20');
    await page.keyboard.press('ArrowRight');
    await sees('Five', '5');
    await page.locator('.stage [data-chart=heat]').waitFor();
    await page.keyboard.press('ArrowLeft');

    await button(page, 'Edit this step').click();
    await button(page, 'Remove the step').click();
    await sees('Five', '5');
  },
);

browserTest(
  'a lesson on a slide takes the arrow keys, and hands them back at its end',
  async (page) => {
    const deck = `<iframe title="Lesson" width="900" height="560" src="${site.url}embed.html#${wasm.encodeLink(LESSON)}"></iframe>
    <script>addEventListener('message', ({ data }) => typeof data === 'string' && (window.told = data));</script>`;
    await page.goto(hostPage(deck));
    const slide = page.frameLocator('iframe');
    await solved(slide);
    await page.evaluate(() => frames[0].postMessage('slide:start', '*'));
    await eventually(async () =>
      assert.equal(await page.evaluate(() => document.activeElement.tagName), 'IFRAME'),
    );
    for (const text of ['Guess', 'Second']) {
      await page.keyboard.press('ArrowRight');
      assert.equal(await words(slide), text);
    }
    await slide.locator('[data-chart=heat]').waitFor();
    await page.keyboard.press('ArrowRight');
    await eventually(async () => assert.match(await page.evaluate(() => window.told), /next/));
  },
);

browserTest(
  'packets step from a drop to the window’s answer',
  { reducedMotion: 'reduce' },
  async (page) => {
    await open(page, { ...DOWNLOAD, view: { chart: 'mechanism' } });
    await eventually(async () => assert.match(await caption(page), /window/));
    await button(page.locator('.stage'), 'Play').waitFor();
    const [before, told] = [await drawn(page), []];
    while (!/being cut/.test(told.at(-1)) && told.length < 30) {
      await button(page.locator('.stage'), 'Step forward').press('Enter');
      told.push(await caption(page));
    }
    assert.match(
      told.join('\n'),
      /acknowledgements come back[^]*buffer full, at 16[^]*being cut from 43 packets to 21/,
    );
    assert.notEqual(await drawn(page), before);
    assert.ok((await scenarioOf(page)).view.moment > 0);
  },
);

browserTest('transfers move in an embed, at the speed chosen', async (page) => {
  await page.goto(`${site.url}embed.html#${wasm.encodeLink(CABINET)}`);
  await button(page, 'Watch').click();
  await page.getByRole('combobox', { name: 'Speed' }).selectOption('4');
  await eventually(async () => assert.match(await caption(page), /A transfer of .* (starts|ends)/));
  const before = await drawn(page);
  await eventually(async () => assert.notEqual(await drawn(page), before));
  await button(page, 'Pause').click();
});

browserTest('water-filling lights the link that fills', async (page) => {
  await open(page, TWO_LINKS);
  await button(page, 'Watch').click();
  const stage = page.locator('.stage');
  await button(stage, 'Step forward').click();
  assert.match(await caption(page), /b is full, which stops long/);
  const [lit, full] = [stage.locator('.glow').last(), stage.locator('.wire').nth(1)];
  assert.equal(new Set((await lit.getAttribute('d')).split('M').slice(1)).size, 1);
  assert.ok((await lit.getAttribute('d')).startsWith(await full.getAttribute('d')));
  assert.match(await stage.locator('.routes').innerText(), /33\.3 Mbit/);
});

browserTest(
  'an animation keeps the focus when it is paused, however fast its path',
  async (page) => {
    await open(page, { model: 'path', capacity: '500 Gbit/s', rtt: '120 ms' });
    await button(page, 'Watch').click();
    await button(page, 'Pause').press('Space');
    await button(page, 'Play').waitFor();
    await page.keyboard.press('Space');
    await button(page, 'Pause').waitFor();
    await eventually(async () => assert.match(await caption(page), /window/));
  },
);
