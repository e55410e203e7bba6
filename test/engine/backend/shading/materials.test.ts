import { expect, test } from 'vitest';
import { compose, translation } from '../../../../src/engine/math/matrix.ts';
import { directionAt, dot } from '../../../../src/engine/math/vector.ts';
import { roundedCube, sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import { attribute, combine, math, swizzle } from '../../../../src/engine/scene/texture-graph.ts';
import {
  colorAt,
  evenLight,
  fromFront,
  MATTE,
  pixelAt,
  place,
  radianceAt,
  sceneOf,
  shoot,
  square,
  sunFrom,
  unlit,
} from '../../../support/shots.ts';

const ball = sphere();
const GLASS = { baseColor: 1, transmission: 1, roughness: 0 };

test.each([
  ['matte', MATTE],
  ...[0, 0.3, 0.6, 1].flatMap((roughness) => [
    [`metal of roughness ${roughness}`, { metallic: 1, roughness }],
    [`plastic of roughness ${roughness}`, { roughness }],
  ]),
  ['lacquer', { clearcoat: 1, metallic: 0.5 }],
  ['glass', GLASS],
])('white %s vanishes in a white furnace', async (_, material) => {
  const picture = await fromFront([place(ball, { baseColor: 1, ...material })], { lighting: evenLight(0.5) });
  for (const x of [0, 0.4, 0.7, 0.9]) expect(Math.abs(radianceAt(picture, x, 0) / 0.5 - 1)).toBeLessThan(0.02);
});

test('a highlight has the height that GGX gives it', async () => {
  const picture = await fromFront([place(square(), { baseColor: 1, metallic: 1, roughness: 0.3 })], {
    lights: [sunFrom([0, 0, 1], 0.05)],
  });
  expect(radianceAt(picture, 0, 0) / (0.05 / (4 * Math.PI * 0.3 ** 4))).toBeCloseTo(1, 1);
});

test.each([
  [0.5, 0.46],
  [1, 0.869],
  [4, 0.983],
])('PBR Neutral takes an emission of %d to %d', async (emission, shown) => {
  expect(colorAt(await fromFront([place(square(), { baseColor: 0, emission })]), 0, 0)[1]).toBeCloseTo(shown, 2);
});

const tangents = (x, w) => new Float32Array(Array(4).fill([x, 0, 0, w]).flat());
const MIRRORED_U = new Float32Array([1, 0, 0, 0, 0, 1, 1, 1]);

test.each([
  ['derived tangents', {}, [1, 1]],
  ['given tangents', { tangents: tangents(1, 1) }, [1, 1]],
  ['mirrored UVs', { uv0: MIRRORED_U }, [-1, 1]],
  ['given, mirrored tangents', { uv0: MIRRORED_U, tangents: tangents(-1, -1) }, [-1, 1]],
])('a normal map with %s is lit as the slope it stands for', async (_, parts, [alongU, alongV]) => {
  const [toLight, normal] = [directionAt(30, 25), [0.48, 0.36, 0.8]];
  for (const mirror of [1, -1]) {
    const instance = place(
      { ...square(), ...parts },
      { ...MATTE, normal },
      compose([0, 0, 0], [0, 0, 0, 1], [mirror, 1, 1]),
    );
    const picture = await fromFront([instance], { lights: [sunFrom(toLight, 2)] }, { quality: 'draft' });
    expect(radianceAt(picture, 0, 0)).toBeCloseTo(
      (2 * dot([0.48 * alongU * mirror, 0.36 * alongV, 0.8], toLight)) / Math.PI,
      1.7,
    );
  }
});

const leftRightWall = place(
  square(4, -3),
  unlit(combine(math('step', 0, swizzle(attribute('objectPosition'), 'r')), 0, 0)),
);

test('a glass ball turns what is behind it round, and a thin wall does not', async () => {
  const redAt = async (thinWalled) => {
    const picture = await fromFront([place(ball, { ...GLASS, thinWalled }), leftRightWall]);
    return [-0.3, 0.3].map((x) => Math.round(colorAt(picture, x, 0)[0]));
  };
  expect(await redAt(false)).toEqual([1, 0]);
  expect(await redAt(true)).toEqual([0, 1]);
});

test('a slab absorbs by Beer and Lambert, and reflects by Fresnel', async () => {
  const slab = place(roundedCube(1), { ...GLASS, attenuationColor: [0.9, 0.7, 0.5], attenuationDistance: 0.5 });
  const picture = await fromFront([slab, place(square(4, -3), unlit(0.8))]);
  for (const [lane, color] of [0.9, 0.7, 0.5].entries())
    expect(radianceAt(picture, 0, 0, lane)).toBeCloseTo(0.8 * 0.96 ** 2 * color ** 2, 1.8);
});

test('glass shows in the alpha, and the checker shows through it', async () => {
  const over = async (ground) => (await shoot({ scene: sceneOf([place(ball, GLASS)]), ground }, { size: 128 })).poster;
  const steps = (picture) =>
    Array.from({ length: 40 }, (_, step) =>
      Math.abs(pixelAt(picture, step / 64 - 0.3, 0.55)[1] - pixelAt(picture, (step + 1) / 64 - 0.3, 0.55)[1]),
    ).filter((step) => step > 12).length;
  const [plain, checked] = [await over('shadow'), await over('checker')];
  expect(pixelAt(plain, 0, 0)[3]).toBe(255);
  expect(steps(checked)).toBeGreaterThan(steps(plain) + 3);
});

test('polished metal mirrors its neighbour', async () => {
  const picture = await fromFront([
    place(ball, { baseColor: 1, metallic: 1, roughness: 0 }),
    place(ball, unlit([0, 0.5, 0]), translation([2.2, 0, 0])),
  ]);
  expect(colorAt(picture, 0.7, 0)).toEqual([0, expect.closeTo(0.5, 1), 0]);
  expect(colorAt(picture, -0.7, 0)).toEqual([0, 0, 0]);
});

test('sheen is brightest at the rim', async () => {
  const picture = await fromFront([place(ball, { ...MATTE, baseColor: 0, sheenColor: 0.5 })], {
    lighting: evenLight(1),
  });
  expect(radianceAt(picture, 0.9, 0)).toBeGreaterThan(3 * radianceAt(picture, 0, 0));
});

test('a scattering solid glows towards its outline, and a diffuse one does not', async () => {
  const rimOverMiddle = async (material) => {
    const picture = await fromFront([place(ball, { ...material, specular: 0 })], { lighting: evenLight(0.5) });
    return radianceAt(picture, 0.9, 0) / radianceAt(picture, 0, 0);
  };
  expect(await rimOverMiddle({ subsurface: 1, subsurfaceColor: 0.3 })).toBeGreaterThan(1.5);
  expect(await rimOverMiddle({ baseColor: 0.3 })).toBeLessThan(1.1);
});

test('a thin part of a scattering solid glows more than a thick one', async () => {
  const jade = { subsurface: 1, subsurfaceColor: 0.3, specular: 0 };
  const block = (x, depth) => place(roundedCube(), jade, compose([x, 0, 0], [0, 0, 0, 1], [0.35, 0.35, depth]));
  const picture = await fromFront([block(-0.6, 0.35), block(0.6, 0.02)], { lighting: evenLight(0.5) });
  expect(radianceAt(picture, 0.6, 0)).toBeGreaterThan(1.3 * radianceAt(picture, -0.6, 0));
});
