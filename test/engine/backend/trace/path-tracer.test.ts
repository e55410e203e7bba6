import { describe, expect, test, vi } from 'vitest';
import { translation } from '../../../../src/engine/math/matrix.ts';
import { facingAway, normalize } from '../../../../src/engine/math/vector.ts';
import { renderFilm } from '../../../../src/engine/render/render-film.ts';
import { classicMaterial } from '../../../../src/engine/scene/classic-shader.ts';
import { physicalLight } from '../../../../src/engine/scene/light.ts';
import { createMaterial } from '../../../../src/engine/scene/material.ts';
import { pathTracingFor } from '../../../../src/engine/scene/path-tracing.ts';
import { sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import {
  filmOf,
  greatestDifference,
  HEADLIGHT,
  lanesAt,
  lightAt,
  near,
  thing,
  WHITE,
  wall,
} from '../../../support/classic-shots.ts';
import { evenLight, floatImage, MATTE, sceneOf, square } from '../../../support/shots.ts';
import { cameraOf, finalFilm, glowing, meanOf, panel, slab } from '../../../support/traced-shots.ts';

const BALL = sphere(1, 32);
const matte = (baseColor = 1, rest = {}) => createMaterial({ ...MATTE, baseColor, ...rest });
const expectWithin = (value, truth, share = 0.02) =>
  expect(Math.abs(value / truth - 1), `${value}`).toBeLessThan(share);
const underSky = (image) => ({ type: 'own', surroundings: image, surroundingsLight: 1 });

describe('white furnace', () => {
  const LOBES = {
    matte: MATTE,
    plastic: { roughness: 0.3 },
    mirror: { metallic: 1, roughness: 0 },
    'brushed metal': { metallic: 1, roughness: 0.4 },
    'rough metal': { metallic: 1, roughness: 1 },
    coat: { clearcoat: 1, clearcoatRoughness: 0.2 },
    sheen: { ...MATTE, sheenColor: 1, sheenRoughness: 0.5 },
    glass: { transmission: 1, roughness: 0 },
    'rough glass': { transmission: 1, roughness: 0.5 },
    'thin glass': { transmission: 1, roughness: 0.3, thinWalled: true },
    subsurface: { subsurface: 1, subsurfaceColor: 1 },
    'half cut out': { alphaMode: 'blend', opacity: 0.5 },
  };
  const materials = Object.entries(LOBES).map(([name, lobe]) => [name, createMaterial({ baseColor: 1, ...lobe })]);
  const classics = [
    ['lambert', WHITE],
    ['classic glass', classicMaterial({ color: 1, diffuse: 1, transparency: 0.9, refractionJitter: 0.2 })],
  ];

  test.each([...materials, ...classics])('%s vanishes', async (_, material) => {
    const film = await finalFilm([thing(BALL, material)], { lighting: evenLight(1), bounces: 64, samples: 128 });
    expectWithin(meanOf(film) + 1 - meanOf(film, 3), 1);
    // The ball's share of the picture alone, so that the background cannot hide a loss.
    expect(Math.abs(meanOf(film) - meanOf(film, 3))).toBeLessThan((0.02 * Math.PI) / 4);
  });

  test('subsurface scattering keeps its colour', async () => {
    const wax = matte(1, { subsurface: 1, subsurfaceColor: [0.8, 0.4, 0.2] });
    const film = await finalFilm([thing(BALL, wax)], { lighting: evenLight(1), camera: cameraOf(1), samples: 256 });
    for (const [lane, level] of [0.8, 0.4, 0.2].entries()) expectWithin(meanOf(film, lane), level, 0.03);
  });
});

describe('analytic radiance', () => {
  test.each([0, 1, 3, 40])('a glowing room adds up its first %i bounces', async (bounces) => {
    const room = thing(BALL, matte(0.5, { emission: 1 }));
    const film = await finalFilm([room], { camera: cameraOf(0.5, 0), bounces, samples: 64 });
    expectWithin(meanOf(film), 2 - 0.5 ** (bounces + 1));
  });

  test.each([0.05, 1])('a square lamp of half size %f lights a wall by its form factor', async (half) => {
    const slope = half / Math.hypot(half, 1);
    const lamp = panel(half, glowing(3), [0, 0, 1]);
    const film = await finalFilm([wall(matte()), lamp], { camera: cameraOf(0.01, 0.5), bounces: 0 });
    expectWithin(meanOf(film), ((3 * 4) / Math.PI) * slope * Math.atan(slope));
  });

  test.each([
    ['matte', MATTE],
    ['rough metal', { baseColor: 1, metallic: 1, roughness: 0.6 }],
  ])('%s takes the same light from a bright patch of sky as from a lamp in its place', async (_, given) => {
    // The cap within 30 degrees of the zenith, and a disc that hides the same.
    const sky = floatImage(128, 192, (_, row) => Array(3).fill(row < 32 ? 4 : 0));
    const turns = Array.from({ length: 64 }, (_, at) => (at * Math.PI) / 32);
    const rim = (turn) => [Math.cos(turn) * Math.tan(Math.PI / 6), 1, Math.sin(turn) * Math.tan(Math.PI / 6)];
    const positions = Float32Array.from(turns.flatMap((turn) => [0, 1, 0, ...rim(turn), ...rim(turn + Math.PI / 32)]));
    const floor = wall(createMaterial(given), { worldFromObject: facingAway([0, 1, 0]) });
    const backward = normalize([0, 1, 0.5]);
    const camera = {
      ...cameraOf(0.01),
      worldFromCamera: facingAway(
        backward,
        backward.map((lane) => lane / 2),
      ),
    };
    const bySky = await finalFilm([floor], { camera, lighting: underSky(sky), samples: 128 });
    const byLamp = await finalFilm([floor, thing({ topology: 'triangles', positions }, glowing(4))], {
      camera,
      samples: 128,
    });
    expectWithin(meanOf(bySky), meanOf(byLamp));
    if (given === MATTE) expectWithin(meanOf(bySky), 4 * Math.sin(Math.PI / 6) ** 2);
  });

  test('a slab of glass lets through what Fresnel and Beer say', async () => {
    const tinted = { transmission: 1, roughness: 0, attenuationColor: [1, 0.5, 0.25], attenuationDistance: 1 };
    const glass = thing(slab(2, 0.5), createMaterial({ baseColor: 1, ...tinted }));
    const film = await finalFilm([glass, panel(2, glowing(1), [0, 0, -1])], { camera: cameraOf(0.1), samples: 64 });
    for (const [lane, kept] of [1, 0.5, 0.25].entries())
      expectWithin(meanOf(film, lane), (0.96 ** 2 * kept) / (1 - (0.04 * kept) ** 2));
  });

  test('a cut-out casts the shadow of its opacity', async () => {
    const veil = panel(200, matte(0, { alphaMode: 'blend', opacity: 0.25 }), [0, 0, 1]);
    const sky = floatImage(16, 16, (_, row) => Array(3).fill(row < 8 ? 2 : 0));
    const shot = { camera: cameraOf(0.1, 0.5), lighting: underSky(sky), samples: 128 };
    expectWithin(meanOf(await finalFilm([wall(matte()), veil], shot)), 0.75);
  });

  test('surroundings that give no light still show in mirrors', async () => {
    const lighting = { type: 'own', surroundings: floatImage(4, 2, () => [1, 1, 1]) };
    expect(meanOf(await finalFilm([wall(matte())], { lighting }))).toBe(0);
    const chrome = createMaterial({ baseColor: 1, metallic: 1, roughness: 0 });
    expectWithin(meanOf(await finalFilm([wall(chrome)], { lighting })), 1);
  });
});

describe('direct light agrees with the rasteriser', () => {
  const SHADERS = [
    classicMaterial({ model: 'blinn', color: 0.7, reflectivity: 0 }),
    createMaterial({ roughness: 0.6 }),
  ];
  const stage = SHADERS.map((material, index) => panel(1.5, material, [index * 3 - 1.5, 0, 0]));
  const blocker = panel(0.15, matte(0), [0.1, 0.2, 0.4]);
  const shrunk = (film) => film.color.filter((_, at) => at % 4 === 0);
  const meanGap = (a, b) => a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;

  async function expectAgreement(lights, shot = {}) {
    const [drawn, raytraced, final] = [
      await filmOf([...stage, blocker], lights, shot, { quality: 'standard' }),
      await filmOf([...stage, blocker], lights, { ...shot, mode: 'raytrace' }),
      await finalFilm([...stage, blocker], { ...shot, lights, bounces: 0, side: 41, samples: 16 }),
    ];
    expect(meanOf(drawn)).toBeGreaterThan(0.02);
    for (const traced of [raytraced, final]) {
      expectWithin(meanOf(traced), meanOf(drawn));
      expect(meanGap(shrunk(traced), shrunk(drawn)) / meanOf(drawn)).toBeLessThan(0.05);
    }
  }

  test.each(['point', 'spot', 'directional', 'ambient', 'area', 'linear'])('%s', (type) =>
    expectAgreement([
      lightAt(type, [0.3, 0, 1.2], { shadows: true, ...(type === 'spot' && { spread: 60, penumbra: 20 }) }),
    ]),
  );

  test('volume', () => {
    const worldFromLight = [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0.8, 1];
    return expectAgreement([
      lightAt('volume', [0, 0, 0], { worldFromLight, concentric: 0, directional: 1, directionality: 0.7 }),
    ]);
  });

  test('more lights than rays, one of them negative', () =>
    expectAgreement(
      Array.from({ length: 9 }, (_, at) =>
        lightAt('point', [at / 4 - 1, 0, 1], { shadows: true, intensity: at ? 0.2 : -0.1 }),
      ),
    ));

  test.each(['directional', 'point', 'spot'])("a model file's %s light", async (type) => {
    const light = physicalLight({
      name: '',
      color: [1, 1, 1],
      intensity: 2,
      type,
      worldFromLight: translation([0, 0, 1]),
      innerAngle: 0.4,
      outerAngle: 0.8,
    });
    const shot = { scene: sceneOf(stage, { lights: [light] }), lighting: evenLight(0) };
    const final = await finalFilm([], { ...shot, side: 41, samples: 4 });
    expectWithin(meanOf(final), meanOf(await filmOf([], [], shot)));
  });
});

describe('the picture', () => {
  const studio = (instances, rest = {}) => ({ scene: sceneOf(instances), lighting: { type: 'studio' }, ...rest });
  const small = { width: 36, height: 20, quality: 'final' };
  const glassy = [thing(BALL, createMaterial({ transmission: 0.5, emission: 0.1 }))];

  test('the ground shows only its shadow, in the alpha', async () => {
    const film = await renderFilm(studio([thing(slab(1, 1), matte())], { pathTracing: { samples: 16 } }), small);
    const pixels = Array.from({ length: 36 * 20 }, (_, at) => film.color.subarray(at * 4, at * 4 + 4));
    expect(pixels.filter(([red, , , alpha]) => red === 0 && alpha > 0.1).length).toBeGreaterThan(5);
    expect(lanesAt(film, -0.99, 0.99)).toEqual([0, 0, 0, 0]);
    expect(lanesAt(film)[3]).toBe(1);
  });

  test('a shader with the back colour catches shadows', async () => {
    const catcher = wall(classicMaterial({ useBackColor: true }));
    const sun = { ...HEADLIGHT, shadows: true, worldFromLight: facingAway(normalize([1, 0, 1])) };
    const film = await finalFilm([catcher, panel(0.4, WHITE, [0.5, 0, 1])], { lights: [sun], side: 21, samples: 4 });
    expect(lanesAt(film, -0.5, 0)).toEqual(near([0, 0, 0, 1]));
    expect(lanesAt(film, -0.5, 0.8)).toEqual(near([0, 0, 0, 0]));
  });

  test('object flags hide things from the camera and from shadows', async () => {
    const shot = { lighting: evenLight(1), camera: cameraOf(0.1) };
    const under = async (flags) =>
      meanOf(await finalFilm([wall(matte()), panel(50, matte(0), [0, 0, 0.1], 0, flags)], shot));
    expect(await under({ shadowOnly: true })).toBeLessThan(0.01);
    expectWithin(await under({ reflectOnly: true, castShadows: false }), 1);
  });

  test('a point cloud is a lit surface without holes', async () => {
    const positions = Float32Array.from(
      { length: 3 * 60 * 60 },
      (_, at) => [((at / 3) % 60) / 15 - 2, Math.floor(at / 180) / 15 - 2, 0][at % 3],
    );
    const film = await finalFilm([thing({ topology: 'points', positions }, matte(0.5))], { lighting: evenLight(1) });
    expectWithin(meanOf(film, 3), 1);
    expectWithin(meanOf(film), 0.5);
  });

  test('is the same on any number of threads', async () => {
    const shot = studio(glassy, { pathTracing: { samples: 32, noiseThreshold: 0.03 } });
    const alone = await renderFilm(shot, small);
    vi.stubEnv('SQ_THREADS', '3');
    const shared = await renderFilm(shot, small).finally(() => vi.unstubAllEnvs());
    expect(shared.color).toEqual(alone.color);
  });

  test('a region has the samples of the whole', async () => {
    const shot = studio(glassy, { pathTracing: { samples: 8, noiseThreshold: 0 } });
    const part = await renderFilm(shot, { ...small, region: { left: 0, top: 7, width: 36, height: 4 } });
    expect(greatestDifference(part.color, (await renderFilm(shot, small)).color.subarray(7 * 36 * 4))).toBeLessThan(
      0.01,
    );
  });

  test('adaptive sampling stops early where the noise is below its threshold, and only there', async () => {
    const take = async (samples, noiseThreshold) =>
      (await renderFilm(studio(glassy, { pathTracing: { samples, noiseThreshold } }), { ...small, width: 20 })).color;
    expect(await take(64, 1)).toEqual(await take(16, 1));
    expect(greatestDifference(await take(64, 1e-3), await take(16, 1e-3))).toBeGreaterThan(0.02);
  });

  test('smoothing takes away noise, and keeps brightness and a faint texture', async () => {
    const image = floatImage(8, 1, (column) => Array(3).fill(column % 2 ? 0.5 : 0.65));
    const scene = [
      thing(square(1), matte({ node: 'image', image, nearest: true })),
      panel(0.7, matte(0), [0, 0, 1]),
      panel(3, glowing(2), [0, 0, 2]),
    ];
    const take = (samples, noiseThreshold) =>
      finalFilm(scene, { camera: cameraOf(1.8, 0.5), side: 24, pathTracing: { samples, noiseThreshold, bounces: 0 } });
    const [truth, raw, smoothed] = [await take(512, 0), await take(16, 0), await take(16, 1e-4)];
    const errorOf = ({ color }) => Math.hypot(...color.map((value, at) => value - truth.color[at]));
    expect(errorOf(smoothed)).toBeLessThan(errorOf(raw) * 0.6);
    expectWithin(meanOf(smoothed), meanOf(truth));
  });

  test('the firefly limit holds back indirect light alone', async () => {
    const room = [thing(BALL, matte(0.5, { emission: 1 }))];
    const pathTracing = { samples: 64, bounces: 8, noiseThreshold: 0, fireflyLimit: 1e-4 };
    expectWithin(meanOf(await finalFilm(room, { camera: cameraOf(0.5, 0), pathTracing })), 1.5);
  });

  test('reports its progress', async () => {
    const shares = [];
    await renderFilm(studio(glassy, { pathTracing: { samples: 1 } }), {
      ...small,
      onProgress: (share) => shares.push(share),
    });
    expect(new Set(shares).size).toBeGreaterThan(4);
    expect(shares).toEqual(shares.toSorted());
    expect(shares.at(-1)).toBe(1);
  });

  test('turntables and shutter samples take fewer samples, unless they are asked for', () => {
    const samples = (asked, isTurntable, shutterSampleCount) =>
      pathTracingFor(asked, { isTurntable, shutterSampleCount }).samples;
    expect(samples({ samples: undefined }, true, 1)).toBeLessThan(samples({}, false, 1));
    expect([samples({ samples: 100 }, true, 1), samples({ samples: 100 }, false, 8)]).toEqual([100, 13]);
  });
});
