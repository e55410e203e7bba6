// How a viewpoint falls on an image whose pixels need not be square.

import { type ImageSize, type Viewpoint, viewFrom, zoomOf } from '../backend/raster/framing.ts';
import { type Placement, rigid } from '../backend/raster/placement.ts';
import { cropView, slideView } from '../backend/raster/views.ts';
import type { Fields } from '../backend/runtime/heap.ts';
import type { FilmCamera, Rectangle } from '../image/film.ts';
import { invert, multiply } from '../math/matrix.ts';
import type { FilmOptions } from './film-options.ts';

/** The size of an image with the same shape and square pixels. */
export const squareSize = ({ width, height, pixelAspect = 1 }: FilmOptions): ImageSize => ({
  width: width * pixelAspect,
  height,
});

export function viewOfRegion(viewpoint: Viewpoint, options: FilmOptions, region: Rectangle): Fields<'View'> {
  const { width, height, pixelAspect = 1 } = options;
  const squeezed = slideView(viewFrom(viewpoint, squareSize(options)), 0, 0, 1 / pixelAspect);
  return cropView({ ...squeezed, window: [0, 0, width, height] }, region);
}

export function filmCamera(
  viewpoint: Viewpoint,
  { renderFromWorld, scale }: Placement,
  options: FilmOptions,
): FilmCamera {
  const { pose, lens, shift = [0, 0], near, far } = viewpoint;
  const { width, height, pixelAspect = 1 } = options;
  const perspective = lens.type === 'perspective';
  const zoom = zoomOf(lens, height) * (perspective ? 1 : scale);
  return {
    worldFromCamera: rigid(multiply(invert(renderFromWorld), pose)),
    perspective,
    zoom: [zoom / pixelAspect, zoom],
    center: [width / 2 - (shift[0] * height) / pixelAspect, height / 2 + shift[1] * height],
    near: near && near / scale,
    far: far && far / scale,
  };
}
