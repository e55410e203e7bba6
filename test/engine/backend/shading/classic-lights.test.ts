import { describe, expect, test } from 'vitest';
import { multiply, scaling, translation } from '../../../../src/engine/math/matrix.ts';
import { facingAway, normalize, radians } from '../../../../src/engine/math/vector.ts';
import { classicMaterial } from '../../../../src/engine/scene/classic-shader.ts';
import { DEFAULT_SHADOW_MAP } from '../../../../src/engine/scene/light.ts';
import { sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import {
  filmOf,
  greatestDifference,
  HEADLIGHT,
  lanesAt,
  lightAt,
  near,
  redAt,
  snap,
  thing,
  WHITE,
  wall,
} from '../../../support/classic-shots.ts';
import { floatImage, square } from '../../../support/shots.ts';

test('without lights all is black, but for incandescence', async () => {
  const film = await filmOf([wall(classicMaterial({ color: 1, incandescence: [0, 0.25, 0] }))], []);
  expect(lanesAt(film)).toEqual([0, 0.25, 0, 1]);
});

test.each([0, 1, 2, 3])('decay %i is 1 / max(d, 1) to that power', async (decay) => {
  for (const distance of [0.5, 3]) {
    const film = await filmOf([wall()], [lightAt('point', [0, 0, distance], { decay })]);
    const away = Math.hypot(distance, snap(0.6));
    expect(redAt(film)).toBeCloseTo(1 / Math.max(distance, 1) ** decay, 3);
    expect(redAt(film, 0.6)).toBeCloseTo(distance / away / Math.max(away, 1) ** decay, 3);
  }
});

test.each([20, -20])('a spot fades linearly across a penumbra of %i degrees, times its dropoff', async (penumbra) => {
  const film = await filmOf([wall()], [lightAt('spot', [0, 0, 1], { decay: 0, spread: 60, penumbra, dropoff: 3 })]);
  const outer = radians(Math.max(60, 60 + penumbra)) / 2;
  for (const x of [0, 0.2, 0.45, 0.53, 0.7, 0.95]) {
    const angle = Math.atan(snap(x));
    const rim = Math.min(1, Math.max(0, (outer - angle) / radians(10)));
    expect(redAt(film, x)).toBeCloseTo(rim * Math.cos(angle) ** 4, 2);
  }
});

test('ambient shade blends flat fill with light from its position', async () => {
  const from = async (z, ambientShade) =>
    redAt(await filmOf([wall()], [lightAt('ambient', [0, 0, z], { ambientShade })]));
  expect([await from(-3, 0), await from(-3, 0.25), await from(3, 1)]).toEqual(near([1, 0.75, 1]));
});

test('an area light gives the integral over its rectangle, on one side only', async () => {
  // The form factor from a point to a parallel rectangle with a corner on its normal.
  const part = (a, b) => (a / Math.hypot(1, a)) * Math.atan(b / Math.hypot(1, a));
  const mean = (4 * (part(1 / 2, 1 / 4) + part(1 / 4, 1 / 2))) / 2 / 2;
  const area = lightAt('area', [0, 0, 2], { decay: 2 });
  expect(redAt(await filmOf([wall()], [area])) / mean).toBeCloseTo(1, 2);
  expect(redAt(await filmOf([wall()], [{ ...area, worldFromLight: facingAway([0, 0, -1], [0, 0, 2]) }]))).toBe(0);
});

test('a linear light gives the integral along its tube', async () => {
  const film = await filmOf([wall()], [lightAt('linear', [0, 0, 2], { decay: 2 })]);
  expect(redAt(film)).toBeCloseTo(1 / (2 * Math.sqrt(5)), 3);
});

describe('a volume light', () => {
  const volume = (rest) => filmOf([wall()], [lightAt('volume', [0, 0, 0], { directionality: 0, ...rest })]);

  test('fades linearly at decay 0.5, and inward when negative', async () => {
    const [outward, inward] = [await volume({ decay: 0.5 }), await volume({ decay: -0.5 })];
    expect([redAt(outward, 0.6), redAt(inward, 0.6), redAt(inward, 0.9, 0.9)]).toEqual(
      near([1 - snap(0.6), snap(0.6), 0]),
    );
  });

  test.each([
    ['box', [1, 1, 1]],
    ['sphere', [1, 1, 0]],
    ['cylinder', [1, 1, 0]],
    ['cone', [1, 0, 0]],
    ['torus', [0, 1, 1]],
  ])('lights only the inside of a %s', async (shape, expected) => {
    const film = await volume({ shape, decay: 0 });
    expect([redAt(film, 0.1), redAt(film, 0.8), redAt(film, 0.9, 0.9)]).toEqual(near(expected));
  });

  test('is cut to its arc', async () => {
    const film = await volume({ decay: 0, arc: 180 });
    expect([redAt(film, 0, 0.5), redAt(film, 0, -0.5)]).toEqual(near([1, 0]));
  });

  test('shines along its axis if directional', async () => {
    const aimed = { decay: 0, directionality: 1, concentric: 0 };
    const [along, against] = [await volume({ ...aimed, directional: 1 }), await volume({ ...aimed, directional: -1 })];
    expect([redAt(along, 0.5), redAt(against, 0.5)]).toEqual(near([1, 0]));
  });
});

test('negative lights take light away, and the master multiplies all', async () => {
  const lights = [HEADLIGHT, { ...HEADLIGHT, intensity: -0.25, color: [1, 8, 0] }];
  expect(lanesAt(await filmOf([wall()], lights, { atmosphere: { master: [2, 2, 0.5] } }))).toEqual(
    near([1.5, 0, 0.5, 1]),
  );
});

test('a spot projects its picture the right way up', async () => {
  const projected = floatImage(8, 8, (x, y) => [Number(x >= 4), Number(y < 4), 0]);
  const film = await filmOf([wall()], [lightAt('spot', [0, 0, 2], { decay: 0, projected })]);
  expect(lanesAt(film, 0.6, 0.6).map(Math.round)).toEqual([1, 1, 0, 1]);
  expect(lanesAt(film, -0.6, 0.6).map(Math.round)).toEqual([0, 1, 0, 1]);
  expect(lanesAt(film, 0.6, -0.6).map(Math.round)).toEqual([1, 0, 0, 1]);
});

test('linked surfaces get exactly their lights, and the others all that are not exclusive', async () => {
  const [red, green, blue] = [0, 1, 2].map((lane) => ({
    ...HEADLIGHT,
    color: [0, 0, 0].with(lane, 1),
    exclusive: lane === 2,
  }));
  const tile = (x, links) => thing(square(0.3), WHITE, { worldFromObject: translation([x, 0, 0]), links });
  const film = await filmOf([tile(-0.7), tile(0, [green, blue]), tile(0.7, [])], [red, green, blue]);
  expect([-0.7, 0, 0.7].map((x) => lanesAt(film, x))).toEqual([
    near([1, 1, 0, 1]),
    near([0, 1, 1, 1]),
    near([0, 0, 0, 1]),
  ]);
});

describe('shadows', () => {
  /** Out of the camera's sight, it covers what lies left of x = 0. */
  const blind = (material = WHITE, rest = {}) =>
    thing(square(2), material, { worldFromObject: translation([-2, 0, 1]), shadowOnly: true, ...rest });
  const lamp = (type, rest) => lightAt(type, [0, 0, 2], { decay: 0, shadows: true, ...rest });

  test.each(['point', 'spot', 'directional', 'area', 'linear'])('a %s light casts them only if asked', async (type) => {
    const small = { worldFromLight: multiply(translation([0, 0, 2]), scaling([0.2, 0.2, 0.2])) };
    const [on, off] = await Promise.all(
      [true, false].map((shadows) => filmOf([wall(), blind()], [lamp(type, { ...small, shadows })])),
    );
    expect([redAt(on, -0.5), redAt(on, 0.5)]).toEqual(near([0, redAt(off, 0.5)]));
    expect(redAt(off, -0.5)).toBeGreaterThan(0.9);
  });

  test('keep the shadow colour, and what a transparent caster lets through', async () => {
    const tinted = await filmOf([wall(), blind()], [lamp('directional', { shadowColor: [0, 0, 0.5] })]);
    const stained = await filmOf(
      [wall(), blind(classicMaterial({ transparency: [0.75, 0.25, 0] }))],
      [lamp('directional')],
    );
    expect([lanesAt(tinted, -0.5), lanesAt(stained, -0.5)]).toEqual([near([0, 0, 0.5, 1]), near([0.75, 0.25, 0, 1])]);
  });

  test('of a globe show the share of its disc that is seen', async () => {
    const soft = await filmOf([wall(), blind()], [lamp('point', { radius: 0.4, shadowSamples: 16 })]);
    const open = await filmOf([wall()], [lamp('point')]);
    for (const x of [-0.5, -0.2, 0, 0.2, 0.5]) {
      const cut = Math.min(1, Math.max(-1, snap(x) / 0.4));
      const seen = 1 - (Math.acos(cut) - cut * Math.sqrt(1 - cut * cut)) / Math.PI;
      expect(Math.abs(redAt(soft, x) / redAt(open, x) - seen)).toBeLessThan(0.03);
    }
  });

  test('of a map blur with its edge quality, and vanish behind a large bias', async () => {
    const mapped = (rest) =>
      filmOf([wall(), blind()], [lamp('spot', { shadowMap: { ...DEFAULT_SHADOW_MAP, resolution: 64, ...rest } })]);
    const [sharp, blurred, biased] = [
      await mapped({ edgeQuality: 1 }),
      await mapped({ edgeQuality: 8 }),
      await mapped({ minDepth: 1.5 }),
    ];
    expect([redAt(sharp, -0.15), redAt(sharp, 0.15), redAt(biased, -0.15)]).toEqual(near([0, 1, 1], 1));
    expect(redAt(blurred, -0.15)).toBeGreaterThan(0.15);
    expect(redAt(blurred, 0.15)).toBeLessThan(0.85);
  });

  test('are left out by castShadows and by a shadow limit of -1', async () => {
    const sun = [lamp('directional')];
    const immune = classicMaterial({ color: 1, diffuse: 1, shadowLimit: -1 });
    expect(redAt(await filmOf([wall(), blind(WHITE, { castShadows: false })], sun), -0.5)).toBeCloseTo(1);
    expect(redAt(await filmOf([wall(immune), blind()], sun), -0.5)).toBeCloseTo(1);
  });

  test.each(['point', 'area'])('are not cast by the ceiling that a %s light is set into', async (type) => {
    const ceiling = thing(square(9, 2), WHITE, { shadowOnly: true });
    const [flush, free] = [await filmOf([wall(), ceiling], [lamp(type)]), await filmOf([wall()], [lamp(type)])];
    expect(greatestDifference(flush.color, free.color)).toBeLessThan(1e-3);
  });

  test('do not show the facets of a coarse sphere', async () => {
    const sun = { ...HEADLIGHT, worldFromLight: facingAway(normalize([1, 0.3, 0.2])) };
    const [on, off] = await Promise.all(
      [true, false].map((shadows) => filmOf([thing(sphere(0.95, 16))], [{ ...sun, shadows }])),
    );
    expect(Math.max(...off.color.map((value, at) => value - on.color[at]))).toBeLessThan(0.08);
  });
});
