import * as z from 'zod';
import { texture } from '../../values/mapped.ts';
import { choice, flag, integer, label, number, OPTIONAL, REQUIRED, vector } from '../../values/parameters.ts';
import { list } from '../../values/sections.ts';
import { FEELS, SHARE } from '../dynamics-schema.ts';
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
    'The object itself goes soft, and has no goal. This is so unless one of the next three is given.',
  ),
  duplicate: flag(OPTIONAL, "A soft copy chases the original, and follows its transform's keyframes."),
  duplicateHistory: flag(OPTIONAL, 'The same, but it follows changes of its shape too.'),
  goal: number(OPTIONAL, 'How closely the copy chases: 1 exactly, and 0 not at all. Default for a copy: 0.5.', SHARE),
  goalMap: texture(OPTIONAL, 'Multiplies the goal at each vertex.', 'number'),
  goalScale: ramp([[0, 1]], 'Multiplies it from the bottom of the object to its top.'),
  goalSmoothness: number(
    0,
    'How much neighbours share their distance from their goals, so that it sways as a solid does.',
    SHARE,
  ),
  hideOriginal: flag(true, 'Off shows the original beside its copy.'),
  pins: list(PIN, 'boxes', 'Vertices within these follow the original exactly.'),
  stiffness: number(1, 'Of the springs along its edges. At 1 they hardly stretch, and at 0 there are none.', SHARE),
  bendStiffness: number(0.1, 'Of the springs across its edges, which resist folding.', SHARE),
  shapeStiffness: number(
    0,
    'How firmly it returns to its shape, wherever it has fallen and however it has turned.',
    SHARE,
  ),
  keepVolume: flag(false, 'A closed surface bulges where it is not squeezed.'),
  damping: number(0.1, 'How soon it stops wobbling.', { min: 0, range: [0, 1] }),
  mass: number(1, 'Of each particle.', { above: 0 }),
  dragCoeff: number(0.5, 'How much the air pushes its faces. A sheet catches far more than a closed surface.', {
    min: 0,
    range: [0, 1],
  }),
  thickness: number(0.005, 'How far it keeps from walls and bodies.', { min: 0 }),
  elasticity: number(0, 'The share of speed that a particle keeps in a bounce.', SHARE),
  friction: number(0.5, 'How much it is braked where it slides.', SHARE),
  ...FEELS,
});

export type SoftDefinition = z.output<typeof SOFT_BODY>;

export const WARP = z.strictObject({
  light: label(REQUIRED, 'The name of the light that displaces along its direction, by its brightness.'),
  object: label(REQUIRED, 'The name of the object or group that is displaced. Give a primitive `segments`.'),
  mode: choice(['off', 'triangle', 'pixel'], 'triangle', '`triangle` moves the vertices. `pixel` is refused.'),
  warpIntensity: number(1, 'In units, for a brightness of 1.', { range: [-5, 5] }),
  warpSteps: integer(1, 'It goes in this many steps, each along the direction where it then is.', { min: 1, max: 10 }),
  sampleSize: number(0.1, 'Normals come from points this far apart. Larger shades smoother.', { min: 0.001, max: 10 }),
});

export type WarpDefinition = z.output<typeof WARP>;
