// Changes to many assets at once. Most need the caches, to know which assets use which.
import { findDuplicates } from '../../checkin/duplicates/find-duplicates.ts';
import { traceUnreadVersions } from '../../checkin/references/unread-versions.ts';
import { restoreAllDeleted } from '../../checkin/restore.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Asset, assetAt } from '../../repo/asset.ts';
import { chooseDestination } from '../../repo/copying/destination.ts';
import { moveAsset } from '../../repo/copying/move-asset.ts';
import { locateWholeAsset } from '../../repo/locate.ts';
import { describeEntry, findEntries } from '../../repo/tidying/asset-trash.ts';
import { deleteAssets } from '../../repo/tidying/delete-assets.ts';
import { forEachAsset, type Outcomes } from '../../repo/tidying/each-asset.ts';
import { actingAs } from '../../repo/user/author.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { realAssetFolder, refuseLinkedRecords } from '../stored-file.ts';
import type { Deleted, Duplicates, Moved, Restored } from '../tidying-schemas.ts';
import { ending } from './ending.ts';
import { withLinks } from './search.ts';

const task = { signal: ending.signal };

export function trash(workspace: Workspace, author: string | null, uris: string[]): Promise<Outcomes<Deleted>> {
  return actingAs(author, async () => {
    const found = await forEachAsset(
      uris.map((uri) => ({ uri })),
      task,
      ({ uri }) => ownAsset(workspace, uri),
    );
    await traceUnreadVersions(workspace, task);
    const { done, failures } = await deleteAssets(workspace, found.done, task);
    return { done, failures: [...found.failures, ...failures] };
  });
}

export function restore(workspace: Workspace, author: string | null, ids: string[]): Promise<Outcomes<Restored>> {
  return actingAs(author, async () => {
    const entries = new Map(findEntries(workspace).map((entry) => [entry.id, entry]));
    const found = await forEachAsset(
      [...new Set(ids)].map((uri) => ({ uri })),
      task,
      ({ uri: id }) => {
        const entry = entries.get(id);
        if (!entry) throw new SqError('not-found', text.tidying.notInTrash(id));
        refuseLinkedRecords(entry.asset);
        realAssetFolder(assetAt(entry.asset.repository, entry.asset.path));
        return entry;
      },
    );
    const { done, failures } = await restoreAllDeleted(workspace, found.done, task);
    return { done, failures: [...found.failures, ...failures] };
  });
}

export function move(
  workspace: Workspace,
  author: string | null,
  moves: { uri: string; to: string }[],
): Promise<Outcomes<Moved>> {
  return actingAs(author, async () => {
    await traceUnreadVersions(workspace, task);
    return forEachAsset(moves, task, async ({ uri, to }) => {
      const asset = await ownAsset(workspace, uri);
      const destination = chooseDestination(workspace, asset, to);
      realAssetFolder(destination);
      return moveAsset(workspace, asset, destination, task);
    });
  });
}

export const listTrash = async (workspace: Workspace): Promise<Deleted[]> => findEntries(workspace).map(describeEntry);

export async function duplicates(
  workspace: Workspace,
  query: { q: string; exact: boolean; limit: number },
): Promise<Duplicates> {
  const groups = await findDuplicates(workspace, { ...task, query: query.q, exact: query.exact });
  const shown = groups.slice(0, query.limit).map(({ likeness, assets }) => ({
    likeness,
    assets: assets.map((asset) => ({ ...withLinks(asset), bytes: asset.bytes })),
  }));
  return { total: groups.length, groups: shown };
}

async function ownAsset(workspace: Workspace, uri: string): Promise<Asset> {
  const asset = await locateWholeAsset(workspace, uri);
  refuseLinkedRecords(asset);
  return asset;
}
