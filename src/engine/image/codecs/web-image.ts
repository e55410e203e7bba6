import sharp from 'sharp';
import { type Image, isOpaque } from '../image.ts';
import { encodePng } from './png.ts';

export interface WebImage {
  bytes: Uint8Array;
  mimeType: 'image/png' | 'image/jpeg';
}

/** Smaller images are often palettes or pixel art, which JPEG would smear. */
const LARGEST_LOSSLESS = 512 * 512;

/** A PNG; or with `mayLose`, a fine JPEG if the image is large and opaque. */
export async function encodeWebImage(image: Image<8>, mayLose: boolean): Promise<WebImage> {
  const { width, height, pixels } = image;
  if (!mayLose || width * height <= LARGEST_LOSSLESS || !isOpaque(image))
    return { bytes: await encodePng(image), mimeType: 'image/png' };
  const encoder = sharp(pixels, { raw: { width, height, channels: 4 } }).removeAlpha();
  return { bytes: await encoder.jpeg({ quality: 94, chromaSubsampling: '4:4:4' }).toBuffer(), mimeType: 'image/jpeg' };
}
