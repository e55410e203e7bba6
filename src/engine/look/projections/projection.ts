// What all projections share: their options, and the ways in which they turn a point.

import { add, lanes, multiply } from '../../scene/graph-algebra.ts';
import type { Input } from '../../scene/texture-graph.ts';
import type { Lookup, Sample } from '../textures/lookup.ts';
import { type Mapping, texture } from '../values/mapped.ts';
import type { Read } from '../values/parameters.ts';
import { choice, integer, label, number, OPTIONAL, type Parameter } from '../values/parameters.ts';

const face = (where: string): Parameter<Mapping, undefined> =>
  texture(OPTIONAL, `triplanar: replaces \`source\` at ${where}.`);

/** Each is taken by some projections only. */
export const PROJECTION_OPTIONS = {
  axis: choice(
    ['x', 'y', 'z'],
    OPTIONAL,
    'planar and ball: along what, by default z. spherical and cylindrical: about what, by default y.',
  ),
  uAngle: number(180, 'spherical and cylindrical: the degrees around that one copy spans.', { above: 0, max: 360 }),
  vAngle: number(90, 'spherical: the degrees from south to north.', { above: 0, max: 180 }),
  softness: number(0.15, 'triplanar: how widely the three sides blend. At 0 the strongest alone shows.', {
    min: 0,
    max: 1,
  }),
  right: face('+X'),
  left: face('-X'),
  top: face('+Y'),
  bottom: face('-Y'),
  front: face('+Z'),
  back: face('-Z'),
  camera: label(OPTIONAL, 'camera: its name. By default the one that renders.'),
  fitType: choice(
    ['none', 'filmGate', 'resolutionGate'],
    'filmGate',
    'camera: what the texture is stretched over. With `none` it stays square.',
  ),
  fitFill: choice(
    ['fill', 'horizontal', 'vertical'],
    'fill',
    'camera: which side of the film gate that square matches.',
  ),
  uvSet: integer(0, 'uv: which set. One that the mesh lacks falls back to set 0.', { min: 0 }),
  output: choice(
    ['color', 'success'],
    'color',
    'uv: `success` is white where the mesh has that set, and black elsewhere.',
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
