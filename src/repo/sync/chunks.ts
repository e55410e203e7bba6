// Content-defined chunking with a gear hash (Xia et al., FastCDC): where a chunk ends depends only on the 32 bytes
// before that place, so an insertion changes the chunks around it and no others.
import { createHash } from 'node:crypto';
import { chunksIn } from '../pack/content.ts';
import type { Content } from '../pack/pack-reader.ts';

type Chunk = [hash: string, length: number];

/** Both sides must have the same table, so it is part of the protocol. */
const GEAR = Int32Array.from({ length: 256 }, (_, byte) =>
  createHash('sha256').update(Uint8Array.of(byte)).digest().readInt32BE(),
);

const BITS = { least: 16, most: 21 };
/** Larger files get larger chunks, so that their lists stay about this short. */
const CHUNKS_WANTED = 32_768;

/** Chunks of a file of this size are about 2 ** bits long. */
export const chunkBitsFor = (size: number): number =>
  Math.min(BITS.most, Math.max(BITS.least, Math.ceil(Math.log2(size / CHUNKS_WANTED))));

export async function chunksOf(content: Content, bits: number, signal?: AbortSignal): Promise<Chunk[]> {
  const [shortest, longest, mask] = [2 ** (bits - 2), 2 ** (bits + 2), -1 << (32 - bits)];
  const chunks: Chunk[] = [];
  const rolling = new Int32Array(1);
  let [hash, length] = [createHash('sha256'), 0];
  const cut = (): void => {
    chunks.push([hash.digest('hex').slice(0, 32), length]);
    [hash, length, rolling[0]] = [createHash('sha256'), 0, 0];
  };
  for await (const block of chunksIn(content, { signal })) {
    for (let start = 0; start < block.length; ) {
      const limit = Math.min(block.length, start + longest - length);
      const boundary = findBoundary(block, start + Math.max(0, shortest - length), limit, mask, rolling);
      const end = boundary < 0 ? limit : boundary;
      hash.update(block.subarray(start, end));
      length += end - start;
      if (boundary >= 0 || length === longest) cut();
      start = end;
    }
  }
  if (length > 0) cut();
  return chunks;
}

/** The offset after the first byte that ends a chunk, or -1. `rolling` carries the hash from block to block. */
function findBoundary(block: Uint8Array, start: number, end: number, mask: number, rolling: Int32Array): number {
  let gear = rolling[0];
  for (let at = start; at < end; at++) {
    gear = ((gear << 1) + GEAR[block[at]]) | 0;
    if ((gear & mask) === 0) return at + 1;
  }
  rolling[0] = gear;
  return -1;
}
