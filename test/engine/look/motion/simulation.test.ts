// Whole scene files against known answers.
import { describe, expect, test } from 'vitest';
import { forEachVertex } from '../../../../src/engine/backend/raster/placement.ts';
import { Bounds } from '../../../../src/engine/math/bounds.ts';
import { IDENTITY } from '../../../../src/engine/math/vector.ts';
import { previewSubject } from '../../../../src/engine/render/driver.ts';
import { renderFrames } from '../../../../src/engine/render/render-frames.ts';
import { openScene } from '../../../support/scenes.ts';

const G = 9.81;
const CAMERAS = [{ position: [0, 0, 10], lookAt: [0, 0, 0] }];
const VACUUM = { airDensity: 0, floor: false };
const ball = (more) => ({ type: 'sphere', name: 'a', radius: 0.5, segments: [12, 6], ...more });
const sheet = (more) => ({ type: 'plane', name: 'a', segments: [6, 6], ...more });
const keyed = (from, to) => ({
  keys: [
    [1, from],
    [25, to],
  ],
});
const near = (lanes, digits = 4) => lanes.map((lane) => expect.closeTo(lane, digits));

/** Frame 25 is one second in. */
async function meshAt(scene, name = 'a', frame = 25) {
  const shot = await openScene({ cameras: CAMERAS, lights: [], ...scene }).shotAt(frame, { aspect: 1 });
  const instances = shot.scene.instances.filter(({ owners }) => owners.includes(name));
  const bounds = new Bounds();
  forEachVertex(instances, IDENTITY, bounds.include);
  return { instances, center: bounds.center, low: bounds.low, high: bounds.high };
}

async function filmsOf(scene, frames) {
  const films = [];
  const options = { view: { aspect: 1 }, width: 24, height: 24, quality: 'draft' };
  await renderFrames(
    openScene(scene),
    frames.map((frame) => ({ frame })),
    options,
    async ({ film }) => void films.push(film),
  );
  return films;
}

describe('bodies', () => {
  const drop = (body, more) =>
    meshAt({ objects: [ball()], bodies: [{ object: 'a', ...body }], dynamics: VACUUM, ...more });

  test('free fall is g t² / 2', async () => {
    expect((await drop({ velocity: [1, 2, 0] })).center).toEqual(near([1, 2 - G / 2, 0]));
  });

  test('drag and buoyancy follow their closed form', async () => {
    const [rate, gravity] = [(0.8 * 0.5) / 2, G * (1 - 0.5 / 2)];
    const travel = (1 - Math.exp(-rate)) / rate;
    const { center } = await drop(
      { velocity: [3, 0, 0], density: 2, dragCoeff: 0.8 },
      { dynamics: { floor: false, airDensity: 0.5 } },
    );
    expect(center).toEqual(near([3 * travel, (-gravity * (1 - travel)) / rate, 0]));
  });

  test('a drag field, however strong, only ever brakes', async () => {
    const slowed = (magnitude) =>
      drop({ velocity: [3, 0, 0] }, { dynamics: { ...VACUUM, gravity: 0 }, fields: [{ type: 'drag', magnitude }] });
    expect((await slowed(2)).center[0]).toBeCloseTo(1.5 * (1 - Math.exp(-2)), 3);
    expect((await slowed(1e8)).center[0]).toBeCloseTo(0, 1);
  });

  test.each([
    ['gravity', G / 2],
    ['magnet', 1 / 8],
  ])('a light pushes a mass of 4 as %s', async (force, distance) => {
    const lights = [{ type: 'directional', name: 'l', position: [-1, 0, 0] }];
    const { center } = await drop(
      { density: 4 },
      { lights, forces: [{ light: 'l', force }], dynamics: { ...VACUUM, gravity: 0 } },
    );
    expect(center).toEqual(near([distance, 0, 0]));
  });

  test('a wall gives back its share of the speed', async () => {
    const { center } = await drop(
      { velocity: [4, 0, 0] },
      { dynamics: { ...VACUUM, gravity: 0, right: 2.5, elasticity: 0.5 } },
    );
    expect(center[0]).toBeCloseTo(1, 1);
  });

  test('equal balls swap their velocities', async () => {
    const objects = [ball(), ball({ name: 'b', translate: [3, 0, 0] })];
    const bodies = [
      { object: 'a', velocity: [4, 0, 0], elasticity: 1 },
      { object: 'b', elasticity: 1 },
    ];
    const scene = { objects, bodies, dynamics: { ...VACUUM, gravity: 0 } };
    expect([(await meshAt(scene)).center[0], (await meshAt(scene, 'b')).center[0]]).toEqual(near([2, 5], 1));
  });

  test('a tilted box comes to lie flat on a passive sheet', async () => {
    const objects = [
      { type: 'box', name: 'a', size: 1, translate: [0, 3, 0], rotate: [0, 0, 25] },
      sheet({ name: 'b', size: [20, 20], translate: [0, 1, 0] }),
    ];
    const bodies = [
      { object: 'a', elasticity: 0.2, friction: 0.5 },
      { object: 'b', type: 'passive' },
    ];
    const { low, high } = await meshAt({ objects, bodies }, 'a', 72);
    expect([low[1], high[1]]).toEqual(near([1, 2], 1));
  });
});

