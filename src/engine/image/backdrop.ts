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

/** The picture over a backdrop of the same size, into three bytes a pixel. */
export function flatten({ pixels }: Image<8>, { pixels: behind }: Image<8>, rgb: Uint8Array): void {
  const [from, under, to] = [pixels, behind, rgb].map(
    ({ buffer, byteOffset, byteLength }) => new DataView(buffer, byteOffset, byteLength),
  );
  for (let at = 0, out = 0, end = pixels.length; at < end; at += 4, out += 3) {
    const front = from.getInt32(at, true);
    const alpha = front >>> 24;
    const color = alpha === 255 ? front : over(front, under.getInt32(at, true), alpha);
    to.setUint16(out, color, true);
    to.setUint8(out + 2, color >> 16);
  }
}

/** Mixes two pixels that have red in their lowest byte. */
function over(front: number, back: number, alpha: number): number {
  if (alpha === 0) return back;
  let color = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    const sum = ((front >> shift) & 255) * alpha + ((back >> shift) & 255) * (255 - alpha);
    // Multiplying by 257 and shifting divides by 255, rounded.
    color |= (((sum + 128) * 257) >> 16) << shift;
  }
  return color;
}
