import * as z from 'zod';
import { text } from '../../../messages/text.ts';
import { parseFrames } from '../../render/frame-list.ts';
import { RENDER_LIMITS, RENDER_MODES, RENDER_QUALITIES } from '../../render/render-settings.ts';
import { DEFAULT_POST_FILTER } from '../../scene/effects.ts';
import { DEFAULT_ANTI_ALIASING as AA } from '../../scene/shot.ts';
import { SHADER_LINES } from '../shaders/shader-schema.ts';
import { fixedChoice, fixedNumber } from '../values/fixed.ts';
import { choice, color, flag, integer, label, number, OPTIONAL, parameter } from '../values/parameters.ts';
import { section } from '../values/sections.ts';

const WEIGHT = { min: 0, range: [0, 20] } as const;
const RAYS = { min: 0, max: 64, range: [0, 10] } as const;

const FRAMES = z.union([z.string(), z.int().transform(String)]).transform((written, context) => {
  const frames = parseFrames(written);
  if (!frames) context.addIssue({ code: 'custom', message: text.output.badFrames(written, RENDER_LIMITS.frames) });
  return frames ?? [];
});

export const POST_FILTER = z.strictObject({
  center: number(DEFAULT_POST_FILTER.center, 'The weight of the pixel itself.', WEIGHT),
  adjacent: number(DEFAULT_POST_FILTER.adjacent, 'Of each of the four beside it.', WEIGHT),
  diagonal: number(DEFAULT_POST_FILTER.diagonal, 'Of each of the four at its corners.', WEIGHT),
});

export const QUICK = z.strictObject({
  shadingFrequency: integer(0, 'Shades each edge at this many points between its ends.', { min: 0, max: 10 }),
  flatShading: flag(false, 'Shows facets.'),
  background: flag(true, "Draws the environment's background."),
  shadowPass: flag(true, 'Draws the shadows of spots.'),
  glowPass: flag(true, 'Draws glows, halos and flares.'),
});

export const LINES = z.strictObject({
  thick: flag(false, 'Thick lines.'),
  lineColor: color(
    OPTIONAL,
    "One colour for all lines. Giving this or the next four overrides every shader's own settings.",
  ),
  ...SHADER_LINES,
  useFillColor: flag(false, 'In the mode hiddenLine, fills surfaces with `fillColor` rather than the background.'),
});

export const GLOBALS = z.strictObject({
  width: fixedNumber(645, 'In pixels.', z.int().min(1).max(RENDER_LIMITS.side)),
  height: fixedNumber(486, 'In pixels.', z.int().min(1).max(RENDER_LIMITS.side)),
  pixelAspect: fixedNumber(1, "A pixel's width over its height.", z.number().min(0.1).max(10)),
  camera: label(OPTIONAL, 'The name of the camera to look through. Default: the first.'),
  frames: parameter(FRAMES, OPTIONAL, {
    description: 'The animation, as `"1-48"` or `"1-48x2"`. Default: frame 1 alone.',
    takes: 'text',
  }),
  fps: fixedNumber(24, 'Frames a second, in a movie.', z.number().min(1).max(RENDER_LIMITS.fps)),
  padding: fixedNumber(
    1,
    'The least number of digits in the number of a file.',
    z.int().min(1).max(RENDER_LIMITS.padding),
  ),
  fields: fixedChoice(
    ['off', 'both', 'odd', 'even'],
    'off',
    'Interlacing. The odd lines come first, and the even ones half a frame later.',
  ),
  mode: fixedChoice(RENDER_MODES, 'raycast', 'How to draw it.'),
  quality: fixedChoice(
    [...RENDER_QUALITIES, 'low', 'medium'],
    'standard',
    '`final` is the path tracer. `low` and `medium` are `draft` and `standard`.',
  ),
  samples: fixedNumber(OPTIONAL, 'For `final`, the most paths for a pixel.', z.int().min(1).max(RENDER_LIMITS.samples)),
  bounces: fixedNumber(OPTIONAL, 'For `final`, the most bounces of a path.', z.int().min(0).max(RENDER_LIMITS.bounces)),
  noiseThreshold: fixedNumber(
    OPTIONAL,
    'For `final`, a pixel is done once its noise is below this. 0 takes every sample and smooths nothing.',
    z.number().min(0).max(1),
  ),
  fireflyLimit: fixedNumber(
    OPTIONAL,
    'For `final`, the most light that one path may add after a rough bounce. 0 has no limit.',
    z.number().min(0).max(1e9),
  ),
  aaMin: integer(AA.aaMin, 'The least anti-aliasing. Giving this or the next three overrides the quality.', {
    min: 0,
    max: 32,
  }),
  aaMax: integer(AA.aaMax, 'The most, where there is contrast.', { min: 0, max: 32 }),
  aaThreshold: number(AA.aaThreshold, 'The higher, the less contrast it takes. 1 always takes the most.', {
    min: 0,
    max: 1,
  }),
  jitter: flag(AA.jitter, 'Scatters the samples within a pixel.'),
  maxReflections: integer(10, "Caps every shader's `reflectLimit`.", RAYS),
  maxRefractions: integer(10, "Caps every shader's `refractLimit`.", RAYS),
  maxShadowLevels: integer(10, "Caps every shader's `shadowLimit`.", RAYS),
  meshTolerance: number(0.0005, "How far a primitive's faces may lie from its true surface, in its own units.", {
    above: 0,
  }),
  textures: flag(true, 'Off gives every textured parameter its default.'),
  invisibleCastShadows: flag(false, 'Objects that are not `visible` cast shadows all the same.'),
  motionBlur: flag(false, 'Blurs objects that move.'),
  shutterAngle: number(144, 'The shutter is open for this share of 360 of a frame.', { min: 1, max: 360 }),
  motionSamples: integer(8, 'The moments that are blended for it.', { min: 2, max: 64 }),
  composite: flag(false, 'Leaves the background out, for compositing.'),
  coverageThreshold: number(0.5, 'Then an edge pixel that is covered less than this is left out too.', {
    min: 0,
    max: 1,
  }),
  postFilter: section(POST_FILTER, 'post filter', 'A slight blur.'),
  toneMap: choice(
    ['neutral', 'none'],
    OPTIONAL,
    'Whether highlights are rolled off or clipped. Default: `none` if all shaders and all light are classic.',
  ),
  gamma: number(1, 'The displayed values are raised to this power.', { min: 0, range: [0, 2] }),
  quick: section(QUICK, 'quick mode', 'Settings of the mode quick.'),
  lines: section(LINES, 'line modes', 'Settings of the modes wire and hiddenLine.'),
});

export type Globals = z.output<typeof GLOBALS>;
