import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { choosePreviewer } from '../../../../src/engine/jobs/choose/choose-previewer.ts';
import { renderPreview } from '../../../../src/engine/jobs/preview.ts';
import { DEFAULT_PREVIEW_SETTINGS } from '../../../../src/engine/scene/preview-settings.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { contextOver, iesFile, mtlx, mtlxNode, squarePng } from '../../../support/looks.ts';

const SIZE = 64;
const EXAMPLES = join(import.meta.dirname, '../../../../examples');

/** The preview of a folder. `at(x, y)` is the poster's colour there, in shares of its size from the top left. */
async function previewOf(folder, up = 'auto') {
  const { files } = contextOver(folder);
  const listed = files.paths.map((path) => ({ path, location: files.location(path), size: files.size(path) }));
  const settings = { ...DEFAULT_PREVIEW_SETTINGS, size: SIZE, frames: 2, up };
  const plan = await choosePreviewer(files);
  const preview = await renderPreview({ name: 'look', files: listed, links: [], plan, settings });
  const { data } = PNG.sync.read(Buffer.from(preview.poster));
  const at = (x, y) => [...data.subarray(4 * (Math.floor(y * SIZE) * SIZE + Math.floor(x * SIZE)))].slice(0, 4);
  return { ...preview, previewer: plan.previewer, at };
}

const show = (files) => previewOf(scratchFolder(files));

describe('shaders and sets', () => {
  const blue = mtlxNode('standard_surface', 'blue', 'surfaceshader', { base_color: 'color3:0,0.02,0.8' });

  test.each([
    ['shader', { 'a.mtlx': mtlx(blue) }, { materials: 1 }],
    ['shader', { 'a.MTL': 'newmtl blue\nKd 0 0.02 0.8\n' }, { materials: 1 }],
    [
      'texture-set',
      { 'a_col.png': squarePng([0, 40, 230], 8), 'a_rough.png': squarePng([90, 90, 90]) },
      { resolution: 8, maps: 2 },
    ],
  ])('the %s previewer puts the material on the ball: %#', async (previewer, files, facts) => {
    const preview = await show(files);
    expect(preview).toMatchObject({ previewer, status: 'rendered', warnings: [], facts });
    const [red, , blueLane] = preview.at(0.62, 0.5);
    expect(blueLane).toBeGreaterThan(red + 80);
  });

  test('of several materials the first is shown, and only its textures matter', async () => {
    const preview = await show({ 'a.mtl': 'newmtl first\nKd 1 0 0\nnewmtl second\nmap_Kd gone.png\n' });
    expect(preview.warnings).toEqual([expect.stringMatching(/2 materials.*"first"/)]);
  });

  test('the up axis setting leaves the ball upright', async () => {
    const folder = scratchFolder({ 'a.mtlx': mtlx(blue) });
    expect(Buffer.compare((await previewOf(folder, 'z')).poster, (await previewOf(folder)).poster)).toBe(0);
  });

  test('only a see-through material stands on the checker', async () => {
    const glass = mtlxNode('standard_surface', 'glass', 'surfaceshader', { transmission: 'float:1' });
    const groundAlpha = async (shader) => (await show({ 'a.mtlx': mtlx(shader) })).at(0.17, 0.76)[3];
    expect(await groundAlpha(glass)).toBeGreaterThan((await groundAlpha(blue)) + 40);
  });
});

describe('panoramas', () => {
  /** A Radiance file, not run-length encoded: a blue sky over brown ground, at a power of two. */
  function panorama(stops) {
    const pixels = Array.from({ length: 8 * 16 }, (_, at) => [
      ...(at < 64 ? [60, 110, 240] : [90, 50, 20]),
      128 + stops,
    ]);
    return Buffer.concat([
      Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 8 +X 16\n'),
      Buffer.from(pixels.flat()),
    ]);
  }

  test('is readable at any scale, darker by night, with the sky on top of the chrome ball', async () => {
    const [day, night] = [await show({ 'a.hdr': panorama(10) }), await show({ 'a.hdr': panorama(-10) })];
    expect(day).toMatchObject({ previewer: 'panorama', status: 'rendered', facts: { width: 16, height: 8 } });
    const [top, bottom] = [day.at(0.28, 0.47), day.at(0.28, 0.73)];
    expect(top[2]).toBeGreaterThan(top[0] + 40);
    expect(bottom[0]).toBeGreaterThan(bottom[2] + 20);
    expect(night.at(0.28, 0.47)[2]).toBeGreaterThan(60);
    expect(night.at(0.28, 0.47)[2]).toBeLessThan(top[2] - 30);
  });

  test.each([1, 6, 8, 15])('the grey ball is lit from the left, with the lamp in column %i', async (column) => {
    const file = panorama(0);
    file.set([200, 200, 200, 135], file.length - 4 * (5 * 16 - column));
    const { at } = await show({ 'a.hdr': file });
    expect(at(0.6, 0.55)[0]).toBeGreaterThan(at(0.88, 0.55)[0] + 40);
  });
});

describe('beams', () => {
  test('a downlight lights the wall below it, and an uplight the wall above', async () => {
    const down = await show({ 'a.ies': iesFile() });
    const up = await show({ 'a.ies': iesFile({ vertical: [90, 135, 180], candelas: [[0, 50, 100]] }) });
    expect(down).toMatchObject({
      previewer: 'beam',
      warnings: [],
      facts: { candelas: 200, watts: 12.5, manufacturer: 'Müller' },
    });
    expect(down.at(0.5, 0.3)[0]).toBeGreaterThan(down.at(0.4, 0.03)[0] + 100);
    expect(up.at(0.5, 0.5)[0]).toBeGreaterThan(up.at(0.5, 0.95)[0] + 100);
  });

  test.each([
    ['lopsided', { horizontal: [0, 90, 180], candelas: [100, 20, 0].map((level) => [50, level, 0]) }],
    ['round', {}],
  ])('a %s beam is seen to turn', async (_, table) => {
    const { frames } = await show({ 'a.ies': iesFile(table) });
    expect(Buffer.compare(frames[0], frames[1])).not.toBe(0);
  });

  test('a cut-off file gets a card that says so', async () => {
    const preview = await show({ 'a.ies': iesFile().slice(0, -3) });
    expect(preview).toMatchObject({ status: 'card', warnings: [expect.stringContaining('ends before')] });
  });
});

test.each(['amber-glass', 'gallery-spot', 'malachite', 'rocket', 'weathered-copper'])(
  'the example %s renders without a warning',
  async (name) => {
    expect(await previewOf(join(EXAMPLES, name))).toMatchObject({ status: 'rendered', warnings: [] });
  },
);

test.skipIf(!hasCorpus).each([
  ['materials/standard_surface_jade', 'green'],
  ['materials/open_pbr_carpaint', 'blue'],
  ['materials/standard_surface_velvet', 'purple'],
])('%s looks %s', async (folder, color) => {
  expect((await previewOf(corpus(folder))).facts.colors).toContain(color);
});
