import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { chartSvg, decodeLink, encodeLink, example, solve } from '../../lib/index.js';

const file = (path) => new URL(`../../${path}`, import.meta.url);

test('solve takes JSON text too, and describes charts only when asked', () => {
  const scenario = example('queue');
  assert.deepEqual(solve(JSON.stringify(scenario)), solve(scenario));
  assert.deepEqual(solve(scenario).charts, []);
  const [chart] = solve(scenario, { charts: true }).charts;
  assert.match(chartSvg(chart, { width: 500, theme: 'dark' }), /^<svg [^>]*width="500"/);
});

test('what is not a scenario is refused, and an unknown example throws', () => {
  const circular = { model: 'queue' };
  circular.view = circular;
  for (const input of [undefined, null, 7, '{', [], circular])
    assert.ok(solve(input).errors.length > 0);
  assert.throws(() => example('nothing'), RangeError);
});

test('every gallery scenario survives a link of under 2,000 characters', () => {
  for (const name of readdirSync(file('www/gallery'))) {
    const scenario = JSON.parse(readFileSync(file(`www/gallery/${name}`)));
    const link = `https://example.org/flowlab/#${encodeLink(scenario)}`;
    assert.ok(link.length < 2000, `${name}: ${link.length}`);
    assert.deepEqual(decodeLink(link), { scenario });
  }
});

test('the package and the crate have one version, and the lock file names no host', () => {
  const { version } = JSON.parse(readFileSync(file('package.json')));
  assert.ok(readFileSync(file('Cargo.toml'), 'utf8').includes(`\nversion = "${version}"`));
  assert.doesNotMatch(readFileSync(file('package-lock.json'), 'utf8'), /"resolved"/);
});
