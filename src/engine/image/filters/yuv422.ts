// Video frames as ITU-R BT.601 has them: for each two pixels the bytes Cb, Y, Cr, Y, top row first, with no header.

import { dirname } from 'node:path';
import { fileSize, makeFolder, readBytes, saveAtomically } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { type Depth, type Image, withDepth } from '../image.ts';
import type { Filter } from './filter.ts';

const WIDTH = 720;
const HEIGHTS = [486, 576];
const LUMA = { red: 0.299, green: 0.587, blue: 0.114 };
const BLACK = 16;
const NO_CHROMA = 128;
/** Steps of video for one step of 0 to 255. */
const LUMA_GAIN = 219 / 255;
const BLUE_GAIN = 224 / 255 / (2 * (1 - LUMA.blue));
const RED_GAIN = 224 / 255 / (2 * (1 - LUMA.red));

export const encodeYuv422: Filter = {
  suffix: '',
  apply(image) {
    if (image.width !== WIDTH || !HEIGHTS.includes(image.height))
      throw new SqError('bad-file', text.filters.notVideoSize(image));
    return withDepth(image, 8);
  },
  store: {
    extension: 'yuv',
    write(path, image) {
      makeFolder(dirname(path));
      saveAtomically(path, encode(image));
    },
  },
};

export const decodeYuv422: Filter = { suffix: '_rgb', read: decode, apply: (image) => image };

/** Over black. */
function encode({ pixels }: Image<Depth>): Uint8Array {
  const bytes = new Uint8ClampedArray(pixels.length / 2);
  for (let at = 0; at < pixels.length; at += 8) {
    let [blue, red] = [0, 0];
    for (let pixel = at; pixel < at + 8; pixel += 4) {
      const alpha = pixels[pixel + 3] / 255;
      const luma = LUMA.red * pixels[pixel] + LUMA.green * pixels[pixel + 1] + LUMA.blue * pixels[pixel + 2];
      bytes[pixel / 2 + 1] = BLACK + LUMA_GAIN * luma * alpha;
      blue += ((pixels[pixel + 2] - luma) * alpha) / 2;
      red += ((pixels[pixel] - luma) * alpha) / 2;
    }
    bytes[at / 2] = NO_CHROMA + BLUE_GAIN * blue;
    bytes[at / 2 + 2] = NO_CHROMA + RED_GAIN * red;
  }
  return new Uint8Array(bytes.buffer);
}

function decode(path: string): Image<Depth> {
  const height = fileSize(path) / (2 * WIDTH);
  if (!HEIGHTS.includes(height)) throw new SqError('bad-file', text.filters.notVideoFile(path));
  const bytes = readBytes(path);
  const pixels = new Uint8ClampedArray(WIDTH * height * 4).fill(255);
  for (let pixel = 0; pixel < WIDTH * height; pixel++) {
    const pair = (pixel >> 1) * 4;
    const luma = (bytes[2 * pixel + 1] - BLACK) / LUMA_GAIN;
    const blue = luma + (bytes[pair] - NO_CHROMA) / BLUE_GAIN;
    const red = luma + (bytes[pair + 2] - NO_CHROMA) / RED_GAIN;
    pixels[4 * pixel] = red;
    pixels[4 * pixel + 1] = (luma - LUMA.red * red - LUMA.blue * blue) / LUMA.green;
    pixels[4 * pixel + 2] = blue;
  }
  return { width: WIDTH, height, pixels: new Uint8Array(pixels.buffer) };
}
