import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { renderPreview } from '../../../src/engine/jobs/preview.ts';
import { scratchFolder } from '../../support/folders.ts';
import {
  exrFile,
  largestDifference,
  openPicture,
  paint,
  pixelAt,
  plainPng,
  previewJob,
  toSharp,
} from '../../support/images.ts';

const render = async (tree, settings = {}) => renderPreview(await previewJob(scratchFolder(tree), settings));
const posterOf = async (tree) => openPicture((await render(tree, { frames: 1 })).poster);
const centreOf = async (bytes) => pixelAt(await openPicture(bytes), 32, 32);
const png = (picture) => toSharp(picture).png().toBuffer();
const [RED, GREEN, BLUE] = [
  [220, 0, 0, 255],
  [0, 220, 0, 255],
  [0, 0, 220, 255],
];
const SQUARE = { data: [0, 0, 63, 63] };

describe('the stored files', () => {
  test('are a PNG with alpha, JPEG frames, and a loop of half the size; and the same on every run', async () => {
    const tree = { 'a.png': await plainPng(RED) };
    const preview = await render(tree, { frames: 3 });
    expect(await sharp(preview.poster).metadata()).toMatchObject({
      format: 'png',
      width: 64,
      height: 64,
      hasAlpha: true,
    });
    expect(preview.frames).toHaveLength(3);
    expect(await sharp(preview.frames[2]).metadata()).toMatchObject({
      format: 'jpeg',
      width: 64,
      chromaSubsampling: '4:4:4',
    });
    expect(await sharp(preview.turntable).metadata()).toMatchObject({
      format: 'webp',
      width: 32,
      height: 32,
      pages: 3,
      loop: 0,
    });
    expect(preview).toMatchObject({ status: 'rendered', warnings: [], used: { read: ['a.png'] } });
    expect(preview.facts).toMatchObject({
      colors: ['red'],
      width: 16,
      height: 16,
      resolution: 16,
      channels: 4,
      bits: 8,
    });
    expect(await render(tree, { frames: 3 })).toEqual(preview);
  });

  test('have the background behind the frames, at odd sizes too', async () => {
    const clear = await plainPng([255, 255, 255, 128]);
    const { frames, turntable } = await render(
      { 'a.1.png': clear, 'a.2.png': clear },
      { size: 65, background: '#0000ff' },
    );
    expect(largestDifference(await centreOf(frames[0]), [128, 128, 255, 255])).toBeLessThan(3);
    expect(largestDifference(pixelAt(await openPicture(turntable), 31, 31), [128, 128, 255, 255])).toBeLessThan(5);
  });
});

describe('a swatch', () => {
  test('is the image itself, at 8 bits or 16', async () => {
    const picture = paint(64, 64, (x, y) => [4 * x, 4 * y, 77, 255 - x]);
    for (const space of ['srgb', 'rgb16']) {
      const poster = await posterOf({ 'a.png': await toSharp(picture).toColourspace(space).png().toBuffer() });
      expect(largestDifference(poster.pixels, picture.pixels)).toBe(0);
    }
  });

  test('keeps its proportions, and the hard edges of a tiny image', async () => {
    const poster = await posterOf({ 'a.png': await png(paint(2, 1, (x) => [RED, BLUE][x])) });
    expect([pixelAt(poster, 31, 16), pixelAt(poster, 32, 47), pixelAt(poster, 32, 15)[3]]).toEqual([RED, BLUE, 0]);
  });

  test('turns on a shape', async () => {
    const { frames } = await render({ 'a.png': await plainPng(GREEN) }, { frames: 3, up: 'z' });
    const [red, green] = await centreOf(frames[1]);
    expect(green).toBeGreaterThan(red + 80);
    expect(frames[1]).not.toEqual(frames[0]);
  });

  test('shows floats as sRGB, brings extremes into range, and keeps highlights apart', async () => {
    const greyOf = async (Y, x = 32) => pixelAt(await posterOf({ 'a.exr': exrFile({ Y }, SQUARE) }), x, 32)[0];
    expect([await greyOf(0.216), await greyOf(1), await greyOf(5000), await greyOf(0.0001)]).toEqual([
      128, 255, 188, 203,
    ]);
    const withLamps = (x) => (x < 48 ? 0.216 : x < 56 ? 1.5 : 8);
    const [wall, lamp, sun] = [await greyOf(withLamps, 9), await greyOf(withLamps, 50), await greyOf(withLamps, 60)];
    expect([wall, lamp < sun, sun > 250]).toEqual([128, true, true]);
  });

  test('shows an EXR with named layers only', async () => {
    const bytes = exrFile({ 'N.X': 1, 'N.Y': 1, 'N.Z': 1, 'beauty.R': 1, 'beauty.G': 0, 'beauty.B': 0 }, SQUARE);
    expect(pixelAt(await posterOf({ 'a.exr': bytes }), 9, 9)).toEqual([255, 0, 0, 255]);
  });

  test('ignores an alpha channel that hides everything', async () => {
    expect(pixelAt(await posterOf({ 'a.png': await plainPng([220, 0, 0, 0]) }), 9, 9)).toEqual(RED);
  });
});

