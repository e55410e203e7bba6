// Writing past the system's file cache. For a large file that is about to be flushed, filling the cache takes longer
// than the disk does, and pushes out what other programs keep there.
import { constants, fchmodSync, fstatSync, openSync } from 'node:fs';
import { errorCode } from './error-code.ts';

/** Large enough to keep a disk or a file server busy with one write at a time, and a multiple of any block size. */
export const UNCACHED_CHUNK_SIZE = 4 << 20;
const WASM_PAGE_SIZE = 1 << 16;

const spareChunks: Buffer[] = [];
const MOST_SPARE_CHUNKS = 8;

/**
 * A second descriptor for a file that was just created as `output`, whose writes go straight to the disk. They must be
 * whole chunks from `takeChunk`, and the file must still be flushed. `undefined` where the system has no such writes.
 */
export function openUncached(path: string, output: number): number | undefined {
  if (constants.O_DIRECT === undefined) return undefined;
  const permissions = fstatSync(output).mode & 0o7777;
  // A read-only file can be written only through the descriptor that created it.
  if (!isAllowed(() => fchmodSync(output, permissions | 0o200))) return undefined;
  let descriptor: number | undefined;
  isAllowed(() => (descriptor = openSync(path, constants.O_WRONLY | constants.O_DIRECT | constants.O_NOFOLLOW)));
  fchmodSync(output, permissions);
  return descriptor;
}

/** Memory that begins at a page boundary, as such writes demand. Only WebAssembly's does. */
export function takeChunk(): Buffer {
  const pages = UNCACHED_CHUNK_SIZE / WASM_PAGE_SIZE;
  return spareChunks.pop() ?? Buffer.from(new WebAssembly.Memory({ initial: pages, maximum: pages }).buffer);
}

export function returnChunk(chunk: Buffer): void {
  if (spareChunks.length < MOST_SPARE_CHUNKS) spareChunks.push(chunk);
}

function isAllowed(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return false;
  }
}
