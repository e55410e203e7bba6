import { add, mix, saturate } from '../../../scene/graph-algebra.ts';
import { surfaceTexture } from '../families.ts';
import { ANIMATION, GREY, overTile, softNoise, timeOf } from '../noise.ts';
import { smoothstep } from '../shaping.ts';

const CELLS = 8;

export const blotches = surfaceTexture({
  name: 'noise',
  description: 'Soft light and dark blotches. Its tiles join without a seam.',
  parameters: { ...GREY, ...ANIMATION },
  pattern(definition, at) {
    const { amplitude, threshold } = at.inputs(definition);
    const blotch = smoothstep(-0.75, 0.75, softNoise(overTile(at, CELLS, timeOf(definition))));
    return saturate(add(mix(0.5, blotch, amplitude), threshold));
  },
});
