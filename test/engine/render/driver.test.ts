import { afterEach, expect, test, vi } from 'vitest';
import { translation } from '../../../src/engine/math/matrix.ts';
import { DEFAULT_PREVIEW_SETTINGS } from '../../../src/engine/scene/preview-settings.ts';
import { sphere, torus } from '../../../src/engine/scene/shapes/primitives.ts';
import {
  channel,
  coverage,
  evenLight,
  FRONT_CAMERA,
  floatImage,
  meanDifference,
  pixelAt,
  place,
  renderShot,
  sceneOf,
  shoot,
  square,
  unlit,
} from '../../support/shots.ts';

afterEach(() => vi.unstubAllEnvs());

const image = floatImage(8, 8, (x, y) => [x / 8, y / 8, 0.5, (x + y) % 2]);
const mixed = sceneOf([
  place(torus(), { baseColor: { node: 'image', image }, roughness: 0.2 }),
  place(sphere(0.5, 24), { transmission: 1, roughness: 0 }),
  place(sphere(0.4, 24), { metallic: 1, roughness: 0 }, translation([1, 0.8, 0])),
  place(square(0.8, 1.5), { opacity: 0.4, alphaMode: 'blend' }),
]);

test('any number of threads gives the same bytes', async () => {
  const on = (threads) => {
    vi.stubEnv('SQ_THREADS', threads);
    return shoot({ scene: mixed, ground: 'checker' }, { size: 128, frames: 24 });
  };
  const [one, three] = [await on('1'), await on('3')];
  expect(one.frames).toHaveLength(24);
  expect(one.frames.map((frame, index) => meanDifference(frame, three.frames[index]))).toEqual(Array(24).fill(0));
  expect(meanDifference(one.frames[1], one.frames[2])).toBeGreaterThan(1);
});

test('the poster is the first frame, unless the shot has one of its own', async () => {
  const scene = sceneOf([place(square(), unlit(1))]);
  const plain = await shoot({ scene }, { frames: 2 });
  expect(plain.poster).toBe(plain.frames[0]);
  const own = await shoot({ scene, poster: { camera: FRONT_CAMERA, lighting: evenLight(1) } }, { frames: 2 });
  expect(coverage(own.poster)).toBe(1);
  expect(own.frames).toHaveLength(2);
  expect(coverage(own.frames[0])).toBeCloseTo(coverage(plain.poster), 2);
});

test('the three qualities show the same picture', async () => {
  const at = async (quality) =>
    (await shoot({ scene: sceneOf([place(torus())]), ground: 'shadow' }, { quality, size: 50 })).poster;
  const [draft, standard, high] = [await at('draft'), await at('standard'), await at('high')];
  expect(meanDifference(draft, high)).toBeLessThan(5);
  expect(meanDifference(standard, high)).toBeLessThan(meanDifference(draft, high));
});

test('the contact shadow is black in the alpha, and never reaches the border', async () => {
  const scene = sceneOf([place(sphere(), unlit([1, 0, 0]))]);
  const [{ poster }, bare] = [await shoot({ scene, ground: 'shadow' }), await shoot({ scene })];
  const shadow = [...channel(poster, 3)].filter((_, at) => poster.pixels[at * 4] === 0);
  expect(Math.max(...shadow)).toBeGreaterThan(40);
  expect([...channel(bare.poster, 3)].some((alpha, at) => alpha > 0 && bare.poster.pixels[at * 4] < 255)).toBe(false);
  for (let x = -0.99; x < 1; x += 0.05) expect(pixelAt(poster, x, -0.99)[3]).toBeLessThan(4);
});

test('an empty scene, a bad thread count and a failing sink are errors', async () => {
  await expect(shoot({ scene: sceneOf([]) })).rejects.toThrow('nothing that can be drawn');
  vi.stubEnv('SQ_THREADS', 'many');
  await expect(shoot({ scene: mixed })).rejects.toThrow('SQ_THREADS');
  vi.stubEnv('SQ_THREADS', '2');
  const refuse = () => Promise.reject(new Error('disk full'));
  const settings = { ...DEFAULT_PREVIEW_SETTINGS, size: 32 };
  await expect(
    renderShot({ scene: mixed, lighting: { type: 'studio' } }, settings, { poster: refuse, frame: refuse }),
  ).rejects.toThrow('disk full');
});
