// A DXF file is a list of values, each after a code that says what it means. Code 0 begins a record.
import { decodeText } from '../../../fileio/text.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Vec3 } from '../../math/vector.ts';
import { narrowText, TextScanner } from '../text-scanner.ts';

type Value = number | string;

/** An entity, a layer, or the start or end of a section. */
export class DxfRecord {
  readonly codes: number[] = [];
  readonly values: Value[] = [];
  /** The vertices of a polyline, or the entities of a block. */
  readonly members: DxfRecord[] = [];

  constructor(readonly type: string) {}

  number(code: number, fallback = 0): number {
    return Number(this.values[this.codes.indexOf(code)] ?? fallback);
  }

  string(code: number): string {
    return String(this.values[this.codes.indexOf(code)] ?? '');
  }

  /** The codes of y and z are 10 and 20 above that of x. */
  point(code: number): Vec3 {
    return [this.number(code), this.number(code + 10), this.number(code + 20)];
  }

  numbers(code: number): number[] {
    return this.values.filter((_, at) => this.codes[at] === code).map(Number);
  }

  points(code: number): Vec3[] {
    const [xs, ys, zs] = [0, 10, 20].map((step) => this.numbers(code + step));
    return xs.map((x, at) => [x, ys[at], zs[at] ?? 0]);
  }
}

const BINARY_MARK = 'AutoCAD Binary DXF\r\n\x1a\0';
const COMMENT = 999;
const [CR, LF] = Buffer.from('\r\n');
/** The last code of each run, and what its values are in a binary file: text, a double, bytes, or an integer's size. */
// biome-ignore format: a table
const TYPES: readonly [last: number, type: 'text' | 'double' | 'bytes' | 1 | 2 | 4 | 8][] = [
  [9, 'text'], [59, 'double'], [79, 2], [99, 4], [109, 'text'], [149, 'double'], [169, 8], [179, 2], [239, 'double'],
  [289, 2], [299, 1], [309, 'text'], [319, 'bytes'], [369, 'text'], [389, 2], [399, 'text'], [409, 2], [419, 'text'],
  [429, 4], [439, 'text'], [459, 4], [469, 'double'], [1003, 'text'], [1004, 'bytes'], [1009, 'text'], [1059, 'double'],
  [1070, 2], [1071, 4],
];
const TYPE_OF_CODE = Array.from({ length: 1072 }, (_, code) => TYPES.find(([last]) => code <= last)?.[1]);

/** Throws if the file ends before its `EOF`, unless that is all that it lacks. */
export function* readRecords(bytes: Buffer, path: string): Generator<DxfRecord> {
  const isBinary = bytes.toString('latin1', 0, BINARY_MARK.length) === BINARY_MARK;
  let record: DxfRecord | undefined;
  let hasEntities = false;
  for (const [code, value] of isBinary ? binaryPairs(bytes, path) : textPairs(narrowText(bytes), path)) {
    if (code === 0) {
      if (record) yield record;
      if (value === 'EOF') return;
      record = new DxfRecord(String(value).toUpperCase());
    } else if (record && code !== COMMENT) {
      hasEntities ||= value === 'ENTITIES';
      record.codes.push(code);
      record.values.push(value);
    }
  }
  if (record?.type !== 'ENDSEC' || !hasEntities) throw new SqError('bad-file', text.models.truncated(path));
}

function* textPairs(bytes: Buffer, path: string): Generator<[number, Value]> {
  const scanner = new TextScanner(bytes);
  for (let count = 0; scanner.nextWord(); count++) {
    const code = scanner.number();
    if (!Number.isInteger(code) || scanner.moreOnLine()) {
      const message =
        count === 0 ? text.models.wrongFormat(path, 'DXF') : text.models.unreadableLine(path, scanner.lineNumber());
      throw new SqError('bad-file', message);
    }
    scanner.skipLine();
    scanner.at += scanner.peek() === CR && scanner.peek(1) === LF ? 2 : 1;
    const start = scanner.at;
    const isText = (TYPE_OF_CODE[code] ?? 'text') === 'text' || TYPE_OF_CODE[code] === 'bytes';
    const number = !isText && scanner.moreOnLine() ? scanner.number() : 0;
    scanner.skipLine();
    yield [code, isText ? spell(bytes.subarray(start, scanner.at)) : number];
  }
}

const spell = (bytes: Buffer): string =>
  (bytes.every((byte) => byte < 0x80) ? bytes.toString('latin1') : decodeText(bytes)).trim();

function* binaryPairs(bytes: Buffer, path: string): Generator<[number, Value]> {
  let at = BINARY_MARK.length;
  const take = (length: number): number => {
    at += length;
    if (length < 0 || at > bytes.length) throw new SqError('bad-file', text.models.truncated(path));
    return at - length;
  };
  // Up to release 12 a code is one byte, and 255 announces a longer one.
  const isWide = bytes[at + 1] === 0;
  while (at < bytes.length) {
    const short = isWide ? 255 : bytes[take(1)];
    const code = short === 255 ? bytes.readUInt16LE(take(2)) : short;
    const type = TYPE_OF_CODE[code];
    if (type === undefined) throw new SqError('bad-file', text.models.unreadableByte(path, at));
    if (type === 'double') yield [code, bytes.readDoubleLE(take(8))];
    else if (type === 'bytes') take(bytes[take(1)]);
    else if (type !== 'text') yield [code, bytes.readIntLE(take(type), Math.min(type, 6))];
    else {
      const end = bytes.indexOf(0, at);
      yield [code, spell(bytes.subarray(take(end < 0 ? -1 : end + 1 - at), end))];
    }
  }
}
