import { IMAGE_EXTENSION } from '../../../formats/images/image-format.ts';
import { lanes } from '../../../scene/graph-algebra.ts';
import { file, REQUIRED } from '../../values/parameters.ts';
import { surfaceTexture } from '../families.ts';

export const imageFile = surfaceTexture({
  name: 'file',
  description: 'An image. Its alpha is its coverage.',
  parameters: { image: file(REQUIRED, 'The image.', [IMAGE_EXTENSION]) },
  pattern(definition, at) {
    const image = at.image(definition.image);
    if (!image) return 0;
    const color = { node: 'image', image, uv: at.uv } as const;
    return { color, coverage: lanes(color, 'a') };
  },
});
