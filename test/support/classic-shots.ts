// Small films with known answers, read in linear light.
import { expect } from 'vitest';
import { translation } from '../../src/engine/math/matrix.ts';
import { IDENTITY } from '../../src/engine/math/vector.ts';
import { renderFilm } from '../../src/engine/render/render-film.ts';
import { classicMaterial } from '../../src/engine/scene/classic-shader.ts';
import { DEFAULT_LIGHTS } from '../../src/engine/scene/light.ts';
import { FRONT_CAMERA, sceneOf, square } from './shots.ts';

/** Odd, so that a pixel lies in the very middle. */
export const SIDE = 41;

export const WHITE = classicMaterial({ color: 1, diffuse: 1 });

export const thing = (geometry, material = WHITE, rest = {}) => ({
  name: '',
  geometry,
  material,
  worldFromObject: IDENTITY,
  ...rest,
});

/** Fills the view, at z = 0. */
export const wall = (material = WHITE, rest = {}) => thing(square(2), material, rest);

/** At a position, shining along -Z. */
export const lightAt = (type, position, rest = {}) => ({
  ...DEFAULT_LIGHTS[type],
  worldFromLight: translation(position),
  ...rest,
});

export const HEADLIGHT = lightAt('directional', [0, 0, 0]);

export const lookShot = (instances, lights = [HEADLIGHT], rest = {}) => ({
  scene: sceneOf(instances),
  camera: FRONT_CAMERA,
  lighting: { type: 'own' },
  ground: 'none',
  mode: 'raycast',
  lights,
  ...rest,
});

/** Through `FRONT_CAMERA`, unless the shot says otherwise. */
export const filmOf = (instances, lights, shot = {}, options = {}) =>
  renderFilm(lookShot(instances, lights, shot), { width: SIDE, height: SIDE, quality: 'draft', ...options });

/** The middle of the pixel in which `x` falls. */
export const snap = (x) => ((Math.floor(((x + 1) / 2) * SIDE) + 0.5) / SIDE) * 2 - 1;

/** The lanes of an image at `x` and `y`, which run from -1 to 1, upwards. */
export function lanesAt({ width, height, color }, x = 0, y = 0, image = color) {
  const lanes = image.length / (width * height);
  const at = (Math.floor(((1 - y) / 2) * height) * width + Math.floor(((x + 1) / 2) * width)) * lanes;
  return [...image.subarray(at, at + lanes)];
}

export const redAt = (film, x, y) => lanesAt(film, x, y)[0];

export const greatestDifference = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);

export const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));
