import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  browserTest,
  button,
  download,
  enter,
  eventually,
  figures,
  hostPage,
  open,
  scenarioOf,
  site,
  solved,
  wasm,
} from './harness.mjs';
import { BURST, CABINET, DOWNLOAD } from './scenarios.mjs';

const SCRIPT = `<script src="${site.url}flow-lab.js"></script>`;
const inline = (scenario, attributes = '') =>
  `<flow-lab ${attributes}><script type="application/json">${JSON.stringify(scenario)}</script></flow-lab>`;
const input = (scope, name) => scope.getByRole('textbox', { name, exact: true });

async function snippet(page, form) {
  await button(page, form).click();
  return input(page, 'Snippet').inputValue();
}

browserTest(
  'the dialog’s choices reach its preview and each snippet, on another origin',
  async (page) => {
    await open(page, CABINET);
    await button(page, 'Embed').click();
    const [inputs, charts] = await (
      await eventually(async () => {
        const lists = page.locator('dialog fieldset');
        assert.equal(await lists.count(), 2);
        return lists;
      })
    ).all();
    for (const box of await inputs.getByRole('checkbox').all()) await box.uncheck();
    await inputs.getByRole('checkbox', { name: 'Load', exact: true }).check();
    await charts.getByRole('checkbox').nth(1).check();
    await page.getByRole('combobox', { name: 'Theme' }).selectOption('dark');

    const shows = async (scope) => {
      await solved(scope);
      assert.equal(await scope.getByRole('slider').count(), 1);
      assert.equal(await scope.locator('canvas').count(), 2);
      assert.equal(await scope.locator('.demo').getAttribute('data-theme'), 'dark');
      const before = await figures(scope);
      await enter(input(scope, 'Load'), '95');
      await eventually(async () => assert.notEqual(await figures(scope), before));
    };
    await shows(page.getByRole('region', { name: 'Preview' }).locator('flowlab-demo'));
    const [element, iframe, slide] = [
      await snippet(page, 'Element'),
      await snippet(page, 'Iframe'),
      await snippet(page, 'reveal.js'),
    ];
    assert.deepEqual(await scenarioOf(page), CABINET);
    assert.equal(/data-src="(.*?)"/.exec(slide)[1], / src="(.*?)"/.exec(iframe)[1]);

    await page.goto(hostPage(element));
    await shows(page);
    await page.goto(hostPage(iframe));
    await shows(page.frameLocator('iframe'));
  },
);

browserTest('ten elements load lazily, share workers, and leave the host alone', async (page) => {
  const style =
    '<style>html { font-size: 40px } body { color: red; letter-spacing: 9px } button { display: none }</style>';
  const demos = Array.from({ length: 10 }, (_, index) => inline({ ...BURST, buffer: index + 1 }));
  const url = `${hostPage(`<p style="height: 3000px">Intro</p>${demos.join('')}`, style + SCRIPT)}#section`;
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(url);
  const state = () =>
    page.evaluate(() => [
      location.href,
      history.length,
      document.styleSheets.length,
      document.title,
    ]);
  const before = await state();
  const loads = () => requests.filter((it) => it.includes('runtime')).length;
  assert.equal(loads(), 0);

  const answers = new Set();
  for (const demo of await page.locator('flow-lab').all()) {
    await demo.scrollIntoViewIfNeeded();
    await solved(demo);
    answers.add(await figures(demo));
  }
  assert.equal(answers.size, 10);
  assert.equal(loads(), 1);
  assert.ok(page.workers().length <= 5);

  const last = page.locator('flow-lab').last();
  const scrolled = await page.evaluate(() => scrollY);
  await last.evaluate((demo) => demo.setInput('/buffer', 30));
  await solved(last);
  assert.equal(await page.evaluate(() => scrollY), scrolled);
  assert.deepEqual(await state(), before);
  assert.equal(
    await last.locator('.demo').evaluate((it) => getComputedStyle(it).letterSpacing),
    'normal',
  );
  assert.ok(await button(last, 'Reset').isVisible());
});

