// Colour balance: what can be done to any texture, whatever its type.
import type * as z from 'zod';
import { text } from '../../../messages/text.ts';
import { add, apply, divide, lanes, mix, multiply, oneMinus, vector } from '../../scene/graph-algebra.ts';
import { rgbToHsv } from '../../scene/graph-color.ts';
import { type Input, math } from '../../scene/texture-graph.ts';
import { refuseInPlace, refuseUnused } from '../files/place.ts';
import { type Mapping, mappedColor, mappedNumber, texture } from '../values/mapped.ts';
import { flag, number, OPTIONAL } from '../values/parameters.ts';
import type { Lookup, Sample } from './lookup.ts';

export const BALANCE = {
  invert: flag(false, 'Turns the colour into its negative, before any other adjustment.'),
  rgbMult: mappedColor('white', 'Multiplies the colour.'),
  rgbOffset: mappedColor('black', 'Added to the colour, after `rgbMult`.'),
  aMult: mappedNumber(1, "Multiplies the texture's value when it is used as a number, as for a bump.", {
    range: [0, 1],
  }),
  aOffset: mappedNumber(0, "Added to the texture's value as a number, after `aMult`.", { range: [0, 1] }),
  blurMult: number(1, 'Scales the blur that grows with distance. 0 is sharp, and flickers.', { min: 0, range: [0, 1] }),
  blurOffset: number(0, "Adds a fixed blur, in the texture's own units.", { min: 0, range: [0, 1] }),
  colorRemap: texture(
    OPTIONAL,
    "A texture to look new colours up in. The old colour's hue picks u, and its brightness, (r + g + b) / 3, picks v.",
  ),
  overlay: texture(OPTIONAL, 'Another texture to lay on top. This one shows wherever the overlay covers nothing.'),
  smearMap: texture(
    OPTIONAL,
    'A texture that distorts this one. Its brightness says how far, and its hue which way: red shifts along u.',
  ),
  defaultColor: mappedColor(
    OPTIONAL,
    "The colour to show where the texture covers nothing. Without it, the parameter's default shows there.",
  ),
  defaultTransparency: mappedNumber(0, 'How transparent `defaultColor` is.', { min: 0, max: 1 }),
};

export type Balance = z.output<z.ZodObject<typeof BALANCE>>;

const THIRDS = [1 / 3, 1 / 3, 1 / 3] as const;

/** `pattern` gives the texture before any balance. */
export function balanced(balance: Balance, at: Lookup, pattern: (at: Lookup) => Sample): Sample {
  const given = at.inputs(balance);
  const drawn = pattern(balance.smearMap ? smeared(at, balance.smearMap) : at);
  let color = add(multiply(balance.invert ? oneMinus(drawn.color) : drawn.color, given.rgbMult), given.rgbOffset);
  if (balance.colorRemap) color = remapped(color, balance.colorRemap, at);
  if (at.target === 'number') color = add(multiply(color, given.aMult), given.aOffset);
  else refuseInPlace(balance, ['aMult', 'aOffset'], text.looks.onlyForNumbers);
  const own = { color, coverage: drawn.coverage };
  if (!balance.defaultColor) refuseUnused(balance, ['defaultTransparency'], 'defaultColor');
  const filled = balance.defaultColor
    ? over(own, { color: at.input(balance.defaultColor), coverage: oneMinus(given.defaultTransparency) })
    : own;
  return balance.overlay ? over(at.layer(balance.overlay), filled) : filled;
}

/** The texture at u = hue and v = brightness. */
function remapped(color: Input, map: Mapping, at: Lookup): Input {
  const uv = vector(lanes(rgbToHsv(color), 'r'), math('dot', color, THIRDS));
  return at.moved({ uv: apply('clamp', uv, 0, 1), uvWidth: 0 }).input(map);
}

/** Solids and environments are shifted in their X and Y. */
function smeared(at: Lookup, map: Mapping): Lookup {
  const hsv = rgbToHsv(at.moved({ target: 'color' }).input(map));
  const angle = multiply(lanes(hsv, 'r'), 2 * Math.PI);
  const shift = multiply(vector(apply('cos', angle), apply('sin', angle), 0, 0), lanes(hsv, 'b'));
  const direction = math('normalize', add(at.direction, shift));
  return at.moved({ uv: add(at.uv, shift), position: add(at.position, shift), direction });
}

function over(top: Sample, below: Sample): Sample {
  if (top.coverage === 1) return top;
  const coverage = mix(below.coverage, 1, top.coverage);
  return { color: mix(below.color, top.color, divide(top.coverage, coverage)), coverage };
}

export const blurred = (width: Input, { blurMult, blurOffset }: Balance): Input =>
  add(multiply(width, blurMult), blurOffset);
