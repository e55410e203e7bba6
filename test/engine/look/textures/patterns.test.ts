import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { bakeBall, bakeFlat, bakePanorama } from '../../../../src/engine/look/textures/bake.ts';
import { BALANCE } from '../../../../src/engine/look/textures/balance.ts';
import { bumpToNormal } from '../../../../src/engine/look/textures/relief.ts';
import { SPACE_PLACEMENT } from '../../../../src/engine/look/textures/space-placement.ts';
import { TEXTURE_TYPES } from '../../../../src/engine/look/textures/table.ts';
import { graphOf } from '../../../../src/engine/look/textures/texture-graphs.ts';
import { UV_PLACEMENT } from '../../../../src/engine/look/textures/uv-placement.ts';
import { TRANSFORM } from '../../../../src/engine/look/values/transform.ts';
import { directionAt } from '../../../../src/engine/math/vector.ts';
import { sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import { largestDifference } from '../../../support/images.ts';
import { squarePng } from '../../../support/looks.ts';
import { fromFront, MATTE, pixelAt, place, radianceAt, square, sunFrom, unlit } from '../../../support/shots.ts';
import { BARE, colorAt, expectColor, readTexture, UV } from '../../../support/textures.ts';

const baked = async (definition, { size = 32, bake = bakeFlat, ...options } = {}) =>
  (await bake(...readTexture(definition, options), { width: size, height: size })).pixels;
const meanRed = (pixels) => pixels.reduce((sum, value, at) => sum + (at % 4 ? 0 : value), 0) / (pixels.length / 4);
const blackToWhite = [
  { position: 0, color: 0 },
  { position: 1, color: 1 },
];

describe('every number and colour of a texture does something', () => {
  const fractal = { type: 'fractal' };
  /** What must be switched on for all parameters to matter. */
  const ACTIVE = {
    fractal: { animated: true },
    noise: { animated: true },
    water: { rippleTime: 0.21, waveTime: 0.3, windV: 0.8, blurMult: 0.1 },
    mountain: { blurMult: 0.1 },
    ramp: { rampType: 'diagonal', noise: 0.2, hueNoise: 0.3, satNoise: 0.3, valNoise: 0.3 },
    stencil: { image: { ...UV, rgbOffset: [0, 0, 0.05] }, keyMasking: true, colorKey: [0.5, 0.3, 0.05] },
    sky: { cloudTexture: fractal, size: 15 },
    sphere: { source: UV },
    ball: { image: UV, skyRadius: 8, translate: [0.5, 0.3, 0.2] },
    sRock: { scale: 8 },
    granite: { scale: 8 },
    leather: { scale: 3 },
    sWood: { blurMult: 0.05 },
    cloth: { threads: 4 },
  };
  const SEEN_ELSEWHERE = ['file', 'volume', 'projection', 'utility'];

  test.each(TEXTURE_TYPES.filter(({ name }) => !SEEN_ELSEWHERE.includes(name)))('$name', async (type) => {
    const base = { type: type.name, ...ACTIVE[type.name] };
    const options = {
      bake: type.family === 'environment' ? bakePanorama : type.family === 'solid' ? bakeBall : bakeFlat,
    };
    const before = await baked(base, options);
    expect(before.every(Number.isFinite)).toBe(true);
    const idle = [];
    for (const [name, schema] of Object.entries(type.parameters)) {
      const { takes } = z.globalRegistry.get(schema);
      if (!/number|colour/.test(takes)) continue;
      const usual = base[name] ?? schema.def.defaultValue;
      const special =
        { levelMin: 9, levelMax: 1, threads: 6, numWaves: 3 }[name] ??
        (type.name === 'ball' && usual === 0 ? 3 : undefined);
      const other = takes.includes('colour') ? [0.9, 0.1, 0.5] : (special ?? (usual * 0.6 || 0.4));
      if (largestDifference(before, await baked({ ...base, [name]: other }, options)) < 1e-4) idle.push(name);
    }
    expect(idle).toEqual([]);
  });
});

test.each(TEXTURE_TYPES)(
  'no parameter of $name hides, or is hidden by, one that its family shares',
  ({ family, parameters }) => {
    const shared = { ...BALANCE, ...{ surface: UV_PLACEMENT, solid: SPACE_PLACEMENT, environment: TRANSFORM }[family] };
    expect(Object.keys(parameters).filter((name) => name in shared)).toEqual([]);
  },
);

describe('from afar a pattern fades to about its mean, and so cannot flicker', () => {
  test.each(['checker', 'grid', 'bulge', 'cloth', 'fractal', 'noise', 'sFractal', 'leather', 'granite', 'sRock'])(
    '%s',
    async (type) => {
      const isSurface = TEXTURE_TYPES.find(({ name }) => name === type).family === 'surface';
      const far = await baked(
        { type, ...(isSurface ? { uRepeat: 331, vRepeat: 331 } : { scale: 0.003 }) },
        { size: 8 },
      );
      const near = meanRed(await baked({ type }, { size: 200 }));
      expect(Math.max(...far.filter((_, at) => at % 4 === 0).map((red) => Math.abs(red - near)))).toBeLessThan(0.07);
    },
  );
});

test.each(['fractal', 'noise', 'water', 'mountain', 'cloth'])('the tiles of %s join', async (type) => {
  const site = { uvWidth: 0.002 };
  for (const along of [0.13, 0.62]) {
    await expectColor({ type }, { uv: [0, along], site }, await colorAt({ type }, { uv: [1, along], site }), 2);
    await expectColor({ type }, { uv: [along, 0], site }, await colorAt({ type }, { uv: [along, 1], site }), 2);
  }
});

// biome-ignore format: a table
test.each([
  ['v', 'linear', 0.75], ['u', 'linear', 0.9], ['diagonal', 'linear', 0.825], ['radial', 'linear', Math.atan2(0.25, 0.4) / (2 * Math.PI)],
  ['circular', 'linear', Math.hypot(0.4, 0.25) * Math.SQRT2], ['box', 'linear', 0.8], ['uv', 'linear', 0.4], ['tartan', 'linear', 0.825],
  ['v', 'none', 0], ['v', 'rampUp', 0.5625], ['v', 'rampDown', 0.9375], ['v', 'smooth', 0.84375], ['v', 'bumpOut', 0.9375], ['v', 'bumpIn', 0.5625],
])('a %s ramp, %s', (rampType, interpolation, expected) =>
  expectColor({ type: 'ramp', rampType, interpolation, stops: blackToWhite.toReversed() }, { uv: [0.9, 0.75] }, expected));

describe('images', () => {
  const quarters = squarePng((x, y) => [x * 255, y * 255, 128, x && y ? 0 : 255]);
  const files = {
    'a.png': quarters,
    'f.03.png': squarePng([255, 0, 0]),
    'f.04.png': squarePng([0, 255, 0]),
    't.1002.png': squarePng([0, 0, 255]),
  };
  const file = (image, rest) => ({ type: 'file', image, ...rest });

  test('are upright, sRGB as colours and data as numbers, and bare where clear', async () => {
    await expectColor(file('a.png'), { files, uv: [0.75, 0.75] }, [1, 0, 0.216]);
    await expectColor(file('a.png', { channel: 'blue' }), { files, target: 'number' }, 128 / 255);
    await expectColor(file('a.png'), { files, uv: [0.75, 0.25] }, BARE);
    await expectColor(file('a.png'), { files, uv: [0.45, 0.75] }, 0.4);
    await expectColor(file('a.png', { filter: 'off' }), { files, uv: [0.45, 0.75] }, 0);
    await expectColor(file(), {}, [0, 0, 0]);
  });

  test('by frame, by tile and by object', async () => {
    await expectColor(file('f.##.png'), { files, frame: 4 }, [0, 1]);
    await expectColor(file('f.##.png', { frameExtension: 3 }), { files, frame: 4 }, [1, 0]);
    await expectColor(file('t.<UDIM>.png'), { files, uv: [1.5, 0.5] }, [0, 0, 1]);
    await expectColor(
      file('f.03.png', { perObjectImages: { lid: 'f.04.png' } }),
      { files, surroundings: { objectName: 'lid' } },
      [0, 1],
    );
    const volume = { type: 'volume', sequence: 'f.##.png', from: 3, to: 4 };
    await expectColor(volume, { files, position: [0.3, 0, 1] }, [1, 0]);
    await expectColor(volume, { files, position: [-0.3, 0, -1] }, [0, 1]);
  });

  test('a chroma key hides its own colour', async () => {
    const keyed = (image, rest) => ({ type: 'stencil', image, keyMasking: true, colorKey: 'blue', ...rest });
    await expectColor(keyed('#0a14f0'), {}, BARE);
    await expectColor(keyed('red'), {}, [1, 0, 0]);
    await expectColor(keyed('red', { positiveKey: true }), {}, BARE);
  });
});

describe('environments', () => {
  // biome-ignore format: a table
  test.each([
    [{ type: 'sphere', source: UV }, [1, 1, 0], [0.75, 0.75]],
    [{ type: 'sphere', source: UV, rotate: [0, 90, 0] }, [-1, 0, 0], [0.5, 0.5]],
    [{ type: 'sphere', source: UV, flip: true }, [1, 0, 0], [0.5, 0.75]],
    [{ type: 'cube', front: UV }, [0.5, 0.2, -1], [0.75, 0.6]],
    [{ type: 'cube', right: UV }, [1, 0.2, 0.5], [0.75, 0.6]],
    [{ type: 'cube', top: UV }, [0.2, 1, -0.5], [0.6, 0.25]],
    [{ type: 'ball', image: UV }, [0, 1, 0], [0.5, 0.5 + Math.SQRT1_2 / 2]],
    [{ type: 'ball', image: UV, inclination: 90 }, [1, 0, 0], [0.5, 0.5]],
    [{ type: 'chrome', skyColor: 0, zenithColor: 1, lightWidth: 0 }, directionAt(20, 30), 0.5],
  ])('%j along %j', (definition, direction, expected) => expectColor(definition, { direction }, expected));

  test('the sky is blue, and its sun red when low', async () => {
    const [red, , blue] = await colorAt({ type: 'sky' }, { direction: [0, 1, 1] });
    expect(blue).toBeGreaterThan(2 * red);
    const sun = await colorAt({ type: 'sky', elevation: 2, azimuth: 30 }, { direction: directionAt(30, 2) });
    expect(sun[0]).toBeGreaterThan(Math.max(1000, 5 * sun[2]));
  });
});

describe('in a render', () => {
  const shown = async (definition, geometry = square()) =>
    fromFront([place(geometry, unlit(await graphOf(...readTexture(definition))))]);
  const middle = async (...given) => pixelAt(await shown(...given), 0.5, 0.5).slice(0, 3);

  test.each([true, false])('a bump tilts the normal by its slope, with UVs: %s', async (hasUvs) => {
    // The height rises by 1 over two units of x, so the surface faces 26.6 degrees to the left.
    const [map, context] = readTexture({
      type: 'projection',
      source: { type: 'ramp', rampType: 'u', stops: blackToWhite },
    });
    const geometry = hasUvs ? square() : { ...square(), uv0: undefined };
    const material = { ...MATTE, baseColor: 0.5, normal: await bumpToNormal(map, 1, context) };
    const lit = async (own) =>
      radianceAt(
        await fromFront([place(geometry, own)], {
          lights: [sunFrom(directionAt(-60, 0), Math.PI)],
          lighting: { type: 'scene', ambient: 0, exposure: 1 },
        }),
        0.5,
        0.5,
      );
    const gain = (await lit(material)) / (await lit({ ...material, normal: undefined }));
    expect(gain).toBeCloseTo(Math.cos(Math.PI / 3 - Math.atan(0.5)) / 0.5, 1);
  });

  test('an environment cannot be a bump', () => {
    const [map, context] = readTexture({ type: 'checker', color1: { type: 'sky' } });
    return expect(bumpToNormal(map, 1, context)).rejects.toThrow(
      'color1: An environment texture changes with the view',
    );
  });

  test('the utility texture and curvature', async () => {
    expect(await middle({ type: 'utility', output: 'N', surface: 'geometric' })).toEqual([0, 0, 255]);
    expect(await middle({ type: 'utility', output: 'dPdu', rgbMult: 0.25 })).toEqual([188, 0, 0]);
    expect(await middle({ type: 'utility', output: 'dPdv', rgbMult: 0.25 })).toEqual([0, 188, 0]);
    expect(await middle({ type: 'utility', output: 'isFacing' })).toEqual([255, 255, 255]);
    expect(await middle({ type: 'utility', output: 'Z', rgbMult: 0.125 })).toEqual([188, 188, 188]);
    expect(await middle({ type: 'utility', output: 'objectId', raw: true, rgbOffset: 0.5 })).toEqual([188, 188, 188]);
    const [grey] = await middle({ type: 'curvature', stops: blackToWhite }, sphere());
    expect(Math.abs(grey - 225)).toBeLessThan(3);
  });
});
