import { develop } from '../../../image/develop.ts';
import { suitsWrapping } from '../../../image/suits-wrapping.ts';
import type { Previewer } from '../previewer.ts';
import { imageFacts, letterbox, openImage } from './flat-image.ts';
import { onCube } from './wrapped-image.ts';

/** The image itself as the poster. A texture is on a cube for the turntable. */
export const swatchPreviewer: Previewer = async ({ files: [path] }, context) => {
  const { size } = context.settings;
  const image = await openImage(path, 2 * size, context);
  const picture = develop(image);
  return {
    subject: {
      flatAt: (_, width, height) => letterbox(picture, width, height),
      shotAt: () => onCube(picture),
      staysFlat: !suitsWrapping(image.info),
    },
    facts: imageFacts(image.info),
  };
};
