import * as z from 'zod';
import { text } from '../../../../messages/text.ts';
import { isWritten, refuse, refuseUnused } from '../../files/place.ts';
import { shaderPart } from '../../shaders/shader-schema.ts';
import { fixedChoice, fixedInteger } from '../../values/fixed.ts';
import { mappedColor, mappedNumber, texture } from '../../values/mapped.ts';
import {
  choice,
  FRACTION,
  flag,
  fraction,
  integer,
  label,
  number,
  OPTIONAL,
  parameter,
} from '../../values/parameters.ts';
import { FEELS, USUAL_ELASTICITY } from '../dynamics-schema.ts';

const BEND = { min: -1, max: 1 } as const;
const LIFESPAN = { min: 0, max: 10_000 } as const;
const LENGTH = { min: 0, range: [0, 5] } as const;

export const EMISSION = {
  object: label(OPTIONAL, 'The name of the object or group whose surface emits the particles.'),
  light: label(
    OPTIONAL,
    'The name of a light to emit from, in place of an object. Particles leave it in the directions that it shines.',
  ),
  motionType: fixedChoice(
    ['gas', 'solid', 'hair'],
    'gas',
    '`gas` has no weight, and drifts with the air. `solid` falls. `hair` chains particles into strands.',
  ),
  startFrame: fixedInteger(
    1,
    'Particles start to be emitted after this frame. Set it below 1 to have some under way at frame 1.',
  ),
  endFrame: fixedInteger(10_000, 'No more particles are emitted from this frame on.'),
  seed: fixedInteger(0, 'Another seed gives other particles.'),
  rate: number(
    300,
    'Particles emitted each second. For hair, the number of hairs is what would be emitted in one frame.',
    { min: 0, range: [0, 10_000] },
  ),
  rateMap: texture(OPTIONAL, 'A texture that multiplies the rate over the surface.', 'number'),
  timeRandom: flag(true, 'When off, particles start from the same points in every frame.'),
  speed: number(
    5,
    'The starting speed, in units a second. A negative value emits from the back of the surface. For hair, only the sign matters.',
    {
      range: [0, 20],
    },
  ),
  speedMap: texture(OPTIONAL, 'A texture that multiplies the speed over the surface.', 'number'),
  speedRange: number(0.1, 'Each particle starts up to this much faster or slower.', { min: 0, range: [0, 1] }),
  spread: number(0, 'Each particle strays from its direction by up to this many degrees.', { min: 0, max: 180 }),
  uBend: number(0, "Tilts the particles' direction from the normal towards U, or towards a light's X.", BEND),
  vBend: number(0, "Tilts the particles' direction at right angles to `uBend`.", BEND),
  lifespanMin: number(10, 'The shortest life of a particle, in frames.', LIFESPAN),
  lifespanMax: number(50, 'The longest life of a particle, in frames.', LIFESPAN),
};

export const FLIGHT = {
  speedDecay: fraction(0.8, 'For gas: the share of its speed that is left after one second.'),
  buoyancy: number(0, 'For gas: at 1 it rises as fast as a stone falls, and at -1 it sinks.', { range: [-1, 1] }),
  diffusion: flag(false, 'Gas swells and fades, and is gone at the end of its life.'),
  diffusionRate: number(1, 'With `diffusion`, a particle grows by this many times its size each second.', {
    min: 0,
    range: [0, 2],
  }),
  mass: number(
    0.1,
    'The mass of a solid particle, or of one point of a hair. For fields, gas always has a mass of 1.',
    {
      above: 0,
      range: [0, 1],
    },
  ),
  curl: fraction(0, 'Makes particles spiral around their path, and hairs around their direction.'),
  hairLengthMin: number(1, 'The length of the shortest hair, in units.', LENGTH),
  hairLengthMax: number(2, 'The length of the longest hair, in units.', LENGTH),
  hairSegments: fixedInteger(10, 'How many segments a hair has.', 1, 20),
  hairStiffness: fraction(0.1, 'How stiff a hair is. At 1 it ignores all forces.'),
  collisions: flag(false, 'Whether they run into walls and bodies.'),
  elasticity: fraction(USUAL_ELASTICITY, 'The share of speed that is kept in a bounce.'),
  friction: fraction(0, 'How much they are braked where they slide.'),
  hitMethod: choice(
    ['bounce', 'die', 'split', 'splitSkim'],
    'bounce',
    'What happens when a particle hits something. Children that skim fly off at 3 degrees to the surface.',
  ),
  splitVelocityMin: number(0, 'A particle that hits more slowly than this bounces, and does not split.', { min: 0 }),
  splitTime: fraction(
    0,
    'Above 0, each particle splits by itself after this share of its life. Its children never split.',
  ),
  numChildren: integer(2, 'How many particles it splits into.', { min: 0, max: 10 }),
  branchAngle: number(45, "The angle between a child's direction and its parent's.", { min: 0, max: 180 }),
  randomization: fraction(0, "How much the children are turned at random around their parent's direction."),
  ...FEELS,
};

