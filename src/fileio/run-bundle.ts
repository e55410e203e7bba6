import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** What the build needs to save a bundle's bytecode. */
export interface RunningBundle {
  script: Script;
  bytecode: string;
}

/**
 * Runs `dist/NAME.cjs` from the bytecode that the build saved, because parsing a bundle takes as long as starting Node.
 * Another release of Node finds no bytecode of its own, and parses as usual. The caller is a CommonJS file in `dist/`.
 */
export function runBundle(name: string): RunningBundle {
  const folder = import.meta.dirname;
  const filename = join(folder, `${name}.cjs`);
  const bytecode = join(folder, `${name}-${process.version}-${process.platform}-${process.arch}.bytecode`);
  // A bundle is all ASCII.
  const script = new Script(readFileSync(filename, 'latin1'), {
    filename,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  script.runInThisContext()(require, folder, filename);
  return { script, bytecode };
}
