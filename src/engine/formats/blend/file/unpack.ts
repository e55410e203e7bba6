import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { constants, createGunzip, gunzipSync } from 'node:zlib';
import { BLEND_LIMITS, checkBlendLimit, damaged, MOST_PACKED } from './limits.ts';
import { type ByteSource, isZstd, type Piece, speedUpZstd, zstdPieces } from './zstd.ts';

export type Packing = 'plain' | 'gzip' | 'zstd';

const PIECE_BYTES = 1 << 18;
/** A stream that is cut short gives what it has, and the missing end of the file tells. */
const GUNZIP = { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: PIECE_BYTES };

export function packingOf(start: Buffer): Packing {
  if (isZstd(start)) return 'zstd';
  return start[0] === 0x1f && start[1] === 0x8b ? 'gzip' : 'plain';
}

/** All the unpacked bytes. Those of a plain file are not copied. */
export function unpack(bytes: Buffer, path: string): Buffer {
  const packing = packingOf(bytes);
  if (packing === 'plain') return bytes;
  if (packing === 'gzip') return gunzip(bytes, path);
  const source = { size: bytes.length, read: (at: number, length: number) => bytes.subarray(at, at + length) };
  const pieces: Piece[] = [];
  let total = 0;
  for (const piece of zstdPieces(source, path)) {
    total += piece.length;
    checkBlendLimit('bytes', total, path);
    pieces.push(piece);
  }
  const plain = Buffer.alloc(total);
  pieces.reduce((at, piece) => at + piece.read().copy(plain, at), 0);
  return plain;
}

function gunzip(bytes: Buffer, path: string): Buffer {
  try {
    return gunzipSync(bytes, { ...GUNZIP, maxOutputLength: BLEND_LIMITS.bytes });
  } catch (error) {
    if (error instanceof RangeError) checkBlendLimit('bytes', Number.POSITIVE_INFINITY, path);
    throw damaged(path, error);
  }
}

/** The unpacked bytes of the file at `location`, a little at a time. `path` is its name in messages. */
export async function* unpackedPieces(location: string, path: string): AsyncGenerator<Piece> {
  const descriptor = openSync(location, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const read = (at: number, length: number): Buffer => {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, at));
    };
    const packing = packingOf(read(0, 4));
    if (packing === 'zstd') await speedUpZstd();
    const pieces = { plain: plainPieces, gzip: gzipPieces, zstd: zstdPieces }[packing];
    let total = 0;
    for await (const piece of pieces({ size, read }, path)) {
      total += piece.length;
      checkBlendLimit('unpackedBytes', total, path, Math.max(BLEND_LIMITS.unpackedBytes, size * MOST_PACKED));
      yield piece;
    }
  } finally {
    closeSync(descriptor);
  }
}

function* plainPieces({ size, read }: ByteSource): Generator<Piece> {
  for (let at = 0; at < size; at += PIECE_BYTES) {
    const length = Math.min(PIECE_BYTES, size - at);
    yield { length, read: () => read(at, length) };
  }
}

async function* gzipPieces(source: ByteSource, path: string): AsyncGenerator<Piece> {
  function* packed(): Generator<Buffer> {
    for (const piece of plainPieces(source)) yield piece.read();
  }
  const input = Readable.from(packed(), { objectMode: false });
  // A failure of either stream reaches the loop below.
  const plain: AsyncIterable<Buffer> = pipeline(input, createGunzip(GUNZIP), () => {});
  try {
    for await (const bytes of plain) yield { length: bytes.length, read: () => bytes };
  } catch (error) {
    throw damaged(path, error);
  } finally {
    input.destroy();
  }
}
