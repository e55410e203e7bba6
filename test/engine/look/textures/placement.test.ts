import { describe, expect, test } from 'vitest';
import { translation } from '../../../../src/engine/math/matrix.ts';
import { BARE, colorAt, expectColor, UV } from '../../../support/textures.ts';

const flat = (color, rest = {}) => ({ type: 'ramp', stops: [{ position: 0, color }], ...rest });

describe('2D placement', () => {
  // biome-ignore format: a table
  test.each([
    [{}, [0.2, 0.7], [0.2, 0.7]],
    [{}, [1, 1], [1, 1]],
    [{}, [-0.25, 3.5], [0.75, 0.5]],
    [{ uRepeat: 3, vRepeat: 2 }, [0.5, 0.6], [0.5, 0.2]],
    [{ uRepeat: 2, uOffset: 0.25, vOffset: 0.5 }, [0.1, 0.7], [0.45, 0.2]],
    [{ rotate: 90 }, [0.5, 0.9], [0.9, 0.5]],
    [{ uRepeat: 2, mirror: true }, [0.6, 0.3], [0.8, 0.3]],
    [{ vRepeat: 2, stagger: true }, [0.2, 0.75], [0.7, 0.5]],
    [{ vRepeat: 2, stagger: true }, [0.2, 0.25], [0.2, 0.5]],
    [{ uCoverage: 0.5, vCoverage: 0.25, uTranslate: 0.1 }, [0.2, 0.2], [0.2, 0.8]],
    [{ uCoverage: 0.5 }, [0.6, 0.2], BARE],
    [{ uCoverage: 0.5, uTranslate: 0.75 }, [0.1, 0.2], [0.7, 0.2]],
    [{ uCoverage: 0.5, uTranslate: 0.75, uWrap: false }, [0.1, 0.2], BARE],
    [{ vTranslate: 0.3 }, [0.5, 0.1], [0.5, 0.8]],
    [{ vTranslate: 0.3, vWrap: false }, [0.5, 0.1], BARE],
  ])('%j takes %j to %j', (placement, uv, expected) => expectColor({ ...UV, ...placement }, { uv }, expected));

  test('a texture within another moves with it', () =>
    expectColor({ type: 'checker', uRepeat: 2, color1: UV }, { uv: [0.6, 0.3] }, [0.2, 0.3]));
});

describe('colour balance', () => {
  const color = [0.2, 0.4, 0.8];
  // biome-ignore format: a table
  test.each([
    [{ invert: true }, [0.8, 0.6, 0.2]],
    [{ rgbMult: [2, 1, 0.5], rgbOffset: 0.1 }, [0.5, 0.5, 0.5]],
    [{ invert: true, rgbMult: 0.5 }, [0.4, 0.3, 0.1]],
    [{ colorRemap: UV }, [220 / 360, 1.4 / 3]],
    [{ overlay: flat(1, { uCoverage: 0.25 }) }, color],
    [{ overlay: flat(1, { uCoverage: 0.25, overlay: flat(0.7, { vTranslate: 0.4, vCoverage: 0.2 }) }) }, [0.7, 0.7, 0.7]],
    [{ overlay: { type: 'stencil', image: 1, mask: 0.5 } }, [0.6, 0.7, 0.9]],
    [{ uCoverage: 0.25, defaultColor: 0.9 }, [0.9, 0.9, 0.9]],
    [{ uCoverage: 0.25, defaultColor: 0.9, defaultTransparency: 0.5 }, [0.5, 0.55, 0.6]],
  ])('%j', (balance, expected) => expectColor(flat(color, balance), {}, expected));

  test('a number is the luminance, times aMult, plus aOffset', () =>
    expectColor(flat([0, 1, 0], { aMult: 0.5, aOffset: 0.1 }), { target: 'number' }, 0.7152 * 0.5 + 0.1));

  test('a smear goes as far as its value, in the direction of its hue', async () => {
    await expectColor({ ...UV, smearMap: flat([0.2, 0, 0]) }, {}, [0.7, 0.5]);
    await expectColor({ ...UV, smearMap: flat([0.1, 0.2, 0]) }, {}, [0.5, 0.7]);
  });

  test('blur is a box of the width of a pixel, times blurMult, plus blurOffset', async () => {
    const near = { uv: [0.45, 0.25], site: { uvWidth: 0.2 } };
    await expectColor({ type: 'checker' }, near, 0.75);
    await expectColor({ type: 'checker', blurMult: 0 }, near, 1);
    await expectColor({ type: 'checker', blurMult: 0, blurOffset: 0.4 }, near, 0.625);
    await expectColor({ type: 'grid', uRepeat: 50, vRepeat: 50 }, near, 0.19);
  });
});

