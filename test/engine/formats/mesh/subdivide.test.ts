import { expect, test } from 'vitest';
import { levelsWithin, subdivide } from '../../../../src/engine/formats/mesh/subdivide.ts';
import { refusal } from '../../../support/models.ts';

const CUBE = {
  positions: Float32Array.from({ length: 24 }, (_, at) => ((Math.floor(at / 3) >> (at % 3)) & 1 ? 1 : -1)),
  corners: [0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5],
  sizes: [4, 4, 4, 4, 4, 4],
};
const SQUARE = { positions: Float32Array.of(0, 0, 0, 6, 0, 0, 6, 6, 0, 0, 6, 0), corners: [0, 1, 2, 3], sizes: [4] };
const run = (mesh, options) => subdivide(mesh, { levels: 1, ...options }, 'a.usd');
const creased = (sharpness) => ({ ...CUBE, creases: new Array(24).fill(sharpness) });

test.each([
  ['one step', CUBE, { toLimit: false }, 5 / 9],
  ['the limit', CUBE, {}, 1 / 2],
  ['the same limit from further down', CUBE, { levels: 3 }, 1 / 2],
  ['sharp creases', creased(10), { levels: 2 }, 1],
  ['creases that last half a step', creased(0.5), { toLimit: false }, (1 + 5 / 9) / 2],
  ['a sharp point', { ...CUBE, peaks: new Array(8).fill(10) }, { levels: 2 }, 1],
  ['the bilinear scheme', CUBE, { scheme: 'bilinear' }, 1],
])("a cube's corner after %s", (_, mesh, options, reach) => {
  expect([...run(mesh, options).positions.subarray(21, 24)]).toEqual(new Array(3).fill(expect.closeTo(reach, 5)));
});

test('a border is a B-spline, unless its corners are kept', () => {
  expect([...run(SQUARE).positions.subarray(0, 3)]).toEqual([1, 1, 0]);
  expect([...run(SQUARE, { border: 'corners' }).positions.subarray(0, 3)]).toEqual([0, 0, 0]);
});

test('each corner of any polygon gives quads that know their polygon', () => {
  const house = {
    positions: Float32Array.of(...SQUARE.positions, 3, 9, 0),
    corners: [0, 1, 2, 3, 3, 2, 4],
    sizes: [4, 3],
  };
  expect([...run(house, { levels: 2 }).sourcePolygons]).toEqual([...new Array(16).fill(0), ...new Array(12).fill(1)]);
});

test('UVs keep their seams, values at points are spread evenly, and marks stay on their sides', () => {
  const uvs = {
    width: 2,
    isSmooth: true,
    values: [0, 0, 1, 0, 1, 1, 0, 1],
    indices: CUBE.corners.map((_, at) => at % 4),
  };
  const marks = CUBE.corners.map((_, side) => Number(side === 0));
  const finer = run({ ...CUBE, layers: [uvs, { width: 1, values: [8, 0, 0, 0, 0, 0, 0, 0] }], marks: [marks] });
  const [{ values, indices }, weights] = finer.layers;
  const firstQuad = [0, 1, 2, 3];
  expect(firstQuad.flatMap((corner) => [...values.subarray(2 * indices[corner], 2 * indices[corner] + 2)])).toEqual([
    0, 0, 0.5, 0, 0.5, 0.5, 0, 0.5,
  ]);
  expect(firstQuad.map((corner) => weights.values[finer.corners[corner]])).toEqual([8, 4, 2, 4]);
  expect([...finer.marks[0].keys()].filter((side) => finer.marks[0][side])).toEqual([0, 7]);
});

test('levels are fitted to a budget, and refused past the limit before any work', () => {
  expect([47, 48, 1000, Infinity].map((most) => levelsWithin(CUBE, 5, most))).toEqual([0, 1, 3, 5]);
  expect(() => run(CUBE, { levels: 12 })).toThrow(expect.objectContaining(refusal('limit', /a\.usd.*triangles/)));
});
