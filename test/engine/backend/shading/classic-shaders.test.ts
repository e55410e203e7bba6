import { describe, expect, test } from 'vitest';
import { translation } from '../../../../src/engine/math/matrix.ts';
import { directionAt, facingAway, radians } from '../../../../src/engine/math/vector.ts';
import { classicMaterial, withExtras } from '../../../../src/engine/scene/classic-shader.ts';
import { layeredMaterial } from '../../../../src/engine/scene/layered-material.ts';
import { createMaterial } from '../../../../src/engine/scene/material.ts';
import { sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import { attribute, math, swizzle } from '../../../../src/engine/scene/texture-graph.ts';
import {
  filmOf,
  greatestDifference,
  HEADLIGHT,
  lanesAt,
  lightAt,
  near,
  redAt,
  thing,
  WHITE,
  wall,
} from '../../../support/classic-shots.ts';
import { floatImage, square } from '../../../support/shots.ts';

const sunAt = (degrees, rest = {}) => ({ ...HEADLIGHT, worldFromLight: facingAway(directionAt(degrees, 0)), ...rest });
const under = async (degrees, shader) => redAt(await filmOf([wall(classicMaterial(shader))], [sunAt(degrees)]));
const glowing = (color) => classicMaterial({ color: 0, incandescence: color });
const RIGHT_HALF = math('step', 0.5, swizzle(attribute('uv0'), 'r'));

test('Lambert is colour times diffuse times the cosine', async () => {
  expect(await under(60, { color: 0.5 })).toBeCloseTo(0.5 * 0.8 * 0.5, 3);
});

test('Phong adds the specular colour times a power of the cosine to the mirror direction', async () => {
  for (const degrees of [0, 10, 25])
    expect(await under(degrees, { model: 'phong', color: 0 })).toBeCloseTo(0.5 * Math.cos(radians(degrees)) ** 20, 2);
});

test("Blinn's highlight follows his distribution, and eccentricity 0 has none", async () => {
  for (const degrees of [0, 20, 40]) {
    const facets = (0.09 / (Math.cos(radians(degrees / 2)) ** 2 * (0.09 - 1) + 1)) ** 2;
    expect(await under(degrees, { model: 'blinn', color: 0 })).toBeCloseTo(0.5 * facets, 2);
  }
  expect(await under(0, { model: 'blinn', color: 0, eccentricity: 0 })).toBe(0);
});

test('a light-source shader takes light from any side alike', async () => {
  for (const degrees of [0, 70, 180])
    expect(await under(degrees, { model: 'lightsource', color: 0.5 })).toBeCloseTo(0.5, 3);
});

test('translucence shows light from behind, as far into a solid as its depth', async () => {
  expect(await under(120, { color: 1, translucence: 0.6 })).toBeCloseTo(0.4, 2);
  const ball = (translucenceDepth) =>
    filmOf(
      [thing(sphere(0.5), classicMaterial({ color: 1, translucence: 1, translucenceDepth }))],
      [sunAt(180, { shadows: true })],
    );
  expect([redAt(await ball(0.5)), redAt(await ball(4))]).toEqual(near([0, 0.75], 1));
});

describe('transparency', () => {
  const pane = (shader) => thing(square(2, 1), classicMaterial({ color: 1, diffuse: 0.5, ...shader }));
  const RED_GLASS = { transparency: [1, 0.5, 0] };

  test('works on each channel, over objects and over the background', async () => {
    const expected = near([0.8, 0.65, 0.5, 1]);
    expect(lanesAt(await filmOf([pane(RED_GLASS), wall(glowing(0.8))]))).toEqual(expected);
    expect(lanesAt(await filmOf([pane(RED_GLASS)], undefined, { atmosphere: { background: 0.8 } }))).toEqual(expected);
  });

  test('is alpha where nothing is behind', async () => {
    expect(lanesAt(await filmOf([pane({ transparency: 0.75 })]))).toEqual(near([0.125, 0.125, 0.125, 0.25]));
  });

  test('fades with thickness under an opacity depth', async () => {
    const murky = classicMaterial({ color: 0, transparency: 1, opacityDepth: 2 });
    const film = await filmOf([thing(sphere(0.5), murky)], [], { atmosphere: { background: 1 } });
    expect(redAt(film)).toBeCloseTo(0.5, 1);
  });

  test('under an opacity depth, casts a shadow as dark as it is thick', async () => {
    const murky = thing(sphere(0.5), classicMaterial({ transparency: 1, opacityDepth: 4 }), { shadowOnly: true });
    expect(redAt(await filmOf([murky, thing(square(2, -1))], [sunAt(0, { shadows: true })]))).toBeCloseTo(0.75, 2);
  });

  test('shows what lies behind twenty sheets', async () => {
    const sheets = Array.from({ length: 20 }, (_, index) =>
      thing(square(2, 0.1 + index / 10), classicMaterial({ transparency: 1 })),
    );
    expect(redAt(await filmOf([...sheets, wall(glowing(0.5))], []))).toBeCloseTo(0.5, 3);
  });

  test('bends light in previews, but not when raycasting', async () => {
    const lens = thing(sphere(0.9), classicMaterial({ transparency: 1 }));
    const scene = [lens, thing(square(4, -4), glowing(RIGHT_HALF))];
    expect([redAt(await filmOf(scene, []), 0.4), redAt(await filmOf(scene, [], { mode: undefined }), 0.4)]).toEqual(
      near([1, 0]),
    );
  });
});

describe('reflections', () => {
  const [red, green] = [
    [1, 0, 0],
    [0, 1, 0],
  ].map((color) => floatImage(2, 1, () => color));
  const blue = thing(square(2, 2), glowing([0, 0, 1]), { reflectOnly: true });
  const mirrored = async (shader, mode) => {
    const mirror = classicMaterial({
      model: 'phong',
      color: 0,
      specular: 1,
      reflectivity: 0.6,
      clearcoat: false,
      ...shader,
    });
    return lanesAt(
      await filmOf(
        [wall(mirror), blue],
        [],
        { mode, lighting: { type: 'own', surroundings: green } },
        { quality: 'standard' },
      ),
    ).slice(0, 3);
  };

  test('come from the map or the surroundings when raycasting', async () => {
    expect(await mirrored({}, 'raycast')).toEqual(near([0, 0.6, 0]));
    expect(await mirrored({ reflection: red }, 'raycast')).toEqual(near([0.6, 0, 0]));
    expect(await mirrored({ reflection: red, reflectBackground: true }, 'raycast')).toEqual(near([0, 0.6, 0]));
  });

  test('show objects in previews, unless a flag or a limit forbids it', async () => {
    expect(await mirrored({})).toEqual(near([0, 0, 0.6]));
    expect(await mirrored({ reflection: red, useReflectionMap: true })).toEqual(near([0.6, 0, 0]));
    expect(await mirrored({ reflectLimit: 0 })).toEqual(near([0, 0.6, 0]));
  });

  test('see through clear things', async () => {
    const mirror = wall(classicMaterial({ model: 'phong', color: 0, specular: 1, reflectivity: 1 }));
    const pane = thing(square(2, 1), classicMaterial({ transparency: 0.6 }), { reflectOnly: true });
    const film = await filmOf([mirror, pane, blue], [], { mode: undefined }, { quality: 'standard' });
    expect(lanesAt(film)).toEqual(near([0, 0, 0.6, 1]));
  });

  test('under a clearcoat are stronger at the rim than head on', async () => {
    const ball = thing(sphere(1), classicMaterial({ model: 'phong', color: 0 }));
    const film = await filmOf([ball], [], { lighting: { type: 'own', surroundings: red } });
    expect(redAt(film, 0.95)).toBeGreaterThan(redAt(film) * 1.4);
  });
});

test('layers blend as top * (1 - T) + below * T, across models', async () => {
  const top = { model: 'phong', color: [1, 0, 0], shinyness: 5 };
  const below = createMaterial({ baseColor: [0, 0.5, 1], specular: 0 });
  const shown = async (material) => lanesAt(await filmOf([wall(material)], [sunAt(20)]));
  const transparency = [0.25, 0.5, 1];
  const [upper, lower] = [await shown(classicMaterial(top)), await shown(below)];
  const expected = [...transparency.map((through, lane) => upper[lane] * (1 - through) + lower[lane] * through), 1];
  expect(await shown(layeredMaterial([below, classicMaterial({ ...top, transparency })]))).toEqual(near(expected));
});

test('a masked layer leaves each side exactly its own shader', async () => {
  const [rock, snow] = [classicMaterial({ model: 'blinn', color: 0.2 }), { model: 'phong', color: 1 }];
  const stack = layeredMaterial([rock, classicMaterial({ ...snow, transparency: RIGHT_HALF })]);
  const film = await filmOf([wall(stack)], [sunAt(20)]);
  expect([redAt(film, -0.5), redAt(film, 0.5)]).toEqual(
    near([await under(20, snow), await under(20, { model: 'blinn', color: 0.2 })], 4),
  );
});

test('a shading map recolours by hue and by mean', async () => {
  const shadingMap = floatImage(64, 64, (x, y) => [(x + 0.5) / 64, 1 - (y + 0.5) / 64, 0]);
  const film = await filmOf([wall(classicMaterial({ color: [0, 0, 0.6], diffuse: 1, shadingMap }))]);
  expect(lanesAt(film)).toEqual(near([2 / 3, 0.2, 0, 1]));
});

test('a shadow catcher shows the background, darkened by the share of light that is lost', async () => {
  const caster = thing(square(2), WHITE, { worldFromObject: translation([-2, 0, 1]), shadowOnly: true });
  const scene = [wall(classicMaterial({ useBackColor: true })), caster, thing(square(2, -1), glowing(1))];
  const lights = [sunAt(0, { shadows: true, intensity: 3 }), lightAt('ambient', [0, 0, 0], { ambientShade: 0 })];
  const film = await filmOf(scene, lights, { atmosphere: { background: 0.4 } });
  expect([redAt(film, -0.5), redAt(film, 0.5)]).toEqual(near([0.1, 0.4]));
});

test('the glow pass holds glowing surfaces that are not covered, even hidden ones', async () => {
  const source = classicMaterial({ color: 0, incandescence: 0.8, glowIntensity: 0.5, hideSource: true });
  const cover = thing(square(1, 1), WHITE, { worldFromObject: translation([-1, 0, 0]) });
  const film = await filmOf([wall(source), cover], undefined, {}, { passes: ['glow'] });
  expect([-0.5, 0.5].map((x) => lanesAt(film, x, 0, film.passes.glow)[0])).toEqual(near([0, 0.4]));
  expect(lanesAt(film, 0.5)).toEqual([0, 0, 0, 0]);
});

test('matte transparency changes the matte and not the colour', async () => {
  const material = withExtras(createMaterial(), { matteTransparency: math('multiply', RIGHT_HALF, 0.75) });
  const film = await filmOf([wall(material)], undefined, {}, { passes: ['matte'] });
  expect([-0.5, 0.5].map((x) => lanesAt(film, x, 0, film.passes.matte)[0])).toEqual(near([1, 0.25]));
  expect(greatestDifference(film.color, (await filmOf([wall(createMaterial())])).color)).toBeLessThan(1e-5);
});
