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

export function readAddress(bytes: DataView, at: number, { pointerBytes, littleEndian }: BlendHeader): bigint {
  return pointerBytes === 4 ? BigInt(bytes.getUint32(at, littleEndian)) : bytes.getBigUint64(at, littleEndian);
}

/** A file can have millions, so this makes no view of the bytes, and no string for the commonest code. */
export function readBlockHead(bytes: DataView, at: number, header: BlendHeader): BlockHead {
  const { littleEndian, longForm, pointerBytes } = header;
  const letters = bytes.getInt32(at);
  const code = letters === DATA ? 'DATA' : codeOf(letters);
  const address = readAddress(bytes, at + 8, header);
  const second = bytes.getUint32(at + 4, littleEndian);
  const third = bytes.getUint32(at + 8 + pointerBytes, littleEndian);
  if (!longForm) return { code, address, structIndex: third, length: second };
  const high = bytes.getUint32(at + 12 + pointerBytes, littleEndian);
  return { code, address, structIndex: second, length: third + high * 2 ** 32 };
}

/** Two letters are padded with zeros, on either side. */
function codeOf(letters: number): string {
  const code = String.fromCharCode(letters >>> 24, (letters >> 16) & 255, (letters >> 8) & 255, letters & 255);
  return code.slice(code[0] === '\0' ? 2 : 0, code[3] === '\0' ? 2 : 4);
}
