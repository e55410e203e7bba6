import { directionAt, radians, type Vec3 } from '../../../math/vector.ts';
import { add, apply, divide, mix, multiply, oneMinus, subtract, vector } from '../../../scene/graph-algebra.ts';
import { type Input, math } from '../../../scene/texture-graph.ts';
import { refuseUnused } from '../../files/place.ts';
import { mappedColor, texture } from '../../values/mapped.ts';
import { color, flag, number, OPTIONAL, type Read } from '../../values/parameters.ts';
import { environmentTexture } from '../families.ts';
import type { Lookup } from '../lookup.ts';
import { abs, decay, edge, length, max, NARROWEST, product, smoothstep, square, x, y, z } from '../shaping.ts';
import { aboveHorizon, onLevel, refuseTranslation } from './distance.ts';

const PARAMETERS = {
  totalBrightness: number(1, 'Multiplies the brightness of everything.', { min: 0, range: [0, 5] }),
  sunBrightness: color(0.5, "Tints and scales the sun's disc."),
  haloBrightness: color(0.1, 'Tints and scales the glow around the sun.'),
  elevation: number(45, "The sun's height in degrees. Near 0 it sets.", { min: -90, max: 90, range: [0, 90] }),
  azimuth: number(145, "The sun's direction, in degrees from +Z towards +X.", { range: [0, 360] }),
  size: number(0.531, "The sun's radius in degrees. A larger sun gives no more light.", {
    min: 0,
    max: 90,
    range: [0, 20],
  }),
  blur: number(1, 'The radius of the glow around the sun.', { min: 0, range: [0, 20] }),
  skyBrightness: color(0.5, 'Tints and scales the sky.'),
  airDensity: number(1, 'Higher values give a paler sky and a redder sun.', { min: 0, range: [0, 3] }),
  dustDensity: number(0, 'How hazy the air is.', { min: 0, range: [0, 3] }),
  hasFloor: flag(true, 'When off, there is no ground, and the sky is mirrored below the horizon.'),
  floorTexture: mappedColor('#646464', 'The ground. One tile is four times as wide as the eye is high.'),
  cloudTexture: texture(OPTIONAL, 'Where clouds are, such as a `fractal`.', 'number'),
  cloudBrightness: color(0.5, 'Tints and scales the clouds.'),
  density: number(1, 'How opaque the clouds are: their opacity is (`cloudTexture` - `threshold`) * `density`.', {
    min: 0,
    range: [0, 5],
  }),
  threshold: number(0.5, 'The sky is clear where `cloudTexture` is below this.', { range: [0, 1] }),
  altitude: number(0.2, 'The height of the clouds, measured in tiles of `cloudTexture`.', { above: 0, range: [0, 1] }),
};

type Sky = Read<typeof PARAMETERS>;

/** Optical depths straight up. Air scatters blue most (Rayleigh), and dust all colours nearly alike (Mie). */
const AIR: Vec3 = [0.05, 0.125, 0.31];
const DUST: Vec3 = [0.1, 0.11, 0.125];
/** The earth is round, so at the horizon there is only 1 / this as much air as overhead. */
const CURVATURE = 0.09;
/** Light that reaches the horizon has been scattered many times, which whitens it. */
const HORIZON_WHITE: Vec3 = [0.92, 0.93, 0.97];
/** The irradiance from a sun of brightness 1, before the air takes its share. */
const SUN_POWER = 2;
/** A cloud this dense lets 1/e through. */
const CLOUD_DEPTH = 0.13;

export const sky = environmentTexture({
  name: 'sky',
  description: 'The atmosphere, with a sun, the ground and clouds. The colours follow the height of the sun.',
  parameters: PARAMETERS,
  pattern(definition, outer) {
    refuseTranslation(definition);
    if (!definition.hasFloor) refuseUnused(definition, ['floorTexture'], 'hasFloor');
    if (!definition.cloudTexture)
      refuseUnused(definition, ['cloudBrightness', 'density', 'threshold', 'altitude'], 'cloudTexture');
    const height = y(outer.direction);
    const at = outer.moved({ direction: vector(x(outer.direction), abs(height), z(outer.direction)) });
    const light = daylight(definition);
    const fromSun = length(subtract(at.direction, directionAt(definition.azimuth, definition.elevation)));
    const air = atmosphere(definition, light, fromSun, abs(height));
    const above = clouded(add(air, sun(definition, light, fromSun, at)), definition, light, fromSun, at);
    if (!definition.hasFloor) return multiply(above, definition.totalBrightness);
    const { uv, uvWidth } = onLevel(outer, 0.25);
    const ground = multiply(outer.moved({ uv: add(uv, 0.5), uvWidth }).input(definition.floorTexture), light.onGround);
    const haze = decay(abs(height), 0.012 * definition.airDensity + 0.03 * definition.dustDensity);
    return multiply(mix(mix(ground, air, multiply(haze, 0.8)), above, aboveHorizon(outer)), definition.totalBrightness);
  },
});

