// Every table of parameters of shader, light, environment and scene files, in the order of the reference.
import type * as z from 'zod';
import { CAMERA } from '../cameras/camera-schema.ts';
import { IMAGE_PLANE } from '../cameras/image-planes.ts';
import { ENVIRONMENT_SCHEMA, SHADER_GLOW } from '../environments/environment-schema.ts';
import * as lights from '../lights/light-schema.ts';
import { FOG, LENS_FLARE, LIGHT_FOG, LIGHT_GLOW, LIGHT_HALO, OPTICS } from '../lights/optics.ts';
import { MOTION } from '../motion/motion-schema.ts';
import { GROUP, MODEL, OBJECT_BASICS, SCATTER } from '../objects/object-schema.ts';
import { PRIMITIVES, TESSELLATION } from '../objects/primitives.ts';
import { GLOBALS, LINES, POST_FILTER, QUICK } from '../scenes/globals-schema.ts';
import { OUTLINES } from '../scenes/outlines.ts';
import { SCENE_SCHEMA } from '../scenes/scene-schema.ts';
import * as shaders from '../shaders/shader-schema.ts';

export interface Table {
  title: string;
  shape: z.ZodRawShape;
  description?: string;
}

const primitives = Object.entries(PRIMITIVES).map(([title, { parameters, description }]) => ({
  title,
  shape: parameters,
  description,
}));

const STILL_SCENE = Object.fromEntries(Object.entries(SCENE_SCHEMA.shape).filter(([name]) => !(name in MOTION)));

export const LOOK_TABLES: Record<string, Table[]> = {
  Shaders: [
    { title: 'Every model but layered', shape: shaders.SHARED },
    { title: 'lambert, phong, blinn and lightsource', shape: shaders.CLASSIC },
    { title: 'lambert, phong and blinn', shape: shaders.DIFFUSE },
    { title: 'phong and blinn', shape: shaders.GLOSSY },
    { title: 'phong', shape: shaders.PHONG },
    { title: 'blinn', shape: shaders.BLINN },
    { title: 'Clearcoat', shape: shaders.CLEARCOAT.shape },
    { title: 'pbr', shape: shaders.PBR },
    { title: 'file', shape: shaders.FROM_FILE },
    { title: 'layered', shape: shaders.LAYERED },
  ],
  Lights: [
    { title: 'Every light', shape: lights.LIGHT_BASICS },
    { title: 'point, spot, area and linear', shape: lights.DECAY },
    { title: 'Every light but area and linear', shape: lights.SOFT_SHADOWS },
    { title: 'directional, area, linear and volume', shape: lights.SIZED },
    { title: 'spot', shape: lights.SPOT },
    { title: 'ambient', shape: lights.AMBIENT },
    { title: 'volume', shape: lights.VOLUME },
    { title: 'Turbulence', shape: lights.TURBULENCE.shape },
    { title: 'Every light but ambient', shape: OPTICS },
    { title: 'point and spot', shape: FOG },
    { title: 'Light glow', shape: LIGHT_GLOW.shape },
    { title: 'Light halo', shape: LIGHT_HALO.shape },
    { title: 'Light fog', shape: LIGHT_FOG.shape },
    { title: 'Lens flare', shape: LENS_FLARE.shape },
  ],
  Environments: [
    { title: 'Environment', shape: ENVIRONMENT_SCHEMA.shape },
    { title: 'Shader glow', shape: SHADER_GLOW.shape },
  ],
  Objects: [
    { title: 'Every object', shape: OBJECT_BASICS, description: 'A `shaderBall` has only these parameters.' },
    { title: 'model', shape: MODEL },
    { title: 'group', shape: GROUP },
    { title: 'scatter', shape: SCATTER },
    ...primitives,
    { title: 'Tessellation', shape: TESSELLATION, description: 'For every shape from sphere to lathe.' },
  ],
  Scenes: [
    { title: 'Scene', shape: STILL_SCENE, description: 'It may also have [motion](motion-reference.md).' },
    { title: 'Camera', shape: CAMERA.shape },
    { title: 'Image plane', shape: IMAGE_PLANE.shape },
    { title: 'Render globals', shape: GLOBALS.shape },
    { title: 'Post filter', shape: POST_FILTER.shape },
    { title: 'Quick mode', shape: QUICK.shape },
    { title: 'Line modes', shape: LINES.shape },
    { title: 'Outlines', shape: OUTLINES.shape },
  ],
};
