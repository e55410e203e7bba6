import { type Depth, type Image, whiteOf } from '../image.ts';

/** `change` gets each pixel as four numbers on which 1 is white, and alters them in place. The depth stays. */
export function mapPixels<Bits extends Depth>(image: Image<Bits>, change: (pixel: Float64Array) => void): Image<Bits> {
  const { width, height } = image;
  const [pixels, white] = [image.pixels.slice() as typeof image.pixels, whiteOf(image)];
  const pixel = new Float64Array(4);
  for (let at = 0; at < pixels.length; at += 4) {
    for (let lane = 0; lane < 4; lane++) pixel[lane] = pixels[at + lane] / white;
    change(pixel);
    for (let lane = 0; lane < 4; lane++) {
      pixels[at + lane] = white === 1 ? pixel[lane] : Math.min(1, Math.max(0, pixel[lane])) * white + 0.5;
    }
  }
  return { width, height, pixels };
}
