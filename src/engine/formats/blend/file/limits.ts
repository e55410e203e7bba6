import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';

export const BLEND_LIMITS = {
  /** Held in memory at once, after unpacking. */
  bytes: 2 ** 31 - 1,
  /** Kept of one data-block when a file is read in passing. */
  skimmedBytes: 2 ** 27,
  /** What a compressed file may unpack to when it is read in passing. */
  unpackedBytes: 2 ** 36,
  /** Blocks held in memory at once. A skinned mesh has one for each vertex. */
  blocks: 10_000_000,
  /** Objects, meshes, images and so on. */
  dataBlocks: 500_000,
  /** Places that name another file. */
  paths: 100_000,
  /** How far back a zstd stream may refer. Blender accepts no more either. */
  windowBytes: 2 ** 27,
};

export function checkBlendLimit(limit: keyof typeof BLEND_LIMITS, amount: number, path: string): void {
  if (amount > BLEND_LIMITS[limit]) {
    throw new SqError('limit', text.blendFile.pastLimit(path, limit, BLEND_LIMITS[limit]));
  }
}

export const damaged = (path: string, cause?: unknown): SqError =>
  cause instanceof SqError ? cause : new SqError('bad-file', text.blendFile.damaged(path), { cause });

export const truncated = (path: string): SqError => new SqError('bad-file', text.models.truncated(path));
