import { describe, expect, test } from 'vitest';
import { filterTable } from '../../../src/engine/formats/angles/angle-table.ts';
import { matrixOf } from '../../../src/engine/look/values/transform.ts';
import {
  DEFAULT_EULER_FILTER,
  EULER_MODES,
  EULER_REFERENCES,
  filterEuler,
} from '../../../src/engine/math/euler-filter.ts';
import { randomAt } from '../../../src/engine/math/random.ts';

const filter = (samples, options = {}, order = 'xyz') =>
  filterEuler(samples, { ...DEFAULT_EULER_FILTER, ...options }, order);
const smoothTrack = Array.from({ length: 200 }, (_, step) => [7 * step, 130 * Math.sin(step / 15), -4 * step]);

/** The same orientations as a capture program would give them: mirrored at random, and with turns added. */
const scrambled = (order) =>
  smoothTrack.map((angles, step) => {
    const isMirrored = step > 0 && randomAt(step, 9, 1) < 0.5;
    return angles.map((angle, axis) => {
      const mirrored = 'xyz'[axis] === order[1] ? 180 - angle : angle + 180;
      return (isMirrored ? mirrored : angle) + (step && 360 * Math.floor(5 * randomAt(step, axis, 1) - 2));
    });
  });

describe.each(['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'])('in the order %s', (rotationOrder) => {
  const given = scrambled(rotationOrder);
  const gap = (a, b) => Math.max(...a.flat().map((lane, at) => Math.abs(lane - b.flat()[at])));
  const matrix = (rotate) => matrixOf({ rotate, rotationOrder, translate: [0, 0, 0], scale: [1, 1, 1] });

  test('every mode keeps every orientation', () => {
    for (const smooth of EULER_MODES) {
      for (const nearestTo of EULER_REFERENCES) {
        const filtered = filter(given, { smooth, nearestTo, weight: [1, 3, 0.5] }, rotationOrder);
        expect(Math.max(...filtered.map((angles, step) => gap(matrix(angles), matrix(given[step]))))).toBeLessThan(
          1e-9,
        );
      }
    }
  });

  test('the smooth track comes back', () => {
    expect(gap(given, smoothTrack)).toBeGreaterThan(360);
    expect(gap(filter(given, {}, rotationOrder), smoothTrack)).toBeLessThan(1e-9);
  });
});

test.each([
  [{ smooth: 'none' }, [400, 530, -20]],
  [{ smooth: 'wrap' }, [40, 170, -20]],
  [{ smooth: 'turns' }, [400, 530, 700]],
  [{ smooth: 'turns', nearestTo: 'zero' }, [40, 170, -20]],
  [{ smooth: 'turns', nearestTo: 'initial' }, [400, 530, 340]],
  [{ smooth: 'turns', initialRotation: [-300, 0, 0] }, [-320, -190, -20]],
])('%j', (options, expected) => {
  expect(
    filter(
      [400, 530, -20].map((x) => [x, 0, 0]),
      options,
    ).map(([x]) => x),
  ).toEqual(expected);
});

test('weights choose between the two solutions', () => {
  const samples = [
    [0, 0, 0],
    [170, 0, 0],
  ];
  expect(filter(samples)[1]).toEqual([170, 0, 0]);
  expect(filter(samples, { weight: [9, 1, 1] })[1]).toEqual([-10, 180, 180]);
});

describe('a table', () => {
  const clean = (content, options = {}) => filterTable(content, 'a.csv', { ...DEFAULT_EULER_FILTER, ...options });

  test.each([
    ['positions', 'f,tx,ty,tz,rx,ry,rz\n1,0,0,0,170,0,0\n2,900,0,0,-175.50,0,0\n', '-175.50', '184.50'],
    ['decimal commas', 'Take 3\r\n\r\nRot X;Rot Y;Rot Z\r\n170,5;0;0\r\n-175,5;0;0\r\n', '-175,5', '184,5'],
    ['quoted decimal commas', 'x,y,z\n"170,5",0,0\n"-175,5",0,0\n', '-175,5', '184,5'],
    ['gaps and units', 'roll\tpitch\tyaw\ndeg\tdeg\tdeg\n170\t0\t0\n\t\t\nNaN\t0\t0\n−175°\t0\t0\n', '−175°', '185°'],
    ['no headings', '1,170,0,0\n2,-175,0,0\n', '-175', '185'],
    [
      'rows of headings',
      ',Position,Position,Position,Rotation,Rotation,Rotation\nFrame,X,Y,Z,X,Y,Z\n1,0,0,0,170,0,0\n2,900,0,0,-175,0,0\n',
      '-175',
      '185',
    ],
  ])('with %s changes only the angle that flips', (_, content, from, to) => {
    expect(clean(content).csv).toBe(content.replace(from, to));
  });

  test('the order of the columns is the rotation order', () => {
    expect(clean('Zrotation,Xrotation,Yrotation\n0,89,0\n180,89,180\n').csv).toContain('\n0,91,0\n');
  });

  test('radians', () => {
    expect(clean('x,y,z\n3,0,0\n-3,0,0\n', { radians: true }).csv).toContain('3.283185307,0,0');
    expect(clean('x,y,z\n3,0,0\n-3,0,0\n').warnings).toEqual([expect.stringContaining('--radians')]);
  });

  test.each([
    ['x,y,z\n1,oops,3\n1,2,3\n', /row 2, column y: "oops"/],
    ['x;y;z\n1.5;0;0\n1,234;0;0\n', /row 3, column x/],
    ['x,y,z,w\n0,0,0,1\n', /--columns/],
    ['', /--columns/],
  ])('%j is refused', (content, message) => {
    expect(() => clean(content)).toThrow(message);
  });
});
