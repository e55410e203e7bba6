import { type DecodedImage, decodeImage } from '../formats/images/decode-image.ts';
import type { ImageInfo } from '../formats/images/raster.ts';
import { createPicture, drawCentred } from '../image/canvas.ts';
import type { Picture } from '../image/picture.ts';
import { resizeToFit } from '../image/resize.ts';
import type { Facts, StageContext } from './stage.ts';

/** Decodes a file to be looked at, rather than to be mapped on a model. */
export function openImage(path: string, maxSide: number, { files }: StageContext): Promise<DecodedImage> {
  return decodeImage(files.read(path), path, { role: 'color', maxSide, upright: true });
}

/** The whole picture, as large as fits, on a transparent square. */
export async function letterbox(picture: Picture, size: number): Promise<Picture> {
  const fitted = await resizeToFit(picture, size);
  if (fitted.width === fitted.height) return fitted;
  const square = createPicture(size, size);
  drawCentred(square, fitted);
  return square;
}

export function imageFacts({ width, height, channels, bits }: ImageInfo): Facts {
  return { width, height, resolution: Math.max(width, height), channels, bits };
}
