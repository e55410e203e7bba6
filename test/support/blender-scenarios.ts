import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

const SCENARIOS = join(import.meta.dirname, '../integrations/blender');

/** Runs a scenario in a user's folder, and returns what it saw. It can install the add-on's zip, which is written first. */
export function inBlender(sq, scenario, { window = false, env = {} } = {}) {
  if (!existsSync(join(sq.folder, 'sq-blender.zip'))) sq.ok('integration', 'blender');
  const seen = join(sq.folder, 'seen.json');
  rmSync(seen, { force: true });
  const setUp = `import sys; sys.dont_write_bytecode = True; sys.path.append(${JSON.stringify(SCENARIOS)})`;
  const flags = [
    '--factory-startup',
    '-noaudio',
    '--python-expr',
    setUp,
    '--python',
    join(SCENARIOS, `${scenario}.py`),
  ];
  const [program, ...args] = window ? ['xvfb-run', '-a', 'timeout', '200', 'blender'] : ['blender', '--background'];
  const { stdout, stderr } = spawnSync(program, [...args, ...flags], {
    cwd: sq.folder,
    encoding: 'utf8',
    timeout: 220_000,
    // Blender may take its Python from the PATH, where a user's own would come first.
    env: { PATH: `/usr/bin:${process.env.PATH}`, HOME: sq.root, TMPDIR: sq.root, SQ_HOME: sq.home, ...env },
  });
  expect(existsSync(seen), stdout + stderr).toBe(true);
  expect(readdirSync(sq.root).filter((name) => name.startsWith('sq-blender-'))).toEqual([]);
  return JSON.parse(readFileSync(seen, 'utf8'));
}
