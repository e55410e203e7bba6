import { CrateCursor, row } from './crate-cursor.ts';
import { NUMERIC_TYPES, readCompressedNumbers, readInlineNumbers, readNumbers } from './crate-numbers.ts';
import { type CrateTables, pathText } from './crate-tables.ts';
import {
  type ArcTarget,
  AssetPath,
  applyListEdits,
  type Dictionary,
  isNumbers,
  type LayerOffset,
  type ListEdits,
  type Value,
} from './layer.ts';
import { checkUsdLimit } from './usd-limits.ts';

/** The format's numbers for the types that are not numeric. */
const TYPE = {
  string: 10,
  token: 11,
  asset: 12,
  dictionary: 31,
  tokenEdits: 32,
  reference: 35,
  idEdits: 37,
  tokenVector: 41,
  specifier: 42,
  variantSelections: 45,
  timeSamples: 46,
  singlePayload: 47,
  doubleVector: 48,
  layerOffsets: 49,
  stringVector: 50,
  relocates: 58,
} as const;
const FLAG = { array: 0x80, inline: 0x40, compressed: 0x20, arrayEdit: 0x10 } as const;

/** Generous, because dictionaries that share their inner ones can expand a few bytes into millions of entries. */
const DICTIONARY_ENTRY_BYTES = 1024;

const IS_EXPLICIT = 1;
/** The lists of a list edit in the order they are stored, each with the header bit that says it is there. */
const EDIT_BITS = { explicit: 2, add: 4, prepend: 32, append: 64, delete: 8, reorder: 16 } as const;

/** Eight bytes that say what type a value has, and either hold it or say where it is. */
export interface ValueHandle {
  type: number;
  flags: number;
  payload: number;
}

export function readHandle(cursor: CrateCursor): ValueHandle {
  const bytes = cursor.take(8);
  return { payload: bytes.readUIntLE(0, 6), type: bytes[6], flags: bytes[7] };
}

const readDouble = (cursor: CrateCursor): number => cursor.take(8).readDoubleLE();
const readOffset = (cursor: CrateCursor): LayerOffset => [readDouble(cursor), readDouble(cursor)];

/** Decodes the values of one binary layer. */
export class CrateValues {
  constructor(private readonly tables: CrateTables) {}

