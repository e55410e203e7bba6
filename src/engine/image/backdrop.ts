import { rgbFromHex } from './color.ts';
import type { Picture } from './picture.ts';

/** A paper sweep, brightest behind the subject. Its middle grey sets off white clay and dark metal alike. */
const SWEEP = { centre: [140, 145, 154], corner: [84, 88, 98], x: 0.5, y: 0.42, reach: 0.62 };

/** An opaque picture of `#rrggbb`, or of the `studio` sweep. */
export function createBackdrop(background: string, width: number, height: number): Picture {
  const pixels = new Uint8Array(width * height * 4).fill(255);
  const flat = background === 'studio' ? undefined : rgbFromHex(background);
  const [centre, corner] = [flat ?? SWEEP.centre, flat ?? SWEEP.corner];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const [across, down] = [x / width - SWEEP.x, y / height - SWEEP.y];
      const falloff = (across * across + down * down) / SWEEP.reach;
      for (let lane = 0; lane < 3; lane++)
        pixels[at + lane] = centre[lane] + (corner[lane] - centre[lane]) * falloff + 0.5;
    }
  }
  return { width, height, pixels };
}

/** The picture over a backdrop of the same size, as three bytes a pixel. */
export function flatten({ pixels }: Picture, { pixels: behind }: Picture): Uint8Array {
  const rgb = new Uint8Array((pixels.length / 4) * 3);
  for (let at = 0, out = 0; at < pixels.length; at += 4, out += 3) {
    const alpha = pixels[at + 3];
    const rest = 255 - alpha;
    // Multiplying by 257 and shifting divides by 255, rounded.
    rgb[out] = ((pixels[at] * alpha + behind[at] * rest + 128) * 257) >> 16;
    rgb[out + 1] = ((pixels[at + 1] * alpha + behind[at + 1] * rest + 128) * 257) >> 16;
    rgb[out + 2] = ((pixels[at + 2] * alpha + behind[at + 2] * rest + 128) * 257) >> 16;
  }
  return rgb;
}
