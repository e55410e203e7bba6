// The renderer and the scanners need real files. For a packed version they get copies in the user's cache, which go
// when the process ends.
import { statSync, utimesSync } from 'node:fs';
import { basename, join } from 'node:path';
import { exists, listFolder, makeFolder, move, remove, temporaryName, uniqueToken } from '../../fileio/index.ts';
import type { Asset } from '../asset.ts';
import { intactDigest } from '../integrity/intact.ts';
import type { VersionFile } from '../records/version-files.ts';
import type { Workspace } from '../user/workspace.ts';
import { digestContent } from './content.ts';

/** After so long, a copy is a leftover of a killed process, or of an earlier job of a server or worker. */
const KEPT_MS = 6 * 3_600_000;

/** This process's folder in each cache. */
const ownFolders = new Map<string, string>();

/** The same files, each of which is now a real file at its `location`. */
export async function borrowFiles(
  workspace: Workspace,
  { uri }: Asset,
  files: VersionFile[],
  signal?: AbortSignal,
): Promise<VersionFile[]> {
  if (!files.some(({ packed }) => packed)) return files;
  const folder = ownFolder(workspace);
  const borrowed: VersionFile[] = [];
  for (const file of files) {
    const location = join(folder, basename(file.location));
    if (file.packed) await copyUnlessThere(uri, file, location, signal);
    borrowed.push(file.packed ? { ...file, location, packed: false } : file);
  }
  return borrowed;
}

/** A folder for plain copies that only this process uses. */
export function ownFolder({ cacheFolder }: Workspace): string {
  const all = join(cacheFolder, 'borrowed');
  const folder = ownFolders.get(all) ?? join(all, uniqueToken());
  if (!ownFolders.has(all)) process.once('exit', () => remove(folder));
  ownFolders.set(all, folder);
  for (const { name } of listFolder(all)) removeStale(join(all, name));
  makeFolder(folder);
  return folder;
}

function removeStale(folder: string): void {
  const isStale = (path: string): boolean =>
    Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > KEPT_MS;
  const copies = listFolder(folder).map(({ name }) => join(folder, name));
  for (const path of [...copies, folder].every(isStale) ? [folder] : copies.filter(isStale)) remove(path);
}

async function copyUnlessThere(uri: string, file: VersionFile, location: string, signal?: AbortSignal): Promise<void> {
  if (exists(location)) return utimesSync(location, new Date(), new Date());
  const to = temporaryName(location);
  try {
    await intactDigest(uri, file, () => digestContent(file, { to, mode: 0o600, signal }));
    move(to, location);
  } finally {
    remove(to);
  }
}
