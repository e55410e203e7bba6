import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodeImage } from '../../../src/engine/image/codecs/decode-image.ts';
import { expectCutsRefused, expectDamageSurvived } from '../../support/damage.ts';
import { scratchFolder } from '../../support/folders.ts';
import { largestDifference, pixelAt, previewJob } from '../../support/images.ts';
import { hasProgram } from '../../support/programs.ts';

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const noise = (length) => createHash('shake128', { outputLength: length }).update('blocks').digest();
const decode = (bytes, maxSide = 4096) => decodeImage(bytes, 'a.tex', { role: 'data', maxSide });
const filled = (count, color) => Buffer.from(Array(count).fill(color).flat());

function dds({ width, height = width, levels = 1, dxgi, code = 'DX10', masks, isCube = false }, ...data) {
  const format = masks ? words(0x41, 0, ...masks) : Buffer.concat([words(4), Buffer.from(code), words(0, 0, 0, 0, 0)]);
  return Buffer.concat([
    Buffer.from('DDS '),
    words(124, 0x21007, height, width, 0, 0, levels, ...Array(11).fill(0), 32),
    format,
    words(0x1000, isCube ? 0xfe00 : 0, 0, 0, 0),
    dxgi ? words(dxgi, 3, 0, 1, 0) : words(),
    ...data,
  ]);
}

function ktx({ width, height = width, type = 0, format = 0, internal, faces = 1, note = '' }, ...levels) {
  const notes = note ? Buffer.concat([words(24), Buffer.from(note.padEnd(24, '\0'))]) : words();
  return Buffer.concat([
    Buffer.from('\xabKTX 11\xbb\r\n\x1a\n', 'latin1'),
    words(
      0x04030201,
      type,
      1,
      format,
      internal ?? format,
      format,
      width,
      height,
      0,
      0,
      faces,
      levels.length,
      notes.length,
    ),
    notes,
    ...levels.flatMap((level) => [words(level.length / faces), level]),
  ]);
}

const RGBA = { type: 0x1401, format: 0x1908 };
const FACES = [0, 1, 2, 3, 4, 5].map((face) => [40 * face, 0, 0, 255]);

describe.skipIf(!hasProgram('oiiotool'))('random blocks decode as in OpenImageIO', () => {
  test.each([
    ['BC1', 'DXT1', 8, 4],
    ['BC2', 'DXT3', 16, 4],
    ['BC3', 'DXT5', 16, 4],
    ['BC4', 80, 8, 1],
    ['BC5', 83, 16, 2],
    ['BC6H', 95, 16, 3],
    ['signed BC6H', 96, 16, 3],
    ['BC7', 98, 16, 4],
  ])('%s', async (_, format, blockBytes, lanes) => {
    const blocks = noise(64 * 64 * blockBytes);
    // Each of BC7's modes is half as likely as the one before, unless it is chosen.
    if (format === 98)
      for (let at = 0; at < blocks.length; at += 16) blocks[at] = ((blocks[at] << 1) | 1) << ((at / 16) % 8);
    const file = dds({ width: 256, [typeof format === 'string' ? 'code' : 'dxgi']: format }, blocks);
    const folder = scratchFolder({ 'a.dds': file });
    const order = [0, 1, 2, 3].map((lane) => Math.min(lane, lanes - 1)).join();
    const conversion = `a.dds --ch ${order} --chnames R,G,B,A -d float -o a.exr`;
    execFileSync('oiiotool', conversion.split(' '), { cwd: folder });
    const [ours, theirs] = await Promise.all([decode(file), decode(readFileSync(join(folder, 'a.exr')))]);
    const white = ours.pixels instanceof Uint8Array ? 255 : 1;
    const stored = ({ pixels }, scale) =>
      Float32Array.from(pixels, (value, at) => (at % 4 < lanes ? value * scale : 0));
    expect(largestDifference(stored(ours, 1), stored(theirs, white))).toBeLessThanOrEqual(white === 1 ? 0 : 1.1);
  });
});