  value(handle: ValueHandle, depth = 0): Value {
    checkUsdLimit('nesting', depth);
    if (handle.flags & FLAG.arrayEdit) return null;
    if (handle.flags & FLAG.array) return this.#array(handle);
    if (handle.type === TYPE.idEdits) return applyListEdits([this.#edits(handle, (ids) => ids.int64())], String);
    if (handle.type === TYPE.tokenEdits)
      return applyListEdits([this.#edits(handle, (list) => this.#token(list))], String);
    const inline = (handle.flags & FLAG.inline) !== 0;
    const cursor = inline ? inlineCursor(handle) : this.#open(handle);
    const numeric = NUMERIC_TYPES.get(handle.type);
    if (!numeric) return this.#other(handle.type, cursor, depth);
    const numbers = inline ? readInlineNumbers(cursor, numeric) : readNumbers(cursor, numeric, 1);
    return numeric.width === 1 ? numbers[0] : numbers;
  }

  /** The handles of an attribute's samples, first to last. The times come before them. */
  timeSamples(handle: ValueHandle): ValueHandle[] {
    if (handle.type !== TYPE.timeSamples) return [];
    const cursor = this.#open(handle);
    cursor.jump();
    readHandle(cursor);
    cursor.jump();
    return cursor.list(() => readHandle(cursor));
  }

  sampleTimes(handle: ValueHandle): number[] {
    if (handle.type !== TYPE.timeSamples) return [];
    const cursor = this.#open(handle);
    cursor.jump();
    const times = this.value(readHandle(cursor));
    return isNumbers(times) || Array.isArray(times) ? [...times].map(Number) : [];
  }

  pathEdits(handle: ValueHandle): ListEdits<string> {
    return this.#edits(handle, (cursor) => this.#path(cursor));
  }

  stringEdits(handle: ValueHandle): ListEdits<string> {
    return this.#edits(handle, (cursor) => this.#string(cursor));
  }

  arcEdits(handle: ValueHandle): ListEdits<ArcTarget> {
    const isReference = handle.type === TYPE.reference;
    const readTarget = (cursor: CrateCursor): ArcTarget => {
      const target: ArcTarget = { asset: this.#string(cursor), prim: this.#path(cursor) };
      // A time offset and scale, which payloads have had since 0.8.
      const shift = isReference || this.tables.minorVersion >= 8 ? readOffset(cursor) : undefined;
      if (shift && (shift[0] !== 0 || shift[1] !== 1)) target.shift = shift;
      if (isReference) this.#dictionary(cursor, 0);
      return target;
    };
    if (handle.type !== TYPE.singlePayload) return this.#edits(handle, readTarget);
    const target = readTarget(this.#open(handle));
    return { explicit: target.asset || target.prim ? [target] : [] };
  }

  #other(type: number, cursor: CrateCursor, depth: number): Value {
    switch (type) {
      case TYPE.string:
        return this.#string(cursor);
      case TYPE.token:
        return this.#token(cursor);
      case TYPE.asset:
        return new AssetPath(this.#token(cursor));
      case TYPE.specifier:
        return cursor.uint32();
      case TYPE.dictionary:
        return this.#dictionary(cursor, depth);
      case TYPE.tokenVector:
        return cursor.list(() => this.#token(cursor));
      case TYPE.doubleVector:
        return cursor.list(() => readDouble(cursor));
      case TYPE.layerOffsets:
        return cursor.list(() => readOffset(cursor)).flat();
      case TYPE.stringVector:
        return cursor.list(() => this.#string(cursor));
      case TYPE.variantSelections:
        return new Map(cursor.list(() => [this.#string(cursor), this.#string(cursor)]));
      case TYPE.relocates:
        return new Map(cursor.list(() => [this.#path(cursor), this.#path(cursor)]));
      default:
        return null;
    }
  }

  #array(handle: ValueHandle): Value {
    const numeric = NUMERIC_TYPES.get(handle.type);
    if (handle.payload === 0) return numeric ? new Float32Array() : [];
    const cursor = this.#open(handle);
    const { minorVersion } = this.tables;
    // Before 0.5 a rank came first, and before 0.7 the length had four bytes.
    if (minorVersion < 5) cursor.uint32();
    const count = minorVersion < 7 ? cursor.uint32() : cursor.int64();
    if (numeric) return (handle.flags & FLAG.compressed ? readCompressedNumbers : readNumbers)(cursor, numeric, count);
    if (handle.type === TYPE.token) return cursor.list(() => this.#token(cursor), count);
    if (handle.type === TYPE.string) return cursor.list(() => this.#string(cursor), count);
    return handle.type === TYPE.asset ? cursor.list(() => new AssetPath(this.#string(cursor)), count) : null;
  }

  #dictionary(cursor: CrateCursor, depth: number): Dictionary {
    const readEntry = (): [string, Value] => {
      const key = this.#string(cursor);
      cursor.reserve(DICTIONARY_ENTRY_BYTES);
      cursor.jump();
      return [key, this.value(readHandle(cursor), depth + 1)];
    };
    return new Map(cursor.list(readEntry));
  }

  #edits<T>(handle: ValueHandle, readItem: (cursor: CrateCursor) => T): ListEdits<T> {
    const cursor = this.#open(handle);
    const header = cursor.byte();
    const edits: ListEdits<T> = header & IS_EXPLICIT ? { explicit: [] } : {};
    for (const [edit, bit] of Object.entries(EDIT_BITS)) {
      if (header & bit) edits[edit as keyof typeof EDIT_BITS] = cursor.list(() => readItem(cursor));
    }
    return edits;
  }

  #open(handle: ValueHandle): CrateCursor {
    return this.tables.file.fork(handle.payload);
  }

  #token(cursor: CrateCursor): string {
    return row(this.tables.tokens, cursor.uint32());
  }

  #string(cursor: CrateCursor): string {
    return row(this.tables.strings, cursor.uint32());
  }

  #path(cursor: CrateCursor): string {
    return pathText(this.tables.paths.get(cursor.uint32()));
  }
}

/** Eight bytes, so that an inline dictionary, which is always empty, reads as a count of 0. */
function inlineCursor(handle: ValueHandle): CrateCursor {
  const bytes = Buffer.alloc(8);
  bytes.writeUIntLE(handle.payload, 0, 6);
  return new CrateCursor(bytes);
}
