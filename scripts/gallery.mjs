// The gallery as the page gets it: each scenario with its topic, the words that find it, and a
// thumbnail of its real leading chart.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.mjs';
import { FULL, loadWasm } from './wasm.mjs';

/** @typedef {import('flowlab-gallery').Entry} Entry */
/** @typedef {import('../www/src/generated/types').Axis} Axis */
/** @typedef {import('../www/src/generated/types').Chart} Chart */
/** @typedef {import('../www/src/state/pointer').JsonObject} JsonObject */

const FOLDERS = ['lessons', 'openings', 'gallery'];
const CACHE = join(root, 'build/gallery.json');
/** A thumbnail needs no more of a sweep, or of a curve. */
const [SWEEP_POINTS, CURVE_POINTS] = [9, 120];

const LESSONS = 'Lessons';
/** The topics of scenarios that are no lesson and no paper's, by model. */
const TOPICS = {
  'One connection, its window and its buffer': ['path', 'window', 'queue'],
  'A home or office line': ['line'],
  'Sharing and fairness': ['sharing'],
  'Downloads under load': ['transfers'],
  'Planning a network': ['backhaul', 'access', 'backbone'],
};
/** The files of a paper's tables and figures start with its first author's name. */
const PAPERS = {
  bonald: 'Bonald’s figures: subscribers on a backhaul link',
  brun: 'Brun’s tables and figures: sharing a network',
  lassila: 'Lassila’s figures: the time of a transfer',
  abendroth: 'Abendroth’s tables and figures: unequal round trips',
  chen: 'Chen’s figures: the window and the queue',
};
const ORDER = [LESSONS, ...Object.keys(TOPICS), ...Object.values(PAPERS)];

/**
 * @param {string} name
 * @param {JsonObject} scenario
 * @returns {string}
 */
function topicOf(name, scenario) {
  if (scenario.steps) return LESSONS;
  const paper = Object.entries(PAPERS).find(([author]) => name.startsWith(`${author}-`))?.[1];
  const topic = Object.entries(TOPICS).find(([, models]) =>
    models.some((it) => it === scenario.model),
  );
  const found = paper ?? topic?.[0];
  if (!found) throw new Error(`The model of ${name} has no topic in scripts/gallery.mjs`);
  return found;
}

/**
 * Places values on an axis, from 0 to 100.
 * @param {Axis} axis
 * @param {number[]} values
 * @returns {(value: number) => number}
 */
function scaleOf({ log, min }, values) {
  const warp = log ? Math.log : Number;
  const all = [...values, ...(min === undefined ? [] : [min])]
    .map((it) => warp(it))
    .filter(Number.isFinite);
  const [low, high] = [Math.min(...all), Math.max(...all)];
  return (value) => Math.round(Math.max(0, (100 * (warp(value) - low)) / (high - low || 1)));
}

/**
 * @param {Chart} chart
 * @returns {Entry['thumbnail']}
 */
function thumbnailOf(chart) {
  const leading = Math.min(...chart.traces.map(({ dash }) => dash));
  const traces = chart.traces.filter(({ dash, pin }) => dash === leading && !pin).slice(0, 12);
  const bars = traces.some(({ style }) => style === 'bars' || style === 'stacked');
  /** @type {Map<number, number>} */
  const stacked = new Map();
  const curves = traces.map(({ x, y, style }) =>
    x.flatMap((at, index) => {
      const [value, foot] = [y[index], style === 'stacked' ? (stacked.get(at) ?? 0) : 0];
      if (typeof value !== 'number' || index % Math.ceil(x.length / CURVE_POINTS) > 0) return [];
      stacked.set(at, foot + value);
      return [{ x: at, y: foot + value, foot }];
    }),
  );
  const xs = [...new Set(curves.flat().map(({ x }) => x))];
  const across = scaleOf(
    { ...chart.x, min: undefined },
    bars ? xs.flatMap((x) => [x - 0.5, x + 0.5]) : xs,
  );
  const up = scaleOf(
    chart.y,
    curves.flat().map(({ y }) => y),
  );
  const half = Math.max(1, Math.round(Math.min(10, 38 / xs.length)));
  return curves.map((points, index) => {
    const filled = traces[index]?.style === 'bars' || traces[index]?.style === 'stacked';
    const path = filled
      ? points
          .map(
            ({ x, y, foot }) =>
              `M${across(x) - half} ${100 - up(foot)}V${100 - up(y)}h${2 * half}V${100 - up(foot)}`,
          )
          .join('')
      : `M${points.map(({ x, y }) => `${across(x)} ${100 - up(y)}`).join(' ')}`;
    return { path: points.length > 0 ? path : '', colour: traces[index]?.colour ?? 0, filled };
  });
}

/**
 * @param {typeof import('flowlab-full')} wasm
 * @param {string} name
 * @param {JsonObject} scenario
 * @returns {Entry}
 */
function describe(wasm, name, scenario) {
  const { sweep, view } = /** @type {{sweep?: JsonObject, view?: JsonObject}} */ (scenario);
  const brief = { ...scenario, check: undefined, published: undefined, pins: undefined };
  const report = wasm.solve(
    { ...brief, sweep: sweep && { ...sweep, points: SWEEP_POINTS } },
    { charts: true },
  );
  if ('errors' in report) throw new Error(`${name} is refused: ${report.errors[0]?.message}`);
  const charts = report.charts.filter(({ traces }) => traces.length > 0);
  const chart = charts.find(({ id }) => id === view?.chart) ?? charts[0];
  const model = wasm.models().find((it) => it.name === scenario.model);
  const topic = topicOf(name, scenario);
  const texts = [
    JSON.stringify(scenario, (_, value) => (typeof value === 'number' ? undefined : value)),
    // Linux's sender is CUBIC unless the scenario names another.
    scenario.stack === 'linux' && !scenario.variant ? 'CUBIC' : '',
    ...[name, topic, model?.question, ...report.charts.map(({ title }) => title)],
    ...(model?.methods ?? [])
      .filter((it) => report.rows.some((row) => row.method === it.name))
      .map((it) => `${it.name} ${it.label}`),
    ...(model?.metrics ?? []).map(({ label }) => label),
  ];
  const words = [
    ...new Set(
      texts
        .join(' ')
        .toLowerCase()
        .match(/\p{L}[\p{L}\d/-]+/gu),
    ),
  ].join(' ');
  return { name, scenario, topic, words, thumbnail: chart ? thumbnailOf(chart) : [] };
}

/**
 * Solving them all takes a while, so the result is kept until a file or the module changes.
 * @returns {Promise<Entry[]>}
 */
export async function galleryEntries() {
  const files = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, 'www', folder)).map((file) => ({
      name: (folder === 'gallery' ? '' : `${folder}/`) + file.replace('.json', ''),
      text: readFileSync(join(root, 'www', folder, file), 'utf8'),
    })),
  );
  const sources = [join(FULL.directory, 'stamp'), new URL(import.meta.url)].map((it) =>
    readFileSync(it, 'utf8'),
  );
  const stamp = createHash('sha256')
    .update(JSON.stringify([files, sources]))
    .digest('hex');
  const kept = existsSync(CACHE) ? JSON.parse(readFileSync(CACHE, 'utf8')) : {};
  if (kept.stamp === stamp) return kept.entries;
  const wasm = await loadWasm();
  const entries = files
    .map(({ name, text }) => describe(wasm, name, JSON.parse(text)))
    .sort(
      (a, b) =>
        ORDER.indexOf(a.topic) - ORDER.indexOf(b.topic) ||
        a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
  writeFileSync(CACHE, JSON.stringify({ stamp, entries }));
  return entries;
}
