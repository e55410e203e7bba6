import { type Image, isSrgb } from '../image/image.ts';
import { linearFromSrgb } from '../math/color.ts';

const LINEAR_FROM_BYTE = Float32Array.from({ length: 256 }, (_, byte) => linearFromSrgb(byte / 255));

/** One lane of an image as it is stored, where 1 is white. Masks and maps are read so. */
export const storedValue = ({ pixels }: Image, at: number): number =>
  pixels instanceof Uint8Array ? pixels[at] / 255 : pixels[at];

/** Red, green or blue as linear light. */
export const linearValue = (image: Image, at: number): number =>
  isSrgb(image) ? LINEAR_FROM_BYTE[image.pixels[at]] : storedValue(image, at);

/** The stored grey level nearest to (u, v). The image repeats, from its bottom left. */
export function greyAt(image: Image, u: number, v: number): number {
  const index = (fraction: number, size: number): number =>
    Math.min(size - 1, Math.floor((fraction === 1 ? 1 : fraction - Math.floor(fraction)) * size));
  const at = ((image.height - 1 - index(v, image.height)) * image.width + index(u, image.width)) * 4;
  return (storedValue(image, at) + storedValue(image, at + 1) + storedValue(image, at + 2)) / 3;
}
