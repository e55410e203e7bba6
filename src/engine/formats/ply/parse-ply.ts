import { stripVTControlCharacters } from 'node:util';
import { decodeText } from '../../../fileio/text.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import { NumberList } from '../number-list.ts';
import { narrowText, TextScanner } from '../text-scanner.ts';

const ESCAPE = 0x1b;

const SIZES = { int8: 1, uint8: 1, int16: 2, uint16: 2, int32: 4, uint32: 4, float32: 4, float64: 8 } as const;
export type PlyType = keyof typeof SIZES;

const OLD_TYPE_NAMES = new Map<string, PlyType>([
  ['char', 'int8'],
  ['uchar', 'uint8'],
  ['short', 'int16'],
  ['ushort', 'uint16'],
  ['int', 'int32'],
  ['uint', 'uint32'],
  ['float', 'float32'],
  ['double', 'float64'],
]);

export interface PlyProperty {
  name: string;
  type: PlyType;
  /** Set on a list. */
  lengthType?: PlyType;
  /** Of all rows, one after another. Absent where the caller did not want them. */
  values?: NumberList<Float64Array | Float32Array | Int32Array>;
  /** Of a list, its length in each row. */
  lengths: NumberList<Int32Array>;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

export interface PlyFile {
  comments: string[];
  elements: PlyElement[];
}

/** Gives the next value, or throws at the end of the file. */
type ValueReader = (type: PlyType) => number;

const [CR, LF] = Buffer.from('\r\n');
const LONGEST_HEADER = 1 << 20;

/** Keeps the values of the properties whose names match `wanted`. Names are in lower case. */
export function parsePly(bytes: Buffer, path: string, wanted: RegExp): PlyFile {
  // A binary body may be full of zeros, which would pass for UTF-16.
  const scanner = new TextScanner(/^ply/i.test(bytes.toString('latin1', 0, 3)) ? bytes : narrowText(bytes));
  if (!scanner.nextWord() || scanner.keyword() !== 'ply')
    throw new SqError('bad-file', text.models.wrongFormat(path, 'PLY'));
  const usesCrlf = scanner.peek() === CR && scanner.peek(1) === LF;
  const { format, ...file } = readHeader(scanner, path);
  const bodyStart = scanner.at + (usesCrlf && scanner.peek() === CR ? 2 : 1);
  const read =
    format === 'ascii' ? textReader(scanner, path) : binaryReader(scanner.bytes.subarray(bodyStart), format, path);

  for (const element of file.elements) {
    checkLimit(element.name === 'face' ? 'triangles' : 'points', element.count, path);
    for (const property of element.properties) if (wanted.test(property.name)) property.values = listFor(property);
    if (element.properties.length > 0) readRows(element, read, path);
  }
  return file;
}

function readHeader(scanner: TextScanner, path: string): PlyFile & { format: string } {
  const header = { format: '', comments: [] as string[], elements: [] as PlyElement[] };
  const badLine = (): SqError => new SqError('bad-file', text.models.unreadableLine(path, scanner.lineNumber()));
  const typeNamed = (name = ''): PlyType => {
    const type = OLD_TYPE_NAMES.get(name) ?? (Object.hasOwn(SIZES, name) ? (name as PlyType) : undefined);
    if (!type) throw badLine();
    return type;
  };

  if (!/end_header/i.test(scanner.bytes.toString('latin1', 0, LONGEST_HEADER))) {
    throw new SqError('bad-file', text.models.truncated(path));
  }
  while (scanner.nextWord()) {
    // A file saved from a terminal may still hold its colour codes, and the scanner takes their first byte for a space.
    const start = scanner.bytes[scanner.at - 1] === ESCAPE ? scanner.at - 1 : scanner.at;
    scanner.skipLine();
    const line = stripVTControlCharacters(decodeText(scanner.bytes.subarray(start, scanner.at))).trim();
    const [keyword, ...words] = line.toLowerCase().split(/[\s\0]+/);
    if (keyword === 'end_header') break;
    if (keyword === 'format') header.format = words[0];
    else if (keyword === 'comment' || keyword === 'obj_info') header.comments.push(line.slice(keyword.length).trim());
    else if (keyword === 'element') {
      if (!/^\d+$/.test(words[1])) throw badLine();
      header.elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else if (keyword === 'property') {
      const lengthType = words[0] === 'list' ? typeNamed(words[1]) : undefined;
      const [type, name = ''] = words.slice(lengthType ? 2 : 0);
      header.elements
        .at(-1)
        ?.properties.push({ name, type: typeNamed(type), lengthType, lengths: new NumberList(Int32Array) });
    } else if (keyword && header.elements.length > 0) {
      // Some programs sign the top of the header without `comment`. Further down, to skip a line is to misread the body.
      throw badLine();
    }
  }
  if (!/^(ascii|binary_(little|big)_endian)$/.test(header.format))
    throw new SqError('bad-file', text.models.wrongFormat(path, 'PLY'));
  return header;
}

/** Text may hold more digits than its declared type, and coordinates far from the origin need them. */
function listFor({ name, type }: PlyProperty): NonNullable<PlyProperty['values']> {
  if (/^[xyz]$/.test(name)) return new NumberList(Float64Array);
  return type.startsWith('float') ? new NumberList(Float32Array) : new NumberList(Int32Array);
}

function readRows({ count, properties }: PlyElement, read: ValueReader, path: string): void {
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < properties.length; column++) {
      const { type, lengthType, values, lengths } = properties[column];
      const length = lengthType ? read(lengthType) : 1;
      if (!(length >= 0)) throw new SqError('bad-file', text.models.negativeLength(path));
      if (lengthType && values) lengths.push(Math.ceil(length));
      for (let item = 0; item < length; item++) {
        const value = read(type);
        values?.push(value);
      }
    }
  }
}

function textReader(scanner: TextScanner, path: string): ValueReader {
  return () => {
    if (!scanner.nextWord()) throw new SqError('bad-file', text.models.truncated(path));
    return scanner.number();
  };
}

function binaryReader(body: Buffer, format: string, path: string): ValueReader {
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  const little = format === 'binary_little_endian';
  let next = 0;
  return (type) => {
    const at = next;
    next += SIZES[type];
    if (next > body.length) throw new SqError('bad-file', text.models.truncated(path));
    switch (type) {
      case 'float32':
        return view.getFloat32(at, little);
      case 'uint8':
        return view.getUint8(at);
      case 'int32':
        return view.getInt32(at, little);
      case 'uint32':
        return view.getUint32(at, little);
      case 'float64':
        return view.getFloat64(at, little);
      case 'int16':
        return view.getInt16(at, little);
      case 'uint16':
        return view.getUint16(at, little);
      case 'int8':
        return view.getInt8(at);
    }
  };
}
