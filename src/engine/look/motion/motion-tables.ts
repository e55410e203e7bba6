// Every table of parameters of motion, in the order of its reference.
import type { Table } from '../reference/look-tables.ts';
import { EULER_FILTER } from './animation/animation-schema.ts';
import { BODY } from './bodies/body-schema.ts';
import { AIR_TURBULENCE, DYNAMICS } from './dynamics-schema.ts';
import { FIELD_BASICS, FIELD_TYPES, FIELD_VOLUME, FORCE } from './fields/field-schema.ts';
import { HAIR_GROWTH, HAIR_LOOK, HAIR_SHADING, HAIR_SIMULATION, STROKE_FILE } from './hair/hair-schema.ts';
import { MOTION } from './motion-schema.ts';
import { APPEARANCE, EMISSION, FLIGHT } from './particles/particle-schema.ts';
import { PIN, SOFT_BODY, WARP } from './soft/soft-schema.ts';

const { radial: _, ...typesWithParameters } = FIELD_TYPES;

export const MOTION_TABLES: Record<string, Table[]> = {
  Scenes: [
    { title: 'Motion in a scene', shape: MOTION },
    { title: 'Dynamics', shape: DYNAMICS.shape },
    { title: 'Air turbulence', shape: AIR_TURBULENCE.shape },
  ],
  Fields: [
    {
      title: 'Every field',
      shape: FIELD_BASICS,
      description: 'A `radial` field has only these parameters. It pushes things away, by `magnitude`.',
    },
    { title: "A field's volume", shape: FIELD_VOLUME },
    ...Object.entries(typesWithParameters).map(([title, shape]) => ({ title, shape })),
    { title: 'Force', shape: FORCE.shape },
  ],
  Bodies: [
    { title: 'Body', shape: BODY.shape },
    { title: 'Soft body', shape: SOFT_BODY.shape },
    { title: 'Pin', shape: PIN.shape },
    { title: 'Warp', shape: WARP.shape },
  ],
  Particles: [
    { title: 'How particles are emitted', shape: EMISSION },
    { title: 'How particles move', shape: FLIGHT },
    { title: 'How particles look', shape: APPEARANCE },
  ],
  Animation: [{ title: 'Euler filter', shape: EULER_FILTER.shape, description: 'The `eulerFilter` of an object.' }],
  Hair: [
    {
      title: 'Where hair grows',
      shape: HAIR_GROWTH,
      description: 'An entry of `hair` takes the parameters of this table and of the next three.',
    },
    { title: 'How hair moves', shape: HAIR_SIMULATION },
    { title: 'How hair looks', shape: HAIR_LOOK },
    { title: 'How hair takes the light', shape: HAIR_SHADING },
    {
      title: 'Stroke file',
      shape: STROKE_FILE,
      description: 'An entry of `strokes` takes the parameters of this table and of the one before.',
    },
  ],
};
