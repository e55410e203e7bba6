import { afterEach, expect, test, vi } from 'vitest';
import { translation } from '../../../../src/engine/math/matrix.ts';
import { renderFilm, renderFilms } from '../../../../src/engine/render/render-film.ts';
import { createMaterial } from '../../../../src/engine/scene/material.ts';
import { thing } from '../../../support/classic-shots.ts';
import { floatImage, MATTE, sceneOf } from '../../../support/shots.ts';
import { cameraOf, glowing, meanOf, panel, slab } from '../../../support/traced-shots.ts';

afterEach(() => vi.unstubAllEnvs());

const matte = (baseColor) => createMaterial({ ...MATTE, baseColor });
const sky = (level) => ({
  type: 'own',
  surroundings: floatImage(16, 8, () => [level, level, level, 1]),
  surroundingsLight: 1,
});
const shotOf = (instances, rest) => ({
  scene: sceneOf(instances),
  lighting: sky(1),
  ground: 'none',
  camera: cameraOf(0.3),
  pathTracing: { samples: 256, bounces: 4, noiseThreshold: 0, fireflyLimit: 0 },
  ...rest,
});
const filmOf = (shot, quality = 'standard', side = 8) => renderFilm(shot, { width: side, height: side, quality });
const expectWithin = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

/** A wall that faces the camera, and one that stands out from it, just to the right of the picture. */
const corner = (side, wall = matte(1)) => [panel(1, wall), panel(1, side, [0.25, 0, 1], -90)];

test('a white corner under an even sky is as bright as the sky', async () => {
  expectWithin(meanOf(await filmOf(shotOf(corner(matte(1))))), 1, 0.06);
});

test.each([
  ['a sky', sky(1)],
  ['the studio', { type: 'studio' }],
])('under %s, a red wall tints a white one as in the path tracer', async (_, lighting) => {
  const shot = shotOf(corner(matte([0.9, 0.05, 0.05])), { lighting });
  const [baked, traced] = [await filmOf(shot), await filmOf(shot, 'final')];
  const tint = (film) => meanOf(film, 0) - meanOf(film, 2);
  expect(tint(traced)).toBeGreaterThan(0.15);
  expectWithin(tint(baked), tint(traced), 0.2);
});

test('a glowing panel lights a wall by its form factor', async () => {
  // From between the two, which is a camera indoors.
  const shot = shotOf([panel(1, matte(1)), panel(0.25, glowing(4), [0, 0, 0.75])], {
    lighting: sky(0),
    camera: cameraOf(0.1, 0.5),
  });
  const slope = 0.25 / Math.hypot(0.25, 0.75);
  expectWithin(meanOf(await filmOf(shot)), (4 * 4 * slope * Math.atan(slope)) / Math.PI, 0.08);
});

const room = (...inside) => [thing(slab(1, 1), matte(0.6)), ...inside];
const indoors = { ...cameraOf(1, 0.8), lens: { type: 'perspective', verticalFov: 1.6 } };

test('a closed room stays dark, though a bright floor passes through its walls', async () => {
  const floor = panel(2, matte(0.9), [0.7, 0, 0], 90);
  const film = await filmOf(shotOf(room(floor), { camera: indoors }), 'standard', 32);
  expect(meanOf(film)).toBeLessThan(0.005);
  // A few pixels of the seam catch a little.
  expect(Math.max(...film.color.filter((_, at) => at % 4 === 1))).toBeLessThan(0.07);
});

test('a lamp fills a closed room as in the path tracer, and alike on any number of threads', async () => {
  const shot = shotOf(room(panel(0.2, glowing(10), [0.8, 0, 0.6], 90)), { camera: indoors });
  const films = [];
  for (const threads of ['1', '3']) {
    vi.stubEnv('SQ_THREADS', threads);
    films.push(await filmOf(shot));
  }
  expect(films[1].color).toEqual(films[0].color);
  expectWithin(meanOf(films[0]), meanOf(await filmOf(shot, 'final')), 0.12);
});

test('a turn gives the same frame whichever others are drawn with it', async () => {
  const shot = shotOf(corner(matte([0.9, 0.05, 0.05])), { lighting: { type: 'studio' } });
  const lastOf = async (turns) => {
    const films = [];
    await renderFilms(shot, { width: 8, height: 8, turns }, async (film) => void films.push(film));
    return films.at(-1).color;
  };
  expect(await lastOf([20])).toEqual(await lastOf([0, 10, 20]));
});

test.each([0.25, 0.7])('metal of roughness %d shows the colour of its neighbour', async (roughness) => {
  const metal = createMaterial({ baseColor: 1, metallic: 1, roughness });
  const shot = shotOf([panel(0.5, metal, [0, 0, 0], 45), panel(1, matte([0.9, 0.05, 0.05]), [0.6, 0, 0], -90)]);
  const [baked, traced] = [await filmOf(shot), await filmOf(shot, 'final')];
  const blueness = (film) => meanOf(film, 2) / meanOf(film, 0);
  expect(blueness(traced)).toBeLessThan(0.7);
  expect(Math.abs(blueness(baked) - blueness(traced))).toBeLessThan(roughness / 2);
});

test("the studio's shadow is sharper the nearer its blocker is", async () => {
  const side = 96;
  const steepestUnder = async (gap) => {
    const blocker = panel(0.5, matte(0), [-0.6 - gap, 0, gap], 0, { shadowOnly: true });
    const camera = { ...cameraOf(1), worldFromCamera: translation([0, -gap, 5]) };
    const shot = shotOf([panel(1.5, matte(1)), blocker], { lighting: { type: 'studio' }, camera });
    const { color } = await filmOf(shot, 'standard', side);
    const row = color.filter((_, at) => at % 4 === 1).slice((side * side) / 2, (side * side) / 2 + side);
    return Math.max(...row.slice(1).map((level, at) => level - row[at]));
  };
  expect(await steepestUnder(0.06)).toBeGreaterThan(2.5 * (await steepestUnder(0.4)));
});
