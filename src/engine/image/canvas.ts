// Flat drawing on a picture.

import { type Rgb, rgbFromHex } from '../math/color.ts';
import { type Contour, fillOutline } from './fill-outline.ts';
import type { Image } from './image.ts';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const CORNER_STEPS = 8;

/** Transparent, unless a `#rrggbb` is given. */
export function createPicture(width: number, height: number, color?: string): Image<8> {
  const pixels = new Uint8Array(width * height * 4);
  if (color) Buffer.from(pixels.buffer).fill(Uint8Array.of(...rgbFromHex(color), 255));
  return { width, height, pixels };
}

export function fillShape(target: Image<8>, contours: readonly Contour[], color: string): void {
  const { left, top, width, height, values } = fillOutline(contours);
  const rgb = rgbFromHex(color);
  for (let y = Math.max(0, -top); y < Math.min(height, target.height - top); y++) {
    for (let x = Math.max(0, -left); x < Math.min(width, target.width - left); x++) {
      blend(target.pixels, ((top + y) * target.width + left + x) * 4, rgb, Math.min(1, values[y * width + x]));
    }
  }
}

export function fillBox(target: Image<8>, { x, y, width, height }: Box, color: string, radius = 0): void {
  const [left, top, right, bottom] = [x + radius, y + radius, x + width - radius, y + height - radius];
  const centres = [
    [right, bottom],
    [left, bottom],
    [left, top],
    [right, top],
  ];
  const outline = centres.flatMap(([centreX, centreY], corner) =>
    Array.from({ length: CORNER_STEPS + 1 }, (_, step) => {
      const angle = ((corner + step / CORNER_STEPS) * Math.PI) / 2;
      return [centreX + radius * Math.cos(angle), centreY + radius * Math.sin(angle)];
    }).flat(),
  );
  fillShape(target, [outline], color);
}

/** Lays `source` over the middle of `box`, unscaled. It must fit inside the target. */
export function drawCentred(target: Image<8>, source: Image<8>, box: Box = { ...target, x: 0, y: 0 }): void {
  const left = Math.round(box.x + (box.width - source.width) / 2);
  const top = Math.round(box.y + (box.height - source.height) / 2);
  const { pixels } = source;
  const rgb: [number, number, number] = [0, 0, 0];
  for (let y = 0, at = 0; y < source.height; y++) {
    for (let x = 0; x < source.width; x++, at += 4) {
      for (let lane = 0; lane < 3; lane++) rgb[lane] = pixels[at + lane];
      blend(target.pixels, ((top + y) * target.width + left + x) * 4, rgb, pixels[at + 3] / 255);
    }
  }
}

/** Porter and Duff's "over", for straight alpha. */
function blend(pixels: Uint8Array, at: number, rgb: Rgb, alpha: number): void {
  if (alpha <= 0) return;
  const behind = (pixels[at + 3] / 255) * (1 - alpha);
  const total = alpha + behind;
  for (let lane = 0; lane < 3; lane++)
    pixels[at + lane] = (rgb[lane] * alpha + pixels[at + lane] * behind) / total + 0.5;
  pixels[at + 3] = total * 255 + 0.5;
}
