// Scanline OpenEXR with ZIP compression, which every reader knows.
import { deflateSync } from 'node:zlib';

/** One value for each pixel, top row first: `values[offset + pixel * stride]`. */
export interface ExrChannel {
  /** `R`, `A`, `Z`, or with a layer, `normal.X`. At most 31 bytes. */
  name: string;
  values: Float32Array;
  offset?: number;
  stride?: number;
  bits: 16 | 32;
}

const MAGIC = 20_000_630;
const VERSION = 2;
const ZIP = 3;
const ROWS_IN_BLOCK = 16;
const PIXEL_TYPES = { 16: 1, 32: 2 };
const LARGEST_HALF = 65_504;
const SMALLEST_NORMAL_HALF = 2 ** -14;

const integers = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
const floats = (...values: number[]): Buffer => Buffer.from(Float32Array.from(values).buffer);

const attribute = (name: string, type: string, value: Buffer): Buffer =>
  Buffer.concat([Buffer.from(`${name}\0${type}\0`), integers(value.length), value]);

export function encodeExr(width: number, height: number, unsorted: readonly ExrChannel[]): Buffer {
  const channels = unsorted.toSorted((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)));
  const header = headerOf(width, height, channels);
  const blocks: Buffer[] = [];
  for (let top = 0; top < height; top += ROWS_IN_BLOCK) {
    const packed = zipped(rowsOf(channels, width, top, Math.min(ROWS_IN_BLOCK, height - top)));
    blocks.push(Buffer.concat([integers(top, packed.length), packed]));
  }
  const offsets = Buffer.alloc(blocks.length * 8);
  let offset = header.length + offsets.length;
  for (const [index, block] of blocks.entries()) {
    offsets.writeBigUInt64LE(BigInt(offset), index * 8);
    offset += block.length;
  }
  return Buffer.concat([header, offsets, ...blocks]);
}

function headerOf(width: number, height: number, channels: readonly ExrChannel[]): Buffer {
  const list = channels.flatMap(({ name, bits }) => [Buffer.from(`${name}\0`), integers(PIXEL_TYPES[bits], 0, 1, 1)]);
  const window = integers(0, 0, width - 1, height - 1);
  return Buffer.concat([
    integers(MAGIC, VERSION),
    attribute('channels', 'chlist', Buffer.concat([...list, Buffer.of(0)])),
    attribute('compression', 'compression', Buffer.of(ZIP)),
    attribute('dataWindow', 'box2i', window),
    attribute('displayWindow', 'box2i', window),
    attribute('lineOrder', 'lineOrder', Buffer.of(0)),
    attribute('pixelAspectRatio', 'float', floats(1)),
    attribute('screenWindowCenter', 'v2f', floats(0, 0)),
    attribute('screenWindowWidth', 'float', floats(1)),
    Buffer.of(0),
  ]);
}

function rowsOf(channels: readonly ExrChannel[], width: number, top: number, rows: number): Buffer {
  const bytes = Buffer.alloc(rows * width * channels.reduce((sum, { bits }) => sum + bits / 8, 0));
  let at = 0;
  for (let y = top; y < top + rows; y++) {
    for (const { values, offset = 0, stride = 1, bits } of channels) {
      for (let x = 0, from = offset + y * width * stride; x < width; x++, from += stride) {
        at = bits === 32 ? bytes.writeFloatLE(values[from], at) : bytes.writeUInt16LE(halfOf(values[from]), at);
      }
    }
  }
  return bytes;
}

const SINGLE = new Float32Array(1);
const SINGLE_BITS = new Uint32Array(SINGLE.buffer);

/** The nearest finite half. */
function halfOf(value: number): number {
  const sign = value < 0 ? 0x8000 : 0;
  SINGLE[0] = Math.min(LARGEST_HALF, Math.abs(value) || 0);
  if (SINGLE[0] < SMALLEST_NORMAL_HALF) return sign | Math.round(SINGLE[0] * 2 ** 24);
  // The exponent's bias goes from 127 to 15, and the mantissa loses 13 bits.
  return sign | ((SINGLE_BITS[0] - ((127 - 15) << 23) + (1 << 12)) >>> 13);
}

/** Even bytes, then odd ones, as differences. A block that does not shrink is stored as it is. */
function zipped(raw: Buffer): Buffer {
  const half = raw.length / 2;
  const split = Buffer.alloc(raw.length);
  for (let at = 0; at < half; at++) {
    split[at] = raw[2 * at];
    split[half + at] = raw[2 * at + 1];
  }
  for (let at = split.length - 1; at > 0; at--) split[at] = split[at] - split[at - 1] + 128;
  const packed = deflateSync(split, { level: 4 });
  return packed.length < raw.length ? packed : raw;
}
