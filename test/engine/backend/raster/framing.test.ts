import { expect, test } from 'vitest';
import { compose, multiply, translation } from '../../../../src/engine/math/matrix.ts';
import { cylinder, plane, roundedCube, sphere, torus } from '../../../../src/engine/scene/shapes/primitives.ts';
import {
  channel,
  coverage,
  meanDifference,
  pixelAt,
  place,
  sceneOf,
  shoot,
  square,
  unlit,
} from '../../../support/shots.ts';

const scaled = (x, y = x, z = x) => compose([0, 0, 0], [0, 0, 0, 1], [x, y, z]);
const posterOf = async (instances, rest, settings) =>
  (await shoot({ scene: sceneOf(instances, rest), ground: 'shadow' }, { quality: 'draft', ...settings })).poster;
const ring = torus(1, 0.35, 32);

/** The least distance in pixels from anything drawn to the picture's edge. */
function margin(picture) {
  const { width } = picture;
  const distance = (at) =>
    Math.min(at % width, width - 1 - (at % width), Math.floor(at / width), width - 1 - Math.floor(at / width));
  return channel(picture, 3).reduce((least, alpha, at) => (alpha > 0 ? Math.min(least, distance(at)) : least), width);
}

test.each([1e-6, 1e-3, 1e3, 1e6])('at a scale of %d the picture is the same', async (factor) => {
  const expected = await posterOf([place(ring)]);
  const baked = { ...ring, positions: ring.positions.map((value) => value * factor) };
  expect(meanDifference(await posterOf([place(baked)]), expected)).toBeLessThan(0.05);
  expect(meanDifference(await posterOf([place(ring, {}, scaled(factor))]), expected)).toBeLessThan(0.05);
});

test('far from the origin the picture is the same', async () => {
  const far = await posterOf([place(ring, {}, translation([4e8, -7e7, 1e9]))]);
  expect(meanDifference(far, await posterOf([place(ring)]))).toBeLessThan(0.05);
});

test.each([
  ['a tall rod', place(cylinder(0.1, 3, 16))],
  ['a long box', place(roundedCube(), {}, scaled(4, 0.6, 1))],
  ['a leaning ring', place(ring, {}, compose([3, 1, 0], [0.38, 0, 0, 0.925], [1, 1, 1]))],
])('%s stays inside the frame through the turn, and comes close to its edge', async (_, instance) => {
  const { frames } = await shoot({ scene: sceneOf([instance]) }, { quality: 'draft', size: 100, frames: 24 });
  const closest = Math.min(...frames.map(margin));
  expect(closest).toBeGreaterThanOrEqual(2);
  expect(closest).toBeLessThanOrEqual(7);
});

test('the camera holds still: a round thing keeps its outline', async () => {
  const { frames } = await shoot({ scene: sceneOf([place(sphere(), unlit(1))]) }, { quality: 'draft', frames: 5 });
  for (const frame of frames) expect(Math.abs(coverage(frame) - coverage(frames[0]))).toBeLessThan(0.002);
});

test.each(
  Object.entries({ x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1], '-x': [-1, 0, 0], '-y': [0, -1, 0], '-z': [0, 0, -1] }),
)('with %s up, that end is on top', async (up, direction) => {
  const ball = sphere(1, 16);
  const instances = [
    place(ball, unlit([1, 0, 0]), translation(direction)),
    place(ball, unlit([0, 0, 1]), translation(direction.map((lane) => -lane))),
  ];
  expect(pixelAt(await posterOf(instances, { up }), 0, 0.5)).toEqual([255, 0, 0, 255]);
});

test.each([
  ['lying', place(plane())],
  ['facing front', place(square())],
  [
    'facing sideways',
    place(square(), {}, multiply(compose([0, 0, 0], [0, Math.SQRT1_2, 0, Math.SQRT1_2], [1, 1, 1]), scaled(1, 1, 0))),
  ],
])('a lone sheet, %s, is large and lit in the poster', async (_, instance) => {
  const { poster } = await shoot({ scene: sceneOf([instance]) });
  expect(coverage(poster)).toBeGreaterThan(0.3);
  expect(pixelAt(poster, 0, 0)[1]).toBeGreaterThan(130);
});

test('a vertex that no triangle uses does not move the camera', async () => {
  const stray = { ...square(), uv0: undefined, positions: new Float32Array([...square().positions, 900, 0, 0]) };
  expect(meanDifference(await posterOf([place(stray)]), await posterOf([place(square())]))).toBe(0);
});

test.each([
  [4, 1],
  [1, 4],
])('a box %d wide and %d deep shows its long side in the poster', async (width, depth) => {
  const { poster } = await shoot(
    { scene: sceneOf([place(roundedCube(), {}, scaled(width, 1, depth))]) },
    { quality: 'draft' },
  );
  expect(margin(poster)).toBeLessThan(7);
});

test('the poster of a long thing is framed closer than its frames, and still holds all of it', async () => {
  const bar = place(roundedCube(), {}, scaled(1, 0.25, 3));
  const { poster, frames } = await shoot(
    { scene: sceneOf([bar]), view: { azimuth: 20, elevation: 20 } },
    { quality: 'draft' },
  );
  expect(coverage(poster)).toBeGreaterThan(coverage(frames[0]) * 1.5);
  expect(margin(poster)).toBeGreaterThan(0);
});
