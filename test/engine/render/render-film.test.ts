import { afterEach, describe, expect, test, vi } from 'vitest';
import { invert, lookAt, rotation, transformPoint, translation } from '../../../src/engine/math/matrix.ts';
import { pictureFromFilm } from '../../../src/engine/post/display.ts';
import { renderFilm, renderFilms } from '../../../src/engine/render/render-film.ts';
import { classicMaterial } from '../../../src/engine/scene/classic-shader.ts';
import { DEFAULT_POST_FILTER } from '../../../src/engine/scene/effects.ts';
import { sphere, torus } from '../../../src/engine/scene/shapes/primitives.ts';
import { DEFAULT_ANTI_ALIASING } from '../../../src/engine/scene/shot.ts';
import { attribute, swizzle } from '../../../src/engine/scene/texture-graph.ts';
import {
  filmOf,
  greatestDifference,
  HEADLIGHT,
  lanesAt,
  lightAt,
  lookShot,
  near,
  redAt,
  SIDE,
  snap,
  thing,
  WHITE,
  wall,
} from '../../support/classic-shots.ts';
import {
  FRONT_CAMERA,
  floatImage,
  meanDifference,
  pixelAt,
  place,
  sceneOf,
  shoot,
  square,
} from '../../support/shots.ts';

const PERSPECTIVE = { ...FRONT_CAMERA, lens: { type: 'perspective', verticalFov: 0.6 } };
const SOFT_LAMP = lightAt('point', [1, 2, 3], { shadows: true, radius: 0.5, intensity: 3 });
const STILL_LIFE = [thing(sphere(0.5, 24), classicMaterial({ model: 'phong' })), thing(square(2, -1))];

afterEach(() => vi.unstubAllEnvs());

test('a film of a model in the studio is its poster', async () => {
  const shot = { scene: sceneOf([place(torus(1, 0.35, 32))]), lighting: { type: 'studio' }, ground: 'shadow' };
  const film = await renderFilm(shot, { width: 64, height: 64, turns: [0] });
  expect(meanDifference(pictureFromFilm(film, {}), (await shoot(shot)).poster)).toBeLessThan(0.5);
});

test('the number of threads makes no difference', async () => {
  const render = () =>
    filmOf(STILL_LIFE, [SOFT_LAMP], { antiAliasing: DEFAULT_ANTI_ALIASING }, { width: 50, height: 90 });
  const alone = await render();
  vi.stubEnv('SQ_THREADS', '3');
  expect(greatestDifference((await render()).color, alone.color)).toBe(0);
});

test.each([undefined, { postFilter: DEFAULT_POST_FILTER }])(
  'a region is that part of the whole, with effects %o',
  async (effects) => {
    const shot = { camera: PERSPECTIVE, effects, atmosphere: { background: attribute('uv0') } };
    const region = { left: 9, top: 14, width: 20, height: 19 };
    const whole = await filmOf([STILL_LIFE[0]], undefined, shot, { quality: 'standard', aovs: { normal: 'normal' } });
    const part = await filmOf([STILL_LIFE[0]], undefined, shot, {
      quality: 'standard',
      aovs: { normal: 'normal' },
      region,
    });
    const cut = (image) => part.color.map((_, at) => image[((Math.floor(at / 80) + 14) * SIDE + 9) * 4 + (at % 80)]);
    expect(part.region).toEqual({ left: 9, top: 14, imageWidth: SIDE, imageHeight: SIDE });
    expect(greatestDifference(part.color, cut(whole.color))).toBeLessThan(1e-3);
    expect(greatestDifference(part.aovs.normal, cut(whole.aovs.normal))).toBeLessThan(1e-3);
  },
);

test.each([PERSPECTIVE.lens, FRONT_CAMERA.lens])("the film's $type camera says where points land", async (lens) => {
  const camera = { name: '', lens, shift: [0.1, -0.2], worldFromCamera: lookAt([1, 2, 5], [0, 0, 0], [0, 1, 0]) };
  const options = {
    width: 30,
    height: 40,
    pixelAspect: 2,
    passes: ['depth'],
    aovs: { P: () => attribute('worldPosition') },
  };
  const film = await filmOf([thing(square(9))], undefined, { camera }, options);
  const { worldFromCamera, zoom, center, perspective } = film.camera;
  const pixel = 31 * 30 + 7;
  const [x, y, z] = transformPoint(invert(worldFromCamera), film.aovs.P.subarray(pixel * 4, pixel * 4 + 3));
  const divisor = perspective ? -z : 1;
  expect([center[0] + (zoom[0] * x) / divisor, center[1] - (zoom[1] * y) / divisor, film.passes.depth[pixel]]).toEqual(
    near([7.5, 31.5, -z]),
  );
  expect([...center, zoom[1] / zoom[0]]).toEqual(near([13, 12, 2]));
});

