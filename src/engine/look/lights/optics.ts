// What makes a light itself visible: glow, halo, fog and lens flare.
import * as z from 'zod';
import { DEFAULT_LENS_FLARE as FLARE, DEFAULT_LIGHT_GLOW as GLOW, type VisibleLight } from '../../scene/effects.ts';
import { refuseUnused } from '../files/place.ts';
import { choice, color, flag, fraction, integer, number, pair, type Read } from '../values/parameters.ts';
import { section } from '../values/sections.ts';

const TINT = {
  color: color('white', "Multiplies the light's colour."),
  intensity: number(1, "Multiplies the light's intensity.", { min: 0, range: [0, 5] }),
  spread: number(1, 'Its size.', { min: 0, range: [0, 5] }),
};

const BREAKUP = {
  radialNoise: number(GLOW.radialNoise, 'Adds random streaks that run out from the middle.', { min: 0, range: [0, 1] }),
  noiseFreq: number(GLOW.noiseFreq, 'How many streaks `radialNoise` makes.', { min: 0, range: [0, 5] }),
  noise2d: number(GLOW.noise2d, 'Breaks it up like smoke.', { min: 0, range: [0, 1] }),
  noiseThreshold: number(GLOW.noiseThreshold, 'Low values leave only patches of smoke.', { range: [0, 1] }),
  noiseScale: pair(GLOW.noiseScale, 'The size of the smoke, across and up.'),
  noiseOffset: pair(GLOW.noiseOffset, 'Slides the smoke, which repeats at 1.'),
  opacity: number(GLOW.opacity, 'How much it hides what is behind it.', { min: 0, max: 1, range: [0, 0.5] }),
};

export const LIGHT_GLOW = z.strictObject({
  type: choice(
    ['linear', 'exponential', 'ball', 'spectral', 'rainbow', 'off'],
    'linear',
    'How it fades from the middle outwards.',
  ),
  ...TINT,
  starLevel: number(GLOW.starLevel, 'The strength of star-shaped rays.', { min: 0, range: [0, 4] }),
  starPoints: number(GLOW.starPoints, 'How many points the star has. One makes a comet.', {
    min: 0,
    max: 100,
    range: [0, 10],
  }),
  rotation: number(GLOW.rotation, 'Turns the star and the streaks.', { range: [0, 360] }),
  ...BREAKUP,
});

export const LIGHT_HALO = z.strictObject({
  type: choice(
    ['linear', 'exponential', 'ball', 'lensFlare', 'rimHalo', 'off'],
    'linear',
    'How it fades from the middle outwards.',
  ),
  ...TINT,
});

export const LIGHT_FOG = z.strictObject({
  type: choice(['linear', 'exponential', 'ball', 'off'], 'linear', 'How it fades from the middle outwards.'),
  ...TINT,
  ...BREAKUP,
});

export const LENS_FLARE = z.strictObject({
  flareColor: color('#a0a0ff', 'The colour of the discs.'),
  flareIntensity: number(FLARE.flareIntensity, 'The brightness of the discs.', { min: 0, range: [0, 5] }),
  numCircles: integer(FLARE.numCircles, 'How many discs there are.', { min: 0, max: 1000, range: [0, 30] }),
  minSize: number(FLARE.minSize, 'The size of the smallest disc.', { min: 0, range: [0, 5] }),
  maxSize: number(FLARE.maxSize, 'The size of the largest disc.', { min: 0, range: [0, 5] }),
  colorSpread: number(FLARE.colorSpread, 'How much the discs vary in hue.', { min: 0, range: [0, 1] }),
  focus: fraction(FLARE.focus, "The sharpness of the discs' edges."),
  hexagon: flag(FLARE.hexagon, 'Hexagons in place of discs.'),
  horizontal: number(
    FLARE.horizontal,
    "The row of discs runs from the light towards a point. This is how far that point lies right of the image's centre.",
    { range: [-1, 1] },
  ),
  vertical: number(FLARE.vertical, "How far above the image's centre the row of discs points.", { range: [-1, 1] }),
  length: number(FLARE.length, 'How far the row reaches from the light.', { min: 0, range: [0, 1] }),
});

export const OPTICS = {
  glow: section(
    LIGHT_GLOW,
    'light glow',
    'A glow around the light, drawn over everything else. A spot glows only when it shines at the camera.',
    'type',
  ),
  halo: section(LIGHT_HALO, 'light halo', 'A second, broader glow around the light.', 'type'),
  lensFlare: section(LENS_FLARE, 'lens flare', 'A row of discs across the image.'),
};

export const FOG = {
  fog: section(LIGHT_FOG, 'light fog', 'Makes the light visible in the air. Objects in front hide it.', 'type'),
};

export type Optics = Partial<Read<typeof OPTICS & typeof FOG>>;

function unlessOff<Effect extends { type: string }>(
  effect: Effect | undefined,
): (Effect & { type: Exclude<Effect['type'], 'off'> }) | undefined {
  return effect?.type === 'off' ? undefined : (effect as ReturnType<typeof unlessOff<Effect>>);
}

/** `undefined` if the light cannot be seen. */
export function opticsOf(light: Optics): Pick<VisibleLight, 'glow' | 'halo' | 'fog' | 'lensFlare'> | undefined {
  for (const effect of [light.glow, light.fog]) {
    if (effect?.noise2d === 0) refuseUnused(effect, ['noiseThreshold', 'noiseScale', 'noiseOffset'], 'noise2d');
    if (effect?.radialNoise === 0) refuseUnused(effect, ['noiseFreq'], 'radialNoise');
  }
  const optics = {
    glow: unlessOff(light.glow),
    halo: unlessOff(light.halo),
    fog: unlessOff(light.fog),
    lensFlare: light.lensFlare,
  };
  return Object.values(optics).some(Boolean) ? optics : undefined;
}
