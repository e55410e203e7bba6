import { expect, test } from 'vitest';
import { compose } from '../../../src/engine/math/matrix.ts';
import { directionAt, dot } from '../../../src/engine/math/vector.ts';
import { describeCloud } from '../../../src/engine/scene/point-cloud.ts';
import { cylinder, sphere, torus } from '../../../src/engine/scene/shapes/primitives.ts';
import { smoothNormals } from '../../../src/engine/scene/smooth-normals.ts';
import { attribute } from '../../../src/engine/scene/texture-graph.ts';
import { coverage, fromFront, meanDifference, pixelAt, place, sceneOf, shoot, unlit } from '../../support/shots.ts';

const ring = torus(1, 0.4, 64);
const posterOf = async (...args) => (await shoot({ scene: sceneOf([place(...args)]) })).poster;
const triple = (array, index) => [...array.subarray(index * 3, index * 3 + 3)];

/** Swaps two corners of every `step`th triangle. */
function flip(indices, step) {
  const flipped = indices.slice();
  for (let at = 0; at < indices.length; at += 3 * step) flipped.set([indices[at + 1], indices[at]], at);
  return flipped;
}

const sphereCloud = (count) =>
  new Float32Array(
    Array.from({ length: count }, (_, index) =>
      directionAt(index * 137.508, (Math.asin((2 * index + 1) / count - 1) * 180) / Math.PI),
    ).flat(),
  );

test.each([
  ['no normals', { normals: undefined }],
  ['normals that are all zero', { normals: ring.normals.map(() => 0) }],
  ['normals that point inwards', { normals: ring.normals.map((lane) => -lane) }],
  ['flipped winding', { indices: flip(ring.indices, 1) }],
  ['flipped winding and no normals', { indices: flip(ring.indices, 1), normals: undefined }],
  ['mixed winding and no normals', { indices: flip(ring.indices, 3), normals: undefined }],
  ['degenerate triangles', { indices: new Uint32Array([...ring.indices, 0, 0, 0, 1, 1, 500]), normals: undefined }],
])('a mesh with %s looks like the clean one', async (_, faults) => {
  expect(meanDifference(await posterOf({ ...ring, ...faults }), await posterOf(ring))).toBeLessThan(0.6);
});

test('a mirrored instance looks like the plain one', async () => {
  const mirrored = await posterOf(ring, {}, compose([0, 0, 0], [0, 0, 0, 1], [-1, 1, 1]));
  expect(meanDifference(mirrored, await posterOf(ring))).toBeLessThan(0.4);
});

test('made normals are smooth round a cylinder and hard at its rims', () => {
  const { positions, indices } = cylinder(1, 2, 24);
  const made = smoothNormals({ topology: 'triangles', positions }, indices);
  const kinds = new Set();
  for (let vertex = 0; vertex < made.positions.length / 3; vertex++) {
    const [[x, y, z], normal] = [triple(made.positions, vertex), triple(made.normals, vertex)];
    if (Math.hypot(...normal) === 0) continue;
    const isCap = Math.abs(normal[1]) > 0.5;
    kinds.add(isCap);
    expect(dot(normal, isCap ? [0, y, 0] : [x, 0, z])).toBeGreaterThan(0.99);
  }
  expect(kinds.size).toBe(2);
});

test.each([2000, 50_000])('a cloud of %d points gets its spacing and its normals', (count) => {
  const positions = sphereCloud(count);
  const { normals, pointRadius } = describeCloud(positions, undefined);
  const spacings = pointRadius / Math.sqrt((4 * Math.PI) / count);
  expect(spacings).toBeGreaterThan(0.8);
  expect(spacings).toBeLessThan(1.6);
  for (let point = 0; point < count; point += 97)
    expect(Math.abs(dot(triple(normals, point), triple(positions, point)))).toBeGreaterThan(0.97);
});

test('a dense cloud looks like the surface it samples', async () => {
  const cloud = await posterOf({ topology: 'points', positions: sphereCloud(60_000) });
  expect(meanDifference(cloud, await posterOf(sphere()))).toBeLessThan(8);
});

test('points keep their colours, and a single one shows', async () => {
  const positions = sphereCloud(30_000);
  const colors = new Float32Array(
    Array.from({ length: 30_000 }, (_, point) => (positions[point * 3] < 0 ? [1, 0, 0, 1] : [0, 1, 0, 1])).flat(),
  );
  const picture = await fromFront([place({ topology: 'points', positions, colors }, unlit(attribute('color')))]);
  expect([-0.5, 0.5].map((x) => pixelAt(picture, x, 0))).toEqual([
    [255, 0, 0, 255],
    [0, 255, 0, 255],
  ]);
  expect(coverage(await posterOf({ topology: 'points', positions: new Float32Array([1, 2, 3]) }))).toBeGreaterThan(0);
});

test('a few stray points do not shrink a cloud', async () => {
  const positions = sphereCloud(3000);
  const withStrays = await posterOf({
    topology: 'points',
    positions: new Float32Array([...positions, 500, 0, 0, 0, -80, 9]),
  });
  expect(meanDifference(withStrays, await posterOf({ topology: 'points', positions }))).toBe(0);
});
