// Hides what is like one colour, for the stencil texture and for image planes alike.

import { evaluateGraph } from '../backend/shading/evaluate-graph.ts';
import type { Image } from '../image/image.ts';
import type { ChromaKey } from '../scene/effects.ts';
import { apply, divide, lanes, multiply, oneMinus, subtract, vector } from '../scene/graph-algebra.ts';
import { rgbToHsv } from '../scene/graph-color.ts';
import { attribute, type Input, math } from '../scene/texture-graph.ts';
import { linearValue } from './texels.ts';

/** Keys are judged on colours as they are displayed. */
const DISPLAY_POWER = 1 / 2.2;
const CLOSEST = 1e-3;
/** Below this chroma a colour is too grey for its hue to count. */
const GREY = 0.1;
const TEXELS_AT_ONCE = 2 ** 19;

const split = (input: Input): Input[] => [...'rgb'].map((lane) => lanes(input, lane));

/** Hue, chroma and value. Near black, saturation and hue are only noise, so chroma stands for one and weighs the other. */
function appearance(color: Input): Input {
  const [hue, saturation, value] = split(rgbToHsv(apply('power', apply('max', 0, color), DISPLAY_POWER)));
  return vector(hue, multiply(saturation, value), value);
}

/** The opacity of a linear colour: 0 within the fraction `threshold` of all three ranges, and 1 outside any. */
export function keyedOpacity(color: Input, key: ChromaKey): Input {
  const [seen, wanted] = [appearance(color), appearance(key.keyColor)];
  const [turn, chroma, value] = split(apply('abs', subtract(seen, wanted)));
  const colorfulness = math('smoothstep', 0, GREY, apply('min', lanes(seen, 'g'), lanes(wanted, 'g')));
  const hue = multiply(multiply(apply('min', turn, oneMinus(turn)), 2), colorfulness);
  const ranges = apply('max', [key.hueRange, key.satRange, key.valRange], CLOSEST);
  const distance = split(divide(vector(hue, chroma, value), ranges)).reduce((a, b) => apply('max', a, b));
  return math('smoothstep', Math.min(key.threshold, 1 - CLOSEST), 1, distance);
}

/** Gives `keyedOpacity` for each texel of an image. It is quick if they are asked for in order. */
export function texelKeyer(image: Image, key: ChromaKey): (texel: number) => number {
  const graph = keyedOpacity(attribute('color'), key);
  let first = 0;
  let opacities: Float32Array = new Float32Array();
  return (texel) => {
    if (texel < first || 4 * (texel - first) >= opacities.length) {
      first = texel;
      const count = Math.min(TEXELS_AT_ONCE, image.width * image.height - first);
      const color = new Float32Array(4 * count).map((_, at) => linearValue(image, 4 * first + at));
      opacities = evaluateGraph(graph, { count, attributes: { color } });
    }
    return opacities[4 * (texel - first)];
  };
}
