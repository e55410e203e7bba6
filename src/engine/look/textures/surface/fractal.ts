import { surfaceTexture } from '../families.ts';
import { ANIMATION, asGrey, fractalNoise, GREY, levels, octavesOf, overTile, ratio, timeOf } from '../noise.ts';

const CELLS = 4;

export const flatFractal = surfaceTexture({
  name: 'fractal',
  description: 'Grey clouds, rough at every scale. Its tiles join without a seam.',
  parameters: { ...GREY, ratio: ratio(Math.SQRT1_2), ...levels(9), ...ANIMATION },
  pattern(definition, at) {
    const { amplitude, threshold } = at.inputs(definition);
    return asGrey(
      fractalNoise(overTile(at, CELLS, timeOf(definition)), octavesOf(definition, at)),
      amplitude,
      threshold,
    );
  },
});
