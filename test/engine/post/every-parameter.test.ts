// No parameter may be accepted and ignored. Each is changed in turn, and the picture must change with it.
import { describe, expect, test } from 'vitest';
import { lookAt, translation } from '../../../src/engine/math/matrix.ts';
import * as defaults from '../../../src/engine/scene/effects.ts';
import { createMaterial } from '../../../src/engine/scene/material.ts';
import { cylinder, roundedCube, sphere } from '../../../src/engine/scene/shapes/primitives.ts';
import { DEFAULT_TOON_OUTLINES } from '../../../src/engine/scene/toon-outlines.ts';
import {
  box,
  card,
  developed,
  filmOf,
  grey,
  imageOf,
  largestChange,
  PLAIN_IMAGE_PLANE,
  painted,
  placed,
  viewOf,
} from '../../support/films.ts';

const glass = createMaterial({ alphaMode: 'blend', opacity: 0.1 });
const crossed = {
  topology: 'triangles',
  positions: Float32Array.of(-1, -1, 0, 1, -1, 0, 0, 1, 0, 0, -0.7, -1, 0, -0.7, 1, 0, 0.7, 0.2),
} as const;
const instances = [
  placed(card(3), [0, 0, -1]),
  placed(card(0.5), [3.5, 2.5, -1], { material: glass }),
  placed(card(0.5), [3.5, 1.5, -1]),
  placed(sphere(1.2, 10), [-1.5, 1.5, -0.5]),
  placed(box(0.9), [1.5, 1.4, -0.5]),
  placed({ ...cylinder(0.8, 1.2, 5), normals: undefined }, [-1.8, -1.5, 1], { material: glass }),
  placed(roundedCube(1.4, 0.05), [2, -1.5, 0.5]),
  placed(crossed, [0.2, -1.2, 3]),
];
const film = filmOf((x, y) => grey(0.1 + 0.4 * ((x + y) % 2)), instances, viewOf({ eye: [3, 3, 9] }));
film.passes.glow = painted((x, y) => grey(x > 10 && x < 20 && y > 10 && y < 14 ? x / 25 : 0));

const STRIPES = imageOf(4, (x) => grey(x % 2));
const LIGHT = { type: 'point', worldFromLight: translation([-1, 1, 2]), color: [1, 1, 1], intensity: 1, decay: 0 };
const CONE = { spread: 50, penumbra: 10, dropoff: 1, shadows: true };
const SPOT = {
  ...LIGHT,
  type: 'spot',
  cone: CONE,
  fog: defaults.DEFAULT_LIGHT_FOG,
  worldFromLight: lookAt([1, 4, 0], [1, 0, 0], [0, 0, 1]),
};
const UNEVEN = { radialNoise: 0.5, noise2d: 0.5 };
const SHADER_TYPES = ['off', 'spectral', 'rimHalo'];
const FOG_TYPES = { type: ['exponential', 'ball'] };

function changed(value) {
  if (Array.isArray(value)) return value.map((lane) => lane / 4 + 0.1);
  if (typeof value === 'boolean') return !value;
  return value === 0 ? 0.4 : value / 2;
}

const TOON = { ...DEFAULT_TOON_OUTLINES, lineWidth: 0.2, intersectionLines: true, lineExtend: 0.3 };
const { screenspaceWidth: _, distanceScaling, minPixelWidth, maxPixelWidth, ...TOON_IN_WORLD } = TOON;

