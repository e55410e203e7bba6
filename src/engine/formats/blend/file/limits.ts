import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';

export const BLEND_LIMITS = {
  /** Held in memory at once, after unpacking. */
  bytes: 2 ** 31 - 1,
  /** Kept of one data-block when a file is read in passing. */
  skimmedBytes: 2 ** 27,
  /** What a compressed file may unpack to when it is read in passing, or else `MOST_PACKED` times its size. */
  unpackedBytes: 2 ** 32,
  /** Blocks held in memory at once. A skinned mesh has one for each vertex. */
  blocks: 10_000_000,
  /** Objects, meshes, images and so on. */
  dataBlocks: 500_000,
  /** Places that name another file. */
  paths: 100_000,
  /** How far back a zstd stream may refer. Blender accepts no more either. */
  windowBytes: 2 ** 27,
};

/** A small file must not keep its reader busy for hours. */
export const MOST_PACKED = 100;

export function checkBlendLimit(
  limit: keyof typeof BLEND_LIMITS,
  amount: number,
  path: string,
  most = BLEND_LIMITS[limit],
): void {
  if (amount > most) throw new SqError('limit', text.blendFile.pastLimit(path, limit, most));
}

export const damaged = (path: string, cause?: unknown): SqError =>
  cause instanceof SqError ? cause : new SqError('bad-file', text.blendFile.damaged(path), { cause });

export const truncated = (path: string): SqError => new SqError('bad-file', text.models.truncated(path));
