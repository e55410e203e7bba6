import { inflateSync } from 'node:zlib';
import { decodeText } from '../../../fileio/text.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import type { FbxArray, FbxNode, FbxValue } from './fbx-node.ts';

export const BINARY_MAGIC = 'Kaydara FBX Binary';
const VERSION_AT = 23;
/** From this version on, a record's three sizes take eight bytes each. */
const WIDE_VERSION = 7500;

/** By type code. Only animation times are 64-bit integers (`l`), and a double holds those. */
const ARRAYS = { d: Float64Array, f: Float32Array, i: Int32Array, l: BigInt64Array, b: Uint8Array, c: Uint8Array };

export function parseBinary(bytes: Buffer, path: string): FbxNode[] {
  return new BinaryParser(bytes, path).parse();
}

class BinaryParser {
  #at = VERSION_AT;
  #wide = false;
  #unpacked = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly path: string,
  ) {}

  parse(): FbxNode[] {
    this.#wide = this.#uint32() >= WIDE_VERSION;
    return this.#records(Number.POSITIVE_INFINITY, 0);
  }

  /** A list of records runs to `end`, or to an empty record. */
  #records(end: number, depth: number): FbxNode[] {
    checkLimit('nesting', depth, this.path);
    const nodes: FbxNode[] = [];
    while (this.#at < end) {
      const [recordEnd, valueCount] = [this.#size(), this.#size(), this.#size()];
      const name = this.#slice(this.bytes[this.#take(1)]).toString('latin1');
      if (recordEnd === 0) break;
      if (recordEnd > this.bytes.length) throw new SqError('bad-file', text.models.truncated(this.path));
      const values: FbxValue[] = [];
      while (values.length < valueCount) values.push(this.#value());
      nodes.push({ name, values, children: this.#records(recordEnd, depth + 1) });
      if (this.#at > recordEnd) throw this.#damaged();
      this.#at = recordEnd;
    }
    return nodes;
  }

  #value(): FbxValue {
    const { bytes } = this;
    const type = String.fromCharCode(bytes[this.#take(1)]);
    switch (type) {
      case 'B':
      case 'C':
      case 'Z':
        return bytes[this.#take(1)];
      case 'Y':
        return bytes.readInt16LE(this.#take(2));
      case 'I':
        return bytes.readInt32LE(this.#take(4));
      case 'F':
        return bytes.readFloatLE(this.#take(4));
      case 'D':
        return bytes.readDoubleLE(this.#take(8));
      case 'L': {
        const long = bytes.readBigInt64LE(this.#take(8));
        return Number.isSafeInteger(Number(long)) ? Number(long) : `${long}`;
      }
      case 'R':
        return this.#slice(this.#uint32());
      case 'S':
        return spell(this.#slice(this.#uint32()));
      default:
        if (type in ARRAYS) return this.#array(type as keyof typeof ARRAYS);
        throw this.#damaged();
    }
  }

  #array(type: keyof typeof ARRAYS): FbxArray {
    const size = this.#uint32() * ARRAYS[type].BYTES_PER_ELEMENT;
    const isDeflated = this.#uint32() === 1;
    const packed = this.#slice(this.#uint32());
    return () => {
      this.#unpacked += size;
      checkLimit('bytes', this.#unpacked, this.path);
      const content = isDeflated ? inflateSync(packed, { maxOutputLength: Math.max(1, size) }) : packed;
      if (content.length !== size) throw this.#damaged();
      // The copy is aligned, as a typed array must be.
      const numbers = new ARRAYS[type](new Uint8Array(content).buffer);
      return numbers instanceof BigInt64Array ? Float64Array.from(numbers, Number) : numbers;
    };
  }

  #size(): number {
    return this.#wide ? Number(this.bytes.readBigUInt64LE(this.#take(8))) : this.#uint32();
  }

  #uint32(): number {
    return this.bytes.readUInt32LE(this.#take(4));
  }

  #slice(length: number): Buffer {
    return this.bytes.subarray(this.#take(length), this.#at);
  }

  /** Steps over `length` bytes, and says where they began. */
  #take(length: number): number {
    this.#at += length;
    if (this.#at > this.bytes.length) throw new SqError('bad-file', text.models.truncated(this.path));
    return this.#at - length;
  }

  #damaged(): SqError {
    return new SqError('bad-file', text.models.unreadableByte(this.path, this.#at));
  }
}

/** The binary form writes "Class::name" as the name, the bytes 0 and 1, and the class. */
function spell(bytes: Buffer): string {
  const split = bytes.indexOf('\0\x01');
  if (split >= 0) return `${bytes.toString('latin1', split + 2)}::${decodeText(bytes.subarray(0, split))}`;
  return bytes.every((byte) => byte < 0x80) ? bytes.toString('latin1') : decodeText(bytes);
}
