import * as z from 'zod';
import { texture } from '../../values/mapped.ts';
import {
  choice,
  FRACTION,
  flag,
  fraction,
  integer,
  label,
  number,
  OPTIONAL,
  REQUIRED,
  vector,
} from '../../values/parameters.ts';
import { list } from '../../values/sections.ts';
import { FEELS } from '../dynamics-schema.ts';
import { ramp } from '../ramp.ts';

export const PIN = z.strictObject({
  min: vector(REQUIRED, "One corner of a box, in the object's own space."),
  max: vector(REQUIRED, 'The opposite corner.'),
});

export const SOFT_BODY = z.strictObject({
  object: label(
    REQUIRED,
    'The name of an object or a group. Each vertex is a particle, so give a primitive `segments`.',
  ),
  convert: flag(
    OPTIONAL,
    'Makes the object itself soft, with no goal. This is the default, unless `duplicate`, `duplicateHistory` or `goal` is given.',
  ),
  duplicate: flag(
    OPTIONAL,
    "Makes a soft copy that is pulled towards the original, as the original's keyframes move, turn and scale it.",
  ),
  duplicateHistory: flag(OPTIONAL, "Like `duplicate`, but the copy also follows changes of the original's shape."),
  goal: number(
    OPTIONAL,
    'How closely the copy follows the original: 1 is exactly, and 0 not at all. Default for a copy: 0.5.',
    FRACTION,
  ),
  goalMap: texture(OPTIONAL, 'Multiplies the goal at each vertex.', 'number'),
  goalScale: ramp([[0, 1]], 'A ramp that multiplies the goal, from the bottom of the object to its top.'),
  goalSmoothness: fraction(
    0,
    'How much neighbouring vertices move together, so that the body sways like one solid piece.',
  ),
  hideOriginal: flag(true, 'When off, the original is shown as well as its soft copy.'),
  pins: list(PIN, 'boxes', 'Boxes in which the vertices are held: they follow the original exactly.'),
  stiffness: fraction(
    1,
    'The stiffness of the springs along its edges. At 1 they hardly stretch, and at 0 there are no springs.',
  ),
  bendStiffness: fraction(0.1, 'The stiffness of the springs across its edges, which resist folding.'),
  shapeStiffness: fraction(0, 'How firmly it returns to its shape, wherever it has fallen and however it has turned.'),
  keepVolume: flag(false, 'Keeps the volume of a closed surface: squeezed in one place, it bulges in another.'),
  damping: number(0.1, 'How soon it stops wobbling.', { min: 0, range: [0, 1] }),
  mass: number(1, 'The mass of each vertex.', { above: 0 }),
  dragCoeff: number(0.5, 'How much the air pushes its faces. A sheet catches far more than a closed surface.', {
    min: 0,
    range: [0, 1],
  }),
  thickness: number(0.005, 'How far it keeps from walls and bodies.', { min: 0 }),
  elasticity: fraction(0, 'The share of speed that a particle keeps in a bounce.'),
  friction: fraction(0.5, 'How much it is braked where it slides.'),
  ...FEELS,
});

export type SoftDefinition = z.output<typeof SOFT_BODY>;

export const WARP = z.strictObject({
  light: label(REQUIRED, 'The name of the light that displaces along its direction, by its brightness.'),
  object: label(REQUIRED, 'The name of the object or group that is displaced. Give a primitive `segments`.'),
  mode: choice(
    ['off', 'triangle', 'pixel'],
    'triangle',
    '`triangle` moves the vertices. `pixel` is not supported, and gives an error.',
  ),
  warpIntensity: number(1, 'How far vertices move where the light has a brightness of 1, in units.', {
    range: [-5, 5],
  }),
  warpSteps: integer(
    1,
    "Vertices move in this many steps. Each step follows the light's direction at the place reached so far.",
    { min: 1, max: 10 },
  ),
  sampleSize: number(
    0.1,
    'New normals are worked out from points this far apart. Larger values give smoother shading.',
    { min: 0.001, max: 10 },
  ),
});

export type WarpDefinition = z.output<typeof WARP>;