test.each([PERSPECTIVE, FRONT_CAMERA])('near and far clip a $lens.type view', async (camera) => {
  const depthWith = async (clipping) => {
    const film = await filmOf(
      [thing(square(2, 2)), wall()],
      undefined,
      { camera: { ...camera, ...clipping } },
      { passes: ['depth'] },
    );
    return lanesAt(film, 0, 0, film.passes.depth)[0];
  };
  expect([await depthWith({ near: 2.9 }), await depthWith({ near: 3.1, far: 5.1 })]).toEqual(near([3, 5]));
  expect(await depthWith({ near: 3.1, far: 4.9 })).toBe(Number.POSITIVE_INFINITY);
});

test('passes hold normals and one unblended colour for each object', async () => {
  const film = await filmOf(
    [thing(sphere(0.8)), thing(square(0.9, -1))],
    undefined,
    {},
    { aovs: { N: 'normal', id: 'objectId', own: (_, index) => index + 5 } },
  );
  const x = snap(0.4) / 0.8;
  expect(lanesAt(film, 0.4, 0, film.aovs.N)).toEqual(near([x, 0, Math.sqrt(1 - x * x), 1]));
  const colors = Array.from({ length: SIDE * SIDE }, (_, pixel) =>
    String(film.aovs.id.subarray(pixel * 4, pixel * 4 + 4)),
  );
  expect(new Set(colors).size).toBe(3);
  expect([0, 0.85, 0.99].map((at) => lanesAt(film, at, at, film.aovs.own)[0])).toEqual([5, 6, 0]);
});

test('a background spans the image, knows the view direction, and needs no objects', async () => {
  const flat = await filmOf([], [], { atmosphere: { background: attribute('uv0') } });
  expect(lanesAt(flat, 0.5, -0.5)).toEqual(near([(snap(0.5) + 1) / 2, (snap(-0.5) + 1) / 2, 0, 1]));
  const sky = await filmOf([], [], {
    camera: PERSPECTIVE,
    atmosphere: { background: swizzle(attribute('viewDirection'), 'r') },
  });
  expect(redAt(sky, -0.8)).toBeCloseTo(Math.sin(Math.atan(-snap(-0.8) * Math.tan(0.3))), 3);
});

describe('fog', () => {
  const color = [0, 0, 1];
  const through = async (fog, instances = [wall()], y = 0) =>
    lanesAt(await filmOf(instances, undefined, { atmosphere: { fog: { color, ...fog }, background: 1 } }), 0, y);

  test('takes half the light at its half distance, and hides the background', async () => {
    expect(await through({ type: 'constant', halfDistance: 5 })).toEqual(near([0.5, 0.5, 1, 1], 3));
    expect(await through({ type: 'constant', halfDistance: 2.5 })).toEqual(near([0.25, 0.25, 1, 1], 3));
    expect(await through({ type: 'constant', halfDistance: 0 })).toEqual(near([0, 0, 1, 1], 3));
    expect(await through({ type: 'constant', halfDistance: 5 }, [])).toEqual(near([0, 0, 1, 1], 3));
  });

  test('counts only its band of distances, through glass too', async () => {
    const band = { type: 'maxMin', halfDistance: 1, minDistance: 4, maxDistance: 6 };
    const pane = thing(square(2, 0.5), classicMaterial({ transparency: 1 }));
    expect([(await through(band))[0], (await through(band, [wall(), pane]))[0], (await through(band, []))[0]]).toEqual(
      near([0.5, 0.5, 0.25]),
    );
    expect((await through(band, [pane]))[0]).toBeCloseTo(0.25);
  });

  test('follows its profile within its slab', async () => {
    const slab = { type: 'layered', halfDistance: 5, altitudeMin: 0, altitudeMax: 0.8, densities: [2, 0] };
    const reds = await Promise.all([-0.5, 0.4, 0.9].map(async (y) => (await through(slab, undefined, y))[0]));
    expect(reds).toEqual(near([1, 0.5 ** (2 - (2 * snap(0.4)) / 0.8), 1]));
  });
});

test('single-sided objects show their front, or their back if opposite', async () => {
  const turned = { worldFromObject: rotation([0, 1, 0], Math.PI) };
  const alphaOf = async (flags) =>
    lanesAt(await filmOf([thing(square(50), WHITE, { doubleSided: false, ...flags })]))[3];
  const cases = [
    {},
    turned,
    { opposite: true },
    { ...turned, opposite: true },
    { reflectOnly: true, doubleSided: true },
  ];
  expect(await Promise.all(cases.map(alphaOf))).toEqual([1, 0, 0, 1, 0]);
});

