import { closeSync, fsync, fsyncSync, open, openSync, write } from 'node:fs';
import { promisify } from 'node:util';
import { ignoring, ignoringAsync } from './error-code.ts';
import { inParallel } from './parallel.ts';

/** Windows and some network file systems cannot flush a folder, or a file opened for reading. */
const UNSUPPORTED = ['EINVAL', 'ENOTSUP', 'EISDIR', 'EPERM'];

/** A journalling disk commits flushes that wait together in one write, which is several times faster than in turn. */
const FLUSHES_IN_FLIGHT = 128;
const fsyncAsync = promisify(fsync);
const openAsync = promisify(open);
const writeAsync = promisify(write);

/** Makes a folder's entries durable: needed after a rename for it to survive a power cut. */
export function flushFolder(path: string): void {
  ignoring(UNSUPPORTED, () => {
    const descriptor = openSync(path, 'r');
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Makes many files and folders durable. */
export function flushAll(paths: readonly string[]): Promise<void> {
  return inParallel(paths, FLUSHES_IN_FLIGHT, (path) =>
    ignoringAsync(UNSUPPORTED, async () => {
      const descriptor = openSync(path, 'r');
      try {
        await fsyncAsync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    }),
  );
}

/** Makes a new file with durable content. The thread pool does the work, so many can be under way at once. */
export async function writeFlushed(path: string, bytes: Uint8Array, mode: number): Promise<void> {
  const descriptor = await openAsync(path, 'wx', mode);
  try {
    for (let done = 0; done < bytes.length; ) done += (await writeAsync(descriptor, bytes, done)).bytesWritten;
    await ignoringAsync(UNSUPPORTED, () => fsyncAsync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}
