import { createPicture, drawCentred } from '../../../image/canvas.ts';
import { type DecodedImage, decodeImage } from '../../../image/codecs/decode-image.ts';
import type { ImageInfo } from '../../../image/codecs/decoder.ts';
import type { Image } from '../../../image/image.ts';
import { resizeToFit } from '../../../image/resize.ts';
import type { Facts, PreviewerContext } from '../previewer.ts';

/** Decodes a file to be looked at, rather than to be mapped on a model. */
export function openImage(path: string, maxSide: number, { files }: PreviewerContext): Promise<DecodedImage> {
  return decodeImage(files.read(path), path, { role: 'color', maxSide, upright: true });
}

/** The whole picture, as large as fits, on a transparent ground. */
export async function letterbox(picture: Image<8>, width: number, height: number): Promise<Image<8>> {
  return centred(await resizeToFit(picture, width, height), width, height);
}

/** The picture must fit. */
export function centred(picture: Image<8>, width: number, height: number): Image<8> {
  if (picture.width === width && picture.height === height) return picture;
  const ground = createPicture(width, height);
  drawCentred(ground, picture);
  return ground;
}

export function imageFacts({ width, height, channels, bits }: ImageInfo): Facts {
  return { width, height, resolution: Math.max(width, height), channels, bits };
}
