import { exists, openRead, type ReadableFile, readLink } from '../../fileio/index.ts';
import { loadZstd, NO_BASIS, type Zstd } from '../../fileio/zstd.ts';
import { PART_SIZE, type PackIndex, packDamaged, packPath, readIndex } from './pack-file.ts';

/** Content that can be read at any offset, whether it is packed or plain. */
export interface Content extends Disposable {
  readonly size: number;
  /** Fewer bytes only at the end. They must not be changed, and stay valid. */
  read(offset: number, length: number): Uint8Array;
}

/** Twice what packing ever makes. A longer chain is a loop. */
const LONGEST_CHAIN = 30;
/** A part's basis covers at most three parts of the base, and the next part's mostly the same. */
const PARTS_KEPT = 4;

export const crc32 = (bytes: Uint8Array): number => process.getBuiltinModule('node:zlib').crc32(bytes);

/**
 * Opens a pack and its whole chain of bases, each from the first of `folders` that has it, so that nothing that `sq gc`
 * does afterwards disturbs the reading. Every part is checked as it is read.
 */
export async function openPack(folders: readonly string[], sha256: string): Promise<Content> {
  const zstd = await loadZstd();
  const open = (hash: string, depth: number): Content => {
    const places = folders.map((folder) => packPath(folder, hash));
    const path = places.slice(0, -1).find(exists) ?? places[places.length - 1];
    // A link could lead a server to content that is not the asset's.
    if (depth > LONGEST_CHAIN || readLink(path) !== undefined) throw packDamaged(path);
    const file = openRead(path);
    try {
      const index = readIndex(file);
      return new PackReader(file, index, zstd, index.base === undefined ? undefined : open(index.base, depth + 1));
    } catch (error) {
      file.close();
      throw error;
    }
  };
  return open(sha256, 0);
}

export function openPlain(location: string): Content {
  const file = openRead(location);
  const size = file.size();
  return {
    size,
    read: (offset, length) => readAt(file, offset, Math.max(0, Math.min(length, size - offset))),
    [Symbol.dispose]: () => file.close(),
  };
}

function readAt(file: ReadableFile, offset: number, length: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(length);
  file.seek(offset);
  return bytes.subarray(0, file.read(bytes));
}

class PackReader implements Content {
  readonly size: number;
  readonly #frameOffsets: number[] = [0];
  /** By number, the most recently used last. */
  readonly #kept = new Map<number, Uint8Array>();

  constructor(
    private readonly file: ReadableFile,
    private readonly index: PackIndex,
    private readonly zstd: Zstd,
    private readonly base?: Content,
  ) {
    this.size = index.size;
    for (const [at, [length]] of index.parts.entries()) this.#frameOffsets.push(this.#frameOffsets[at] + length);
  }

  read(offset: number, length: number): Uint8Array {
    const end = Math.min(this.size, offset + length);
    const pieces: Uint8Array[] = [];
    for (let at = offset; at < end; at += pieces[pieces.length - 1].length) {
      const start = at % PART_SIZE;
      pieces.push(this.#part(Math.floor(at / PART_SIZE)).subarray(start, start + end - at));
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }

  [Symbol.dispose](): void {
    this.file.close();
    this.base?.[Symbol.dispose]();
  }

  #part(number: number): Uint8Array {
    const part = this.#kept.get(number) ?? this.#unpack(number);
    this.#kept.delete(number);
    this.#kept.set(number, part);
    const [oldest] = this.#kept.keys();
    if (this.#kept.size > PARTS_KEPT) this.#kept.delete(oldest);
    return part;
  }

  #unpack(number: number): Uint8Array {
    const [frameLength, checksum, basisOffset, basisLength] = this.index.parts[number];
    const basis = this.base?.read(basisOffset, basisLength) ?? NO_BASIS;
    const frame = readAt(this.file, this.#frameOffsets[number], frameLength);
    const part = frameLength === 0 ? basis : this.#decompress(frame, basis);
    const length = Math.min(PART_SIZE, this.size - number * PART_SIZE);
    if (part?.length !== length || crc32(part) !== checksum) throw packDamaged(this.file.path);
    return part;
  }

  #decompress(frame: Uint8Array, basis: Uint8Array): Uint8Array | undefined {
    try {
      return this.zstd.decompress(frame, basis);
    } catch {
      return undefined;
    }
  }
}