describe('projections', () => {
  const cast = (mapping, rest = {}) => ({ type: 'projection', mapping, source: UV, ...rest });
  const whole = { uAngle: 360, vAngle: 180 };
  // biome-ignore format: a table
  test.each([
    ['none', {}, [0, 0, 0], BARE],
    ['planar', {}, [0.5, -0.5, 7], [0.75, 0.25]],
    ['planar', { axis: 'y' }, [0.5, 7, -0.8], [0.75, 0.9]],
    ['planar', { axis: 'x' }, [7, 0.5, -0.8], [0.9, 0.75]],
    ['planar', { translate: [1, 0, 0], scale: 2 }, [2, -1, 0], [0.75, 0.25]],
    ['planar', { rotate: [0, 0, 90] }, [0, 0.5, 0], [0.75, 0.5]],
    ['planar', { rotate: [90, 90, 0] }, [0.5, 0, 0], [0.5, 0.75]],
    ['planar', { rotate: [90, 90, 0], rotationOrder: 'yxz' }, [0, 0.5, 0], [0.75, 0.5]],
    ['planar', { wrap: false }, [0, 0, 1.1], BARE],
    ['planar', { wrap: false, blend: 0.5 }, [0, 0, 0.75], [0.3, 0.35]],
    ['planar', { transparencyOffset: 0.5 }, [0, 0, 0], [0.3, 0.35]],
    ['spherical', {}, [0, 0, 3], [0.5, 0.5]],
    ['spherical', {}, [1, 0, 1], [0.75, 0.5]],
    ['spherical', whole, [1, 1, 0], [0.75, 0.75]],
    ['spherical', { ...whole, axis: 'z' }, [-1, 0, -1], [0.25, 0.25]],
    ['cylindrical', { uAngle: 360 }, [-2, 0.5, 0], [0.25, 0.75]],
    ['cylindrical', { axis: 'x' }, [0.5, 0, 2], [0.5, 0.75]],
    ['ball', {}, [0, 0, 2], [0.5, 0.5]],
    ['ball', {}, [2, 0, 0], [0.5 + Math.SQRT1_2 / 2, 0.5]],
    ['cubic', {}, [1, 0.5, 2], [0.75, 0.625]],
    ['cubic', {}, [1, 0.5, -2], [0.25, 0.625]],
    ['cubic', {}, [4, 2, 2], [0.25, 0.75]],
    ['cubic', {}, [-4, 2, 2], [0.75, 0.75]],
    ['cubic', {}, [1, 2, 1], [0.75, 0.25]],
    ['cubic', {}, [1, -2, 1], [0.75, 0.75]],
    ['camera', {}, [0.25, -0.25, 2], [0.75, 0.25]],
    ['camera', {}, [2, 0, 0], BARE],
    ['camera', {}, [0, 0, 5], BARE],
  ])('%s %j at %j', (mapping, options, position, expected) => expectColor(cast(mapping, options), { position }, expected));

  test('triplanar goes by the normal, turned with the projector, and blends its sides', async () => {
    const position = [0.2, 0.4, 0.6];
    await expectColor(cast('triplanar'), { position, normal: [1, 0.2, 0] }, [0.2, 0.7]);
    await expectColor(cast('triplanar', { softness: 0 }), { position, normal: [0.9, 0, 1] }, [0.6, 0.7]);
    await expectColor(cast('triplanar'), { position, normal: [1, 0, 1] }, [0.4, 0.7]);
    const named = { source: 0, left: { ...UV, rgbMult: 0, rgbOffset: 1 } };
    await expectColor(cast('triplanar', named), { normal: [-1, 0, 0] }, 1);
    await expectColor(cast('triplanar', named), { normal: [1, 0, 0] }, 0);
    await expectColor(cast('triplanar', { ...named, rotate: [0, 90, 0] }), { normal: [0, 0, 1] }, 1);
  });

  test('concentric keeps one column in a cell, and runs outward', async () => {
    const points = [
      [0.5, 0.5, 0.5],
      [0.75, 0.75, 0.75],
      [1.5, 0.5, 0.5],
    ];
    const [middle, off, next] = await Promise.all(points.map((position) => colorAt(cast('concentric'), { position })));
    expect([middle[1], off[1], off[0]]).toEqual([0, 0.5, middle[0]].map((lane) => expect.closeTo(lane, 3)));
    expect(next[0]).not.toBeCloseTo(middle[0], 2);
  });

  test('environment goes by the ray, and uv by a set of the mesh', async () => {
    await expectColor(cast('environment'), { direction: [-1, -1, 0] }, [0.75, 0.75]);
    const mesh = { uv: [0.1, 0.2], attributes: { uv1: [0.6, 0.7], uvSetCount: [2] } };
    await expectColor(cast('uv', { uvSet: 1 }), mesh, [0.6, 0.7]);
    await expectColor(cast('uv', { uvSet: 5 }), mesh, [0.1, 0.2]);
    await expectColor(cast('uv', { uvSet: 1, output: 'success' }), mesh, 1);
    await expectColor(cast('uv', { uvSet: 2, output: 'success' }), mesh, 0);
  });

  test("a scene's cameras and objects", async () => {
    const wide = {
      worldFromCamera: translation([0, 0, 1]),
      isOrthographic: false,
      filmGate: [2, 1],
      resolutionGate: [1, 1],
    };
    const surroundings = {
      camera: (name) => (name === 'wide' ? wide : undefined),
      worldFromItem: (name) => (name === 'box' ? translation([1, 0, 0]) : undefined),
    };
    const point = { position: [0.5, 0.5, 0], surroundings };
    await expectColor(cast('camera', { camera: 'wide' }), point, [0.625, 0.75]);
    await expectColor(cast('camera', { camera: 'wide', fitType: 'resolutionGate' }), point, [0.75, 0.75]);
    await expectColor(cast('camera', { camera: 'wide', fitType: 'none' }), point, [0.625, 0.625]);
    await expectColor(cast('planar', { follow: 'box' }), point, [0.25, 0.75]);
    await expectColor(cast('planar', { space: 'world' }), { attributes: { worldPosition: [0.8, 0, 0] } }, [0.9, 0.5]);
    await expect(colorAt(cast('planar', { follow: 'bx' }), point)).rejects.toThrow(
      'follow: The scene has nothing named "bx"',
    );
  });
});

