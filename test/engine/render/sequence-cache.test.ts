import { afterEach, expect, test, vi } from 'vitest';
import { translation } from '../../../src/engine/math/matrix.ts';
import { pictureFromFilm } from '../../../src/engine/post/display.ts';
import { SequenceCache } from '../../../src/engine/render/render-context.ts';
import { renderFilm } from '../../../src/engine/render/render-film.ts';
import { classicMaterial } from '../../../src/engine/scene/classic-shader.ts';
import { DEFAULT_SHADOW_MAP } from '../../../src/engine/scene/light.ts';
import { sphere } from '../../../src/engine/scene/shapes/primitives.ts';
import { attribute } from '../../../src/engine/scene/texture-graph.ts';
import { greatestDifference, lightAt, lookShot, thing } from '../../support/classic-shots.ts';
import { floatImage, place, square } from '../../support/shots.ts';

afterEach(() => vi.unstubAllEnvs());

const BALL = sphere(0.3, 16);
const SKY = floatImage(32, 16, (x, y) => (x === 9 && y === 4 ? [900, 800, 700] : [x / 32, y / 16, 0.5]));
const STRIPES = { node: 'image', image: floatImage(8, 8, (x) => [x % 2, 0.5, 0.5]) };
const SPOT = lightAt('spot', [1, 1, 3], { shadows: true, intensity: 3, shadowMap: DEFAULT_SHADOW_MAP });

/** A ball that moves and changes its texture, before a wall that does neither. */
function shotAt(frame, rest) {
  const image = floatImage(4, 4, (x) => [frame / 4, x / 4, 0.2]);
  const ball = place(BALL, { baseColor: { node: 'image', image } }, translation([frame / 4 - 0.5, 0, 0]));
  return { ...lookShot([ball, place(square(1, -0.5), { baseColor: STRIPES })], [SPOT]), ...rest };
}

test.each([
  ['a shadow map', () => ({})],
  ['the studio', () => ({ lighting: { type: 'studio' }, ground: 'shadow' })],
  ['a panorama with a sun', () => ({ lighting: { type: 'panorama', image: SKY, exposure: 1 } })],
  ['ray tracing in the studio', () => ({ lighting: { type: 'studio' }, mode: 'raytrace' })],
  ['motion blur', (frame) => ({ shutterSamples: [shotAt(frame - 0.2), shotAt(frame + 0.2)] })],
])('with %s, each frame of a sequence on two threads is as it would be alone on one', async (_, restAt) => {
  const options = { width: 48, height: 48, quality: 'draft', aovs: { id: () => attribute('materialId') } };
  using cache = new SequenceCache();
  for (const frame of [0, 1, 2, 3]) {
    const shot = shotAt(frame, restAt(frame));
    vi.stubEnv('SQ_THREADS', '2');
    const kept = await renderFilm(shot, { ...options, cache });
    vi.stubEnv('SQ_THREADS', '1');
    const alone = await renderFilm(shot, options);
    expect(Buffer.from(kept.color.buffer).equals(Buffer.from(alone.color.buffer))).toBe(true);
    expect(kept.aovs.id).toEqual(alone.aovs.id);
  }
});

test('a sequence takes no more memory for more frames', async () => {
  using cache = new SequenceCache();
  const sizes = [];
  for (const frame of [0, 1, 2, 3]) {
    await renderFilm(shotAt(frame), { width: 48, height: 48, quality: 'draft', cache });
    sizes.push(cache.frames.next().heap.end);
  }
  expect(new Set(sizes).size).toBe(1);
});

test('shading uniform pixels once leaves edges, shadows and hairlines as they are', async () => {
  const hairline = { ...square(), positions: new Float32Array([-1, 0.7, 0, 1, 0.7, 0, 1, 0.702, 0, -1, 0.702, 0]) };
  const black = classicMaterial({ color: 0 });
  const lamp = lightAt('point', [1, 1, 3], { shadows: true, intensity: 3 });
  const shot = lookShot(
    [thing(BALL), thing(square(2, -0.5)), { ...thing(hairline, black), castShadows: false }],
    [lamp],
  );
  const [whole, spared] = await Promise.all(
    [false, true].map((skipsUniformPixels) => renderFilm(shot, { width: 192, height: 192, skipsUniformPixels })),
  );
  expect(greatestDifference(whole.color, spared.color)).toBeGreaterThan(0);
  const [expected, found] = [whole, spared].map((film) => pictureFromFilm(film, {}).pixels);
  expect(greatestDifference(expected, found)).toBeLessThanOrEqual(2);
});
