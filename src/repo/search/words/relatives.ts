// The words in the index that could stand for a word that was typed: other endings, synonyms, and longer words.
import type { Cache } from '../../cache/cache.ts';
import type { SqlValue } from '../../cache/database.ts';
import { termCount } from '../index-reader.ts';
import { prefixRange } from '../labels.ts';
import { isSpelled } from '../tokens.ts';
import { formsOf, stemsOf } from './endings.ts';
import { FILLERS } from './everyday.ts';
import { Thesaurus } from './thesaurus.ts';

/** Words, each as its terms with spaces between them, and how nearly each means what was typed: above 0, up to 1. */
export type Relatives = Map<string, number>;

const CLOSENESS = { ending: 0.9, synonym: 0.8, kind: 0.75, compound: 0.6, beginning: 0.5, broader: 0.4 };
/** `furniture` finds a `seat`, which finds a `chair`, which finds an `armchair`. */
const KIND_DEPTH = 3;
/** However large a repository's synonyms are, one word is looked up as no more than this many. */
const MAX_CANDIDATES = 1_000;
const MAX_LONGER_WORDS = 50;
const SHORTEST_PART = 3;
/** Finding the words that end in another reads every term, so it is done only for a word that few assets hold. */
const FEW_HOLDERS = 20;

/** It remembers its answers, so it lasts for one search. */
export class Vocabulary {
  readonly #relatives = new Map<string, Relatives>();
  #opened?: Thesaurus;

  constructor(private readonly caches: readonly Cache[]) {}

  get warnings(): string[] {
    return this.#opened?.warnings ?? [];
  }

  /** Whether a word that no asset holds is more likely meant than mistyped. */
  isMeant(word: string): boolean {
    return FILLERS.has(word) || this.#isEveryday(word) || this.relativesOf(word).size > 0;
  }

  /** Without the word itself. */
  relativesOf(word: string): Relatives {
    const found = this.#relatives.get(word) ?? this.#held(this.#candidatesFor(word));
    found.delete(word);
    this.#relatives.set(word, found);
    return found;
  }

  /** For two or three words that follow one another: `space ship` may be one word, and `living room` has synonyms. */
  relativesOfPhrase(words: readonly string[]): Relatives {
    const candidates: Relatives = new Map([[words.join(''), 1]]);
    for (const written of [words.join(' '), words.join('')]) this.#addSynonyms(candidates, written, 1, KIND_DEPTH);
    return this.#held(candidates);
  }

  /** What the word is a kind of: for want of a `katana`, a `sword`. What has kinds itself is broad enough. */
  broaderThan(word: string): Relatives {
    const all = this.#thesaurus.entriesWith(word);
    const isBroad = all.some(({ same, kinds }) => same[0] === word && kinds.length > 0);
    const entries = isBroad ? [] : all.filter(({ kinds }) => kinds.includes(word));
    return this.#held(new Map(entries.flatMap(({ same }) => same.map((broader) => [broader, CLOSENESS.broader]))));
  }

  get #thesaurus(): Thesaurus {
    this.#opened ??= new Thesaurus(this.caches.map(({ repository }) => repository));
    return this.#opened;
  }

  #isEveryday(word: string): boolean {
    return [word, ...stemsOf(word)].some((form) => this.#thesaurus.has(form));
  }

  #candidatesFor(word: string): Relatives {
    const candidates: Relatives = new Map();
    this.#addSynonyms(candidates, word, 1, KIND_DEPTH);
    if (!isSpelled(word)) {
      this.#addSynonyms(candidates, word.replaceAll(' ', ''), 1, KIND_DEPTH);
      return candidates;
    }
    const isListed = candidates.size > 0;
    for (const stem of [word, ...stemsOf(word)]) {
      for (const form of [stem, ...formsOf(stem)]) offer(candidates, form, CLOSENESS.ending);
      // A word that has its own entry means what that says: `tiled` is not every kind of `tile`.
      if (!isListed && stem !== word) this.#addSynonyms(candidates, stem, CLOSENESS.ending, KIND_DEPTH);
    }
    if (word.length >= SHORTEST_PART) this.#addLongerWords(candidates, word, isListed);
    return candidates;
  }

  /** Synonyms of synonyms are not followed, because a word with two meanings would join them. */
  #addSynonyms(candidates: Relatives, word: string, closeness: number, depth: number): void {
    for (const { same, kinds } of this.#thesaurus.entriesWith(word)) {
      if (!same.includes(word) || candidates.size > MAX_CANDIDATES) continue;
      // Below the typed word, only the line that a kind heads is about that kind.
      if (depth < KIND_DEPTH && same[0] !== word) continue;
      for (const synonym of same) offer(candidates, synonym, closeness * CLOSENESS.synonym);
      for (const kind of depth > 0 ? kinds : []) {
        if (offer(candidates, kind, closeness * CLOSENESS.kind))
          this.#addSynonyms(candidates, kind, closeness * CLOSENESS.kind, depth - 1);
      }
    }
  }

  /** `helm` begins `helmet`. `book` ends `spellbook`, but `table` does not end `vegetable`: the rest must be a word. */
  #addLongerWords(candidates: Relatives, word: string, isListed: boolean): void {
    const commonest = (test: string, ...values: SqlValue[]): string[] => {
      const sql = `SELECT term FROM terms WHERE ${test} AND letters IS NOT NULL ORDER BY count DESC LIMIT ${MAX_LONGER_WORDS}`;
      return this.caches.flatMap((cache) => cache.read((database) => database.column<string>(sql, ...values)));
    };
    const isWord = (part: string): boolean => part.length >= SHORTEST_PART && this.#thesaurus.has(part);
    for (const term of commonest('term > ? AND term < ?', ...prefixRange(word))) {
      if (isWord(term.slice(word.length))) offer(candidates, term, CLOSENESS.compound);
      // Whoever types `cat` wants no cathedral.
      else if (!isListed || word.length > SHORTEST_PART) offer(candidates, term, CLOSENESS.beginning);
    }
    if (this.caches.some((cache) => cache.read((database) => termCount(database, word)) > FEW_HOLDERS)) return;
    for (const term of commonest('term GLOB ?', `?*${word}`)) {
      if (isWord(term.slice(0, -word.length))) offer(candidates, term, CLOSENESS.compound);
    }
  }

  /** Those whose terms some asset holds. */
  #held(candidates: Relatives): Relatives {
    const terms = JSON.stringify([...candidates.keys()].join(' ').split(' '));
    const sql = 'SELECT term FROM terms WHERE term IN (SELECT value FROM json_each(?))';
    const held = new Set(this.caches.flatMap((cache) => cache.read((database) => database.column<string>(sql, terms))));
    return new Map([...candidates].filter(([word]) => word.split(' ').every((term) => held.has(term))));
  }
}

/** Says whether the word is new, or closer than it was. */
export function offer(relatives: Relatives, word: string, closeness: number): boolean {
  const isBetter = closeness > (relatives.get(word) ?? 0);
  if (isBetter) relatives.set(word, closeness);
  return isBetter;
}
