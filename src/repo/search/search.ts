import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Cache, whenWhole } from '../cache/cache.ts';
import type { Database } from '../cache/database.ts';
import type { Repository } from '../repository.ts';
import type { Workspace } from '../user/workspace.ts';
import { hasTerms, singularsOfPrefix } from './condition.ts';
import { MAX_IMPACT } from './document.ts';
import { countFacets, type FacetCounts } from './facets.ts';
import { type FoundAsset, foundAsset } from './found-asset.ts';
import { type StoredAsset, storedAsset } from './index-reader.ts';
import { Matcher } from './matcher.ts';
import { type Clause, type Correction, type Plan, planSearch, WEIGHT_STEPS } from './plan.ts';
import { prefixSegments, segmentsOf } from './postings.ts';
import { type Reason, reasonsFor } from './reasons.ts';
import { openScope, type ScopeOptions } from './scope.ts';
import { type Scored, topAssets } from './top-assets.ts';

export interface SearchOptions extends ScopeOptions {
  /** Default 20. `Infinity` gives every match. */
  limit?: number;
  /** How many of the best to skip. */
  offset?: number;
  /** Also count kinds, keywords, categories and the like among all the matches. */
  facets?: boolean;
  /** Do not correct typos. */
  exact?: boolean;
}

export interface SearchHit extends FoundAsset {
  /** Comparable only within one search. */
  score: number;
  reasons: Reason[];
}

export interface SearchResult {
  /** The number of matches, on all pages. */
  total: number;
  offset: number;
  hits: SearchHit[];
  corrections: Correction[];
  warnings: string[];
  facets?: FacetCounts;
}

export const DEFAULT_LIMIT = 20;

/** With no more matches than this, all are scored and equal scores go by path. Otherwise they go by order of indexing. */
const NARROW_MATCHES = 1_000;

/**
 * Ranked search, in the language of docs/guides/search.md. A malformed query throws a `QueryError`.
 *
 * @example
 * const { hits, total } = await searchAssets(openWorkspace(), 'oak kind:model polycount<5000', { limit: 10 });
 */
export async function searchAssets(
  workspace: Workspace,
  query: string,
  options: SearchOptions = {},
): Promise<SearchResult> {
  const caches = await openScope(workspace, options);
  return whenWhole(caches, () => searchCaches(caches, query, options));
}

/** The same, in caches that are already caught up. */
export function searchCaches(caches: readonly Cache[], query: string, options: SearchOptions = {}): SearchResult {
  const { limit = DEFAULT_LIMIT, offset = 0 } = options;
  checkCount('limit', limit);
  checkCount('offset', offset);
  const plan = planSearch(query, caches, !options.exact);
  const { total, hits } = findPage(caches, plan, offset, offset + limit);
  const facets = options.facets ? { facets: countFacets(caches, plan.condition) } : {};
  return { total, offset, hits, corrections: plan.corrections, warnings: plan.warnings, ...facets };
}

export function checkCount(name: string, count: number): void {
  if (!(count >= 0) || Math.floor(count) !== count) throw new SqError('usage', text.search.badCount(name));
}

interface Candidate extends StoredAsset {
  repository: Repository;
  score: number;
  /** The clauses of the query that it meets. */
  clauses: Clause[];
}

function findPage(
  caches: readonly Cache[],
  plan: Plan,
  start: number,
  end: number,
): Pick<SearchResult, 'total' | 'hits'> {
  // Among several repositories, any asset of the earlier pages could still fall on this one.
  const skipped = caches.length === 1 ? start : 0;
  const found = caches.map((cache) => findIn(cache, plan, skipped, end));
  const merged = found.flatMap(({ candidates }) => candidates).sort((a, b) => b.score - a.score);
  return {
    total: found.reduce((sum, { total }) => sum + total, 0),
    hits: merged.slice(start - skipped, end - skipped).map((candidate) => ({
      ...foundAsset(candidate.repository, candidate.path, candidate.record),
      score: candidate.score / (MAX_IMPACT * WEIGHT_STEPS),
      reasons: reasonsFor(candidate, candidate.clauses),
    })),
  };
}

function findIn(cache: Cache, plan: Plan, start: number, end: number): { total: number; candidates: Candidate[] } {
  const { repository } = cache;
  return cache.read((database) => {
    const matcher = new Matcher(database, repository);
    const { total, top } = rank(database, matcher, plan, end);
    const meeting = plan.clauses.map(({ condition }) => matcher.match(condition));
    const candidates = top.slice(start).map(({ id, score }) => ({
      ...storedAsset(database, id),
      repository,
      score,
      clauses: plan.clauses.filter((_, index) => meeting[index].has(id)),
    }));
    return { total, candidates };
  });
}

function rank(database: Database, matcher: Matcher, plan: Plan, count: number): { total: number; top: Scored[] } {
  const matches = matcher.match(plan.condition);
  const total = matches.count();
  if (total === 0) return { total, top: [] };
  const terms = plan.scoring.map(({ term, isPrefix, weight }) => ({
    weight,
    segments: isPrefix ? prefixSegments(database, term, singularsOfPrefix(term)) : segmentsOf(database, term),
    holders: matcher.match(hasTerms([term], isPrefix)),
  }));
  if (total > NARROW_MATCHES) return { total, top: topAssets(terms, matches, count) };

  const scores = new Map(topAssets(terms, matches, total).map(({ id, score }) => [id, score]));
  const sql = 'SELECT id FROM assets WHERE id IN (SELECT value FROM json_each(?)) ORDER BY path';
  const byPath = database.column<number>(sql, JSON.stringify([...scores.keys()]));
  const top = byPath.map((id) => ({ id, score: scores.get(id) ?? 0 })).sort((a, b) => b.score - a.score);
  return { total, top: top.slice(0, count) };
}
