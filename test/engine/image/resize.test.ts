import { expect, test } from 'vitest';
import { resize } from '../../../src/engine/image/resize.ts';

const greys = (width, values) => ({
  width,
  height: values.length / width,
  pixels: Float32Array.from(values.flatMap((value) => [value, value, value, 1])),
});
const redsOf = ({ pixels }) => [...pixels.filter((_, at) => at % 4 === 0)];

test('the box filter shares a pixel between the two that it lies under', () => {
  expect(redsOf(resize(greys(3, [0, 3, 6]), 2, 1, 'box'))).toEqual([1, 5]);
  expect(redsOf(resize(greys(1, [0, 3, 6]), 1, 2, 'box'))).toEqual([1, 5]);
});

test('a clear pixel tints its neighbour only if the channels are unrelated', () => {
  const image = { width: 2, height: 1, pixels: Uint8Array.of(200, 0, 0, 255, 0, 200, 0, 0) };
  expect([...resize(image, 1, 1, 'box-by-alpha').pixels]).toEqual([200, 0, 0, 128]);
  expect([...resize(image, 1, 1, 'box').pixels]).toEqual([100, 100, 0, 128]);
});

test.each([
  ['across', 8, [16, 1]],
  ['down', 1, [1, 16]],
])('the cubic keeps a slope straight, and draws no ring at an edge, %s', (_, width, size) => {
  const enlarged = (values) => redsOf(resize(greys(width, values), ...size, 'cubic'));
  expect(enlarged([0, 1, 2, 3, 4, 5, 6, 7]).slice(6, 9)).toEqual([2.75, 3.25, 3.75]);
  const edge = enlarged([0, 0, 0, 0, 100, 100, 100, 100]);
  expect([Math.min(...edge), Math.max(...edge)]).toEqual([0, 100]);
});
