// Search results by time or by name. Each cache's order is kept, so that the last page costs as little as the first.
import type { Cache } from '../../repo/cache/cache.ts';
import type { Database } from '../../repo/cache/database.ts';
import { countFacets } from '../../repo/search/facets.ts';
import { type FoundAsset, foundAsset } from '../../repo/search/found-asset.ts';
import { storedAsset } from '../../repo/search/index-reader.ts';
import { MatchCounter, Matcher } from '../../repo/search/matcher.ts';
import { type PlanOptions, planSearch } from '../../repo/search/plan.ts';
import { TIME_KEY } from '../../repo/search/properties.ts';
import type { SearchResult } from '../../repo/search/search.ts';
import { widen } from '../../repo/search/widen.ts';
import type { SearchQuery } from '../schemas.ts';
import { revisionOf } from './fresh-caches.ts';

type Order = 'newest' | 'name';

/** An asset's place: the lower its key, the earlier. */
interface Place {
  id: number;
  key: number | string;
}

const orders = new WeakMap<Cache['connection'], Partial<Record<Order, { revision: string; places: Place[] }>>>();

export function sortedSearch(
  caches: readonly Cache[],
  query: string,
  order: Order,
  {
    offset,
    limit,
    facets,
    loose,
    ...options
  }: Pick<SearchQuery, 'offset' | 'limit' | 'facets' | 'loose'> & PlanOptions,
): Omit<SearchResult, 'hits'> & { hits: FoundAsset[] } {
  const plan = planSearch(query, caches, options);
  const hasWords = plan.clauses.some(({ word }) => word);
  const counter = new MatchCounter(caches);
  const wide = hasWords ? widen(plan, counter, counter.count(plan.condition), loose) : undefined;
  const { condition } = wide ?? plan;
  const end = limit === 0 ? 0 : offset + limit;
  const leaders: { cache: Cache; place: Place }[] = [];
  let total = 0;
  for (const cache of caches) {
    const matches = cache.read((database) => new Matcher(database, cache.repository).match(condition));
    total += matches.count();
    // The page may lie wholly in any one repository, so each gives its first `end`.
    let wanted = Math.min(end, matches.count());
    for (const place of wanted > 0 ? placesOf(cache, order) : []) {
      if (!matches.has(place.id)) continue;
      leaders.push({ cache, place });
      if (--wanted === 0) break;
    }
  }
  if (caches.length > 1) leaders.sort((a, b) => Number(a.place.key > b.place.key) - Number(a.place.key < b.place.key));
  const hits = leaders.slice(offset, end).map(({ cache, place }) => {
    const { path, record } = cache.read((database) => storedAsset(database, place.id));
    return foundAsset(cache.repository, path, record);
  });
  const [partial, warnings] = [total > 0 && wide?.isPartial === true, [...plan.warnings, ...plan.vocabulary.warnings]];
  return {
    total,
    offset,
    hits,
    partial,
    corrections: plan.corrections,
    warnings,
    ...(facets && { facets: countFacets(caches, condition) }),
  };
}

function placesOf(cache: Cache, order: Order): Place[] {
  const revision = revisionOf(cache);
  const known = orders.get(cache.connection)?.[order];
  if (known?.revision === revision) return known.places;
  const places = cache.read(order === 'name' ? byName : byTime);
  orders.set(cache.connection, { ...orders.get(cache.connection), [order]: { revision, places } });
  return places;
}

const byName = (database: Database): Place[] => database.rows('SELECT id, name AS key FROM assets ORDER BY name, id');

/** An asset that has lost every version has no time, and comes last. */
function byTime(database: Database): Place[] {
  const sql =
    'SELECT asset AS id, -value AS key FROM properties WHERE properties.key = ? ORDER BY value DESC, asset DESC';
  const timed = database.rows<Place>(sql, TIME_KEY);
  if (timed.length === database.value('SELECT count(*) FROM assets')) return timed;
  const rest = 'SELECT id, 0 AS key FROM assets WHERE id NOT IN (SELECT asset FROM properties WHERE key = ?)';
  return timed.concat(database.rows<Place>(rest, TIME_KEY));
}
