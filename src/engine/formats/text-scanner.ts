import { isUtf8 } from 'node:buffer';
import { decodeText, detectEncoding, toUtf8 } from '../../fileio/text.ts';

const code = (character: string): number => character.charCodeAt(0);
const LF = code('\n');
const CR = code('\r');
const SPACE = code(' ');
const ZERO = code('0');
const NINE = code('9');
const MINUS = code('-');
const PLUS = code('+');
const POINT = code('.');
const COMMA = code(',');
const HASH = code('#');
const BACKSLASH = code('\\');
const LETTER_E = code('e');
const LOWER_CASE = 0x20;
/** A double holds 15 digits; more would only overflow the sum. */
const ENOUGH_DIGITS = 1e17;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SNIFFED_BYTES = 1024;

/** The same text with one byte to an ASCII character and no byte order mark. Only UTF-16 and UTF-32 are copied. */
export function narrowText(bytes: Uint8Array): Buffer {
  const wide = /^utf-(16|32)/.test(detectEncoding(bytes.subarray(0, SNIFFED_BYTES)));
  const narrow = wide ? toUtf8(bytes) : bytes;
  const mark = narrow[0] === 0xef && narrow[1] === 0xbb && narrow[2] === 0xbf ? 3 : 0;
  return Buffer.from(narrow.buffer, narrow.byteOffset + mark, narrow.length - mark);
}

/**
 * Decodes `narrowText` one line at a time. A stray byte then spoils only its own line, and a name reads the same in
 * every file that holds it.
 */
export function decodeByLine(narrow: Buffer): string {
  if (isUtf8(narrow)) return narrow.toString();
  const decodeLine = (line: string): string =>
    /[\x80-\xff]/.test(line) ? decodeText(Buffer.from(line, 'latin1')) : line;
  return narrow.toString('latin1').replace(/[^\r\n]+/g, decodeLine);
}

/** Counted from 1. It reads all that lies before `place`, so it is for messages only. */
export function lineNumberAt(bytes: Buffer, place: number): number {
  let line = 1;
  for (let at = 0; at < place; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++;
  return line;
}

/** Zeros at the very end are padding: ZBrush closes its files with one. */
export function looksBinary(text: Buffer): boolean {
  const zero = text.subarray(0, SNIFFED_BYTES).indexOf(0);
  return zero === 0 || (zero > 0 && text.subarray(zero).some((byte) => byte > SPACE));
}

/** Reads words and numbers straight from the bytes of `narrowText`. Lines end in LF, CRLF or CR; `\` continues one. */
export class TextScanner {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  /** The byte `ahead` of this one. Past the end there is one endless line ending. */
  peek(ahead = 0): number {
    return this.at + ahead < this.bytes.length ? this.bytes[this.at + ahead] : LF;
  }

  /** Moves to the next word, on whatever line. False at the end of the text. */
  nextWord(): boolean {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= SPACE) this.at++;
    return this.at < bytes.length;
  }

  /** Moves to the next word of this line. False at its end or at a comment. */
  moreOnLine(): boolean {
    for (; ; this.at++) {
      const byte = this.peek();
      if (byte === LF || byte === CR) return false;
      if (byte > SPACE && !(byte === BACKSLASH && this.#skipContinuation())) return byte !== HASH;
    }
  }

  skipLine(): void {
    for (let byte = this.peek(); byte !== LF && byte !== CR; byte = this.peek()) this.at++;
  }

  skipWord(): void {
    while (this.peek() > SPACE) this.at++;
  }

  /** The word here, in lower case. */
  keyword(): string {
    const start = this.at;
    this.skipWord();
    return this.bytes.toString('latin1', start, this.at).toLowerCase();
  }

  /** The rest of the line, trimmed, for names and paths: they may hold spaces and `#`. */
  restOfLine(): string {
    let line = '';
    for (;;) {
      const start = this.at;
      this.skipLine();
      line += decodeText(this.bytes.subarray(start, this.at)).trimEnd();
      // In Shift JIS and Big5, the second byte of a letter may be a backslash.
      if (!/(^|[ -~\t])\\$/.test(line.slice(-2))) return line.trim();
      line = line.slice(0, -1);
      this.at += this.peek() === CR && this.peek(1) === LF ? 2 : 1;
    }
  }

  /** The whole number here, which may end within a word; 0 if there are no digits. */
  integer(): number {
    const sign = this.#sign();
    let value = 0;
    for (let byte = this.peek(); byte >= ZERO && byte <= NINE; byte = this.peek()) {
      value = value * 10 + (byte - ZERO);
      this.at++;
    }
    return sign * value;
  }

  /** The word here as a number, or NaN. Exporters that follow their locale write a decimal comma, so that serves too. */
  number(): number {
    const value = this.decimal(true);
    if (this.peek() === COMMA) this.at++;
    if (this.peek() <= SPACE || (this.peek() === BACKSLASH && !Number.isNaN(value))) return value;
    this.skipWord();
    return Number.NaN;
  }

  /** The number that begins here, whatever follows it; NaN if there are no digits. */
  decimal(commaIsPoint = false): number {
    const sign = this.#sign();
    let digits = 0;
    let count = 0;
    let exponent = 0;
    let inFraction = false;
    for (; ; this.at++) {
      const byte = this.peek();
      if (byte >= ZERO && byte <= NINE) {
        count++;
        if (digits < ENOUGH_DIGITS) digits = digits * 10 + (byte - ZERO);
        else exponent++;
        if (inFraction) exponent--;
      } else if (!inFraction && (byte === POINT || (byte === COMMA && commaIsPoint))) inFraction = true;
      else break;
    }
    if (count === 0) return Number.NaN;
    if ((this.peek() | LOWER_CASE) === LETTER_E) {
      this.at++;
      exponent += this.integer();
    }
    const size = Math.abs(exponent);
    const scale = size < POWERS_OF_TEN.length ? POWERS_OF_TEN[size] : 10 ** size;
    return sign * (exponent < 0 ? digits / scale : digits * scale);
  }

  lineNumber(): number {
    return lineNumberAt(this.bytes, this.at);
  }

  #sign(): number {
    const byte = this.peek();
    if (byte === MINUS || byte === PLUS) this.at++;
    return byte === MINUS ? -1 : 1;
  }

  /** From a backslash that is last on its line, moves to the last byte of the line ending. */
  #skipContinuation(): boolean {
    let ahead = 1;
    while (this.peek(ahead) <= SPACE && this.peek(ahead) !== LF && this.peek(ahead) !== CR) ahead++;
    if (this.peek(ahead) > SPACE) return false;
    this.at += this.peek(ahead) === CR && this.peek(ahead + 1) === LF ? ahead + 1 : ahead;
    return true;
  }
}
