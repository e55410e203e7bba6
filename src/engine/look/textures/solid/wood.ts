import type { Vec3 } from '../../../math/vector.ts';
import { add, divide, mix, multiply, oneMinus, saturate, subtract, vector } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { number } from '../../values/parameters.ts';
import { solidTexture } from '../families.ts';
import { fractalNoise, inSpace, levels, octavesOf, RIPPLES, ratio, softNoise } from '../noise.ts';
import { decay, fract, length, product, smoothstep, sum } from '../shaping.ts';

/** The box is two units wide, and sizes are fractions of it. */
const BOX = 2;
/** Everything in wood is drawn out along the trunk. */
const BENDS: Vec3 = [1.6, 0.45, 1.6];
const PORES: Vec3 = [1, 0.045, 1];
/** Finer bends would be lost among the pores. */
const BEND_LEVELS = 3;
const MEAN_VEIN = 0.3;

export const wood = solidTexture({
  name: 'sWood',
  description: 'The growth rings of a trunk that stands along Y, flecked with pores.',
  parameters: {
    fillerColor: mappedColor('#d6a566', 'The light wood in each ring.'),
    veinColor: mappedColor('#7d4620', 'The dark wood that ends each ring.'),
    veinSpread: mappedNumber(0.25, 'How far the dark wood reaches into the ring.', { min: 0, range: [0, 3] }),
    layerSize: number(0.02, 'The thickness of a ring, as a share of the box.', { above: 0, range: [0, 0.5] }),
    randomness: mappedNumber(0.5, 'How much the rings differ.', { min: 0, max: 1 }),
    age: number(20, 'The number of young rings about the centre, which are thicker.', { min: 0, range: [0, 100] }),
    grainColor: mappedColor('#5e3416', 'The pores.'),
    grainContrast: mappedNumber(1, 'How strongly the pores show.', { min: 0, max: 1 }),
    grainSpacing: number(0.01, 'The distance between the pores.', { above: 0, range: [0.002, 0.1] }),
    centerU: number(0.5, 'Where the centre of the rings is along X. 0 to 1 spans the box.', { range: [-1, 2] }),
    centerV: number(-0.5, 'Where the centre of the rings is along Z. 0 to 1 spans the box.', { range: [-1, 2] }),
    xAmplitude: mappedNumber(0.1, 'How far the rings wander along X.', { range: [0, 1] }),
    yAmplitude: mappedNumber(0.1, 'How far the rings wander at right angles to `xAmplitude`.', { range: [0, 1] }),
    ratio: ratio(0.35),
    ...levels(20),
    ...RIPPLES,
  },
  pattern(definition, at) {
    const given = at.inputs(definition);
    const { layerSize, age, centerU, centerV } = definition;
    const { levelMax, ...rest } = octavesOf(definition, at);
    const octaves = { ...rest, levelMax: Math.min(levelMax, Math.max(definition.levelMin, BEND_LEVELS)) };
    const bend = (amplitude: Input, seed: number): Input =>
      multiply(fractalNoise(inSpace(at, definition, BENDS, seed), octaves), multiply(amplitude, BOX));
    const centre: Vec3 = [BOX * (centerU - 0.5), 0, BOX * (centerV - 0.5)];
    const offset = add(subtract(at.position, centre), vector(bend(given.xAmplitude, 0), 0, bend(given.yAmplitude, 1)));
    const even = divide(length(multiply(offset, [1, 0, 1])), BOX * layerSize);
    const years = subtract(even, multiply(oneMinus(decay(even, age)), age / 2));

    // Good and bad years come in runs.
    const weather = softNoise({ position: vector(multiply(years, 0.43), 0.37, 0.61), width: 0 });
    const pores = softNoise(inSpace(at, definition, divide(PORES, definition.grainSpacing * 1.4), 2));
    const ring = sum(years, product(weather, given.randomness, 1.6), product(pores, given.grainContrast, 0.12));
    const blur = divide(at.positionWidth, BOX * layerSize);
    const season = fract(ring);
    const late = multiply(
      decay(oneMinus(season), given.veinSpread),
      smoothstep(1, subtract(0.97, multiply(blur, 0.7)), season),
    );
    const vein = mix(late, MEAN_VEIN, smoothstep(0.3, 0.9, blur));
    const figure = saturate(sum(multiply(vein, 1.2), product(weather, given.randomness, 0.55), 0.14));
    const flecks = multiply(
      smoothstep(0.05, 0.6, pores),
      multiply(given.grainContrast, add(multiply(vein, 0.35), 0.35)),
    );
    return mix(mix(given.fillerColor, given.veinColor, figure), given.grainColor, flecks);
  },
});
