import { expect, test } from 'vitest';
import { describePoster } from '../../../src/engine/image/poster-facts.ts';
import { paint } from '../../support/images.ts';

const disc = (color, radius = 20, around = [0, 0, 0, 0]) =>
  paint(64, 64, (x, y) => (Math.hypot(x - 32, y - 32) < radius ? color : around));
const bar = (color) => paint(64, 64, (x) => (Math.abs(x - 32) < 6 ? color : [0, 0, 0, 0]));

function distance(a, b) {
  const [first, second] = [a, b].map((picture) => Buffer.from(describePoster(picture).signature, 'base64'));
  return first.reduce((total, byte, at) => total + Math.abs(byte - second[at]), 0);
}

test.each(
  Object.entries({
    red: [200, 30, 30],
    orange: [245, 140, 20],
    yellow: [230, 200, 60],
    green: [50, 140, 60],
    cyan: [40, 200, 210],
    blue: [40, 70, 200],
    purple: [120, 50, 170],
    pink: [245, 160, 190],
    brown: [115, 75, 40],
    black: [18, 18, 22],
    grey: [128, 130, 135],
    white: [240, 240, 235],
  }),
)('%s', (name, color) => {
  expect(describePoster(disc(color)).colors).toEqual([name]);
});

test('the ground shadow does not count', () => {
  expect(describePoster(disc([200, 30, 30], 10, [0, 0, 0, 200]))).toEqual(describePoster(disc([200, 30, 30], 10)));
});

test('colours come in order of prominence, without specks', () => {
  const flag = paint(100, 100, (x) => (x < 3 ? [0, 200, 0] : x < 35 ? [200, 0, 0] : [0, 0, 200]));
  expect(describePoster(flag).colors).toEqual(['blue', 'red']);
});

test('signatures are nearest for the same colour and shape, and farthest for neither', () => {
  const [red, blue] = [
    [200, 30, 30],
    [40, 70, 200],
  ];
  const [alike, otherShape, otherColor, unlike] = [disc([190, 40, 30], 19), bar(red), disc(blue), bar(blue)].map(
    (picture) => distance(disc(red), picture),
  );
  expect(2 * alike).toBeLessThan(Math.min(otherShape, otherColor));
  expect(unlike).toBeGreaterThan(Math.max(otherShape, otherColor));
});

test('an empty poster has no colours, and a signature of the usual length', () => {
  const { colors, signature } = describePoster(disc([0, 0, 0, 0]));
  expect([colors, Buffer.from(signature, 'base64').length]).toEqual([[], 64]);
});
