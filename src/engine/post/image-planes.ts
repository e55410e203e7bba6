// Flat images fixed to the camera, in front of the scene or behind it.

import { type FilmView, project } from '../image/film.ts';
import { saturate } from '../math/scalars.ts';
import type { Vec2 } from '../math/vector.ts';
import type { Effects, ImagePlane } from '../scene/effects.ts';
import { layOver } from './blending.ts';
import { texelKeyer } from './chroma-key.ts';
import { toeOffset } from './display.ts';
import { greyAt, linearValue, storedValue } from './texels.ts';

/** The texels that make up each pixel of a row or column, and their weights. */
type Taps = { texel: number; weight: number }[][];

/** A plane shrunk further than this is sampled, not averaged, so that heavy tiling takes no longer. */
const MAX_TAPS = 32;

function opacityReader({ image, mask }: ImagePlane): (texel: number) => number {
  const { width, height } = image;
  if (mask.type === 'file')
    return (texel) =>
      greyAt(mask.image, ((texel % width) + 0.5) / width, 1 - (Math.floor(texel / width) + 0.5) / height);
  if (mask.type !== 'chromaKey') return mask.type === 'image' ? (texel) => storedValue(image, texel * 4 + 3) : () => 1;
  return texelKeyer(image, mask);
}

/** One row of the image, counted from the top: balanced, masked and premultiplied. */
function rowReader(plane: ImagePlane, effects: Effects): (row: number) => Float32Array {
  const { image, rgbMult, rgbOffset, invertMask, mask } = plane;
  const opacityAt = opacityReader(plane);
  const values = new Float32Array(image.width * 4);
  return (row) => {
    for (let at = 0, texel = row * image.width; at < values.length; at += 4, texel++) {
      const opacity = saturate(invertMask && mask.type !== 'off' ? 1 - opacityAt(texel) : opacityAt(texel));
      for (let lane = 0; lane < 3; lane++)
        values[at + lane] = Math.max(0, linearValue(image, texel * 4 + lane) * rgbMult[lane] + rgbOffset[lane]);
      const offset = toeOffset(Math.min(values[at], values[at + 1], values[at + 2]), effects);
      for (let lane = at; lane < at + 3; lane++) values[lane] = (values[lane] + offset) * opacity;
      values[at + 3] = opacity;
    }
    return values;
  };
}

/** Lays the texels from `first` to `first + span` between two places on the film, with a box at least a texel wide. */
function planTaps(pixels: number, [from, to]: Vec2, first: number, span: number, size: number, wraps: boolean): Taps {
  const rate = span / (to - from);
  const [lowest, highest] = wraps ? [first, first + span] : [Math.max(0, first), Math.min(size, first + span)];
  return Array.from({ length: pixels }, (_, pixel) => {
    const middle = first + (pixel + 0.5 - from) * rate;
    const half = Math.abs(rate) / 2;
    const covered = (Math.min(highest, middle + half) - Math.max(lowest, middle - half)) / (2 * half);
    if (!(covered > 0)) return [];
    const reach = Math.min(Math.max(half, 0.5), MAX_TAPS / 2);
    const [start, end] = [Math.max(lowest, middle - reach), Math.min(highest, middle + reach)];
    const taps = [];
    for (let texel = Math.floor(start); texel < end; texel++) {
      const fraction = (Math.min(end, texel + 1) - Math.max(start, texel)) / (end - start);
      taps.push({ texel: ((texel % size) + size) % size, weight: fraction * covered });
    }
    return taps;
  });
}

/** The bottom left and top right corners on the film. */
function cornersOf(view: FilmView, { placement }: ImagePlane): [Vec2, Vec2] {
  const { left, top, imageWidth, imageHeight } = view.region;
  if (!placement)
    return [
      [-left, imageHeight - top],
      [imageWidth - left, -top],
    ];
  const { bottomLeft, topRight, distance } = placement;
  return [project(view, [...bottomLeft, -distance]), project(view, [...topRight, -distance])];
}

/** The plane as the film sees it, in premultiplied RGBA. */
export function planeLayer(view: FilmView, plane: ImagePlane, effects: Effects): Float32Array {
  const { image, offset, coverage = [image.width, image.height], wrapH, wrapV } = plane;
  const [[left, bottom], [right, top]] = cornersOf(view, plane);
  const columns = planTaps(view.width, [left, right], offset[0], coverage[0], image.width, wrapH);
  const rows = planTaps(view.height, [bottom, top], offset[1], coverage[1], image.height, wrapV);
  const uses: Taps = Array.from({ length: image.height }, () => []);
  for (const [y, taps] of rows.entries()) {
    for (const { texel, weight } of taps) uses[image.height - 1 - texel].push({ texel: y, weight });
  }
  const readRow = rowReader(plane, effects);
  const layer = new Float32Array(view.width * view.height * 4);
  const fitted = new Float32Array(view.width * 4);
  for (const [row, targets] of uses.entries()) {
    if (targets.length === 0) continue;
    const values = readRow(row);
    fitted.fill(0);
    for (let x = 0; x < view.width; x++) {
      for (const { texel, weight } of columns[x]) {
        for (let lane = 0; lane < 4; lane++) fitted[x * 4 + lane] += values[texel * 4 + lane] * weight;
      }
    }
    for (const { texel: y, weight } of targets) {
      for (let at = 0; at < fitted.length; at++) layer[y * fitted.length + at] += fitted[at] * weight;
    }
  }
  return layer;
}

/** A plane moves with the camera, so every frame of a turntable can share its layer. */
const layers = new WeakMap<ImagePlane, { key: string; layer: Float32Array }>();

/** Lays the planes of one side of the scene over `color`, the farthest first. */
export function drawImagePlanes(color: Float32Array, view: FilmView, effects: Effects, side: 'front' | 'back'): void {
  const planes = (effects.imagePlanes ?? []).filter(({ priority }) => priority > 0 === (side === 'front'));
  for (const plane of planes.sort((a, b) => a.priority - b.priority)) {
    const key = JSON.stringify([view.width, view.height, cornersOf(view, plane), effects.toneMap]);
    const known = layers.get(plane);
    const layer = known?.key === key ? known.layer : planeLayer(view, plane, effects);
    layers.set(plane, { key, layer });
    layOver(color, layer);
  }
}
