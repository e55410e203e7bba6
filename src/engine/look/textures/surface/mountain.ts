import { text } from '../../../../messages/text.ts';
import type { Vec4 } from '../../../math/vector.ts';
import { add, apply, lanes, mix, multiply, saturate, subtract, vector } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { refuseInPlace } from '../../files/place.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import { number } from '../../values/parameters.ts';
import { surfaceTexture } from '../families.ts';
import type { Lookup } from '../lookup.ts';
import { fractalNoise, overTile, softNoise } from '../noise.ts';
import { abs, dot, max, min, planeLength, product, sum } from '../shaping.ts';

const PARAMETERS = {
  snowColor: mappedColor('#f6f9ff', 'The snow.'),
  rockColor: mappedColor('#6a625a', 'The rock.'),
  amplitude: mappedNumber(1, 'Scales the height about its mean.', { range: [0, 1] }),
  snowRoughness: mappedNumber(0.4, "How much of the rock's detail shows through the snow.", { min: 0, max: 1 }),
  rockRoughness: mappedNumber(Math.SQRT1_2, 'Higher values give finer crags.', { min: 0, max: 1 }),
  boundary: mappedNumber(1, 'How ragged the snow line is.', { range: [0, 1] }),
  snowAltitude: mappedNumber(0.5, 'The height of the snow line.', { range: [0, 1] }),
  snowDropoff: mappedNumber(2, 'How suddenly the snow ends.', { min: 0 }),
  snowMaxSlope: mappedNumber(0.8, 'No snow lies on slopes that are steeper than this.', { min: 0, range: [0, 3] }),
  levelMax: number(20, 'The most octaves (layers of detail) that are drawn.', { min: 0, max: 40 }),
};

/** The ridges take this many octaves, and the crags the rest. */
const RANGE_LEVELS = 4;
const RIDGE_HEIGHTS: Vec4 = [0.6, 0.36, 0.18, 0.085];
const SLOPE_STEP = 1 / 256;
/** The width of a tile, in heights of the mountains. */
const TILE_WIDTH = 7;

export const mountain = surfaceTexture({
  name: 'mountain',
  description: 'Ridges of rock, with snow where they are high and flat. Used as a number, it gives their height.',
  parameters: PARAMETERS,
  pattern(definition, at) {
    const given = at.inputs(definition);
    const ridgesAt = (offset: Input): Input =>
      ridges(at.moved({ uv: add(at.uv, offset) }), definition.levelMax, given.amplitude);
    const here = ridgesAt(0);
    const base = sum(0.5, here, product(softNoise(overTile(at, 4, 4.3)), 0.25, given.amplitude));
    const fall = multiply(
      subtract(here, vector(ridgesAt([SLOPE_STEP, 0]), ridgesAt([0, SLOPE_STEP]))),
      1 / SLOPE_STEP / TILE_WIDTH,
    );
    const octaves = { ratio: given.rockRoughness, levelMax: Math.max(0, definition.levelMax - RANGE_LEVELS) };
    const crags = multiply(fractalNoise(overTile(at, 32, 5), octaves), given.amplitude);

    const ragged = multiply(crags, given.boundary);
    const aboveLine = subtract(sum(base, multiply(ragged, 0.12)), given.snowAltitude);
    const belowLimit = subtract(add(given.snowMaxSlope, multiply(ragged, 0.6)), planeLength(fall));
    const snow = saturate(multiply(min(multiply(aboveLine, 9), multiply(belowLimit, 4)), given.snowDropoff));
    if (at.target === 'number') {
      refuseInPlace(definition, ['snowColor', 'rockColor'], text.looks.onlyForColors);
      return add(base, product(crags, 0.03, mix(1, given.snowRoughness, snow)));
    }
    // Slopes that face the top left are paler, as on a map, so that the ridges read without a bump.
    const facing = apply('clamp', dot(fall, [-1.3, 1.3, 0]), -0.8, 0.8);
    const rock = multiply(
      given.rockColor,
      max(0.1, sum(0.45, multiply(base, 1.1), multiply(crags, 0.7), multiply(facing, 0.95))),
    );
    const shadow = saturate(subtract(0.25, add(multiply(facing, 1.3), product(crags, 0.5, given.snowRoughness))));
    return mix(rock, multiply(given.snowColor, mix(1, [0.25, 0.34, 0.52], shadow)), snow);
  },
});

/** Where noise crosses zero there is a ridge. Small ones branch off the large. */
function ridges(at: Lookup, levelMax: number, amplitude: Input): Input {
  const folds = [2, 4, 8, 16].map((cells, level) =>
    level < levelMax ? softNoise(overTile(at, cells, 7.6 + level * 2.2)) : 0,
  );
  const heights = multiply(subtract(0.2, abs(vector(...folds))), RIDGE_HEIGHTS);
  return multiply(add(dot(heights, 1), lanes(heights, 'a')), amplitude);
}
