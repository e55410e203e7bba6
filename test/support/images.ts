import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import sharp from 'sharp';
import { AssetFiles } from '../../src/engine/base/asset-files.ts';
import { choosePreviewer } from '../../src/engine/jobs/choose/choose-previewer.ts';
import { DEFAULT_PREVIEW_SETTINGS } from '../../src/engine/scene/preview-settings.ts';
import { walk } from '../../src/fileio/index.ts';

export const isInstalled = (program) => !spawnSync(program, ['--version']).error;

/** `colorAt(x, y)` gives three or four bytes. */
export function paint(width, height, colorAt) {
  const pixels = new Uint8Array(width * height * 4).fill(255);
  for (let at = 0; at < width * height; at++) pixels.set(colorAt(at % width, Math.floor(at / width)), 4 * at);
  return { width, height, pixels };
}

export const toSharp = ({ width, height, pixels }) => sharp(pixels, { raw: { width, height, channels: 4 } });

export const plainPng = (color, width = 16, height = width) =>
  toSharp(paint(width, height, () => color))
    .png()
    .toBuffer();

export async function openPicture(bytes) {
  const { data, info } = await sharp(bytes).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: data };
}

export const pixelAt = ({ width, pixels }, x, y) => [...pixels.subarray(4 * (y * width + x), 4 * (y * width + x) + 4)];

export function largestDifference(a, b) {
  if (a.length !== b.length) return Number.POSITIVE_INFINITY;
  let largest = 0;
  for (let at = 0; at < a.length; at++) largest = Math.max(largest, Math.abs(a[at] - b[at]));
  return largest;
}

export const listFiles = (folder) =>
  [...walk(folder)]
    .filter(({ type }) => type === 'file')
    .map(({ path, location }) => ({ path, location, size: statSync(location).size }));

/** A small, quick job for everything in a folder. */
export async function previewJob(folder, settings = {}) {
  const files = listFiles(folder);
  const plan = await choosePreviewer(new AssetFiles(files));
  return {
    name: 'asset',
    files,
    links: [],
    plan,
    settings: { ...DEFAULT_PREVIEW_SETTINGS, size: 64, frames: 2, ...settings },
  };
}

const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
const floats = (values) => Buffer.from(Float32Array.from(values).buffer);

/** A scanline EXR of floats. `channels` maps each name to a value or to a function of x and y; windows are [left, top, right, bottom]. */
export function exrFile(channels, { data = [0, 0, 7, 3], display = data, zipped = false, attributes = [] } = {}) {
  const names = Object.keys(channels).sort();
  const header = Buffer.concat([
    Buffer.from('v/1\x01\x02\0\0\0', 'latin1'),
    ...[
      [
        'channels',
        'chlist',
        Buffer.concat([...names.flatMap((name) => [Buffer.from(`${name}\0`), ints(2, 0, 1, 1)]), Buffer.of(0)]),
      ],
      ['compression', 'compression', Buffer.of(zipped ? 2 : 0)],
      ['dataWindow', 'box2i', ints(...data)],
      ['displayWindow', 'box2i', ints(...display)],
      ...attributes,
    ].flatMap(([name, type, value]) => [Buffer.from(`${name}\0${type}\0`), ints(value.length), value]),
    Buffer.of(0),
  ]);
  const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const chunks = range(data[1], data[3]).map((y) => {
    const plain = floats(
      names.flatMap((name) =>
        range(data[0], data[2]).map((x) => (channels[name].call ? channels[name](x, y) : channels[name])),
      ),
    );
    const split = [0, 1].flatMap((parity) => [...plain].filter((_, at) => at % 2 === parity));
    const packed = deflateSync(Uint8Array.from(split, (byte, at) => (at ? byte - split[at - 1] + 128 : byte)));
    const stored = zipped && packed.length < plain.length ? packed : plain;
    return Buffer.concat([ints(y, stored.length), stored]);
  });
  let end = header.length + 8 * chunks.length;
  const offsets = chunks.map((chunk) => {
    end += chunk.length;
    return ints(end - chunk.length, 0);
  });
  return Buffer.concat([header, ...offsets, ...chunks]);
}

/** A flat Radiance file. `rgbeAt(x, y)` gives four bytes. */
export function radianceFile(width, height, rgbeAt, ySign = '-') {
  const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n${ySign}Y ${height} +X ${width}\n`;
  return Buffer.concat([Buffer.from(header), paint(width, height, rgbeAt).pixels]);
}
