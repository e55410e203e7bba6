import type { Vec3 } from '../../../math/vector.ts';
import { add, divide, mix, multiply, subtract } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { solidTexture } from '../families.ts';
import { fractalNoise, inSpace, levels, octavesOf, RIPPLES, ratio, smoothed } from '../noise.ts';
import { abs, decay, dot, fract, max, min, NARROWEST, product, smoothstep, sqrt, square } from '../shaping.ts';

/** Across the layers, in layers to a unit. They lean, so that no face of a box is parallel to them. */
const BEDDING: Vec3 = [1, 1.25, 0.7];
/** How much faster than that the folded layers pass, for each unit of amplitude. */
const FOLDING = 0.8;
/** The folds give the fine detail, so the slow changes along a vein need few octaves. */
const CLOUD_LEVELS = 4;

export const marble = solidTexture({
  name: 'sMarble',
  description: 'Wavy veins that bleed into the stone around them.',
  parameters: {
    fillerColor: mappedColor('#f3f0ea', 'The stone.'),
    veinColor: mappedColor('#3a3d48', 'The veins.'),
    veinWidth: mappedNumber(0.1, "A vein's share of each layer, at its widest.", { min: 0, max: 1 }),
    diffusion: mappedNumber(0.5, 'How far veins bleed.', { min: 0, range: [0, 1] }),
    contrast: mappedNumber(0.5, 'How clearly the veins stand out from the colour that bleeds around them.', {
      min: 0,
      max: 1,
    }),
    amplitude: mappedNumber(1.5, 'How much the layers are folded. At 0 they are flat.', { min: 0 }),
    ratio: ratio(Math.SQRT1_2),
    ...levels(20),
    ...RIPPLES,
  },
  pattern(definition, at) {
    const { fillerColor, veinColor, veinWidth, diffusion, contrast, amplitude } = at.inputs(definition);
    const octaves = octavesOf(definition, at);
    // The finest octave that a pixel could show would move a vein by less than one.
    const coarse = at.moved({ positionWidth: multiply(at.positionWidth, 2) });
    const folds = fractalNoise(inSpace(coarse, definition, 0.75), smoothed(octaves));
    const clouds = fractalNoise(inSpace(at, definition, 1.3, 1), {
      ...smoothed(octaves),
      levelMax: Math.min(CLOUD_LEVELS, octaves.levelMax),
    });
    const layer = add(dot(at.position, BEDDING), multiply(folds, multiply(amplitude, 0.75)));
    const blur = multiply(at.positionWidth, add(Math.hypot(...BEDDING), multiply(amplitude, FOLDING)));

    // Veins swell and pinch out, and fainter ones branch from them.
    const swell = smoothstep(-0.55, 0.45, clouds);
    const fromVein = abs(subtract(fract(layer), 0.5));
    const vein = line(fromVein, product(veinWidth, add(square(swell), 0.12), 0.5), blur);
    const branch = abs(subtract(fract(add(multiply(layer, 1.7), multiply(clouds, 1.5))), 0.5));
    const thread = line(branch, multiply(veinWidth, 0.5), multiply(blur, 2.2));
    const faint = multiply(
      add(thread, multiply(decay(branch, 0.14), diffusion)),
      smoothstep(-0.6, 0.7, subtract(folds, clouds)),
    );
    const bleed = multiply(
      decay(fromVein, multiply(diffusion, add(multiply(swell, 0.22), 0.08))),
      add(multiply(swell, 0.7), 0.4),
    );
    const haze = multiply(add(bleed, product(swell, diffusion, 0.2)), subtract(1, multiply(contrast, 0.5)));
    const stain = mix(
      mix(min(1, haze), 1, min(1, multiply(faint, 0.6))),
      1,
      multiply(vein, add(0.8, multiply(contrast, 0.2))),
    );
    return mix(fillerColor, veinColor, stain);
  },
});

/** 1 at no distance and 0 at `reach`. Blur spreads it and keeps its weight. */
function line(distance: Input, reach: Input, blur: Input): Input {
  const spread = max(add(reach, multiply(blur, 0.7)), NARROWEST);
  return multiply(smoothstep(spread, 0, distance), sqrt(divide(reach, spread)));
}
