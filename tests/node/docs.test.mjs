import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { root } from '../../scripts/shell.mjs';

test("the manual's JavaScript example runs", () => {
  const [, input] = /```js\n([^]*?)```/.exec(readFileSync(`${root}/docs/apis.md`, 'utf8'));
  const printed = execFileSync(process.execPath, ['--input-type=module'], { cwd: root, input });
  assert.match(printed.toString(), /^At 55\.6% load, premium fares worst: .* on average/);
});
