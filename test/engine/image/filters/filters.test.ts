import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findProgram } from '../../../../src/engine/base/find-program.ts';
import { readImage } from '../../../../src/engine/image/codecs/read-image.ts';
import { writeImage } from '../../../../src/engine/image/codecs/write-image.ts';
import { readColorMap } from '../../../../src/engine/image/filters/color-map.ts';
import {
  convert,
  decodeYuv422,
  encodeYuv422,
  filterImages,
  gamma,
  packImages,
  quantize,
  resize,
  unpackImages,
} from '../../../../src/engine/image/filters/index.ts';
import { nearestColorIn } from '../../../../src/engine/image/filters/nearest-color.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { largestDifference, paint, pixelAt } from '../../../support/images.ts';
import { user } from '../../../support/sq.ts';

const plain = (color, width = 2, height = 2) => paint(width, height, () => color);
const colorsOf = ({ pixels }) => new Set(new Uint32Array(pixels.slice().buffer));

async function folderOf(bitmaps, others = {}) {
  const folder = scratchFolder(others);
  for (const [name, bitmap] of Object.entries(bitmaps))
    await writeImage(join(folder, name), bitmap, name.endsWith('exr') ? { bits: 32 } : {});
  return folder;
}

async function filtered(bitmap, filter, name = 'a.png') {
  const { written } = await filterImages(join(await folderOf({ [name]: bitmap }), name), filter);
  return readImage(written[0]);
}

// biome-ignore format: a table
test.each([
  [{}, [200, 200, 200, 255]],
  [{ mode: 'luminance' }, [125, 125, 125, 255]],
  [{ mode: 'saturation' }, [191, 191, 191, 255]],
  [{ mode: 'color-lightness', extract: 'gb' }, [0, 100, 50, 255]],
  [{ mode: 'color-lightness', outputType: 'alpha' }, [200, 200, 200, 255]],
  [{ mode: 'color-lightness', outputType: 'rgba' }, [200, 100, 50, 200]],
  [{ mode: 'hue' }, [200, 67, 0, 255]],
  [{ mode: 'complement', extract: 'RGBA', outputType: 'rgba' }, [55, 155, 205, 77]],
  [{ extract: 'A' }, [77, 77, 77, 255]],
  [{ mode: 'two-tone' }, [255, 255, 255, 255]],
  [{ mode: 'minimize' }, [0, 0, 0, 255]],
  [{ mode: 'maximize' }, [255, 255, 255, 255]],
])('convert %j', async (options, expected) => {
  expect(pixelAt(await filtered(plain([200, 100, 50, 77]), convert(options)), 0, 0)).toEqual(expected);
});

test('gamma multiplies and clips, and keeps 16 bits and floats', async () => {
  const filter = gamma({ red: 2, green: 0.5 });
  const one = (pixels) => ({ width: 1, height: 1, pixels });
  expect(pixelAt(await filtered(plain([200, 100, 50]), filter), 0, 0)).toEqual([255, 50, 50, 255]);
  expect(pixelAt(await filtered(plain([51, 255, 0]), gamma({ power: 2 })), 0, 0)).toEqual([10, 255, 0, 255]);
  for (const name of ['a.png', 'a.tif']) {
    expect(pixelAt(await filtered(one(Uint16Array.of(1001, 1002, 3, 65_535)), filter, name), 0, 0)).toEqual([
      2002, 501, 3, 65_535,
    ]);
  }
  expect(pixelAt(await filtered(one(Float32Array.of(4097, 3, 0.25, 1)), filter, 'a.exr'), 0, 0)).toEqual([
    8194, 1.5, 0.25, 1,
  ]);
});

describe('resize', () => {
  test('averages light, not bytes, and leaves no fringe from under clear pixels', async () => {
    const stripes = (other) => paint(32, 32, (x) => (x % 2 ? [255, 255, 255] : other));
    expect(pixelAt(await filtered(stripes([0, 0, 0]), resize({ width: 8 })), 4, 4)).toEqual([188, 188, 188, 255]);
    const [red, green, blue, alpha] = pixelAt(
      await filtered(stripes([255, 0, 0, 0]), resize({ height: 8, part: 'both' })),
      4,
      4,
    );
    expect([red, green, blue, Math.abs(alpha - 127.5)]).toEqual([255, 255, 255, 0.5]);
  });

  test('without its alpha, a picture is resized as its colours alone would be', async () => {
    const wedge = (alpha) => paint(32, 32, (x, y) => (x > y ? [0, 120, 255, 255] : [0, 0, 0, alpha]));
    const [clear, opaque] = await Promise.all([0, 255].map((alpha) => filtered(wedge(alpha), resize({ width: 11 }))));
    expect([...clear.pixels]).toEqual([...opaque.pixels]);
  });

  test('the same size changes nothing; the default is NTSC; a mask is the alpha', async () => {
    const picture = paint(5, 3, (x, y) => [x * 50, y * 90, 7, 255 - x]);
    expect([...(await filtered(picture, resize({ width: 5, part: 'both' }))).pixels]).toEqual([...picture.pixels]);
    const mask = await filtered(plain([9, 9, 9, 70]), resize({ part: 'mask' }));
    expect([mask.width, mask.height, pixelAt(mask, 300, 200)]).toEqual([645, 486, [70, 70, 70, 255]]);
  });
});

