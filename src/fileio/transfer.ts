import { closeSync, fstatSync, openSync, read, readSync, write, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import { PATIENCE_MS, whenFree } from './busy.ts';
import { ignoringAsync } from './error-code.ts';
import { openUncached, returnChunk, takeChunk, UNCACHED_CHUNK_SIZE } from './uncached.ts';

export interface TransferOptions {
  /** Where to write a copy. It must not exist yet. Without it the file is only read. */
  to?: string;
  /** Permissions of the copy, before the umask. */
  mode?: number;
  /** Keep a large copy out of the system's file cache: quicker, if it is going to be flushed and not read. */
  uncached?: boolean;
  /** Sees every byte in order. The chunk is reused afterwards. */
  onChunk?: (chunk: Uint8Array) => void;
  signal?: AbortSignal;
}

type WriteChunk = (chunk: Uint8Array, position: number) => Promise<void>;

const CHUNK_SIZE = 1 << 20;
/** Smaller files stay in the cache, where a preview that follows finds them. */
const SMALLEST_UNCACHED = 32 << 20;
const readAsync = promisify(read);
const writeAsync = promisify(write);

/** Small files are read in one synchronous step, so they can all use the same memory. */
let smallBuffer: Buffer | undefined;

/**
 * Streams a file in constant memory, to a copy, to `onChunk` or to both, and returns its length.
 * The copy is not flushed, and is left behind on failure.
 */
export async function transfer(source: string, options: TransferOptions): Promise<number> {
  const { to, signal } = options;
  signal?.throwIfAborted();
  const input = whenFree(PATIENCE_MS.read, () => openSync(source, 'r'));
  let output: number | undefined;
  let uncached: number | undefined;
  try {
    output = to === undefined ? undefined : openSync(to, 'wx', options.mode);
    const { size } = fstatSync(input);
    // For a small file, handing work to the thread pool costs more than the work.
    if (size < CHUNK_SIZE) return transferNow(input, output, options);
    if (to === undefined || output === undefined) return await transferAhead(input, newChunks(), options);
    if (options.uncached && size >= SMALLEST_UNCACHED) uncached = openUncached(to, output);
    if (uncached === undefined) return await transferAhead(input, newChunks(), options, writerTo(output));
    return await transferUncached(input, output, uncached, options);
  } finally {
    closeSync(input);
    if (uncached !== undefined) closeSync(uncached);
    if (output !== undefined) closeSync(output);
  }
}

const newChunks = (): Buffer[] => [Buffer.allocUnsafeSlow(CHUNK_SIZE), Buffer.allocUnsafeSlow(CHUNK_SIZE)];

function transferNow(input: number, output: number | undefined, { onChunk }: TransferOptions): number {
  const buffer = smallBuffer ?? Buffer.allocUnsafeSlow(CHUNK_SIZE);
  // `onChunk` could itself transfer a file.
  smallBuffer = undefined;
  let total = 0;
  for (let count = readSync(input, buffer); count > 0; count = readSync(input, buffer)) {
    onChunk?.(buffer.subarray(0, count));
    for (let done = 0; output !== undefined && done < count; ) done += writeSync(output, buffer, done, count - done);
    total += count;
  }
  smallBuffer = buffer;
  return total;
}

/** While `onChunk` sees one chunk, that chunk is being written and the next one read. */
async function transferAhead(
  input: number,
  [current, spare]: Buffer[],
  options: TransferOptions,
  writeChunk?: WriteChunk,
): Promise<number> {
  let { bytesRead } = await readAsync(input, current, 0, current.length, null);
  let total = 0;
  while (bytesRead > 0) {
    options.signal?.throwIfAborted();
    const chunk = current.subarray(0, bytesRead);
    const reading = readAsync(input, spare, 0, spare.length, null);
    const writing = writeChunk?.(chunk, total);
    try {
      options.onChunk?.(chunk);
    } finally {
      // Neither descriptor may be closed while the thread pool still uses it.
      await Promise.allSettled([reading, writing]);
    }
    await writing;
    total += bytesRead;
    ({ bytesRead } = await reading);
    [current, spare] = [spare, current];
  }
  return total;
}

/** The end of the file, and whatever the file system will not take uncached, is written in the usual way. */
async function transferUncached(
  input: number,
  output: number,
  uncached: number,
  options: TransferOptions,
): Promise<number> {
  const writeChunk: WriteChunk = async (chunk, position) => {
    const isWhole = chunk.length === UNCACHED_CHUNK_SIZE && position % UNCACHED_CHUNK_SIZE === 0;
    const attempt = (): Promise<{ bytesWritten: number }> => writeAsync(uncached, chunk, 0, chunk.length, position);
    const done = (isWhole ? await ignoringAsync(['EINVAL'], attempt) : undefined)?.bytesWritten ?? 0;
    await writerTo(output)(chunk.subarray(done), position + done);
  };
  const chunks = [takeChunk(), takeChunk()];
  return transferAhead(input, chunks, options, writeChunk).finally(() => chunks.forEach(returnChunk));
}

function writerTo(output: number): WriteChunk {
  return async (chunk, position) => {
    for (let done = 0; done < chunk.length; ) {
      done += (await writeAsync(output, chunk, done, chunk.length - done, position + done)).bytesWritten;
    }
  };
}
