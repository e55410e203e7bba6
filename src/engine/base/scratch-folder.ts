import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listFolder, makeFolder, remove, uniqueToken } from '../../fileio/index.ts';

const prefixOf = (pid: number): string => `sq-render-${pid}-`;

/** A new folder for a previewer that must hand files to another program. */
export function createScratchFolder(): Disposable & { path: string } {
  const path = join(tmpdir(), prefixOf(process.pid) + uniqueToken());
  makeFolder(path);
  return { path, [Symbol.dispose]: () => remove(path) };
}

/** Clears up after a rendering process that could not do so itself. */
export function removeScratchFolders(pid: number): void {
  for (const { name } of listFolder(tmpdir())) {
    try {
      if (name.startsWith(prefixOf(pid))) remove(join(tmpdir(), name));
    } catch {
      // Another user's, from an earlier process with the same id.
    }
  }
}
