import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blendThumbnail } from '../../../../src/engine/formats/blend/thumbnail.ts';
import { decodeImage } from '../../../../src/engine/image/codecs/decode-image.ts';
import { SqError } from '../../../../src/messages/error.ts';
import { scratchFolder } from '../../../support/folders.ts';
import { blendFile, bmpFile, psdFile, tgaFile } from '../../../support/image-files.ts';
import { exrFile, isInstalled, paint, radianceFile } from '../../../support/images.ts';

const picture = paint(9, 6, (x, y) => [x * 20, y * 30, 7, 200]);
const gradient = exrFile({ R: (x) => x / 8, G: 0.5, B: (_, y) => y, A: 1 }, { data: [0, 0, 39, 19], zipped: true });
const decode = (bytes) => decodeImage(bytes, 'a', { role: 'color', maxSide: 64 });

/** Overwrites a few bytes and sometimes cuts the end off. The outcome must be a whole, finite image or a clear error. */
function survivesMutation(original, read = decode) {
  const edits = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(edits, fc.option(fc.nat(original.length), { freq: 2 }), async (changes, length) => {
    const bytes = Buffer.from(original.subarray(0, length ?? original.length));
    for (const [at, value] of changes) bytes[at] = value;
    const image = await read(bytes).catch((error) => void expect(error).toBeInstanceOf(SqError));
    if (!image) return;
    expect(image.pixels.length).toBe(image.width * image.height * 4);
    expect(image.pixels.every(Number.isFinite)).toBe(true);
  });
  return fc.assert(property, { seed: 5, numRuns: 250 });
}

test.each([
  ['BMP', bmpFile(picture)],
  ['TGA', tgaFile(picture, { packed: true })],
  ['PSD', psdFile(picture, { packed: true, transparent: true })],
  ['Radiance', radianceFile(8, 4, (x) => [x, 2, 3, 128])],
  ['EXR', gradient],
])('damaged %s', (_, bytes) => survivesMutation(bytes));

test.skipIf(!isInstalled('oiiotool')).each(['rle', 'piz', 'pxr24', 'b44a', 'dwaa'])('damaged EXR with %s', (codec) => {
  const cwd = scratchFolder({ 'a.exr': gradient });
  execFileSync(
    'oiiotool',
    [
      '--nosoftwareattrib',
      'a.exr',
      '-d',
      'half',
      '--attrib',
      'DateTime',
      '2020:01:01 00:00:00',
      '--compression',
      codec,
      '-o',
      'b.exr',
    ],
    { cwd },
  );
  return survivesMutation(readFileSync(join(cwd, 'b.exr')));
});

test('damaged .blend', () =>
  survivesMutation(blendFile(picture), async (bytes) =>
    blendThumbnail(join(scratchFolder({ 'a.blend': bytes }), 'a.blend'), 'a.blend'),
  ));
