import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { plainColor } from '../../../src/engine/formats/maps/plain-color.ts';
import { decodeImage } from '../../../src/engine/image/codecs/decode-image.ts';
import { readImage } from '../../../src/engine/image/codecs/read-image.ts';
import { findColorSpace, SRGB } from '../../../src/engine/image/color/color-space.ts';
import { develop } from '../../../src/engine/image/develop.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { scratchFolder } from '../../support/folders.ts';
import { psdFile, tgaFile } from '../../support/image-files.ts';
import { exrFile, largestDifference, paint, pixelAt, toSharp } from '../../support/images.ts';

const decode = (bytes, name = 'a.png', options = {}) =>
  decodeImage(bytes, name, { role: 'color', maxSide: 256, ...options });
const shown = async (bytes, name?, options = {}) => develop(await decode(bytes, name, { upright: true, ...options }));
const flat = (color) => paint(8, 8, () => color);
const near = (image, color, tolerance = 1) =>
  expect(largestDifference(pixelAt(image, 1, 1).slice(0, color.length), color)).toBeLessThanOrEqual(tolerance);
const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer).swap32();

async function pngWith(image, name, content) {
  const png = await toSharp(image).png().toBuffer();
  const chunk = Buffer.concat([Buffer.from(name), content]);
  const at = png.indexOf('IDAT') - 4;
  return Buffer.concat([png.subarray(0, at), words(content.length), chunk, words(crc32(chunk)), png.subarray(at)]);
}

/** 8 by 8 of one colour. Each further tag is a number, a type and its values. */
function tiffFile(pixel, more = []) {
  const size = 64 * pixel.byteLength;
  const tags = [
    [256, 3, Uint16Array.of(8)],
    [257, 3, Uint16Array.of(8)],
    [258, 3, new Uint16Array(pixel.length).fill(8 * pixel.BYTES_PER_ELEMENT)],
    [262, 3, Uint16Array.of(2)],
    [273, 4, Uint32Array.of(8)],
    [277, 3, Uint16Array.of(pixel.length)],
    [279, 4, Uint32Array.of(size)],
    ...more,
  ];
  const parts = [Buffer.from('II*\0\0\0\0\0'), Buffer.alloc(size, Buffer.from(pixel.buffer))];
  const table = Buffer.alloc(6 + 12 * tags.length);
  table.writeUInt16LE(tags.length);
  let end = 8 + size;
  for (const [index, [tag, type, values]] of tags.entries()) {
    const entry = table.subarray(2 + 12 * index);
    const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
    entry.writeUInt32LE(tag + type * 65_536);
    entry.writeUInt32LE(values.length, 4);
    if (bytes.length <= 4) bytes.copy(entry, 8);
    else {
      entry.writeUInt32LE(end, 8);
      parts.push(bytes);
      end += bytes.length;
    }
  }
  parts[0].writeUInt32LE(end, 4);
  return Buffer.concat([...parts, table]);
}

describe('EXR', () => {
  // sRGB 40, 160, 70 in ACEScg, by the matrix of the ACES specification.
  const green = { R: () => 0.13525, G: () => 0.32444, B: () => 0.09222 };
  const text = (name, value) => ({ attributes: [[name, 'string', Buffer.from(value)]] });

  test.each([
    ['wall_BaseColor_ACEScg.exr', {}],
    ['wall_ACES - ACEScg.1001.exr', {}],
    ['wall_sRGB_acescg.exr', {}],
    ['a.exr', text('colorInteropID', 'lin_ap1_scene')],
    ['a.exr', text('arnold/color_space', 'ACEScg')],
    ['a_acescg.exr', text('oiio:ColorSpace', 'Linear')],
  ])('%s is ACEScg', async (name, options) => near(await shown(exrFile(green, options), name), [40, 160, 70]));

  test.each([
    ['acescg/a.exr', {}, 'color'],
    ['a_sRGB.exr', {}, 'color'],
    ['a_acescg.exr', text('colorInteropID', 'lin_rec709_scene'), 'color'],
    ['a_acescg.exr', text('colorInteropID', 'lin_ap1_scene'), 'data'],
  ])('%s keeps its numbers', async (name, options, role) =>
    near(await decode(exrFile(green, options), name, { role }), [0.13525, 0.32444, 0.09222], 1e-3),
  );

  test('wide pixels are stretched for the eye alone', async () => {
    const bytes = exrFile(green, {
      attributes: [['pixelAspectRatio', 'float', Buffer.from(Float32Array.of(2).buffer)]],
    });
    expect(await decode(bytes, 'a.exr', { upright: true })).toMatchObject({ width: 16, height: 4, info: { width: 8 } });
    expect(await decode(bytes, 'a.exr')).toMatchObject({ width: 8, height: 4 });
  });

  test.skipIf(!hasCorpus).each(['XYZ', 'XYZ_YC'])('%s looks like the same picture in Rec. 709', async (name) => {
    const open = (file) => shown(readFileSync(corpus(`hard/exr-chromaticities/${file}.exr`)), 'a.exr', { maxSide: 16 });
    expect(largestDifference((await open(name)).pixels, (await open('Rec709')).pixels)).toBeLessThanOrEqual(4);
  });
});

