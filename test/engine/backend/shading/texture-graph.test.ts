import { expect, test } from 'vitest';
import { Heap } from '../../../../src/engine/backend/runtime/heap.ts';
import { GraphCompiler } from '../../../../src/engine/backend/shading/graph-compiler.ts';
import { isConstant } from '../../../../src/engine/backend/shading/program-steps.ts';
import { TextureStore } from '../../../../src/engine/backend/shading/texture-store.ts';
import { attribute, combine, math, swizzle } from '../../../../src/engine/scene/texture-graph.ts';
import { graphValue } from '../../../support/graph-value.ts';
import { channel, colorAt, floatImage, fromFront, pixelAt, place, square, unlit } from '../../../support/shots.ts';

const heap = new Heap();
const createCompiler = () => new GraphCompiler(heap, new TextureStore(heap));
const painted = (graph, size = 64) => fromFront([place(square(), unlit(graph))], {}, { quality: 'draft', size });
const UV = attribute('uv0');

function folded(graph) {
  const operand = createCompiler().compile(graph);
  expect(isConstant(operand)).toBe(true);
  return [...heap.floats(operand, 4)];
}

const [SIGNED, POSITIVE, FRACTION] = [
  [-7.3, 0.4, 12.9, -0.02],
  [0.03, 2.5, 1, 40],
  [0.1, 0.9, 0.5, 0.35],
];
const OPERANDS = {
  ...Object.fromEntries(
    ['abs', 'floor', 'fract', 'sign', 'exp', 'sin', 'cos', 'length', 'normalize'].map((name) => [name, [SIGNED]]),
  ),
  ...Object.fromEntries(
    ['add', 'subtract', 'multiply', 'divide', 'modulo', 'min', 'max', 'step', 'dot', 'cross'].map((name) => [
      name,
      [SIGNED, POSITIVE],
    ]),
  ),
  sqrt: [POSITIVE],
  log: [POSITIVE],
  acos: [[-1, -0.3, 0.7, 1]],
  atan2: [SIGNED, [-1, -3, 2, 5]],
  power: [
    [0.2, -2, -2, 0],
    [2.2, 3, 2, 0.5],
  ],
  mix: [SIGNED, POSITIVE, FRACTION],
  clamp: [SIGNED, FRACTION, 2],
  smoothstep: [0.2, 0.8, FRACTION],
};

test.each(Object.entries(OPERANDS))('%s agrees with the plain reference', (operation, inputs) => {
  const graph = math(operation, ...inputs);
  for (const [lane, expected] of graphValue(graph).entries()) {
    expect(Math.abs(folded(graph)[lane] - expected)).toBeLessThan(1e-4 * Math.max(1, Math.abs(expected)));
  }
});

test('swizzles and combinations pad as constants do', () => {
  for (const graph of [
    swizzle([1, 2, 3, 4], 'b'),
    swizzle([1, 2, 3, 4], 'ar'),
    swizzle([5, 6], 'abgr'),
    combine(7, [8, 9]),
    combine(1, 2, 3, 4),
  ]) {
    expect(folded(graph)).toEqual(graphValue(graph));
  }
});

test('undefined arithmetic stays finite', () => {
  for (const graph of [
    math('divide', 1, 0),
    math('modulo', 1, 0),
    math('sqrt', -1),
    math('log', 0),
    math('normalize', 0),
    math('acos', 2),
    math('exp', 1e4),
  ]) {
    expect(folded(graph).every(Number.isFinite)).toBe(true);
  }
});

test('a graph compiles to one instruction for each distinct step that varies', () => {
  const compiler = createCompiler();
  const scaled = () => math('multiply', attribute('uv0'), math('add', 1, math('sqrt', 4)));
  compiler.compile(math('add', scaled(), scaled()));
  expect(compiler.registerCount).toBe(3);
});

test('a varying graph agrees with the reference across a picture', async () => {
  const wave = math('abs', math('sin', math('multiply', UV, 5)));
  const graph = math(
    'mix',
    combine(swizzle(wave, 'g'), swizzle(UV, 'r'), 0.3),
    wave,
    math('smoothstep', 0, 1, swizzle(attribute('objectPosition'), 'g')),
  );
  const picture = await painted(graph);
  for (let pixel = 1; pixel < 64; pixel += 5) {
    const [u, v] = [(pixel + 0.5) / 64, (((pixel * 7) % 64) + 0.5) / 64];
    const expected = graphValue(graph, { uv0: [u, v], objectPosition: [2 * u - 1, 2 * v - 1, 0] });
    for (const [lane, value] of colorAt(picture, 2 * u - 1, 2 * v - 1).entries())
      expect(Math.abs(value - expected[lane])).toBeLessThan(0.015);
  }
});

