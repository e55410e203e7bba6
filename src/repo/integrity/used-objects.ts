// What has to be known before any content is removed.
import { lstatSync } from 'node:fs';
import { basename } from 'node:path';
import { readLink } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import {
  type Asset,
  listVersions,
  listVersionsAndRecords,
  STORES,
  storeFolder,
  trashOf,
  versionFolder,
} from '../asset.ts';
import { isPacked } from '../pack/packed-state.ts';
import { readManifest } from '../records/manifest.ts';
import { objectsOfPreview, readPreviewRecord, thumbnailFolder } from '../records/preview-record.ts';
import { linkedFiles } from '../records/version-files.ts';
import { isRepository } from '../repository.ts';
import { sha256InName } from '../store/digest.ts';
import { readRepositoryList } from '../user/repository-list.ts';
import type { Workspace } from '../user/workspace.ts';
import { haveSameBytes } from './found.ts';

type IsUsed = (object: string) => boolean;

/** A repository whose disk is not mounted may reference any version. */
export function checkAllReachable(workspace: Workspace): void {
  const gone = readRepositoryList(workspace).repositories.find(({ root }) => !isRepository(root));
  if (gone)
    throw new SqError('not-found', text.storage.usersOutOfReach(text.storage.repositoryGone(gone.name, gone.root)));
}

const SQUIRREL_OBJECT = /\.sqv\d{4,}(\.|$)/;

/** Any other file in a store was put there by hand, and stays. */
export const isObjectName = (name: string): boolean => sha256InName(name) !== undefined || SQUIRREL_OBJECT.test(name);

/** Copies of the asset have the same link, and their versions use the same content. */
export function checkStoresOwn(asset: Asset): void {
  const linked = STORES.map((store) => storeFolder(asset, store)).find((folder) => readLink(folder) !== undefined);
  if (linked) throw new SqError('conflict', text.storage.storeIsLink(linked));
}

/** Tells whether any manifest, record or link outside the trash mentions an object. Throws if in doubt. */
export function usedObjects(asset: Asset): IsUsed {
  return usedBy(
    asset,
    listVersionsAndRecords(asset).map((version) => ({ place: asset, version, byManifest: true })),
  );
}

/**
 * Tells whether an object is needed as a plain file: by a link, or by a version that is not packed, also in the trash.
 * What the versions in `packing` have is left out. Throws if in doubt.
 */
export function objectsUsedPlainly(asset: Asset, packing: ReadonlySet<number> = new Set()): IsUsed {
  const users = [asset, trashOf(asset)].flatMap((place) =>
    listVersionsAndRecords(place).map((version) => ({ place, version, byManifest: !isPacked(place, version) })),
  );
  return usedBy(
    asset,
    users.filter(({ place, version }) => place !== asset || !packing.has(version)),
  );
}

function usedBy(asset: Asset, users: readonly { place: Asset; version: number; byManifest: boolean }[]): IsUsed {
  const used = new Set<string>();
  // Over SMB a link looks like a file. So a file that no record accounts for, such as a user's own thumbnail, may be
  // a link to any object with its content.
  const unaccounted = new Map<number, string[]>();
  // With every version gone by hand, the content is all that is left of the asset.
  if (listVersions(asset).length === 0) throw new SqError('damaged', text.storage.noVersions(asset.uri));
  for (const { place, version, byManifest } of users) {
    const record = readPreviewRecord(place, version);
    const manifest = readManifest(place, version);
    const files = linkedFiles(asset, versionFolder(place, version), '.data');
    const pictures = linkedFiles(asset, thumbnailFolder(place, version), '.thumbnaildata');
    // A careless copy turns links into small text files or drops them, and then nothing says what the version uses.
    if (!manifest && (files.length === 0 || files.some(({ object, original }) => !object && !original))) {
      throw new SqError('damaged', text.storage.linksLost(version));
    }
    for (const { location } of [...files, ...pictures]) used.add(basename(location));
    // What is left in a packed version's folder may be a link too, seen over SMB.
    const present = new Set(files.map(({ path }) => path));
    for (const { object, path } of manifest?.files ?? [])
      if (object && (byManifest || present.has(path))) used.add(object);
    for (const object of record ? objectsOfPreview(record) : []) used.add(object);
    const listed = new Set(manifest?.files.map(({ path }) => path));
    for (const file of [...files.filter(({ path }) => !listed.has(path)), ...(record ? [] : pictures)]) {
      if (!file.object && !file.original)
        unaccounted.set(file.size, [...(unaccounted.get(file.size) ?? []), file.location]);
    }
  }
  const mayBeLinked = (object: string): boolean =>
    (unaccounted.get(lstatSync(object, { throwIfNoEntry: false })?.size ?? -1) ?? []).some((file) =>
      haveSameBytes(file, object),
    );
  return (object) => used.has(basename(object)) || mayBeLinked(object);
}
