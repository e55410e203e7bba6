import { assetAt } from '../asset.ts';
import { idsOf } from '../asset-ids.ts';
import { openCaches, usersOf } from '../cache/all-caches.ts';
import { oldNumberIn } from '../records/spelled-version.ts';
import { ReferencedAssets } from '../referenced-assets.ts';
import type { Repository } from '../repository.ts';
import { parseUri } from '../uri.ts';
import type { Workspace } from '../user/workspace.ts';
import type { OldNumber, TransferReport } from './report.ts';

/** The published files, in all registered repositories, that spell out a number which local versions have just given up. */
export async function findOldNumbers(
  workspace: Workspace,
  repository: Repository,
  renumbered: TransferReport['renumbered'],
): Promise<OldNumber[]> {
  const moves = renumbered.filter(({ side }) => side === 'local');
  if (moves.length === 0) return [];
  const [caches, referenced] = [await openCaches(workspace), new ReferencedAssets(workspace)];
  const found: OldNumber[] = [];
  for (const { uri, to } of moves) {
    const used = assetAt(repository, parseUri(`${uri}@${to}`).segments.join('/'));
    for (const { asset, version, reference } of idsOf(used).flatMap((id) => usersOf(caches, id))) {
      const spelled = reference.version === to ? oldNumberIn(reference) : undefined;
      // A clone has the same id, and numbers of its own.
      if (spelled === undefined || (await referenced.asset(reference))?.folder !== used.folder) continue;
      const { from: file, written } = reference;
      found.push({ uri: asset.uri, version, file, written, spelled, means: { uri, version: to } });
    }
  }
  return found;
}
