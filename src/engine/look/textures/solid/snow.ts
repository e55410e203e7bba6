import { add, apply, mix, multiply, oneMinus, saturate, subtract } from '../../../scene/graph-algebra.ts';
import { math } from '../../../scene/texture-graph.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { solidTexture } from '../families.ts';
import { fractalNoise, inSpace, levels, octavesOf, RIPPLES } from '../noise.ts';
import { product, toneOf, y } from '../shaping.ts';

/** How far drifts move the snow line, in radians of slope. */
const RAGGEDNESS = 0.3;

export const snow = solidTexture({
  name: 'snow',
  description: 'Snow on whatever faces up the Y axis of its space.',
  needsShape: true,
  parameters: {
    snowColor: mappedColor('#f8fbff', 'The colour of the snow. White when the texture is used as a number.'),
    surfaceColor: mappedColor('#5c4a3d', 'The colour under the snow. Black when the texture is used as a number.'),
    threshold: mappedNumber(
      0.5,
      'The steepest slope that snow lies on: 0 is a vertical wall, 0.5 is 45 degrees and 1 is flat ground.',
      {
        range: [0, 1],
      },
    ),
    depthDecay: mappedNumber(5, 'How quickly it deepens on flatter slopes.', { min: 0, range: [0, 10] }),
    thickness: mappedNumber(1, 'How opaque the snow is.', { min: 0, max: 1 }),
    ...levels(20),
    ...RIPPLES,
  },
  pattern(definition, at) {
    const { threshold, depthDecay, thickness } = at.inputs(definition);
    const drifts = fractalNoise(inSpace(at, definition, 4), octavesOf(definition, at, 0.7));
    const slope = math('acos', y(at.normal));
    // Drifts leave what is flat, or upright, as it is.
    const ragged = product(drifts, RAGGEDNESS, apply('sin', multiply(slope, 2)));
    const margin = add(subtract(multiply(oneMinus(threshold), Math.PI / 2), slope), ragged);
    const cover = multiply(saturate(product(margin, depthDecay, 2)), thickness);
    return mix(toneOf(definition, 'surfaceColor', 0, at), toneOf(definition, 'snowColor', 1, at), cover);
  },
});
