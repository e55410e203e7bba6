import { expect, test } from 'vitest';
import { translation } from '../../../../src/engine/math/matrix.ts';
import { box, sphere } from '../../../../src/engine/scene/shapes/primitives.ts';
import { floatImage, fromFront, meanDifference, place, sceneOf, shoot, square, unlit } from '../../../support/shots.ts';

test('faces of one colour, which are shaded in blocks, look as if every pixel were shaded', async () => {
  const draw = (baseColor) => {
    const scene = sceneOf([
      place(box([4, 0.2, 4]), { baseColor, roughness: 0.5 }),
      place(box([1, 1, 1]), { baseColor, roughness: 0.1 }, translation([-1, 0.6, 0])),
      place(box([0.01, 2, 0.01]), { baseColor: 0 }, translation([0.2, 1.1, 1])),
      place(sphere(0.5, 8), { baseColor, roughness: 0.05 }, translation([1, 0.6, 0])),
    ]);
    return shoot({ scene }, { size: 390, frames: 2 });
  };
  const blocks = await draw([0.5, 0.5, 0.5]);
  const exact = await draw({ node: 'image', image: floatImage(2, 2, () => [0.5, 0.5, 0.5]) });
  for (const [index, frame] of blocks.frames.entries()) {
    const errors = frame.pixels.map((byte, at) => Math.abs(byte - exact.frames[index].pixels[at]));
    expect(meanDifference(frame, exact.frames[index])).toBeGreaterThan(0);
    expect(meanDifference(frame, exact.frames[index])).toBeLessThan(0.05);
    expect(errors.reduce((worst, error) => Math.max(worst, error))).toBeLessThanOrEqual(4);
  }
});

test.each([
  [1, 1],
  [3, 35],
  [21, 17],
  [35, 15],
])('every texel of a texture of %i by %i is found where it belongs', async (width, height) => {
  const bytes = (x, y) => [x * 7, y * 7, 99, 255];
  const pixels = Uint8Array.from({ length: width * height * 4 }, (_, at) => {
    return bytes((at >> 2) % width, Math.floor((at >> 2) / width))[at % 4];
  });
  const baseColor = { node: 'image', image: { width, height, pixels, colorSpace: 'srgb' }, nearest: true };
  const size = 140;
  const picture = await fromFront([place(square(), unlit(baseColor))], {}, { size });
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = (Math.floor(((y + 0.5) / height) * size) * size + Math.floor(((x + 0.5) / width) * size)) * 4;
      expect([...picture.pixels.subarray(at, at + 4)]).toEqual(bytes(x, y));
    }
  }
});
