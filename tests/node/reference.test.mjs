// The reference cases, through the npm package's wasm module.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, test } from 'node:test';
import { solve } from '../../lib/index.js';

const cases = (name) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url)));

for (const file of ['computed', 'published']) {
  describe(file, () => {
    for (const { name, scenario, expect } of cases(file)) {
      test(name, () => {
        const { rows, errors } = solve(scenario);
        assert.equal(errors, undefined);
        for (const { row, value, rel, abs = 0 } of expect) {
          const got = rows.find((it) => `${it.method}/${it.subject}/${it.metric}` === row)?.value;
          assert.ok(
            Math.abs(got - value) <= rel * Math.abs(value) + abs,
            `${row}: ${got}, not ${value}`,
          );
        }
      });
    }
  });
}

describe('refused', () => {
  for (const { name, scenario, error } of cases('refused')) {
    test(name, () => {
      const { errors } = solve(scenario);
      const blamed = ({ path, message }) =>
        path.startsWith(error.path) && message.toLowerCase().includes(error.says);
      assert.ok(errors?.some(blamed), JSON.stringify(errors));
    });
  }
});