// biome-ignore format: a table
test.each([
  [{ type: 'projection', uAngle: 90 }, 'uAngle: This has no effect with "mapping": "planar"'],
  [{ type: 'noise', time: 1 }, 'time: This has no effect without "animated": true'],
  [{ type: 'checker', color1: { type: 'noise', aMult: 2 } }, 'color1.aMult: This acts only where a number is wanted'],
  [{ type: 'checker', chordLength: true }, 'chordLength: A mesh has no parameter'],
  [{ type: 'sky', translate: [1, 0, 0] }, 'infinitely far'],
  [{ type: 'sMarble', scale: [1, 0, 1] }, 'scaled by 0'],
  [{ type: 'fractal', levelMin: 5, levelMax: 2 }, 'levelMin cannot'],
  [{ type: 'marble' }, 'Did you mean "sMarble"?'],
  [{ type: 'utility', output: 'dPdt' }, 'No surface knows this'],
])('%j is refused', (definition, message) => expect(colorAt(definition)).rejects.toThrow(message));

test('textures that double at every step are refused at once', async () => {
  const link = (at) =>
    JSON.stringify(
      at === 29 ? UV : { type: 'checker', color1: `${at + 1}.texture.json`, color2: `${at + 1}.texture.json` },
    );
  const files = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`${at}.texture.json`, link(at)]));
  await expect(colorAt({ use: '0.texture.json' }, { files })).rejects.toThrow('at most 500 textures');
});
