import { divide, mix, multiply, oneMinus, saturate, subtract, vector } from '../../../scene/graph-algebra.ts';
import { mappedNumber } from '../../values/mapped.ts';
import { surfaceTexture } from '../families.ts';
import { abs, max, NARROWEST, smoothstep, square, x, y } from '../shaping.ts';

export const bulge = surfaceTexture({
  name: 'bulge',
  description: 'White tiles that darken towards their rims. As a bump, cushions.',
  parameters: {
    uWidth: mappedNumber(0.1, 'The width of the dark rim on the left and right, as a share of the tile.', {
      min: 0,
      max: 1,
    }),
    vWidth: mappedNumber(0.1, 'The width of the dark rim at the top and bottom, as a share of the tile.', {
      min: 0,
      max: 1,
    }),
  },
  pattern(definition, at) {
    const { uWidth, vWidth } = at.inputs(definition);
    const rim = max(vector(uWidth, vWidth), NARROWEST);
    // No pixel lies wholly on the edge, and one that spans tiles sees their mean.
    const depth = max(subtract(0.5, abs(subtract(at.uv, 0.5))), multiply(at.uvWidth, 0.25));
    const profile = oneMinus(square(oneMinus(saturate(divide(depth, rim)))));
    const seen = mix(
      profile,
      oneMinus(multiply(rim, 2 / 3)),
      smoothstep(multiply(rim, 0.5), multiply(rim, 2), at.uvWidth),
    );
    return multiply(x(seen), y(seen));
  },
});
