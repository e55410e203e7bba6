import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import {
  HAIR_GROWTH,
  HAIR_LOOK,
  HAIR_SHADING,
  HAIR_SIMULATION,
} from '../../../../../src/engine/look/motion/hair/hair-schema.ts';
import { renderFilm } from '../../../../../src/engine/render/render-film.ts';
import { openScene } from '../../../../support/scenes.ts';

const SHAKEN = {
  keys: [
    [1, [0, 0, 0]],
    [4, [1.5, 0.5, 0]],
    [7, [-1, 0, 1]],
    [10, [0, 0, 0]],
  ],
};
const BALL = { type: 'sphere', name: 'ball', radius: 1, segments: [16, 8] };
/** One hair on each guide, so that the strands are the guides. */
const BARE = { on: 'ball', follicles: 30, hairsPerClump: 1, length: 1, lengthRand: 0 };

const open = (hair, { ball, ...rest } = {}) =>
  openScene({ objects: [{ ...BALL, ...ball }], hair: [{ ...BARE, ...hair }], ...rest });

async function hairsAt(subject, frame) {
  const [strands] = await subject.strandsAt(frame);
  const points = Array.from(strands.widths, (_, point) => [...strands.positions.subarray(3 * point, 3 * point + 3)]);
  return Array.from(strands.starts.subarray(1), (end, hair) => points.slice(strands.starts[hair], end));
}
const distance = (a, b) => Math.hypot(...a.map((lane, axis) => lane - b[axis]));
const piecesOf = (hairs) => hairs.flatMap((hair) => hair.slice(1).map((point, index) => distance(point, hair[index])));
const furthest = (a, b) => Math.max(...a.flat().map((point, index) => distance(point, b.flat()[index])));

describe('simulation', () => {
  const STORM = { ball: { translate: SHAKEN }, fields: [{ type: 'radial', magnitude: 500 }] };

  test.each([
    {},
    { stiffness: 0, collideGround: true, groundHeight: -1.2 },
    { selfCollide: true, turbulenceStrength: 5 },
    { lengthFlex: 1, noStretch: true },
  ])('hair keeps its length in a storm, with %j', async (hair) => {
    const subject = open(hair, STORM);
    for (const frame of [1, 3, 5.3, 8, 20]) {
      for (const piece of piecesOf(await hairsAt(subject, frame))) expect(piece).toBeCloseTo(0.2, 5);
    }
  });

  test('lengthFlex lets it stretch', async () => {
    expect(Math.max(...piecesOf(await hairsAt(open({ lengthFlex: 1 }, STORM), 8)))).toBeGreaterThan(0.21);
  });

  test('limp hair comes to hang straight down', async () => {
    for (const hair of await hairsAt(open({ stiffness: 0, collide: false, drag: 0.1 }), 150)) {
      expect(distance(hair.at(-1), [hair[0][0], hair[0][1] - 1, hair[0][2]])).toBeLessThan(0.01);
    }
  });

  test('but stays out of its object, and above the ground', async () => {
    const points = (await hairsAt(open({ stiffness: 0, collideGround: true, groundHeight: -1.1 }), 60)).flat();
    expect(Math.min(...points.map((point) => Math.hypot(...point)))).toBeGreaterThan(0.95);
    expect(Math.min(...points.map(([, y]) => y))).toBeGreaterThan(-1.11);
  });

  test.each([
    { startCurveAttract: 1, collide: false },
    { motionDrag: 1, gravity: 0, collide: false },
  ])('with %j it moves as static hair does', async (hair) => {
    const moving = { ball: { translate: SHAKEN } };
    const still = await hairsAt(open({ simulationMethod: 'static' }, moving), 6);
    expect(furthest(await hairsAt(open(hair, moving), 6), still)).toBeLessThan(1e-5);
    expect(furthest(await hairsAt(open({}, moving), 6), still)).toBeGreaterThan(0.3);
  });

  const CUTS = [1, 5, 20].flatMap((segments) => [0.2, 0.6, 1, 3].map((length) => ({ segments, length })));

  test.each(CUTS)('hair of %j comes to rest', async (cut) => {
    const subject = open({ ...cut, collide: false });
    expect(furthest(await hairsAt(subject, 200), await hairsAt(subject, 201))).toBeLessThan(0.002);
  });

  test('a frame is the same whichever were asked for before', async () => {
    const [wandering, direct] = [open({ turbulenceStrength: 1 }, STORM), open({ turbulenceStrength: 1 }, STORM)];
    for (const frame of [9, 2, 14]) await hairsAt(wandering, frame);
    expect(await hairsAt(wandering, 6)).toEqual(await hairsAt(direct, 6));
  });
});

test.each([
  [{ on: 'bal' }, /"ball"/],
  [{ simulationMethod: 'dynamicOnly' }, /every follicle/],
  [{ simulationMethod: 'static', damp: 1 }, /damp/],
  [{ curlFrequency: 3 }, /curlFrequency/],
  [{ lights: ['nobody'] }, /lights/],
  [{ follicles: 200_000, hairsPerClump: 1000 }, /the limit is/],
])('%j is refused', async (hair, message) => {
  await expect(async () => open(hair).strandsAt(1)).rejects.toThrow(message);
});

