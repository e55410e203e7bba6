// Films made in code, for the effects that are done to them.

import type { Film, FilmView } from '../../src/engine/image/film.ts';
import { lookAt, translation } from '../../src/engine/math/matrix.ts';
import type { Mat4, Vec3 } from '../../src/engine/math/vector.ts';
import { applyEffects } from '../../src/engine/post/apply-effects.ts';
import { DepthBuffer } from '../../src/engine/post/depth-buffer.ts';
import type { Effects } from '../../src/engine/scene/effects.ts';
import { createMaterial } from '../../src/engine/scene/material.ts';
import type { Geometry, Instance } from '../../src/engine/scene/scene.ts';
import type { Image } from '../../src/engine/types.ts';

export const SIZE = 64;
export const MIDDLE = SIZE / 2;

/** Looks at the origin from 10 units away, where a unit spans an eighth of the image. */
export function viewOf({ size = SIZE, perspective = true, eye = [0, 0, 10] as Vec3 } = {}): FilmView {
  const zoom = (size / 8) * (perspective ? 10 : 1);
  return {
    width: size,
    height: size,
    camera: {
      worldFromCamera: lookAt(eye, [0, 0, 0], [0, 1, 0]),
      perspective,
      zoom: [zoom, zoom],
      center: [size / 2, size / 2],
    },
    region: { left: 0, top: 0, imageWidth: size, imageHeight: size },
  };
}

type Paint = (x: number, y: number) => readonly number[];

export const painted = (paint: Paint, size = SIZE) =>
  Float32Array.from(
    Array.from({ length: size * size }, (_, pixel) => paint(pixel % size, Math.floor(pixel / size))).flat(),
  );

export const grey = (level: number) => [level, level, level, 1];

export function filmOf(paint: Paint, instances: Instance[] = [], view = viewOf()): Film {
  const depth = new DepthBuffer(view, instances, { fineness: 1 }).depths;
  return {
    ...view,
    color: painted(paint, view.width),
    passes: { depth, background: painted(() => [0, 0, 0, 0], view.width) },
  };
}

export const developed = (film: Film, effects: Effects, instances: Instance[] = [], frame = 1) =>
  applyEffects(film, { toneMap: 'none', ...effects }, { instances, frame });

export const pixelOf = ({ width, color }: Film, x: number, y: number) => [
  ...color.subarray((y * width + x) * 4, (y * width + x + 1) * 4),
];

export const totalOf = ({ color }: Film, lane = 0) =>
  color.reduce((sum, value, at) => (at % 4 === lane ? sum + value : sum), 0);

export const largestChange = (a: Film, b: Film) =>
  a.color.reduce((most, value, at) => Math.max(most, Math.abs(value - b.color[at])), 0);

export const imageOf = (size: number, paint: Paint): Image => ({
  width: size,
  height: size,
  pixels: painted(paint, size),
  colorSpace: 'linear',
});

const CLAY = createMaterial();

export const placed = (geometry: Geometry, place: Vec3 | Mat4 = [0, 0, 0], more: Partial<Instance> = {}): Instance => ({
  name: '',
  geometry,
  material: CLAY,
  worldFromObject: place.length === 3 ? translation(place as Vec3) : place,
  ...more,
});

/** A square that faces +Z. */
export const card = (half: number): Geometry => ({
  topology: 'triangles',
  positions: Float32Array.of(-half, -half, 0, half, -half, 0, half, half, 0, -half, half, 0),
  uv0: Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1),
  indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
});

/** Without normals, so its edges are hard. */
export const box = (half: number): Geometry => ({
  topology: 'triangles',
  positions: Float32Array.from({ length: 24 }, (_, at) => ((Math.floor(at / 3) >> (at % 3)) & 1 ? half : -half)),
  indices: Uint32Array.from(
    [
      [0, 2, 3, 1],
      [4, 5, 7, 6],
      [0, 1, 5, 4],
      [2, 6, 7, 3],
      [0, 4, 6, 2],
      [1, 3, 7, 5],
    ].flatMap(([a, b, c, d]) => [a, b, c, a, c, d]),
  ),
});

export const PLAIN_IMAGE_PLANE = {
  priority: 0,
  rgbMult: [1, 1, 1],
  rgbOffset: [0, 0, 0],
  mask: { type: 'off' },
  invertMask: false,
  offset: [0, 0],
  wrapH: false,
  wrapV: false,
};
