import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { type Cache, whenWhole } from '../cache/cache.ts';
import type { Database } from '../cache/database.ts';
import type { Repository } from '../repository.ts';
import type { Workspace } from '../user/workspace.ts';
import { allOf, hasTerms, singularsOfPrefix } from './condition.ts';
import { MAX_IMPACT } from './document.ts';
import { countFacets, type FacetCounts } from './facets.ts';
import { type FoundAsset, foundAsset } from './found-asset.ts';
import type { IdSet } from './id-set.ts';
import { assetCount, type StoredAsset, storedAsset } from './index-reader.ts';
import { MatchCounter, type Matcher } from './matcher.ts';
import {
  type Clause,
  type Correction,
  type Plan,
  type PlanOptions,
  planSearch,
  rarityOf,
  WEIGHT_STEPS,
} from './plan.ts';
import { prefixSegments, segmentsOf } from './postings.ts';
import { type Reason, reasonsFor } from './reasons.ts';
import { openScope, type ScopeOptions } from './scope.ts';
import { type Scored, type ScoringTerm, topAssets } from './top-assets.ts';
import { WIDE_SCORE_LIMIT, wideTerms } from './wide-scoring.ts';
import { type Widening, widen } from './widen.ts';

export interface SearchOptions extends ScopeOptions {
  /** Default 20. `Infinity` gives every match. */
  limit?: number;
  /** How many of the best to skip. */
  offset?: number;
  /** Also count kinds, keywords, categories and the like among all the matches. */
  facets?: boolean;
  /** Find only the words as they are typed: no other endings, synonyms or longer words, and no corrected typos. */
  exact?: boolean;
  /** If no asset has every word, give those that have some. */
  loose?: boolean;
}

export interface SearchHit extends FoundAsset {
  /** Comparable only within one search. */
  score: number;
  reasons: Reason[];
  /** `exact`: it has the words as typed. `related`: other words stand for some. `partial`: it lacks those in `missing`. */
  match: 'exact' | 'related' | 'partial';
  missing?: string[];
}

