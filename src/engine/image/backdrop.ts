import { viewOf } from '../base/data-view.ts';
import { rgbFromHex } from '../math/color.ts';
import type { Image } from './image.ts';

/** A paper sweep, brightest behind the subject. Its middle grey sets off white clay and dark metal alike. */
const SWEEP = { centre: [140, 145, 154], corner: [84, 88, 98], x: 0.5, y: 0.42, reach: 0.62 };

/** Paints red, green and blue, into pixels that lie `stride` bytes apart. */
function paint(pixels: Uint8Array, stride: number, background: string, width: number, height: number): void {
  const flat = background === 'studio' ? undefined : rgbFromHex(background);
  const [red, green, blue] = flat ?? SWEEP.centre;
  const [toRed, toGreen, toBlue] = (flat ?? SWEEP.corner).map((corner, lane) => corner - [red, green, blue][lane]);
  for (let y = 0, at = 0; y < height; y++) {
    const down = y / height - SWEEP.y;
    for (let x = 0; x < width; x++, at += stride) {
      const across = x / width - SWEEP.x;
      const falloff = (across * across + down * down) / SWEEP.reach;
      pixels[at] = red + toRed * falloff + 0.5;
      pixels[at + 1] = green + toGreen * falloff + 0.5;
      pixels[at + 2] = blue + toBlue * falloff + 0.5;
    }
  }
}

/** An opaque picture of `#rrggbb`, or of the `studio` sweep. */
export function createBackdrop(background: string, width: number, height: number): Image<8> {
  const pixels = new Uint8Array(width * height * 4).fill(255);
  paint(pixels, 4, background, width, height);
  return { width, height, pixels };
}

/** The same as a square, in what `allocateRgb` gives. */
export function createRgbBackdrop(background: string, side: number): Uint8Array {
  const rgb = allocateRgb(side);
  paint(rgb, 3, background, side, side);
  return rgb;
}

/** Red and blue of a pixel that has red in its lowest byte. With room between them, one operation serves both. */
const OUTER = 0xff00ff;
const GREEN = 0xff00;

/** Room for a square of three bytes a pixel. Pixels are moved four bytes at a time, so the last needs one more. */
export const allocateRgb = (side: number): Uint8Array => new Uint8Array(side * side * 3 + 1);

/** The picture over a backdrop of the same size, into what `allocateRgb` gave. */
export function flatten(picture: Image<8>, backdrop: Uint8Array, rgb: Uint8Array): void {
  const from = viewOf(picture.pixels);
  const under = viewOf(backdrop);
  const { width, height } = picture;
  rgb.set(backdrop);
  for (let y = 0; y < height; y++) flattenRun(from, under, rgb, y * width, (y + 1) * width);
}

/** A function of its own, so that V8 optimises it within the first picture. */
function flattenRun(from: DataView, under: DataView, rgb: Uint8Array, first: number, end: number): void {
  for (let pixel = first; pixel < end; pixel++) {
    const front = from.getInt32(pixel * 4, true);
    const alpha = front >>> 24;
    if (alpha === 0) continue;
    const out = pixel * 3;
    const color = alpha === 255 ? front : over(front, under.getInt32(out, true), alpha);
    rgb[out] = color;
    rgb[out + 1] = color >> 8;
    rgb[out + 2] = color >> 16;
  }
}

function over(front: number, back: number, alpha: number): number {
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
