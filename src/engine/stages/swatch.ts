import { develop } from '../image/develop.ts';
import { imageFacts, letterbox, openImage } from './flat-image.ts';
import type { Stage } from './stage.ts';
import { turnOnCube } from './wrapped-image.ts';

/** The image itself as the poster, and on a cube for the turntable. */
export const swatchStage: Stage = async ({ files: [path] }, context) => {
  const { size } = context.settings;
  const image = await openImage(path, 2 * size, context);
  const picture = develop(image);
  await context.sink.poster(await letterbox(picture, size));
  await turnOnCube(picture, context);
  return imageFacts(image.info);
};