interface Daylight {
  depth: Input;
  /** What is left of the sun at the ground, and in the upper air. */
  low: Input;
  high: Input;
  onGround: Input;
}

function daylight({ elevation, airDensity, dustDensity }: Sky): Daylight {
  const sine = Math.sin(radians(elevation));
  const depth = add(multiply(AIR, airDensity), multiply(DUST, dustDensity));
  // Twilight ends a few degrees below the horizon.
  const dusk = Math.exp(Math.min(0, sine) * 25);
  const through = (fraction: number): Input =>
    multiply(math('exp', multiply(depth, -fraction / (Math.max(0, sine) + CURVATURE))), dusk);
  // The eye adapts to a low sun, so it keeps more of its brightness than the air leaves it.
  const reddening = math('exp', multiply(x(depth), 1.3 / (Math.max(0, sine) + CURVATURE)));
  const low = multiply(through(1.3), reddening);
  const high = multiply(through(0.1), 0.3 + 0.7 * Math.sqrt(Math.max(0, sine)));
  return { depth, low, high, onGround: add(multiply(low, Math.max(0, sine) * 1.3), multiply(high, [0.25, 0.3, 0.4])) };
}

function atmosphere(
  { skyBrightness, dustDensity }: Sky,
  { depth, low, high }: Daylight,
  fromSun: Input,
  height: Input,
): Input {
  const once = oneMinus(math('exp', divide(depth, multiply(add(height, CURVATURE), -1))));
  const scattered = mix(once, multiply(HORIZON_WHITE, z(once)), multiply(decay(height, 0.1), 0.8));
  // Low air is lit by the reddened sun, most of all on its side.
  const warmth = multiply(decay(height, 0.3), add(multiply(decay(fromSun, 1.2), 0.5), 0.5));
  const sunlight = mix(multiply(high, [1.05, 1.15, 1.35]), multiply(low, [1.2, 1.25, 1.4]), warmth);
  const forward = add(1, multiply(decay(fromSun, 0.45), 0.5 + 0.6 * dustDensity));
  return product(scattered, sunlight, forward, multiply(skyBrightness, 2.1));
}

function sun({ size, blur, sunBrightness, haloBrightness }: Sky, { low }: Daylight, fromSun: Input, at: Lookup): Input {
  // Smaller than a pixel, it would flicker or be missed, so it is spread over one.
  const radius = max(radians(size), add(at.directionWidth, NARROWEST));
  const disc = divide(
    edge(subtract(radius, fromSun), at.directionWidth),
    multiply(square(radius), Math.PI / SUN_POWER),
  );
  const beyond = max(0, subtract(fromSun, radians(size)));
  const halo = add(multiply(decay(beyond, radians(blur * 1.5)), 30), multiply(decay(beyond, radians(blur * 8)), 5));
  return multiply(
    low,
    add(multiply(size > 0 ? disc : 0, sunBrightness), multiply(blur > 0 ? halo : 0, haloBrightness)),
  );
}

function clouded(clear: Input, definition: Sky, { low, high }: Daylight, fromSun: Input, at: Lookup): Input {
  const { cloudTexture, threshold, density, altitude, cloudBrightness } = definition;
  if (!cloudTexture) return clear;
  // The layer curves down to the horizon.
  const { uv, uvWidth } = onLevel(at.moved({ direction: add(at.direction, [0, CURVATURE, 0]) }), altitude);
  const cloud = multiply(max(0, subtract(at.moved({ uv, uvWidth }).input(cloudTexture), threshold)), density);
  const lit = add(multiply(low, add(0.75, multiply(decay(fromSun, 0.6), 0.8))), multiply(high, [0.3, 0.34, 0.42]));
  const shaded = mix(add(multiply(high, [0.3, 0.35, 0.47]), multiply(low, 0.15)), lit, decay(square(cloud), 0.09));
  const opacity = multiply(
    oneMinus(decay(apply('power', divide(cloud, CLOUD_DEPTH), 1.5), 1)),
    smoothstep(0, 0.12, y(at.direction)),
  );
  return mix(clear, multiply(shaded, multiply(cloudBrightness, 2)), opacity);
}