describe('drawing', () => {
  const stroke = (y, z, width, color) =>
    `2\n${[-9, 9].map((x) => `${x},${y},${z},0,0,1,${width},${color},0`).join('\n')}\n`;
  const CAMERA = {
    position: [0, 0, 10],
    lookAt: [0, 0, 0],
    type: 'orthographic',
    orthographicWidth: 4,
    fit: 'horizontal',
  };
  const AMBIENT = { type: 'ambient', ambientShade: 0 };
  async function filmOf(strokes, scene = {}, shading = { castShadows: false }) {
    const subject = openScene(
      { strokes: [{ file: 'a.txt', ...shading }], lights: [AMBIENT], cameras: [CAMERA], ...scene },
      { 'a.txt': strokes },
    );
    const { color } = await renderFilm(await subject.shotAt(1, { aspect: 1 }), { width: 32, height: 32 });
    return (x, y) => [...color.subarray(4 * (32 * y + x), 4 * (32 * y + x + 1))];
  }

  test.each([0.01, 0.1, 0.4])('a hair %d wide covers exactly its own area', async (width) => {
    const pixel = await filmOf(stroke(0.03, 0, width, '1,1,1'));
    expect(Array.from({ length: 32 }, (_, y) => pixel(9, y)[3]).reduce((a, b) => a + b)).toBeCloseTo(8 * width, 4);
  });

  test('the nearer hair hides the other, and a surface hides both', async () => {
    const objects = [{ type: 'box', size: 1, translate: [0, 0, 3], shader: { model: 'lambert', color: [0, 0, 1] } }];
    const pixel = await filmOf(stroke(0, 0, 0.5, '1,0,0') + stroke(0, 1, 0.5, '0,1,0'), { objects });
    expect(pixel(2, 16)).toEqual([0, 1, 0, 1]);
    expect(pixel(16, 16).map(Math.sign)).toEqual([0, 0, 1, 1]);
  });

  test('hair shades a wall, but adds nothing to the shadow of an object', async () => {
    const hairs = Array.from(
      { length: 400 },
      (_, index) =>
        `2\n${[-1.5, 1.5].map((x) => `${(x / 30) + (index % 40) / 13 - 1.5},${1 + Math.floor(index / 40) / 15},2,0,0,1,0.3,1,1,1,0`).join('\n')}\n`,
    );
    const scene = {
      objects: [
        { type: 'box', size: [9, 9, 0.1] },
        { type: 'box', size: [1, 1, 0.1], translate: [1, 1.3, 1.9] },
      ],
      lights: [
        { ...AMBIENT, intensity: 0.2 },
        { type: 'directional', position: [0, 5, 5], shadows: true },
      ],
    };
    const [shaded, plain] = [await filmOf(hairs.join(''), scene, {}), await filmOf(hairs.join(''), scene)];
    expect(shaded(8, 21)[2]).toBeLessThan(0.5 * plain(8, 21)[2]);
    expect(shaded(24, 21)[2]).toBeCloseTo(plain(24, 21)[2], 2);
    expect(shaded(8, 31)).toEqual(plain(8, 31));
  });
});

describe('each parameter changes the strands or the picture', () => {
  const RAMP = [
    [0, 0.3],
    [1, 0.7],
  ];
  const CHECKER = { type: 'checker' };
  const BESIDE = {
    noStretch: { lengthFlex: 1 },
    attractionScale: { startCurveAttract: 0.5 },
    attractionDamp: { startCurveAttract: 0.5 },
    turbulenceFrequency: { turbulenceStrength: 1 },
    turbulenceSpeed: { turbulenceStrength: 1 },
    groundHeight: { collideGround: true },
    ...Object.fromEntries(
      ['repulsion', 'numCollideNeighbors', 'staticCling'].map((name) => [name, { selfCollide: true }]),
    ),
    ...Object.fromEntries(['noiseFrequency', 'noiseMethod', 'displacementScale'].map((name) => [name, { noise: 1 }])),
    curlFrequency: { curl: 2 },
    numUClumps: { subClumping: 1 },
    numVClumps: { subClumping: 1 },
    interpolationRange: { clumpInterpolation: 1 },
    spread1: { multiStreaks: 1 },
    spread2: { multiStreaks: 1 },
  };
  const VALUES = {
    on: ['other'],
    comb: [[1, 0, 0]],
    baldnessMap: [0.5, CHECKER],
    hairColor: ['red', CHECKER],
    specularColor: ['red'],
    simulationMethod: ['off', 'static'],
    noiseMethod: ['surfaceUV', 'clumpUV'],
    fields: [[]],
    numCollideNeighbors: [1],
    lights: [[]],
  };
  const { name: _, selected: __, ...shape } = { ...HAIR_GROWTH, ...HAIR_SIMULATION, ...HAIR_LOOK, ...HAIR_SHADING };

  async function outcomeOf(hair, isDrawn) {
    const subject = openScene({
      objects: [
        { ...BALL, translate: SHAKEN },
        { type: 'box', name: 'other' },
      ],
      fields: [{ type: 'radial', magnitude: 3 }],
      lights: [{ type: 'directional', position: [3, 3, -1], shadows: true }],
      cameras: [{ position: [0, 0, 7] }],
      hair: [{ on: 'ball', follicles: 100, hairsPerClump: 2, hairWidth: 0.05, ...hair }],
    });
    if (isDrawn)
      return (
        await renderFilm(await subject.shotAt(1, { aspect: 1 }), { width: 16, height: 16, quality: 'draft' })
      ).color.join();
    return (await subject.strandsAt(6))
      .flatMap((strands) => [strands.positions, strands.widths, strands.colors, strands.shines])
      .join();
  }

  test.each(Object.keys(shape))('%s', async (name) => {
    const { takes } = z.globalRegistry.get(shape[name]);
    const usual = shape[name].def.defaultValue;
    const guess = takes.includes('ramp')
      ? RAMP
      : takes === 'true or false'
        ? !usual
        : takes === 'whole number'
          ? 3
          : 0.65;
    const before = await outcomeOf({ ...BESIDE[name] }, name in HAIR_SHADING);
    for (const value of VALUES[name] ?? [guess]) {
      expect((await outcomeOf({ ...BESIDE[name], [name]: value }, name in HAIR_SHADING)) === before).toBe(false);
    }
  });
});