export const APPEARANCE = {
  renderType: choice(
    ['thinGas', 'cloud', 'thickCloud', 'blobby', 'tube'],
    'thinGas',
    "`thinGas` mixes the particles' colours. `cloud` draws near particles over far ones, and `thickCloud` also shades itself. `blobby` melts them into one surface, and `tube` draws each as a tapering tube.",
  ),
  lighting: choice(
    ['constant', 'illuminated', 'selfShadowing'],
    OPTIONAL,
    'Whether particles are unlit, lit, or lit with shadows on one another. Default: `constant` for gas and clouds, and `selfShadowing` for blobs and tubes.',
  ),
  size: mappedNumber(
    0.5,
    "A particle's diameter, in units. A texture on `size`, `color`, `incandescence` or `transparency` is read along V as the particle ages.",
    {
      min: 0,
      range: [0, 10],
    },
  ),
  color: mappedColor('white', 'The colour of the particles.'),
  incandescence: mappedColor('black', 'Light that the particles give off themselves.'),
  transparency: mappedNumber(0, 'How see-through the particles are. At 1 they are invisible.', FRACTION),
  parentColor: flag(false, "Multiplies the colour by the emitter's."),
  density: fraction(1, 'How much one particle hides of what is behind it.'),
  translucence: fraction(0.6, 'The share of light that a particle lets through to those in its shadow.'),
  surfaceShading: fraction(0, 'Shades a puff as a ball, and gives a surface highlights.'),
  streak: number(
    OPTIONAL,
    'Stretches each particle along the path that it covers in this many frames. Default: 0, or 1 for a tube.',
    {
      min: 0,
      max: 100,
    },
  ),
  blobThreshold: number(0.2, 'Lower values make blobs fatter, so that they melt together sooner.', {
    min: 0.01,
    max: 0.99,
  }),
  blobNoise: fraction(0, 'Makes puffs and blobs ragged.'),
  noiseFreq: number(0.1, 'How fine `blobNoise` is. At 0.1 its lumps are half as large as a particle.', {
    above: 0,
    max: 1,
  }),
  glowIntensity: number(0, "How strongly it glows. The environment's `glow` settings say what the glow looks like.", {
    min: 0,
    range: [0, 1],
  }),
  shader: parameter(shaderPart(), OPTIONAL, {
    description: 'A shader for blobs and tubes, in place of the colour and lighting settings.',
    takes: 'shader',
  }),
};

export const PARTICLES = z.strictObject({ ...EMISSION, ...FLIGHT, ...APPEARANCE });

export type Emitter = z.output<typeof PARTICLES>;
type Names = (keyof Emitter)[];

const OF_GAS: Names = ['speedDecay', 'buoyancy', 'diffusion', 'diffusionRate'];
const OF_HAIR: Names = ['hairLengthMin', 'hairLengthMax', 'hairSegments', 'hairStiffness'];
const OF_SPLITS: Names = ['numChildren', 'branchAngle', 'randomization'];
const OF_FREE: Names = [
  ...(['endFrame', 'timeRandom', 'speedRange', 'speedMap', 'lifespanMin', 'lifespanMax', 'streak'] as const),
  ...(['elasticity', 'hitMethod', 'splitVelocityMin', 'splitTime'] as const),
];
const OF_OWN_LOOK: Names = [
  ...(['lighting', 'color', 'incandescence', 'transparency', 'parentColor', 'density'] as const),
  ...(['translucence', 'surfaceShading', 'glowIntensity'] as const),
];

export const isSurface = ({ renderType }: Emitter): boolean => renderType === 'blobby' || renderType === 'tube';

export const lightingOf = (emitter: Emitter): NonNullable<Emitter['lighting']> =>
  emitter.lighting ?? (isSurface(emitter) ? 'selfShadowing' : 'constant');

export function checkEmitter(emitter: Emitter): void {
  const { object, light, motionType, hitMethod, renderType } = emitter;
  if (object === undefined && light === undefined) throw refuse(emitter, 'object', text.motion.noEmitter);
  if (object !== undefined) refuseUnused(emitter, ['light'], 'object', 'with');
  if (renderType === 'tube') refuseUnused(emitter, ['blobNoise'], '"renderType": "tube"', 'with');
  if (emitter.shader) refuseUnused(emitter, OF_OWN_LOOK, 'shader', 'with');
  const conditions: [fields: Names, isMet: boolean, condition: string][] = [
    [['rateMap', 'speedMap'], object !== undefined, 'object'],
    [OF_GAS, motionType === 'gas', '"motionType": "gas"'],
    [OF_HAIR, motionType === 'hair', '"motionType": "hair"'],
    [['mass'], motionType !== 'gas', '"motionType": "solid", "hair"'],
    [OF_FREE, motionType !== 'hair', '"motionType": "gas", "solid"'],
    [['diffusionRate'], isWritten(emitter, 'diffusion'), '"diffusion": true'],
    [['elasticity', 'friction', 'hitMethod'], isWritten(emitter, 'collisions'), '"collisions": true'],
    [['splitVelocityMin'], hitMethod.startsWith('split'), '"hitMethod": "split"'],
    [OF_SPLITS, hitMethod.startsWith('split') || isWritten(emitter, 'splitTime'), 'splitTime, "hitMethod": "split"'],
    [['shader'], isSurface(emitter), '"renderType": "blobby", "tube"'],
    [['blobThreshold'], renderType === 'blobby', '"renderType": "blobby"'],
    [['noiseFreq'], isWritten(emitter, 'blobNoise'), 'blobNoise'],
    [
      ['translucence'],
      renderType === 'thickCloud' || lightingOf(emitter) === 'selfShadowing',
      '"lighting": "selfShadowing"',
    ],
    [['surfaceShading'], lightingOf(emitter) !== 'constant', '"lighting": "illuminated"'],
  ];
  for (const [fields, isMet, condition] of conditions) if (!isMet) refuseUnused(emitter, fields, condition);
  for (const [least, most] of [
    ['lifespanMin', 'lifespanMax'],
    ['hairLengthMin', 'hairLengthMax'],
    ['startFrame', 'endFrame'],
  ] as const) {
    const field = isWritten(emitter, least) ? least : most;
    if (emitter[least] > emitter[most])
      throw refuse(emitter, field, text.motion.leastAboveMost(least, emitter[least], most, emitter[most]));
  }
}
