import { readRadianceHeader } from './radiance-header.ts';
import { checkDimensions, type Decoder, damaged, MAX_PIXELS } from './raster.ts';

/** The value of one step of the mantissa, for each shared exponent. */
const STEP = Float32Array.from({ length: 256 }, (_, exponent) => (exponent ? 2 ** (exponent - 136) : 0));

/**
 * Radiance RGBE. Scanlines are averaged as they are unpacked: a 16K panorama would take 2 GB as floats, and
 * three's loader holds it whole.
 */
export const decodeRadiance: Decoder = async (bytes, { maxSide }) => {
  const header = readRadianceHeader(bytes);
  if (!header) throw damaged();
  checkDimensions(header.width, header.height, 2 * MAX_PIXELS);
  // Even a scanline of nothing but runs takes a byte for every 16 pixels.
  if (bytes.length * 16 < header.width * header.height) throw damaged();
  const factor = Math.max(1, Math.floor(Math.max(header.width, header.height) / maxSide));
  const [width, height] = [Math.ceil(header.width / factor), Math.ceil(header.height / factor)];
  const pixels = new Float32Array(width * height * 4);
  const line = new Uint8Array(header.width * 4);

  for (let y = 0, at = header.length; y < header.height; y++) {
    at = readScanline(bytes, at, line);
    const row = Math.floor((header.bottomUp ? header.height - 1 - y : y) / factor) * width;
    for (let x = 0; x < header.width; x++) {
      const out = (row + Math.floor((header.rightToLeft ? header.width - 1 - x : x) / factor)) * 4;
      const step = STEP[line[4 * x + 3]];
      pixels[out] += line[4 * x] * step;
      pixels[out + 1] += line[4 * x + 1] * step;
      pixels[out + 2] += line[4 * x + 2] * step;
      pixels[out + 3]++;
    }
  }
  for (let at = 0; at < pixels.length; at++) pixels[at] /= pixels[at | 3];
  return { width, height, pixels, info: { width: header.width, height: header.height, channels: 3, bits: 32 } };
};

/** Fills `line` with RGBE pixels and returns where the next scanline begins. */
function readScanline(bytes: Buffer, start: number, line: Uint8Array): number {
  const isPacked = bytes[start] === 2 && bytes[start + 1] === 2 && bytes.readUInt16BE(start + 2) === line.length / 4;
  if (!isPacked) {
    if (start + line.length > bytes.length) throw damaged();
    return start + bytes.copy(line, 0, start, start + line.length);
  }
  let at = start + 4;
  for (let channel = 0; channel < 4; channel++) {
    for (let out = channel; out < line.length; ) {
      const code = bytes[at++];
      if (!code) throw damaged();
      if (code > 128) {
        const value = bytes[at++];
        for (let count = code - 128; count > 0; count--, out += 4) line[out] = value;
      } else {
        for (let count = code; count > 0; count--, out += 4) line[out] = bytes[at++];
      }
    }
  }
  if (at > bytes.length) throw damaged();
  return at;
}
