// What holds for everything that is simulated in a scene.
import * as z from 'zod';
import { fixedInteger } from '../values/fixed.ts';
import { flag, number, numberForm, OPTIONAL, parameter } from '../values/parameters.ts';
import { names, section } from '../values/sections.ts';
import { MOTION_LIMITS } from './limits.ts';

export const SHARE = { min: 0, max: 1 } as const;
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
  roughness: number(0.5, 'The strength of finer swirls.', SHARE),
  variability: number(0.5, 'How much it comes in gusts.', SHARE),
});

export const DYNAMICS = z.strictObject({
  gravity: number(1, "1 is the Earth's: 9.81 units a second each second, along -Y.", { range: [0, 10] }),
  airDensity: number(0.05, '1 is water. It brakes things, and a body less dense than it rises.', {
    min: 0,
    range: [0, 1],
  }),
  floor: wall(true, 0, 'The Y of an unseen wall that things collide with.'),
  ceiling: wall(false, 20, 'The Y of another.'),
  left: wall(false, -10, 'The least X.'),
  right: wall(false, 10, 'The greatest X.'),
  front: wall(false, -10, 'The least Z.'),
  back: wall(false, 10, 'The greatest Z.'),
  wallFriction: number(0, 'How much the walls brake what slides along them.', SHARE),
  elasticity: number(
    USUAL_ELASTICITY,
    'The share of speed that they give back. The smaller of two elasticities holds.',
    SHARE,
  ),
  turbulence: section(AIR_TURBULENCE, 'air turbulence', 'Stirs the air, which carries gas and drags the rest.'),
  substeps: fixedInteger(
    1,
    'Steps to a frame. Bodies take 8 times as many, and soft bodies 12.',
    1,
    MOTION_LIMITS.substeps,
  ),
  startFrame: fixedInteger(1, 'Bodies and soft bodies rest until this frame. An earlier one lets them settle first.'),
  seed: fixedInteger(1, 'Another seed gives other random numbers.'),
  posterFrame: parameter(z.int(), OPTIONAL, {
    description: "The frame of a check-in's poster. Default: the one that is least like the first.",
    takes: 'whole number',
  }),
});

export type Dynamics = z.output<typeof DYNAMICS>;

/** Spread this into the schema of whatever feels fields. */
export const FEELS = {
  fields: names('Exactly these fields and forces act on it. Default: all, but for `exclusive` lights.'),
};
