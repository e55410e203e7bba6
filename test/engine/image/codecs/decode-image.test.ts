import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { decodeImage } from '../../../../src/engine/image/codecs/decode-image.ts';
import { SRGB } from '../../../../src/engine/image/color/color-space.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { bmpFile, ktx2File, psdFile, tgaFile } from '../../../support/image-files.ts';
import {
  exrFile,
  isInstalled,
  largestDifference,
  paint,
  pixelAt,
  radianceFile,
  toSharp,
} from '../../../support/images.ts';

const decode = (bytes, options = {}) => decodeImage(bytes, 'picture.png', { role: 'color', maxSide: 4096, ...options });
const opaque = paint(13, 7, (x, y) => [x * 19, y * 36, 255 - x * y]);
const clear = paint(13, 7, (x, y) => [x * 19, y * 36, 90, 135 + 10 * x]);

describe('formats are known by content, whatever the name', () => {
  test.each([
    ['PNG', clear, () => toSharp(clear).png().toBuffer(), 0],
    ['16-bit PNG', clear, () => toSharp(clear).toColourspace('rgb16').png().toBuffer(), 0],
    ['PNG in Display P3', opaque, () => toSharp(opaque).withIccProfile('p3').png().toBuffer(), 12],
    ['JPEG', opaque, () => toSharp(opaque).jpeg({ quality: 100, chromaSubsampling: '4:4:4' }).toBuffer(), 4],
    ['16-bit TIFF', opaque, () => toSharp(opaque).toColourspace('rgb16').tiff({ compression: 'lzw' }).toBuffer(), 0],
    ['WebP', clear, () => toSharp(clear).webp({ lossless: true }).toBuffer(), 0],
    ['GIF', opaque, () => toSharp(opaque).gif({ dither: 0 }).toBuffer(), 2],
    ['AVIF', opaque, () => toSharp(opaque).avif({ lossless: true, effort: 0 }).toBuffer(), 2],
    ['BMP', opaque, () => bmpFile(opaque), 0],
    ['top-down BMP', opaque, () => bmpFile(opaque, { topDown: true }), 0],
    ['TGA', clear, () => tgaFile(clear), 0],
    ['packed, top-down TGA', clear, () => tgaFile(clear, { packed: true, topDown: true }), 0],
    ['PSD', opaque, () => psdFile(opaque), 0],
    ['packed 16-bit PSD', opaque, () => psdFile(opaque, { bits: 16, packed: true }), 0],
    ['transparent PSD', clear, () => psdFile(clear, { transparent: true }), 1],
  ])('%s', async (_, picture, encode, tolerance) => {
    const image = await decode(await encode());
    expect(image).toMatchObject({ width: 13, height: 7, colorSpace: 'srgb' });
    expect(largestDifference(image.pixels, picture.pixels)).toBeLessThanOrEqual(tolerance);
  });

  test('a fourth channel that is not transparency is ignored', async () => {
    const unused = paint(2, 2, () => [9, 8, 7, 0]);
    expect(pixelAt(await decode(tgaFile(unused, { alphaBits: 0 })), 1, 1)).toEqual([9, 8, 7, 255]);
    expect(pixelAt(await decode(psdFile(unused)), 1, 1)).toEqual([9, 8, 7, 255]);
  });

  test('16-bit colour with a profile looks like 8-bit', async () => {
    const bytes = await toSharp(opaque).toColourspace('rgb16').withIccProfile('srgb').png().toBuffer();
    expect(largestDifference((await decode(bytes)).pixels, PNG.sync.read(bytes).data)).toBeLessThanOrEqual(2);
  });

  test('KTX2 is read from the mip level that fits', async () => {
    const bytes = ktx2File([
      [200, 100, 50, 255],
      [10, 20, 30, 255],
    ]);
    expect(pixelAt(await decode(bytes), 7, 7)).toEqual([200, 100, 50, 255]);
    const small = await decode(bytes, { maxSide: 4 });
    expect([small.width, small.info.width, pixelAt(small, 3, 3)]).toEqual([4, 8, [10, 20, 30, 255]]);
    await expect(decode(bytes.subarray(0, 150))).rejects.toThrow(/cut short/);
  });

  test('Radiance gives linear floats, top row first', async () => {
    const rgbeAt = (_, y) => [128, 64, 0, 129 + y];
    expect(pixelAt(await decode(radianceFile(4, 3, rgbeAt)), 0, 2)).toEqual([4, 2, 0, 1]);
    expect(pixelAt(await decode(radianceFile(4, 3, rgbeAt, '+')), 0, 2)).toEqual([1, 0.5, 0, 1]);
  });

  test('a photograph is turned upright only when asked', async () => {
    const bytes = await toSharp(opaque).withMetadata({ orientation: 6 }).jpeg().toBuffer();
    expect(await decode(bytes)).toMatchObject({ width: 13, height: 7 });
    expect(await decode(bytes, { upright: true })).toMatchObject({ width: 7, height: 13 });
  });
});

