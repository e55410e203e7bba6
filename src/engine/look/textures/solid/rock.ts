import { add, mix, multiply, subtract } from '../../../scene/graph-algebra.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { number } from '../../values/parameters.ts';
import { solidTexture } from '../families.ts';
import { fractalNoise, inSpace, levels, octavesOf, RIPPLES } from '../noise.ts';
import { abs, min, NARROWEST, smoothstep, sum } from '../shaping.ts';

/** Noise stays within this, so the ends of `mixRatio` give one colour alone. */
const NOISE_REACH = 1.1;

export const rock = solidTexture({
  name: 'sRock',
  description: 'A speckle of two kinds of grain, as in sandstone.',
  parameters: {
    color1: mappedColor('#c4b39c', 'The colour of one kind of grain.'),
    color2: mappedColor('#4a423c', 'The colour of the other kind of grain.'),
    grainSize: number(0.01, 'The radius of a grain.', { above: 0, range: [0, 0.1] }),
    diffusion: mappedNumber(1, 'How far the grains blend. At 0 their edges are hard.', { min: 0, range: [0, 1] }),
    mixRatio: mappedNumber(0.5, '0 is all `color1`, and 1 all `color2`.', { min: 0, max: 1 }),
    ...levels(20),
    ...RIPPLES,
  },
  pattern(definition, at) {
    const { color1, color2, diffusion, mixRatio } = at.inputs(definition);
    const fine = inSpace(at, definition, 0.45 / definition.grainSize);
    const grains = fractalNoise(fine, octavesOf(definition, at, 0.6));
    // Grains of a kind gather in patches, which are all that shows from afar.
    const patches = fractalNoise(inSpace(at, definition, 0.03 / definition.grainSize, 1), {
      ratio: 0.75,
      levelMax: 3,
    });
    const softness = sum(multiply(diffusion, 0.5), multiply(min(fine.width, 1), 0.25), NARROWEST);
    const bias = multiply(subtract(multiply(mixRatio, 2), 1), add(softness, NOISE_REACH));
    const balance = sum(grains, multiply(patches, 0.4), multiply(bias, abs(subtract(multiply(mixRatio, 2), 1))));
    return mix(color1, color2, smoothstep(multiply(softness, -1), softness, balance));
  },
});
