import { closeSync, fstatSync, openSync, read, readSync, write, writeSync } from 'node:fs';
import { promisify } from 'node:util';

export interface TransferOptions {
  /** Where to write a copy. It must not exist yet. Without it the file is only read. */
  to?: string;
  /** Permissions of the copy, before the umask. */
  mode?: number;
  /** Sees every byte in order. The chunk is reused afterwards. */
  onChunk?: (chunk: Uint8Array) => void;
  signal?: AbortSignal;
}

const CHUNK_SIZE = 1 << 20;
const readAsync = promisify(read);
const writeAsync = promisify(write);

/**
 * Streams a file in constant memory, to a copy, to `onChunk` or to both, and returns its length.
 * The copy is not flushed, and is left behind on failure.
 */
export async function transfer(source: string, options: TransferOptions): Promise<number> {
  options.signal?.throwIfAborted();
  const input = openSync(source, 'r');
  try {
    const output = options.to === undefined ? undefined : openSync(options.to, 'wx', options.mode);
    try {
      const { size } = fstatSync(input);
      // For a small file, handing work to the thread pool costs more than the work.
      return size < CHUNK_SIZE
        ? transferNow(input, output, size, options)
        : await transferAhead(input, output, options);
    } finally {
      if (output !== undefined) closeSync(output);
    }
  } finally {
    closeSync(input);
  }
}

function transferNow(input: number, output: number | undefined, size: number, { onChunk }: TransferOptions): number {
  const buffer = Buffer.allocUnsafe(Math.max(size, 4096));
  let total = 0;
  for (let count = readSync(input, buffer); count > 0; count = readSync(input, buffer)) {
    onChunk?.(buffer.subarray(0, count));
    for (let done = 0; output !== undefined && done < count; ) done += writeSync(output, buffer, done, count - done);
    total += count;
  }
  return total;
}

/** While `onChunk` sees one chunk, that chunk is being written and the next one read. */
async function transferAhead(input: number, output: number | undefined, options: TransferOptions): Promise<number> {
  let [current, spare] = [Buffer.allocUnsafeSlow(CHUNK_SIZE), Buffer.allocUnsafeSlow(CHUNK_SIZE)];
  let { bytesRead } = await readAsync(input, current, 0, CHUNK_SIZE, null);
  let total = 0;
  while (bytesRead > 0) {
    options.signal?.throwIfAborted();
    const chunk = current.subarray(0, bytesRead);
    const reading = readAsync(input, spare, 0, CHUNK_SIZE, null);
    const writing = output === undefined ? undefined : writeFully(output, chunk);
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

async function writeFully(output: number, chunk: Uint8Array): Promise<void> {
  for (let done = 0; done < chunk.length; ) done += (await writeAsync(output, chunk, done)).bytesWritten;
}
