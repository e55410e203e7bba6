import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Cache, whenWhole } from '../cache/cache.ts';
import type { Database } from '../cache/database.ts';
import { locateVersion } from '../locate.ts';
import { readPreviewRecord } from '../records/preview-record.ts';
import type { Workspace } from '../user/workspace.ts';
import { type FoundAsset, foundAsset } from './found-asset.ts';
import type { IdSet } from './id-set.ts';
import { storedAsset } from './index-reader.ts';
import { Matcher } from './matcher.ts';
import { planSearch } from './plan.ts';
import { openScope, type ScopeOptions } from './scope.ts';
import { checkCount, DEFAULT_LIMIT } from './search.ts';

export interface SimilarOptions extends ScopeOptions {
  /** Only assets that match this query are compared. */
  query?: string;
  /** Default 20. */
  limit?: number;
}

export interface SimilarAsset extends FoundAsset {
  /** 0 for posters that look the same. */
  distance: number;
}

/** Signatures are fetched this many ids at a time. */
const BATCH_IDS = 8_192;

/**
 * The assets whose latest posters look most like this version's, in colour and outline, the nearest first.
 *
 * @example
 * const alike = await similarAssets(openWorkspace(), 'crate', { query: 'kind:model', limit: 5 });
 */
export async function similarAssets(
  workspace: Workspace,
  uri: string | undefined,
  options: SimilarOptions = {},
  among?: readonly Cache[],
): Promise<SimilarAsset[]> {
  const { query = '', limit = DEFAULT_LIMIT } = options;
  checkCount('limit', limit);
  const { asset, version } = await locateVersion(workspace, uri);
  const signature = readPreviewRecord(asset, version)?.facts.signature;
  if (typeof signature !== 'string') throw new SqError('not-found', text.search.noPoster(asset.uri));

  const caches = among ?? (await openScope(workspace, options));
  const { condition, warnings } = planSearch(query, caches, { exact: true });
  for (const warning of warnings) options.onNotice?.(warning);
  const nearestIn = (cache: Cache): SimilarAsset[] =>
    cache.read((database) => {
      const matches = new Matcher(database, cache.repository).match(condition);
      return nearestIds(database, Buffer.from(signature, 'base64'), matches, limit + 1).map(({ id, distance }) => {
        const { path, record } = storedAsset(database, id);
        return { ...foundAsset(cache.repository, path, record), distance };
      });
    });
  return (await whenWhole(caches, () => caches.flatMap(nearestIn)))
    .filter(({ path }) => path !== asset.folder)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, limit);
}

function nearestIds(
  database: Database,
  wanted: Uint8Array,
  matches: IdSet,
  count: number,
): { id: number; distance: number }[] {
  const sql = `SELECT json_group_array(asset) AS ids, CAST(group_concat(signature, '') AS BLOB) AS bytes
    FROM signatures WHERE asset >= ? AND asset < ? AND length(signature) = ?`;
  const nearest: { id: number; distance: number }[] = [];
  for (let first = 0; first < matches.capacity; first += BATCH_IDS) {
    const batch = database.row<{ ids: string; bytes: Uint8Array | null }>(sql, first, first + BATCH_IDS, wanted.length);
    if (!batch?.bytes) continue;
    const farthest = nearest[count - 1]?.distance ?? Number.POSITIVE_INFINITY;
    for (const [index, id] of (JSON.parse(batch.ids) as number[]).entries()) {
      const distance = matches.has(id) ? distanceAt(batch.bytes, index * wanted.length, wanted) : farthest;
      if (distance < farthest) nearest.push({ id, distance });
    }
    nearest.sort((a, b) => a.distance - b.distance || a.id - b.id).splice(count);
  }
  return nearest;
}

function distanceAt(bytes: Uint8Array, start: number, wanted: Uint8Array): number {
  let sum = 0;
  for (let at = 0; at < wanted.length; at++) sum += Math.abs(bytes[start + at] - wanted[at]);
  return sum;
}
