import { Decompress, decompress } from 'fzstd';
import { loadZstd, NO_BASIS } from '../../../../fileio/zstd.ts';
import { checkBlendLimit, damaged, truncated } from './limits.ts';

/** A file or a buffer. `read` returns fewer bytes only at the end. */
export interface ByteSource {
  size: number;
  read(at: number, length: number): Buffer;
}

/** A run of unpacked bytes whose length is known before the work of getting them is done. */
export interface Piece {
  length: number;
  read(): Buffer;
}

const FRAME = 0xfd2fb528;
const SKIPPABLE_FRAME = 0x184d2a5;
const LONGEST_FRAME_HEADER = 18;
const RUN_BLOCK = 1;
/** Blender's frames hold a megabyte or two. Longer ones, from other programs, are unpacked a block at a time. */
const WHOLE_FRAME_BYTES = 1 << 23;

export const isZstd = (start: Buffer): boolean =>
  start.length >= 4 && (start.readUInt32LE(0) === FRAME || start.readUInt32LE(0) >>> 4 === SKIPPABLE_FRAME);

let decompressFrame: (frame: Uint8Array) => Uint8Array = decompress;

/**
 * Makes whole frames unpack several times as quickly from now on. Zstandard's own code can neither be loaded on the
 * spot nor take a frame in parts, which fzstd can.
 */
export async function speedUpZstd(): Promise<void> {
  const zstd = await loadZstd();
  decompressFrame = (frame) => zstd.decompress(frame, NO_BASIS);
}

/** Frames (RFC 8878) are independent of each other, so one that nobody reads is never unpacked. */
export function* zstdPieces(source: ByteSource, path: string): Generator<Piece> {
  const exactly = (at: number, length: number): Buffer => {
    if (at + length > source.size) throw truncated(path);
    return source.read(at, length);
  };
  const unpacking = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw damaged(path, error);
    }
  };
  /** Where each block of a frame ends. */
  function* blockEnds(first: number): Generator<number> {
    for (let at = first, last = false; !last; ) {
      const head = exactly(at, 3).readUIntLE(0, 3);
      last = (head & 1) === 1;
      at += 3 + (((head >> 1) & 3) === RUN_BLOCK ? 1 : head >> 3);
      yield at;
    }
  }

  for (let at = 0; at < source.size; ) {
    const start = at;
    const opening = exactly(start, 8);
    if (!isZstd(opening)) throw damaged(path);
    if (opening.readUInt32LE(0) !== FRAME) {
      at += 8 + opening.readUInt32LE(4);
      continue;
    }
    const frame = readFrameHeader(source.read(start, LONGEST_FRAME_HEADER));
    checkBlendLimit('windowBytes', frame.windowBytes, path);
    const length = frame.contentBytes;
    if (length && length <= WHOLE_FRAME_BYTES) {
      for (const end of blockEnds(start + frame.bytes)) at = end;
      if (at - start > 2 * WHOLE_FRAME_BYTES) throw damaged(path);
      const packedLength = at + frame.checksumBytes - start;
      const read = (): Buffer => {
        const packed = exactly(start, packedLength);
        const plain = unpacking(() => decompressFrame(packed));
        if (plain.length !== length) throw damaged(path);
        return asBuffer(plain);
      };
      yield { length, read };
    } else {
      const parts: Uint8Array[] = [];
      const stream = new Decompress((part) => parts.push(part));
      for (const end of blockEnds(start + frame.bytes)) {
        const packed = exactly(at, end - at);
        unpacking(() => stream.push(packed));
        at = end;
        for (const part of parts.splice(0)) yield { length: part.length, read: () => asBuffer(part) };
      }
    }
    at += frame.checksumBytes;
  }
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

interface FrameHeader {
  bytes: number;
  windowBytes: number;
  contentBytes?: number;
  checksumBytes: number;
}

function readFrameHeader(start: Buffer): FrameHeader {
  const [flags, window] = [start[4], start[5]];
  const singleSegment = (flags & 0x20) !== 0;
  const sizeAt = (singleSegment ? 5 : 6) + [0, 1, 2, 4][flags & 3];
  const sizeBytes = [singleSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const size = start.subarray(sizeAt, sizeAt + sizeBytes).reduceRight((sum, byte) => sum * 256 + byte, 0);
  const contentBytes = sizeBytes === 0 ? undefined : size + (sizeBytes === 2 ? 256 : 0);
  return {
    bytes: sizeAt + sizeBytes,
    windowBytes: singleSegment ? (contentBytes ?? 0) : 2 ** (10 + (window >> 3)) * (1 + (window & 7) / 8),
    contentBytes,
    checksumBytes: flags & 4 ? 4 : 0,
  };
}
