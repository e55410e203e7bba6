import { findColorSpace } from '../../image/color/color-space.ts';
import type { Vec3 } from '../../math/vector.ts';
import {
  add,
  apply,
  divide,
  lanes,
  mix,
  multiply,
  oneMinus,
  subtract,
  vector,
  withAlpha,
} from '../../scene/graph-algebra.ts';
import { hsvToRgb, rgbToHsv } from '../../scene/graph-color.ts';
import { type Input, math } from '../../scene/texture-graph.ts';
import { toLinear } from './color-spaces.ts';
import { signedPower } from './math-nodes.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';

/** The standard library weighs by the primaries of ACEScg unless told otherwise. */
export const LUMA: Vec3 = [0.2722287, 0.6740818, 0.0536895];
const TINY = 1e-8;

const nonZero = (x: Input): Input => apply('max', x, TINY);
const alphaOf = (color: Input): Input => lanes(color, 'a');
const luminance = (n: NodeReader, color: Input): Input => math('dot', color, n.get('lumacoeffs', LUMA));
const contrast = (x: Input, amount: Input, pivot: Input): Input => add(multiply(subtract(x, pivot), amount), pivot);
const screen = (a: Input, b: Input): Input => oneMinus(multiply(oneMinus(a), oneMinus(b)));

/** An adjustment of red, green and blue that leaves alpha alone. */
function adjustment(adjust: (color: Input, n: NodeReader) => Input, fallback = 0): NodeTable[string] {
  return (n) => {
    const color = n.get('in', fallback);
    return n.type === 'color4' ? withAlpha(adjust(color, n), alphaOf(color)) : adjust(color, n);
  };
}

/** `amount` is added to the hue, and scales saturation and value. */
function adjustHsv(color: Input, amount: Input): Input {
  const scaled = multiply(rgbToHsv(color), vector(1, lanes(amount, 'g'), lanes(amount, 'b')));
  return hsvToRgb(add(scaled, vector(lanes(amount, 'r'), 0, 0)));
}

function colorCorrect(color: Input, n: NodeReader): Input {
  const hued = n.get('hue') === 0 ? color : adjustHsv(color, vector(n.get('hue'), 1, 1));
  const saturated = mix(luminance(n, hued), hued, n.get('saturation', 1));
  const lifted = mix(signedPower(saturated, divide(1, n.get('gamma', 1))), 1, n.get('lift'));
  const graded = contrast(multiply(lifted, n.get('gain', 1)), n.get('contrast', 1), n.get('contrastpivot', 0.5));
  return multiply(graded, apply('power', 2, n.get('exposure')));
}

function range(n: NodeReader): Input {
  const fraction = divide(subtract(n.get('in'), n.get('inlow')), subtract(n.get('inhigh', 1), n.get('inlow')));
  const [low, high] = [n.get('outlow'), n.get('outhigh', 1)];
  const mapped = mix(low, high, signedPower(fraction, divide(1, n.get('gamma', 1))));
  return n.number('doclamp', 0) ? apply('clamp', mapped, low, high) : mapped;
}

/** Lays `fg` on `bg`, to the extent of `mix`. */
function blend(combine: (fg: Input, bg: Input) => Input): NodeTable[string] {
  return (n) => mix(n.get('bg'), combine(n.get('fg'), n.get('bg')), n.get('mix', 1));
}

const overlay = (fg: Input, bg: Input): Input =>
  mix(multiply(2, multiply(fg, bg)), screen(fg, subtract(multiply(2, bg), 1)), apply('step', 0.5, bg));

/** The two cover different parts of the pixel, as far as there is room. */
function disjointOver(fg: Input, bg: Input): Input {
  return add(fg, multiply(bg, apply('min', divide(oneMinus(alphaOf(fg)), nonZero(alphaOf(bg))), 1)));
}

const CONVERTED_SPACES = [
  'g18_rec709',
  'g22_rec709',
  'rec709_display',
  'acescg',
  'g22_ap1',
  'srgb_texture',
  'lin_adobergb',
  'adobergb',
  'srgb_displayp3',
  'lin_displayp3',
];

const CONVERSIONS: NodeTable = Object.fromEntries(
  CONVERTED_SPACES.map((name) => [
    `${name}_to_lin_rec709`,
    (n: NodeReader) => toLinear(n.get('in'), findColorSpace(name) ?? n.refuse()),
  ]),
);

/** Adjustments and compositing. */
export const COLOR_NODES: NodeTable = {
  ...CONVERSIONS,
  remap: range,
  range,
  smoothstep: (n) => math('smoothstep', n.get('low'), n.get('high', 1), n.get('in')),
  contrast: (n) => contrast(n.get('in'), n.get('amount', 1), n.get('pivot', 0.5)),
  luminance: adjustment((color, n) => luminance(n, color)),
  saturate: adjustment((color, n) => mix(luminance(n, color), color, n.get('amount', 1))),
  rgbtohsv: adjustment(rgbToHsv),
  hsvtorgb: adjustment(hsvToRgb),
  hsvadjust: adjustment((color, n) => adjustHsv(color, n.get('amount', [0, 1, 1]))),
  colorcorrect: adjustment(colorCorrect, 1),

  mix: (n) => mix(n.get('bg'), n.get('fg'), n.get('mix')),
  premult: adjustment((color) => multiply(color, alphaOf(color))),
  unpremult: adjustment((color) => divide(color, mix(1, alphaOf(color), apply('step', TINY, alphaOf(color))))),
  plus: blend(add),
  minus: blend((fg, bg) => subtract(bg, fg)),
  difference: blend((fg, bg) => apply('abs', subtract(bg, fg))),
  burn: blend((fg, bg) => multiply(oneMinus(divide(oneMinus(bg), nonZero(fg))), apply('step', TINY, fg))),
  dodge: blend((fg, bg) => multiply(divide(bg, nonZero(oneMinus(fg))), apply('step', TINY, oneMinus(fg)))),
  screen: blend(screen),
  overlay: blend(overlay),
  over: blend((fg, bg) => add(fg, multiply(bg, oneMinus(alphaOf(fg))))),
  disjointover: blend(disjointOver),
  in: blend((fg, bg) => multiply(fg, alphaOf(bg))),
  out: blend((fg, bg) => multiply(fg, oneMinus(alphaOf(bg)))),
  mask: blend((fg, bg) => multiply(bg, alphaOf(fg))),
  matte: blend((fg, bg) => mix(bg, withAlpha(fg, 1), alphaOf(fg))),
  inside: (n) => multiply(n.get('in'), n.get('mask', 1)),
  outside: (n) => multiply(n.get('in'), oneMinus(n.get('mask'))),
};
