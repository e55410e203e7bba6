import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ignoring, ignoringAsync } from '../../fileio/index.ts';
import { LEADS_NOWHERE } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, storeFolder, trashOf, versionFolder } from '../asset.ts';
import { locationsOf, openCaches } from '../cache/all-caches.ts';
import { assetsIn, findAssetById, locateAsset, locateScopes } from '../locate.ts';
import { digestContent, unlessUnreadable } from '../pack/content.ts';
import { unlessDamaged } from '../records/json-file.ts';
import type { Digest } from '../records/manifest.ts';
import { linkedFiles, versionFiles } from '../records/version-files.ts';
import { objectName } from '../store/digest.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { type CopyOptions, copyFilesOut, type FileCopy } from './copy-out.ts';
import { type FrozenAsset, type FrozenFile, readLockFile } from './lock-file.ts';

export interface Reproduction {
  path: string;
  pin: string;
  files: number;
  assets: { uri: string; version: number; path: string; files: number }[];
}

/**
 * Writes out exactly the files that a lock file lists. They are found by their hashes, so it does not matter what has
 * happened to pins and names since. All content is found before anything is written.
 */
export async function getFrozen(
  workspace: Workspace,
  lockFile: string,
  folder: string,
  options: CopyOptions = {},
): Promise<Reproduction> {
  const { pin, assets } = readLockFile(resolve(workspace.directory, lockFile));
  const root = resolve(workspace.directory, folder);
  const copies: FileCopy[] = [];
  for (const asset of assets) {
    for (const [{ path, size, sha256, executable }, location] of await findContent(workspace, asset, options)) {
      const file = { path, size, sha256, executable, location };
      copies.push({ uri: asset.uri, file, to: join(root, asset.folder, path) });
    }
  }
  const emptyFolders = assets.flatMap((asset) => asset.emptyFolders.map((path) => join(root, asset.folder, path)));
  await copyFilesOut(root, copies, { ...options, emptyFolders });
  return {
    path: root,
    pin,
    files: copies.length,
    assets: assets.map(({ uri, version, folder, files }) => ({
      uri,
      version,
      path: join(root, folder),
      files: files.length,
    })),
  };
}

/** Where each file's bytes are. Only the user's repositories are looked in, never a place that the lock file names. */
async function findContent(workspace: Workspace, frozen: FrozenAsset, task: Task): Promise<Map<FrozenFile, string>> {
  const found = new Map<FrozenFile, string>();
  const lacking = (): FrozenFile[] => frozen.files.filter((file) => !found.has(file));
  const lookIn = async (asset: Asset): Promise<void> => {
    const stored = storedFiles(asset, frozen.version);
    for (const file of lacking()) {
      const object = join(storeFolder(asset, '.data'), objectName(file.sha256, file.path));
      await accept(file, [stored.get(file.path) ?? object, object]);
    }
  };
  const accept = async (file: FrozenFile, locations: readonly string[]): Promise<void> => {
    for (const location of new Set(locations)) {
      if (!found.has(file) && (await holds(location, file, task))) found.set(file, location);
    }
  };

  // The asset itself; then others that hold the same content; then, as Squirrel's have neither id nor hashes, all.
  const expected = (await locateAsset(workspace, frozen.uri).catch(() => undefined))?.asset;
  const asset = (frozen.id && (await findAssetById(workspace, frozen.id, expected))) || expected;
  if (asset) await lookIn(asset);
  const caches = lacking().length > 0 ? await openCaches(workspace, task) : [];
  for (const file of lacking()) await accept(file, locationsOf(caches, file.sha256));
  for (const other of lacking().length > 0 ? assetsIn(await locateScopes(workspace)) : []) {
    task.signal?.throwIfAborted();
    await lookIn(other);
    if (found.size === frozen.files.length) break;
  }

  const [lost] = lacking();
  if (!lost) return found;
  throw new SqError('not-found', text.housekeeping.freeze.contentLost(lost.path, `${frozen.uri}@${frozen.version}`));
}

/** A version's paths and where their content is, also if the version is in the trash. */
function storedFiles(asset: Asset, version: number): Map<string, string> {
  const trashed = linkedFiles(asset, versionFolder(trashOf(asset), version), '.data');
  const files = unlessDamaged(() => versionFiles(asset, version)) ?? [];
  return new Map([...trashed, ...files].map(({ path, location }) => [path, location]));
}

async function holds(location: string, { size, sha256 }: FrozenFile, { signal }: Task): Promise<boolean> {
  const stats = ignoring([...LEADS_NOWHERE, 'EACCES'], () => statSync(location));
  if (stats && (!stats.isFile() || stats.size !== size)) return false;
  const read = (): Promise<Digest | undefined> =>
    unlessUnreadable(() => digestContent({ location, sha256 }, { signal }));
  return (await ignoringAsync([...LEADS_NOWHERE, 'EACCES'], read))?.sha256 === sha256;
}
