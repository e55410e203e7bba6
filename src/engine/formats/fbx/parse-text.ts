import { decodeText } from '../../../fileio/text.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import { NumberList } from '../number-list.ts';
import { TextScanner } from '../text-scanner.ts';
import type { FbxArray, FbxNode, FbxValue } from './fbx-node.ts';

const [SPACE, QUOTE, COMMA, COLON, SEMICOLON, STAR, OPEN, CLOSE] = Buffer.from(' ",:;*{}');
const NUMBER_STARTS = Buffer.from('-0123456789');

/** Records are `Name: value, value { records }`; an array is `*count { a: 1,2,3 }`; `;` starts a comment. */
export function parseText(source: Buffer, path: string): FbxNode[] {
  return new TextParser(new TextScanner(source), path).records(0);
}

class TextParser {
  constructor(
    private readonly scanner: TextScanner,
    private readonly path: string,
  ) {}

  records(depth: number): FbxNode[] {
    checkLimit('nesting', depth, this.path);
    const nodes: FbxNode[] = [];
    while (this.#next()) {
      if (depth > 0 && this.#accept(CLOSE)) return nodes;
      const name = this.#word();
      if (!this.#accept(COLON)) throw this.#unreadable();
      const values = this.#values();
      nodes.push({ name, values, children: this.#accept(OPEN) ? this.records(depth + 1) : [] });
    }
    if (depth > 0) throw this.#unreadable();
    return nodes;
  }

  /** A comma carries the list on to the next line. Embedded content begins with one, and FBX 6's keys on the next line. */
  #values(): FbxValue[] {
    const { scanner } = this;
    const values: FbxValue[] = [];
    const isBelow = !scanner.moreOnLine();
    if (isBelow && !(this.#next() && NUMBER_STARTS.includes(scanner.peek()))) return values;
    if ([OPEN, CLOSE, SEMICOLON].includes(scanner.peek())) return values;
    this.#accept(COMMA);
    do {
      const value = this.#value();
      if (value === undefined) break;
      values.push(value);
    } while (this.#accept(COMMA));
    return values;
  }

  #value(): FbxValue | undefined {
    if (this.#accept(QUOTE)) return decodeText(this.#upTo(QUOTE)).replaceAll('&quot;', '"');
    if (this.#accept(STAR)) return this.#array();
    const start = this.scanner.at;
    const word = this.#word();
    if (word === '' || this.scanner.peek() === COLON) {
      this.scanner.at = start;
      return undefined;
    }
    const number = Number(word);
    const isId = /^-?\d+$/.test(word) && !Number.isSafeInteger(number);
    return Number.isNaN(number) || isId ? word : number;
  }

  #array(): FbxArray {
    this.#upTo(OPEN);
    const body = this.#upTo(CLOSE);
    return () => {
      const scanner = new TextScanner(body, body.indexOf(COLON) + 1);
      const numbers = new NumberList(Float64Array);
      while (scanner.nextWord()) {
        numbers.push(scanner.decimal());
        while (scanner.at < body.length && body[scanner.at++] !== COMMA);
      }
      return numbers.view();
    };
  }

  /** The bytes before the next `mark`, which is passed too. */
  #upTo(mark: number): Buffer {
    const { bytes, at } = this.scanner;
    const end = bytes.indexOf(mark, at);
    if (end < 0) throw new SqError('bad-file', text.models.truncated(this.path));
    this.scanner.at = end + 1;
    return bytes.subarray(at, end);
  }

  #word(): string {
    const { scanner } = this;
    const start = scanner.at;
    for (let byte = scanner.peek(); byte > SPACE; byte = scanner.peek()) {
      if (byte === COMMA || byte === COLON || byte === OPEN || byte === CLOSE) break;
      scanner.at++;
    }
    return scanner.bytes.toString('latin1', start, scanner.at);
  }

  #accept(mark: number): boolean {
    const found = this.#next() && this.scanner.peek() === mark;
    if (found) this.scanner.at++;
    return found;
  }

  /** Passes space and comments. False at the end. */
  #next(): boolean {
    while (this.scanner.nextWord() && this.scanner.peek() === SEMICOLON) this.scanner.skipLine();
    return this.scanner.nextWord();
  }

  #unreadable(): SqError {
    const { scanner, path } = this;
    return new SqError(
      'bad-file',
      scanner.nextWord() ? text.models.unreadableLine(path, scanner.lineNumber()) : text.models.truncated(path),
    );
  }
}
