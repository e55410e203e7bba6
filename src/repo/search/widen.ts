// Beyond the exact matches of a query: the assets that have related words, and failing those, some of the words.
import { allOf, anyOf, type Condition, hasTerms } from './condition.ts';
import type { MatchCounter } from './matcher.ts';
import type { Clause, Plan } from './plan.ts';
import { FILLERS } from './words/everyday.ts';
import { offer, type Relatives } from './words/relatives.ts';

export interface Widening {
  /** The exact matches meet it too. */
  condition: Condition;
  /** The plan's, in the same order. */
  clauses: WideClause[];
  /** No asset has every word. */
  isPartial: boolean;
}

/** Its condition and spellings take in the relatives. */
export interface WideClause extends Clause {
  original: Clause;
  relatives: Relatives;
  /** A word such as `the` or `thing`, which counts for nothing. */
  isFiller: boolean;
}

/** Nobody reads past this many exact matches, so no others are looked for. */
const ENOUGH_MATCHES = 1_000;
const LONGEST_PHRASE = 3;

/** `undefined` if there is nothing to add to the `exactCount` matches of the plan. Only `isLoose` lets words be missing. */
export function widen(plan: Plan, counter: MatchCounter, exactCount: number, isLoose = false): Widening | undefined {
  if (exactCount >= ENOUGH_MATCHES || !plan.clauses.some(({ word }) => word)) return undefined;
  const required = plan.condition.type === 'and' ? plan.condition.parts : [plan.condition];
  const isOptional = ({ word, condition }: Clause): boolean => word !== undefined && required.includes(condition);
  const relatives = relativesOfEach(plan, isOptional);
  const clauses = plan.clauses.map((clause, index) => wideClause(clause, relatives[index]));
  const related = { condition: substitute(plan.condition, clauses), clauses, isPartial: false };
  const meant = clauses.filter(({ original, isFiller }) => isOptional(original) && !isFiller);
  const hasFillers = clauses.some(({ original, isFiller }) => isOptional(original) && isFiller);
  if (!isLoose || meant.length === 0 || (exactCount > 0 && !hasFillers))
    return relatives.some(({ size }) => size > 0) ? related : undefined;

  const isMet = (condition: Condition): boolean => exactCount > 0 || counter.count(condition) > 0;
  const others = required
    .filter((part) => !plan.clauses.some((clause) => isOptional(clause) && clause.condition === part))
    .map((part) => substitute(part, clauses));
  const withoutFillers = allOf(...others, ...meant.map(({ condition }) => condition));
  if (isMet(withoutFillers)) {
    return { condition: withoutFillers, clauses, isPartial: hasFillers && !isMet(related.condition) };
  }

  const broadened = clauses.map((clause) => {
    if (!clause.word || !meant.includes(clause) || isMet(clause.condition)) return clause;
    return wideClause(clause.original, new Map([...plan.vocabulary.broaderThan(clause.word), ...clause.relatives]));
  });
  const some = broadened.filter((_, index) => meant.includes(clauses[index])).map(({ condition }) => condition);
  return { condition: allOf(...others, anyOf(...some)), clauses: broadened, isPartial: true };
}

/** What stands for several neighbouring words stands for each of them, so `space ship` finds a `spaceship`. */
function relativesOfEach({ clauses, vocabulary }: Plan, isOptional: (clause: Clause) => boolean): Relatives[] {
  const all = clauses.map(
    ({ word }): Relatives => new Map(word && !FILLERS.has(word) ? vocabulary.relativesOf(word) : []),
  );
  for (let start = 0; start < clauses.length; start++) {
    for (let end = start + 2; end <= Math.min(clauses.length, start + LONGEST_PHRASE); end++) {
      const phrase = clauses.slice(start, end);
      if (!phrase.every(isOptional)) break;
      for (const [relative, closeness] of vocabulary.relativesOfPhrase(phrase.map(({ word }) => word ?? ''))) {
        for (const relatives of all.slice(start, end)) offer(relatives, relative, closeness);
      }
    }
  }
  return all;
}

function wideClause(original: Clause, relatives: Relatives): WideClause {
  const spellings = [...relatives.keys()].map((relative) => relative.split(' '));
  const terms = spellings.filter(({ length }) => length === 1).flat();
  const phrases = spellings.filter(({ length }) => length > 1).map((phrase) => hasTerms(phrase));
  return {
    ...original,
    original,
    relatives,
    isFiller: FILLERS.has(original.word ?? ''),
    condition: anyOf(original.condition, ...(terms.length > 0 ? [{ type: 'terms', terms } as const] : []), ...phrases),
    spellings: [...original.spellings, ...spellings.map((each) => each.map((term) => ({ term, isPrefix: false })))],
  };
}

/** What is negated has no clause, and so stays exact. */
function substitute(condition: Condition, clauses: readonly WideClause[]): Condition {
  const wide = clauses.find(({ original }) => original.condition === condition);
  if (wide) return wide.condition;
  if (condition.type !== 'and' && condition.type !== 'or') return condition;
  return { type: condition.type, parts: condition.parts.map((part) => substitute(part, clauses)) };
}
