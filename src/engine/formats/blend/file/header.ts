import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';

export interface BlendHeader {
  /** The release that saved the file: 279 for 2.79, 405 for 4.5. */
  version: number;
  pointerBytes: 4 | 8;
  littleEndian: boolean;
  /** Blender 5 writes a longer header, and blocks with 64-bit lengths. */
  longForm: boolean;
  bytes: number;
}

/** What comes before each block's body. */
export interface BlockHead {
  /** Two letters for a data-block (`OB`, `ME`, or `ID` for a linked one); `DATA` for what belongs to the last of those. */
  code: string;
  length: number;
  /** Where the body was in Blender's memory, which is how other blocks point at it. */
  address: bigint;
  /** An index into the file's structures. 0 stands for plain bytes. */
  structIndex: number;
}

export const isDataBlock = ({ code }: BlockHead): boolean => code.length === 2;

export const LONGEST_HEADER = 17;
const DATA = Buffer.from('DATA').readInt32BE();
const HEADER = /^BLENDER(?:([_-])([vV])(\d{3})|17-01v(\d{4}))/;

export function readHeader(start: Buffer, path: string): BlendHeader {
  const written = start.toString('latin1', 0, LONGEST_HEADER);
  const [whole, pointer, order, shortVersion, longVersion] = HEADER.exec(written) ?? [];
  if (whole === undefined) {
    const message = /^BLENDER\d\d-\d\dv\d{4}/.test(written) ? text.blendFile.newerForm : text.blendFile.notBlend;
    throw new SqError('bad-file', message(path));
  }
  return {
    version: Number(shortVersion ?? longVersion),
    pointerBytes: pointer === '_' ? 4 : 8,
    littleEndian: order !== 'V',
    longForm: longVersion !== undefined,
    bytes: whole.length,
  };
}

export const headBytes = ({ longForm, pointerBytes }: BlendHeader): number => (longForm ? 32 : 16 + pointerBytes);

export function readAddress(bytes: Buffer, at: number, { pointerBytes, littleEndian }: BlendHeader): bigint {
  if (pointerBytes === 4) return BigInt(readWord(bytes, at, littleEndian));
  return littleEndian ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at);
}

/** A file can have millions, so this makes no view of the bytes, and no string for the commonest code. */
export function readBlockHead(bytes: Buffer, at: number, header: BlendHeader): BlockHead {
  const { littleEndian, longForm, pointerBytes } = header;
  const code = bytes.readInt32BE(at) === DATA ? 'DATA' : readCode(bytes, at);
  const address = readAddress(bytes, at + 8, header);
  const [second, after] = [readWord(bytes, at + 4, littleEndian), at + 8 + pointerBytes];
  const third = readWord(bytes, after, littleEndian);
  if (!longForm) return { code, address, structIndex: third, length: second };
  return { code, address, structIndex: second, length: third + readWord(bytes, after + 4, littleEndian) * 2 ** 32 };
}

const readWord = (bytes: Buffer, at: number, littleEndian: boolean): number =>
  littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);

/** Two letters are padded with zeros, on either side. */
const readCode = (bytes: Buffer, at: number): string =>
  bytes.toString('latin1', bytes[at] === 0 ? at + 2 : at, bytes[at + 3] === 0 ? at + 2 : at + 4);
