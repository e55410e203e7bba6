import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextScanner } from '../../../src/engine/formats/text-scanner.ts';

const numberIn = (word) => new TextScanner(Buffer.from(word)).number();

test('reads numbers as JavaScript does, in every notation', () => {
  const property = fc.property(fc.double({ min: -1e30, max: 1e30, noNaN: true }), (value) => {
    for (const word of [value.toFixed(6), value.toExponential(9).toUpperCase(), `${value}`]) {
      expect(Math.abs(numberIn(word) - Number(word))).toBeLessThanOrEqual(Math.abs(Number(word)) * 1e-14 + 1e-290);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test('takes a decimal comma, a bare point and a plus', () => {
  expect(['1,5', '-0,25e1', '.5', '5.', '+2', '1.5,'].map(numberIn)).toEqual([1.5, -2.5, 0.5, 5, 2, 1.5]);
});

test('does not make a number of half a word', () => {
  expect(['nan', '-1.#IND', '1.2.3', '1,234.5', '-'].map(numberIn)).toEqual(Array(5).fill(Number.NaN));
});
