const LF = 0x0a;
const CR = 0x0d;

/** Anything that fills a buffer and returns the count, 0 at the end: an open file, for one. */
export interface ByteSource {
  read(buffer: Uint8Array): number;
}

/**
 * The lines of a file without their endings (LF, CRLF or CR), read through one buffer that grows to the longest line.
 * Each line is a view that holds only until the next is asked for. For UTF-16, use `splitLines(toUtf8(bytes))`.
 *
 * @example
 * using file = openRead('model.obj');
 * for (const line of readLines(file)) console.log(line.toString());
 */
export function* readLines(source: ByteSource, bufferSize = 1 << 16): Generator<Buffer> {
  let buffer = Buffer.allocUnsafe(Math.max(1, bufferSize));
  let kept = 0;
  for (;;) {
    if (kept === buffer.length) buffer = Buffer.concat([buffer], buffer.length * 2);
    const count = source.read(buffer.subarray(kept));
    const filled = kept + count;
    if (count === 0) return yield* splitLines(buffer.subarray(0, filled));

    // A CR in the last place may be half of a CRLF, so it waits for the next read.
    let end = buffer[filled - 1] === CR ? filled - 1 : filled;
    const searched = Math.max(0, kept - 1);
    while (end > searched && buffer[end - 1] !== LF && buffer[end - 1] !== CR) end--;
    if (end === searched) end = 0;
    yield* splitLines(buffer.subarray(0, end));
    buffer.copyWithin(0, end, filled);
    kept = filled - end;
  }
}

/** The lines of bytes already in memory, as views. A final line ending adds no empty line. */
export function* splitLines(bytes: Uint8Array): Generator<Buffer> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let start = 0;
  for (let at = 0; at < buffer.length; at++) {
    const byte = buffer[at];
    if (byte !== LF && byte !== CR) continue;
    yield buffer.subarray(start, at);
    if (byte === CR && buffer[at + 1] === LF) at++;
    start = at + 1;
  }
  if (start < buffer.length) yield buffer.subarray(start);
}