describe('DDS', () => {
  test('masks say which bits are which', async () => {
    const image = await decode(dds({ width: 1, masks: [16, 0xf00, 0xf0, 0xf, 0xf000] }, Buffer.of(0x21, 0x84)));
    expect([...image.pixels]).toEqual([68, 34, 17, 136]);
  });

  test('a side need not be a multiple of four', async () => {
    const [red, blue] = [words(0xf800, 0), words(0x001f, 0)];
    const image = await decode(dds({ width: 5, height: 3, code: 'DXT1' }, red, blue));
    expect([image.height, pixelAt(image, 3, 2), pixelAt(image, 4, 2)]).toEqual([3, [255, 0, 0, 255], [0, 0, 255, 255]]);
  });

  test("BC5's blue completes the normal", async () => {
    const flat = (value) => Buffer.of(value, value, 0, 0, 0, 0, 0, 0);
    expect(pixelAt(await decode(dds({ width: 4, code: 'ATI2' }, flat(204), flat(128))), 0, 0)).toEqual([
      204, 128, 229, 255,
    ]);
  });

  test('a format that is not read is named, and a huge size is refused', async () => {
    await expect(decode(dds({ width: 4, dxgi: 103 }))).rejects.toThrow(/DXGI_FORMAT 103 is not supported/);
    await expect(decode(dds({ width: 1 << 20, dxgi: 98 }))).rejects.toMatchObject({ code: 'limit' });
  });
});

describe('KTX 1', () => {
  test('rows are padded, and may run upwards', async () => {
    const rows = Buffer.of(1, 2, 3, 0, 4, 5, 6, 0);
    const column = async (note) => [
      ...(await decode(ktx({ width: 1, height: 2, type: 0x1401, format: 0x1907, note }, rows))).pixels,
    ];
    expect(await column('')).toEqual([1, 2, 3, 255, 4, 5, 6, 255]);
    expect(await column('KTXorientation\0S=r,T=u')).toEqual([4, 5, 6, 255, 1, 2, 3, 255]);
  });

  test('its blocks are those of DDS', async () => {
    const [ours, theirs] = await Promise.all([
      decode(ktx({ width: 8, internal: 0x8e8c }, noise(64))),
      decode(dds({ width: 8, dxgi: 98 }, noise(64))),
    ]);
    expect(largestDifference(ours.pixels, theirs.pixels)).toBe(0);
  });

  // These are the hashes of what WebGL in Chromium makes of the same blocks.
  test.each([
    ['ETC2', 0x9274, 8, '9d951cec6d875656'],
    ['ETC2 with holes', 0x9276, 8, '4240f17ecadc9dde'],
    ['ETC2 with alpha', 0x9278, 16, 'fb348af48f065c97'],
  ])('%s', async (_, internal, blockBytes, hash) => {
    const { pixels } = await decode(ktx({ width: 128, internal }, noise(32 * 32 * blockBytes)));
    expect(createHash('sha256').update(pixels).digest('hex').slice(0, 16)).toBe(hash);
  });

  test('ASTC is named', async () => {
    await expect(decode(ktx({ width: 4, internal: 0x93b0 }, noise(16)))).rejects.toThrow(/ASTC is not supported/);
  });
});

describe.each([
  [
    'DDS',
    (levels) => dds({ width: 8, levels: 2, dxgi: 28 }, ...levels),
    (faces) => dds({ width: 8, levels: 2, dxgi: 28, isCube: true }, ...faces.flat()),
  ],
  [
    'KTX 1',
    (levels) => ktx({ width: 8, ...RGBA }, ...levels),
    (faces) =>
      ktx({ width: 8, ...RGBA, faces: 6 }, ...[0, 1].map((level) => Buffer.concat(faces.map((face) => face[level])))),
  ],
])('%s', (_, flat, cube) => {
  const levels = [filled(64, [9, 9, 9, 255]), filled(16, [7, 7, 7, 255])];
  const sky = cube(FACES.map((color) => [filled(64, color), filled(16, color)]));

  test('only the level that is needed is read', async () => {
    const [whole, small] = await Promise.all([decode(flat(levels)), decode(flat(levels), 4)]);
    expect([whole.pixels[0], small.pixels[0], small.info.width]).toEqual([9, 7, 8]);
  });

  test.each([32, 16])('a cube map is a panorama, %i wide', async (width) => {
    const image = await decode(sky, width);
    const faceAt = ([across, down]) => pixelAt(image, across * width, Math.floor(down * (width / 2 - 1)))[0] / 40;
    expect(
      [
        [0.75, 0.5],
        [0.25, 0.5],
        [0.5, 0],
        [0.5, 1],
        [0.5, 0.5],
        [0, 0.5],
      ].map(faceAt),
    ).toEqual([0, 1, 2, 3, 4, 5]);
  });

  test('a cube map is a light', async () => {
    expect((await previewJob(scratchFolder({ 'sky.dds': sky }))).plan).toMatchObject({
      kind: 'light',
      previewer: 'panorama',
    });
  });

  test('damage gives a clear error', async () => {
    await expectCutsRefused(flat(levels), 'a.tex', decode, 68);
    await expectDamageSurvived(flat(levels), decode);
  });
});
