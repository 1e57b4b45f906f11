// The same seed gives the same simulated numbers, to the last bit, natively and in wasm.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { solve } from '../../lib/index.js';

import { output } from '../../scripts/shell.mjs';
import { loadWasm } from '../../scripts/wasm.mjs';

const wasm = await loadWasm();

function solveNatively(scenario) {
  const command = ['run', '--quiet', '--locked', '--', 'solve', '-', '--format', 'json'];
  return JSON.parse(output('cargo', command, { input: JSON.stringify(scenario), maxBuffer: 1e8 }));
}

for (const model of wasm.models()) {
  for (const { name: method } of model.methods.filter(({ simulated }) => simulated)) {
    test(`${model.name} by ${method}`, () => {
      // A line runs for its whole duration or not at all.
      const events = model.name === 'line' ? 3e6 : 300_000;
      const scenario = { ...wasm.example(model.name), seed: 7, check: { method, events } };
      const simulated = ({ rows }) => rows.filter((row) => row.method === method);
      const rows = simulated(solve(scenario));
      assert.notEqual(rows.length, 0);
      assert.deepEqual(rows, simulated(solveNatively(scenario)));
    });
  }
}

test('random networks, variants and disciplines by packet-simulation', () => {
  const method = 'packet-simulation';
  const sample = readFileSync(new URL('../calibration.jsonl', import.meta.url), 'utf8').split('\n');
  const compared = sample.slice(0, 24).map((line) => {
    const { scenario } = JSON.parse(line);
    const short = { ...scenario, methods: [method], check: { method, events: 150_000 } };
    const { rows } = solve(short);
    assert.deepEqual(rows, solveNatively(short).rows, JSON.stringify(scenario));
    return rows.length;
  });
  assert.ok(compared.filter((rows) => rows > 0).length >= 16);
});
