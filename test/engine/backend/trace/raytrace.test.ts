import { describe, expect, test } from 'vitest';
import { facingAway, normalize } from '../../../../src/engine/math/vector.ts';
import { classicMaterial } from '../../../../src/engine/scene/classic-shader.ts';
import { createMaterial } from '../../../../src/engine/scene/material.ts';
import { DEFAULT_ANTI_ALIASING, DEFAULT_RAY_LIMITS } from '../../../../src/engine/scene/shot.ts';
import {
  filmOf,
  HEADLIGHT,
  lanesAt,
  lightAt,
  near,
  redAt,
  SIDE,
  thing,
  WHITE,
  wall,
} from '../../../support/classic-shots.ts';
import { cameraOf, finalFilm, glowing, meanOf, panel, slab } from '../../../support/traced-shots.ts';

const traced = (instances, lights = [], shot = {}) => filmOf(instances, lights, { mode: 'raytrace', ...shot });
const limited = (limits) => ({ rayLimits: { ...DEFAULT_RAY_LIMITS, ...limits } });
const mirror = (rest = {}) =>
  classicMaterial({ model: 'phong', color: 0, specular: 1, reflectivity: 0.5, clearcoat: false, ...rest });
const glass = (rest = {}) => classicMaterial({ color: 0, transparency: 1, refractiveIndex: 1.5, ...rest });

describe('reflection', () => {
  const between = (reflectLimit, shot) => {
    const face = mirror({ incandescence: 1, reflectLimit });
    return traced([wall(face), panel(2, face, [0, 0, 2])], [], { camera: cameraOf(1, 1), ...shot });
  };

  test.each([0, 1, 3])('facing mirrors show %i reflections', async (limit) => {
    expect(redAt(await between(limit))).toBeCloseTo(2 - 0.5 ** limit, 3);
    expect(redAt(await between(10, limited({ maxReflections: limit })))).toBeCloseTo(2 - 0.5 ** limit, 3);
  });

  test('what is reflectOnly shows in a mirror alone', async () => {
    const ghost = panel(0.5, glowing(1), [0, 0, 1], 0, { reflectOnly: true });
    expect(redAt(await traced([wall(mirror()), ghost]))).toBeCloseTo(0.5, 3);
  });

  test('polished metal mirrors things, and dull metal does not', async () => {
    const lamp = panel(2, glowing(1), [0, 0, 6]);
    const metal = (roughness) => traced([wall(createMaterial({ baseColor: 0.8, metallic: 1, roughness })), lamp]);
    expect([redAt(await metal(0)), redAt(await metal(0.5))]).toEqual(near([0.8, 0]));
  });

  test('shadows show in a mirror down to the shadow limit', async () => {
    const sun = { ...HEADLIGHT, shadows: true, worldFromLight: facingAway([1, 0, 0]) };
    const seen = async (shadowLimit, shot) => {
      const card = panel(2, classicMaterial({ color: 1, diffuse: 1, shadowLimit }), [-3, 0, 0], 90);
      return redAt(await traced([panel(1, mirror({ specular: 1 }), [0, 0, 0], -45), card], [sun], shot));
    };
    const levels = [await seen(0), await seen(1), await seen(1, limited({ maxShadowLevels: 0 }))];
    expect(levels).toEqual(near([0.5, 0, 0.5]));
  });
});

