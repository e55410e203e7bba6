// An update deletes none of the user's files. It moves them into the record's folder: to `replaced/`, if they are as
// they were checked out, and otherwise to `kept/`, which is never emptied. A program that has a file open may still
// write to it there, so only the next update clears `replaced/`, after reading each file again.
import { basename, dirname, join } from 'node:path';
import { removeFile } from '../../fileio/folders.ts';
import {
  exists,
  fileSize,
  listFolder,
  makeFolder,
  move,
  removeEmptyFolder,
  tryHardLink,
  uniqueToken,
  walk,
} from '../../fileio/index.ts';
import { isWithin, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, storeFolder } from '../../repo/asset.ts';
import { packsFolder } from '../../repo/pack/pack-file.ts';
import { digestFile, sha256InName } from '../../repo/store/digest.ts';
import { checkoutFolder, type PendingChange } from '../../repo/user/checkout-record.ts';
import { LocalFiles } from './local-files.ts';

export class SetAside {
  /** The paths that have gone to `kept/`, and where they are. */
  readonly kept: { path: string; location: string }[] = [];
  readonly #replaced: string;
  readonly #keptFolder: string;

  constructor(private readonly root: string) {
    const folder = checkoutFolder(root);
    this.#replaced = join(folder, 'replaced');
    this.#keptFolder = join(folder, 'kept', `${new Date().toISOString().slice(0, 10)}-${uniqueToken()}`);
  }

  /** For a file with the content `sha256`, which a version has. Returns where it is now. */
  replace(location: string, path: string, sha256: string): string {
    const place = join(this.#replaced, sha256, path);
    if (exists(place) || realLocation(place) !== place) return this.keep(location, path);
    makeFolder(dirname(place));
    move(location, place);
    return place;
  }

  /** For what may be somebody's work. Returns where it is now. */
  keep(location: string, path: string): string {
    let place = join(this.#keptFolder, path);
    for (let count = 2; exists(place) || realLocation(place) !== place; count++) {
      place = join(`${this.#keptFolder}-${count}`, path);
    }
    makeFolder(dirname(place));
    move(location, place);
    this.kept.push({ path, location: place });
    return place;
  }

  /** A kill can fall between moving a file away and putting its successor in. That is no deletion by the user. */
  putBack(pending: readonly PendingChange[]): void {
    const local = new LocalFiles(this.root);
    for (const { path, had, wants } of pending) {
      const [place, to] = [join(this.#replaced, had?.sha256 ?? '', path), join(this.root, path)];
      const isThere = had && wants && exists(place) && realLocation(place) === place;
      if (isThere && local.at(path).is === 'absent' && !exists(to)) putNew(this.root, place, to);
    }
  }

  /** Removes what an earlier update replaced, if it is unchanged and the asset still stores it. The rest is kept. */
  async clear(asset: Asset, signal?: AbortSignal): Promise<void> {
    if (!exists(this.#replaced)) return;
    const isStored = storedContent(asset, signal);
    for (const { path, location, type } of [...walk(this.#replaced)].reverse()) {
      try {
        const digest = type === 'file' ? await digestFile(location, { signal }) : undefined;
        if (type === 'folder') removeEmptyFolder(location);
        else if (digest?.sha256 === path.split('/')[0] && (await isStored(digest))) removeFile(location);
        else this.keep(location, path.slice(path.indexOf('/') + 1));
      } catch {
        // It is in use, and waits for the next update.
        signal?.throwIfAborted();
      }
    }
    removeEmptyFolder(this.#replaced);
  }
}

/** Moves a file to a place among the user's files where nothing is. It fails, and replaces nothing, if something is. */
export function putNew(root: string, from: string, to: string): void {
  makeFolderIn(root, dirname(to));
  if (exists(to)) throw new SqError('conflict', text.checkout.inTheWay(to));
  // Unlike a rename, a link fails if a program has saved a file there just now.
  if (tryHardLink(from, to)) removeFile(from);
  else move(from, to);
}

/** Whatever links and other spellings a path goes through, it must end among the working copy's own files. */
export function makeFolderIn(root: string, folder: string): void {
  const real = realLocation(folder);
  if (!isWithin(root, real) || isWithin(checkoutFolder(root), real)) {
    throw new SqError('conflict', text.housekeeping.freeze.leadsOut(folder, root));
  }
  makeFolder(folder);
}

function storedContent(
  asset: Asset,
  signal?: AbortSignal,
): (content: { sha256: string; size: number }) => Promise<boolean> {
  const stored = [storeFolder(asset, '.data'), packsFolder(asset)].flatMap((folder) =>
    listFolder(folder).flatMap((entry) => (entry.isFile() ? [join(folder, entry.name)] : [])),
  );
  const hashes = new Set(stored.map((object) => sha256InName(basename(object))));
  // The names of Squirrel's objects say nothing of their content.
  const unread = new Set(stored.filter((object) => sha256InName(basename(object)) === undefined));
  return async ({ sha256, size }) => {
    for (const object of hashes.has(sha256) ? [] : [...unread].filter((each) => fileSize(each) === size)) {
      hashes.add((await digestFile(object, { signal })).sha256);
      unread.delete(object);
    }
    return hashes.has(sha256);
  };
}
