import { rgbFromHex } from '../math/color.ts';
import type { Image } from './image.ts';

/** A paper sweep, brightest behind the subject. Its middle grey sets off white clay and dark metal alike. */
const SWEEP = { centre: [140, 145, 154], corner: [84, 88, 98], x: 0.5, y: 0.42, reach: 0.62 };

/** An opaque picture of `#rrggbb`, or of the `studio` sweep. */
export function createBackdrop(background: string, width: number, height: number): Image<8> {
  const pixels = new Uint8Array(width * height * 4).fill(255);
  const flat = background === 'studio' ? undefined : rgbFromHex(background);
  const [centre, corner] = [flat ?? SWEEP.centre, flat ?? SWEEP.corner];
  for (let y = 0, at = 0; y < height; y++) {
    const down = y / height - SWEEP.y;
    for (let x = 0; x < width; x++, at += 4) {
      const across = x / width - SWEEP.x;
      const falloff = (across * across + down * down) / SWEEP.reach;
      for (let lane = 0; lane < 3; lane++)
        pixels[at + lane] = centre[lane] + (corner[lane] - centre[lane]) * falloff + 0.5;
    }
  }
  return { width, height, pixels };
}

/** Red and blue of a pixel that has red in its lowest byte. With room between them, one operation serves both. */
const OUTER = 0xff00ff;
const GREEN = 0xff00;

const viewOf = ({ buffer, byteOffset, byteLength }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, byteLength);

/** Room for a square of three bytes a pixel. Pixels are moved four bytes at a time, so the last needs one more. */
export const allocateRgb = (side: number): Uint8Array => new Uint8Array(side * side * 3 + 1);

/** The picture over a backdrop of the same size, into what `allocateRgb` gave. */
export function flatten(picture: Image<8>, backdrop: Image<8>, rgb: Uint8Array): void {
  const from = viewOf(picture.pixels);
  const under = viewOf(backdrop.pixels);
  const to = viewOf(rgb);
  for (let at = 0, out = 0, end = picture.pixels.length; at < end; at += 4, out += 3) {
    const front = from.getInt32(at, true);
    const alpha = front >>> 24;
    to.setInt32(out, alpha === 255 ? front : over(front, under.getInt32(at, true), alpha), true);
  }
}

function over(front: number, back: number, alpha: number): number {
  if (alpha === 0) return back;
  const outer = (Math.imul(front & OUTER, alpha) + Math.imul(back & OUTER, 255 - alpha) + 0x800080) | 0;
  const green = ((front & GREEN) * alpha + (back & GREEN) * (255 - alpha) + 0x8000) | 0;
  // Adding a 256th and shifting divides by 255, rounded.
  return (((outer + ((outer >>> 8) & OUTER)) >>> 8) & OUTER) | (((green + ((green >>> 8) & GREEN)) >>> 8) & GREEN);
}

/** Averages each two by two pixels of a flattened square. */
export function halve(rgb: Uint8Array, size: number, half: Uint8Array): void {
  const from = viewOf(rgb);
  const to = viewOf(half);
  const below = size * 3;
  for (let y = 0, out = 0, side = size >> 1; y < side; y++) {
    for (let x = 0, at = 2 * y * below; x < side; x++, at += 6, out += 3) {
      const a = from.getInt32(at, true);
      const b = from.getInt32(at + 3, true);
      const c = from.getInt32(at + below, true);
      const d = from.getInt32(at + below + 3, true);
      const outer = (a & OUTER) + (b & OUTER) + (c & OUTER) + (d & OUTER) + 0x20002;
      const green = (a & GREEN) + (b & GREEN) + (c & GREEN) + (d & GREEN) + 0x200;
      to.setInt32(out, ((outer >> 2) & OUTER) | ((green >> 2) & GREEN), true);
    }
  }
}
