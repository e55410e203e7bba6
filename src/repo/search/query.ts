// The query language, as docs/guides/search.md describes it. `OR` binds more tightly than the space between two words.
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Comparison } from './properties.ts';

/** Where something was typed, as offsets into the query. */
export interface Span {
  start: number;
  end: number;
}

export interface Words extends Span {
  type: 'words';
  text: string;
  isQuoted: boolean;
  isPrefix: boolean;
}

export interface Filter extends Omit<Words, 'type'> {
  type: 'filter';
  key: string;
  operator: Comparison | ':';
}

export type Query = Words | Filter | { type: 'and' | 'or'; parts: Query[] } | { type: 'not'; part: Query };

const MAX_LENGTH = 2_000;
const MAX_DEPTH = 32;
const MAX_CLAUSES = 64;
/** How much of a long query is shown on each side of a fault. */
const CONTEXT = 36;

/** Straight quotes, and what word processors and German, French and Japanese keyboards put in their place. */
const OPENING_QUOTE = /["“„«「]/y;
const CLOSING_QUOTE = /["“”»」]/g;
const KEY_AND_OPERATOR = /([^\s()"“<>=!:*\d-][^\s()"“<>=!:*]*|"[^"]+")(:|\s*(?:<=|>=|!=|[<>=])\s*)/y;

/** A query that cannot be understood. The message ends with the query and a caret under the place. */
export class QueryError extends SqError {
  constructor(
    problem: string,
    query: string,
    /** An offset into the query. */
    readonly position: number,
  ) {
    const shown = (part: string): string => part.replace(/[\p{Cc}\p{Cf}]/gu, ' ');
    const before = (position > CONTEXT ? '…' : '') + shown(query.slice(Math.max(0, position - CONTEXT), position));
    const after = shown(query.slice(position, position + CONTEXT));
    const indent = before.replace(/\p{M}/gu, '').replace(/./gu, (sign) => (/[⺀-꓏가-힣！-｠]/.test(sign) ? '  ' : ' '));
    super('usage', `${problem}\n  ${before}${after}\n  ${indent}^`);
  }
}

export function parseQuery(query: string): Query {
  if (query.length > MAX_LENGTH) throw new SqError('limit', text.search.queryTooLong(MAX_LENGTH));
  return new Parser(query).parse();
}

class Parser {
  #at = 0;
  #clauses = 0;

  constructor(private readonly query: string) {}

  parse(): Query {
    const all = this.#sequence(0);
    if (this.#at < this.query.length) throw this.#fault(text.search.strayBracket, this.#at);
    return all;
  }

  #sequence(depth: number): Query {
    const parts: Query[] = [];
    while (!this.#atEnd()) {
      const start = this.#at;
      if (parts.length > 0 && this.#take(/AND(?=[\s(]|$)/y)) this.#expectMore('AND', start);
      parts.push(this.#alternatives(depth));
    }
    return { type: 'and', parts };
  }

  #alternatives(depth: number): Query {
    const parts = [this.#clause(depth)];
    for (let start = this.#skipSpace(); this.#take(/OR(?=[\s()]|$)/y); start = this.#skipSpace()) {
      this.#expectMore('OR', start);
      parts.push(this.#clause(depth));
    }
    return parts.length === 1 ? parts[0] : { type: 'or', parts };
  }

  #clause(depth: number): Query {
    const start = this.#skipSpace();
    if (depth > MAX_DEPTH) throw this.#fault(text.search.queryTooDeep(MAX_DEPTH), start);
    if (this.#take(/OR(?=[\s()]|$)/y)) throw this.#fault(text.search.operatorAlone('OR'), start);
    if (this.#take(/-+(?=[^\s)-])|NOT(?=[\s(])/y)) {
      this.#expectMore('NOT', start);
      return { type: 'not', part: this.#clause(depth + 1) };
    }
    if (this.#take(/\(/y)) {
      const inner = this.#sequence(depth + 1);
      if (!this.#take(/\)/y)) throw this.#fault(text.search.unclosedBracket, start);
      return inner;
    }
    if (++this.#clauses > MAX_CLAUSES) throw this.#fault(text.search.tooManyClauses(MAX_CLAUSES), start);
    const [, key, operator] = this.#take(KEY_AND_OPERATOR) ?? [];
    const value = this.#value();
    if (key === undefined) return { ...value, start };
    if (value.text === '' && !value.isPrefix && !value.isQuoted) {
      throw this.#fault(text.search.valueMissing(key + operator.trim()), this.#at);
    }
    return {
      ...value,
      type: 'filter',
      start,
      key: key.replaceAll('"', ''),
      operator: operator.trim() as Filter['operator'],
    };
  }

  /** A quote counts only at the start of a word, so that `12" pipe` needs no closing one. */
  #value(): Words {
    const start = this.#at;
    if (!this.#take(OPENING_QUOTE)) {
      const word = this.#take(/[^\s()]*/y)?.[0] ?? '';
      const stem = word.replace(/\*+$/, '');
      return { type: 'words', text: stem, isQuoted: false, isPrefix: stem !== word, start, end: this.#at };
    }
    const closing = this.#take(CLOSING_QUOTE);
    if (!closing) throw this.#fault(text.search.unclosedQuote, start);
    const isPrefix = this.#take(/\*+/y) !== undefined;
    return {
      type: 'words',
      text: this.query.slice(start + 1, closing.index),
      isQuoted: true,
      isPrefix,
      start,
      end: this.#at,
    };
  }

  #expectMore(operator: string, start: number): void {
    if (this.#atEnd()) throw this.#fault(text.search.operatorAlone(operator), start);
  }

  #atEnd(): boolean {
    return this.#skipSpace() === this.query.length || this.query[this.#at] === ')';
  }

  #skipSpace(): number {
    this.#take(/\s+/y);
    return this.#at;
  }

  #take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.query);
    if (match) this.#at = pattern.lastIndex;
    return match ?? undefined;
  }

  #fault(problem: string, position: number): QueryError {
    return new QueryError(problem, this.query, position);
  }
}
