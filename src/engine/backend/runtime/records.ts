import { BOUNCE_RECORDS } from '../raster/bounce-records.ts';
import { FRAME_RECORDS } from '../raster/frame-records.ts';
import { HAIR_RECORDS } from '../raster/hair-records.ts';
import { SCENE_RECORDS } from '../raster/scene-records.ts';
import { LIGHT_RECORDS } from '../shading/light-records.ts';
import { MATERIAL_RECORDS } from '../shading/material-records.ts';
import { TRACING_RECORDS } from '../trace/tracing-records.ts';

/**
 * Everything that TypeScript hands to the kernels, described once. The heap writes records from this table, and the
 * build turns it into the classes and enums that kernels import from their `records`.
 *
 * A field is an `int`, a `float`, a four-lane `vector`, a column-major `matrix`, an `address`, or the address of the
 * record it names. "Render space" is the scene turned Y-up and fitted into the unit sphere.
 */
export const RECORDS = {
  ...SCENE_RECORDS,
  ...BOUNCE_RECORDS,
  ...MATERIAL_RECORDS,
  ...LIGHT_RECORDS,
  ...FRAME_RECORDS,
  ...TRACING_RECORDS,
  ...HAIR_RECORDS,
  /** Tables that every thread reads. */
  Tables: { linearFromSrgb: 'address', srgbFromLinear: 'address', reflectance: 'address' },
  /** One thread's own memory. */
  Workspace: {
    tables: 'Tables',
    scratch: 'address',
    registers: 'address',
    projected: 'address',
    depths: 'address',
    coarseDepths: 'address',
    primitives: 'address',
    /** The width and the height for which `depths` and `primitives` are known to be clear; else 0. */
    clearWidth: 'int',
    clearHeight: 'int',
    /** The nearest and the farthest depths of the occlusion map that is being drawn. */
    depthRanges: 'address',
    layerHeads: 'address',
    layers: 'address',
    layerCapacity: 'int',
    shadowMaps: 'address',
    shadowMapBytes: 'int',
    /** Which view each shadow map holds now. */
    shadowViews: 'address',
    /** For each pixel: the one instance that it shows, if its colour is close to its neighbours'; else 0. */
    uniformInstances: 'address',
    film: 'address',
    picture: 'address',
  },
} as const;

// biome-ignore format: grouped by meaning
export const CODES = {
  Operation: [
    'abs', 'floor', 'fract', 'sign', 'sqrt', 'exp', 'log', 'sin', 'cos', 'acos', 'length', 'normalize',
    'add', 'subtract', 'multiply', 'divide', 'modulo', 'power', 'min', 'max', 'atan2', 'step', 'dot', 'cross',
    'mix', 'clamp', 'smoothstep',
    'swizzle', 'insert', 'footprint', 'width', 'pulse', 'perlin', 'fractal', 'cell', 'cells', 'worley',
    'pack', 'spread',
    'attribute', 'uvFootprint', 'bump', 'image', 'udim', 'storeVector', 'storeFloat', 'load', 'unload',
  ],
  Attribute: [
    'uv0', 'uv1', 'color', 'objectPosition', 'worldPosition', 'objectNormal', 'worldNormal', 'viewDirection',
    'faceNormal', 'isFacing', 'primitiveId', 'uvSetCount', 'instanceId', 'materialId',
    'worldTangent', 'worldBitangent', 'objectX', 'objectY', 'objectZ', 'objectOrigin',
  ],
  /** Where an attribute is read: at the point, or one pixel along. */
  Shift: ['none', 'x', 'y'],
  Wrap: ['repeat', 'clamp', 'mirror'],
  AlphaMode: ['opaque', 'mask', 'blend'],
  LightType: ['directional', 'point', 'spot', 'ambient', 'area', 'linear', 'volume'],
  VolumeShape: ['box', 'sphere', 'cylinder', 'cone', 'torus'],
  /** What a frame draws. Those from `position` on take one unfiltered sample a pixel. */
  Output: ['color', 'glow', 'matte', 'background', 'position', 'normal', 'value'],
  /** Where a pixel's four samples lie. */
  Pattern: ['rotated', 'regular', 'center'],
  /** Who looks: the camera, a shadow ray or map, a reflected or refracted ray, or the glow pass. */
  RayType: ['camera', 'shadow', 'bounce', 'glow'],
} as const;
