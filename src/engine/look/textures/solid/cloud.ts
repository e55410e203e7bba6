import { add, mix, multiply, oneMinus, subtract } from '../../../scene/graph-algebra.ts';
import { refuseUnused } from '../../files/place.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { flag } from '../../values/parameters.ts';
import { solidTexture } from '../families.ts';
import { fractalNoise, inSpace, levels, octavesOf, RIPPLES, ratio, smoothed } from '../noise.ts';
import { dot, max, NARROWEST, smoothstep, sqrt, square, toneOf } from '../shaping.ts';

export const cloud = solidTexture({
  name: 'sCloud',
  description:
    'A puff that thins towards the outline of a round shape. Used as a number it gives its density, which suits opacity.',
  needsShape: true,
  parameters: {
    color1: mappedColor('#4a86cf', 'The colour where there is no cloud. Black when the texture is used as a number.'),
    color2: mappedColor('white', 'The cloud.'),
    contrast: mappedNumber(0.5, 'How strongly billows show within it.', { range: [0, 1] }),
    softEdges: flag(
      true,
      "When off, the cloud does not thin towards the object's outline, which gives a sky full of clouds.",
    ),
    transpRange: mappedNumber(0.5, 'How gradually it thins.', { min: 0, range: [0, 1] }),
    centerThresh: mappedNumber(0, 'Lower values make the middle denser.', { range: [-1, 0] }),
    edgeThresh: mappedNumber(1, 'Higher values thin the cloud further in from the outline.', { range: [1, 2] }),
    amplitude: mappedNumber(1, 'The strength of the billows.', { range: [0, 1] }),
    ratio: ratio(Math.SQRT1_2),
    ...levels(20),
    ...RIPPLES,
  },
  pattern(definition, at) {
    const given = at.inputs(definition);
    if (!definition.softEdges) refuseUnused(definition, ['centerThresh', 'edgeThresh'], 'softEdges');
    const octaves = octavesOf(definition, at);
    const billows = multiply(fractalNoise(inSpace(at, definition, 2), smoothed(octaves)), given.amplitude);
    // On a ball, this is the distance from the middle of its outline.
    const outward = sqrt(oneMinus(square(dot(at.world.normal, at.world.view))));
    const threshold = definition.softEdges ? mix(given.centerThresh, given.edgeThresh, square(outward)) : 0.5;
    const density = smoothstep(
      0,
      max(given.transpRange, NARROWEST),
      subtract(add(multiply(billows, 0.8), 0.62), threshold),
    );
    const shaded = multiply(density, oneMinus(multiply(smoothstep(0.35, -0.45, billows), given.contrast)));
    return mix(toneOf(definition, 'color1', 0, at), given.color2, shaded);
  },
});
