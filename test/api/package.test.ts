import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { examplesIn, install, PROJECT } from '../support/installed.ts';
import { user } from '../support/sq.ts';

const examples = examplesIn('reference/library.md', 'js');
const files = Object.fromEntries(examples.map(({ code }, at) => [`example-${at}.mjs`, code]));

function project(more = {}) {
  const sq = user({ ...files, ...more, 'crate/crate.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' });
  const node = (...args) =>
    spawnSync(process.execPath, args, { cwd: sq.folder, encoding: 'utf8', env: { SQ_HOME: sq.home } });
  return { root: install(sq.folder), node };
}

test('the examples in the docs print what they say, with the package as it is installed', () => {
  const { node, root } = project();
  expect(examples.length).toBeGreaterThan(2);
  for (const [at, { printed }] of examples.entries()) {
    expect(node(`example-${at}.mjs`)).toMatchObject({ status: 0, stdout: printed, stderr: '' });
  }
  const names = `import * as all from 'sq-assets'; console.log(Object.keys(all).join())`;
  expect(node('--input-type=module', '-e', names).stdout).toBe('RuleError,SqError,openWorkspace\n');
  for (const name of ['blender', 'python']) {
    expect(node(join(root, 'dist/sq.cjs'), 'integration', name)).toMatchObject({ status: 0, stderr: '' });
  }
});

// A quick build leaves the types out.
const hasTypes = existsSync(join(PROJECT, 'dist/types')) || process.env.SQ_REQUIRE_TOOLS;

test.skipIf(!hasTypes)('the examples pass a strict type check, and a mistake does not', () => {
  const wrong = `import { openWorkspace } from 'sq-assets';\nawait openWorkspace().publish('a', { keywords: 'wood' });`;
  const flags =
    '--noEmit --strict --allowJs --checkJs --module nodenext --target es2022 --lib es2022 --types node'.split(' ');
  const tsc = join(PROJECT, 'node_modules/typescript/bin/tsc');
  const { stdout } = project({ 'wrong.mts': wrong }).node(tsc, ...flags, ...Object.keys(files), 'wrong.mts');
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^wrong\.mts\(2,/)]);
});
