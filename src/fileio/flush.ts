import { closeSync, fsync, fsyncSync, open, openSync, statSync, write } from 'node:fs';
import { promisify } from 'node:util';
import { PATIENCE_MS, whenFree } from './busy.ts';
import { errorCode, ignoring } from './error-code.ts';
import { changeMode } from './folders.ts';
import { inParallel } from './parallel.ts';

/** How some disks say that they cannot flush a folder. From a file, no failure is accepted. */
const NO_FOLDER_FLUSH = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EPERM'];
const DENIED = ['EACCES', 'EPERM', 'EISDIR', 'ETXTBSY', 'EROFS'];

/** A journalling disk commits flushes that wait together in one write, which is several times faster than in turn. */
const FLUSHES_IN_FLIGHT = 128;
const fsyncAsync = promisify(fsync);
const openAsync = promisify(open);
const writeAsync = promisify(write);

/** Makes a folder's entries durable: needed after a rename for it to survive a power cut. */
export function flushFolder(path: string): void {
  ignoring(NO_FOLDER_FLUSH, () => flushAndClose(openFolder(path)));
}

/** Makes a file's content durable, or throws. */
export function flushFile(path: string): void {
  flushAndClose(openFile(path));
}

/** Makes many files and folders durable. Throws if any file could not be flushed. */
export function flushAll(paths: readonly string[]): Promise<void> {
  return inParallel(paths, FLUSHES_IN_FLIGHT, async (path) => {
    const isFolder = statSync(path).isDirectory();
    let descriptor: number | undefined;
    try {
      descriptor = isFolder ? openFolder(path) : openFile(path);
      await fsyncAsync(descriptor);
    } catch (error) {
      if (!isFolder || !NO_FOLDER_FLUSH.includes(errorCode(error) ?? '')) throw error;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  });
}

/** Makes a new file with durable content. The thread pool does the work, so many can be under way at once. */
export async function writeFlushed(path: string, bytes: Uint8Array, mode: number): Promise<void> {
  const descriptor = await openAsync(path, 'wx', mode);
  try {
    for (let done = 0; done < bytes.length; ) done += (await writeAsync(descriptor, bytes, done)).bytesWritten;
    await fsyncAsync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Windows flushes only what is open for writing, and nothing else lets a folder be opened so. */
function openFolder(path: string): number {
  const forWriting =
    process.platform === 'win32' ? ignoring([...DENIED, 'EBUSY'], () => openSync(path, 'r+')) : undefined;
  return forWriting ?? openSync(path, 'r');
}

/**
 * For writing, because Windows refuses to flush a file that is open for reading, and Linux's SMB client pretends to.
 * A read-only file is writable for the instant that opening takes. Somebody else's file can only be read.
 */
function openFile(path: string): number {
  const forWriting = (): number | undefined =>
    whenFree(PATIENCE_MS.change, () => ignoring(DENIED, () => openSync(path, 'r+')));
  const opened = forWriting();
  if (opened !== undefined) return opened;
  const { mode } = statSync(path);
  if (mode & 0o200) return openSync(path, 'r');
  changeMode(path, (mode & 0o7777) | 0o200);
  try {
    return forWriting() ?? openSync(path, 'r');
  } finally {
    changeMode(path, mode & 0o7777);
  }
}

function flushAndClose(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
