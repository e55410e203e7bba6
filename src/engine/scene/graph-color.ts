import { add, apply, divide, lanes, mix, multiply, saturate, subtract, transform, vector } from './graph-algebra.ts';
import { type Input, math } from './texture-graph.ts';

const TINY = 1e-8;

/** Hue is in turns from red. */
export function rgbToHsv(color: Input): Input {
  const [red, green, blue] = [...'rgb'].map((letter) => lanes(color, letter));
  const value = apply('max', red, apply('max', green, blue));
  const chroma = subtract(value, apply('min', red, apply('min', green, blue)));
  const sector = (start: number, a: Input, b: Input): Input =>
    add(start, divide(subtract(a, b), apply('max', chroma, TINY)));
  const greenOrBlue = mix(sector(4, red, green), sector(2, blue, red), apply('step', value, green));
  const sixths = mix(greenOrBlue, sector(0, green, blue), apply('step', value, red));
  return vector(math('fract', divide(sixths, 6)), divide(chroma, apply('max', value, TINY)), value);
}

export function hsvToRgb(hsv: Input): Input {
  const phase = math('fract', add(lanes(hsv, 'r'), [1, 2 / 3, 1 / 3]));
  const pure = saturate(subtract(apply('abs', subtract(multiply(phase, 6), 3)), 1));
  return multiply(mix(1, pure, lanes(hsv, 'g')), lanes(hsv, 'b'));
}

/** Steps by irrational amounts, so that neighbouring ids differ most. */
const ID_STEPS = [0.618034, 0.754878, 0.56984] as const;

/** A bright colour for a whole number. */
export function idColor(id: Input, seed = 0): Input {
  const spread = math('fract', multiply(add(id, 1 + seed * 101), ID_STEPS));
  return hsvToRgb(add(multiply(spread, [1, 0.35, 0.55]), [0, 0.65, 0.4]));
}

/** In micrometres: red, green and blue. */
const WAVELENGTHS = [0.61, 0.55, 0.465] as const;
const SECOND_RADIATION_CONSTANT = 14388;
const WHITE_KELVIN = 6500;

/** Planck's law at three wavelengths, against daylight, with a luminance of 1. */
export function blackbody(kelvin: Input): Input {
  const coolness = subtract(divide(1, apply('max', kelvin, 800)), 1 / WHITE_KELVIN);
  const exponents = multiply(coolness, vector(...WAVELENGTHS.map((length) => -SECOND_RADIATION_CONSTANT / length)));
  const color = apply('exp', exponents);
  return divide(color, transform(color, [0.2126, 0.7152, 0.0722]));
}
