// Text of any length, a piece at a time.
import { setImmediate } from 'node:timers/promises';
import { decodeText, detectEncoding, openRead } from '../../../fileio/index.ts';
import type { ScannedFile } from './scanner.ts';

const CHUNK_BYTES = 1 << 18;
/** How often the process gets to hear of Ctrl-C. */
const CHUNKS_BETWEEN_PAUSES = 256;
const UTF8_MARK = Buffer.of(0xef, 0xbb, 0xbf);
const [LF, CR] = [0x0a, 0x0d];

/** Each chunk holds only until the next is asked for. */
export async function* byteChunks(file: ScannedFile, start = 0, end = file.size): AsyncGenerator<Buffer> {
  using input = openRead(file.location);
  input.seek(start);
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, Math.max(0, end - start)));
  for (let chunks = 1; input.tell() < end; chunks++) {
    if (chunks % CHUNKS_BETWEEN_PAUSES === 0) await setImmediate();
    file.signal?.throwIfAborted();
    const count = input.read(buffer.subarray(0, end - input.tell()));
    if (count === 0) return;
    yield buffer.subarray(0, count);
  }
}

/** Up to `length` bytes, from `start` on. */
export function bytesAt(file: ScannedFile, start: number, length: number): Buffer {
  using input = openRead(file.location);
  input.seek(start);
  const bytes = Buffer.alloc(Math.max(0, Math.min(length, file.size - start)));
  return bytes.subarray(0, input.read(bytes));
}

/** The text with no byte order mark, and with ASCII as single bytes: UTF-16 and UTF-32 become UTF-8. */
export async function* textChunks(file: ScannedFile): AsyncGenerator<Buffer> {
  let narrow: ((chunk: Buffer) => Buffer) | undefined;
  for await (const chunk of byteChunks(file)) {
    const isFirst = narrow === undefined;
    narrow ??= narrowerFor(chunk);
    const text = narrow(chunk);
    yield isFirst && text.subarray(0, UTF8_MARK.length).equals(UTF8_MARK) ? text.subarray(UTF8_MARK.length) : text;
  }
}

/** `textChunks`, cut at line ends. Only a line longer than a chunk, which names no file, is cut elsewhere. */
export async function* lineBlocks(file: ScannedFile): AsyncGenerator<Buffer> {
  let unfinished = Buffer.alloc(0);
  for await (const chunk of textChunks(file)) {
    const end = chunk.lastIndexOf(LF) + 1 || chunk.lastIndexOf(CR) + 1 || chunk.length;
    const firstEnd = unfinished.length === 0 ? 0 : chunk.indexOf(LF) + 1 || chunk.indexOf(CR) + 1 || end;
    if (firstEnd > 0) yield Buffer.concat([unfinished, chunk.subarray(0, firstEnd)]);
    yield chunk.subarray(firstEnd, end);
    unfinished = Buffer.from(chunk.subarray(end));
  }
  yield unfinished;
}

function narrowerFor(first: Buffer): (chunk: Buffer) => Buffer {
  const encoding = detectEncoding(first.subarray(0, 1024));
  if (encoding.startsWith('utf-16')) {
    const decoder = new TextDecoder(encoding);
    return (chunk) => Buffer.from(decoder.decode(chunk, { stream: true }));
  }
  if (!encoding.startsWith('utf-32')) return (chunk) => chunk;
  const mark = Buffer.from(first.subarray(0, 4));
  return (chunk) => Buffer.from(decodeText(Buffer.concat([mark, chunk])));
}
