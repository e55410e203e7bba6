// Small traced films with known answers.

import { translation } from '../../src/engine/math/matrix.ts';
import { fromColumns } from '../../src/engine/math/vector.ts';
import { renderFilm } from '../../src/engine/render/render-film.ts';
import { createMaterial } from '../../src/engine/scene/material.ts';
import { lookShot, thing } from './classic-shots.ts';
import { square } from './shots.ts';

/** Every pixel takes every sample, and nothing is held back. */
export function finalFilm(instances, { lights = [], samples = 32, bounces = 24, side = 8, ...shot } = {}) {
  const pathTracing = { samples, bounces, noiseThreshold: 0, fireflyLimit: 0 };
  return renderFilm(lookShot(instances, lights, { mode: undefined, pathTracing, ...shot }), {
    width: side,
    height: side,
    quality: 'final',
  });
}

export const meanOf = ({ color }, lane = 0) =>
  color.reduce((sum, value, at) => (at % 4 === lane ? sum + value : sum), 0) / (color.length / 4);

/** Looks along -Z from `z`, and sees a square of this height. */
export const cameraOf = (height, z = 5) => ({
  name: '',
  worldFromCamera: translation([0, 0, z]),
  lens: { type: 'orthographic', height },
});

export const glowing = (emission, rest = {}) => createMaterial({ baseColor: 0, specular: 0, emission, ...rest });

/** A square of this half size that faces +Z, then turned about Y and moved. */
export function panel(half, material, position = [0, 0, 0], degrees = 0, rest = {}) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const worldFromObject = fromColumns([cos, 0, -sin], [0, 1, 0], [sin, 0, cos], position);
  return thing(square(half), material, { worldFromObject, ...rest });
}

/** A closed box, without normals. */
export function slab(half, halfDepth) {
  const corners = Array.from({ length: 8 }, (_, at) =>
    [half, half, halfDepth].map((size, axis) => ((at >> axis) & 1 ? size : -size)),
  );
  const faces = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ];
  return {
    topology: 'triangles',
    positions: Float32Array.from(corners.flat()),
    indices: Uint32Array.from(faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])),
  };
}
