// Each method against the numbers that the papers print.

import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../shell.mjs';
import { medianSize, percent, signed, table, worst } from './markdown.mjs';
import { valueOf } from './solver.mjs';

/** @typedef {{source: string, method: string, where: string, error: number}} Result */

/** @type {(...path: string[]) => any} */
const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

/** @type {(results: Result[]) => string} */
function summary(results) {
  /** @type {Map<string, Result[]>} */
  const groups = new Map();
  for (const result of results) {
    const key = `${result.source} ${result.method}`;
    groups.set(key, [...(groups.get(key) ?? []), result]);
  }
  const rows = [...groups.values()].map((group) => {
    const { source, method, where, error } = worst(group);
    const median = percent(medianSize(group.map(({ error }) => error)));
    return [source, `\`${method}\``, group.length, median, signed(error), where];
  });
  return table(['Source', 'Method', 'Values', 'Median error', 'Worst', 'Worst at'], rows);
}

/** @type {(solve: import('./solver.mjs').Solve) => string} */
export function referenceTables(solve) {
  const results = [];
  for (const { name, scenario, expect } of readJson('tests/reference/published.json')) {
    const [source, ...settings] = name.split(', ');
    for (const { row, value } of expect) {
      const [method, subject, metric] = row.split('/');
      const where = [...settings, `${metric} of ${subject}`].join(', ');
      results.push({ source, method, where, error: valueOf(solve(scenario), row) / value - 1 });
    }
  }
  return summary(results);
}

/** @type {(solve: import('./solver.mjs').Solve) => string} */
export function galleryTables(solve) {
  const results = [];
  const files = readdirSync(join(root, 'www/gallery')).filter((file) => file.endsWith('.json'));
  for (const file of files.sort()) {
    const scenario = readJson('www/gallery', file);
    if (!scenario.published) continue;
    const printed = solve(scenario).comparisons.filter(({ kind }) => kind === 'published');
    for (const { label, rows } of printed) {
      for (const { method, subject, metric, value, other, case: setting } of rows) {
        const where = [setting, `${metric} of ${subject}`].filter(Boolean).join(', ');
        results.push({ source: `${label} (\`${file}\`)`, method, where, error: value / other - 1 });
      }
    }
  }
  return summary(results);
}
