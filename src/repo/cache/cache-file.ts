// A cache is `sq-<hash of owner and root>-<generation>.sqlite`. One that is given up is followed by the next
// generation, never by a file of the same name: other processes may still have its write-ahead log open.

import { statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { localFileSystem } from '../../fileio/file-system.ts';
import { listFolder, makeFolder, openAppend, remove, thisHost, thisUser } from '../../fileio/index.ts';
import type { Repository } from '../repository.ts';
import { fileKey } from '../user/file-key.ts';

/** The file to use, made if need be. Processes that give up the same `unusable` file agree on its successor. */
export function chooseCacheFile(folder: string, repository: Repository, unusable?: string): string {
  makeFolder(folder);
  const prefix = `sq-${fileKey(`${ownerIn(folder)}:${repository.root}`)}-`;
  const fileOf = (generation: number): string => join(folder, `${prefix}${generation}.sqlite`);
  const found = listFolder(folder).flatMap(({ name }) => {
    const generation = name.startsWith(prefix) && /^(\d{1,9})\.sqlite(-\w+)?$/.exec(name.slice(prefix.length))?.[1];
    return generation ? [{ path: join(folder, name), generation: Number(generation) }] : [];
  });
  const newest = Math.max(0, ...found.map(({ generation }) => generation));
  if (fileOf(newest) !== unusable && found.some(({ path }) => path === fileOf(newest))) return fileOf(newest);

  openAppend(fileOf(newest + 1), { mode: 0o600 }).close();
  for (const { path } of found) remove(path);
  return fileOf(newest + 1);
}

/**
 * Processes that share a write-ahead log must share memory too, so those of two machines would damage it. In a folder
 * that others may have mounted, such as a home on NFS, each machine therefore has files of its own.
 */
function ownerIn(folder: string): string {
  const isLocal =
    process.platform === 'linux'
      ? localFileSystem(folder) !== undefined
      : statSync(folder).dev === statSync(tmpdir(), { throwIfNoEntry: false })?.dev;
  return isLocal ? thisUser() : `${thisUser()}@${thisHost()}`;
}