test('each noise keeps to its range and its character', () => {
  const along = (type) =>
    Array.from({ length: 400 }, (_, step) => folded({ node: 'noise', type, position: [step / 20 - 10, 0.3, 4.6] })[0]);
  const steepest = (values) => Math.max(...values.slice(1).map((value, step) => Math.abs(value - values[step])));
  const [perlin, cell, worley] = ['perlin', 'cell', 'worley'].map(along);
  expect([Math.min(...perlin), Math.max(...perlin)].map((end) => Math.abs(end) > 0.25 && Math.abs(end) <= 1)).toEqual([
    true,
    true,
  ]);
  expect(steepest(perlin)).toBeLessThan(0.15);
  expect(folded({ node: 'noise', type: 'perlin', position: [3, -2, 5] })[0]).toBeCloseTo(0);
  expect(new Set(cell).size).toBe(20);
  expect(cell.every((value) => value >= 0 && value < 1)).toBe(true);
  // A distance changes no faster than the point moves.
  expect(steepest(worley)).toBeLessThan(0.0501);
  expect(Math.max(...worley) - Math.min(...worley)).toBeGreaterThan(0.3);
});

const QUADRANTS = floatImage(2, 2, (x, y) => [x, y, 0.5]);

test('an image has its top row at v = 1, and follows its transform and wrap', async () => {
  const redAlong = async (wrap) => {
    const picture = await painted({
      node: 'image',
      image: QUADRANTS,
      nearest: true,
      transform: [2, 0, 0, 1, 0, 0],
      wrap: [wrap, wrap],
    });
    expect([0.5, -0.5].map((y) => pixelAt(picture, 0.1, y)[1])).toEqual([0, 255]);
    return [-0.75, -0.25, 0.25, 0.75].map((x) => pixelAt(picture, x, 0.5)[0] / 255);
  };
  expect(await redAlong('repeat')).toEqual([0, 1, 0, 1]);
  expect(await redAlong('clamp')).toEqual([0, 1, 1, 1]);
  expect(await redAlong('mirror')).toEqual([0, 1, 1, 0]);
});

test.each([
  ['plain', undefined],
  ['computed', math('multiply', UV, 1.37)],
])('with %s UVs, a fine sRGB checker averages in linear light', async (_, uv) => {
  const pixels = new Uint8Array(250 * 250 * 4).map((_, at) =>
    at % 4 === 3 || ((at >> 2) + Math.floor(at / 1000)) % 2 ? 255 : 0,
  );
  const picture = await painted(
    { node: 'image', uv, image: { width: 250, height: 250, pixels, colorSpace: 'srgb' } },
    37,
  );
  expect(new Set(channel(picture, 0))).toEqual(new Set([188]));
});

test('every sRGB byte comes back as it went in', async () => {
  const pixels = new Uint8Array(256 * 4).map((_, at) => at >> 2);
  const picture = await painted(
    { node: 'image', nearest: true, image: { width: 256, height: 1, pixels, colorSpace: 'srgb' } },
    256,
  );
  expect([...channel(picture, 1).subarray(0, 256)]).toEqual(Array.from({ length: 256 }, (_, byte) => byte));
});

test('UDIM tiles lie in their squares, with the fallback between', async () => {
  const flat = (color) => floatImage(1, 1, () => color);
  const tiles = new Map([
    [1001, flat([1, 0, 0])],
    [1002, flat([0, 1, 0])],
    [1011, flat([0, 0, 1])],
  ]);
  const picture = await painted({ node: 'udim', tiles, uv: math('multiply', UV, 2), fallback: [1, 1, 0, 1] });
  const corners = [
    [-0.5, -0.5],
    [0.5, -0.5],
    [-0.5, 0.5],
    [0.5, 0.5],
  ].map(([x, y]) => colorAt(picture, x, y));
  expect(corners).toEqual([
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 1, 0],
  ]);
});
