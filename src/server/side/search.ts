import { lstatSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FoundAsset } from '../../repo/search/found-asset.ts';
import { searchCaches } from '../../repo/search/search.ts';
import { similarAssets } from '../../repo/search/similar.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Limits } from '../limits.ts';
import { pictureLink } from '../links.ts';
import type { Hit, SearchQuery, SearchResult } from '../schemas.ts';
import { cachesWithin } from './excerpts.ts';
import { sortedSearch } from './sorted-search.ts';

/** A word at the end that is no operator, no filter's value, and not negated. */
const UNFINISHED_WORD = /(^|\s)(?!(OR|AND|NOT)$)[\p{L}\p{N}][\p{L}\p{N}\p{M}_.-]*$/u;

/** Gives JSON text, which crosses to the server's process for less than objects do. */
export async function search(
  workspace: Workspace,
  { q, sort, typing, ...page }: SearchQuery,
  limits?: Limits,
): Promise<string> {
  const caches = await cachesWithin(workspace, limits);
  const find = (query: string, isUnfinished = false): SearchResult => {
    const options = { ...page, isUnfinished };
    const found =
      sort === 'relevance' ? searchCaches(caches, query, options) : sortedSearch(caches, query, sort, options);
    return { ...found, hits: found.hits.map((hit) => withLinks(hit, limits)) };
  };
  // A beginning that nothing has is more likely a typo, and only whole words are corrected.
  const begun = typing && UNFINISHED_WORD.test(q) ? find(`${q}*`, true) : undefined;
  if (begun?.total && !begun.partial) return JSON.stringify(begun);
  const whole = find(q);
  return JSON.stringify(begun && begun.total > whole.total && (whole.partial || whole.total === 0) ? begun : whole);
}

export async function similar(workspace: Workspace, uri: string, limit: number, limits?: Limits): Promise<Hit[]> {
  const alike = await similarAssets(workspace, uri, { limit }, await cachesWithin(workspace, limits));
  return alike.map((hit) => withLinks(hit, limits));
}

export function withLinks(asset: FoundAsset, limits?: Limits): Hit {
  const found = limits?.isLink ? { ...asset, path: '' } : asset;
  const { uri, latest, poster } = found;
  if (poster === null) return { ...found, turntable: null };
  const turntable = join(dirname(poster), 'turntable.webp');
  return {
    ...found,
    poster: pictureLink(uri, latest, poster),
    turntable: lstatSync(turntable, { throwIfNoEntry: false }) ? pictureLink(uri, latest, turntable) : null,
  };
}
