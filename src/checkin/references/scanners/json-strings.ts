import { decodeText } from '../../../fileio/index.ts';
import { LONGEST_PATH } from './scanner.ts';

/** A string that is a value, not a key. `start` and `end` include its quotes. */
export interface JsonString {
  value: string;
  /** The keys that lead to it, outermost first. Lists add none. */
  keys: string[];
  start: number;
  end: number;
}

const [QUOTE, BACKSLASH, SLASH, STAR, COMMA, LF, CR] = Buffer.from('"\\/*,\n\r');
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] = Buffer.from('{}[]');
/** Nothing that names a file lies deeper, so reading ends there. */
const DEEPEST = 256;

/**
 * The strings in JSON of any length that are short enough to be paths. Comments and trailing commas are allowed, and
 * nothing is validated. `JSON.parse` would need a glTF's embedded buffers in memory, and gives no positions.
 */
export async function* jsonStrings(chunks: AsyncIterable<Buffer>): AsyncGenerator<JsonString> {
  const reader = new JsonReader();
  for await (const chunk of chunks) yield* reader.read(chunk);
}

/** As JSON in ASCII, which is right in a file of any code page. */
export function spellJson(value: string): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

class JsonReader {
  #state: 'structure' | 'string' | 'line-comment' | 'block-comment' | 'too-deep' = 'structure';
  /** For each open object its current key, `undefined` while one is expected; `null` for a list. */
  readonly #open: (string | null | undefined)[] = [];
  #offset = 0;
  #previous = 0;
  #start = 0;
  #raw = '';
  #isEscaped = false;

  read(chunk: Buffer): JsonString[] {
    const found: JsonString[] = [];
    for (let at = 0; at < chunk.length && this.#state !== 'too-deep'; at++) {
      if (this.#state === 'string') at = this.#readString(chunk, at, found);
      else if (this.#state === 'structure') this.#readStructure(chunk[at], at);
      else this.#readComment(chunk[at]);
    }
    this.#offset += chunk.length;
    return found;
  }

  #readStructure(byte: number, at: number): void {
    const open = this.#open;
    const startsComment = this.#previous === SLASH && (byte === SLASH || byte === STAR);
    this.#previous = startsComment ? 0 : byte;
    if (startsComment) this.#state = byte === SLASH ? 'line-comment' : 'block-comment';
    else if (byte === QUOTE) [this.#state, this.#start, this.#raw] = ['string', this.#offset + at, ''];
    else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) open.pop();
    else if (byte === COMMA && open.length > 0 && open[open.length - 1] !== null) open[open.length - 1] = undefined;
    else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
      if (open.push(byte === OPEN_LIST ? null : undefined) > DEEPEST) this.#state = 'too-deep';
    }
  }

  #readComment(byte: number): void {
    const ends =
      this.#state === 'line-comment' ? byte === LF || byte === CR : this.#previous === STAR && byte === SLASH;
    this.#previous = ends ? 0 : byte;
    if (ends) this.#state = 'structure';
  }

  /** Reads up to the next quote or the chunk's end, and returns where it stopped. */
  #readString(chunk: Buffer, from: number, found: JsonString[]): number {
    const quote = chunk.indexOf(QUOTE, from);
    const end = quote < 0 ? chunk.length : quote;
    let run = end;
    while (run > from && chunk[run - 1] === BACKSLASH) run--;
    const isEscaped = ((end - run) % 2 === 1) !== (run === from && this.#isEscaped);
    this.#isEscaped = isEscaped && quote < 0;
    if (this.#raw.length <= LONGEST_PATH)
      this.#raw += chunk.toString('latin1', from, Math.min(end, from + LONGEST_PATH + 1));
    if (quote >= 0 && !isEscaped) this.#endString(this.#offset + end + 1, found);
    else if (quote >= 0 && this.#raw.length <= LONGEST_PATH) this.#raw += '"';
    return end;
  }

  #endString(end: number, found: JsonString[]): void {
    this.#state = 'structure';
    const open = this.#open;
    const value = this.#raw.length > LONGEST_PATH ? '' : valueIn(this.#raw);
    if (open.length > 0 && open.at(-1) === undefined) open[open.length - 1] = value;
    else if (value) found.push({ value, keys: open.filter((key) => typeof key === 'string'), start: this.#start, end });
  }
}

/** People type Windows paths without doubling the backslashes. Those are taken as they stand. */
function valueIn(raw: string): string {
  const typed = /[\x80-\xff]/.test(raw) ? decodeText(Buffer.from(raw, 'latin1')) : raw;
  if (!typed.includes('\\')) return typed;
  try {
    return JSON.parse(`"${typed}"`) as string;
  } catch {
    return typed;
  }
}
