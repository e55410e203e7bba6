// An image file, whose name may stand for tiles or for frames.
import * as z from 'zod';
import { IMAGE_EXTENSION } from '../../image/codecs/image-format.ts';
import { defer } from '../files/look-kind.ts';
import type { WrittenFile } from './parameters.ts';

export interface ImageName extends WrittenFile {
  /** The frame being read, if the name has a place for it. */
  frame?: number;
  /** The listed file, if the name means just one. */
  path?: string;
}

/** In the file's own name, so not the `#` of a URI. */
const NUMBER_SIGNS = /#+(?=(\.[a-z]\w*)+$)/i;
export const UDIM_TOKEN = /<udim>/i;

export const IMAGE_NAME: z.ZodType<ImageName> = z
  .string()
  .min(1)
  .transform((written) =>
    defer((reader, place): ImageName => {
      const name = { written, from: place.file };
      if (NUMBER_SIGNS.test(written)) return { ...name, frame: reader.frame() };
      return UDIM_TOKEN.test(written) ? name : { ...name, path: reader.file(written, [IMAGE_EXTENSION], place) };
    }),
  );

/** `smoke.####.png` and 12 give `smoke.0012.png`. */
export function numbered({ written, from }: WrittenFile, number: number): WrittenFile {
  return { written: written.replace(NUMBER_SIGNS, (signs) => String(number).padStart(signs.length, '0')), from };
}
