import * as z from 'zod';
import type { LookSort } from '../files/look-sort.ts';
import { variants } from '../files/suggestions.ts';
import { mappedColor } from '../values/mapped.ts';
import { choice, color, factors, flag, integer, label, number, OPTIONAL, vector } from '../values/parameters.ts';
import { section } from '../values/sections.ts';
import { FOG, OPTICS } from './optics.ts';

const MIX = { range: [-1, 1] } as const;

export const LIGHT_BASICS = {
  name: label(OPTIONAL, 'For linking.'),
  color: mappedColor('white', 'A texture is projected.'),
  intensity: number(1, 'At 1, a white surface that faces it shows as white, before decay. Negative removes light.', {
    range: [0, 100],
  }),
  emitsLight: flag(true, 'Off leaves only its glow, halo, fog and flare.'),
  exclusive: flag(false, 'It lights only the objects that name it in their `lights`.'),
  position: vector(OPTIONAL, 'Where it stands. Default: 3, 5, 4, or the origin for a volume light.'),
  lookAt: vector(OPTIONAL, 'The point that it faces. Default: the origin.'),
  rotate: vector(OPTIONAL, 'In place of `lookAt`: degrees about X, Y and Z. Unturned, it shines along -Z.'),
  shadows: flag(false, 'Whether objects block it.'),
  shadowColor: color('black', 'The share of it that is left in a shadow.'),
  shadowSamples: integer(2, 'The more, the smoother a soft shadow.', { min: 1, max: 256, range: [1, 40] }),
};

export const SOFT_SHADOWS = {
  softShadows: flag(false, 'The shadows of a globe in place of a point.'),
  radius: number(1, 'Of that globe. For a directional light, it is 10 units away.', { min: 0, range: [0, 1] }),
};

export const DECAY = {
  decay: integer(1, 'Beyond one unit, it falls with this power of the distance. 2 is physical.', { min: 0, max: 3 }),
};

export const SIZED = {
  scale: factors(
    1,
    "Multiplies the size of an area (2 by 1), a tube (2 long) or a volume (-1 to 1), or of a directional light's texture.",
  ),
};

export const SPOT = {
  spread: number(90, 'The full angle of the cone.', { min: 2, max: 179 }),
  dropoff: number(0, 'Dims it towards the rim.', { min: 0, range: [0, 255] }),
  penumbra: number(0, 'It fades out between the angles `spread` and `spread` plus this.', { min: -90, max: 90 }),
  resolution: integer(
    512,
    'The side of its shadow map. Giving this or the next three makes shadows come from a map, not from rays.',
    { min: 2, max: 4096 },
  ),
  edgeQuality: integer(2, "Blurs the map's edges.", { min: 1, max: 10 }),
  minDepth: number(0.05, 'What is nearer than this to a surface casts no shadow on it.', { min: 0, range: [0, 10] }),
  blendOffset: number(1, 'Adds to that on slopes.', { min: 0, range: [0, 10] }),
};

export const AMBIENT = {
  ambientShade: number(0.5, '0 is a flat fill, and 1 comes wholly from its position.', { min: 0, max: 1 }),
};

export const TURBULENCE = z.strictObject({
  intensity: number(0.5, 'How much it disturbs the brightness.', { min: 0, range: [0, 1] }),
  spread: number(0.5, 'The size of its swirls, as a share of the volume.', { above: 0, range: [0, 1] }),
  persistence: number(5, 'The frames that a swirl lasts.', { above: 0, range: [0, 10] }),
  animated: flag(true, 'Whether it changes with the frame.'),
});

export const VOLUME = {
  shape: choice(
    ['sphere', 'box', 'cylinder', 'cone', 'torus'],
    'sphere',
    'It lights only the inside of this. Unturned, its axis is Z.',
  ),
  specular: flag(true, 'Whether it makes highlights.'),
  decay: number(1, '0 is even, and 0.5 fades linearly to the edge. Negative fades inwards.', { range: [0, 10] }),
  decayStart: number(0, 'The share of the way at which that begins.', { min: 0, max: 1 }),
  dropoff: number(0, 'Fades a cone or cylinder away from its axis.', { min: 0, range: [0, 10] }),
  dropoffStart: number(0.5, 'The share of the way at which that begins.', { min: 0, max: 1 }),
  torusRadius: number(0.5, "Of a torus's tube.", { above: 0, max: 1, range: [0, 0.5] }),
  coneEndRadius: number(0.1, "Of a cone's narrow end.", { min: 0, max: 1 }),
  arc: number(360, 'How far the shape reaches around its axis.', { min: 0, max: 360 }),
  directionality: number(1, '0 is ambient.', { min: 0, max: 1 }),
  concentric: number(1, 'The share of its direction that points away from the axis.', MIX),
  directional: number(0, 'The share along the axis.', MIX),
  radial: number(0, 'The share around the axis.', MIX),
  turbulence: section(TURBULENCE, 'turbulence', 'Breaks the light up.'),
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

export const LIGHT: LookSort<LightDefinition> = { name: 'light', schema: SCHEMA };
