// Measures the built page in Chromium: its response to a slider, its use of workers, and its size.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { launch, serve } from '../scripts/browser.mjs';
import { root } from '../scripts/shell.mjs';
import { faster, median, paired } from './pairs.mjs';

const FRAME_MS = 1000 / 60;
const MOVES = 21;
const ANIMATED = ['openings/window', 'gallery/backhaul', 'gallery/transfers'];
const ANIMATION_MS = 3000;

/** @typedef {{work: string, against: string, measured: string, reach: string, holds: boolean}} Line */
/** @typedef {import('playwright-core').Browser} Browser */
/** @typedef {import('../www/src/app').App} App */

/** A sweep whose points each take far longer than a message does. */
const SWEEP = {
  version: 1,
  model: 'window',
  methods: ['geometric'],
  capacity: '10 Mbit/s',
  buffer: 50,
  duration: '20 s',
  sources: [{ name: 'download', access_rate: '100 Mbit/s', rtt: '40 ms', max_window: 400 }],
  sweep: { input: '/sources/0/rtt', from: '20 ms', to: '100 ms', points: 48 },
};

/**
 * @param {Browser} browser
 * @param {string} url
 * @param {object} scenario
 * @param {number} [cores]
 * @returns {Promise<import('playwright-core').Page>}
 */
async function open(browser, url, scenario, cores) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  if (cores)
    await page.addInitScript(
      `Object.defineProperty(navigator, 'hardwareConcurrency', {value: ${cores}})`,
    );
  await page.goto(`${url}#json=${encodeURIComponent(JSON.stringify(scenario))}`);
  await page.waitForSelector('[data-stage=done]', { timeout: 300_000 });
  return page;
}

/**
 * Runs in the page.
 * @returns {boolean}
 */
function isAnalytical() {
  const { lab } = /** @type {App} */ (document.querySelector('flowlab-app'));
  const simulated = lab.model.methods.filter((it) => it.simulated).map(({ name }) => name);
  return lab.result.report?.rows.every((row) => !simulated.includes(row.method)) ?? false;
}

/**
 * Runs in the page. It moves the first slider once a frame, or as soon as the last move is drawn,
 * and times each move from the input event until the page has rendered and drawn its answer.
 * @param {number} moves
 * @returns {Promise<{times: number[], longest: number}>}
 */
async function drag(moves) {
  const { lab } = /** @type {App} */ (document.querySelector('flowlab-app'));
  const slider = /** @type {HTMLInputElement} */ (
    document.querySelector('flowlab-form [type=range]')
  );
  let longest = 0;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) longest = Math.max(longest, duration);
  }).observe({ type: 'longtask' });

  const home = slider.valueAsNumber;
  const times = [];
  for (let move = 0; move < moves; move += 1) {
    await new Promise((resolve) => requestAnimationFrame(resolve));
    const [start, before] = [performance.now(), lab.scenario];
    slider.valueAsNumber = home + 1 + (move % 7);
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    if (lab.scenario === before) continue;
    while (lab.result.stage === 'present') {
      await new Promise((resolve) => {
        const stop = lab.subscribe(() => resolve(stop()));
      });
    }
    // Rendering and drawing happen in microtasks, one level of elements after another.
    for (let level = 0; level < 50; level += 1) await undefined;
    if (lab.result.errors.length === 0) times.push(performance.now() - start);
  }
  await new Promise((resolve) => setTimeout(resolve, 300));
  return { times, longest };
}

/**
 * @param {Browser} browser
 * @param {string} url
 * @returns {Promise<Line[]>}
 */
async function sliders(browser, url) {
  const results = [];
  for (const file of readdirSync(join(root, 'www/gallery'))) {
    const scenario = JSON.parse(readFileSync(join(root, 'www/gallery', file), 'utf8'));
    if (scenario.check || /simulation/.test(String(scenario.methods))) continue;
    const page = await open(browser, url, scenario);
    // A scenario that is too large for its chain moves to a simulation by itself.
    if (await page.evaluate(isAnalytical)) {
      const { times, longest } = await page.evaluate(drag, MOVES);
      results.push({ name: file.replace('.json', ''), time: median(times), longest });
    }
    await page.close();
  }
  const slow = results
    .filter(({ time }) => !(time <= 2 * FRAME_MS))
    .sort((a, b) => b.time - a.time);
  const times = results.map(({ time }) => time);
  const blocking = results
    .filter(({ longest }) => longest > 3 * FRAME_MS)
    .sort((a, b) => b.longest - a.longest);
  /** @type {(names: string[]) => string} */
  const misses = (names) => (names.length > 0 ? `; worst: ${names.slice(0, 3).join(', ')}` : '');
  return [
    {
      work: 'Slider to redrawn present point',
      against: 'one 60 Hz frame',
      measured:
        `over ${results.length} analytical gallery scenarios, the median takes ` +
        `${median(times).toFixed(1)} ms and the slowest ${Math.max(...times).toFixed(0)} ms` +
        misses(slow.map(({ name, time }) => `${name} ${time.toFixed(0)} ms`)),
      reach: 'the median within 16.7 ms, and none over 33 ms',
      holds: median(times) <= FRAME_MS && slow.length === 0,
    },
    {
      work: 'Longest main-thread task in those drags',
      against: 'three 60 Hz frames',
      measured:
        `${results.length - blocking.length} of ${results.length} have none over 50 ms` +
        misses(blocking.map(({ name, longest }) => `${name} ${longest.toFixed(0)} ms`)),
      reach: 'none over 50 ms',
      holds: blocking.length === 0,
    },
  ];
}

