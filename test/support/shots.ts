// Small scenes with known answers, and ways to read the pictures made of them.

import { linearFromSrgb } from '../../src/engine/math/color.ts';
import { translation } from '../../src/engine/math/matrix.ts';
import { facingAway, IDENTITY } from '../../src/engine/math/vector.ts';
import { previewSubject } from '../../src/engine/render/driver.ts';
import { physicalLight } from '../../src/engine/scene/light.ts';
import { createMaterial } from '../../src/engine/scene/material.ts';
import { DEFAULT_PREVIEW_SETTINGS } from '../../src/engine/scene/preview-settings.ts';

// A thread takes longer to start than these pictures take to draw.
process.env.SQ_THREADS ??= '1';

export const place = (geometry, material = {}, worldFromObject = IDENTITY) => ({
  name: '',
  geometry,
  material: createMaterial(material),
  worldFromObject,
});

export const sceneOf = (instances, rest = {}) => ({ instances, lights: [], cameras: [], up: 'y', ...rest });

/** Faces +Z, with UVs from 0 to 1. */
export function square(half = 1, z = 0) {
  return {
    topology: 'triangles',
    positions: new Float32Array([-half, -half, z, half, -half, z, half, half, z, -half, half, z]),
    indices: new Uint32Array([0, 1, 2, 0, 2, 3]),
    uv0: new Float32Array([0, 0, 1, 0, 1, 1, 0, 1]),
  };
}

/** Sees -1 to 1 in x and y. */
export const FRONT_CAMERA = {
  name: '',
  worldFromCamera: translation([0, 0, 5]),
  lens: { type: 'orthographic', height: 2 },
};

export const MATTE = { baseColor: 1, specular: 0, roughness: 1 };
export const unlit = (baseColor, rest = {}) => ({ baseColor, unlit: true, ...rest });
export const evenLight = (ambient) => ({ type: 'scene', ambient, exposure: 1 });

export const sunFrom = (direction, intensity) =>
  physicalLight({
    type: 'directional',
    name: '',
    color: [1, 1, 1],
    intensity,
    worldFromLight: facingAway(direction),
  });

export function floatImage(width, height, colorAt) {
  const pixels = new Float32Array(width * height * 4);
  for (let at = 0; at < width * height; at++)
    pixels.set([...colorAt(at % width, Math.floor(at / width)), 1].slice(0, 4), at * 4);
  return { width, height, pixels, colorSpace: 'linear' };
}

export const renderShot = (shot, settings, sink) =>
  previewSubject({ shotAt: () => shot, defaults: () => ({ mode: shot.mode }) }, settings, sink);

export async function shoot(shot, settings = {}) {
  const taken = { poster: undefined, frames: [] };
  await renderShot(
    { lighting: { type: 'studio' }, ground: 'none', ...shot },
    { ...DEFAULT_PREVIEW_SETTINGS, size: 64, frames: 1, ...settings },
    {
      poster: async (picture) => void Object.assign(taken, { poster: picture }),
      frame: async (index, picture) => void Object.assign(taken.frames, { [index]: picture }),
    },
  );
  return taken;
}

/** The poster through `FRONT_CAMERA`, under no light but what is given. */
export async function fromFront(instances, { lights = [], ...shot } = {}, settings = {}) {
  return (
    await shoot(
      { scene: sceneOf(instances, { lights }), camera: FRONT_CAMERA, lighting: evenLight(0), ...shot },
      settings,
    )
  ).poster;
}

/** The bytes at `x` and `y`, which run from -1 to 1, upwards. */
export function pixelAt({ width, height, pixels }, x, y) {
  const at = (Math.floor(((1 - y) / 2) * height) * width + Math.floor(((x + 1) / 2) * width)) * 4;
  return [...pixels.subarray(at, at + 4)];
}

export const colorAt = (picture, x, y) =>
  pixelAt(picture, x, y)
    .slice(0, 3)
    .map((byte) => linearFromSrgb(byte / 255));

/** Scene light below 0.8, by undoing PBR Neutral's toe. */
export function radianceAt(picture, x, y, lane = 1) {
  const color = colorAt(picture, x, y);
  const darkest = Math.min(...color);
  return color[lane] + (darkest < 0.04 ? Math.sqrt(darkest / 6.25) - darkest : 0.04);
}

export const channel = ({ pixels }, lane) => pixels.filter((_, at) => at % 4 === lane);

/** The share of the picture that is covered. */
export const coverage = (picture) =>
  channel(picture, 3).reduce((sum, alpha) => sum + alpha, 0) / 255 / (picture.width * picture.height);

export const meanDifference = (a, b) =>
  a.pixels.reduce((sum, byte, at) => sum + Math.abs(byte - b.pixels[at]), 0) / a.pixels.length;
