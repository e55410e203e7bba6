// From a film to the pixels of the picture itself, as its format wants them.

import { createBackdrop } from '../../image/backdrop.ts';
import type { Film } from '../../image/film.ts';
import { bitsOf, type Depth, type Image, whiteOf, withDepth } from '../../image/image.ts';
import { IDENTITY } from '../../math/vector.ts';
import { displayedPixels, pictureFromFilm } from '../../post/display.ts';
import { isFlat } from '../../post/matte.ts';
import type { RenderedFrame } from '../../render/render-frames.ts';

export interface ImageOptions {
  /** `linear` is premultiplied light, and the others are displayed values of so many bits. */
  depth: 'linear' | 8 | 16;
  /** The matte may stand in the alpha of a picture that has a background. */
  takesMatte: boolean;
  /** `studio` or `#rrggbb`. */
  background?: string;
}

function pixelsOf({ film, effects }: RenderedFrame, depth: ImageOptions['depth']): Image<Depth> {
  const { width, height } = film;
  if (depth === 'linear') return { width, height, pixels: film.color.slice() };
  if (depth === 8) return pictureFromFilm(film, effects);
  return withDepth({ width, height, pixels: displayedPixels(film, effects) }, 16, true);
}

export function imageOf(rendered: RenderedFrame, { depth, takesMatte, background }: ImageOptions): Image<Depth> {
  const { film, effects } = rendered;
  const image = pixelsOf(rendered, depth);
  if (isFlat(effects) && (!takesMatte || background)) {
    const white = whiteOf(image);
    for (let at = 3; at < image.pixels.length; at += 4) image.pixels[at] = white;
  }
  if (background) layOver(image, film, background);
  return image;
}

/** A region gets its own part of the backdrop. */
function layOver(image: Image<Depth>, { region }: Film, background: string): void {
  const { width, height, pixels } = image;
  const white = whiteOf(image);
  const isLinear = pixels instanceof Float32Array;
  const backdrop = withDepth(createBackdrop(background, region.imageWidth, region.imageHeight), bitsOf(image)).pixels;
  const rounding = isLinear ? 0 : 0.5;
  for (let y = 0, at = 0; y < height; y++) {
    for (
      let x = 0, behind = 4 * ((region.top + y) * region.imageWidth + region.left);
      x < width;
      x++, at += 4, behind += 4
    ) {
      const alpha = pixels[at + 3] / white;
      const own = isLinear ? 1 : alpha;
      for (let lane = 0; lane < 3; lane++)
        pixels[at + lane] = pixels[at + lane] * own + backdrop[behind + lane] * (1 - alpha) + rounding;
      pixels[at + 3] = white;
    }
  }
}

/** A flat picture as a film that displays as that picture. */
export function flatFrame(bitmap: Image<Depth>): RenderedFrame {
  const { width, height } = bitmap;
  const straight = withDepth(bitmap, 32).pixels as Float32Array;
  const film: Film = {
    ...{ width, height, passes: {} },
    color: straight.map((value, at) => (at % 4 === 3 ? value : value * straight[at | 3])),
    camera: { worldFromCamera: IDENTITY, perspective: false, zoom: [1, 1], center: [width / 2, height / 2] },
    region: { left: 0, top: 0, imageWidth: width, imageHeight: height },
  };
  return { film, effects: { toneMap: 'none' }, isInStudio: true };
}