test('UDIM tiles lie in their grid, above 1100 too, and a broken one costs only itself', async () => {
  const tree = {
    'a.1101.png': await plainPng(RED),
    'a.1102.png': await plainPng(GREEN),
    'a.1111.png': await plainPng(BLUE),
    'a.1112.png': 'x',
  };
  const { poster, warnings, facts } = await render(tree);
  const grid = await openPicture(poster);
  expect(
    [
      [16, 48],
      [48, 48],
      [16, 16],
      [48, 16],
    ].map(([x, y]) => pixelAt(grid, x, y)),
  ).toEqual([RED, GREEN, BLUE, [0, 0, 0, 0]]);
  expect([facts.tiles, warnings]).toEqual([4, [expect.stringContaining('a.1112.png')]]);
});

test('a flipbook starts at frame 0, mentions gaps, and holds the picture over a broken frame', async () => {
  const tree = {
    'a.0.png': await plainPng(RED),
    'a.1.png': 'x',
    'a.4.png': await plainPng(GREEN),
    'a.5.png': await plainPng(BLUE),
  };
  const { poster, frames, warnings, facts } = await render(tree, { frames: 4 });
  expect(await centreOf(poster)).toEqual(GREEN);
  expect(
    largestDifference((await Promise.all(frames.map(centreOf))).flat(), [RED, RED, GREEN, BLUE].flat()),
  ).toBeLessThan(4);
  expect(facts).toMatchObject({ frames: 4, firstframe: 0, lastframe: 5 });
  expect(warnings).toEqual([expect.stringContaining('a.1.png'), 'Frames are missing from a.#.png: 2-3.']);
});

describe('a card', () => {
  test('stands in for an unknown type without a warning, and has no colours', async () => {
    const preview = await render({ 'step.wav': 'x' });
    expect([preview.status, preview.warnings, preview.facts, preview.frames.length]).toEqual(['card', [], {}, 1]);
    expect((await render({ 'jump.wav': 'x' })).poster).not.toEqual(preview.poster);
  });

  test('stands in for a broken file, with the cause', async () => {
    const { status, warnings, transient, used } = await render({ 'a.png': 'x' });
    expect([status, transient, used.read]).toEqual(['card', undefined, ['a.png']]);
    expect(warnings).toEqual([expect.stringMatching(/No preview of a\.png.*not in any image format/)]);
  });

  test('of source shows its first lines, however the file was saved', async () => {
    const source = '// Größe\nshader a() {\n\tCi = 1;\n}\n';
    const cardOf = async (content) => (await render({ 'a.osl': content }, { size: 256 })).poster;
    const expected = await cardOf(source);
    const variants = [
      `\ufeff${source}`,
      source.replaceAll('\n', '\r\n'),
      source.replaceAll('\n', '\r'),
      source.normalize('NFD'),
      Buffer.from(source, 'latin1'),
      Buffer.from(`\ufeff${source}`, 'utf16le'),
      Buffer.from(source, 'utf16le').swap16(),
    ];
    for (const variant of variants) expect(Buffer.compare(await cardOf(variant), expected)).toBe(0);
    expect(Buffer.compare(await cardOf(source.replace('1', '2')), expected)).not.toBe(0);
    expect(Buffer.compare(await cardOf(`/*${' licence\n'.repeat(20)}*/\nvoid a();`), await cardOf('void a();'))).toBe(
      0,
    );
  });
});