describe('quantize', () => {
  const ramp = (blue) => paint(64, 16, (x, y) => [x * 4, y * 16, blue]);

  test.each([false, true])('a sequence shares one palette, by deviation: %s', async (averageDeviation) => {
    const folder = await folderOf({ 'a.1.png': ramp(0), 'a.2.png': ramp(250) });
    const colormapOut = join(folder, 'p.cmap');
    const { written } = await filterImages(
      join(folder, 'a.#.png'),
      quantize({ bitDepth: 5, averageDeviation, colormapOut }),
    );
    const [first, second] = await Promise.all(written.slice(0, 2).map(readImage));
    expect([new Set([...colorsOf(first), ...colorsOf(second)]).size, readColorMap(colormapOut).length]).toEqual([
      32, 32,
    ]);
    expect(largestDifference(second.pixels, ramp(250).pixels)).toBeLessThan(40);
  });

  // The first pixel's error of 100 is shared out, and tips exactly these over 127.
  test.each([
    ['none', [0, 0, 0, 0]],
    ['fs', [0, 255, 255, 0]],
    ['modified-fs', [0, 255, 0, 0]],
  ])('dither %s', async (dither, expected) => {
    const colormapIn = join(
      scratchFolder({ p: Buffer.from('\ufeffCMAP colors 2\r\n0,0,0\r\n\r\n255\t255 255 # white', 'utf16le') }),
      'p',
    );
    const { pixels } = await filtered(plain([100, 100, 100]), quantize({ colormapIn, dither }));
    expect([...pixels.filter((_, at) => at % 4 === 0)]).toEqual(expected);
  });

  test.each([
    ['off', [0, 0, 0]],
    ['output', [0, 0, 1]],
    ['input', [40, 40, 40]],
  ])('black elimination %s', async (blackElimination, expected) => {
    const result = await filtered(
      paint(2, 1, (x) => [x * 40, x * 40, x * 40]),
      quantize({ blackElimination }),
    );
    expect(pixelAt(result, 0, 0).slice(0, 3)).toEqual(expected);
  });

  test('the tree finds a colour as near as any', () => {
    const color = fc.integer({ min: 0, max: 2 ** 24 - 1 });
    const distance = (a, b) => Math.hypot(...[0, 8, 16].map((shift) => ((a >> shift) & 255) - ((b >> shift) & 255)));
    const property = fc.property(
      fc.array(color, { minLength: 1, maxLength: 200, size: 'max' }),
      fc.array(color, { minLength: 20 }),
      (palette, wanted) => {
        const nearest = nearestColorIn(palette);
        return wanted.every((each) =>
          palette.every((other) => distance(each, nearest(each)) <= distance(each, other) + 1e-9),
        );
      },
    );
    fc.assert(property, { seed: 6, numRuns: 15 });
  });

  test.each([
    ['1 2 3', 'must start with'],
    ['cmap colors 2\n1 2 3', 'promises 2'],
    ['cmap colors 1\n\n1 2 256', 'line 3'],
  ])('the colour map %j', (p, message) => {
    expect(() => readColorMap(join(scratchFolder({ p }), 'p'))).toThrow(message);
  });
});

test("4:2:2 has BT.601's values, and comes back", async () => {
  const folder = await folderOf({
    'a.png': paint(720, 486, (x) => (x < 2 ? [255, 0, 0] : [255, 255, 255])),
    'b.png': plain([0, 0, 0]),
  });
  const { written } = await filterImages(join(folder, 'a.png'), encodeYuv422);
  expect([...readFileSync(written[0]).subarray(0, 8)]).toEqual([90, 81, 240, 81, 128, 235, 128, 235]);
  const back = await readImage((await filterImages(written[0], decodeYuv422)).written[0]);
  expect(largestDifference(pixelAt(back, 1, 485), [255, 0, 0, 255])).toBeLessThan(2);
  await expect(filterImages(join(folder, 'b.png'), encodeYuv422)).rejects.toThrow('not 2 x 2');
  await expect(filterImages(join(folder, 'b.png'), decodeYuv422)).rejects.toThrow('4:2:2 frame');
});

