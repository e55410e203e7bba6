// Files that hold all the frames: movies, and looping WebP.

import { basename, join } from 'node:path';
import { PassThrough } from 'node:stream';
import sharp from 'sharp';
import { copyFile, flushAll, move, remove, saveAtomically, temporaryName } from '../../../fileio/index.ts';
import { createScratchFolder } from '../../base/scratch-folder.ts';
import { loopingWebp } from '../../image/codecs/looping-webp.ts';
import type { Image } from '../../image/image.ts';
import { type MovieOptions, packMovie } from '../../image/movie.ts';

/** Takes opaque frames in order. Nothing is at its path until it is finished. */
export interface MovieWriter {
  add(picture: Image<8>): Promise<void>;
  finish(): Promise<void>;
}

const WEBP_QUALITY = 90;

/** It grows in a scratch folder, which is cleared away even if the renderer is killed. */
export function videoWriter(path: string, options: MovieOptions): MovieWriter {
  const scratch = createScratchFolder();
  const growing = join(scratch.path, basename(path));
  const frames = new PassThrough({ objectMode: true, highWaterMark: 1 });
  const packed = packMovie(growing, frames, options);
  // A failure surfaces with the next frame, or at the end.
  packed.catch(() => {});
  return {
    async add(picture) {
      await Promise.race([new Promise((taken) => frames.write(picture, taken)), packed]);
    },
    async finish() {
      frames.end();
      await packed;
      const temporary = temporaryName(path);
      try {
        copyFile(growing, temporary);
        await flushAll([temporary]);
        move(temporary, path);
      } finally {
        remove(temporary);
        scratch[Symbol.dispose]();
      }
    },
  };
}

export function webpWriter(path: string, fps: number): MovieWriter {
  const stills: Buffer[] = [];
  let size = { width: 0, height: 0 };
  return {
    async add({ width, height, pixels }) {
      size = { width, height };
      stills.push(
        await sharp(pixels, { raw: { ...size, channels: 4 } })
          .removeAlpha()
          .webp({ quality: WEBP_QUALITY })
          .toBuffer(),
      );
    },
    async finish() {
      saveAtomically(path, loopingWebp(stills, size.width, size.height, Math.round(1000 / fps)));
    },
  };
}
