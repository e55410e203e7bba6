import { checkDimensions, type Decoder, damaged, type ImageNotes } from './decoder.ts';

const HEADER_BYTES = 18;
const TYPE = { palette: 1, grey: 3, packedFlag: 8 };
const FLAG = { alphaBits: 0x0f, rightToLeft: 0x10, topDown: 0x20 };
const FOOTER_BYTES = 26;
const EXTENSION = { pixelAspect: 474, alphaKind: 494 };
const UNDEFINED_ALPHA = [1, 2];
const LONGEST_RUN = 128;

/** Truevision TGA: colour, grey or palette, plain or run-length, from any corner. */
export const decodeTga: Decoder = async (bytes) => {
  const [width, height, flags] = [bytes.readUInt16LE(12), bytes.readUInt16LE(14), bytes[17]];
  checkDimensions(width, height);
  const type = bytes[2] & ~TYPE.packedFlag;
  const [pixelBytes, entryBytes] = [Math.ceil(bytes[16] / 8), Math.ceil(bytes[7] / 8)];
  const palette = bytes.subarray(HEADER_BYTES + bytes[0]);
  const stored = palette.subarray(bytes[1] ? bytes.readUInt16LE(5) * entryBytes : 0);
  const length = width * height * pixelBytes;
  const data = bytes[2] & TYPE.packedFlag ? unpackRuns(stored, length, pixelBytes) : stored;
  if (data.length < length) throw damaged();

  const pixels = new Uint8Array(width * height * 4);
  const firstEntry = bytes.readUInt16LE(3);
  for (let row = 0, at = 0; row < height; row++) {
    for (let x = 0; x < width; x++, at += pixelBytes) {
      const out =
        ((flags & FLAG.topDown ? row : height - 1 - row) * width + (flags & FLAG.rightToLeft ? width - 1 - x : x)) * 4;
      if (type === TYPE.palette)
        paint(palette, (data.readUIntLE(at, pixelBytes) - firstEntry) * entryBytes, entryBytes, pixels, out);
      else if (type === TYPE.grey) pixels.fill(data[at], out, out + 3)[out + 3] = pixelBytes > 1 ? data[at + 1] : 255;
      else paint(data, at, pixelBytes, pixels, out);
    }
  }
  // Many writers leave the fourth byte at zero when they declare no alpha.
  if (!(flags & FLAG.alphaBits) && isAlphaEmpty(pixels)) for (let at = 3; at < pixels.length; at += 4) pixels[at] = 255;
  const colorBytes = type === TYPE.palette ? entryBytes : pixelBytes;
  return {
    width,
    height,
    pixels,
    info: { width, height, channels: type === TYPE.grey ? pixelBytes : Math.max(3, colorBytes), bits: 8 },
    notes: notesIn(bytes),
  };
};

/** From the extension area of version 2. Its gamma is left out, since writers put 1 there for sRGB. */
function notesIn(bytes: Buffer): ImageNotes {
  const footer = bytes.length - FOOTER_BYTES;
  if (footer < 0 || bytes.toString('latin1', footer + 8, footer + 24) !== 'TRUEVISION-XFILE') return {};
  const area = bytes.readUInt32LE(footer);
  if (area === 0 || area + EXTENSION.alphaKind >= footer) return {};
  const aspect = area + EXTENSION.pixelAspect;
  return {
    pixelAspect: bytes.readUInt16LE(aspect) / bytes.readUInt16LE(aspect + 2),
    alphaIsData: UNDEFINED_ALPHA.includes(bytes[area + EXTENSION.alphaKind]),
  };
}

function isAlphaEmpty(pixels: Uint8Array): boolean {
  for (let at = 3; at < pixels.length; at += 4) if (pixels[at] > 0) return false;
  return true;
}

/** Blue comes first. Two bytes hold five bits of each colour. */
function paint(source: Buffer, at: number, length: number, pixels: Uint8Array, out: number): void {
  for (let lane = 0; lane < 3; lane++) {
    pixels[out + lane] =
      length === 2 ? (((source.readUInt16LE(at) >> (10 - 5 * lane)) & 31) * 255) / 31 + 0.5 : source[at + 2 - lane];
  }
  pixels[out + 3] = length === 4 ? source[at + 3] : 255;
}

function unpackRuns(packed: Buffer, length: number, pixelBytes: number): Buffer {
  if (packed.length * LONGEST_RUN < length) throw damaged();
  const data = Buffer.alloc(length);
  for (let at = 0, out = 0; out < length; ) {
    const code = packed.readUInt8(at++);
    const count = ((code & 127) + 1) * pixelBytes;
    const period = code & 128 ? pixelBytes : count;
    if (at + period > packed.length) throw damaged();
    for (let step = 0; step < count; step++) data[out++] = packed[at + (step % period)];
    at += period;
  }
  return data;
}
