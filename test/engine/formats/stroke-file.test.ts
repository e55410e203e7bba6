import { expect, test } from 'vitest';
import { looksLikeStrokes, readStrokes, strokeLines } from '../../../src/engine/formats/stroke-file.ts';
import { randomAt } from '../../../src/engine/math/random.ts';

const SAMPLE = '2\n0,0,0, 0,0,1, 0.01, 0.3,0.25,0.15, 0\n0,1,0, 0,0,1, 0.005, 0.3,0.25,0.15, 1\n';
const read = (content) => readStrokes(Buffer.from(content), 'a.txt');

test('the columns', () => {
  expect(read(SAMPLE)).toEqual({
    starts: Uint32Array.of(0, 2),
    positions: Float32Array.of(0, 0, 0, 0, 1, 0),
    normals: Float32Array.of(0, 0, 1, 0, 0, 1),
    widths: Float32Array.of(0.01, 0.005),
    colors: Float32Array.of(0.3, 0.25, 0.15, 0.3, 0.25, 0.15),
    params: Float32Array.of(0, 1),
  });
});

test('every bit of every number survives writing and reading', () => {
  const numbers = (width, seed) =>
    Float32Array.from({ length: 300 * width }, (_, at) => randomAt(at, 0, seed) * 10 ** ((at % 17) - 9));
  const strands = {
    starts: Uint32Array.of(0, 1, 3, 100, 300),
    positions: numbers(3, 1).map((lane, at) => (at % 2 ? -lane : lane)),
    ...{ normals: numbers(3, 2), widths: numbers(1, 3), colors: numbers(3, 4), params: numbers(1, 5) },
  };
  expect(read([...strokeLines(strands)].join('\n'))).toEqual(strands);
});

test.each([
  ['spaces', SAMPLE.replaceAll(',', ' ')],
  ['CRLF and a byte order mark', `\ufeff${SAMPLE.replaceAll('\n', '\r\n\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
  ["a spreadsheet's padding", SAMPLE.replace('2', '2,,,,,,,,,,')],
])('with %s it is the same', (_, content) => {
  expect(looksLikeStrokes(Buffer.from(content))).toBe(true);
  expect(read(content)).toEqual(read(SAMPLE));
});

test.each(['', '2\n', 'a,b\n1,2\n', '3\n1 2 3\n', '1,2,3,4,5,6,7,8,9,10,11\n'])('%j is no stroke file', (content) => {
  expect(looksLikeStrokes(Buffer.from(content))).toBe(false);
});

test.each([
  [SAMPLE.replace('2', '3'), /ends after 2 of a hair's 3/],
  [SAMPLE.replace('0.005', 'nan'), /line 3: a point should/],
  [SAMPLE.replace('0.005', '-1'), /line 3: a width/],
  [SAMPLE.replace('2', '1'), /line 3: the number of points/],
  [SAMPLE.slice(2), /tube brushes/],
  ['99999999999\n', /more than/],
  ['', /no hair/],
])('%j is refused', (content, message) => {
  expect(() => read(content)).toThrow(message);
});
