// Values reach JavaScript as `JSON.parse` would give them.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadWasm } from '../../scripts/wasm.mjs';

const wasm = await loadWasm();

test('a scenario comes back from its link as it went in', () => {
  const texts = [
    '',
    'a',
    'a"',
    'a"b',
    'a',
    '"',
    '\\',
    '\n\t\0',
    'a\nb\nc',
    'a\nb',
    'é 网 🙂',
    '\u2028',
  ];
  const many = Array.from({ length: 2000 }, (_, index) => `row ${index % 700}`);
  // Texts of every length that differ in one place, or in their length alone.
  const alike = Array.from({ length: 24 }, (_, length) =>
    Array.from({ length: length + 1 }, (_, place) =>
      `${'a'.repeat(place)}b`.padEnd(length, 'a').slice(0, length),
    ),
  ).flat();
  const view = {
    texts: [...texts, ...many, ...alike, ...texts],
    keys: Object.fromEntries([...texts, '__proto__', 'constructor'].map((key) => [key, { key }])),
    numbers: [0, -1, 0.1, 1e-300, 1.7e308, 2 ** 53, [2, [3]]],
    lists: [[1], [0.5, 2], [1, null, 2], [1, 2, 'a'], [[1, 2], 3]],
    others: [null, true, false, [], {}, [[]], [{}]],
  };
  const scenario = { ...wasm.example('queue'), view };
  assert.deepEqual(wasm.decodeLink(`#${wasm.encodeLink(scenario)}`), { scenario });
});
