// `.journal/` tells every user's cache which assets have changed. It holds no truth: deleting it loses nothing.
import { join } from 'node:path';
import {
  announce,
  appendFile,
  listFolder,
  makeFolder,
  readOwner,
  thisHost,
  thisUser,
  uniqueToken,
} from '../fileio/index.ts';
import { staysInside } from './manifest.ts';
import type { Repository } from './repository.ts';

/** A change that has begun and not ended: it is running now, or its process died. */
export interface OpenChange {
  /** A presence file, for `isAbandoned`. */
  file: string;
  /** The asset's path within the repository. */
  path?: string;
}

const journalFolder = (repository: Repository): string => join(repository.root, '.journal');
const openFolder = (repository: Repository): string => join(journalFolder(repository), 'open');

/** Marks an asset as being changed, so that a crash before `writeNotice` is still noticed. */
export function beginChange(repository: Repository, path: string): Disposable {
  makeFolder(openFolder(repository));
  return announce(join(openFolder(repository), uniqueToken()), path);
}

export function openChanges(repository: Repository): OpenChange[] {
  return listFolder(openFolder(repository)).map(({ name }) => {
    const file = join(openFolder(repository), name);
    const path = readOwner(file)?.about;
    return { file, path: typeof path === 'string' && staysInside(path) ? path : undefined };
  });
}

/** Says that an asset has changed. Each user on each host has a file, because appends from two hosts can clash on NFS. */
export function writeNotice(repository: Repository, path: string): void {
  const writer = `${thisUser()}@${thisHost()}`.replace(/[^\w@.-]/g, '_');
  // The line break in front ends a notice that a crash cut short.
  appendFile(join(journalFolder(repository), `${writer}.log`), `\n${JSON.stringify({ path })}\n`);
}
