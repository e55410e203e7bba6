// From a parsed query to what each repository's index is asked: a condition to match, and terms to score by.

import { foldName } from '../../fileio/paths.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import type { Cache } from '../cache/cache.ts';
import type { Database } from '../cache/database.ts';
import { allOf, anyOf, type Condition, hasTerms, singularsOfPrefix } from './condition.ts';
import type { Field } from './document.ts';
import { FIELD_FILTERS, FILTER_NAMES, namedFilter, propertyFilter, propertyKeys } from './filters.ts';
import { assetCount, prefixCount, termCount } from './index-reader.ts';
import { type Filter, parseQuery, type Query, type Words } from './query.ts';
import { singular } from './singular.ts';
import { fold, isSpelled, joinWords, splitWords } from './tokens.ts';
import { MAX_SCORING_TERMS, MAX_WEIGHT } from './top-assets.ts';
import { likeliest, nearTerms } from './typos.ts';
import { Vocabulary } from './words/relatives.ts';

/** A word that no asset holds, and the term that was searched for in its place. */
export interface Correction {
  typed: string;
  used: string;
}

export interface Term {
  term: string;
  isPrefix: boolean;
}

/** One word, phrase or filter that is not negated. */
export interface Clause {
  typed: string;
  condition: Condition;
  /** The ways it can be written, each as terms that follow one another. None for a filter. */
  spellings: Term[][];
  field?: Field;
  /** For a plain word, which related words may stand for: its terms, with spaces between them. */
  word?: string;
}

export interface Plan {
  condition: Condition;
  clauses: Clause[];
  /** The weights come from all the repositories together, so that their scores can be compared. */
  scoring: (Term & { weight: number })[];
  corrections: Correction[];
  warnings: string[];
  vocabulary: Vocabulary;
}

export interface PlanOptions {
  /** No typo is corrected, and no other word stands for one that was typed. */
  exact?: boolean;
  /** The `*` that ends the query was not typed, so the word before it may be whole. */
  isUnfinished?: boolean;
}

/** Inverse document frequencies are rounded to this many steps for each unit. */
export const WEIGHT_STEPS = 8;

/** BM25's inverse document frequency, in the form that is never negative. */
export const rarityOf = (holders: number, all: number): number => Math.log(1 + (all - holders + 0.5) / (holders + 0.5));

export function planSearch(query: string, caches: readonly Cache[], options: PlanOptions): Plan {
  return new Planner(query, caches, options).plan();
}

class Planner {
  readonly #clauses: Clause[] = [];
  readonly #corrections = new Map<string, string | undefined>();
  readonly #warnings = new Set<string>();
  readonly #vocabulary: Vocabulary;

  constructor(
    private readonly query: string,
    private readonly caches: readonly Cache[],
    private readonly options: PlanOptions,
  ) {
    this.#vocabulary = new Vocabulary(caches);
  }

