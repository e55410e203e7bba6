// `.journal/` tells every user's cache which assets have changed. It holds no truth: deleting it loses nothing.
import { dirname, join } from 'node:path';
import { flushFile } from '../fileio/flush.ts';
import {
  announce,
  appendFile,
  exists,
  listFolder,
  makeFolder,
  readOwner,
  thisHost,
  thisUser,
  uniqueToken,
} from '../fileio/index.ts';
import { staysInside } from '../fileio/paths.ts';
import type { Asset } from './asset.ts';
import { stampOf } from './cache/stamp.ts';
import { removeIfLink } from './records/record-text.ts';
import type { Repository } from './repository.ts';

/** A change that has begun and not ended: it is running now, or its process died. */
export interface OpenChange {
  /** A presence file, for `isAbandoned`. */
  file: string;
  /** The asset's path within the repository. */
  path?: string;
}

/** One line of a writer's log. */
export interface Notice {
  /** The asset's path within the repository. */
  path: string;
  /** For a new asset: its category's stamps just before and after its folder was made. */
  before?: string;
  after?: string;
}

/** The first line of every log. A log without it has lost its beginning. */
export const LOG_HEADING = '{"journal":1}\n';

export const journalFolder = (repository: Repository): string => join(repository.root, '.journal');
const openFolder = (repository: Repository): string => join(journalFolder(repository), 'open');

/** Marks an asset as being changed, so that a kill or a power cut before `writeNotice` is still noticed. */
export function beginChange(repository: Repository, path: string): Disposable {
  makeFolder(openFolder(repository));
  const file = join(openFolder(repository), uniqueToken());
  const presence = announce(file, path);
  try {
    // A journalling disk makes the new name durable along with the content.
    flushFile(file);
  } catch (error) {
    presence[Symbol.dispose]();
    throw error;
  }
  return presence;
}

export function openChanges(repository: Repository): OpenChange[] {
  return listFolder(openFolder(repository)).map(({ name }) => {
    const file = join(openFolder(repository), name);
    const path = readOwner(file)?.about;
    return { file, path: typeof path === 'string' && staysInside(path) ? path : undefined };
  });
}

/** Says that an asset has changed. */
export function writeNotice(repository: Repository, path: string): void {
  append(repository, { path });
}

/** Makes an asset's folder inside an existing category, in a way that spares every cache from listing the category. */
export function createAssetFolder(asset: Asset): void {
  const category = dirname(asset.folder);
  const before = stampOf(category);
  if (makeFolder(asset.folder) === undefined) return;
  const after = stampOf(category);
  // A folder's link count gives away another change in between, and a coarse clock would hide one that follows.
  if (!before || !after || after.coarse || ![0, 1].includes(after.links - before.links)) return;
  append(asset.repository, { path: asset.path, before: before.value, after: after.value });
}

/** Each user on each host has a log, because appends from two hosts can clash on NFS. */
function append(repository: Repository, notice: Notice): void {
  const writer = `${thisUser()}@${thisHost()}`.replace(/[^\w@.-]/g, '_');
  const log = join(journalFolder(repository), `${writer}.log`);
  removeIfLink(log);
  const isNew = !exists(log);
  if (isNew) makeFolder(openFolder(repository));
  // The time makes each line unique, so a reader can tell whether the log it had read is still there.
  const line = JSON.stringify({ ...notice, time: Date.now() });
  // The line break in front ends a notice that a crash cut short.
  appendFile(log, `${isNew ? LOG_HEADING : ''}\n${line}\n`);
}
