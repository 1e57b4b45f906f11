// Whatever refers to a row follows it when it is renamed, removed or imported anew.

import assert from 'node:assert/strict';
import { browserTest, button, open, scenarioOf, solved, type, wasm } from './harness.mjs';
import { CABINET, TWO_LINKS } from './scenarios.mjs';

const sweepOf = (input, more) => ({ input, from: 0.2, to: 0.8, points: 3, ...more });

async function importPlans(page, names) {
  await button(page, /^Import or export/)
    .first()
    .click();
  const lines = names.map((name) => `${name},10,100M,1M\n`).join('');
  await page.getByLabel('Pasted cells').fill(`name,users,access_rate,traffic\n${lines}`);
  await button(page, /^Replace the table/).click();
  await solved(page);
  return scenarioOf(page);
}

browserTest('a new name reaches routes, studies, cases and pins', async (page) => {
  const scenario = {
    ...TWO_LINKS,
    sweep: {
      ...sweepOf('/links/0/capacity', { from: 1e7, to: 1e8, subject: 'long' }),
      family: { cases: [{ with: { '/flows/1/route': ['a'] } }, { with: {} }] },
    },
    target: { input: '/links/1/capacity', metric: 'throughput', subject: 'long', at_least: 1e7 },
    pins: [{ scenario: TWO_LINKS }],
  };
  await open(page, scenario);
  await type(page, '/links/0/name', 'core');
  await type(page, '/flows/0/name', 'far');
  const renamed = JSON.stringify(scenario).replaceAll('"a"', '"core"').replaceAll('long', 'far');
  assert.deepEqual(await scenarioOf(page), JSON.parse(renamed));
  assert.equal(await page.locator('.stale').count(), 0);
});

browserTest('removing a row moves pointers up, and drops only what was about it', async (page) => {
  const cases = [{ with: { '/classes/0/users': 5, '/classes/1/traffic': 1e6 } }];
  await open(page, {
    ...CABINET,
    sweep: sweepOf('/classes/1/users', { from: 9, to: 99, subject: 'fibre', family: { cases } }),
    target: { input: '/classes/0/users', metric: 'throughput', at_least: 1e7 },
  });
  await button(page, 'Remove fibre').click();
  await button(page, 'Remove both').click();
  await solved(page);
  const { sweep, target } = await scenarioOf(page);
  const family = { cases: [{ with: { '/classes/0/traffic': 1e6 } }] };
  assert.deepEqual(sweep, sweepOf('/classes/0/users', { from: 9, to: 99, family }));
  assert.equal(target, undefined);
});

browserTest('an import keeps sweeps, which follow their rows by name', async (page) => {
  for (const [input, after] of [
    ['load', 'load'],
    ['/classes/*/traffic', '/classes/*/traffic'],
    ['/capacity', '/capacity'],
    ['/classes/1/traffic', '/classes/0/traffic'],
    ['/classes/0/traffic', undefined],
  ]) {
    await page.goto('about:blank');
    await open(page, { ...CABINET, sweep: sweepOf(input) });
    assert.deepEqual((await importPlans(page, ['copper'])).sweep, after && sweepOf(after));
  }
});

browserTest('an import drops the example’s words, and keeps the user’s', async (page) => {
  const example = wasm.example('backhaul');
  assert.ok(example.notes && example.suggestion);
  await open(page, { ...example, title: 'Our town' });
  const { title, notes, suggestion } = await importPlans(page, ['ours']);
  assert.deepEqual([title, notes, suggestion], ['Our town', undefined, undefined]);
  await page.goto('about:blank');
  await open(page, example);
  assert.equal((await importPlans(page, ['ours'])).title, undefined);
});
