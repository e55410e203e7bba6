import { CHROMATICITIES, primariesOf } from '../color/primaries.ts';
import { checkDimensions, type Decoder, damaged, type ImageNotes, unsupported } from './decoder.ts';
import { readRadianceHeader } from './radiance-header.ts';
import { RowReducer } from './row-reducer.ts';

/** The value of one step of the mantissa, for each shared exponent. */
const STEP = Float32Array.from({ length: 256 }, (_, exponent) => (exponent ? 2 ** (exponent - 136) : 0));

/** Radiance RGBE, reduced scanline by scanline. */
export const decodeRadiance: Decoder = async (bytes, { maxSide }) => {
  const header = readRadianceHeader(bytes);
  if (!header)
    throw /\n[-+]X +\d+ +[-+]Y/.test(bytes.toString('latin1', 0, 4096)) ? unsupported('Radiance X Y') : damaged();
  const { width, height, bottomUp, rightToLeft } = header;
  checkDimensions(width, height);
  // Even a scanline of nothing but runs takes a byte for every 16 pixels.
  if (bytes.length * 16 < width * height) throw damaged();
  const reducer = new RowReducer(header, maxSide);
  const line = new Uint8Array(width * 4);
  const row = new Float32Array(width * 4).fill(1);
  for (let y = 0, at = header.length; y < height; y++) {
    at = readScanline(bytes, at, line);
    for (let x = 0; x < width; x++) {
      const out = 4 * (rightToLeft ? width - 1 - x : x);
      for (let lane = 0; lane < 3; lane++) row[out + lane] = line[4 * x + lane] * STEP[line[4 * x + 3]];
    }
    reducer.add(0, bottomUp ? height - 1 - y : y, row);
  }
  const notes = notesIn(bytes.toString('latin1', 0, header.length));
  return { ...reducer.finish(), info: { width, height, channels: 3, bits: 32 }, notes };
};

function notesIn(header: string): ImageNotes {
  const numbers = (key: string): number[] =>
    (new RegExp(`^${key}=(.*)`, 'm').exec(header)?.[1] ?? '').trim().split(/\s+/).map(Number.parseFloat);
  const primaries = primariesOf(/^FORMAT=.*xyze/m.test(header) ? CHROMATICITIES.xyz : numbers('PRIMARIES'));
  // Radiance states height over width.
  return { colorSpace: primaries && { curve: 1, primaries }, pixelAspect: 1 / numbers('PIXASPECT')[0] };
}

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