describe('profiles', () => {
  const orange = [200, 100, 50];
  const inP3 = () => toSharp(flat(orange)).withIccProfile('p3').png().toBuffer();
  // The same colour in Display P3.
  const stored = [187, 105, 62];

  test('one is applied once, and not where the model or the name rules it out', async () => {
    const png = await inP3();
    near(await decode(png), orange, 2);
    near(await decode(png, 'a.png', { colorSpace: findColorSpace('srgb_displayp3') }), orange, 2);
    near(await decode(png, 'a.png', { colorSpace: SRGB }), stored);
    near(await decode(png, 'a.png', { role: 'data' }), stored);
    near(await shown(png, 'rock_Normal_2k.png'), stored);
  });

  test('a PSD has one too', async () => {
    const { default: sharp } = await import('sharp');
    const { icc } = await sharp(await inP3()).metadata();
    const resource = Buffer.concat([Buffer.from('8BIM\x04\x0f\0\0', 'latin1'), words(icc.length), icc]);
    const plain = psdFile(flat(stored));
    near(
      await decode(Buffer.concat([plain.subarray(0, 30), words(resource.length), resource, plain.subarray(34)])),
      orange,
      2,
    );
  });

  test("PNG's gamma and code points", async () => {
    near(await decode(await pngWith(flat([55, 55, 55]), 'gAMA', words(100_000))), [128, 128, 128]);
    near(await decode(await pngWith(flat([5, 55, 55]), 'gAMA', words(45_455))), [5, 55, 55], 0);
    near(await decode(await pngWith(flat(stored), 'cICP', Buffer.of(12, 13, 0, 1))), orange, 2);
  });

  test('a name makes no JPEG linear, and nor does an everyday word', async () => {
    const png = await toSharp(flat([55, 55, 55]))
      .png()
      .toBuffer();
    near(await decode(png, 'a_lin_rec709.png'), [128, 128, 128]);
    for (const name of ['a_acescg.jpg', 'linear_gradient.png']) near(await decode(png, name), [55, 55, 55], 0);
  });
});

describe('TIFF', () => {
  const extra = (...kinds) => [[338, 3, Uint16Array.from(kinds)]];

  test.each([
    ['alpha, then a selection', tiffFile(Uint8Array.of(200, 100, 20, 255, 0), extra(2, 0))],
    ['a selection, then alpha', tiffFile(Uint8Array.of(200, 100, 20, 0, 255), extra(0, 2))],
    ['five of 16 bits', tiffFile(Uint16Array.of(200 * 257, 100 * 257, 20 * 257, 65_535, 0), extra(2, 0))],
    ['eight channels', tiffFile(Uint8Array.of(200, 100, 20, 0, 0, 255, 0, 0), extra(0, 0, 2, 0, 0))],
    ['32-bit whole numbers', tiffFile(Uint32Array.from([200, 100, 20], (byte) => byte * 0x01010101))],
    ["Photoshop's layers", tiffFile(Uint8Array.of(200, 100, 20), [[37_724, 7, new Uint8Array(30 << 20)]])],
  ])('%s', async (_, bytes) => {
    for (const maxSide of [8, 4]) near(await decode(bytes, 'a.tif', { maxSide }), [200, 100, 20, 255]);
    const path = join(scratchFolder(), 'a.tif');
    writeFileSync(path, bytes);
    const { pixels } = await readImage(path);
    expect(pixels[4] / pixels[7]).toBeCloseTo(200 / 255, 2);
  });

  test('a depth that is not read is named', () =>
    expect(decode(tiffFile(Float64Array.of(1, 1, 1)))).rejects.toThrow('64-bit TIFF is not supported'));

  test('a saved selection hides nothing, but a material can read it', async () => {
    const bytes = tiffFile(Uint8Array.of(200, 100, 20, 128), extra(0));
    near(await shown(bytes), [200, 100, 20, 255]);
    near(await decode(bytes), [200, 100, 20, 128]);
  });
});

test.each([
  ['a dim mask', (x) => 10 + 4 * x, 255],
  ['a faint sprite', (x) => (x === 1 ? 20 : 0), 20],
  ['tinted glass', () => 128, 128],
])('the alpha of %s', async (_, alphaAt, alpha) => {
  near(await shown(tgaFile(paint(8, 8, (x) => [200, 100, 20, alphaAt(x)]))), [200, 100, 20, alpha]);
});

test("a colour picker's bytes are sRGB, and other numbers linear", () => {
  expect(plainColor([0.878431, 0.576471, 0.372549]).map((lane) => lane.toFixed(3))).toEqual([
    '0.745',
    '0.292',
    '0.114',
  ]);
  for (const color of [
    [0.8, 0.2, 0],
    [0.64, 0.64, 0.64],
    [0.62683, 0.258515, 0.115303],
  ])
    expect(plainColor(color)).toEqual(color);
});