  plan(): Plan {
    // An empty query asks for everything, but one of nothing but punctuation finds nothing.
    const condition = this.#condition(parseQuery(this.query), true) ?? (this.query.trim() === '' ? allOf() : anyOf());
    const terms = new Map(
      this.#clauses.flatMap(({ spellings }) => spellings.flat()).map((term) => [`${term.isPrefix} ${term.term}`, term]),
    );
    const scoring = [...terms.values()].flatMap((term) => this.#weighted(term)).sort((a, b) => b.weight - a.weight);
    return {
      condition,
      clauses: this.#clauses,
      scoring: scoring.slice(0, MAX_SCORING_TERMS),
      corrections: [...this.#corrections].flatMap(([typed, used]) => (used ? { typed, used } : [])),
      warnings: [...this.#warnings],
      vocabulary: this.#vocabulary,
    };
  }

  /** `undefined` for a part that holds no word. */
  #condition(node: Query, isWanted: boolean): Condition | undefined {
    switch (node.type) {
      case 'words':
        return this.#words(node, isWanted);
      case 'filter':
        return this.#filter(node, isWanted);
      case 'not': {
        const part = this.#condition(node.part, !isWanted);
        return part && { type: 'not', part };
      }
      default: {
        const parts = node.parts.flatMap((part) => this.#condition(part, isWanted) ?? []);
        return parts.length > 1 ? { type: node.type, parts } : parts[0];
      }
    }
  }

  #words(node: Omit<Words, 'type'>, isWanted: boolean, field?: Field): Condition | undefined {
    const { isPrefix, isQuoted } = node;
    const words = splitWords(node.text);
    if (words.length === 0) return isPrefix && node.text === '' ? allOf() : undefined;
    const joined = words.length > 1 && words.some(isSpelled) && !/\s/.test(node.text) ? joinWords(words) : undefined;
    const isPlain = !this.options.exact && isWanted && !isQuoted;
    const mayCorrect = isPlain && !isPrefix && !(joined && this.#isKnown(singular(joined)));
    const termOf = (word: string): string => (mayCorrect ? this.#corrected(word) : singular(word));

    // `oakTree` may be written as two words or as one.
    const spellings = [words, ...(joined ? [[joined]] : [])].map((spelling) =>
      spelling.map((word, index): Term => {
        if (isPrefix && index === spelling.length - 1) return { term: word, isPrefix };
        return { term: spelling === words ? termOf(word) : singular(word), isPrefix: false };
      }),
    );
    const condition = anyOf(
      ...spellings.map((terms) =>
        hasTerms(
          terms.map(({ term }) => term),
          isPrefix,
          field,
        ),
      ),
    );
    const mayBeWhole = !isPrefix || (this.options.isUnfinished && node.end === this.query.length);
    const word = isPlain && mayBeWhole && !field ? words.map(termOf).join(' ') : undefined;
    if (isWanted)
      this.#clauses.push({ typed: this.query.slice(node.start, node.end), condition, spellings, field, word });
    return condition;
  }

  #filter(filter: Filter, isWanted: boolean): Condition | undefined {
    const typed = this.query.slice(filter.start, filter.end);
    const field = FIELD_FILTERS.get(fold(filter.key));
    if (field && (filter.operator === ':' || filter.operator === '=')) return this.#words(filter, isWanted, field);
    const isUri = filter.operator === ':' && filter.text.startsWith('/') && this.#isRepository(filter.key);
    let condition = namedFilter(isUri ? { ...filter, key: 'in', text: typed } : filter, this.query);
    if (!condition && !propertyKeys(filter.key).some((key) => this.#isPropertyKey(key))) {
      this.#warnings.add(
        text.search.unknownKey(filter.key, nearest(filter.key, [...FILTER_NAMES, ...this.#propertyNames()])),
      );
      // It may be no filter at all, but a path or a ratio.
      if (filter.operator === ':') return this.#words({ ...filter, text: typed, isQuoted: true }, isWanted);
    }
    condition ??= propertyFilter(filter);
    if (isWanted) this.#clauses.push({ typed, condition, spellings: [] });
    return condition;
  }

  #corrected(word: string): string {
    if (this.#isKnown(singular(word)) || this.#vocabulary.isMeant(singular(word))) return singular(word);
    if (!this.#corrections.has(word)) {
      this.#corrections.set(word, likeliest(this.#fromEach((database) => nearTerms(database, word)).flat()));
    }
    return this.#corrections.get(word) ?? singular(word);
  }

  /** None for a term that no asset holds. */
  #weighted({ term, isPrefix }: Term): Plan['scoring'] {
    const all = this.#sum(assetCount);
    const whole = isPrefix ? singularsOfPrefix(term) : [term];
    const counted = this.#sum((database) =>
      whole.reduce((sum, other) => sum + termCount(database, other), isPrefix ? prefixCount(database, term) : 0),
    );
    if (counted === 0) return [];
    const rarity = rarityOf(Math.min(all, counted), all);
    return [{ term, isPrefix, weight: Math.min(MAX_WEIGHT, Math.ceil(WEIGHT_STEPS * rarity)) }];
  }

  #isKnown(term: string): boolean {
    return this.#sum((database) => termCount(database, term)) > 0;
  }

  #isRepository(name: string): boolean {
    return this.caches.some(({ repository }) => foldName(repository.name) === foldName(name));
  }

  #isPropertyKey(key: string): boolean {
    return this.#fromEach((database) => database.value('SELECT 1 FROM properties WHERE key = ?', key)).some(Boolean);
  }

  /** Steps from one key to the next, so that their values are not read. */
  #propertyNames(): string[] {
    const sql = `WITH RECURSIVE keys(key) AS (
        SELECT '' UNION ALL SELECT (SELECT min(key) FROM properties WHERE key > keys.key) FROM keys WHERE key IS NOT NULL)
      SELECT substr(key, instr(key, '.') + 1) FROM keys WHERE key LIKE '%.%'`;
    return this.#fromEach((database) => database.column<string>(sql)).flat();
  }

  #sum(count: (database: Database) => number): number {
    return this.#fromEach(count).reduce((sum, part) => sum + part, 0);
  }

  #fromEach<T>(query: (database: Database) => T): T[] {
    return this.caches.map((cache) => cache.read(query));
  }
}
