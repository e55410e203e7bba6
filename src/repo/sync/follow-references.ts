import { dirname, join } from 'node:path';
import { exists, saveAtomically } from '../../fileio/index.ts';
import { foldName, realLocation } from '../../fileio/paths.ts';
import { type Asset, listVersions, recordFolder, trashOf, versionFolder } from '../asset.ts';
import { idsOf } from '../asset-ids.ts';
import { openCaches, usersOf } from '../cache/all-caches.ts';
import { changeAsset } from '../change.ts';
import { removeTemporaries } from '../integrity/tidy.ts';
import { formatJson, unlessDamaged } from '../records/json-file.ts';
import { MANIFEST_NAME, type Manifest, type Reference, readManifest } from '../records/manifest.ts';
import { recordedVersionId } from '../records/version-id.ts';
import type { Task } from '../task.ts';
import { listRepositories } from '../user/repository-list.ts';
import type { Workspace } from '../user/workspace.ts';
import { walkAssets } from '../walk-assets.ts';
import type { Move } from './protocol.ts';

/** Points every reference to these versions at their new numbers, in all the repositories that can be seen from here. */
export async function followReferences(
  workspace: Workspace,
  asset: Asset,
  moves: readonly (Move & { id: string })[],
  task: Task,
): Promise<void> {
  const known = listRepositories(workspace);
  const own = known.find(({ root }) => realLocation(root) === realLocation(asset.repository.root));
  const caches = await openCaches(workspace, task, own ? known : [asset.repository]);
  const ids = idsOf(asset);
  // A clone that is registered too holds an asset of the same id, with numbers of its own.
  const clones = caches
    .filter((cache) => own && cache.repository !== own && ids.some((id) => cache.withId(id).length > 0))
    .map(({ repository }) => `${foldName(repository.name)}:`);

  const follow = (reference: Reference): Reference => {
    const isMeant = ids.includes(reference.assetId) && !clones.some((name) => foldName(reference.uri).startsWith(name));
    const move = isMeant ? moves.find(({ from }) => from === reference.version) : undefined;
    // Another transfer may have finished this move, and given the old number away.
    const isDue = move && (!exists(versionFolder(asset, move.from)) || recordedVersionId(asset, move.from) === move.id);
    return isDue ? { ...reference, version: move.to } : reference;
  };
  // The caches know nothing of the trash, from which a version can be restored.
  const withTrash = caches.flatMap(({ repository }) =>
    [...walkAssets(repository)].filter((other) => listVersions(trashOf(other)).length > 0),
  );
  const users = ids.flatMap((id) => usersOf(caches, id)).map((user) => user.asset);
  for (const user of new Map([...users, ...withTrash].map((user) => [user.folder, user])).values()) {
    if (rewrittenManifests(user, follow).length === 0) continue;
    const rewrite = (): void => {
      for (const [file, manifest] of rewrittenManifests(user, follow)) {
        removeTemporaries(user, dirname(file));
        saveAtomically(file, formatJson(manifest));
      }
    };
    await changeAsset(user, rewrite, task);
  }
}

function rewrittenManifests(user: Asset, follow: (reference: Reference) => Reference): [string, Manifest][] {
  return [user, trashOf(user)].flatMap((place) =>
    listVersions(place).flatMap((version): [string, Manifest][] => {
      const manifest = unlessDamaged(() => readManifest(place, version));
      const references = manifest?.references.map(follow) ?? [];
      if (!manifest || references.every((reference, index) => reference === manifest.references[index])) return [];
      return [[join(recordFolder(place, version), MANIFEST_NAME), { ...manifest, references }]];
    }),
  );
}
