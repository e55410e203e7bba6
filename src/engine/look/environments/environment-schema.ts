import * as z from 'zod';
import { IMAGE_EXTENSION } from '../../image/codecs/image-format.ts';
import { DEFAULT_SHADER_GLOW as GLOW } from '../../scene/effects.ts';
import type { LookKind } from '../files/look-kind.ts';
import { flatImage } from '../values/flat-images.ts';
import { mappedColor, texture } from '../values/mapped.ts';
import { choice, color, flag, fraction, number, OPTIONAL } from '../values/parameters.ts';
import { section } from '../values/sections.ts';

const GLOW_TYPES = ['linear', 'spectral', 'rimHalo', 'off'] as const;
const UNIT_RANGE = { min: 0, range: [0, 1] } as const;
const GAIN = { min: 0, range: [0, 10] } as const;

export const SHADER_GLOW = z.strictObject({
  glowType: choice(
    GLOW_TYPES,
    'linear',
    'The look of the glow: a slow fade, a fade in which red spreads further than blue, or a ring.',
  ),
  haloType: choice(GLOW_TYPES, 'linear', 'The look of the broader halo, with the same choices as `glowType`.'),
  autoExposure: flag(
    GLOW.autoExposure,
    'Adjusts all glows so that the brightest always has the same strength. This can flicker in an animation.',
  ),
  threshold: number(GLOW.threshold, 'Pixels that are dimmer than this do not glow.', UNIT_RANGE),
  glowColor: color(GLOW.glowColor[0], 'Tints the glow.'),
  haloColor: color(GLOW.haloColor[0], 'Tints the halo.'),
  glowIntensity: number(GLOW.glowIntensity, 'Multiplies the glow.', GAIN),
  haloIntensity: number(GLOW.haloIntensity, 'Multiplies the halo.', GAIN),
  glowSpread: number(GLOW.glowSpread, 'The size of the glow.', UNIT_RANGE),
  haloSpread: number(GLOW.haloSpread, 'The size of the halo.', UNIT_RANGE),
  eccentricity: fraction(GLOW.eccentricity, 'The shape of the glow: 0 is tight, and 1 is like a ball.'),
  radialNoise: number(GLOW.radialNoise, 'Adds random streaks that run out from the middle.', { min: 0, range: [0, 4] }),
  starLevel: number(GLOW.starLevel, 'The strength of star-shaped rays.', { min: 0, range: [0, 4] }),
  starPoints: number(GLOW.starPoints, 'How many points the star has.', { min: 0, max: 100, range: [0, 10] }),
  rotation: number(GLOW.rotation, 'Turns the star and the streaks.', { range: [0, 180] }),
  glowOpacity: fraction(GLOW.glowOpacity, 'How much the glow hides what is behind.'),
  haloLensFlare: number(GLOW.haloLensFlare, 'The strength of a lens flare.', UNIT_RANGE),
});

export const ENVIRONMENT_SCHEMA = z.strictObject({
  color: mappedColor(
    'black',
    'The background. A plain colour or an environment texture also shows in reflections; other textures lie flat across the image.',
  ),
  illumination: number(0, 'How strongly the background lights the scene. 1 is true to life.', GAIN),
  backdrop: flatImage(OPTIONAL, 'A flat picture behind the scene. Write `####` in place of the number of a sequence.'),
  sequence: flag(true, 'When off, a backdrop that is a sequence always shows its first file.'),
  fogType: choice(
    ['off', 'constant', 'layered', 'maxMin'],
    'off',
    'Whether fog is the same everywhere, changes with altitude, or fills a band of distances from the camera.',
  ),
  fogColor: color('white', 'The colour that distant things fade to.'),
  fogDepth: number(10, 'The distance at which half the light is lost, in scene units. 0 hides everything.', { min: 0 }),
  altitudeMin: number(0, 'The bottom of layered fog.'),
  altitudeMax: number(1, 'The top of layered fog.'),
  densityMap: texture(
    OPTIONAL,
    'A texture for the density of layered fog, from bottom to top. By default it thins smoothly upwards.',
    'number',
  ),
  column: fraction(0.5, 'The U at which `densityMap` is read.'),
  minDistance: number(0, 'The distance from the camera at which `maxMin` fog begins.', { min: 0 }),
  maxDistance: number(10, 'The distance from the camera at which `maxMin` fog ends.', { min: 0 }),
  masterIntensity: number(1, 'Multiplies every light.', GAIN),
  masterColor: color('white', 'Tints every light.'),
  filmGrain: number(0, 'Grain over the image.', UNIT_RANGE),
  filter: color('white', 'A tint over the image.'),
  glow: section(SHADER_GLOW, 'shader glow', 'How surfaces with a `glowIntensity` glow.'),
});

export type Environment = z.output<typeof ENVIRONMENT_SCHEMA>;

export const ENVIRONMENT: LookKind<Environment> = {
  name: 'environment',
  schema: ENVIRONMENT_SCHEMA,
  otherFiles: [
    { extension: IMAGE_EXTENSION, definition: (source) => ({ color: { type: 'sphere', source }, illumination: 1 }) },
  ],
};
