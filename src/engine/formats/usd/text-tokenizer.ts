import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { lineNumberAt } from '../text-scanner.ts';

type TokenKind = 'word' | 'string' | 'asset' | 'path' | 'mark' | 'end';

const code = (character: string): number => character.charCodeAt(0);
const [NEWLINE, RETURN, SPACE, HASH, SLASH, STAR, BACKSLASH, AT, COLON] = [...'\n\r #/*\\@:'].map(code);
const [QUOTE, APOSTROPHE, LESS] = [...'"\'<'].map(code);
const NO_BREAK_SPACE = Buffer.from('\u00a0');
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Words are names, keywords and numbers. Bytes above ASCII are parts of Unicode names. */
const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > 127 || /[\w.+-]/.test(String.fromCharCode(byte))),
);

/** Splits the UTF-8 bytes of a text layer into tokens. Bytes, because a layer may be longer than a string can be. */
export class Tokenizer {
  kind: TokenKind = 'end';
  /** The current token, without its quotes and escapes. */
  token = '';
  start = 0;
  end: number;

  constructor(
    readonly bytes: Buffer,
    from = 0,
  ) {
    this.end = from;
    this.advance();
  }

  /** Moves on, and returns the token that was current. */
  advance(): string {
    const passed = this.token;
    this.start = this.skipBlanks(this.end);
    const first = this.bytes[this.start];
    if (first === undefined) this.#set('end', '', this.start);
    else if (first === QUOTE || first === APOSTROPHE) this.#readString();
    else if (first === AT) this.#readAsset();
    else if (first === LESS) this.#readEnclosed('path', '>');
    else if (IN_WORD[first]) this.#readWord();
    else this.#set('mark', String.fromCharCode(first), this.start + 1);
    return passed;
  }

  is(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  /** Whether the current token is this keyword or punctuation. */
  at(token: string): boolean {
    return this.token === token && (this.kind === 'mark' || this.kind === 'word');
  }

  accept(token: string): boolean {
    const found = this.at(token);
    if (found) this.advance();
    return found;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected();
  }

  take(kind: TokenKind): string {
    if (this.kind !== kind) throw this.unexpected();
    return this.advance();
  }

  /** Passes the bracket that is the current token, and all up to its partner. */
  skipBrackets(): void {
    let depth = 0;
    do {
      if (this.kind === 'end') throw this.unexpected();
      if (this.kind === 'mark' && '([{'.includes(this.token)) depth++;
      if (this.kind === 'mark' && ')]}'.includes(this.token)) depth--;
      this.advance();
    } while (depth > 0);
  }

  /** Passes an array of numbers, and returns where it ends. Only an array that holds a comment is split into tokens. */
  skipNumberArray(): number {
    const close = this.bytes.indexOf(']', this.start);
    const inside = this.bytes.subarray(this.start, close);
    if (close < 0 || inside.includes(HASH) || inside.includes(SLASH)) {
      this.skipBrackets();
      return this.start;
    }
    this.end = close + 1;
    this.advance();
    return close;
  }

  /** The first place from `from` on that is neither white space nor comment. */
  skipBlanks(from: number): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length) {
      if (bytes[at] <= SPACE) at++;
      else if (bytes[at] === NO_BREAK_SPACE[0] && bytes[at + 1] === NO_BREAK_SPACE[1]) at += 2;
      else if (bytes[at] === HASH || (bytes[at] === SLASH && bytes[at + 1] === SLASH)) {
        while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
      } else if (bytes[at] === SLASH && bytes[at + 1] === STAR) {
        const close = bytes.indexOf('*/', at + 2);
        at = close < 0 ? bytes.length : close + 2;
      } else break;
    }
    return at;
  }

  unexpected(): SqError {
    if (this.kind === 'end') return new SqError('bad-file', text.usd.endsEarly());
    return new SqError('bad-file', text.usd.unexpected(JSON.stringify(this.token.slice(0, 40)), this.#line()));
  }

  #line(): number {
    return lineNumberAt(this.bytes, this.start);
  }

  #set(kind: TokenKind, token: string, end: number): void {
    this.kind = kind;
    this.token = token;
    this.end = end;
  }

  /** A colon joins the parts of a name, but ends the number before a time sample. */
  #readWord(): void {
    const { bytes, start } = this;
    const isName = bytes[start] > code('9');
    let end = start;
    while (IN_WORD[bytes[end]] || (isName && bytes[end] === COLON)) end++;
    this.#set('word', bytes.toString('utf8', start, end), end);
  }

  #readString(): void {
    const mark = String.fromCharCode(this.bytes[this.start]);
    this.#readEnclosed('string', this.#isTripled() ? mark.repeat(3) : mark, true);
    this.token = this.token.replace(/\\(.)/gs, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
  }

  /** Between single marks a backslash is only a Windows separator. Triple marks enclose a path that holds a mark. */
  #readAsset(): void {
    if (!this.#isTripled()) {
      this.#readEnclosed('asset', '@');
      return;
    }
    this.#readEnclosed('asset', '@@@', true);
    while (this.bytes[this.end] === AT) this.#set('asset', `${this.token}@`, this.end + 1);
    this.token = this.token.replaceAll('\\@@@', '@@@');
  }

  #isTripled(): boolean {
    const { bytes, start } = this;
    return bytes[start + 1] === bytes[start] && bytes[start + 2] === bytes[start];
  }

  #readEnclosed(kind: TokenKind, closer: string, escapes = false): void {
    const from = this.start + closer.length;
    let close = this.bytes.indexOf(closer, from);
    while (escapes && close >= 0 && this.#isEscaped(close)) close = this.bytes.indexOf(closer, close + 1);
    if (close < 0) throw new SqError('bad-file', text.usd.unclosed(this.#line()));
    this.#set(kind, this.bytes.toString('utf8', from, close), close + closer.length);
  }

  #isEscaped(at: number): boolean {
    let backslashes = 0;
    while (this.bytes[at - 1 - backslashes] === BACKSLASH) backslashes++;
    return backslashes % 2 === 1;
  }
}
