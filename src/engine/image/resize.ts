import sharp from 'sharp';
import { reduce } from './codecs/reduce.ts';
import type { Picture } from './picture.ts';

/** From this enlargement on, pixels stay squares: such an image is an icon, a palette or pixel art. */
const CRISP_FROM = 4;

/** As large as fits in the box, in its own proportions. */
export async function resizeToFit(picture: Picture, boxWidth: number, boxHeight = boxWidth): Promise<Picture> {
  const scale = Math.min(boxWidth / picture.width, boxHeight / picture.height);
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(1, Math.round(side * scale)));
  if (width === picture.width && height === picture.height) return picture;
  if (scale >= CRISP_FROM) return reduce(picture, width, height, true) as Picture;
  const pixels = await sharp(picture.pixels, { raw: { width: picture.width, height: picture.height, channels: 4 } })
    .resize(width, height, { fit: 'fill', kernel: 'cubic' })
    .raw()
    .toBuffer();
  return { width, height, pixels };
}