/**
 * Runs in the page, and counts the frames in which an animation has moved on.
 * @param {number} milliseconds
 * @returns {Promise<number>} Frames a second.
 */
async function frameRate(milliseconds) {
  const animation = /** @type {Element & {time: number}} */ (
    document.querySelector('flowlab-mechanism')
  );
  let frames = 0;
  for (const end = performance.now() + milliseconds; performance.now() < end;) {
    const before = animation.time;
    await new Promise((resolve) => requestAnimationFrame(resolve));
    if (animation.time !== before) frames += 1;
  }
  return (1000 * frames) / milliseconds;
}

/**
 * @param {Browser} browser
 * @param {string} url
 * @returns {Promise<Line>}
 */
async function animations(browser, url) {
  const rates = [];
  for (const file of ANIMATED) {
    const scenario = JSON.parse(readFileSync(join(root, 'www', `${file}.json`), 'utf8'));
    const page = await open(browser, url, { ...scenario, view: { chart: 'mechanism' } });
    await page.getByRole('button', { name: 'Pause' }).waitFor();
    // The quiet check comes and goes first.
    await page.waitForTimeout(ANIMATION_MS);
    rates.push({ name: scenario.model, rate: await page.evaluate(frameRate, ANIMATION_MS) });
    await page.close();
  }
  return {
    work: 'The network in motion',
    against: 'a 60 Hz display',
    measured: `${rates.map(({ name, rate }) => `${name} ${rate.toFixed(0)}`).join(', ')} frames a second`,
    reach: '57 frames a second',
    holds: rates.every(({ rate }) => rate >= 57),
  };
}

/**
 * Runs in the page. It changes the scenario, and times the sweep that follows the present point.
 * @param {number} seed
 * @returns {Promise<number>}
 */
function timeSweep(seed) {
  const { lab } = /** @type {App} */ (document.querySelector('flowlab-app'));
  lab.set('/seed', seed);
  let start = 0;
  return new Promise((resolve) => {
    const stop = lab.subscribe(() => {
      if (lab.result.stage === 'studies') start ||= performance.now();
      if (lab.result.stage !== 'done') return;
      stop();
      resolve(performance.now() - start);
    });
  });
}

/**
 * @param {Browser} browser
 * @param {string} url
 * @returns {Promise<Line>}
 */
async function workers(browser, url) {
  const [one, two] = [await open(browser, url, SWEEP, 1), await open(browser, url, SWEEP, 2)];
  /** @type {(page: import('playwright-core').Page) => import('./pairs.mjs').Timed} */
  const sweeps = (page) => {
    let seed = 2;
    return async () => ({ ms: await page.evaluate(timeSweep, seed++) });
  };
  const found = await paired(sweeps(one), sweeps(two));
  await Promise.all([one.close(), two.close()]);
  return faster(['A sweep on two workers', 'one worker'], found, 1.7);
}

/**
 * @param {Browser} browser
 * @param {string} url
 * @returns {Promise<Line>}
 */
async function firstVisit(browser, url) {
  const page = await browser.newPage();
  const files = new Set(['icon.svg']);
  page.on('request', (request) => {
    if (request.url().startsWith(url)) files.add(request.url().slice(url.length) || 'index.html');
  });
  await page.goto(url);
  await page.waitForSelector('[data-stage=done]');
  await page.close();
  /** @type {(names: string[]) => number} */
  const kilobytes = (names) =>
    names.reduce(
      (sum, name) => sum + gzipSync(readFileSync(join(root, 'dist', name)), { level: 9 }).length,
      0,
    ) / 1000;
  const [all, module] = [
    kilobytes([...files]),
    kilobytes([...files].filter((name) => name.endsWith('.wasm'))),
  ];
  return {
    work: 'First visit, all files, gzipped',
    against: '',
    measured: `${all.toFixed(0)} kB, of which the wasm module is ${module.toFixed(0)} kB`,
    reach: '350 kB at most',
    holds: all <= 350,
  };
}

/**
 * Measures dist/, which must have been built.
 * @returns {Promise<Line[]>}
 */
export async function measure() {
  const [site, browser] = await Promise.all([serve(join(root, 'dist')), launch()]);
  try {
    return [
      await workers(browser, site.url),
      ...(await sliders(browser, site.url)),
      await animations(browser, site.url),
      await firstVisit(browser, site.url),
    ];
  } finally {
    await browser.close();
    site.close();
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(await measure());
