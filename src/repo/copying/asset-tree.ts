// An asset's folder as a whole, for moving and copying it. Everything here needs the asset's lock.
import { lstatSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import {
  exists,
  flushAll,
  inParallel,
  makeFolder,
  readLink,
  swapSymlink,
  trySymlink,
  type WalkEntry,
  walk,
} from '../../fileio/index.ts';
import { shareOrCopy, tryShare } from '../../fileio/links.ts';
import { isWithin, realLocation } from '../../fileio/paths.ts';
import { refusedPaths } from '../../fileio/portable-names.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../asset.ts';
import { isLitter } from '../integrity/listing.ts';
import { isPinWhole, readPinLinks, writePin } from '../records/pin-links.ts';
import { checksumFile, digestFile, sha256InName } from '../store/digest.ts';
import { refuseCollisions } from '../store/link-tree.ts';
import { byteCounter, type Task } from '../task.ts';

const FILES_IN_FLIGHT = 4;

/** What running processes keep in an asset: its lock, publishes under way, and what is on its way out. */
const IN_USE = /^\.metadata\/\.(lock|staging-|discarded-)/;
/** Content never changes, so two assets can share it. A pack is always copied, since many versions count on it. */
const CONTENT = /^\.(data|thumbnaildata)\/(?!packs\/)/;

/** What the asset consists of, less the paths that match `unwanted`. */
export function assetEntries(asset: Asset, unwanted?: RegExp): WalkEntry[] {
  const isWanted = ({ path, type }: WalkEntry): boolean =>
    type !== 'other' && !IN_USE.test(path) && !unwanted?.test(path);
  return [...walk(asset.folder, isWanted)].filter(isWanted);
}

/** Rewrites any link that would break if the asset's folder moved. Each still leads where it did. */
export function makeLinksPortable(asset: Asset): void {
  for (const entry of assetEntries(asset).filter(({ type }) => type === 'link')) {
    const target = portableTarget(asset, entry);
    if (target !== readLink(entry.location)) swapSymlink(target, entry.location);
  }
}

/** Builds, durably, the same entries in `copy.folder`. Content shares its space where the disk allows it. */
export async function copyEntries(asset: Asset, entries: readonly WalkEntry[], copy: Asset, task: Task): Promise<void> {
  const ofType = (wanted: WalkEntry['type']): WalkEntry[] => entries.filter(({ type }) => type === wanted);
  const folders = [copy.folder, ...ofType('folder').map(({ path }) => join(copy.folder, path))];
  makeFolder(copy.folder);
  refuseUnfitNames(copy.folder, entries);
  for (const folder of folders) makeFolder(folder);

  // A copy in another repository may be the backup, which a save into a hard link would spoil too.
  const mayHardLink = asset.repository.root === copy.repository.root;
  const unshared: WalkEntry[] = [];
  const written: string[] = [];
  for (const entry of ofType('file')) {
    const to = join(copy.folder, entry.path);
    const method = CONTENT.test(entry.path) ? tryShare(entry.location, to, { mayHardLink }) : undefined;
    if (!method) unshared.push(entry);
    if (method !== 'hardlink') written.push(to);
  }
  const total = unshared.reduce((sum, { location }) => sum + lstatSync(location).size, 0);
  const count = byteCounter(task, 'copying', total);
  await inParallel(unshared, FILES_IN_FLIGHT, (entry) => copyChecked(asset, entry, copy, count, task.signal));

  const standIns = ofType('link').flatMap((entry) => copyLink(asset, entry, copy));
  for (const [pin, version] of readPinLinks(asset)) {
    if (!isPinWhole(copy, pin, version)) writePin(copy, pin, version);
  }
  await flushAll([...written, ...standIns, ...folders]);
}

/** A move removes the original, so nothing may be left out. */
function refuseUnfitNames(folder: string, entries: readonly WalkEntry[]): void {
  const refused = refusedPaths(
    folder,
    entries.map(({ path }) => path),
  );
  if (refused.size > 0) throw new SqError('bad-file', text.storage.namesRefused([...refused]));
  refuseCollisions(
    folder,
    entries.flatMap(({ path, type }) => (type === 'folder' ? [] : path)),
  );
}

/** Whether `copy` has everything that the asset has, byte for byte. */
export async function isWhollyIn(asset: Asset, copy: Asset, { signal }: Task): Promise<boolean> {
  for (const entry of assetEntries(asset)) {
    const twin = join(copy.folder, entry.path);
    if (!exists(twin)) return false;
    if (entry.type === 'link' && (readLink(twin) ?? readLink(entry.location)) !== readLink(entry.location))
      return false;
    if (entry.type !== 'file') continue;
    if (!lstatSync(twin).isFile()) return false;
    const [ours, theirs] = [await digestFile(entry.location, { signal }), await digestFile(twin, { signal })];
    if (ours.sha256 !== theirs.sha256) return false;
  }
  return true;
}

/**
 * People save into an asset's folder without taking its lock. The function that this returns gives the files that are
 * new or changed since it was last called, or at first, since now.
 */
export function watchForSaves(asset: Asset): () => WalkEntry[] {
  const seen = new Map<string, string>();
  const isNews = ({ path, location, type }: WalkEntry): boolean => {
    const stats = type === 'file' ? lstatSync(location, { bigint: true, throwIfNoEntry: false }) : undefined;
    const signature = stats && `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
    if (signature === undefined || signature === seen.get(path)) return false;
    seen.set(path, signature);
    return !isLitter(path);
  };
  const saved = (): WalkEntry[] => assetEntries(asset).filter(isNews);
  saved();
  return saved;
}

/** Relative for a link within the asset, absolute for one that leaves it. */
function portableTarget(asset: Asset, entry: WalkEntry): string {
  const target = readLink(entry.location) ?? '';
  const from = dirname(join(asset.folder, untrashed(entry.path)));
  const reached = resolve(from, target);
  if (isWithin(asset.folder, reached)) return isAbsolute(target) ? relative(from, reached) : target;
  const [real, realFolder] = [realLocation(reached), realLocation(asset.folder)];
  return isWithin(realFolder, real) ? relative(from, join(asset.folder, relative(realFolder, real))) : reached;
}

/** Links in the trash are written for the place that they will be restored to. */
const untrashed = (path: string): string => path.replace(/^\.trash\//, '');

/** The copy is read back, since a move is about to remove the original. */
async function copyChecked(
  asset: Asset,
  { path, location }: WalkEntry,
  copy: Asset,
  count: (bytes: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  const to = join(copy.folder, path);
  const { mode } = lstatSync(location);
  // The umask decides who may use the copy; it stays read-only or executable if it was.
  const permissions = 0o444 | (mode & 0o200 ? 0o222 : 0) | (mode & 0o100 ? 0o111 : 0);
  const read = await digestFile(location, { to, mode: permissions, signal, onChunk: ({ length }) => count(length) });
  const named = CONTENT.test(path) ? sha256InName(basename(path)) : undefined;
  if (named !== undefined && named !== read.sha256) {
    throw new SqError('damaged', text.storage.contentDamaged(path, asset.uri));
  }
  if ((await checksumFile(to, { signal })).xxh64 !== read.xxh64)
    throw new SqError('io', text.storage.copyDiffers(path));
}

/** Returns the copy that stands in for the link on a disk without symlinks. Pins are written afresh there. */
function copyLink(asset: Asset, entry: WalkEntry, copy: Asset): string[] {
  const [target, link] = [portableTarget(asset, entry), join(copy.folder, entry.path)];
  if (trySymlink(target, link)) return [];
  if (isAbsolute(target)) throw new SqError('io', text.housekeeping.linksRefused(entry.path));
  const content = join(copy.folder, dirname(untrashed(entry.path)), target);
  if (!entry.path.includes('/') && lstatSync(content, { throwIfNoEntry: false })?.isFile() !== true) return [];
  return shareOrCopy(content, link) === 'copy' ? [link] : [];
}
