import { Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { createMaterial } from '../../../../src/engine/scene/material.ts';
import { cylinder, plane, roundedCube, sphere, torus } from '../../../../src/engine/scene/shapes/primitives.ts';
import { shaderBall } from '../../../../src/engine/scene/shapes/shader-ball.ts';

function trianglesOf({ indices, positions, normals, tangents, uv0 }) {
  const vertex = (index) => ({
    position: new Vector3().fromArray(positions, 3 * index),
    normal: new Vector3().fromArray(normals, 3 * index),
    tangent: new Vector3().fromArray(tangents, 4 * index),
    u: uv0[2 * index],
    v: uv0[2 * index + 1],
  });
  return Array.from({ length: indices.length / 3 }, (_, index) => {
    const [a, b, c] = [...indices.subarray(3 * index, 3 * index + 3)].map(vertex);
    const [ab, ac] = [b, c].map(({ position }) => position.clone().sub(a.position));
    const uvArea = (b.u - a.u) * (c.v - a.v) - (c.u - a.u) * (b.v - a.v);
    const alongU = ab
      .clone()
      .multiplyScalar(c.v - a.v)
      .addScaledVector(ac, a.v - b.v)
      .normalize();
    return { corners: [a, b, c], facing: ab.clone().cross(ac), uvArea, alongU };
  });
}

const parts = shaderBall(createMaterial());
const SOLIDS = {
  sphere: sphere(),
  torus: torus(),
  cylinder: cylinder(),
  cube: roundedCube(),
  ...Object.fromEntries(parts.map(({ name, geometry }) => [name, geometry])),
};

describe.each(Object.entries({ ...SOLIDS, plane: plane() }))('%s', (name, geometry) => {
  const triangles = trianglesOf(geometry);

  test('normals, tangents and UVs agree with every face', () => {
    const sound = ({ corners, facing, uvArea, alongU }) =>
      uvArea > 0 &&
      corners.every(
        ({ normal, tangent }) =>
          normal.dot(facing) > 0.8 * facing.length() &&
          Math.abs(normal.dot(tangent)) < 1e-4 &&
          tangent.dot(alongU) > 0.7,
      );
    expect(triangles.filter((triangle) => !sound(triangle)).slice(0, 1)).toEqual([]);
    expect(geometry.uv0.every((value) => value > -1e-6 && value < 1 + 1e-6)).toBe(true);
  });

  if (!(name in SOLIDS)) return;
  test('is closed', () => {
    const key = ({ position }) => position.toArray().map((value) => Math.round(value * 1e5) + 0);
    const edges = triangles.flatMap(({ corners }) =>
      corners.map((corner, at) => [key(corner), key(corners[(at + 1) % 3])]),
    );
    const forwards = new Set(edges.map(String));
    expect(edges.filter(([from, to]) => !forwards.has(String([to, from]))).slice(0, 1)).toEqual([]);
  });
});

test.each([
  ['sphere', (4 / 3) * Math.PI],
  ['torus', 2 * Math.PI ** 2 * 0.35 ** 2],
  ['cylinder', 2 * Math.PI],
  ['cube', 1.75 ** 3 + 6 * 1.75 ** 2 * 0.125 + 3 * Math.PI * 1.75 * 0.125 ** 2 + (4 / 3) * Math.PI * 0.125 ** 3],
])('the %s has its true volume', (name, expected) => {
  const volume = trianglesOf(SOLIDS[name]).reduce(
    (sum, { corners, facing }) => sum + corners[0].position.dot(facing) / 6,
    0,
  );
  expect(volume / expected).toBeCloseTo(1, 2);
});

test('the shader ball is modest in triangles', () => {
  expect(parts.reduce((sum, { geometry }) => sum + geometry.indices.length / 3, 0)).toBeLessThan(30_000);
});
