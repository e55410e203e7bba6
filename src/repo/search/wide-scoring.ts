// How the matches that are not exact are scored. Each word of the query is one term to `topAssets`, whose segments are
// those of all the words that stand for it. It therefore counts once for an asset, by the best of them.
import type { Database } from '../cache/database.ts';
import { hasTerms, singularsOfPrefix } from './condition.ts';
import { DOCUMENT_IMPACT, MAX_IMPACT } from './document.ts';
import type { Matcher } from './matcher.ts';
import { prefixSegments, runsAmong, type Segment, segmentsOfEach } from './postings.ts';
import { MAX_SCORING_TERMS, type ScoringTerm } from './top-assets.ts';
import type { WideClause } from './widen.ts';

/** For each word that an asset has. Where the words are and how rare they are adds up to no more than this again. */
const FOR_A_WORD = 2_000;
/** No score reaches this. */
export const WIDE_SCORE_LIMIT = (MAX_SCORING_TERMS + 2) * FOR_A_WORD;
/** What a word is worth at least, wherever in the asset it is, as a share of what it can be worth in the name. */
const LEAST_WORTH = 0.2;
/** A word that is only in a licence or a readme counts as this much of a word. */
const IN_DOCUMENT = 0.25;
const SUBJECT_WEIGHT = 3;

/** `rarities` has one number for each clause, above 0. */
export function wideTerms(
  database: Database,
  matcher: Matcher,
  clauses: readonly WideClause[],
  rarities: readonly number[],
): ScoringTerm[] {
  const subject = subjectOf(clauses);
  const weighted = clauses
    .map((clause, index) => ({ clause, weight: (clause === subject ? SUBJECT_WEIGHT : 1) * rarities[index] }))
    .filter(({ clause }) => clause.spellings.length > 0 && !clause.isFiller)
    .slice(0, MAX_SCORING_TERMS);
  const allWeight = weighted.reduce((sum, { weight }) => sum + weight, 0);
  return weighted.map(({ clause, weight }) => ({
    weight: 1,
    segments: segmentsFor(database, matcher, clause, weight / allWeight).sort((a, b) => b.impact - a.impact),
    holders: matcher.match(clause.condition),
  }));
}

/** In English, what is wanted is named last, or last before a small word: `side table`, `old table with drawers`. */
function subjectOf(clauses: readonly WideClause[]): WideClause | undefined {
  const words = clauses.filter(({ word }) => word);
  return words.find(({ isFiller }, index) => !isFiller && (words[index + 1]?.isFiller ?? true));
}

function segmentsFor(database: Database, matcher: Matcher, clause: WideClause, share: number): Segment[] {
  const lastTerms = clause.spellings.map((terms) => terms[terms.length - 1]);
  const stored = segmentsOfEach(
    database,
    lastTerms.map(({ term }) => term),
  );
  return clause.spellings.flatMap((terms, index) => {
    const [words, { term, isPrefix }] = [terms.map((each) => each.term), lastTerms[index]];
    const isTyped = index < clause.original.spellings.length;
    const closeness = isTyped ? 1 : (clause.relatives.get(words.join(' ')) ?? 1);
    const segments = isPrefix ? prefixSegments(database, term, singularsOfPrefix(term)) : (stored.get(term) ?? []);
    return segments
      .filter(({ impact }) => impact > DOCUMENT_IMPACT || isTyped || words.length > 1)
      .map(({ impact, runs }) => {
        const worth = closeness * (LEAST_WORTH + ((1 - LEAST_WORTH) * impact) / MAX_IMPACT);
        return {
          impact: Math.round(FOR_A_WORD * (impact > DOCUMENT_IMPACT ? 1 + worth * share : IN_DOCUMENT)),
          // A phrase has the impact of its last term.
          runs: words.length > 1 ? () => runsAmong(runs(), matcher.match(hasTerms(words, isPrefix))) : runs,
        };
      });
  });
}
