import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import sharp from 'sharp';
import { FloatType } from 'three';
import { EXRLoader } from 'three/examples/jsm/loaders/EXRLoader.js';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findProgram } from '../../../src/engine/base/find-program.ts';
import { writeImage } from '../../../src/engine/image/codecs/write-image.ts';
import { packMovie, unpackMovie } from '../../../src/engine/image/movie.ts';
import { scratchFolder } from '../../support/folders.ts';
import { largestDifference, openPicture, paint, pixelAt } from '../../support/images.ts';

const PICTURE = paint(21, 35, (x, y) => [x * 12, y * 7, 90, 255 - x]);

async function written(name, bitmap, options) {
  const path = join(scratchFolder(), 'new', name);
  await writeImage(path, bitmap, options);
  return readFileSync(path);
}

describe('images', () => {
  test.each(['a.png', 'a.TIF', 'a.webp'])('%s keeps every byte', async (name) => {
    expect([...(await openPicture(await written(name, PICTURE))).pixels]).toEqual([...PICTURE.pixels]);
  });

  test('16 bits stay 16 bits, and floats get the sRGB curve unless they are data', async () => {
    const words = async (...rest) => [...PNG.sync.read(await written('a.png', ...rest), { skipRescale: true }).data];
    const one = (pixels) => ({ width: 1, height: 1, pixels });
    expect(await words(one(Uint16Array.of(1, 300, 65_534, 40_000)))).toEqual([1, 300, 65_534, 40_000]);
    expect(await words(one(Float32Array.of(0.5, 9, -1, 0.5)), { bits: 16 })).toEqual([48_192, 65_535, 0, 32_768]);
    expect(await words(one(Float32Array.of(0.5, 0.5, 0.5, 1)), { bits: 16, isData: true, channels: 'grey' })).toEqual([
      32_768, 32_768, 32_768, 65_535,
    ]);
    expect((await sharp(await written('a.tif', PICTURE, { bits: 16 })).metadata()).depth).toBe('ushort');
  });

  test.each([
    [16, 1e-3],
    [32, 1e-6],
  ])("three's loader reads our %d-bit EXR, premultiplied", async (bits, tolerance) => {
    const pixels = new Float32Array(21 * 35 * 4).map((_, at) => (at % 4 === 3 ? 0.5 : at * 0.37));
    const bytes = await written('a.exr', { width: 21, height: 35, pixels }, { bits });
    const { data } = new EXRLoader().setDataType(FloatType).parse(new Uint8Array(bytes).buffer);
    const upright = (at) => data[(34 - Math.floor(at / 84)) * 84 + (at % 84)];
    const errors = pixels.map((value, at) => Math.abs(upright(at) - (at % 4 === 3 ? value : value / 2)) / (value || 1));
    expect(Math.max(...errors)).toBeLessThan(tolerance);
  });

  test.each([
    ['a.bmp', {}, 'must end in'],
    ['a.jpg', { bits: 16 }, 'JPEG is written with 8 bits'],
    ['a.png', { quality: 50 }, 'takes no quality'],
  ])('%s with %j is refused', (name, options, message) =>
    expect(written(name, PICTURE, options)).rejects.toThrow(message),
  );
});

describe.skipIf(!findProgram('ffmpeg'))('movies', () => {
  const frames = [0, 1, 2].map((frame) => paint(33, 17, () => [200, 40 + frame * 60, 30, 255]));
  async function unpacked(path) {
    const pictures = [];
    for await (const picture of unpackMovie(path)) pictures.push(picture);
    return pictures;
  }

  test('without compression, every value comes back', async () => {
    const path = join(scratchFolder(), '-a: b.mp4');
    expect(await packMovie(path, frames, { compression: 'none' })).toBe(3);
    expect((await unpacked(path)).map(({ pixels }) => [...pixels])).toEqual(frames.map(({ pixels }) => [...pixels]));
  });

  // The installed ffmpeg does the work. A script in front of it makes it know only one of the two options.
  test.each([
    ['9', 'vsync', 'fps_mode'],
    ['4', 'fps_mode', 'vsync'],
  ])('ffmpeg %s, which has no -%s, gives each frame of an uneven movie once', async (_, lacked, known) => {
    const ffmpeg = findProgram('ffmpeg');
    const real = execFileSync(ffmpeg, ['-hide_banner', '-h', 'long']).includes('-fps_mode') ? 'fps_mode' : 'vsync';
    const folder = scratchFolder({
      ffmpeg: `#!/bin/sh
for word; do
  shift
  case $word in
    -${lacked}) echo "Unrecognized option '${lacked}'." >&2; exit 8 ;;
    -${known}) set -- "$@" -${real} ;;
    *) set -- "$@" "$word" ;;
  esac
done
exec '${ffmpeg}' "$@"`,
    });
    chmodSync(join(folder, 'ffmpeg'), 0o755);
    const path = join(folder, 'uneven.mp4');
    const source = '-v error -f lavfi -i testsrc=s=16x16:r=10:d=0.4 -vf setpts=N*N*N/10/TB -c:v png';
    execFileSync(ffmpeg, [...source.split(' '), `-${real}`, 'passthrough', path]);
    vi.stubEnv('PATH', folder);
    onTestFinished(() => vi.unstubAllEnvs());
    expect(await unpacked(path)).toHaveLength(4);
  });

  test.each(['h264', 'jpeg'])('%s keeps the colours and the rate', async (compression) => {
    const path = join(scratchFolder(), 'a.mp4');
    await packMovie(path, frames, { compression, rate: 29.97 });
    const pictures = await unpacked(path);
    expect(pictures).toHaveLength(3);
    expect(largestDifference(pixelAt(pictures[2], 8, 8), [200, 160, 30, 255])).toBeLessThan(5);
    expect(execFileSync('ffprobe', ['-v', 'error', '-show_streams', path]).toString()).toContain(
      'r_frame_rate=30000/1001',
    );
  });

  test('a failure leaves the old movie and nothing else', async () => {
    const folder = scratchFolder({ 'a.mp4': 'old' });
    await expect(packMovie(join(folder, 'a.mp4'), [frames[0], PICTURE])).rejects.toThrow('Picture 2 is 21 x 35');
    expect([readdirSync(folder), readFileSync(join(folder, 'a.mp4'), 'utf8')]).toEqual([['a.mp4'], 'old']);
    await expect(unpacked(join(folder, 'a.mp4'))).rejects.toThrow('cannot be read as a movie');
  });
});
