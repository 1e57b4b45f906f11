// What the browser tests share. They run against dist/, and any console error fails them.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { launch, serve } from '../../scripts/browser.mjs';
import { root } from '../../scripts/shell.mjs';
import { loadWasm } from '../../scripts/wasm.mjs';

/** Generous, so that a loaded machine fails nothing. No test waits this long unless it fails. */
const PATIENCE_MS = Number(process.env.FLOWLAB_PATIENCE ?? 120_000);

export const wasm = await loadWasm();
export const site = await serve(join(root, 'dist'));

const hosted = new Map();
const host = await serve((path) => hosted.get(path));
let browser;

before(async () => (browser = await launch()));
after(async () => {
  await browser.close();
  site.close();
  host.close();
});

export const link = (scenario) => `${site.url}#${wasm.encodeLink(scenario)}`;

/** Serves a page from a second origin, and gives its address. */
export function hostPage(body, head = '') {
  const path = `page-${hosted.size}.html`;
  hosted.set(
    path,
    `<!doctype html><html lang="en"><meta charset="utf-8"><title>Host</title>${head}<body>${body}`,
  );
  return host.url + path;
}

/**
 * A test with a page of its own. `options` are those of a Playwright context, and `expected`
 * matches console errors that the test brings about.
 */
export function browserTest(name, options, body = options) {
  test(name, async () => {
    const { expected, ...settings } = typeof options === 'object' ? options : {};
    const context = await browser.newContext({
      viewport: { width: 1400, height: 900 },
      ...settings,
    });
    context.setDefaultTimeout(PATIENCE_MS);
    const errors = [];
    context.on('weberror', (error) => errors.push(error.error().stack));
    context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    context.on(
      'dialog',
      (dialog) => errors.push(`dialog: ${dialog.message()}`) && dialog.dismiss(),
    );
    try {
      await body(await context.newPage());
      assert.deepEqual(
        errors.filter((error) => !expected?.test(error)),
        [],
      );
    } finally {
      await context.close();
    }
  });
}

/** Tries an assertion until it holds. */
export async function eventually(check) {
  for (const end = Date.now() + PATIENCE_MS; ; await sleep(40)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** Waits until all that the scenario asks for is solved and drawn. */
export async function solved(scope) {
  const done = scope.locator('[data-stage=done]').first();
  await done.waitFor();
  await done.evaluate(async () => {
    await document.fonts.ready;
    for (let frame = 0; frame < 3; frame += 1) await new Promise(requestAnimationFrame);
  });
}

export async function open(page, scenario) {
  await page.goto(scenario ? link(scenario) : site.url);
  await solved(page);
}

/** Goes through a model's door to its tab. */
export async function chooseTab(page, model) {
  if (await page.locator('.tab-list[aria-expanded=false]').isVisible())
    await page.locator('.tab-list').click();
  await page.locator(`.doors [data-models~=${model}]`).click();
  await page.locator(`#tab-${model}`).click();
}

export const button = (scope, name) =>
  scope.getByRole('button', { name, exact: typeof name === 'string' });
export const field = (page, path) =>
  page.locator(`flowlab-form [data-path="${path}"] input`).first();
export const slider = (page, path) =>
  page.locator(`flowlab-form [data-path="${path}"] [type=range]`);
export const figures = (scope) => scope.locator('.figures').first().innerText();
export const picture = (scope) =>
  scope
    .locator('canvas')
    .first()
    .evaluate((canvas) => canvas.toDataURL());
export const scenarioOf = (page) => page.locator('flowlab-app').evaluate((app) => app.lab.scenario);
export const reportOf = (page) =>
  page.locator('flowlab-app').evaluate((app) => app.lab.result.report);

export async function enter(input, text) {
  await input.fill(text);
  await input.press('Enter');
}

/** Types a value into the form, and waits for the results. */
export async function type(page, path, text) {
  await enter(field(page, path), text);
  await solved(page);
}

/** Waits until the address bar holds the page's scenario. */
export async function addressSettled(page) {
  const scenario = await scenarioOf(page);
  await eventually(() => assert.deepEqual(wasm.decodeLink(page.url()), { scenario }));
}

/** Presses a button, and gives the file that it downloads. */
export async function download(page, control) {
  const [file] = await Promise.all([page.waitForEvent('download'), control.click()]);
  const bytes = readFileSync(await file.path());
  return { file, name: file.suggestedFilename(), bytes, text: bytes.toString() };
}

/** Presses a button that asks for a file, and gives it one. */
export async function choose(page, control, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), control.click()]);
  await chooser.setFiles({
    name,
    mimeType: 'application/octet-stream',
    buffer: Buffer.from(content),
  });
}
