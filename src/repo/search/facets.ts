// Counts the most common kinds, keywords, categories and the like among all the matches of a search.
import type { Cache } from '../cache/cache.ts';
import type { Database } from '../cache/database.ts';
import { type Condition, hasTerms } from './condition.ts';
import type { IdSet } from './id-set.ts';
import { storedAsset } from './index-reader.ts';
import { FACETS, type Facet, facetValues, labelOf, prefixRange } from './labels.ts';
import { Matcher } from './matcher.ts';

/** For each filter, its most common values among all the matches. Adding `facet:value` to the query leaves `count`. */
export type FacetCounts = Record<Facet, { value: string; count: number }[]>;

interface Counted {
  facet: Facet;
  value: string;
  count: number;
}

/** By label. */
type Tally = Map<string, Counted>;

const VALUES_PER_FACET = 10;
/** Up to this many matches are read one by one. More are counted by intersecting sets. */
const FEW_MATCHES = 1_000;

export function countFacets(caches: readonly Cache[], condition: Condition): FacetCounts {
  const tallies = caches.map((cache) => withMatches(cache, condition, commonValues));
  const common: Tally = new Map(
    tallies.flatMap((tally) => [...tally]).map(([label, entry]) => [label, { ...entry, count: 0 }]),
  );
  for (const [index, cache] of caches.entries()) {
    // What is common in one repository is counted in the others too.
    const missing = [...common.keys()].filter((label) => !tallies[index].has(label));
    const counts =
      missing.length === 0
        ? []
        : withMatches(cache, condition, ({ among }) => missing.map((label) => among(label).count()));
    const found = new Map(missing.map((label, at) => [label, counts[at]]));
    for (const [label, entry] of common) entry.count += tallies[index].get(label)?.count ?? found.get(label) ?? 0;
  }
  const valuesOf = (facet: Facet): FacetCounts[Facet] =>
    leaders(common, facet).map(([, { value, count }]) => ({ value, count }));
  return Object.fromEntries(FACETS.map((facet) => [facet, valuesOf(facet)])) as FacetCounts;
}

interface Matches {
  database: Database;
  all: IdSet;
  /** The matches that have a label. */
  among(label: string): IdSet;
}

function withMatches<T>(cache: Cache, condition: Condition, use: (matches: Matches) => T): T {
  return cache.read((database) => {
    const match = (wanted: Condition): IdSet => new Matcher(database, cache.repository).match(wanted);
    const all = match(condition);
    return use({ database, all, among: (label) => match(hasTerms([label])).and(all) });
  });
}

function commonValues(matches: Matches): Tally {
  const tally = matches.all.count() <= FEW_MATCHES ? tallyAssets(matches) : tallyLabels(matches);
  return new Map(FACETS.flatMap((facet) => leaders(tally, facet)));
}

function tallyAssets({ database, all }: Matches): Tally {
  const tally: Tally = new Map();
  for (const id of all.ids()) {
    for (const [label, entry] of valuesOfAsset(database, id)) {
      const known = tally.get(label) ?? entry;
      tally.set(label, { ...known, count: known.count + 1 });
    }
  }
  return tally;
}

/** Goes from the most common label down, until the rest are too rare to lead even if every holder matched. */
function tallyLabels({ database, among }: Matches): Tally {
  const tally: Tally = new Map();
  const sql = 'SELECT term, count FROM terms WHERE term >= ? AND term < ? ORDER BY count DESC';
  for (const facet of FACETS) {
    let least = 0;
    const labels = database.rows<{ term: string; count: number }>(sql, ...prefixRange(labelOf(facet, '')));
    for (const { term, count: most } of labels) {
      if (most <= least) break;
      const holders = among(term);
      const count = holders.count();
      if (count <= least) continue;
      // A label is folded, so an asset has to say how the value is written.
      const [first] = holders.ids();
      const entry = valuesOfAsset(database, first).get(term);
      if (entry) tally.set(term, { ...entry, count });
      least = leaders(tally, facet)[VALUES_PER_FACET - 1]?.[1].count ?? 0;
    }
  }
  return tally;
}

function valuesOfAsset(database: Database, id: number): Tally {
  const { path, record } = storedAsset(database, id);
  const values = facetValues(path, record);
  return new Map(
    FACETS.flatMap((facet) =>
      values[facet].map((value) => [labelOf(facet, value), { facet, value, count: 0 }] as const),
    ),
  );
}

function leaders(tally: Tally, facet: Facet): [string, Counted][] {
  return [...tally]
    .filter(([, entry]) => entry.facet === facet)
    .sort(([a, first], [b, second]) => second.count - first.count || (a < b ? -1 : 1))
    .slice(0, VALUES_PER_FACET);
}
