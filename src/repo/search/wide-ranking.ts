// Ranks the matches that are not exact. A word counts once for each asset, by the best of the words that stand for it.
import type { Database } from '../cache/database.ts';
import { hasTerms, singularsOfPrefix } from './condition.ts';
import { DOCUMENT_IMPACT, MAX_IMPACT } from './document.ts';
import type { IdSet } from './id-set.ts';
import type { Matcher } from './matcher.ts';
import { forEachId, prefixSegments, segmentsOf } from './postings.ts';
import type { Scored } from './top-assets.ts';
import type { WideClause } from './widen.ts';

/** What a word is worth at least, wherever in the asset it is, as a share of what it can be worth in the name. */
const FOR_BEING_THERE = 0.2;
/** A word that is only in a licence or a readme counts as this much of a word. */
const IN_DOCUMENT = 0.25;

/**
 * The `wanted` best of `matches`: those with the most words first, and among them by rarity, closeness and impact.
 * Scores are below 1. `rarities` has one number for each clause, above 0.
 */
export function rankWidely(
  database: Database,
  matcher: Matcher,
  matches: IdSet,
  { clauses, rarities, wanted }: { clauses: readonly WideClause[]; rarities: readonly number[]; wanted: number },
): Scored[] {
  const allRarity = rarities.reduce((sum, rarity) => sum + rarity, 0);
  const scores = new Float32Array(matches.capacity);
  for (const [index, clause] of clauses.entries()) {
    if (clause.isFiller) continue;
    const worth = worthOf(database, matcher, matches, clause);
    for (const id of matches.ids()) {
      if (worth[id] === 0) continue;
      scores[id] += worth[id] < 0 ? IN_DOCUMENT : 1 + (worth[id] * rarities[index]) / allRarity;
    }
  }
  const ids = Array.from(matches.ids());
  const floor = Float32Array.from(ids, (id) => scores[id]).sort()[Math.max(0, ids.length - wanted)];
  return ids
    .filter((id) => scores[id] >= floor)
    .sort((a, b) => scores[b] - scores[a] || a - b)
    .slice(0, wanted)
    .map((id) => ({ id, score: scores[id] / (clauses.length + 1) }));
}

/** By id: from 0 for an asset without the word to 1, and -1 where only a document has it. */
function worthOf(database: Database, matcher: Matcher, matches: IdSet, clause: WideClause): Float32Array {
  const worth = new Float32Array(matches.capacity);
  for (const terms of clause.spellings) {
    const words = terms.map(({ term }) => term);
    const closeness = clause.relatives.get(words.join(' ')) ?? 1;
    const { term, isPrefix } = terms[terms.length - 1];
    // A phrase has the impact of its last term.
    const holders = terms.length > 1 ? matcher.match(hasTerms(words, isPrefix)).and(matches) : matches;
    const segments = isPrefix ? prefixSegments(database, term, singularsOfPrefix(term)) : segmentsOf(database, term);
    for (const { impact, runs } of segments) {
      const value = closeness * (FOR_BEING_THERE + ((1 - FOR_BEING_THERE) * impact) / MAX_IMPACT);
      forEachId(runs(), (id) => {
        if (!holders.has(id)) return;
        if (impact > DOCUMENT_IMPACT) worth[id] = Math.max(worth[id], value);
        else worth[id] ||= -1;
      });
    }
  }
  return worth;
}
