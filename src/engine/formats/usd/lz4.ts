// The LZ4 block format, which is small enough that a native dependency would cost more than it saves.

const MIN_MATCH = 4;
/** A length of this much in a token's four bits goes on in the bytes that follow. */
const LONG_LENGTH = 15;

/** No block expands to more than this many times its size. */
export const LZ4_MAX_RATIO = 255;

/** Expands `block` into `output` and returns the bytes written, or `undefined` when it is damaged or does not fit. */
export function expandLz4(block: Uint8Array, output: Uint8Array): number | undefined {
  let from = 0;
  let to = 0;
  const readLength = (first: number): number => {
    let length = first;
    for (let more = first === LONG_LENGTH; more && from < block.length; more = block[from++] === 255) {
      length += block[from];
    }
    return length;
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = readLength(token >> 4);
    if (from + literals > block.length || to + literals > output.length) return undefined;
    for (const end = to + literals; to < end; ) output[to++] = block[from++];
    if (from === block.length) break;
    const distance = block[from] | (block[from + 1] << 8);
    from += 2;
    const end = to + readLength(token & LONG_LENGTH) + MIN_MATCH;
    if (distance === 0 || distance > to || end > output.length) return undefined;
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

/** A valid block that holds `bytes` as they are. */
export function storeLz4(bytes: Uint8Array): Buffer {
  if (bytes.length < LONG_LENGTH) return Buffer.concat([Buffer.of(bytes.length << 4), bytes]);
  const rest = bytes.length - LONG_LENGTH;
  const length = [Buffer.alloc(Math.floor(rest / 255), 255), Buffer.of(rest % 255)];
  return Buffer.concat([Buffer.of(LONG_LENGTH << 4), ...length, bytes]);
}
