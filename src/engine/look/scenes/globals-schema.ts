import * as z from 'zod';
import { text } from '../../../messages/text.ts';
import { parseFrames } from '../../render/frame-list.ts';
import { RENDER_LIMITS, RENDER_MODES, RENDER_QUALITIES } from '../../render/render-settings.ts';
import { DEFAULT_POST_FILTER } from '../../scene/effects.ts';
import { DEFAULT_ANTI_ALIASING as AA } from '../../scene/shot.ts';
import { SHADER_LINES } from '../shaders/shader-schema.ts';
import { fixedChoice, fixedNumber } from '../values/fixed.ts';
import { choice, color, flag, fraction, integer, label, number, OPTIONAL, parameter } from '../values/parameters.ts';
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
  adjacent: number(DEFAULT_POST_FILTER.adjacent, 'The weight of each of the four pixels beside it.', WEIGHT),
  diagonal: number(DEFAULT_POST_FILTER.diagonal, 'The weight of each of the four pixels at its corners.', WEIGHT),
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
    "One colour for all lines. Setting this, `useFillColor`, `fillColor`, `uPatchLines` or `vPatchLines` overrides every shader's own settings.",
  ),
  ...SHADER_LINES,
  useFillColor: flag(false, 'In the mode hiddenLine, fills surfaces with `fillColor` rather than the background.'),
});

export const GLOBALS = z.strictObject({
  width: fixedNumber(645, 'The width of the image, in pixels.', z.int().min(1).max(RENDER_LIMITS.side)),
  height: fixedNumber(486, 'The height of the image, in pixels.', z.int().min(1).max(RENDER_LIMITS.side)),
  pixelAspect: fixedNumber(1, "A pixel's width over its height.", z.number().min(0.1).max(10)),
  camera: label(OPTIONAL, 'The name of the camera to look through. Default: the first.'),
  frames: parameter(FRAMES, OPTIONAL, {
    description: 'The animation, as `"1-48"` or `"1-48x2"`. Default: frame 1 alone.',
    takes: 'text',
  }),
  fps: fixedNumber(24, 'Frames a second, in a movie.', z.number().min(1).max(RENDER_LIMITS.fps)),
  padding: fixedNumber(
    1,
    'Frame numbers in file names are padded with zeros to this many digits.',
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
    '`final` uses the path tracer. `low` and `medium` are other names for `draft` and `standard`.',
  ),
  samples: fixedNumber(
    OPTIONAL,
    'At the quality `final`, the most light paths for one pixel. More give less noise.',
    z.int().min(1).max(RENDER_LIMITS.samples),
  ),
  bounces: fixedNumber(
    OPTIONAL,
    'At the quality `final`, how often light may bounce.',
    z.int().min(0).max(RENDER_LIMITS.bounces),
  ),
  noiseThreshold: fixedNumber(
    OPTIONAL,
    'At the quality `final`, a pixel is done once its noise is below this. At 0, every sample is taken and nothing is smoothed.',
    z.number().min(0).max(1),
  ),
  fireflyLimit: fixedNumber(
    OPTIONAL,
    'At the quality `final`, the most light that one path may add after a rough bounce. This prevents bright specks. 0 means no limit.',
    z.number().min(0).max(1e9),
  ),
  aaMin: integer(
    AA.aaMin,
    'The level of anti-aliasing that every pixel gets. Setting this, `aaMax`, `aaThreshold` or `jitter` overrides the quality.',
    {
      min: 0,
      max: 32,
    },
  ),
  aaMax: integer(AA.aaMax, 'The level of anti-aliasing for pixels with high contrast.', { min: 0, max: 32 }),
  aaThreshold: fraction(
    AA.aaThreshold,
    'Higher values give `aaMax` to pixels with less contrast. At 1, every pixel gets it.',
  ),
  jitter: flag(AA.jitter, 'Scatters the samples within a pixel.'),
  maxReflections: integer(10, "Caps every shader's `reflectLimit`.", RAYS),
  maxRefractions: integer(10, "Caps every shader's `refractLimit`.", RAYS),
  maxShadowLevels: integer(10, "Caps every shader's `shadowLimit`.", RAYS),
  meshTolerance: number(0.0005, "How far a primitive's faces may lie from its true surface, in its own units.", {
    above: 0,
  }),
  textures: flag(true, 'When off, textures are ignored, and each textured parameter takes its default.'),
  invisibleCastShadows: flag(false, 'Objects that are not `visible` cast shadows all the same.'),
  motionBlur: flag(false, 'Blurs objects that move.'),
  shutterAngle: number(144, 'How long the shutter is open, for motion blur. 360 is a whole frame.', {
    min: 1,
    max: 360,
  }),
  motionSamples: integer(8, 'How many moments are rendered and blended for motion blur.', { min: 2, max: 64 }),
  composite: flag(false, 'Leaves the background out, for compositing.'),
  coverageThreshold: fraction(
    0.5,
    'With `composite`, an edge pixel is left out too if objects cover less of it than this.',
  ),
  postFilter: section(POST_FILTER, 'post filter', 'Blurs the finished image slightly.'),
  toneMap: choice(
    ['neutral', 'none'],
    OPTIONAL,
    'Whether very bright colours are compressed smoothly or clipped. Default: `none` if the scene has only classic shaders and lights.',
  ),
  gamma: number(1, 'The displayed values are raised to this power.', { min: 0, range: [0, 2] }),
  quick: section(QUICK, 'quick mode', 'Settings of the mode quick.'),
  lines: section(LINES, 'line modes', 'Settings of the modes wire and hiddenLine.'),
});

export type Globals = z.output<typeof GLOBALS>;
