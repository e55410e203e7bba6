// Effects against the real renderer, whose camera, depth and tone map they must agree with.
import { expect, test } from 'vitest';
import { pictureFromFilm } from '../../../src/engine/post/display.ts';
import { drawLines } from '../../../src/engine/post/line-drawing.ts';
import { renderFilm } from '../../../src/engine/render/render-film.ts';
import { classicMaterial } from '../../../src/engine/scene/classic-shader.ts';
import { DEFAULT_SHADER_GLOW } from '../../../src/engine/scene/effects.ts';
import { DEFAULT_PREVIEW_SETTINGS } from '../../../src/engine/scene/preview-settings.ts';
import { sphere } from '../../../src/engine/scene/shapes/primitives.ts';
import { DEFAULT_TOON_OUTLINES } from '../../../src/engine/scene/toon-outlines.ts';
import { box, MIDDLE, pixelOf, placed, SIZE, totalOf, viewOf } from '../../support/films.ts';
import { renderShot } from '../../support/shots.ts';

const camera = {
  name: '',
  worldFromCamera: viewOf().camera.worldFromCamera,
  lens: { type: 'perspective', verticalFov: 0.8 },
};
const shotOf = (instances, more = {}) => ({
  scene: { instances, lights: [], cameras: [], up: 'y' },
  lighting: { type: 'studio' },
  ground: 'none',
  ...more,
});
const OPTIONS = { width: SIZE, height: SIZE, quality: 'draft' };

test('lines fall on the rendered object, far from the origin, on its side, turned and with wide pixels', async () => {
  const instances = [placed(box(1), [100, 50, -20]), placed(sphere(1, 24), [102, 51, -19])];
  const film = await renderFilm(shotOf(instances), {
    ...OPTIONS,
    up: 'z',
    turns: [50],
    pixelAspect: 1.3,
    passes: ['depth'],
  });
  const lines = drawLines(film, instances, { mode: 'hiddenLine', thick: false });
  const solid = [...film.passes.depth.keys()].filter((pixel) => film.color[pixel * 4 + 3] === 1);
  expect(solid.length).toBeGreaterThan(300);
  expect(solid.filter((pixel) => lines.color[pixel * 4 + 3] < 0.9)).toEqual([]);
  const errors = solid
    .map((pixel) => Math.abs(lines.passes.depth[pixel] / film.passes.depth[pixel] - 1))
    .sort((a, b) => a - b);
  expect(errors[errors.length >> 1]).toBeLessThan(0.003);
});

test('only a glowing shader glows', async () => {
  const lamp = (x: number, glowIntensity: number) =>
    placed(sphere(0.5, 16), [x, 0, 0], { material: classicMaterial({ incandescence: [1, 0, 0], glowIntensity }) });
  const effects = { glow: { ...DEFAULT_SHADER_GLOW, haloType: 'off' } };
  const film = await renderFilm(shotOf([lamp(-2, 1), lamp(2, 0)], { camera, effects }), OPTIONS);
  expect(pixelOf(film, MIDDLE - 15, MIDDLE - 6)[0]).toBeGreaterThan(0.05);
  expect(pixelOf(film, MIDDLE + 15, MIDDLE - 6)[0]).toBeLessThan(1e-4);
});

test('outlines widen the matte', async () => {
  const covered = async (outlines) =>
    totalOf(
      await renderFilm(
        shotOf([placed(sphere(2, 32))], {
          camera,
          atmosphere: { background: 0.5 },
          effects: { matte: true, outlines },
        }),
        OPTIONS,
      ),
      3,
    );
  expect((await covered([{ ...DEFAULT_TOON_OUTLINES, lineWidth: 0.4 }])) / (await covered([]))).toBeCloseTo(
    1.1 ** 2,
    1,
  );
});

test('a film is shown as the turntable is', async () => {
  const shot = shotOf([placed(sphere(3, 32), [0, 0, 0], { material: classicMaterial({ color: [0.9, 0.3, 0.1] }) })], {
    camera,
  });
  const { pixels } = pictureFromFilm(await renderFilm(shot, OPTIONS), {});
  const posters = [];
  const settings = { ...DEFAULT_PREVIEW_SETTINGS, size: SIZE, frames: 1, quality: 'draft' };
  await renderShot(shot, settings, { poster: async (picture) => void posters.push(picture), frame: async () => {} });
  for (let x = 20; x < 44; x++) {
    const at = (MIDDLE * SIZE + x) * 4;
    for (let lane = at; lane < at + 4; lane++)
      expect(Math.abs(pixels[lane] - posters[0].pixels[lane])).toBeLessThanOrEqual(2);
  }
});