describe('soft bodies and warps', () => {
  const chased = (goal, dynamics) =>
    meshAt({
      objects: [ball({ translate: keyed([0, 0, 0], [3, 1, 0]) })],
      softBodies: [{ object: 'a', goal }],
      dynamics,
    });

  test('goal 1 follows exactly, whatever pulls', async () => {
    const { low, high } = await chased(1, { gravity: 5 });
    expect([...low, ...high]).toEqual(near([2.5, 0.5, -0.5, 3.5, 1.5, 0.5], 5));
  });

  test('goal 0 does not follow at all, and falls freely', async () => {
    expect((await chased(0, VACUUM)).center).toEqual(near([0, -G / 2, 0]));
  });

  test('a pinned sheet hangs by its own length', async () => {
    const softBodies = [{ object: 'a', pins: [{ min: [-1, 0, -1], max: [-1, 0, 1] }] }];
    const { low, high } = await meshAt({ objects: [sheet()], softBodies, dynamics: { floor: false } }, 'a', 120);
    expect([low[1], high[1]]).toEqual(near([-2, 0], 1));
  });

  test('a warp moves what is linked to it along the light', async () => {
    const lights = [{ type: 'directional', name: 'l', position: [0, -1, 0], intensity: 0.5 }];
    const scene = {
      objects: [sheet(), sheet({ name: 'b' })],
      lights,
      warps: [{ light: 'l', object: 'a', warpIntensity: 3 }],
    };
    const [moved, other] = [await meshAt(scene), await meshAt(scene, 'b')];
    expect([moved.center[1], other.center[1], moved.instances[0].geometry.normals[1]]).toEqual(near([1.5, 0, 1]));
  });
});

describe('particles', () => {
  const TUBES = { object: 'a', renderType: 'tube', streak: 0, size: 1e-5, rate: 240, speedRange: 0, lifespanMin: 50 };
  const emitted = (emitter, dynamics = VACUUM, frame = 25) =>
    meshAt({ objects: [sheet()], particles: [{ ...TUBES, ...emitter }], dynamics }, 'aParticles', frame);
  const countOf = async (...given) => ((await emitted(...given)).instances[0]?.geometry.indices.length ?? 0) / 45;

  test('solids rise to v² / 2g, and gas as far as its decay lets it', async () => {
    expect((await emitted({ motionType: 'solid' })).high[1]).toBeCloseTo(25 / (2 * G), 2);
    expect((await emitted({ speedDecay: 0.01 })).high[1]).toBeCloseTo((5 * 0.99) / Math.log(100), 2);
  });

  test('they leave a squashed ball square to its surface, so mostly up and down', async () => {
    const objects = [ball({ scale: [4, 0.01, 4], segments: [12, 5] })];
    const { high } = await meshAt(
      { objects, particles: [{ ...TUBES, speedDecay: 1 }], dynamics: VACUUM },
      'aParticles',
    );
    expect(high[1]).toBeGreaterThan(4.5);
    expect(high[0]).toBeLessThan(2.5);
  });

  test('they are born at their rate, die, and split once', async () => {
    expect(await countOf({})).toBe(240);
    expect(await countOf({ lifespanMin: 6, lifespanMax: 6 })).toBe(60);
    expect(await countOf({ endFrame: 3, splitTime: 0.1, numChildren: 3 })).toBe(60);
    expect(await countOf({ endFrame: 3, collisions: true, hitMethod: 'die' }, { ceiling: 1 })).toBe(0);
  });

  test('fast ones do not pass through a thin mesh', async () => {
    const objects = [sheet(), ball({ name: 'shell', radius: 3 })];
    const particles = [{ ...TUBES, speed: 100, spread: 180, collisions: true }];
    const { low, high } = await meshAt(
      { objects, particles, bodies: [{ object: 'shell', type: 'passive' }], dynamics: VACUUM },
      'aParticles',
    );
    expect(Math.max(...high, ...low.map(Math.abs))).toBeLessThan(3);
  });

  test('stiff hair stands at its length, and limp hair hangs', async () => {
    const hair = {
      motionType: 'hair',
      streak: undefined,
      speedRange: undefined,
      lifespanMin: undefined,
      hairLengthMin: 2,
    };
    expect((await emitted({ ...hair, hairStiffness: 1 })).high[1]).toBeCloseTo(2, 3);
    expect((await emitted({ ...hair, hairStiffness: 0, uBend: 1 }, VACUUM, 200)).low[1]).toBeCloseTo(-2, 1);
  });

  test('a lone blob is as large as its size', async () => {
    const { low, high } = await emitted({ renderType: 'blobby', rate: 1, size: 1 });
    expect(high[0] - low[0]).toBeCloseTo(1, 1);
  });

  test('gas is hidden by what stands before it', async () => {
    const centreWith = async (z) => {
      const objects = [ball({ translate: [0, 0, z], visible: false }), { type: 'box', size: [9, 9, 0.1] }];
      const [{ color }] = await filmsOf(
        { objects, lights: [], cameras: CAMERAS, particles: [{ object: 'a', speed: 0, size: 1 }] },
        [9],
      );
      return color[4 * (12 * 24 + 12)];
    };
    expect([await centreWith(2), await centreWith(-2)]).toEqual(near([1, 0], 1));
  });
});

