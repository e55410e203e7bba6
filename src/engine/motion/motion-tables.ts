// Every table of parameters of motion, in the order of its reference.
import type { Table } from '../look/reference/look-tables.ts';
import { BODY } from './bodies/body-schema.ts';
import { AIR_TURBULENCE, DYNAMICS } from './dynamics-schema.ts';
import { FIELD_BASICS, FIELD_TYPES, FIELD_VOLUME, FORCE } from './fields/field-schema.ts';
import { MOTION } from './motion-schema.ts';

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
      description: '`radial` has no others: it pushes away by `magnitude`.',
    },
    { title: "A field's volume", shape: FIELD_VOLUME },
    ...Object.entries(typesWithParameters).map(([title, shape]) => ({ title, shape })),
    { title: 'Force', shape: FORCE.shape },
  ],
  Bodies: [{ title: 'Body', shape: BODY.shape }],
};