describe('refraction', () => {
  const turned = { worldFromObject: facingAway(normalize([1, 0, 1])) };
  /** Glows where x is positive. */
  const halfLit = panel(3, glowing(1), [3, 0, -4]);
  const edgeOf = (film, lane = 0) => 1 - 2 * meanOf(film, lane);
  const shiftBy = (index) => Math.sin(Math.PI / 4 - Math.asin(Math.SQRT1_2 / index)) / Math.sqrt(1 - 0.5 / index ** 2);

  test("a slab shifts what is behind it by Snell's law, in both tracers", async () => {
    const scene = [thing(slab(3, 0.5), glass(), turned), halfLit];
    expect(edgeOf(await traced(scene))).toBeCloseTo(shiftBy(1.5), 2);
    expect(edgeOf(await finalFilm(scene, { side: 16 }))).toBeCloseTo(shiftBy(1.5), 2);
  });

  test('a sheet with a surface width does the same', async () => {
    const film = await traced([panel(3, glass({ surfaceWidth: 1 }), [0, 0, 0], 45), halfLit]);
    expect(edgeOf(film)).toBeCloseTo(shiftBy(1.5), 2);
  });

  test('chromatic aberration parts the colours, and keeps green in place', async () => {
    const scene = [panel(3, glass({ surfaceWidth: 2, chromaticAberration: 1 }), [0, 0, 0], 45), halfLit];
    for (const film of [await traced(scene), await finalFilm(scene, { side: 16, samples: 128 })]) {
      const [red, green, blue] = [0, 1, 2].map((lane) => edgeOf(film, lane));
      expect(green).toBeCloseTo(2 * shiftBy(1.5), 1);
      expect(Math.min(green - red, blue - green)).toBeGreaterThan(0.02);
    }
  });

  test('stops at the refraction limit', async () => {
    const through = async (rest, shot) =>
      redAt(await traced([thing(slab(3, 0.5), glass(rest)), halfLit], [], shot), 0.5);
    const levels = [
      await through({ refractLimit: 2 }),
      await through({ refractLimit: 1 }),
      await through({}, limited({ maxRefractions: 1 })),
    ];
    expect(levels).toEqual(near([1, 0, 0]));
  });

  test('jitter blurs an edge, and more samples make that smooth', async () => {
    const antiAliasing = { ...DEFAULT_ANTI_ALIASING, aaMax: 0 };
    const roughness = async (refractionSamples) => {
      const film = await traced([wall(glass({ refractionJitter: 0.3, refractionSamples })), halfLit], [], {
        antiAliasing,
      });
      const column = Array.from({ length: SIDE }, (_, row) => redAt(film, -0.1, (row / SIDE) * 1.9 - 0.95));
      const mean = column.reduce((sum, level) => sum + level) / SIDE;
      expect(mean).toBeGreaterThan(0.15);
      return Math.hypot(...column.map((level) => level - mean));
    };
    expect(await roughness(10)).toBeLessThan((await roughness(1)) * 0.6);
  });

  test('transparency depth and opacity depth fade what is behind', async () => {
    expect(redAt(await traced([wall(glass({ transparencyDepth: 8 })), halfLit]), 0.5)).toBeCloseTo(0.5, 2);
    expect(redAt(await traced([thing(slab(3, 0.5), glass({ opacityDepth: 4 })), halfLit]), 0.5)).toBeCloseTo(0.75, 2);
  });

  test('opacity depth darkens a shadow', async () => {
    const block = thing(slab(3, 0.5), glass({ opacityDepth: 4 }));
    const film = await traced([block, panel(2, WHITE, [0, 0, -3])], [{ ...HEADLIGHT, shadows: true }], {
      camera: cameraOf(1, -1),
    });
    expect(redAt(film)).toBeCloseTo(0.75, 2);
  });

  test('a clear sheet leaves the background open', async () => {
    const film = await traced([wall(glass({ refractiveIndex: 1, transparency: 0.75 }))]);
    expect(lanesAt(film)).toEqual(near([0, 0, 0, 0.25]));
  });
});

test('a globe casts a penumbra', async () => {
  const scene = [wall(), panel(2, WHITE, [2, 0, 1], 0, { shadowOnly: true })];
  const levelsWith = async (radius) => {
    const film = await traced(scene, [
      lightAt('point', [0, 0, 2], { shadows: true, decay: 0, radius, shadowSamples: 8 }),
    ]);
    return [-0.2, 0, 0.2].map((x) => redAt(film, x));
  };
  const [hard, soft] = [await levelsWith(0), await levelsWith(0.5)];
  expect([hard[0], hard[2]]).toEqual(near([1, 0], 1));
  expect(soft).toEqual(near([0.74, 0.5, 0.26], 1));
});

test('anti-aliasing takes more samples where corners differ', async () => {
  // The edge covers three tenths of the middle pixel.
  const edge = [panel(2, glowing(1), [2 + 0.4 / SIDE, 0, 0])];
  const cover = async (settings) =>
    lanesAt(await traced(edge, [], { antiAliasing: { ...DEFAULT_ANTI_ALIASING, jitter: false, ...settings } }))[3];
  expect(await cover({ aaMax: 0, aaMin: 10 })).toBe(0.5);
  expect(await cover({ aaMax: 10 })).toBeCloseTo(0.3, 2);
  // A thread that no corner meets.
  const thread = [thing(slab(0.25 / SIDE, 0.01), glowing(1))];
  const found = async (settings) =>
    lanesAt(await traced(thread, [], { antiAliasing: { ...DEFAULT_ANTI_ALIASING, aaMax: 16, ...settings } }))[3];
  expect([await found({}), await found({ aaThreshold: 1 }), await found({ aaMin: 8 })]).toEqual(
    near([0, 1 / 16, 1 / 16]),
  );
});
