import fc from 'fast-check';
import { expect, test } from 'vitest';
import { translation } from '../../../../src/engine/math/matrix.ts';
import { IDENTITY } from '../../../../src/engine/math/vector.ts';
import { roundedCube, sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import { attribute, swizzle } from '../../../../src/engine/scene/texture-graph.ts';
import {
  channel,
  colorAt,
  coverage,
  fromFront,
  pixelAt,
  place,
  sceneOf,
  shoot,
  square,
  unlit,
} from '../../../support/shots.ts';

const DRAFT = { quality: 'draft' };

test('a triangle covers its own area', async () => {
  const coordinate = fc.integer({ min: -99, max: 99 }).map((value) => value / 100);
  await fc.assert(
    fc.asyncProperty(fc.array(coordinate, { minLength: 6, maxLength: 6 }), async ([a, b, c, d, e, f]) => {
      const positions = new Float32Array([a, b, 0, c, d, 0, e, f, 0]);
      const picture = await fromFront([place({ topology: 'triangles', positions }, unlit(1))]);
      const area = Math.abs((c - a) * (f - b) - (d - b) * (e - a)) / 2;
      expect(Math.abs(coverage(picture) - area / 4)).toBeLessThan(0.002);
    }),
    { seed: 1, numRuns: 8 },
  );
});

test('edges have many levels of coverage, and straight alpha keeps their colour', async () => {
  const picture = await fromFront([place(sphere(0.9), unlit([1, 0, 0]))]);
  const alphas = channel(picture, 3);
  expect(new Set(alphas).size).toBe(17);
  expect(new Set(channel(picture, 0).filter((_, at) => alphas[at] > 0))).toEqual(new Set([255]));
});

test.each([
  ['a dense sphere', sphere(1, 300)],
  ['large triangles cut by the near plane', roundedCube(2, 0.01)],
])('from inside %s, no sample is missed or covered twice', async (_, geometry) => {
  const camera = {
    name: '',
    worldFromCamera: translation([0.31, -0.93, 0.1]),
    lens: { type: 'perspective', verticalFov: 2.2 },
  };
  const scene = sceneOf([place(geometry, unlit(1, { opacity: 0.6, alphaMode: 'blend' }))]);
  const { frames } = await shoot({ scene, camera }, { ...DRAFT, size: 128, frames: 3 });
  for (const frame of frames) {
    expect([...channel(frame, 3).keys()].filter((at) => frame.pixels[at * 4 + 3] < 153)).toEqual([]);
    // A sample exactly on an edge belongs to both triangles, which is rare and leaves no hole.
    expect(channel(frame, 3).filter((alpha) => alpha > 153).length).toBeLessThan(8);
  }
});

test('the nearest surface wins, whatever the order', async () => {
  const [near, far] = [place(square(1, 0.001), unlit([1, 0, 0])), place(square(), unlit([0, 1, 0]))];
  for (const order of [
    [near, far],
    [far, near],
  ])
    expect(pixelAt(await fromFront(order, {}, DRAFT), 0, 0)).toEqual([255, 0, 0, 255]);
});

test('what is behind the camera is not drawn, through either lens', async () => {
  const instances = [place(square(), unlit([0, 1, 0])), place(square(3, 6), unlit([1, 0, 0]))];
  for (const lens of [
    { type: 'orthographic', height: 2 },
    { type: 'perspective', verticalFov: 0.4 },
  ]) {
    const camera = { name: '', worldFromCamera: translation([0, 0, 5]), lens };
    expect(pixelAt(await fromFront(instances, { camera }, DRAFT), 0, 0)).toEqual([0, 255, 0, 255]);
  }
});

test('blended layers are sorted by depth, and hidden by what is solid', async () => {
  const layer = (color, z) => place(square(1, z), unlit(color, { opacity: 0.5, alphaMode: 'blend' }));
  const picture = await fromFront([
    layer([0, 1, 0], 0.2),
    layer([1, 0, 0], 0.4),
    layer([1, 1, 1], -0.2),
    place(square(), unlit([0, 0, 1])),
  ]);
  expect(colorAt(picture, 0.3, 0)).toEqual([0.5, 0.25, 0.25].map((value) => expect.closeTo(value, 2)));
});

test('a mask cuts at its threshold, and shows what is behind', async () => {
  const cut = place(
    square(),
    unlit(1, { opacity: swizzle(attribute('uv0'), 'r'), alphaMode: 'mask', alphaCutoff: 0.3 }),
  );
  expect(coverage(await fromFront([cut]))).toBeCloseTo(0.7, 2);
  expect(pixelAt(await fromFront([cut, place(square(1, -1), unlit([0, 0, 1]))]), -0.8, 0)).toEqual([0, 0, 255, 255]);
});

test('instances share a geometry but not a place or a material', async () => {
  const geometry = square(0.25);
  const picture = await fromFront([
    place(geometry, unlit([1, 0, 0]), translation([-0.5, 0, 0])),
    place(geometry, unlit([0, 1, 0]), IDENTITY),
  ]);
  expect([-0.5, 0, 0.5].map((x) => pixelAt(picture, x, 0))).toEqual([
    [255, 0, 0, 255],
    [0, 255, 0, 255],
    [0, 0, 0, 0],
  ]);
});

test('a decal shows on the surface that it lies on', async () => {
  const instances = [place(square(), unlit(0)), place(square(0.7), unlit(1, { opacity: 0.999, alphaMode: 'blend' }))];
  const { frames } = await shoot({ scene: sceneOf(instances) }, { ...DRAFT, frames: 8 });
  for (let y = -0.3; y < 0.3; y += 0.03)
    for (const index of [0, 1, 4]) expect(pixelAt(frames[index], y / 2, y)[0]).toBe(255);
});

test('a half-transparent thing casts a fainter shadow', async () => {
  const shadowOf = async (opacity) => {
    const scene = sceneOf([place(sphere(1, 24), unlit(1, { opacity, alphaMode: 'blend' }))]);
    return coverage((await shoot({ scene, ground: 'shadow' })).poster) - coverage((await shoot({ scene })).poster);
  };
  const [faint, full] = [await shadowOf(0.3), await shadowOf(1)];
  expect(faint / full).toBeGreaterThan(0.2);
  expect(faint / full).toBeLessThan(0.8);
});