/** A name, settings under which every one matters, the effects they make, and values to try where halving will not do. */
const GROUPS = [
  [
    'shader glow',
    { ...defaults.DEFAULT_SHADER_GLOW, starLevel: 1 },
    (glow) => ({ glow }),
    { glowType: SHADER_TYPES, haloType: SHADER_TYPES, rotation: [30], threshold: [0.6], eccentricity: [0.6] },
  ],
  [
    'light glow',
    { ...defaults.DEFAULT_LIGHT_GLOW, ...UNEVEN, starLevel: 1 },
    (glow) => ({ lights: [{ ...LIGHT, glow }] }),
    { type: ['exponential', 'ball', 'spectral', 'rainbow'], rotation: [30] },
  ],
  [
    'halo',
    defaults.DEFAULT_LIGHT_HALO,
    (halo) => ({ lights: [{ ...LIGHT, halo }] }),
    { type: ['exponential', 'ball', 'lensFlare', 'rimHalo'] },
  ],
  ['flare', defaults.DEFAULT_LENS_FLARE, (lensFlare) => ({ lights: [{ ...LIGHT, lensFlare }] }), {}],
  ['point fog', { ...defaults.DEFAULT_LIGHT_FOG, ...UNEVEN }, (fog) => ({ lights: [{ ...LIGHT, fog }] }), FOG_TYPES],
  ['spot fog', { ...defaults.DEFAULT_LIGHT_FOG, ...UNEVEN }, (fog) => ({ lights: [{ ...SPOT, fog }] }), FOG_TYPES],
  ['cone', CONE, (cone) => ({ lights: [{ ...SPOT, cone }] }), { dropoff: [20] }],
  [
    'light',
    { color: LIGHT.color, intensity: 1, decay: 0 },
    (light) => ({ lights: [{ ...SPOT, ...light }] }),
    { decay: [1, 2, 3] },
  ],
  [
    'lens',
    { fStop: 2, focalLength: 300, focalDistance: 4, autoFocus: false, unitsPerFoot: 1 },
    (depthOfField) => ({ depthOfField }),
    {},
  ],
  ['post filter', defaults.DEFAULT_POST_FILTER, (postFilter) => ({ postFilter }), {}],
  [
    'key',
    defaults.DEFAULT_CHROMA_KEY,
    (key) => ({
      imagePlanes: [
        {
          ...PLAIN_IMAGE_PLANE,
          priority: 1,
          image: imageOf(16, (x, y) => [x / 15, y % 2 ? x / 80 : 0, y / 15, 1]),
          mask: { type: 'chromaKey', ...key },
        },
      ],
    }),
    {},
  ],
  [
    'toon',
    TOON_IN_WORLD,
    (toon) => ({ outlines: [{ ...TOON, ...toon }] }),
    {
      profileLines: ['off', 'offsetMesh'],
      borderLines: ['off', 'shaderBoundary', 'openEdgeAndShaderBoundary'],
      lineWidthMap: [0.2, STRIPES],
      lineOpacityMap: [0.5, STRIPES],
      depthBias: [3],
      profileBreakAngle: [20],
      creaseBreakAngle: [120],
      borderBreakAngle: [120],
      intersectionBreakAngle: [20],
      creaseAngleMin: [60],
      intersectionAngleMin: [80],
      intersectionAngleMax: [180],
    },
  ],
  [
    'toon on screen',
    { screenspaceWidth: true, distanceScaling, minPixelWidth, maxPixelWidth },
    (toon) => ({ outlines: [{ ...TOON, ...toon }] }),
    { minPixelWidth: [3], maxPixelWidth: [0.3] },
  ],
];

describe.each(GROUPS)('%s', (_, settings, effectsOf, others) => {
  test.each(Object.keys(settings))('%s', (name) => {
    const before = developed(film, effectsOf(settings), instances);
    for (const value of others[name] ?? [changed(settings[name])]) {
      const after = developed(film, effectsOf({ ...settings, [name]: value }), instances);
      expect(largestChange(before, after)).toBeGreaterThan(0.005);
    }
  });

  test('is finite with every number at 0', () => {
    const zeros = Object.entries(settings).map(([name, value]) => [name, typeof value === 'number' ? 0 : value]);
    expect(developed(film, effectsOf(Object.fromEntries(zeros)), instances).color.every(Number.isFinite)).toBe(true);
  });
});
