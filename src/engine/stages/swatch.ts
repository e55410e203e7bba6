import { text } from '../../messages/text.ts';
import { develop } from '../image/develop.ts';
import type { Picture } from '../image/picture.ts';
import { imageFacts, letterbox, openImage } from './flat-image.ts';
import type { Stage } from './stage.ts';
import { turnOnCube } from './wrapped-image.ts';

/** The image itself as the poster, and on a cube for the turntable. */
export const swatchStage: Stage = async ({ files: [path] }, context) => {
  const { size } = context.settings;
  const image = await openImage(path, 2 * size, context);
  const picture = develop(image);
  if (revealIfInvisible(picture)) context.warn(text.images.alphaIgnored(path));
  await context.sink.poster(await letterbox(picture, size));
  await turnOnCube(picture, context);
  return imageFacts(image.info);
};

/** Exporters often leave a fourth channel of zeros under a perfectly good picture. Says whether that was so. */
function revealIfInvisible({ pixels }: Picture): boolean {
  for (let at = 3; at < pixels.length; at += 4) if (pixels[at] > 0) return false;
  for (let at = 3; at < pixels.length; at += 4) pixels[at] = 255;
  return true;
}
