import type { Dirent } from 'node:fs';
import { join } from 'node:path';
import { makeNewFolder, removeVisible } from '../../fileio/folders.ts';
import {
  announce,
  exists,
  ignoring,
  isAbandoned,
  LockError,
  listFolder,
  MISSING,
  type Presence,
  readOwner,
  uniqueToken,
} from '../../fileio/index.ts';
import { type Asset, metadataFolder, recordFolder, versionFolder, versionNamed } from '../asset.ts';
import { discard } from '../integrity/discard.ts';

const PREFIX = '.staging-';
const OWNER = 'owner';

/**
 * A folder inside the asset where one publish prepares its version, without holding the lock. While it lives, `sq gc`
 * leaves the asset alone, so content that the publish has found there stays.
 */
export class Staging implements Disposable {
  readonly folder: string;
  readonly #presence: Presence;

  /** Needs the asset's lock. */
  constructor(readonly asset: Asset) {
    this.folder = join(metadataFolder(asset), PREFIX + uniqueToken());
    makeNewFolder(this.folder);
    this.#presence = announce(join(this.folder, OWNER));
  }

  /** Throws if another host took this process for dead, since `sq gc` may have run since. */
  assertAlive(): void {
    if (!exists(join(this.folder, OWNER))) throw new LockError('lost', this.folder);
  }

  [Symbol.dispose](): void {
    removeStaging(this.asset, this.folder);
    this.#presence[Symbol.dispose]();
  }
}

export function stagingFolders(asset: Asset, entries = listFolder(metadataFolder(asset))): string[] {
  return entries.filter(({ name }) => name.startsWith(PREFIX)).map(({ name }) => join(metadataFolder(asset), name));
}

/** The versions whose record may be in place already while their folder is still being staged. */
export function pendingVersions(staging: string): number[] {
  return listFolder(staging).flatMap(({ name }) => versionNamed(name) ?? []);
}

/** Says whether there was any. Needs the asset's lock, under which no owner file is ever half written. */
export function discardAbandonedStaging(asset: Asset, entries?: Dirent[]): boolean {
  const isLeft = (owner: string): boolean => !readOwner(owner) || isAbandoned(owner);
  const abandoned = stagingFolders(asset, entries).filter((folder) => isLeft(join(folder, OWNER)));
  for (const folder of abandoned) removeStaging(asset, folder);
  return abandoned.length > 0;
}

/** Only sq writes in a staging folder, and it links no folders there. */
function removeStaging(asset: Asset, staging: string): void {
  for (const version of pendingVersions(staging)) {
    if (!exists(versionFolder(asset, version))) discard(asset, recordFolder(asset, version));
  }
  removeVisible(staging);
  // Over SMB, the links that another client had made in it are still there.
  ignoring(MISSING, () => discard(asset, staging));
}
