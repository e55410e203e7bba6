// What a scene file may say about motion. Each part refers to objects and lights by their names.
import type * as z from 'zod';
import { parameter } from '../values/parameters.ts';
import { list } from '../values/sections.ts';
import { BODY } from './bodies/body-schema.ts';
import { DYNAMICS } from './dynamics-schema.ts';
import { FIELD, FORCE } from './fields/field-schema.ts';
import { HAIR, STROKES } from './hair/hair-schema.ts';
import { MOTION_LIMITS } from './limits.ts';
import { PARTICLES } from './particles/particle-schema.ts';
import { SOFT_BODY, WARP } from './soft/soft-schema.ts';

const listOf = <T>(member: z.ZodType<T>, takes: string, description: string): z.ZodType<T[] | undefined> =>
  list(member, takes, description, MOTION_LIMITS.listed);

export const MOTION = {
  dynamics: parameter(DYNAMICS, {}, { description: 'Gravity, the air and the walls.', takes: 'dynamics' }),
  fields: listOf(FIELD, 'fields', 'Force fields, which push whatever is simulated.'),
  forces: listOf(FORCE, 'forces', 'Lights that push whatever is simulated, as fields do.'),
  bodies: listOf(BODY, 'bodies', 'Objects that fall and bounce, or are in the way.'),
  softBodies: listOf(SOFT_BODY, 'soft bodies', 'Cloth and jelly.'),
  warps: listOf(WARP, 'warps', 'Lights that displace surfaces.'),
  particles: listOf(PARTICLES, 'emitters', 'Smoke, sparks and spray.'),
  hair: listOf(HAIR, 'hair systems', 'Hair, fur and grass that grow on objects.'),
  strokes: listOf(STROKES, 'stroke files', 'Finished grooms from pfxHair files.'),
};