describe('data maps', () => {
  test('are not colour managed', async () => {
    const bytes = await toSharp(paint(4, 4, () => [255, 0, 0]))
      .withIccProfile('p3')
      .png()
      .toBuffer();
    const image = await decode(bytes, { role: 'data' });
    expect(image.colorSpace).toBe('linear');
    expect(pixelAt(image, 0, 0)).toEqual([...PNG.sync.read(bytes).data.subarray(0, 4)]);
    expect(pixelAt(image, 0, 0)[1]).toBeGreaterThan(40);
  });

  test('are reduced channel by channel, while colour is weighted by alpha', async () => {
    const bytes = await toSharp(paint(8, 8, (x) => (x % 2 ? [200, 0, 0, 255] : [0, 100, 0, 0])))
      .png()
      .toBuffer();
    expect(pixelAt(await decode(bytes, { role: 'data', maxSide: 4 }), 1, 1)).toEqual([100, 50, 0, 128]);
    expect(pixelAt(await decode(bytes, { maxSide: 4 }), 1, 1)).toEqual([200, 0, 0, 128]);
  });
});

test('colour under zero alpha survives reduction, for materials that ignore alpha', async () => {
  const bytes = await toSharp(paint(9, 6, () => [10, 20, 30, 0]))
    .png()
    .toBuffer();
  const image = await decode(bytes, { maxSide: 3 });
  expect(image).toMatchObject({ width: 3, height: 2, info: { width: 9, height: 6, channels: 4, bits: 8 } });
  expect(pixelAt(image, 2, 1)).toEqual([10, 20, 30, 0]);
});

