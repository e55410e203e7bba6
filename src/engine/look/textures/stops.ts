// The stops of a ramp, and the colours between them.
import * as z from 'zod';
import { apply, mix, multiply, oneMinus, saturate, subtract } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { mappedColor } from '../values/mapped.ts';
import { choice, number, OPTIONAL, parameter, REQUIRED, type Read } from '../values/parameters.ts';
import type { Lookup } from './lookup.ts';
import { edge, luminance, smoothstep, square } from './shaping.ts';

const MOST_STOPS = 256;

const STOP = z.strictObject({
  position: number(REQUIRED, 'Where it lies.', { range: [0, 1] }),
  color: mappedColor(REQUIRED, 'Its colour.'),
});

type Easing = (fraction: Input, from: Input, to: Input) => Input;

const slowStart = (fraction: Input): Input => square(fraction);
const slowEnd = (fraction: Input): Input => oneMinus(square(oneMinus(fraction)));
const brightens = (from: Input, to: Input): Input => apply('step', luminance(from), luminance(to));

const EASINGS = {
  linear: (fraction) => fraction,
  rampUp: slowStart,
  rampDown: slowEnd,
  smooth: (fraction) => smoothstep(0, 1, fraction),
  bumpOut: (fraction, from, to) => mix(slowStart(fraction), slowEnd(fraction), brightens(from, to)),
  bumpIn: (fraction, from, to) => mix(slowEnd(fraction), slowStart(fraction), brightens(from, to)),
} satisfies Record<string, Easing>;

export const STOPS = {
  stops: parameter(z.array(STOP).min(1).max(MOST_STOPS), OPTIONAL, {
    description: 'Each is `{ "position": 0.5, "color": "red" }`. A colour can be a texture.',
    takes: 'list',
  }),
  interpolation: choice(
    ['none', 'linear', 'rampUp', 'rampDown', 'smooth', 'bumpOut', 'bumpIn'],
    'linear',
    'Between stops. `rampUp` starts slowly and `rampDown` ends slowly; `bumpOut` favours the brighter and `bumpIn` the darker.',
  ),
};

export interface Stop {
  position: number;
  color: Input;
}

/** In order. Without any, `fallback` spread evenly. */
export function stopsOf({ stops }: Read<typeof STOPS>, fallback: readonly Input[], at: Lookup): Stop[] {
  if (!stops) return fallback.map((color, index) => ({ position: index / (fallback.length - 1), color }));
  return stops
    .map(({ position, color }) => ({ position, color: at.input(color) }))
    .sort((a, b) => a.position - b.position);
}

export function ease(
  interpolation: Read<typeof STOPS>['interpolation'],
  fraction: Input,
  from: Input,
  to: Input,
): Input {
  return interpolation === 'none' ? apply('step', 0.5, fraction) : EASINGS[interpolation](fraction, from, to);
}

/** The ramp at `place`. Sudden changes are blurred over `width`. */
export function colorAt(
  stops: readonly Stop[],
  { interpolation }: Read<typeof STOPS>,
  place: Input,
  width: Input,
): Input {
  return stops.slice(1).reduce((below, { position, color }, index) => {
    const before = stops[index];
    const span = position - before.position;
    if (interpolation === 'none' || span === 0) return mix(below, color, edge(subtract(place, position), width));
    const fraction = saturate(multiply(subtract(place, before.position), 1 / span));
    return mix(below, color, ease(interpolation, fraction, before.color, color));
  }, stops[0].color);
}
