// A version's files as a working copy needs them: each with its hash, and none that the folder cannot hold.
import { join } from 'node:path';
import { foldName } from '../../fileio/paths.ts';
import { refusedPaths } from '../../fileio/portable-names.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type AssetVersion, versionFolder } from '../../repo/asset.ts';
import { intactDigest } from '../../repo/integrity/intact.ts';
import { readManifest } from '../../repo/records/manifest.ts';
import { type VersionFile, versionFiles } from '../../repo/records/version-files.ts';
import type { DigestMemo } from '../../repo/store/digest-memo.ts';
import { refuseCollisions } from '../../repo/store/link-tree.ts';
import { CHECKOUT_FOLDER } from '../../repo/user/checkout-record.ts';
import { byKey, keyOf } from './working-copy.ts';

export interface StoredFile extends VersionFile {
  sha256: string;
  /** Its place in the version's folder, where it has its own name. */
  shownAt: string;
}

export interface Listing {
  files: StoredFile[];
  emptyFolders: string[];
}

export async function listStored(
  { asset, version }: AssetVersion,
  memo: DigestMemo,
  signal?: AbortSignal,
): Promise<Listing> {
  const manifest = readManifest(asset, version);
  const files: StoredFile[] = [];
  for (const file of versionFiles(asset, version, manifest)) {
    const sha256 = file.sha256 ?? (await intactDigest(asset.uri, file, (at) => memo.digest(at, { signal }))).sha256;
    files.push({ ...file, sha256, shownAt: join(versionFolder(asset, version), file.path) });
  }
  if (!manifest && files.length === 0) throw new SqError('damaged', text.storage.linksLost(version));
  return { files, emptyFolders: manifest?.emptyFolders ?? [] };
}

/** Those of the paths that are never written: the disk refuses their names, or they would pass for a record. */
export function unwritablePaths(disk: string, paths: readonly string[]): Set<string> {
  const isRecord = (path: string): boolean => foldName(path).split('/').includes(CHECKOUT_FOLDER);
  return new Set([...refusedPaths(disk, paths), ...paths.filter(isRecord)]);
}

/** Throws if two of the files would be taken for one. `disk` is a folder that may be written to. */
export function refuseTwins(disk: string, files: readonly StoredFile[]): void {
  const known = byKey(files);
  for (const { path } of files) {
    const twin = known.get(keyOf(path))?.path ?? path;
    if (twin !== path) throw new SqError('conflict', text.storage.namesCollide(path, twin));
  }
  refuseCollisions(
    disk,
    files.map(({ path }) => path),
  );
}
