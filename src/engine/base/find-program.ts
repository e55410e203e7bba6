import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, extname, isAbsolute, join } from 'node:path';
import { ignoring, MISSING } from '../../fileio/index.ts';

/** Where a program is on the PATH. Relative entries are passed over: they could mean one that came with an asset. */
export function findProgram(name: string): string | undefined {
  const file = process.platform === 'win32' && extname(name) === '' ? `${name}.exe` : name;
  const isRunnable = (path: string): boolean =>
    ignoring(
      [...MISSING, 'EACCES', 'ENAMETOOLONG'],
      () => accessSync(path, constants.X_OK) ?? statSync(path).isFile(),
    ) ?? false;
  const folders = (process.env.PATH ?? '').split(delimiter).filter(isAbsolute);
  return folders.map((folder) => join(folder, file)).find(isRunnable);
}
