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

const foldersOfJob: Disposable[] = [];

/** A new folder that lasts until the rendering process has done its job. */
export function scratchFolderOfJob(): string {
  const folder = createScratchFolder();
  foldersOfJob.push(folder);
  return folder.path;
}

export function removeScratchFoldersOfJob(): void {
  for (const folder of foldersOfJob.splice(0)) folder[Symbol.dispose]();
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