describe('time', () => {
  const THROWN = {
    objects: [ball({ translate: [0, 3, 0] })],
    bodies: [{ object: 'a', velocity: [3, 0, 0] }],
    render: { frames: '1-12' },
  };
  const SMOKING = { ...THROWN, particles: [{ object: 'a', collisions: true }], fields: [{ type: 'turbulence' }] };

  test.each([
    ['moving', SMOKING],
    ['still', { ...SMOKING, bodies: undefined }],
  ])('over %s surfaces, a frame is the same in any order, with one camera', async (_, scene) => {
    const [[alone], [late, early, again]] = [await filmsOf(scene, [9]), await filmsOf(scene, [12, 3, 9])];
    expect(again.color).toEqual(alone.color);
    expect(early.color).not.toEqual(alone.color);
    expect(early.camera.worldFromCamera).toEqual(near(late.camera.worldFromCamera));
  });

  test('surfaces are rendered once only if no keyframe or body touches them', async () => {
    const isStill = async (more) =>
      (await openScene({ ...SMOKING, bodies: undefined, ...more }).shotAt(2, { aspect: 1 })).hasStillSurfaces;
    const changes = [
      { particles: [{ object: 'a', rate: keyed(1, 9) }] },
      { objects: [ball({ radius: keyed(1, 2) })] },
      THROWN,
    ];
    expect(await Promise.all(changes.map(isStill))).toEqual([true, false, false]);
  });

  test('the poster is the frame in which most has happened, or the one asked for', async () => {
    const posterAmong = async (dynamics) => {
      const [posters, frames] = [[], []];
      const sink = {
        poster: async (picture) => posters.push(picture),
        frame: async (_, picture) => frames.push(picture),
      };
      await previewSubject(
        openScene({ ...SMOKING, bodies: undefined, dynamics }),
        { size: 24, frames: 3, quality: 'draft' },
        sink,
      );
      return posters.map((poster) => frames.indexOf(poster));
    };
    expect([
      await posterAmong({}),
      await posterAmong({ posterFrame: 5 }),
      await posterAmong({ posterFrame: 2 }),
    ]).toEqual([[2], [1], [-1]]);
  });

  // biome-ignore format: a table
  test.each([
    [{ particles: [{ object: 'a' }], fields: [{ type: 'drag', magnitude: -1e4 }] }, /particles\[0\].*unstable at frame/],
    [{ softBodies: [{ object: 'a' }], fields: [{ type: 'vortex', magnitude: 1e9 }] }, /unstable/],
    [{ bodies: [{ object: 'a', velocity: [1, 0, 0] }], fields: [{ type: 'drag', magnitude: -1e9 }] }, /unstable/],
    [{ particles: [{ object: 'a', rate: 1e9 }] }, /more than 2000000 particles/],
    [{ particles: [{ object: 'a', startFrame: -20_000 }] }, /more than 10000 frames/],
    [{ particles: [{ object: 'aa' }] }, /particles\[0\]\.object/],
    [{ particles: [{ object: 'a' }], bodies: [{ object: 'b', type: 'passive' }] }, /bodies\[0\]\.object/],
    [{ particles: [{}] }, /"object" or a "light"/],
    [{ particles: [{ object: 'a', mass: 1 }] }, /mass.*"solid"/],
    [{ particles: [{ object: 'a', lifespanMax: 3 }] }, /lifespanMin is 10/],
    [{ softBodies: [{ object: 'a', convert: true, hideOriginal: true }] }, /hideOriginal/],
    [{ softBodies: [{ object: 'a', pins: [{ min: [5, 5, 5], max: [6, 6, 6] }] }] }, /no vertex/],
    [{ softBodies: [{ object: 'a' }], bodies: [{ object: 'a' }] }, /already moved/],
    [{ fields: [{ type: 'radial' }] }, /nothing here is simulated/],
  ])('%j is refused', (scene, message) => expect(meshAt({ objects: [ball()], ...scene })).rejects.toThrow(message));
});
