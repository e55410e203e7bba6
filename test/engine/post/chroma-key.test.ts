import { expect, test } from 'vitest';
import { texelKeyer } from '../../../src/engine/post/chroma-key.ts';
import { floatImage } from '../../support/shots.ts';

const RANGES = { hueRange: 0.2, satRange: 0.5, valRange: 0.5, threshold: 0.5 };

test('a key of black hides what is nearly black, whatever its hue and saturation', () => {
  const colors = [
    [0.002, 0, 0],
    [0, 0.001, 0.002],
    [0.5, 0.5, 0.5],
  ];
  const opacityOf = texelKeyer(
    floatImage(3, 1, (x) => colors[x]),
    { ...RANGES, keyColor: [0, 0, 0] },
  );
  expect([0, 1, 2].map(opacityOf)).toEqual([0, 0, 1]);
});

test('a large image is keyed to its last texel, in any order', () => {
  const image = floatImage(1024, 600, (x) => (x % 3 ? [0, 0, 1] : [1, 0, 0]));
  const opacityOf = texelKeyer(image, { ...RANGES, keyColor: [0, 0, 1] });
  expect([0, 1, 2 ** 19, 2 ** 19 + 1, 1024 * 600 - 1, 3].map(opacityOf)).toEqual([1, 0, 1, 0, 1, 1]);
});