test('without smooth shading a face has one normal', async () => {
  const normalsOf = async (smoothShading) => {
    const { aovs } = await filmOf(
      [thing(sphere(1, 8), WHITE, { smoothShading })],
      undefined,
      {},
      { aovs: { N: 'normal' } },
    );
    return new Set(aovs.N.filter((_, at) => at % 4 === 0).map((x) => Math.round(x * 500))).size;
  };
  expect(await normalsOf(false)).toBeLessThan(30);
  expect(await normalsOf(true)).toBeGreaterThan(100);
});

test('anti-aliasing gives an edge more shades at higher levels, and none at 0', async () => {
  const tilted = [thing(square(0.6), WHITE, { worldFromObject: rotation([0, 0, 1], 0.13) })];
  const shades = async (settings) => {
    const { color } = await filmOf(tilted, undefined, { antiAliasing: { ...DEFAULT_ANTI_ALIASING, ...settings } });
    return new Set(color.filter((_, at) => at % 4 === 3).map((alpha) => Math.round(alpha * 256))).size;
  };
  expect([await shades({ aaMax: 0 }), await shades({ aaMax: 2 })]).toEqual([2, 5]);
  expect(await shades({ aaMax: 4 })).toBeGreaterThan(12);
  expect(await shades({ aaMax: 8 })).toBeGreaterThan(await shades({ aaMax: 4 }));
});

test('motion blur is the mean of its shutterSamples, and depth is that of the frame itself', async () => {
  const at = (x) => [thing(square(0.2), WHITE, { worldFromObject: translation([x, 0, 0]) })];
  const shutterSamples = [-0.6, -0.6, -0.6, 0.6].map((x) => lookShot(at(x)));
  const film = await filmOf(at(0), undefined, { shutterSamples }, { passes: ['depth'] });
  expect([-0.6, 0, 0.6].map((x) => redAt(film, x))).toEqual(near([0.75, 0, 0.25]));
  expect(lanesAt(film, 0, 0, film.passes.depth)).toEqual(near([5]));
});

test('quick mode lights vertices, or finer steps, and shows no plain transparency', async () => {
  const lamp = [lightAt('point', [0, 0, 1], { decay: 0 })];
  const clear = classicMaterial({ color: 1, diffuse: 1, transparency: 1 });
  const middle = async (shadingFrequency) =>
    redAt(await filmOf([wall(clear)], lamp, { mode: 'quick', shadingFrequency }));
  expect([await middle(0), await middle(1)]).toEqual(near([1 / 3, 1]));
});

test('turns come in order, with progress that rises to 1', async () => {
  const shares = [];
  const sides = [];
  const shot = lookShot(
    [
      thing(sphere(0.2, 12), WHITE, { worldFromObject: translation([0.6, 0, 0]) }),
      thing(sphere(0.2, 12), classicMaterial({ color: 0 }), { worldFromObject: translation([-0.6, 0, 0]) }),
    ],
    [lightAt('ambient', [0, 0, 0], { ambientShade: 0 })],
  );
  const options = { width: SIDE, height: SIDE, turns: [0, 180], onProgress: (share) => shares.push(share) };
  await renderFilms(shot, options, async (film) => void sides.push(redAt(film, 0.6)));
  expect(sides).toEqual(near([1, 0]));
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
});

test('previews get their effects and their background', async () => {
  const shot = lookShot([thing(square(0.5))], [HEADLIGHT], {
    atmosphere: { background: 1 },
    effects: { filter: [1, 0, 1], toneMap: 'none' },
  });
  const { poster, frames } = await shoot(shot, { size: 16, frames: 2 });
  expect([pixelAt(poster, 0, 0), pixelAt(frames[1], 0.9, 0.9)]).toEqual([
    [255, 0, 255, 255],
    [255, 0, 255, 255],
  ]);
});

test('a path-traced shadow catcher weighs dimmed surroundings like dim ones', async () => {
  const alphaUnder = async (brightness, surroundingsLight) => {
    const surroundings = floatImage(8, 4, () => [brightness, brightness, brightness]);
    const things = [thing(sphere(0.3, 16)), thing(square(2, -1), classicMaterial({ useBackColor: true }))];
    const shot = lookShot(things, [lightAt('point', [3, 0, 3], { shadows: true, intensity: 3 })], {
      lighting: { type: 'own', surroundings, surroundingsLight },
      pathTracing: { samples: 8, noiseThreshold: 0 },
    });
    const { color } = await renderFilm(shot, { width: 24, height: 24, quality: 'final' });
    return color.filter((_, at) => at % 4 === 3);
  };
  expect(greatestDifference(await alphaUnder(2, 0.25), await alphaUnder(0.5, 1))).toBeLessThan(0.01);
});
