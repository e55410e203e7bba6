import { readIccProfile } from '../color/icc-profile.ts';
import {
  checkDimensions,
  type Decoder,
  damaged,
  type ImageNotes,
  MAX_FLOAT_PIXELS,
  MAX_PIXELS,
  unsupported,
} from './decoder.ts';

const HEADER_BYTES = 26;
const MODES: Record<number, { name: string; channels: number }> = {
  1: { name: 'grey', channels: 1 },
  2: { name: 'palette', channels: 1 },
  3: { name: 'rgb', channels: 3 },
  4: { name: 'cmyk', channels: 4 },
  // Duotone is stored as grey.
  8: { name: 'grey', channels: 1 },
};
const MODE_NAMES: Record<number, string> = { 0: 'Bitmap', 7: 'Multichannel', 9: 'Lab' };
const RESOURCE = { profile: 1039, pixelAspect: 1064 };
const COMPRESSION = { none: 0, packBits: 1 };
/** Two bytes of PackBits give at most 128. */
const BEST_PACKING = 64;

/** The flattened picture that Photoshop saves after the layers, in PSD and PSB files of 8, 16 and 32 bits. */
export const decodePsd: Decoder = async (bytes) => {
  const [isLarge, channels] = [bytes.readUInt16BE(4) === 2, bytes.readUInt16BE(12)];
  const [height, width, bits] = [bytes.readUInt32BE(14), bytes.readUInt32BE(18), bytes.readUInt16BE(22)];
  checkDimensions(width, height, bits === 32 ? MAX_FLOAT_PIXELS : MAX_PIXELS);
  const mode = MODES[bytes.readUInt16BE(24)];
  if (!mode) throw unsupported(`PSD ${MODE_NAMES[bytes.readUInt16BE(24)] ?? bytes.readUInt16BE(24)}`);
  if (![8, 16, 32].includes(bits) || channels < mode.channels) throw damaged();

  const [palette, afterPalette] = section(bytes.subarray(HEADER_BYTES), false);
  const [resources, afterResources] = section(afterPalette, false);
  const [layers, picture] = section(afterResources, isLarge);
  const hasAlpha = channels > mode.channels && isTransparent(layers, isLarge);
  const rowBytes = (width * bits) / 8;
  const used = mode.channels + Number(hasAlpha);
  if (picture.length * BEST_PACKING < rowBytes * height * used) throw damaged();

  const white = bits === 32 ? 1 : 255;
  const pixels = (bits === 32 ? new Float32Array(width * height * 4) : new Uint8Array(width * height * 4)).fill(white);
  const nextRow = rowReader(picture, rowBytes, height * channels, isLarge);
  for (let channel = 0; channel < used; channel++) {
    for (let y = 0; y < height; y++) {
      const row = nextRow();
      for (let x = 0, out = y * width * 4; x < width; x++, out += 4) {
        const value = bits === 32 ? row.readFloatBE(4 * x) : row[(x * bits) / 8];
        if (channel === mode.channels) pixels[out + 3] = value;
        else if (channel < 3 && mode.channels > 1) pixels[out + channel] = value;
        else
          for (let lane = 0; lane < 3; lane++) {
            // Inks are stored inverted, so C, M and Y are already red, green and blue, and K darkens them.
            if (mode.name === 'cmyk') pixels[out + lane] *= value / white;
            else pixels[out + lane] = mode.name === 'palette' ? palette[256 * lane + value] : value;
          }
      }
    }
  }
  if (hasAlpha && pixels instanceof Uint8Array) removeWhiteMatte(pixels);
  return { width, height, pixels, info: { width, height, channels, bits }, notes: notesIn(resources, bits === 32) };
};

function notesIn(resources: Buffer, isFloat: boolean): ImageNotes {
  const notes: ImageNotes = {};
  for (let at = 0; at + 12 <= resources.length; ) {
    // The name and the content are each padded to an even length.
    const start = at + 8 + (resources[at + 6] & ~1);
    if (start + 4 > resources.length) break;
    const [id, [content]] = [resources.readUInt16BE(at + 4), section(resources.subarray(start), false)];
    const profile = id === RESOURCE.profile && readIccProfile(content);
    // Floats are linear, whatever curve their profile has.
    if (profile) notes.colorSpace = isFloat ? { ...profile, curve: 1 } : profile;
    if (id === RESOURCE.pixelAspect && content.length >= 12) notes.pixelAspect = content.readDoubleBE(4);
    at = start + 4 + content.length + (content.length % 2);
  }
  return notes;
}

/** Splits off a part that begins with its length. */
function section(bytes: Buffer, isLarge: boolean): [content: Buffer, rest: Buffer] {
  const [start, length] = isLarge ? [8, Number(bytes.readBigUInt64BE())] : [4, bytes.readUInt32BE()];
  return [bytes.subarray(start, start + length), bytes.subarray(start + length)];
}

/** An extra channel is transparency only if the layers say so; otherwise it is a saved selection. */
function isTransparent(layers: Buffer, isLarge: boolean): boolean {
  if (layers.length < 8) return false;
  const [records, rest] = section(layers, isLarge);
  if (records.length >= 2) return records.readInt16BE() < 0;
  return ['Mtrn', 'Mt16', 'Mt32'].some((key) => rest.includes(`8BIM${key}`) || rest.includes(`8B64${key}`));
}

/** Gives the rows of one channel after another. */
function rowReader(picture: Buffer, rowBytes: number, rowCount: number, isLarge: boolean): () => Buffer {
  const compression = picture.readUInt16BE();
  if (!Object.values(COMPRESSION).includes(compression)) throw unsupported(`PSD compression ${compression}`);
  const countBytes = compression === COMPRESSION.none ? 0 : isLarge ? 4 : 2;
  const row = Buffer.alloc(rowBytes);
  let [index, at] = [0, 2 + rowCount * countBytes];
  return () => {
    const length = countBytes ? picture.readUIntBE(2 + countBytes * index++, countBytes) : rowBytes;
    const stored = picture.subarray(at, at + length);
    at += length;
    if (stored.length < length) throw damaged();
    return countBytes ? unpackBits(stored, row) : stored;
  };
}

function unpackBits(packed: Buffer, row: Buffer): Buffer {
  for (let at = 0, out = 0; at < packed.length && out < row.length; ) {
    const code = packed[at++];
    if (code < 128) for (let count = code + 1; count > 0; count--) row[out++] = packed[at++];
    else if (code > 128) {
      for (let count = 257 - code; count > 0; count--) row[out++] = packed[at];
      at++;
    }
  }
  return row;
}

/** Photoshop flattens transparent pictures against white. */
function removeWhiteMatte(pixels: Uint8Array): void {
  for (let at = 0; at < pixels.length; at += 4) {
    const alpha = pixels[at + 3];
    if (alpha === 0 || alpha === 255) continue;
    for (let lane = at; lane < at + 3; lane++)
      pixels[lane] = Math.max(0, ((pixels[lane] + alpha - 255) * 255) / alpha + 0.5);
  }
}
