import { solidTexture } from '../families.ts';
import { asGrey, fractalNoise, GREY, inSpace, levels, octavesOf, RIPPLES, ratio } from '../noise.ts';

export const solidFractal = solidTexture({
  name: 'sFractal',
  description: 'Grey clouds that fill space, rough at every scale.',
  parameters: { ...GREY, ratio: ratio(Math.SQRT1_2), ...levels(20), ...RIPPLES },
  pattern(definition, at) {
    const { amplitude, threshold } = at.inputs(definition);
    return asGrey(fractalNoise(inSpace(at, definition, 2), octavesOf(definition, at)), amplitude, threshold);
  },
});
