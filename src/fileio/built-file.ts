import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The path of a file in `dist/`, whether the caller runs from the bundle or, under test, from `src/`. */
export function builtFile(name: string): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, 'dist', name);
}
