// What all projections share: their options, and the ways in which they turn a point.

import { add, lanes, multiply } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { math } from '../../scene/texture-graph.ts';
import type { Lookup, Sample } from '../textures/lookup.ts';
import { type Mapping, texture } from '../values/mapped.ts';
import { choice, fraction, integer, label, number, OPTIONAL, type Parameter, type Read } from '../values/parameters.ts';

const face = (where: string): Parameter<Mapping, undefined> =>
  texture(OPTIONAL, `For triplanar: a texture to use in place of \`source\` on the side that faces ${where}.`);

/** Each is taken by some projections only. */
export const PROJECTION_OPTIONS = {
  axis: choice(
    ['x', 'y', 'z'],
    OPTIONAL,
    'For planar and ball, the axis to project along; by default z. For spherical and cylindrical, the axis to wrap around; by default y.',
  ),
  uAngle: number(180, 'For spherical and cylindrical: how many degrees around the axis one copy covers.', {
    above: 0,
    max: 360,
  }),
  vAngle: number(90, 'For spherical: how many degrees from south to north one copy covers.', { above: 0, max: 180 }),
  softness: fraction(
    0.15,
    'For triplanar: how widely the three sides blend. At 0, only the side that faces the surface best shows.',
  ),
  right: face('+X'),
  left: face('-X'),
  top: face('+Y'),
  bottom: face('-Y'),
  front: face('+Z'),
  back: face('-Z'),
  camera: label(OPTIONAL, 'For the mapping `camera`: the name of the camera. By default, the one that renders.'),
  fitType: choice(
    ['none', 'filmGate', 'resolutionGate'],
    'filmGate',
    'For the mapping `camera`: what the texture is stretched to fit. With `none` it stays square.',
  ),
  fitFill: choice(
    ['fill', 'horizontal', 'vertical'],
    'fill',
    'For the mapping `camera`: which side of the film gate a square texture is fitted to.',
  ),
  uvSet: integer(0, 'For the mapping `uv`: which UV set to use. If the mesh lacks it, set 0 is used.', { min: 0 }),
  output: choice(
    ['color', 'success'],
    'color',
    'For the mapping `uv`: `success` shows white where the mesh has the UV set, and black elsewhere.',
  ),
};

export type ProjectionOptions = Read<typeof PROJECTION_OPTIONS>;

/** The source, or another texture, at a place in its plane. `width` is that of a pixel there. */
export type Cast = (uv: Input, width: Input, other?: Mapping) => Sample;

export interface Projection {
  takes: readonly (keyof ProjectionOptions)[];
  /** It has a place of its own, so the projector's placement is refused. */
  isUnplaced?: boolean;
  project(options: ProjectionOptions, at: Lookup, cast: Cast): Sample;
}

/** From -1..1 to 0..1. */
export const centred = (input: Input): Input => add(multiply(input, 0.5), 0.5);

/** Right, up and out, as seen from the positive end of the axis. */
export function seenAlong(axis: 'x' | 'y' | 'z', position: Input): Input {
  if (axis === 'z') return position;
  return axis === 'x' ? multiply(lanes(position, 'bgr'), [-1, 1, 1]) : multiply(lanes(position, 'rbg'), [1, -1, 1]);
}

/** Turned so that the axis points up. */
export function standingOn(axis: 'x' | 'y' | 'z', position: Input): Input {
  if (axis === 'y') return position;
  return axis === 'x' ? multiply(lanes(position, 'grb'), [-1, 1, 1]) : multiply(lanes(position, 'rbg'), [1, 1, -1]);
}

/** Where a mirror ball, seen from +Z, shows the unit vector `direction`. */
export const mirrorBallUv = (direction: Input): Input => centred(math('normalize', add(direction, [0, 0, 1])));
