// A script that uses the reports and links that this release added to the npm package.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { chartSvg, decodeLink, example, solve } from 'flowlab';

const read = (name) => JSON.parse(readFileSync(new URL(name, import.meta.url)));

test('release 2: links open whole, and path has an example', () => {
  for (const { link, scenario } of read('reports.json'))
    assert.deepEqual(decodeLink(link), { scenario });
  const { capacity, rtt, random_loss } = example('path');
  assert.deepEqual([capacity, rtt, random_loss], ['1 Gbit/s', '80 ms', '0.1%']);
  const { answer, facts, charts } = solve(example('path'), { charts: true });
  assert.equal(answer.method, 'refined');
  assert.equal(facts.find(({ metric }) => metric === 'limited_by').text, 'loss');
  assert.ok(['advice', 'command'].every((name) => facts.some(({ metric }) => metric === name)));
  assert.match(chartSvg(charts[0]), /^<svg /);
});

test('release 2: trees, plans and agreements', () => {
  const { tree, upgrades } = solve({ ...read('provider.json'), upgrades: {} }, { charts: true });
  assert.deepEqual(
    tree.map(({ subject }) => subject),
    ['system', 'tower', 'east'],
  );
  assert.deepEqual(upgrades.changes[0], ['/links/1/capacity', '1 Gbit/s']);
  const { agreement } = solve({ ...example('access'), check: { method: 'flow-simulation' } });
  assert.deepEqual([agreement.agrees, agreement.comparable], [true, true]);
  assert.equal(typeof agreement.line, 'string');
});
