// What people save into a version's folder by hand is in no manifest and no store, so it exists nowhere else.
import { lstatSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ignoring, ignoringAsync, MISSING, type WalkEntry } from '../../fileio/index.ts';
import { foldName } from '../../fileio/paths.ts';
import { type Asset, type AssetVersion, recordFolder, versionFolder } from '../asset.ts';
import { MANIFEST_NAME, type Manifest, type ManifestFile } from '../records/manifest.ts';
import { locateFiles } from '../records/version-files.ts';
import { filesUnder } from './listing.ts';
import { leadsTo } from './relink.ts';

type Listing = Pick<Manifest, 'files'>;

/** A folder that is closed to us, or goes while we look, must stop neither a check nor a copy of what is stored. */
export const UNLISTABLE: readonly string[] = [...MISSING, 'EACCES', 'EPERM'];

/** Those of a folder's files that the manifest does not list. */
export function addedFiles(folder: string, { files }: Listing, entries = filesUnder(folder)): WalkEntry[] {
  const listed = new Set(files.map(({ path }) => path));
  const unlisted = entries.filter(({ path }) => !listed.has(path));
  if (unlisted.length === 0) return [];
  // Some disks give a name back in another letter case, or with its accents decomposed.
  const spellings = new Map(files.map(({ path }) => [foldName(path), path]));
  return unlisted.filter(({ path, location }) => {
    const spelling = spellings.get(foldName(path));
    return spelling === undefined || inodeOf(join(folder, spelling)) !== inodeOf(location);
  });
}

/**
 * The added files, and those that were saved in place of a link, as many programs do. Only a file that has changed
 * since `sinceMs` is read to tell the second kind from the copies that a disk without links holds.
 */
export async function unstoredFiles(asset: Asset, folder: string, listing: Listing, sinceMs = 0): Promise<WalkEntry[]> {
  const entries = filesUnder(folder);
  const unstored = addedFiles(folder, listing, entries);
  const real = new Map(entries.filter(({ type }) => type === 'file').map((entry) => [entry.path, entry]));
  for (const { path, location, xxh64 } of real.size > 0 ? locateFiles(asset, listing) : []) {
    const entry = real.get(path);
    const isRecent = entry && (lstatSync(entry.location, { throwIfNoEntry: false })?.ctimeMs ?? 0) > sinceMs;
    if (isRecent && !(await leadsTo(entry.location, location, xxh64))) unstored.push(entry);
  }
  return unstored;
}

/** The paths that a copy of the version goes without. Without a manifest's `files`, the folder is the version. */
export async function leftBehind(
  { asset, version }: AssetVersion,
  files: ManifestFile[] | undefined,
): Promise<string[]> {
  if (!files) return [];
  const written = statSync(join(recordFolder(asset, version), MANIFEST_NAME), { throwIfNoEntry: false })?.mtimeMs;
  const unstored = await ignoringAsync(UNLISTABLE, () =>
    unstoredFiles(asset, versionFolder(asset, version), { files }, written),
  );
  return (unstored ?? []).map(({ path }) => path);
}

const inodeOf = (path: string): bigint | undefined => ignoring(MISSING, () => lstatSync(path, { bigint: true }).ino);
