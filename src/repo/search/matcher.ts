import { foldName } from '../../fileio/paths.ts';
import type { Cache } from '../cache/cache.ts';
import { type Database, parseStored } from '../cache/database.ts';
import type { Repository } from '../repository.ts';
import { type Condition, hasTerms, type Phrase, singularsOfPrefix } from './condition.ts';
import type { Field } from './document.ts';
import { IdSet } from './id-set.ts';
import { ftsMatches, ftsPhrase } from './index-reader.ts';
import { EVERY_ASSET } from './labels.ts';
import { BLOCK_IDS, blockOf, holdersOf, readImage } from './postings.ts';

type PropertyCondition = Extract<Condition, { type: 'property' }>;

/** Finds the assets of one repository that meet a condition. It remembers its answers, so it lasts for one search. */
export class Matcher {
  readonly #capacity: number;
  readonly #answers = new Map<string, IdSet>();

  constructor(
    private readonly database: Database,
    private readonly repository: Repository,
  ) {
    this.#capacity = (blockOf(database.value<number>('SELECT max(id) FROM assets') ?? 0) + 1) * BLOCK_IDS;
  }

  /** The result may be shared, and must not be changed. */
  match(condition: Condition): IdSet {
    const key = JSON.stringify(condition);
    const answer = this.#answers.get(key) ?? this.#evaluate(condition);
    this.#answers.set(key, answer);
    return answer;
  }

  #evaluate(condition: Condition): IdSet {
    switch (condition.type) {
      case 'and':
      case 'or': {
        const sets = condition.parts.map((part) => this.match(part));
        if (sets.length === 0) return condition.type === 'and' ? this.#everything() : this.#setOf([]);
        return sets.reduce((result, set) => result[condition.type](set));
      }
      case 'not':
        return this.#everything().without(this.match(condition.part));
      case 'phrase':
        return this.#phrase(condition.phrase, condition.field);
      case 'terms':
        return holdersOf(this.database, condition.terms, this.#capacity);
      case 'property':
        return this.#property(condition);
      case 'repository':
        return foldName(condition.name) === foldName(this.repository.name) ? this.#everything() : this.#setOf([]);
      case 'path':
        return this.#setOf(this.database.column<number>('SELECT id FROM assets WHERE path = ?', condition.path));
    }
  }

  /** FTS5 does the matching. For a broad term, its answer is on file. */
  #phrase({ terms, isPrefix }: Phrase, field?: Field): IdSet {
    const isOneTerm = terms.length === 1 && !isPrefix && !field;
    if (isOneTerm && this.database.value('SELECT broad FROM terms WHERE term = ?', terms[0])) {
      return readImage(this.database, terms[0], this.#capacity);
    }
    const endings = isPrefix ? singularsOfPrefix(terms[terms.length - 1]) : [];
    const phrases = [ftsPhrase(terms, isPrefix), ...endings.map((ending) => ftsPhrase(terms.with(-1, ending)))];
    return this.#setOf(ftsMatches(this.database, `${field ? `${field} : ` : ''}(${phrases.join(' OR ')})`));
  }

  #property({ key, operator, value }: PropertyCondition): IdSet {
    const select = (test: string, ...values: (string | number)[]): IdSet => {
      const sql = `SELECT json_group_array(asset) FROM properties WHERE key = ? ${test}`;
      return this.#setOf(parseStored(this.database.value<string>(sql, key, ...values)));
    };
    if (operator === 'has') return select('');
    if (operator === 'contains') return select("AND value >= '' AND instr(terms, ?)", value);
    // SQLite sorts every number before the empty text.
    return select(`AND value ${operator} ? AND value ${typeof value === 'number' ? '<' : '>='} ''`, value);
  }

  #everything(): IdSet {
    return this.match(hasTerms([EVERY_ASSET]));
  }

  #setOf(ids: readonly number[]): IdSet {
    return new IdSet(this.#capacity).addAll(ids);
  }
}

/**
 * Counts matches in all the caches of one search, from what its matchers have found so far. Another process may have
 * changed a cache since, which does no harm to a count, but would to reading the assets.
 */
export class MatchCounter {
  readonly #matchers = new WeakMap<Database, Matcher>();

  constructor(private readonly caches: readonly Cache[]) {}

  /** For the cache as it is now. */
  newMatcher(database: Database, repository: Repository): Matcher {
    const matcher = new Matcher(database, repository);
    this.#matchers.set(database, matcher);
    return matcher;
  }

  count(condition: Condition): number {
    const countIn = ({ repository, connection }: Cache): number =>
      connection.read((database) =>
        (this.#matchers.get(database) ?? this.newMatcher(database, repository)).match(condition).count(),
      );
    return this.caches.reduce((sum, cache) => sum + countIn(cache), 0);
  }
}