describe('names', () => {
  const frames = Object.fromEntries(
    ['000', '001', '002', '004'].map((number) => [`größe.${number}.png`, plain([1, 2, 3])]),
  );

  test('ranges, gaps and frame 0', async () => {
    const folder = await folderOf(frames);
    const names = async (source, options) => {
      const { written, warnings } = await filterImages(join(folder, source), gamma(), options);
      return [...written.map((path) => basename(path)), ...warnings];
    };
    expect(await names('größe.png', { from: 0, to: 4, by: 4 })).toEqual(['größe_gamma.000.png', 'größe_gamma.004.png']);
    expect(await names('größe.%03d.png', { from: 2, output: join(folder, 'x.##.tif') })).toEqual([
      'x.02.tif',
      'x.04.tif',
      'Frames missing: 1. These were found: 2, 4.',
    ]);
    expect(await names('größe.001.png', { output: join(folder, 'out/'), format: 'webp' })).toEqual([
      'größe.001_gamma.webp',
    ]);
  });

  test('nothing is written if any result exists, and a source is never replaced', async () => {
    const folder = await folderOf(frames, { 'größe_gamma.004.png': 'mine' });
    const [before, source] = [readdirSync(folder), join(folder, 'größe.#.png')];
    await expect(filterImages(source, gamma())).rejects.toThrow('--force');
    await expect(filterImages(source, gamma(), { output: join(folder, 'größe.###.png'), force: true })).rejects.toThrow(
      'never replaced',
    );
    expect(readdirSync(folder)).toEqual(before);
  });
});

test.skipIf(!findProgram('ffmpeg'))('fields are woven and lines added, and unpacking takes the lines off', async () => {
  const folder = await folderOf({ 'a.1.png': plain([200, 0, 0]), 'a.2.png': plain([0, 0, 90]) });
  const { written } = await packImages(join(folder, 'a.#.png'), {
    compression: 'none',
    fieldType: 'both',
    leadingLines: 2,
    rate: 25,
  });
  expect(execFileSync('ffprobe', ['-v', 'error', '-show_streams', written[0]]).toString()).toMatch(
    /^height=4$.*^r_frame_rate=25\/1$/ms,
  );
  const back = await unpackImages(written[0], { leadingLines: 2 });
  const frame = await readImage(back.written[0]);
  expect([back.written.map((path) => basename(path)), pixelAt(frame, 0, 0), pixelAt(frame, 0, 1)]).toEqual([
    ['a.0001.png'],
    [200, 0, 0, 255],
    [0, 0, 90, 255],
  ]);
});

test('a colour map and an image cannot have one name', async () => {
  const folder = await folderOf({ 'a.png': plain([1, 2, 3]) });
  const output = join(folder, 'b.png');
  await expect(filterImages(join(folder, 'a.png'), quantize({ colormapOut: output }), { output })).rejects.toThrow(
    'Two results',
  );
});

test('the command writes nothing into a version, neither beside a source there nor as a colour map', async () => {
  const sq = user();
  await writeImage(join(sq.folder, 'a.png'), plain([1, 2, 3]));
  const { path } = sq.json('publish', 'a.png', '--preview', 'none');
  for (const words of [
    ['resize', join(path, 'a.png')],
    ['quantize', 'a.png', '--colormap-out', join(path, 'a.cmap')],
  ])
    expect(sq.run('image', ...words).stderr).toContain('inside a published asset');
  expect(readdirSync(path)).toEqual(['a.png']);
});

test('the command', async () => {
  const sq = user();
  await writeImage(join(sq.folder, 'a.png'), plain([1, 2, 3], 8, 4));
  expect(sq.json('image', 'resize', 'a.png', '--size', '4x', '-o', 'b.exr')).toEqual({
    written: [join(sq.folder, 'b.exr')],
    warnings: [],
  });
  expect(await readImage(join(sq.folder, 'b.exr'))).toMatchObject({ width: 4, height: 2 });
  expect(sq.run('image', 'gamma', 'a.png', '--dither', 'fs')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--dither has no effect'),
  });
  expect(sq.fails('image', 'pack', 'a.png', { env: { PATH: '' } })).toContain('need ffmpeg');
});
