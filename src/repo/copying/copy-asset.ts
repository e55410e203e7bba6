import { accessSync, constants } from 'node:fs';
import { dirname, join } from 'node:path';
import { flushFolder, ignoring, saveAtomically } from '../../fileio/index.ts';
import { type Asset, listVersions, recordFolder } from '../asset.ts';
import { changeAsset, journalled } from '../change.ts';
import { makeCategories } from '../new-asset.ts';
import { newIdentity, readIdentity, saveIdentity } from '../records/identity.ts';
import { formatJson, unlessDamaged } from '../records/json-file.ts';
import { writeLog } from '../records/log.ts';
import { MANIFEST_NAME, readManifest } from '../records/manifest.ts';
import { renameFrames } from '../records/own-thumbnails.ts';
import { nextVersion } from '../store/new-version.ts';
import type { Task } from '../task.ts';
import { assetEntries, copyEntries } from './asset-tree.ts';
import { isTaken, occupy, takenError } from './destination.ts';
import { sweepTransits, Transit } from './transit.ts';

export interface Relocation {
  /** The URI that it came from, and the one that it has now. */
  from: string;
  uri: string;
  path: string;
}

/** These concern the original alone. */
const NOT_COPIED = /^(\.trash|\.metadata\/(remote-)?claim\.json)$/;

/** Makes a new asset with the same versions, pins and annotations. It appears whole or not at all. */
export async function copyAsset(asset: Asset, destination: Asset, task: Task = {}): Promise<Relocation> {
  const category = dirname(destination.folder);
  sweepTransits(category);
  if (isTaken(destination)) throw takenError(destination);
  await journalled(destination, async () => {
    makeCategories(destination);
    using transit = new Transit(category);
    const copy = { ...destination, folder: transit.folder };
    const snapshot = async (): Promise<void> => {
      await copyEntries(asset, assetEntries(asset, NOT_COPIED), copy, task);
      writeLog(copy, `Copied from ${asset.uri}`);
      const inherited = unlessDamaged(() => readIdentity(asset));
      saveIdentity(copy, {
        ...newIdentity(),
        ...inherited,
        id: newIdentity().id,
        highestVersion: nextVersion(asset) - 1,
      });
    };
    // A library that may only be read can be copied from, though it cannot be locked.
    await (isWritable(asset) ? changeAsset(asset, snapshot, task) : snapshot());
    forgetSources(copy);
    renameFrames(copy);
    task.signal?.throwIfAborted();
    transit.assertAlive();
    occupy(destination, transit.folder);
    flushFolder(category);
  });
  return { from: asset.uri, uri: destination.uri, path: destination.folder };
}

/** A source that is published again without a URI must go to the original, never to the copy. */
function forgetSources(copy: Asset): void {
  for (const version of listVersions(copy)) {
    const manifest = unlessDamaged(() => readManifest(copy, version));
    if (!manifest) continue;
    saveAtomically(join(recordFolder(copy, version), MANIFEST_NAME), formatJson({ ...manifest, sources: [] }));
  }
}

function isWritable({ folder }: Asset): boolean {
  return ignoring(['EACCES', 'EPERM', 'EROFS'], () => accessSync(folder, constants.W_OK) === undefined) ?? false;
}
