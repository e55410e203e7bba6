import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type Asset, listVersions, trashOf } from '../repo/asset.ts';
import { findAsset } from '../repo/locate.ts';
import { unlessRefused } from '../repo/referenced-assets.ts';
import type { Task } from '../repo/task.ts';
import { findEntries, type TrashEntry } from '../repo/tidying/asset-trash.ts';
import { restoreAsset } from '../repo/tidying/delete-assets.ts';
import { forEachAsset, type Outcomes } from '../repo/tidying/each-asset.ts';
import { restoreVersion } from '../repo/trash.ts';
import { parseUri } from '../repo/uri.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { dependencyGraph } from './references/dependencies.ts';

export interface Restored {
  uri: string;
  /** Of a whole asset, its latest. */
  version: number;
  warnings: string[];
}

/** Brings a version back from the trash, and warns of whatever it uses that is gone. */
export async function restore(
  workspace: Workspace,
  asset: Asset,
  wanted: number | undefined,
  task: Task,
): Promise<Restored> {
  return withWarnings(workspace, asset, await restoreVersion(asset, wanted, task));
}

/** The same for a whole asset. `to` is another name or category for it. */
export async function restoreDeleted(
  workspace: Workspace,
  entry: TrashEntry,
  options: Task & { to?: string },
): Promise<Restored> {
  return withWarnings(workspace, await restoreAsset(workspace, entry, options.to, options));
}

/** The same for several, which may use one another. */
export async function restoreAllDeleted(
  workspace: Workspace,
  entries: readonly TrashEntry[],
  task: Task,
): Promise<Outcomes<Restored>> {
  const named = entries.map((entry) => ({ ...entry, uri: entry.asset.uri }));
  const { done, failures } = await forEachAsset(named, task, (entry) =>
    restoreAsset(workspace, entry, undefined, task),
  );
  const restored: Restored[] = [];
  for (const asset of done) restored.push(await withWarnings(workspace, asset));
  return { done: restored, failures };
}

/** The deleted asset that an id, a URI or a bare name means. Of several that had the same URI, the last to be deleted. */
export function deletedAssetNamed(workspace: Workspace, wanted: string): TrashEntry | undefined {
  const { bare, segments } = parseUri(wanted);
  // A category is not one of its assets.
  const entries = findEntries(workspace, wanted).filter(
    ({ asset }) => bare || asset.path.split('/').length === segments.length,
  );
  const uris = [...new Set(entries.map(({ asset }) => asset.uri))];
  if (uris.length > 1) throw new SqError('ambiguous', text.storage.assetAmbiguous(wanted, uris.slice(0, 20)));
  return entries[0];
}

/** Whether `sq restore URI` is about a version: it names one, or an asset that has some in its trash. */
export async function meansVersion(workspace: Workspace, uri: string): Promise<boolean> {
  const parsed = parseUri(uri);
  const asset = await unlessRefused(() => findAsset(workspace, parsed));
  return parsed.version !== undefined || (asset !== undefined && listVersions(trashOf(asset)).length > 0);
}

/** The trash protects nothing, so what the version uses may have been deleted since. */
async function withWarnings(
  workspace: Workspace,
  asset: Asset,
  version = listVersions(asset).at(-1) ?? 0,
): Promise<Restored> {
  const graph = version > 0 ? await dependencyGraph(workspace, { asset, version }) : undefined;
  return { uri: asset.uri, version, warnings: graph?.warnings ?? [] };
}
