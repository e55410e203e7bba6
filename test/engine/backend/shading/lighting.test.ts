import { expect, test } from 'vitest';
import { sunIn } from '../../../../src/engine/backend/shading/sun.ts';
import { translation } from '../../../../src/engine/math/matrix.ts';
import { directionAt, radians } from '../../../../src/engine/math/vector.ts';
import { DEFAULT_LIGHTS, physicalLight } from '../../../../src/engine/scene/light.ts';
import { sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import {
  channel,
  colorAt,
  evenLight,
  FRONT_CAMERA,
  floatImage,
  fromFront,
  MATTE,
  meanDifference,
  pixelAt,
  place,
  radianceAt,
  sceneOf,
  shoot,
  square,
  sunFrom,
} from '../../../support/shots.ts';

const wall = place(square(), MATTE);
const lamp = (position, intensity, rest = {}) =>
  physicalLight({
    type: 'point',
    name: '',
    color: [1, 1, 1],
    intensity,
    worldFromLight: translation(position),
    ...rest,
  });
const panorama = (image) => ({ type: 'panorama', image, exposure: 1 });
const expectWithin = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

test.each([0, 40, 70])('a distant light at %d degrees follows the cosine law, with no acne', async (angle) => {
  const picture = await fromFront([wall], { lights: [sunFrom(directionAt(angle, 0), 2)] });
  expectWithin(radianceAt(picture, 0, 0), (2 * Math.cos(radians(angle))) / Math.PI, 0.015);
  expect(new Set(channel(picture, 1)).size).toBe(1);
});

test.each([0.3, 0.6, 3])('a point light %d from a wall follows the inverse square law all over it', async (height) => {
  const picture = await fromFront([wall], { lights: [lamp([0, 0, height], 2.2 * height ** 2)] });
  for (let step = 0; step < 24; step++) {
    const [x, y] = [(((step * 11) % 40) - 19.5) / 32, (((step * 7) % 40) - 19.5) / 32];
    expectWithin(radianceAt(picture, x, y), (2.2 / Math.PI) * (height / Math.hypot(x, y, height)) ** 3, 0.03);
  }
});

test('a scene may hold any light, and not only a physical one', async () => {
  const light = { ...DEFAULT_LIGHTS.point, worldFromLight: translation([0, 0, 2]), decay: 1, shadows: true };
  expectWithin(radianceAt(await fromFront([wall], { lights: [light] }), 0, 0), 0.5, 0.02);
});

test('a spot lights its cone and nothing else', async () => {
  const spot = lamp([0, 0, 1], 2, { type: 'spot', innerAngle: Math.atan(0.3), outerAngle: Math.atan(0.6) });
  const [lit, bare] = [
    await fromFront([wall], { lights: [spot] }),
    await fromFront([wall], { lights: [lamp([0, 0, 1], 2)] }),
  ];
  const share = (x) => radianceAt(lit, x, 0) / radianceAt(bare, x, 0);
  expect([share(0.25), share(0.65)]).toEqual([1, 0]);
  expect(share(0.47)).toBeCloseTo(0.5, 0);
});

test('a beam profile scales the light by direction', async () => {
  const profile = {
    polarSteps: 2,
    azimuthSteps: 4,
    values: new Float32Array([1, 1, 0.5, 0.5, 0.25, 0.25, 0.75, 0.75]),
  };
  const [lit, bare] = [
    await fromFront([wall], { lights: [lamp([0, 0, 1], 2, { profile })] }),
    await fromFront([wall], { lights: [lamp([0, 0, 1], 2)] }),
  ];
  for (const [x, y, expected] of [
    [0.5, 0, 1],
    [0, 0.5, 0.5],
    [-0.5, 0, 0.25],
    [0, -0.5, 0.75],
  ]) {
    expectWithin(radianceAt(lit, x, y) / radianceAt(bare, x, y), expected, 0.05);
  }
});

test.each([
  ['distant', sunFrom(directionAt(45, 0), 3)],
  ['near', lamp([0.8, 0, 0.8], 5)],
  ['far', lamp([5, 0, 5], 150)],
])('a %s light casts a shadow where it should', async (_, light) => {
  const picture = await fromFront([wall, place(square(0.1, 0.4), MATTE, translation([0.4, 0, 0]))], {
    lights: [light],
  });
  expect(radianceAt(picture, 0, 0)).toBe(0);
  for (const [x, y] of [
    [0, 0.35],
    [-0.35, 0],
    [0.7, 0],
  ])
    expect(radianceAt(picture, x, y)).toBeGreaterThan(0.3);
});

test('automatic exposure gives the same picture for any strength of light', async () => {
  const exposed = (intensity) =>
    fromFront([place(sphere())], {
      lights: [lamp([2, 2, 3], intensity)],
      lighting: { type: 'scene', ambient: 0.1, exposure: 'auto' },
    });
  const dim = await exposed(1e-3);
  expect(meanDifference(dim, await exposed(1e6))).toBeLessThan(0.05);
  expect(pixelAt(dim, 0.3, 0.3)[1]).toBeGreaterThan(130);
  expect(pixelAt(dim, 0.3, 0.3)[1]).toBeLessThan(245);
});

test('under a bright upper hemisphere, irradiance is (1 + cos) / 2', async () => {
  const picture = await fromFront([place(sphere(), MATTE)], {
    lighting: panorama(floatImage(64, 32, (_, y) => Array(3).fill(y < 16 ? 0.7 : 0))),
  });
  for (const row of [-15.5, 0.5, 15.5, 25.5])
    expect(Math.abs(radianceAt(picture, 0, row / 32) - (0.7 * (1 + row / 32)) / 2)).toBeLessThan(0.015);
});

test('a panorama shows behind, is mirrored the right way round, and turns alone', async () => {
  // From the left edge: behind the camera, to its left, ahead, to its right.
  const colors = [
    [0.6, 0, 0],
    [0, 0.6, 0],
    [0, 0, 0.6],
    [0.6, 0.6, 0],
  ];
  const lighting = panorama(floatImage(64, 32, (x) => colors[((x + 8) >> 4) % 4]));
  const scene = sceneOf([place(sphere(0.9), { baseColor: 1, metallic: 1, roughness: 0 })]);
  const { frames } = await shoot({ scene, lighting, camera: FRONT_CAMERA, turn: 'lighting' }, { frames: 2 });
  const seen = (frame) =>
    [
      [0, 0],
      [-0.64, 0],
      [0.95, 0.95],
      [0.64, 0],
    ].map(([x, y]) => colorAt(frame, x, y).map((lane) => Math.round(lane * 10) / 10));
  expect(seen(frames[0])).toEqual(colors);
  expect(seen(frames[1])).toEqual([2, 3, 0, 1].map((side) => colors[side]));
});

test('a sun keeps its energy and direction when it becomes a light, and casts a shadow', async () => {
  const image = floatImage(256, 128, (x, y) => Array(3).fill(x === 224 && y === 64 ? 4000 : 0.05));
  const { irradiance, direction } = sunIn(image);
  expectWithin(irradiance[1], (4000 * 2 * Math.PI ** 2) / (256 * 128), 0.01);
  expect(direction).toEqual(directionAt(45, 0).map((lane) => expect.closeTo(lane, 1)));
  expect(sunIn(floatImage(64, 32, (_, y) => [y, y, y]))).toBeUndefined();
  const picture = await fromFront([wall, place(square(0.1, 0.4), MATTE, translation([0.4, 0, 0]))], {
    lighting: panorama(image),
  });
  expectWithin(radianceAt(picture, -0.7, 0.7), (irradiance[1] * Math.SQRT1_2) / Math.PI + 0.05, 0.05);
  expect(radianceAt(picture, 0, 0)).toBeLessThan(0.06);
});

test('occlusion under a sphere follows its form factor, on two triangles as on thousands', async () => {
  const dense = {
    topology: 'triangles',
    positions: new Float32Array(
      Array.from({ length: 100 * 100 }, (_, cell) =>
        [0, 1, 2, 0, 2, 3].flatMap((corner) => [
          ((cell % 100) + (corner === 1 || corner === 2 ? 1 : 0)) / 50 - 1,
          (Math.floor(cell / 100) + (corner >> 1)) / 50 - 1,
          0,
        ]),
      ).flat(),
    ),
  };
  for (const geometry of [square(), dense]) {
    // Dark, so that bounced light adds next to nothing.
    const instances = [
      place(geometry, { ...MATTE, baseColor: 0.02 }),
      place(sphere(0.4, 32), { ...MATTE, baseColor: 0.02 }, translation([0, 0, 0.4])),
    ];
    const picture = await fromFront(instances, { lighting: evenLight(30) });
    for (const x of [0.45, 0.6, 0.9])
      expect(Math.abs(radianceAt(picture, x, 0) / 0.6 - (1 - (0.4 / Math.hypot(x, 0.4)) ** 3))).toBeLessThan(0.06);
  }
});

test('the studio lights every side alike, and leaves none dark', async () => {
  const { frames } = await shoot({ scene: sceneOf([place(sphere(), { ...MATTE, baseColor: 0.5 })]) }, { frames: 4 });
  expect(meanDifference(frames[1], frames[3])).toBeLessThan(0.5);
  const [keySide, fillSide] = [radianceAt(frames[1], -0.4, 0.4), radianceAt(frames[1], 0.5, -0.5)];
  expectWithin(keySide, 0.55, 0.2);
  expect(fillSide).toBeGreaterThan(0.15);
  expect(keySide / fillSide).toBeGreaterThan(1.8);
});
