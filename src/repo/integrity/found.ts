// `.metadata/found/` keeps what sq has to put out of its way and cannot tell from somebody's work. Nothing empties it.

import { lstatSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import {
  exists,
  fileSize,
  flushFolder,
  ignoring,
  makeFolder,
  move,
  openRead,
  openWrite,
  readBytes,
  tryHardLink,
  uniqueToken,
  type WalkEntry,
  walk,
} from '../../fileio/index.ts';
import { isSameEntry, LEADS_NOWHERE } from '../../fileio/paths.ts';
import { type Asset, listVersions, metadataFolder, storeFolder, versionFolder } from '../asset.ts';
import { objectName, sha256Of } from '../store/digest.ts';
import { foldersAbove } from '../store/merge-files.ts';
import { filesUnder } from './listing.ts';

const BYTES_AT_ONCE = 1 << 20;
const LARGEST_PICTURE = 256 << 20;

/** A place in `found/` that is not taken. */
export const foundPlace = (asset: Asset, name: string): string =>
  join(metadataFolder(asset), 'found', uniqueToken(), name);

/** Moves a file, link or folder into `found/`, and returns where it is now. */
export function setAside(asset: Asset, location: string, place = foundPlace(asset, basename(location))): string {
  makeFolderDurably(dirname(place));
  move(location, place);
  flushFolder(dirname(place));
  return place;
}

/**
 * Keeps a damaged object that is about to be replaced: an artist who saves through a version's link changes the object
 * itself. The object stays, so that it is never missing. Returns the copy's place, unless there was nothing to keep.
 */
export function keepDamaged(asset: Asset, object: string, path: string): string | undefined {
  const stats = lstatSync(object, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return undefined;
  // What the disk can no longer read must not stand in the way of healing.
  return ignoring(['EIO'], () => keepCopy(object, foundPlace(asset, basename(path))));
}

/**
 * Where a pin is a real folder, on a disk without symlinks or after a zip, people save into it. Before it is discarded,
 * this keeps each file that no version has, and returns where. `mirrored` is the version that it should be a copy of.
 */
export function keepSavedInPin(asset: Asset, folder: string, mirrored: number | undefined): string[] {
  const versions = [...new Set([mirrored ?? [], listVersions(asset).reverse()].flat())];
  const inVersions = (path: string): string[] => versions.map((version) => join(versionFolder(asset, version), path));
  const isStored = ({ path, location }: WalkEntry): boolean =>
    versions.some((version) => haveSameBytes(location, join(versionFolder(asset, version), path)));
  const saved = filesUnder(folder).filter((entry) => entry.type === 'file' && !isStored(entry));
  const place = foundPlace(asset, basename(folder));
  const paths = new Set(saved.map(({ path }) => outermostForeign(path, (above) => inVersions(above).some(exists))));
  return Array.from(paths, (path) => setAside(asset, join(folder, path), join(place, path)));
}

/**
 * What to set aside in order to keep a file: the outermost folder above it that is not ours, or else the file. Over SMB
 * such a folder may be somebody's link, which must be moved and never emptied.
 */
export function outermostForeign(path: string, isOurs: (folder: string) => boolean): string {
  return foldersAbove(path).findLast((folder) => !isOurs(folder)) ?? path;
}

/** Keeps the pictures that were put into a thumbnails folder by hand, and so are in no store. */
export function keepUnstoredPictures(asset: Asset, folder: string): void {
  const place = foundPlace(asset, basename(folder));
  for (const { path, location } of unstoredPictures(asset, folder)) keepCopy(location, join(place, path));
}

export function unstoredPictures(asset: Asset, folder: string): WalkEntry[] {
  if (!lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  const store = storeFolder(asset, '.thumbnaildata');
  const isStored = ({ path, location }: WalkEntry): boolean =>
    fileSize(location) <= LARGEST_PICTURE && exists(join(store, objectName(sha256Of(readBytes(location)), path)));
  return [...walk(folder)].filter((entry) => entry.type === 'file' && !isStored(entry));
}

/** Puts a durable copy of a file at a place in `found/`, and returns that place. */
export function keepCopy(file: string, place: string): string {
  makeFolderDurably(dirname(place));
  if (!tryHardLink(file, place)) copyDurably(file, place);
  flushFolder(dirname(place));
  return place;
}

/** A flushed file is still lost in a power cut if a new folder above it is. */
function makeFolderDurably(folder: string): void {
  const first = makeFolder(folder);
  if (first === undefined) return;
  for (let made = folder; made.length >= first.length; made = dirname(made)) flushFolder(dirname(made));
}

function copyDurably(file: string, place: string): void {
  using from = openRead(file);
  using to = openWrite(place);
  const buffer = Buffer.allocUnsafe(BYTES_AT_ONCE);
  for (let count = from.read(buffer); count > 0; count = from.read(buffer)) to.write(buffer.subarray(0, count));
  to.flush();
}

export function haveSameBytes(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => ignoring(LEADS_NOWHERE, () => statSync(path, { bigint: true })));
  if (!a || !b?.isFile() || a.size !== b.size) return false;
  if (a.nlink > 1 && isSameEntry(first, second)) return true;
  using one = openRead(first);
  using other = openRead(second);
  const [ours, theirs] = [0, 1].map(() => Buffer.alloc(Math.min(Number(a.size), BYTES_AT_ONCE)));
  while (one.read(ours) + other.read(theirs) > 0) if (!ours.equals(theirs)) return false;
  return true;
}
