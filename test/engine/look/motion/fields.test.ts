import { expect, test } from 'vitest';
import { Clock } from '../../../../src/engine/look/motion/clock.ts';
import { fieldOf } from '../../../../src/engine/look/motion/fields/field.ts';
import { FIELD } from '../../../../src/engine/look/motion/fields/field-schema.ts';
import { createPoints } from '../../../../src/engine/look/motion/points.ts';
import { rampAt } from '../../../../src/engine/look/motion/ramp.ts';

/** On a mass of 2, over a very short step. */
function forceOf(field, position, velocity = [0, 0, 0]) {
  const point = createPoints(1, 2);
  point.positions.set(position);
  point.velocities.set(velocity);
  const forces = new Float64Array(3);
  fieldOf(FIELD.parse(field))(point, { seconds: 1e-7, time: 0, from: 0, to: 1 }, forces);
  return [...forces];
}

const FADE = [
  [0, 1],
  [1, 0],
];
const push = (more) => ({ type: 'uniform', ...more });

// biome-ignore format: a table
test.each([
  [{ type: 'gravity', magnitude: 3 }, [1, 2, 3], [0, -6, 0]],
  [push({ magnitude: 3, rotate: [0, 0, 90] }), [1, 2, 3], [0, 3, 0]],
  [{ type: 'air', speed: 5, magnitude: 2 }, [0, 0, 0], [8, -2, 0], [1, 1, 0]],
  [{ type: 'air', spread: 30 }, [1, 1, 0], [0, 0, 0]],
  [{ type: 'drag', magnitude: 3 }, [0, 0, 0], [-3, -6, 0], [1, 2, 0]],
  [{ type: 'drag', direction: [0, 1, 0] }, [0, 0, 0], [0, -2, 0], [1, 2, 0]],
  [{ type: 'newton', magnitude: 8 }, [0, 2, 0], [0, -4, 0]],
  [{ type: 'newton' }, [0, 0, 0], [0, 0, 0]],
  [{ type: 'radial', translate: [1, 0, 0] }, [4, 4, 0], [0.6, 0.8, 0]],
  [{ type: 'vortex', pull: 0.5 }, [2, 7, 0], [-1, 0, -2]],
  [{ type: 'volumeAxis', volumeShape: 'cylinder', alongAxis: 1, aroundAxis: 2, awayFromAxis: 3 }, [0.5, 0.5, 0], [3, 1, -2]],
  [{ type: 'volumeAxis', volumeShape: 'torus', alongAxis: 1 }, [1, 0.2, 0], [0, 0, -1]],
  [{ type: 'volumeAxis', volumeShape: 'curve', curve: [[0, 0, 0], [2, 0, 0], [2, 2, 0]], alongAxis: 1 }, [2.1, 1, 0], [0, 1, 0]],
  [push({ attenuation: 2 }), [0, 1, 0], [0.25, 0, 0]],
  [push({ maxDistance: 4, falloffCurve: FADE }), [0, 1, 0], [0.75, 0, 0]],
  [push({ maxDistance: 4 }), [0, 5, 0], [0, 0, 0]],
  [push({ volumeShape: 'cube' }), [0.9, 0.9, 0.9], [1, 0, 0]],
  [push({ volumeShape: 'sphere' }), [0.9, 0.9, 0.9], [0, 0, 0]],
  [push({ volumeShape: 'sphere', volumeExclusion: true }), [0.9, 0.9, 0.9], [1, 0, 0]],
  [push({ volumeShape: 'cone' }), [0.4, 0.5, 0], [0, 0, 0]],
  [push({ volumeShape: 'cone', axialMagnitude: FADE }), [0.4, -0.5, 0], [0.75, 0, 0]],
  [push({ volumeShape: 'cylinder', volumeSweep: 180 }), [0, 0, 0.5], [0, 0, 0]],
  [push({ volumeShape: 'sphere', trapInside: 0.5 }), [0, 1.5, 0], [0, -40, 0]],
])('%j at %j is %j', (field, position, expected, velocity = undefined) => {
  expect(forceOf(field, position, velocity)).toEqual(expected.map((lane) => expect.closeTo(lane, 4)));
});

test('turbulence is about as strong as its magnitude, and pushes no way on the whole', () => {
  const lanes = Array.from({ length: 300 }, (_, at) =>
    forceOf({ type: 'turbulence' }, [at * 0.37, at * 0.71, at * 1.13]),
  );
  expect(Math.hypot(...lanes.flat()) / Math.sqrt(lanes.length)).toBeGreaterThan(0.7);
  expect(Math.abs(lanes.reduce((sum, [x]) => sum + x, 0)) / lanes.length).toBeLessThan(0.1);
});

test.each([
  ['none', 0],
  ['linear', 0.25],
  ['smooth', 0.15625],
  ['spline', 0.203125],
])('a quarter along a ramp, %s gives %d', (kind, value) => {
  const entries = [
    [0.2, 0, kind],
    [0.6, 1],
  ];
  expect([0, 0.3, 1].map((position) => rampAt(entries, position))).toEqual([0, expect.closeTo(value, 9), 1]);
});

test('the clock steps once a frame, goes back to the first frame asked for, and refuses a far one at once', async () => {
  let steps = 0;
  const advance = async (state) => {
    steps++;
    state[0]++;
  };
  const clock = new Clock({
    definition: {},
    startFrame: 1,
    start: async () => new Float64Array(1),
    advance,
    positionsOf: (state) => state,
  });
  const seen = [];
  for (const frame of [50, 51, 52, 51, -4]) seen.push((await clock.at(frame))[0]);
  await expect(clock.at(20_000)).rejects.toMatchObject({ code: 'limit' });
  expect([seen, steps]).toEqual([[49, 50, 51, 50, 0], 52]);
});
