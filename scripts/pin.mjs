// `npm run pin -- FILE [FLOWLAB]`: records what a release answers, for tests/pinned.
//
// FILE is a list of entries, each with a `name` and a `scenario`. Each gains its link and what must
// hold of its report. FLOWLAB is the command of that release; the default is the present build.

import { readFileSync, writeFileSync } from 'node:fs';
import { output, run } from './shell.mjs';

/** How far a refitted or resampled figure may move: the accuracy that the docs state for it. */
const ESTIMATE = 0.25;
/** The metrics of `refined` for which the docs state an accuracy. Others need only be present. */
const STATED = ['throughput', 'goodput', 'transfer_time'];
/** These describe a solver, and not the network. */
const OF_SOLVER = ['states', 'edge_mass'];

const [file, given] = process.argv.slice(2);
if (!file) throw new Error('Name the file of entries to pin.');
if (!given) run('cargo', ['build', '--locked']);
const command = given ?? 'target/debug/flowlab';

/**
 * @param {string[]} args
 * @param {unknown} scenario
 * @returns {string}
 */
function ask(args, scenario) {
  const text = output(command, args, { input: JSON.stringify(scenario), maxBuffer: 1e9 });
  if (text === undefined) throw new Error(`Refused: ${JSON.stringify(scenario)}`);
  return text;
}

/**
 * A row's value and how far it may move, or null if only its presence is pinned.
 * @param {import('../www/src/generated/types').Row} row
 * @returns {[number, number] | null}
 */
function pinned({ method, metric, value, ci95 }) {
  if (OF_SOLVER.includes(metric) || (method === 'refined' && !STATED.includes(metric))) return null;
  const share = method === 'refined' ? ESTIMATE : ci95 === undefined ? 1e-5 : 0.05;
  const room = share * Math.abs(value) + 3 * (ci95 ?? 0) + 1e-12;
  return [Number(value.toPrecision(8)), Number(room.toPrecision(2))];
}

/**
 * The studies' results that do not depend on an estimate, by their JSON pointers in the report.
 * @param {import('../www/src/generated/types').Report} report
 * @returns {Record<string, unknown>}
 */
function studies({ answer, target, failures, upgrades }) {
  const isExact = answer?.method !== 'refined';
  return {
    '/answer/method': answer?.method,
    '/target/reachable': target?.reachable,
    '/target/value': isExact ? target?.value : undefined,
    '/failures/metric': failures?.metric,
    '/failures/failures/0/name': isExact ? failures?.failures[0]?.name : undefined,
    '/failures/changes': failures?.metric === 'throughput' ? undefined : failures?.changes,
    '/upgrades/changes': upgrades?.changes,
    '/upgrades/links/0/link': upgrades?.links[0]?.link,
    '/upgrades/links/0/upgrade/year': upgrades?.links[0]?.upgrade?.year,
  };
}

/** @type {{name: string, scenario: unknown}[]} */
const entries = JSON.parse(readFileSync(file, 'utf8'));
const lines = entries.map(({ name, scenario }) => {
  /** @type {import('../www/src/generated/types').Report} */
  const report = JSON.parse(ask(['solve', '-', '--format', 'json'], scenario));
  const rows = report.rows.map((row) => [
    `${row.method}/${row.subject}/${row.metric}`,
    pinned(row),
  ]);
  const charts = ask(['chart', '-', '--list'], scenario).split('\n');
  return JSON.stringify({
    name,
    link: ask(['link', '-'], scenario),
    scenario,
    parts: studies(report),
    charts: [...new Set(charts.map((line) => line.split('\t')[0]).filter(Boolean))],
    facts: [...new Set(report.facts.map(({ method, metric }) => `${method}/${metric}`))],
    rows: Object.fromEntries(rows),
  });
});
writeFileSync(file, `[\n${lines.join(',\n')}\n]\n`);
