// What holds for everything that is simulated in a scene.
import * as z from 'zod';
import { fixedInteger } from '../values/fixed.ts';
import { flag, fraction, number, numberForm, OPTIONAL, parameter } from '../values/parameters.ts';
import { names, section } from '../values/sections.ts';
import { MOTION_LIMITS } from './limits.ts';

// biome-ignore lint/suspicious/noApproximativeNumericConstant: it stands in the reference as artists know it
export const USUAL_ELASTICITY = 0.707;

const wall = (fallback: boolean, usual: number, description: string): z.ZodType<number | false> =>
  parameter(z.union([numberForm({}), z.boolean().transform((isOn) => isOn && usual)]), fallback, {
    description: `${description} \`true\` is ${usual}.`,
    takes: 'number, true or false',
  });

export const AIR_TURBULENCE = z.strictObject({
  intensity: number(0.5, 'At 1, the air swirls at about 5 units a second.', { min: 0, range: [0, 1] }),
  spread: number(0.5, 'The size of the swirls: at 1, 4 units.', { above: 0, range: [0, 1] }),
  persistence: number(5, 'How long a swirl lasts: at 5, a second.', { above: 0, range: [0, 10] }),
  animated: flag(true, 'Whether the swirls change.'),
  roughness: fraction(0.5, 'The strength of finer swirls.'),
  variability: fraction(0.5, 'How much it comes in gusts.'),
});

export const DYNAMICS = z.strictObject({
  gravity: number(1, "The strength of gravity, along -Y. 1 is the Earth's: 9.81 units per second squared.", {
    range: [0, 10],
  }),
  airDensity: number(
    0.05,
    'The density of the air, where 1 is water. Denser air slows things more, and a body that is less dense than the air rises.',
    {
      min: 0,
      range: [0, 1],
    },
  ),
  floor: wall(true, 0, 'The height of an invisible floor that things collide with. true puts it at Y = 0.'),
  ceiling: wall(false, 20, 'The height of an invisible ceiling. true puts it at Y = 20.'),
  left: wall(false, -10, 'Where an invisible left wall stands. true puts it at X = -10.'),
  right: wall(false, 10, 'Where an invisible right wall stands. true puts it at X = 10.'),
  front: wall(false, -10, 'Where an invisible wall stands on the low side of Z. true puts it at Z = -10.'),
  back: wall(false, 10, 'Where an invisible wall stands on the high side of Z. true puts it at Z = 10.'),
  wallFriction: fraction(0, 'How much the walls brake what slides along them.'),
  elasticity: fraction(
    USUAL_ELASTICITY,
    "How bouncy the walls are: the share of its speed that a thing keeps. If the thing's own elasticity is lower, that is used.",
  ),
  turbulence: section(
    AIR_TURBULENCE,
    'air turbulence',
    'Stirs the air. Gas moves with the air, and everything else is dragged by it.',
  ),
  substeps: fixedInteger(
    1,
    'Simulation steps in each frame. Bodies take 8 times as many, and soft bodies 12 times.',
    1,
    MOTION_LIMITS.substeps,
  ),
  startFrame: fixedInteger(
    1,
    'Bodies and soft bodies start to move at this frame. Set it earlier to let them settle before the shot.',
  ),
  seed: fixedInteger(1, 'Another seed gives other random numbers.'),
  posterFrame: parameter(z.int(), OPTIONAL, {
    description: 'The frame to use as the poster. Default: the frame that differs most from the first.',
    takes: 'whole number',
  }),
});

export type Dynamics = z.output<typeof DYNAMICS>;

/** Spread this into the schema of whatever feels fields. */
export const FEELS = {
  fields: names(
    'The names of the only fields and forces that act on it. Default: all, except forces of `exclusive` lights.',
  ),
};
