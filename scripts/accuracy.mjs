// Compares each method with the papers' tables, ns-2 and Linux. It rewrites the summaries in
// docs/accuracy.md, and puts every case in build/accuracy.md.
//
//   node scripts/accuracy.mjs [FLOWLAB]
//
// Without the path of a `flowlab` command, it builds one.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { linuxTables } from './accuracy/linux.mjs';
import { CLOSE, FAR, medianSize, percent, signed, table, worst } from './accuracy/markdown.mjs';
import { oneClassRuns, persistentRuns, twoClassRuns, windowRuns } from './accuracy/measured.mjs';
import { galleryTables, referenceTables } from './accuracy/papers.mjs';
import { build, solver, valueOf } from './accuracy/solver.mjs';
import { root } from './shell.mjs';

/** These warnings say that a method has no term for a field, and nothing of its error. */
const IGNORED = ['ignored', 'variant-ignored'];

const WINDOW = {
  settings: ['Access (Mbit/s)', 'Capacity (Mbit/s)', 'Buffer', 'RTT (ms)', 'Window'],
  methods: ['deterministic', 'geometric', 'packet-simulation'],
  about: 'One NewReno source, for 60 s from a cold start.',
  // This warning is about the loss alone.
  unrelated: ['high-loss'],
};
const PERSISTENT = {
  settings: ['Buffer', 'RTT (ms)', 'Connections'],
  about: 'Persistent Reno connections on 2 Mbit/s access links share 10 Mbit/s.',
  unrelated: [],
};
const TRANSFERS = {
  settings: ['Access (Mbit/s)', 'Buffer', 'RTT (ms)', 'Load'],
  methods: ['refined', 'tcp', 'max-min', 'ideal', 'packet-simulation'],
  unit: 's',
  scale: 1,
  unrelated: [],
};

const EXPERIMENTS = [
  {
    ...WINDOW,
    title: '`window`: mean queue',
    runs: windowRuns('queue'),
    unit: 'packets',
    scale: 1,
  },
  {
    ...WINDOW,
    title: '`window`: throughput',
    runs: windowRuns('throughput'),
    unit: 'Mbit/s',
    scale: 1e6,
  },
  {
    ...PERSISTENT,
    title: '`sharing`: throughput',
    runs: persistentRuns('throughput'),
    methods: ['tcp', 'max-min', 'utility', 'packet-simulation'],
    unrelated: ['high-loss'],
    unit: 'Mbit/s',
    scale: 1e6,
  },
  {
    ...PERSISTENT,
    title: '`sharing`: loss',
    runs: persistentRuns('loss'),
    methods: ['tcp', 'packet-simulation'],
    unit: '%',
    scale: 0.01,
  },
  {
    ...TRANSFERS,
    title: '`transfers`: one class',
    runs: oneClassRuns(),
    about: 'The mean time of Reno transfers of 1,000 packets over 10 Mbit/s, as in Lassila et al.',
  },
  {
    ...TRANSFERS,
    title: '`transfers`: two classes',
    runs: twoClassRuns(),
    about:
      'The mean time of Reno transfers of 500 packets on average over 10 Mbit/s, as in Abendroth et al. Each pair of rows is one run.',
  },
];

const solve = solver(process.argv[2] ?? build());

/**
 * The summary rows and the full section of one experiment.
 * @param {(typeof EXPERIMENTS)[number]} experiment
 * @returns {{summary: (string | number)[][], section: string}}
 */
