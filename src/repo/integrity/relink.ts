// A version's folder is only a view of its manifest, so it can be checked against it and made again.

import { lstatSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import {
  exists,
  flushAll,
  flushFolder,
  ignoring,
  makeFolder,
  move,
  readLink,
  remove,
  temporaryName,
  walk,
} from '../../fileio/index.ts';
import { isSameEntry, LEADS_NOWHERE } from '../../fileio/paths.ts';
import { isForbiddenHere, isForbiddenOnWindows, refusedPaths } from '../../fileio/portable-names.ts';
import { type Asset, listVersions, storeFolder, versionFolder, versionName, versionNamed } from '../asset.ts';
import { isPacked } from '../pack/packed-state.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { type Manifest, readManifest } from '../records/manifest.ts';
import { readPinLinks, writePin } from '../records/pin-links.ts';
import { locateFiles } from '../records/version-files.ts';
import { checksumFile } from '../store/digest.ts';
import { buildLinkTree } from '../store/link-tree.ts';
import { foundPlace, setAside } from './found.ts';
import { isRealFolder } from './listing.ts';

/** The paths at which the version's folder does not give what the manifest says. */
export function wrongLinks(asset: Asset, version: number, manifest: Manifest): Promise<string[]> {
  return wrongFiles(asset, versionFolder(asset, version), manifest);
}

/** The same for any folder that should show the version, such as a pin's mirror. */
export async function wrongFiles(asset: Asset, folder: string, manifest: Manifest): Promise<string[]> {
  if (!isRealFolder(folder)) return manifest.files.map(({ path }) => path);
  const wrong: string[] = [];
  for (const { path, location, xxh64 } of locateFiles(asset, manifest)) {
    if (isForbiddenHere(path) || (await leadsTo(join(folder, path), location, xxh64))) continue;
    if (!isLeftOut(asset, folder, path)) wrong.push(path);
  }
  return wrong;
}

/** A folder goes without the files whose names its disk refuses, and a mirror without those that its maker's did. */
function isLeftOut(asset: Asset, folder: string, path: string): boolean {
  if (!isForbiddenOnWindows(path) || statOrNothing(join(folder, path))) return false;
  if (versionNamed(basename(folder)) === undefined) return true;
  return ignoring(['EACCES', 'EPERM', 'EROFS'], () => refusedPaths(asset.repository.root, [path]).size > 0) ?? true;
}

/**
 * Makes the links at `paths` again, or the whole folder if it is gone. A real file in the way may be somebody's work,
 * so it is moved to `.metadata/found/`; those places are returned. Needs the asset's lock.
 */
export async function relinkVersion(
  asset: Asset,
  version: number,
  manifest: Manifest,
  paths: string[],
): Promise<string[]> {
  const destination = versionFolder(asset, version);
  const store = storeFolder(asset, '.data');
  const wanted = new Set(paths);
  const files = manifest.files.filter(({ path }) => wanted.has(path));
  const fresh = temporaryName(destination);
  await flushAll(buildLinkTree(fresh, { files, emptyFolders: manifest.emptyFolders, store, destination }));

  const found = foundPlace(asset, versionName(version));
  const kept: string[] = [];
  // A link in the folder's own place leads to files that are not the asset's to change.
  if (exists(destination) && !isRealFolder(destination)) kept.push(setAside(asset, destination));
  if (!exists(destination)) move(fresh, destination);
  // Folders come before their contents, so nothing is ever written through a link that stands in a folder's place.
  for (const entry of exists(fresh) ? [...walk(fresh)] : []) {
    const path = join(destination, entry.path);
    const present = lstatSync(path, { throwIfNoEntry: false });
    if (entry.type === 'folder' && present?.isDirectory()) continue;
    if (present?.isSymbolicLink()) remove(path);
    else if (present) kept.push(setAside(asset, path, join(found, entry.path)));
    if (entry.type === 'folder') makeFolder(path);
    else move(entry.location, path);
    flushFolder(dirname(path));
  }
  remove(fresh);
  flushFolder(asset.folder);
  // On a disk without symlinks a pin is a mirror, which has to follow.
  for (const [pin, pinned] of readPinLinks(asset)) if (pinned === version) kept.push(...writePin(asset, pin, version));
  return kept;
}

/** After objects were replaced: hard links and copies of them, unlike symlinks, still hold the old content. */
export async function relinkVersions(asset: Asset, objects: readonly string[]): Promise<void> {
  const replaced = new Set(objects);
  for (const version of listVersions(asset).filter((each) => !isPacked(asset, each))) {
    const whole = unlessDamaged(() => readManifest(asset, version));
    const manifest = whole && { ...whole, files: whole.files.filter(({ object = '' }) => replaced.has(object)) };
    const wrong = manifest ? await wrongLinks(asset, version, manifest) : [];
    if (manifest && wrong.length > 0) await relinkVersion(asset, version, manifest, wrong);
  }
}

/** Whether `path` is a link to the content at `location`, or a true copy of it. */
export async function leadsTo(path: string, location: string, xxh64: string): Promise<boolean> {
  const target = readLink(path);
  if (target !== undefined) return resolve(dirname(path), target) === location;
  if (!statOrNothing(path)?.isFile()) return false;
  return isSameEntry(path, location) || (await checksumFile(path)).xxh64 === xxh64;
}

function statOrNothing(path: string): Stats | undefined {
  // SMB says EINVAL for a name that it does not allow.
  return ignoring([...LEADS_NOWHERE, 'EINVAL'], () => statSync(path));
}
