import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FloatType } from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { describe, expect, test } from 'vitest';
import { decodeImage } from '../../../../src/engine/image/codecs/decode-image.ts';
import { corpus, hasCorpus } from '../../../support/corpus.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { exrFile, isInstalled, largestDifference, pixelAt } from '../../../support/images.ts';

const decode = (bytes, options = {}) => decodeImage(bytes, 'a.exr', { role: 'color', maxSide: 4096, ...options });
const layer = (name, value) => Object.fromEntries([...'RGB'].map((letter) => [`${name}.${letter}`, value]));

test('values, rows and columns arrive as written', async () => {
  const image = await decode(exrFile({ R: (x) => x, G: (_, y) => y, B: 300 }, { data: [0, 0, 40, 3], zipped: true }));
  expect(pixelAt(image, 5, 2)).toEqual([5, 2, 300, 1]);
  expect(image).toMatchObject({ colorSpace: 'linear', info: { width: 41, height: 4, channels: 3, bits: 32 } });
});

test.each([
  ['the unnamed layer', { R: 1, G: 1, B: 1, ...layer('AO', 2) }],
  ['the beauty layer', { ...layer('albedo', 2), ...layer('beauty', 1), Z: 3 }],
  ["Blender's combined pass", { ...layer('View Layer.AO', 2), ...layer('View Layer.Combined', 1) }],
  [
    'else the first colour layer',
    { ...layer('Crypto00', 2), ...layer('N', 3), 'depth.Z': 4, ...layer('diffuse', 1), ...layer('spec', 5) },
  ],
  ['else any channel, as grey', { 'depth.Z': 1 }],
])('shows %s', async (_, channels) => {
  expect(pixelAt(await decode(exrFile(channels)), 0, 0)).toEqual([1, 1, 1, 1]);
});

test('shows the display window: data outside it is cut, and the rest is clear', async () => {
  const image = await decode(
    exrFile({ Y: (x, y) => 100 + 10 * x + y }, { data: [-3, 2, 3, 9], display: [1, 0, 6, 4] }),
  );
  expect(image).toMatchObject({ width: 6, height: 5 });
  expect(pixelAt(image, 0, 2)).toEqual([112, 112, 112, 1]);
  expect([pixelAt(image, 0, 1), pixelAt(image, 3, 3)]).toEqual([
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ]);
});

test('NaN and Inf leave no trace, even through reduction', async () => {
  const faults = [0.5, Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const image = await decode(exrFile({ Y: (x) => faults[x % 4] }), { maxSide: 3 });
  expect(
    largestDifference(
      image.pixels,
      image.pixels.map((_, at) => (at % 4 === 3 ? 1 : 0.5)),
    ),
  ).toBeLessThan(1e-6);
});

test('colour comes with straight alpha, and data as it is', async () => {
  const bytes = exrFile({ R: 0.25, G: -1, B: 0, A: 0.5 });
  expect(pixelAt(await decode(bytes), 0, 0)).toEqual([0.5, 0, 0, 0.5]);
  expect(pixelAt(await decode(bytes, { role: 'data' }), 0, 0)).toEqual([0.25, -1, 0, 0.5]);
});

test('Rec. 2020 primaries are converted to those of sRGB', async () => {
  const primaries = Buffer.from(Float32Array.of(0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329).buffer);
  // sRGB's red in Rec. 2020, from ITU-R BT.2087.
  const bytes = exrFile(
    { R: 0.6274, G: 0.0691, B: 0.0164 },
    { attributes: [['chromaticities', 'chromaticities', primaries]] },
  );
  expect(largestDifference(pixelAt(await decode(bytes), 0, 0), [1, 0, 0, 1])).toBeLessThan(1e-3);
});

test
  .skipIf(!hasCorpus)
  .each([
    'textures/carrots-exr/Carrots.exr',
    'textures/luma-chroma-exr/Flowers.exr',
    'textures/tiled-exr/ColorCodedLevels.exr',
    'lights/stage-exr/StageEnvLatLong.exr',
  ])('%s decodes as three decodes it', async (path) => {
  const bytes = readFileSync(corpus(path));
  const { width, height, pixels } = await decode(bytes, { role: 'data' });
  const { data } = new EXRLoader().setDataType(FloatType).parse(new Uint8Array(bytes).buffer);
  const rowOf = (values, y) => values.subarray(4 * width * y, 4 * width * (y + 1)).map((value) => Math.max(0, value));
  const differences = Array.from({ length: height }, (_, y) =>
    largestDifference(rowOf(pixels, y), rowOf(data, height - 1 - y)),
  );
  // three rounds chroma to half floats once more than we do.
  expect(Math.max(...differences)).toBeLessThan(path.includes('chroma') ? 0.005 : 1e-5);
});

describe.skipIf(!isInstalled('oiiotool'))('files written by OpenImageIO', () => {
  const source = exrFile(
    { R: (x, y) => 1 + Math.sin(x * y * 0.01), G: (x) => x / 30, B: (_, y) => y / 50, A: (x) => x / 75 },
    { data: [0, 0, 74, 44] },
  );
  const oiiotool = (cwd, line) => execFileSync('oiiotool', line.split(' '), { cwd });
  const read = async (cwd, name) => (await decode(readFileSync(join(cwd, name)), { role: 'data' })).pixels;

  test.each(['none', 'rle', 'zips', 'zip', 'piz', 'pxr24', 'b44', 'b44a', 'dwaa', 'dwab'])(
    '%s, with layers of mixed types, in scanlines and tiles',
    async (codec) => {
      const cwd = scratchFolder({ 'source.exr': source });
      oiiotool(
        cwd,
        `source.exr --ch R,G,B,A,Z=R,AO.R=B,AO.G=R,AO.B=G -d half -d Z=float --compression ${codec} -o lines.exr --tile 32 32 -o tiles.exr`,
      );
      for (const name of ['lines.exr', 'tiles.exr']) {
        oiiotool(cwd, `${name} --ch R,G,B,A -d float --scanline --compression none -o plain.exr`);
        // OpenEXR rounds to half floats in the middle of DWA.
        expect(largestDifference(await read(cwd, name), await read(cwd, 'plain.exr'))).toBeLessThanOrEqual(
          codec.startsWith('dwa') ? 0.01 : 0,
        );
      }
    },
  );

  test('the beauty part of several', async () => {
    const cwd = scratchFolder({ 'source.exr': source });
    oiiotool(
      cwd,
      'source.exr --mulc 0 --attrib oiio:subimagename normals source.exr --attrib oiio:subimagename beauty --siappend -o parts.exr',
    );
    expect(await read(cwd, 'parts.exr')).toEqual(await read(cwd, 'source.exr'));
  });
});
