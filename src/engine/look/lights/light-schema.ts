import * as z from 'zod';
import type { LookKind } from '../files/look-kind.ts';
import { variants } from '../files/suggestions.ts';
import { mappedColor } from '../values/mapped.ts';
import {
  choice,
  color,
  factors,
  flag,
  fraction,
  integer,
  label,
  number,
  OPTIONAL,
  vector,
} from '../values/parameters.ts';
import { section } from '../values/sections.ts';
import { FOG, OPTICS } from './optics.ts';

const MIX = { range: [-1, 1] } as const;

export const LIGHT_BASICS = {
  name: label(OPTIONAL, 'The name by which objects choose this light in their `lights`.'),
  color: mappedColor('white', "The light's colour. A texture here is projected, like a slide."),
  intensity: number(
    1,
    'At 1, a white surface facing the light shows as white, before decay. A negative value takes light away.',
    {
      range: [0, 100],
    },
  ),
  emitsLight: flag(true, 'When off, it lights nothing, and only its glow, halo, fog and flare show.'),
  exclusive: flag(false, 'It lights only the objects that name it in their `lights`.'),
  position: vector(OPTIONAL, 'Where it stands. Default: 3, 5, 4, or the origin for a volume light.'),
  lookAt: vector(OPTIONAL, 'The point that it faces. Default: the origin.'),
  rotate: vector(
    OPTIONAL,
    'Aims the light in place of `lookAt`, in degrees about X, Y and Z. With no rotation it shines along -Z.',
  ),
  shadows: flag(false, 'Whether the light casts shadows.'),
  shadowColor: color('black', 'How much of the light still reaches a shadow.'),
  shadowSamples: integer(2, 'More samples make a soft shadow smoother.', { min: 1, max: 256, range: [1, 40] }),
};

export const SOFT_SHADOWS = {
  softShadows: flag(false, 'Softens the shadows, as if the light were a globe and not a point.'),
  radius: number(1, "The radius of the globe for `softShadows`. A directional light's globe counts as 10 units away.", {
    min: 0,
    range: [0, 1],
  }),
};

export const DECAY = {
  decay: integer(
    1,
    'How fast the light fades: beyond one unit, it is divided by the distance to this power. Real light has 2.',
    { min: 0, max: 3 },
  ),
};

export const SIZED = {
  scale: factors(
    1,
    "Multiplies the light's size. Unscaled, an area light is 2 by 1, a linear light is 2 long, and a volume reaches from -1 to 1. On a directional light it scales the texture.",
  ),
};

export const SPOT = {
  spread: number(90, 'The full angle of the cone.', { min: 2, max: 179 }),
  dropoff: number(0, 'Dims the beam towards its rim.', { min: 0, range: [0, 255] }),
  penumbra: number(0, 'Softens the rim: the light fades out between the angle `spread` and `spread` plus this.', {
    min: -90,
    max: 90,
  }),
  resolution: integer(
    512,
    'The size of the shadow map. Setting this, `edgeQuality`, `minDepth` or `blendOffset` makes shadows come from a map and not from rays.',
    { min: 2, max: 4096 },
  ),
  edgeQuality: integer(2, 'Blurs the edges of shadows that come from a map.', { min: 1, max: 10 }),
  minDepth: number(0.05, 'With a shadow map, anything closer than this to a surface casts no shadow on it.', {
    min: 0,
    range: [0, 10],
  }),
  blendOffset: number(1, 'Adds to `minDepth` where the surface slopes away from the light.', {
    min: 0,
    range: [0, 10],
  }),
};

export const AMBIENT = {
  ambientShade: fraction(0.5, 'At 0 the light comes evenly from all sides. At 1 it all comes from its position.'),
};

export const TURBULENCE = z.strictObject({
  intensity: number(0.5, 'How much it disturbs the brightness.', { min: 0, range: [0, 1] }),
  spread: number(0.5, 'The size of its swirls, as a share of the volume.', { above: 0, range: [0, 1] }),
  persistence: number(5, 'How many frames a swirl lasts.', { above: 0, range: [0, 10] }),
  animated: flag(true, 'Whether it changes with the frame.'),
});

export const VOLUME = {
  shape: choice(
    ['sphere', 'box', 'cylinder', 'cone', 'torus'],
    'sphere',
    'Only what is inside this shape is lit. With no rotation, its axis is Z.',
  ),
  specular: flag(true, 'Whether it makes highlights.'),
  decay: number(
    1,
    'At 0 the light is even, and at 0.5 it fades linearly to the edge. A negative value fades it towards the middle.',
    { range: [0, 10] },
  ),
  decayStart: fraction(0, 'How far towards the edge the decay begins, as a share of the way.'),
  dropoff: number(0, 'Fades a cone or cylinder away from its axis.', { min: 0, range: [0, 10] }),
  dropoffStart: fraction(0.5, 'How far from the axis the dropoff begins, as a share of the way.'),
  torusRadius: number(0.5, "The radius of a torus's tube.", { above: 0, max: 1, range: [0, 0.5] }),
  coneEndRadius: fraction(0.1, "The radius of a cone's narrow end."),
  arc: number(360, 'How far the shape reaches around its axis.', { min: 0, max: 360 }),
  directionality: fraction(1, 'How much the light has a direction. At 0 it comes from all sides.'),
  concentric: number(1, 'How much of the light shines away from the axis.', MIX),
  directional: number(0, 'How much of the light shines along the axis.', MIX),
  radial: number(0, 'How much of the light shines around the axis.', MIX),
  turbulence: section(TURBULENCE, 'turbulence', 'Makes the light patchy.'),
};

const light = <const Name extends string, Shape extends z.ZodRawShape>(
  type: Name,
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Name> } & typeof LIGHT_BASICS & Shape, z.core.$strict> =>
  z.strictObject({ type: z.literal(type), ...LIGHT_BASICS, ...shape });

const SCHEMA = variants('type', [
  light('point', { ...DECAY, ...SOFT_SHADOWS, ...OPTICS, ...FOG }),
  light('spot', { ...DECAY, ...SPOT, ...SOFT_SHADOWS, ...OPTICS, ...FOG }),
  light('directional', { ...SIZED, ...SOFT_SHADOWS, ...OPTICS }),
  light('ambient', { ...AMBIENT, ...SOFT_SHADOWS }),
  light('area', { ...DECAY, ...SIZED, ...OPTICS }),
  light('linear', { ...DECAY, ...SIZED, ...OPTICS }),
  light('volume', { ...VOLUME, ...SIZED, ...SOFT_SHADOWS, ...OPTICS }),
]);

export type LightDefinition = z.output<typeof SCHEMA>;

export const LIGHT: LookKind<LightDefinition> = { name: 'light', schema: SCHEMA };
