import { statSync } from 'node:fs';
import { ignoring, readBytes } from '../../fileio/index.ts';
import { UNREADABLE } from '../cache/stamp.ts';

const MAX_POSTER_BYTES = 64_000_000;

/** `undefined` if there is none that can be read. */
export function readPoster(poster: string | null): Uint8Array | undefined {
  if (poster === null) return undefined;
  return ignoring(UNREADABLE, () => {
    const stats = statSync(poster);
    return stats.isFile() && stats.size <= MAX_POSTER_BYTES ? readBytes(poster) : undefined;
  });
}