describe('refusals name the file and the cause', () => {
  test.each([
    ['nothing', Buffer.alloc(0), /picture\.png: the file is empty/],
    ['SVG', Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>'), /not in any image format/],
    ['half a BMP', bmpFile(opaque).subarray(0, 150), /cut short/],
    ['half a TGA', tgaFile(opaque, { packed: true }).subarray(0, 150), /cut short/],
    ['half a PSD', psdFile(opaque).subarray(0, 150), /cut short/],
    ['half an EXR', exrFile({ Y: 1 }).subarray(0, 250), /cut short/],
    ['a huge HDR', Buffer.from('#?RADIANCE\n\n-Y 90000 +X 90000\n'), /90000 x 90000 pixels is over the limit/],
    ['a huge EXR', exrFile({ Y: 1 }, { display: [0, 0, 99_999, 99_999] }), /over the limit/],
    ['a huge TGA', tgaFile(opaque).fill(255, 12, 16), /over the limit/],
  ])('%s', async (_, bytes, message) => {
    await expect(decode(bytes)).rejects.toThrow(message);
  });

  test('half a PNG or JPEG', async () => {
    const noise = paint(64, 64, (x, y) => [(x * y * 37) % 256, x * 4, (y * 91) % 256]);
    for (const bytes of [await toSharp(noise).png().toBuffer(), await toSharp(noise).jpeg().toBuffer()]) {
      await expect(decode(bytes.subarray(0, bytes.length >> 1))).rejects.toThrow(/cut short/);
    }
  });
});

test.skipIf(!hasCorpus)('all of PngSuite decodes as pngjs decodes it', async () => {
  const names = readdirSync(corpus('pngsuite'));
  expect(names.length).toBeGreaterThan(150);
  // pngjs blacks out fully transparent pixels.
  const visible = (pixels) => pixels.map((value, at) => (pixels[at | 3] === 0 ? 0 : value));
  for (const name of names) {
    const bytes = readFileSync(corpus(`pngsuite/${name}`));
    const expected = PNG.sync.read(bytes);
    for (const role of ['color', 'data']) {
      const { pixels, width, info } = await decode(bytes, { role, colorSpace: SRGB });
      expect(width, name).toBe(expected.width);
      // 16 bits may be rounded either way.
      expect(largestDifference(visible(pixels), visible(expected.data)), name).toBeLessThanOrEqual(
        info.bits === 16 ? 1 : 0,
      );
    }
  }
});

test.skipIf(!hasCorpus)('one image in three formats gives the same pixels', async () => {
  const [png, ...others] = await Promise.all(
    ['png', 'bmp', 'tga'].map((type) =>
      decode(readFileSync(corpus(`textures/cloth-${type}/cloth.${type}`)), { role: 'data' }),
    ),
  );
  // The TGA was saved with slightly different values.
  expect(others.map((other) => largestDifference(other.pixels, png.pixels))).toEqual([0, 2]);
});

test.skipIf(!isInstalled('oiiotool'))('float TIFF, TX and packed Radiance keep their range', async () => {
  const cwd = scratchFolder({ 'source.exr': exrFile({ R: 8, G: 0.25, B: 2 }, { data: [0, 0, 15, 15] }) });
  const outputs = [
    '-d',
    'float',
    '-o',
    'a.tif',
    '-o',
    'a.hdr',
    '-d',
    'half',
    '-otex:fileformatname=tiff',
    'a.tx',
    '--ch',
    'R',
    '-o',
    'grey.tif',
  ];
  execFileSync('oiiotool', ['source.exr', ...outputs], { cwd });
  const pixelOf = async (name) => pixelAt(await decode(readFileSync(join(cwd, name)), { maxSide: 8 }), 3, 3);
  for (const name of ['a.tif', 'a.hdr', 'a.tx'])
    expect(largestDifference(await pixelOf(name), [8, 0.25, 2, 1]), name).toBeLessThan(1e-4);
  expect(largestDifference(await pixelOf('grey.tif'), [8, 8, 8, 1])).toBeLessThan(1e-4);
});

test.skipIf(!isInstalled('convert')).each([
  ['bmp3:a', '-colors 200 -compress RLE'],
  ['bmp3:a', '-colors 12 -compress none'],
  ['bmp3:a', '-monochrome'],
  ['bmp2:a', '-type TrueColor'],
  ['bmp:a', '-define bmp:subtype=RGB565'],
  ['psd:a', '-colorspace gray -compress RLE'],
  ['psb:a', '-type TrueColor -compress RLE'],
  ['tga:a', '-orient TopLeft -colors 50 -compress RLE'],
])('%s %s decodes as ImageMagick decodes it', async (output, flags) => {
  const cwd = scratchFolder({ 'source.png': await toSharp(opaque).removeAlpha().png().toBuffer() });
  execFileSync('convert', ['source.png', ...flags.split(' '), output], { cwd });
  const expected = execFileSync('convert', [`${output}[0]`, '-depth', '8', 'rgba:-'], { cwd });
  expect(largestDifference((await decode(readFileSync(join(cwd, 'a')))).pixels, expected)).toBeLessThanOrEqual(1);
});