browserTest(
  'the host sets inputs and hears results and errors, and the reader’s changes open in flowlab',
  async (page) => {
    const listen = `<script>
    window.heard = [];
    for (const type of ['flowlab-result', 'flowlab-error']) addEventListener(type, (event) => heard.push(event.detail));
    document.querySelector('flow-lab').setInput('/capacity', '2 Gbit/s');
  </script>`;
    await page.goto(
      hostPage(`<flow-lab link="${wasm.encodeLink(CABINET)}"></flow-lab>${listen}`, SCRIPT),
    );
    const heard = () => page.evaluate(() => window.heard.at(-1));
    const changed = { ...CABINET, capacity: '2 Gbit/s' };
    await eventually(async () =>
      assert.deepEqual((await heard()).report.rows, wasm.solve(changed, { charts: true }).rows),
    );

    const [opened] = await Promise.all([
      page.context().waitForEvent('page'),
      page.getByRole('link', { name: 'Open in flowlab' }).click(),
    ]);
    await solved(opened);
    assert.deepEqual(await scenarioOf(opened), changed);
    await opened.close();

    for (const [path, value, says] of [
      ['/capacity', '1 Mbit/s', /overload/],
      ['/nothing/0/here', 1, /nothing/],
    ]) {
      await page
        .locator('flow-lab')
        .evaluate((demo, args) => demo.setInput(...args), [path, value]);
      await eventually(async () => assert.match((await heard()).errors[0].message, says));
    }
    await page.locator('flow-lab').evaluate((demo) => demo.setAttribute('link', 'deflate=eJyr'));
    assert.match(await page.getByRole('alert').innerText(), /cut short/);
  },
);

browserTest(
  'a sandboxed frame solves in workers, takes messages and tells its height',
  async (page) => {
    const frame = `<iframe title="Demo" sandbox="allow-scripts" width="800" height="600"
    src="${site.url}embed.html?inputs=/buffer#${wasm.encodeLink(BURST)}"></iframe>`;
    const listen = `<script>window.heard = {}; addEventListener('message', ({ data }) => (heard[data.type] = data));</script>`;
    await page.goto(hostPage(frame, listen));
    await solved(page.frameLocator('iframe'));
    await page.evaluate(() =>
      frames[0].postMessage({ type: 'flowlab-set-input', input: '/buffer', value: 7 }, '*'),
    );
    await eventually(async () => {
      const heard = await page.evaluate(() => window.heard);
      assert.equal(heard['flowlab-result'].scenario.buffer, 7);
      assert.ok(heard['flowlab-resize'].height > 300);
    });
    assert.equal(await input(page.frameLocator('iframe'), 'Buffer').inputValue(), '7');
    assert.ok(page.workers().length > 0);
  },
);

browserTest('an element works under the documented content security policy', async (page) => {
  const policy = `default-src 'none'; script-src ${new URL(site.url).origin} 'wasm-unsafe-eval'; style-src 'unsafe-inline'; worker-src blob:; img-src 'self'`;
  await page.goto(
    hostPage(
      inline(BURST),
      `<meta http-equiv="Content-Security-Policy" content="${policy}">${SCRIPT}`,
    ),
  );
  await solved(page);
  assert.match(await figures(page), /packets/);
  assert.ok(page.workers().length > 0);
});

browserTest('one HTML file works from disk with no network, simulator and all', async (page) => {
  await open(page, { ...DOWNLOAD, methods: ['packet-simulation'] });
  await button(page, 'Embed').click();
  const { file, name } = await download(page, button(page, 'Save as one HTML file'));
  const directory = mkdtempSync(join(tmpdir(), 'flowlab-'));
  try {
    await file.saveAs(join(directory, name));
    await page.context().setOffline(true);
    await page.goto(pathToFileURL(join(directory, name)).href);
    await solved(page);
    const before = await figures(page);
    await enter(input(page, 'Buffer'), '3');
    await eventually(async () => assert.notEqual(await figures(page), before));
  } finally {
    rmSync(directory, { recursive: true });
  }
});

browserTest('the example lecture solves every demo, and its buttons work', async (page) => {
  await page.goto(`${site.url}lecture.html`);
  for (const demo of await page.locator('flow-lab').all()) {
    await demo.scrollIntoViewIfNeeded();
    await solved(demo);
    assert.equal(await demo.locator('.stale, .help').count(), 0);
  }
  const before = await page.locator('output').innerText();
  await button(page, '60').click();
  await eventually(async () => assert.notEqual(await page.locator('output').innerText(), before));
});

browserTest('the examples in docs/embedding.md work', async (page) => {
  const text = readFileSync(new URL('../../docs/embedding.md', import.meta.url), 'utf8');
  const examples = [...text.matchAll(/```html\n([^]*?)```/g)].map(([, markup]) => markup);
  assert.ok(examples.length >= 3);
  for (const example of examples) {
    // reveal.js turns data-src into src when it shows the slide.
    const markup = example
      .replaceAll('https://example.org/flowlab/', site.url)
      .replace('data-src', 'src');
    await page.goto(hostPage(markup));
    const scope = markup.includes('<iframe') ? page.frameLocator('iframe') : page;
    await solved(scope);
    assert.equal(await scope.locator('.stale, .help').count(), 0);
  }
});
