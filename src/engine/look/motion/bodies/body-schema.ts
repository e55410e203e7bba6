import * as z from 'zod';
import { choice, flag, fraction, label, number, REQUIRED, vector } from '../../values/parameters.ts';
import { FEELS, USUAL_ELASTICITY } from '../dynamics-schema.ts';

export const BODY = z.strictObject({
  object: label(REQUIRED, 'The name of an object, a group or a scatter.'),
  type: choice(
    ['active', 'passive'],
    'active',
    'An active body falls and bounces, and collides as a ball or as its bounding box. A passive body follows its keyframes, and others collide with its true shape.',
  ),
  elasticity: fraction(USUAL_ELASTICITY, 'The share of speed that is kept in a bounce.'),
  friction: fraction(0, 'How much it brakes what slides on it. A ball needs some to roll.'),
  density: number(1, 'Its mass is this times the volume of its bounding box.', { above: 0, range: [0, 10] }),
  dragCoeff: number(0.5, 'How much the air brakes it.', { min: 0, range: [0, 1] }),
  velocity: vector([0, 0, 0], 'Its velocity at the start, in units a second.'),
  spin: vector([0, 0, 0], 'Its spin at the start, in degrees a second about X, Y and Z.'),
  pieces: flag(false, 'Makes each of its meshes a separate body. Use it for the copies of a scatter.'),
  ...FEELS,
});

export type BodyDefinition = z.output<typeof BODY>;