export interface SearchResult {
  /** The number of matches, on all pages. */
  total: number;
  offset: number;
  hits: SearchHit[];
  /** No asset has every word, and the hits are those that come nearest. Only with `loose`. */
  partial: boolean;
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
export function searchCaches(
  caches: readonly Cache[],
  query: string,
  options: SearchOptions & PlanOptions = {},
): SearchResult {
  const { limit = DEFAULT_LIMIT, offset = 0 } = options;
  checkCount('limit', limit);
  checkCount('offset', offset);
  const plan = planSearch(query, caches, options);
  const [counter, end] = [new MatchCounter(caches), offset + limit];
  const exact = findPage(caches, offset, end, (cache, skipped) => findIn(cache, counter, plan, skipped, end));
  const wide = widen(plan, counter, exact.total, options.loose);
  const rest = wide && findWidely(caches, counter, plan, wide, Math.max(0, offset - exact.total), end - exact.total);
  const total = exact.total + (rest?.total ?? 0);
  // The other scores are below 1, so the list stays in order of score.
  const lead = rest?.total ? 1 : 0;
  const hits = [
    ...exact.page.map((found) => hitOf({ ...found, score: lead + found.score })),
    ...(rest?.page ?? []).map(hitOf),
  ];
  return {
    total,
    offset,
    hits,
    partial: total > 0 && wide?.isPartial === true,
    corrections: plan.corrections,
    warnings: [...plan.warnings, ...plan.vocabulary.warnings],
    ...(options.facets && { facets: countFacets(caches, (wide ?? plan).condition) }),
  };
}

export function checkCount(name: string, count: number): void {
  if (!(count >= 0) || Math.floor(count) !== count) throw new SqError('usage', text.search.badCount(name));
}

interface Candidate extends StoredAsset, Pick<SearchHit, 'score' | 'match' | 'missing'> {
  repository: Repository;
  /** The clauses of the query that it meets. */
  clauses: Clause[];
}

interface Found {
  total: number;
  page: Candidate[];
}

function hitOf({ repository, clauses, score, match, missing, ...asset }: Candidate): SearchHit {
  const found = foundAsset(repository, asset.path, asset.record);
  return { ...found, score, reasons: reasonsFor(asset, clauses), match, ...(missing && { missing }) };
}

/** `find` gives one repository's best up to `end`, without the first `skipped`. */
function findPage(
  caches: readonly Cache[],
  start: number,
  end: number,
  find: (cache: Cache, skipped: number) => Found,
): Found {
  // Among several repositories, any asset of the earlier pages could still fall on this one.
  const skipped = caches.length === 1 ? start : 0;
  const found = caches.map((cache) => find(cache, skipped));
  const merged = found.flatMap(({ page }) => page).sort((a, b) => b.score - a.score);
  return {
    total: found.reduce((sum, { total }) => sum + total, 0),
    page: merged.slice(start - skipped, end - skipped),
  };
}

function findIn(cache: Cache, counter: MatchCounter, plan: Plan, start: number, end: number): Found {
  const { repository } = cache;
  return cache.read((database) => {
    const matcher = counter.newMatcher(database, repository);
    const { total, top } = rank(database, matcher.match(plan.condition), end, () =>
      exactTerms(database, matcher, plan),
    );
    const meeting = plan.clauses.map(({ condition }) => matcher.match(condition));
    const page = top.slice(start).map(
      ({ id, score }): Candidate => ({
        ...storedAsset(database, id),
        repository,
        score: score / (MAX_IMPACT * WEIGHT_STEPS),
        match: 'exact',
        clauses: plan.clauses.filter((_, index) => meeting[index].has(id)),
      }),
    );
    return { total, page };
  });
}

/** The matches that are not exact. If the page ends before them, they are only counted. */
function findWidely(
  caches: readonly Cache[],
  counter: MatchCounter,
  plan: Plan,
  wide: Widening,
  start: number,
  end: number,
): Found {
  const { clauses, isPartial } = wide;
  const condition = allOf(wide.condition, { type: 'not', part: plan.condition });
  if (end <= start) return { total: counter.count(condition), page: [] };
  const all = caches.reduce((sum, cache) => sum + cache.read(assetCount), 0);
  const rarities = clauses.map((clause) => (clauses.length > 1 ? rarityOf(counter.count(clause.condition), all) : 1));
  return findPage(caches, start, end, ({ repository, connection }, skipped) =>
    connection.read((database) => {
      const matcher = counter.newMatcher(database, repository);
      const terms = (): ScoringTerm[] => wideTerms(database, matcher, clauses, rarities);
      const { total, top } = rank(database, matcher.match(condition), end, terms);
      const meeting = clauses.map((clause) => matcher.match(clause.condition));
      const page = top.slice(skipped).map(({ id, score }): Candidate => {
        const met = clauses.filter((_, index) => meeting[index].has(id));
        const missing = clauses.filter((clause) => clause.word && !met.includes(clause)).map(({ typed }) => typed);
        const found = {
          ...storedAsset(database, id),
          repository,
          score: score / WIDE_SCORE_LIMIT,
          clauses: met.filter(({ isFiller }) => !isFiller),
        };
        return isPartial ? { ...found, match: 'partial', missing } : { ...found, match: 'related' };
      });
      return { total, page };
    }),
  );
}

function exactTerms(database: Database, matcher: Matcher, plan: Plan): ScoringTerm[] {
  return plan.scoring.map(({ term, isPrefix, weight }) => ({
    weight,
    segments: isPrefix ? prefixSegments(database, term, singularsOfPrefix(term)) : segmentsOf(database, term),
    holders: matcher.match(hasTerms([term], isPrefix)),
  }));
}

function rank(
  database: Database,
  matches: IdSet,
  count: number,
  scoring: () => ScoringTerm[],
): { total: number; top: Scored[] } {
  const total = matches.count();
  if (total === 0) return { total, top: [] };
  const terms = scoring();
  if (total > NARROW_MATCHES) return { total, top: topAssets(terms, matches, count) };

  const scores = new Map(topAssets(terms, matches, total).map(({ id, score }) => [id, score]));
  const sql = 'SELECT id FROM assets WHERE id IN (SELECT value FROM json_each(?)) ORDER BY path';
  const byPath = database.column<number>(sql, JSON.stringify([...scores.keys()]));
  const top = byPath.map((id) => ({ id, score: scores.get(id) ?? 0 })).sort((a, b) => b.score - a.score);
  return { total, top: top.slice(0, count) };
}
