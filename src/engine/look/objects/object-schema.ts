import * as z from 'zod';
import { LIMITS } from '../../base/limits.ts';
import { MODEL_EXTENSIONS } from '../../formats/model-formats.ts';
import { variants } from '../files/suggestions.ts';
import { CLIP_PLAYING, ROTATION_CLEANING } from '../motion/animation/animation-schema.ts';
import { layersOf, shaderPart } from '../shaders/shader-schema.ts';
import {
  choice,
  factors,
  file,
  flag,
  fraction,
  integer,
  label,
  number,
  OPTIONAL,
  pair,
  parameter,
  REQUIRED,
  type Read,
  vector,
} from '../values/parameters.ts';
import { names } from '../values/sections.ts';
import { TRANSFORM } from '../values/transform.ts';
import { PRIMITIVES, TESSELLATION } from './primitives.ts';

/** What a group or a scatter hands down to the members that say nothing themselves. */
export const INHERITED = {
  shader: parameter(z.union([shaderPart(), layersOf()]), OPTIONAL, {
    description:
      "A shader, or a list of them to stack from the bottom up. Default: a model's own materials, or a blue Lambert shader.",
    takes: 'shader or list of shaders',
  }),
  lights: names('The names of the only lights that shine on it. Default: all lights that are not `exclusive`.'),
  visible: flag(true, 'When off, the object is hidden.'),
  castShadows: flag(true, 'Whether it casts shadows.'),
  doubleSided: flag(true, 'When off, its back faces are hidden. The traced modes always show both sides.'),
  opposite: flag(false, 'With `doubleSided` off, hides the front faces and not the back ones.'),
  smoothShading: flag(true, 'When off, its facets show.'),
  motionBlurred: flag(true, 'When off, it stays sharp under motion blur.'),
  reflectOnly: flag(false, 'It is seen only in reflections and refractions.'),
};

export const OBJECT_BASICS = {
  name: label(OPTIONAL, 'The name by which textures, outlines and scatters refer to it.'),
  ...TRANSFORM,
  ...ROTATION_CLEANING,
  ...INHERITED,
};

export const MODEL = {
  file: file(
    REQUIRED,
    'A model in any format that sq reads.',
    MODEL_EXTENSIONS.map((extension) => new RegExp(`\\.${extension}$`, 'i')),
  ),
  up: choice(['x', 'y', 'z', '-x', '-y', '-z'], OPTIONAL, "Which of its axes points up. Default: the file's own."),
  height: number(OPTIONAL, 'Scales it to this height, and stands it on its origin.', { above: 0 }),
  ...CLIP_PLAYING,
};

const members = (description: string): z.ZodType<SceneObject[]> =>
  parameter(z.array(z.lazy(() => OBJECT)).min(1), REQUIRED, { description, takes: 'list of objects' });

export const GROUP = { objects: members('Its members, which move with it.') };

export const SCATTER = {
  objects: members('The objects to copy. Each copy is one of them, chosen at random.'),
  count: integer(100, 'How many copies.', { min: 0, max: LIMITS.instances }),
  seed: integer(1, 'Another seed gives another arrangement.'),
  on: label(OPTIONAL, 'The name of an earlier object, over whose surface the copies are spread.'),
  size: factors([10, 0, 10], 'Without `on`, the copies fill a box of this size.'),
  spacing: number(0, 'The least distance between two copies.', { min: 0 }),
  scaleRange: pair([1, 1], 'The scale of the smallest copy and of the largest.'),
  spin: vector([0, 360, 0], 'Each copy is rotated at random, by up to this many degrees about X, Y and Z.'),
  align: fraction(0, 'At 1 the copies stand at right angles to the surface, and at 0 they stand upright.'),
};

type Basics = Read<typeof OBJECT_BASICS>;
export type PrimitiveObject = Basics & Read<typeof TESSELLATION> & { type: keyof typeof PRIMITIVES };
export type ModelObject = Basics & Read<typeof MODEL> & { type: 'model' };
export interface Group extends Basics {
  type: 'group';
  objects: SceneObject[];
}
export interface Scatter extends Basics, Read<typeof SCATTER> {
  type: 'scatter';
}
export type SceneObject = PrimitiveObject | ModelObject | Group | Scatter | (Basics & { type: 'shaderBall' });

const object = (type: string, shape: z.ZodRawShape): z.ZodObject =>
  z.strictObject({ type: z.literal(type), ...OBJECT_BASICS, ...shape });

export const OBJECT = variants('type', [
  object('model', MODEL),
  object('group', GROUP),
  object('scatter', SCATTER),
  object('shaderBall', {}),
  ...Object.entries(PRIMITIVES).map(([type, { parameters }]) => object(type, { ...parameters, ...TESSELLATION })),
]).meta({ id: 'object' }) as z.ZodType as z.ZodType<SceneObject>;
