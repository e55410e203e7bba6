import type { ColorSpace } from '../color/color-space.ts';
import { readIccProfile } from '../color/icc-profile.ts';
import { checkDimensions, type Decoder, damaged, unsupported } from './decoder.ts';

const FILE_HEADER_BYTES = 14;
const OS2_HEADER_BYTES = 12;
const COMPRESSION = { none: 0, runs8: 1, runs4: 2, masks: 3, masksWithAlpha: 6 };
/** The size of the header that can embed a profile, and places within it. */
const V5 = { bytes: 124, spaceType: 56, profile: 112 };
const MASKS_AT = 54;

interface BmpFile {
  width: number;
  height: number;
  topDown: boolean;
  bits: number;
  compression: number;
  headerBytes: number;
  data: Buffer;
}

/** Windows and OS/2 bitmaps: 1 to 32 bits, palettes, bit masks and run lengths. */
export const decodeBmp: Decoder = async (bytes) => {
  const file = readHeader(bytes);
  const { width, height, bits, compression, data } = file;
  checkDimensions(width, height);
  if (!Object.values(COMPRESSION).includes(compression)) throw unsupported(`BMP compression ${compression}`);
  if (![1, 2, 4, 8, 16, 24, 32].includes(bits)) throw damaged();
  const hasRuns = compression === COMPRESSION.runs8 || compression === COMPRESSION.runs4;
  const rowBytes = Math.ceil((width * bits) / 32) * 4;
  if (!hasRuns && data.length < rowBytes * (height - 1) + (width * bits) / 8) throw damaged();

  const masks = bits > 8 ? masksOf(bytes, file) : undefined;
  const paint = masks ? maskPainter(masks) : palettePainter(bytes, file);
  const indices = hasRuns ? unpackRuns(file) : undefined;
  const pixels = new Uint8Array(width * height * 4);
  for (let row = 0; row < height; row++) {
    const out = (file.topDown ? row : height - 1 - row) * width * 4;
    for (let x = 0; x < width; x++) {
      paint(indices ? indices[row * width + x] : readPixel(data, row * rowBytes, x, bits), pixels, out + 4 * x);
    }
  }
  const info = { width, height, channels: masks?.[3] ? 4 : 3, bits: 8 };
  return { width, height, pixels, info, notes: { colorSpace: profileOf(bytes, file) } };
};

function profileOf(bytes: Buffer, { headerBytes }: BmpFile): ColorSpace | undefined {
  const header = bytes.subarray(FILE_HEADER_BYTES);
  if (headerBytes < V5.bytes || header.toString('latin1', V5.spaceType, V5.spaceType + 4) !== 'DEBM') return undefined;
  return readIccProfile(header.subarray(header.readUInt32LE(V5.profile)));
}

function readHeader(bytes: Buffer): BmpFile {
  const headerBytes = bytes.readUInt32LE(FILE_HEADER_BYTES);
  const [width, height, bits, compression] =
    headerBytes === OS2_HEADER_BYTES
      ? [bytes.readUInt16LE(18), bytes.readUInt16LE(20), bytes.readUInt16LE(24), COMPRESSION.none]
      : [bytes.readInt32LE(18), bytes.readInt32LE(22), bytes.readUInt16LE(28), bytes.readUInt32LE(30)];
  const data = bytes.subarray(bytes.readUInt32LE(10));
  return { width, height: Math.abs(height), topDown: height < 0, bits, compression, headerBytes, data };
}

function readPixel(data: Buffer, row: number, x: number, bits: number): number {
  if (bits >= 8) return data.readUIntLE(row + (x * bits) / 8, bits / 8);
  return (data[row + ((x * bits) >> 3)] >> (8 - bits - ((x * bits) & 7))) & ((1 << bits) - 1);
}

type Painter = (value: number, pixels: Uint8Array, out: number) => void;

function palettePainter(bytes: Buffer, { headerBytes }: BmpFile): Painter {
  const entryBytes = headerBytes === OS2_HEADER_BYTES ? 3 : 4;
  return (index, pixels, out) => {
    const entry = FILE_HEADER_BYTES + headerBytes + index * entryBytes;
    for (let lane = 0; lane < 3; lane++) pixels[out + lane] = bytes[entry + 2 - lane];
    pixels[out + 3] = 255;
  };
}

/** Red, green, blue and alpha. Without masks, the fourth byte of a pixel is only padding. */
function masksOf(bytes: Buffer, { bits, compression, headerBytes }: BmpFile): number[] {
  if (compression < COMPRESSION.masks) return bits === 16 ? [0x7c00, 0x3e0, 0x1f, 0] : [0xff0000, 0xff00, 0xff, 0];
  const count = compression === COMPRESSION.masksWithAlpha || headerBytes >= 56 ? 4 : 3;
  return [0, 1, 2, 3].map((lane) => (lane < count ? bytes.readUInt32LE(MASKS_AT + 4 * lane) : 0));
}

function maskPainter(masks: number[]): Painter {
  return (value, pixels, out) => {
    for (let lane = 0; lane < 4; lane++) {
      const mask = masks[lane];
      pixels[out + lane] = mask ? (((value & mask) >>> 0) * 255) / mask + 0.5 : 255 * Number(lane === 3);
    }
  };
}

const ESCAPE = { endOfRow: 0, endOfImage: 1, jump: 2 };

function unpackRuns({ width, height, bits, data }: BmpFile): Uint8Array {
  const indices = new Uint8Array(width * height);
  for (let at = 0, x = 0, row = 0; row < height; ) {
    const [count, code] = [data.readUInt8(at), data.readUInt8(at + 1)];
    at += 2;
    if (count > 0) {
      for (let step = 0; step < count && x < width; step++)
        indices[row * width + x++] = readPixel(data, at - 1, step % (8 / bits), bits);
    } else if (code === ESCAPE.endOfImage) {
      break;
    } else if (code === ESCAPE.endOfRow) {
      [x, row] = [0, row + 1];
    } else if (code === ESCAPE.jump) {
      [x, row, at] = [x + data[at], row + data[at + 1], at + 2];
    } else {
      for (let step = 0; step < code && x < width; step++) indices[row * width + x++] = readPixel(data, at, step, bits);
      at += Math.ceil((code * bits) / 16) * 2;
    }
  }
  return indices;
}
