// The shapes that a scene can hold without a model file, and how finely each is cut.
import * as z from 'zod';
import { text } from '../../../messages/text.ts';
import type { Vec2 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/scene.ts';
import type { Corner } from '../../scene/shapes/lathe.ts';
import { box, cylinder, disk, lathe, plane, sphere, torus } from '../../scene/shapes/primitives.ts';
import { isWritten, refuse, refuseUnused } from '../files/place.ts';
import {
  factors,
  flag,
  fraction,
  integer,
  number,
  OPTIONAL,
  parameter,
  REQUIRED,
  type Read,
  sides,
} from '../values/parameters.ts';

export const TESSELLATION = {
  adaptive: flag(
    true,
    'Subdivides each span as finely as its curve needs. A span is a 24th of a whole turn, or an 8th of a flat side.',
  ),
  minSubdiv: integer(2, 'The fewest subdivisions of a span, rounded up to a power of two.', { min: 1, max: 128 }),
  maxSubdiv: integer(4, 'The most subdivisions of a span. A displaced surface always gets this many.', {
    min: 1,
    max: 128,
  }),
  curvatureThreshold: fraction(
    0.96,
    'Subdivides until the cosine of the angle between neighbouring faces reaches this. Closer to 1 is smoother.',
  ),
  uniformU: integer(4, 'With `adaptive` off, the subdivisions of a span along U.', { min: 1, max: 256 }),
  uniformV: integer(4, 'With `adaptive` off, the subdivisions of a span along V.', { min: 1, max: 256 }),
  segments: parameter(z.tuple([z.int().min(1), z.int().min(1)]), OPTIONAL, {
    description:
      'The number of subdivisions along U and V over the whole shape, in place of the other tessellation settings.',
    takes: '2 whole numbers',
  }),
};

type Tessellation = Read<typeof TESSELLATION>;

/** One direction across a surface: its spans, and the radius that they curve with, unless they are straight. */
interface Run {
  spans: number;
  radius?: number;
}

export interface Primitive {
  description: string;
  parameters: z.ZodRawShape;
  runs(definition: never): [Run, Run];
  mesh(definition: never, u: number, v: number): Geometry;
}

const SPANS_IN_A_TURN = 24;
const STRAIGHT: Run = { spans: 8 };
const MOST_QUADS = 1_200_000;
const SIZE = { min: 0.001 };
const radius = number(1, 'The radius, measured from the axis.', SIZE);
const height = number(2, 'The height, along Y.', SIZE);
const around = (reach: number, turns = 1): Run => ({ spans: SPANS_IN_A_TURN * turns, radius: reach });

function primitive<Shape extends z.ZodRawShape>(
  description: string,
  parameters: Shape,
  runs: (definition: Read<Shape>) => [Run, Run],
  mesh: (definition: Read<Shape>, u: number, v: number) => Geometry,
): Primitive {
  return { description, parameters, runs, mesh };
}

const CORNER = z.tuple([z.number().min(0), z.number(), z.number().min(0).optional()]);

export const PRIMITIVES = {
  sphere: primitive(
    'A ball. U goes around, and V from pole to pole.',
    { radius },
    (ball) => [around(ball.radius), around(ball.radius, 0.5)],
    (ball, u, v) => sphere(ball.radius, u, Math.max(2, v)),
  ),
  box: primitive(
    'Each face shows the whole UV square.',
    {
      size: factors(2, 'The size along X, Y and Z.'),
      bevel: number(0, 'Rounds its edges, with this radius.', { min: 0 }),
    },
    () => [STRAIGHT, STRAIGHT],
    (block, u, v) => {
      if (Math.min(...block.size) <= 0) throw refuse(block, 'size', text.looks.notPositive);
      if (2 * block.bevel >= Math.min(...block.size)) throw refuse(block, 'bevel', text.looks.mustBeBelow('size / 2'));
      return box(block.size, block.bevel, u, v);
    },
  ),
  plane: primitive(
    'Faces up.',
    { size: sides([2, 2], 'The size along X and Z.') },
    () => [STRAIGHT, STRAIGHT],
    (sheet, u, v) => {
      if (Math.min(...sheet.size) <= 0) throw refuse(sheet, 'size', text.looks.notPositive);
      return plane(sheet.size[0], sheet.size[1], u, v);
    },
  ),
  disk: primitive(
    'Faces up.',
    { radius },
    (round) => [around(round.radius), STRAIGHT],
    (round, u, v) => disk(round.radius, u, v),
  ),
  cylinder: primitive(
    'Closed at both ends.',
    { radius, height },
    (drum) => [around(drum.radius), STRAIGHT],
    (drum, u, v) => cylinder(drum.radius, drum.height, u, v),
  ),
  cone: primitive(
    'Points up.',
    { radius, height, topRadius: number(0, 'The radius at the top. At 0 the cone ends in a point.', { min: 0 }) },
    (cone) => [around(Math.max(cone.radius, cone.topRadius)), STRAIGHT],
    (cone, u, v) => cylinder(cone.radius, cone.height, u, v, cone.topRadius),
  ),
  torus: primitive(
    'Lies flat.',
    {
      radius: number(1, 'The distance from the centre to the middle of the tube.', SIZE),
      tubeRadius: number(0.35, 'The radius of the tube.', SIZE),
    },
    (ring) => [around(ring.radius + ring.tubeRadius), around(ring.tubeRadius)],
    (ring, u, v) => torus(ring.radius, ring.tubeRadius, u, Math.max(3, v)),
  ),
  lathe: primitive(
    'An outline turned about Y, for vases, glasses and columns.',
    {
      profile: parameter(z.array(CORNER).min(2).max(1000), REQUIRED, {
        description:
          'The outline, as points `[radius, height]` that go up the outside. A third number rounds that corner off, over that distance.',
        takes: 'list of points',
      }),
    },
    ({ profile }) => [around(Math.max(...profile.map(([reach]) => reach))), { spans: 1 }],
    (turned, u, v) => lathe(checkedProfile(turned), u, v),
  ),
} satisfies Record<string, Primitive>;

function checkedProfile(definition: { profile: Corner[] }): Corner[] {
  const { profile } = definition;
  const fits = profile.slice(1).every(([reach, level, bevel = 0], index) => {
    const [lastReach, lastLevel, lastBevel = 0] = profile[index];
    return Math.hypot(reach - lastReach, level - lastLevel) > bevel + lastBevel && reach + lastReach > 0;
  });
  if (!fits || profile[0][2] || profile.at(-1)?.[2]) throw refuse(definition, 'profile', text.looks.badProfile);
  return profile;
}

export interface Fineness {
  /** How far a face may lie from the true surface, in the object's units. */
  tolerance: number;
  /** Vertices are needed on flat parts too: to be moved (`most`), or to be shaded (`some`). */
  needsVertices?: 'most' | 'some';
}

const powerOfTwoFrom = (count: number): number => 2 ** Math.ceil(Math.log2(count));

function adaptiveCuts(
  { spans, radius: reach }: Run,
  settings: Tessellation,
  { tolerance, needsVertices }: Fineness,
): number {
  const least = powerOfTwoFrom(settings.minSubdiv);
  const most = Math.max(least, powerOfTwoFrom(settings.maxSubdiv));
  if (needsVertices === 'most') return spans * most;
  if (reach === undefined) return needsVertices || isWritten(settings, 'minSubdiv') ? spans * least : 1;
  const isFine = (angle: number): boolean =>
    Math.cos(angle) >= settings.curvatureThreshold && reach * (1 - Math.cos(angle / 2)) <= tolerance;
  let cuts = least;
  while (cuts < most && !isFine((2 * Math.PI) / SPANS_IN_A_TURN / cuts)) cuts *= 2;
  return spans * cuts;
}

/** The cuts along U and V. */
export function cutsOf(shape: Primitive, settings: Tessellation, fineness: Fineness): Vec2 {
  const [u, v] = shape.runs(settings as never);
  const [adaptive, uniform] = [
    ['minSubdiv', 'maxSubdiv', 'curvatureThreshold'],
    ['uniformU', 'uniformV'],
  ] as const;
  if (settings.segments) refuseUnused(settings, ['adaptive', ...adaptive, ...uniform], 'segments', 'with');
  refuseUnused(settings, settings.adaptive ? uniform : adaptive, `"adaptive": ${!settings.adaptive}`);
  if (u.radius === undefined && isWritten(settings, 'curvatureThreshold')) {
    throw refuse(settings, 'curvatureThreshold', text.looks.noCurve);
  }
  const [across, up] =
    settings.segments ??
    (settings.adaptive
      ? [u, v].map((run) => adaptiveCuts(run, settings, fineness))
      : [u.spans * settings.uniformU, v.spans * settings.uniformV]);
  if (across * up > MOST_QUADS) {
    throw refuse(
      settings,
      settings.segments ? 'segments' : settings.adaptive ? 'maxSubdiv' : 'uniformU',
      text.looks.tooFine(MOST_QUADS),
    );
  }
  return [u.radius === undefined ? across : Math.max(3, across), up];
}
