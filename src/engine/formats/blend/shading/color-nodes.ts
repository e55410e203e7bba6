import {
  add,
  apply,
  divide,
  lanes,
  mix,
  multiply,
  oneMinus,
  saturate,
  subtract,
  vector,
} from '../../../scene/graph-algebra.ts';
import { blackbody, hsvToRgb, rgbToHsv } from '../../../scene/graph-color.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { lessThan } from './math-nodes.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';
import { alongCurve, alongRamp } from './ramps.ts';
import { LUMINANCE, weighted } from './shader.ts';

type Blend = (under: Input, over: Input, share: Input) => Input;

const TINY = 1e-6;
const towards =
  (full: (under: Input, over: Input) => Input): Blend =>
  (under, over, share) =>
    mix(under, full(under, over), share);
const screen = (under: Input, over: Input): Input => oneMinus(multiply(oneMinus(under), oneMinus(over)));

/** Takes those of hue, saturation and value from above that `taken` marks. A grey has no hue to give. */
const inHsv = (taken: readonly [number, number, number]): Blend =>
  towards((under, over) => {
    const [below, above] = [rgbToHsv(under), rgbToHsv(over)];
    const counts = taken[2] ? 1 : lessThan(0, lanes(taken[0] ? above : below, 'g'));
    return mix(under, hsvToRgb(mix(below, above, taken)), counts);
  });

/** By their numbers in the file. */
const BLENDS: readonly Blend[] = [
  mix,
  towards(add),
  towards(multiply),
  towards(subtract),
  towards(screen),
  towards((under, over) => mix(under, divide(under, over), apply('abs', apply('sign', over)))),
  towards((under, over) => apply('abs', subtract(under, over))),
  towards((under, over) => apply('min', under, over)),
  towards((under, over) => apply('max', under, over)),
  towards((under, over) =>
    mix(multiply(2, multiply(under, over)), screen(subtract(multiply(2, under), 1), over), apply('step', 0.5, under)),
  ),
  (under, over, share) => saturate(divide(under, apply('max', oneMinus(multiply(share, over)), TINY))),
  (under, over, share) => saturate(oneMinus(divide(oneMinus(under), apply('max', mix(1, over, share), TINY)))),
  inHsv([1, 0, 0]),
  inHsv([0, 1, 0]),
  inHsv([0, 0, 1]),
  inHsv([1, 1, 0]),
  towards((under, over) => multiply(under, add(multiply(oneMinus(under), over), screen(under, over)))),
  towards((under, over) => add(under, subtract(multiply(2, over), 1))),
  towards((under, over) => apply('max', subtract(add(under, over), multiply(2, multiply(under, over))), 0)),
];

/** With a share of nothing or all, the other input is not asked for, and so its images are not loaded. */
function blend(n: NodeReader, type: number, share: Input, [under, over]: string[], clamps: boolean): Input | undefined {
  if (!BLENDS[type]) return n.omit('Mix');
  const result =
    share === 0
      ? n.get(under)
      : share === 1 && type === 0
        ? n.get(over)
        : BLENDS[type](n.get(under), n.get(over), share);
  return clamps ? saturate(result) : result;
}

export const blendColors = (type: number, under: Input, over: Input, share: Input): Input =>
  (BLENDS[type] ?? mix)(under, over, share);

function anyMix(n: NodeReader): Input | undefined {
  const { storage } = n;
  const kind = n.output.replace('Result_', '');
  const given = n.get(kind === 'Vector' && storage.number('factor_mode') ? 'Factor_Vector' : 'Factor_Float');
  const [share, isColor] = [storage.number('clamp_factor') ? saturate(given) : given, kind === 'Color'];
  return blend(
    n,
    isColor ? storage.number('blend_type') : 0,
    share,
    [`A_${kind}`, `B_${kind}`],
    isColor && storage.number('clamp_result') !== 0,
  );
}

function hueSaturation(n: NodeReader): Input {
  const hsv = multiply(rgbToHsv(n.get('Color')), vector(1, n.get('Saturation'), n.get('Value')));
  const shifted = vector(add(lanes(hsv, 'r'), add(n.get('Hue'), 0.5)), saturate(lanes(hsv, 'g')), lanes(hsv, 'b'));
  return mix(n.get('Color'), apply('max', hsvToRgb(shifted), 0), n.get('Fac'));
}

function rgbCurves(n: NodeReader): Input {
  const [curves, color] = [n.storage.structs('cm'), n.get('Color')];
  const overall = (lane: string): Input => alongCurve(curves[3], lanes(color, lane));
  return mix(color, vector(...[...'rgb'].map((lane, at) => alongCurve(curves[at], overall(lane)))), n.get('Fac'));
}

const [RGB, HSV] = [0, 1];

function separate(n: NodeReader, color: Input, mode: number, outputs: string[]): Input | undefined {
  if (mode > HSV) return n.omit('Separate Color: HSL');
  return lanes(mode === HSV ? rgbToHsv(color) : color, 'rgb'[outputs.indexOf(n.output)] ?? 'r');
}

function combine(n: NodeReader, mode: number, inputs: string[]): Input | undefined {
  const parts = vector(...inputs.map((name) => n.get(name)));
  return mode > HSV ? n.omit('Combine Color: HSL') : mode === HSV ? hsvToRgb(parts) : parts;
}

export const COLOR_NODES: NodeTable = {
  MixRGB: (n) =>
    blend(
      n,
      n.node.number('custom1'),
      saturate(n.get('Fac')),
      ['Color1', 'Color2'],
      (n.node.number('custom2') & 2) !== 0,
    ),
  Mix: anyMix,
  ValToRGB: (n) =>
    n.output === 'Alpha' ? lanes(alongRamp(n.storage, n.get('Fac')), 'a') : alongRamp(n.storage, n.get('Fac')),
  RGBCurve: rgbCurves,
  FloatCurve: (n) => mix(n.get('Value'), alongCurve(n.storage.structs('cm')[0], n.get('Value')), n.get('Factor')),
  HueSaturation: hueSaturation,
  Invert: (n) => mix(n.get('Color'), oneMinus(n.get('Color')), n.get('Fac')),
  Gamma: (n) => apply('power', apply('max', n.get('Color'), 0), n.get('Gamma')),
  BrightContrast(n) {
    const contrast = n.get('Contrast');
    return apply(
      'max',
      add(multiply(n.get('Color'), add(1, contrast)), subtract(n.get('Bright'), divide(contrast, 2))),
      0,
    );
  },
  RGBToBW: (n) => weighted(n.get('Color'), LUMINANCE),
  SeparateRGB: (n) => separate(n, n.get('Image'), RGB, ['R', 'G', 'B']),
  SeparateHSV: (n) => separate(n, n.get('Color'), HSV, ['H', 'S', 'V']),
  SeparateColor: (n) => separate(n, n.get('Color'), n.storage.number('mode'), ['Red', 'Green', 'Blue']),
  CombineRGB: (n) => combine(n, RGB, ['R', 'G', 'B']),
  CombineHSV: (n) => combine(n, HSV, ['H', 'S', 'V']),
  CombineColor: (n) => combine(n, n.storage.number('mode'), ['Red', 'Green', 'Blue']),
  Blackbody: (n) => blackbody(n.get('Temperature')),
};
