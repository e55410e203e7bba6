// A scratch library for the assets in examples/.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';

export const PROJECT = join(import.meta.dirname, '..');

// A Squirrel user's variables would lead us into their own repositories.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUIRREL_')));

/** Empties scratch/NAME, and gives a function that shows and runs a command with its settings and library there. */
export function freshLibrary(name) {
  const home = join(PROJECT, 'scratch', name);
  rmSync(home, { recursive: true, force: true });
  function sq(...args) {
    console.log(`\n$ sq ${args.map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' ')}`);
    execFileSync(process.execPath, ['dist/sq.cjs', ...args], {
      cwd: PROJECT,
      env: { ...env, SQ_HOME: home },
      stdio: 'inherit',
    });
  }
  return { home, sq };
}
