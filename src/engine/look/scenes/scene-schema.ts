import * as z from 'zod';
import { CAMERA } from '../cameras/camera-schema.ts';
import { ENVIRONMENT } from '../environments/environment-schema.ts';
import type { LookKind } from '../files/look-kind.ts';
import { LIGHT } from '../lights/light-schema.ts';
import { MOTION } from '../motion/motion-schema.ts';
import { OBJECT } from '../objects/object-schema.ts';
import { OPTIONAL, parameter, part } from '../values/parameters.ts';
import { list } from '../values/sections.ts';
import { GLOBALS } from './globals-schema.ts';
import { OUTLINES } from './outlines.ts';

export const SCENE_SCHEMA = z.strictObject({
  objects: list(OBJECT, 'objects', 'Primitives, models, groups and scatters.'),
  lights: list(
    part('light', () => LIGHT),
    'lights',
    'If this is left out, the scene gets default lights. An empty list leaves it dark.',
  ),
  cameras: list(CAMERA, 'cameras', 'If there is none, the scene is framed like a model.'),
  environment: parameter(
    part('environment', () => ENVIRONMENT),
    OPTIONAL,
    {
      description:
        'The background and fog. Without one, the background is transparent. An image here is used as a panorama that lights the scene.',
      takes: 'environment',
    },
  ),
  outlines: list(OUTLINES, 'outlines', 'Toon outlines.'),
  ...MOTION,
  render: parameter(
    GLOBALS,
    {},
    { description: 'How it is rendered, unless the command says otherwise.', takes: 'render globals' },
  ),
});

export type SceneDefinition = z.output<typeof SCENE_SCHEMA>;

export const SCENE: LookKind<SceneDefinition> = { name: 'scene', schema: SCENE_SCHEMA };