function compare({ title, about, settings, methods, unrelated, runs, unit, scale }) {
  console.error(title);
  const results = runs.map(({ scenario, subject, metric, value }) =>
    methods.map((method) => {
      const report = solve({ ...scenario, methods: [method] });
      return {
        error: valueOf(report, `${method}/${subject}/${metric}`) / value - 1,
        warned: report.warnings.some(({ code }) => ![...IGNORED, ...unrelated].includes(code)),
      };
    }),
  );
  const summary = methods.map((method, nth) => {
    const all = results.flatMap((row) => row[nth] ?? []);
    const close = all.filter(({ error }) => Math.abs(error) <= CLOSE);
    const far = all.filter(({ error }) => Math.abs(error) > FAR);
    const counts = [close, far].map((some) =>
      some.length ? `${some.length} (${some.filter(({ warned }) => warned).length})` : 0,
    );
    const median = percent(medianSize(all.map(({ error }) => error)));
    return [
      nth ? '' : title,
      `\`${method}\``,
      all.length,
      median,
      signed(worst(all).error),
      ...counts,
    ];
  });
  const rows = runs.map(({ label, value, ci95 }, nth) => [
    ...label,
    (value / scale).toPrecision(3) + (ci95 === undefined ? '' : ` ± ${percent(ci95 / value)}`),
    ...(results[nth] ?? []).map(({ error, warned }) => signed(error) + (warned ? ' †' : '')),
  ]);
  const header = [...settings, `ns-2 (${unit})`, ...methods.map((method) => `\`${method}\``)];
  return { summary, section: `### ${title}\n\n${about}\n\n${table(header, rows)}` };
}

const linux = linuxTables(solve);
const compared = EXPERIMENTS.map(compare);
const header = [
  'Table',
  'Method',
  'Rows',
  'Median error',
  'Worst',
  'Within 10% (warned of)',
  'Over 25% off (warned of)',
];
/**
 * How many of a file's cases a method holds, and the names of the others.
 * @param {string} name
 * @param {string} method
 * @returns {(string | number)[]}
 */
function held(name, method) {
  /** @type {{name: string, scenario: object, expect: {row: string, value: number, rel: number, abs?: number}[]}[]} */
  const cases = JSON.parse(readFileSync(join(root, `tests/reference/${name}.json`), 'utf8'));
  const misses = cases.filter(({ scenario, expect }) => {
    const report = solve({ ...scenario, methods: [method] });
    return !expect.every(({ row, value, rel, abs = 0 }) => {
      const found = valueOf(report, row.replace(/^[^/]+/, method));
      return Math.abs(found - value) <= rel * value + abs;
    });
  });
  const names = misses.map((it) => it.name.replace(/.*Linux [\d., ]*/, '')).join('; ');
  return [
    `\`${name}.json\``,
    `\`${method}\``,
    `${cases.length - misses.length} of ${cases.length}`,
    names,
  ];
}

const HELD = ['Cases', 'Method', 'Held', 'Missed'];
const summaries = {
  hosts: table(HELD, [
    held('hosts', 'refined'),
    held('fast', 'refined'),
    held('line', 'packet-simulation'),
  ]),
  linux: linux.summary,
  'ns-2': table(
    header,
    compared.flatMap(({ summary }) => summary),
  ),
  papers: referenceTables(solve),
};
const file = join(root, 'docs/accuracy.md');
let page = readFileSync(file, 'utf8');
for (const [name, summary] of Object.entries(summaries)) {
  const marked = new RegExp(`(<!-- npm run accuracy: ${name} -->)[^]*?(<!-- end -->)`);
  page = page.replace(marked, (_, start, end) => `${start}\n\n${summary}\n\n${end}`);
}
writeFileSync(file, page);

const cases = `# Accuracy, case by case

## The numbers that the gallery shows beside flowlab's

${galleryTables(solve)}

## Against Linux

A case is named by its kind, variant and settings, with B for the buffer. A cell lists its flows, classes
or links in order. Delay and loss read “Linux → simulated”, and ✗ marks a value that misses.

${linux.sections}

## Against ns-2, row by row

The runs and their scripts are in \`tests/reference/ns2\`. A † marks a result that is warned of. The
load is the one that the run really drew.

${compared.map(({ section }) => section).join('\n\n')}
`;
mkdirSync(join(root, 'build'), { recursive: true });
writeFileSync(join(root, 'build/accuracy.md'), cases);
