import * as z from 'zod';
import { text } from '../../../../messages/text.ts';
import { isWritten, refuse, refuseIdle } from '../../files/place.ts';
import { shaderPart } from '../../shaders/shader-schema.ts';
import { fixedChoice, fixedInteger } from '../../values/fixed.ts';
import { mappedColor, mappedNumber, texture } from '../../values/mapped.ts';
import { choice, flag, integer, label, number, OPTIONAL, parameter } from '../../values/parameters.ts';
import { FEELS, SHARE, USUAL_ELASTICITY } from '../dynamics-schema.ts';

const BEND = { min: -1, max: 1 } as const;
const LIFESPAN = { min: 0, max: 10_000 } as const;
const LENGTH = { min: 0, range: [0, 5] } as const;

export const EMISSION = {
  object: label(OPTIONAL, 'The name of the object or group from whose surface they leave.'),
  light: label(OPTIONAL, 'Or that of a light. They leave it as its light does.'),
  motionType: fixedChoice(
    ['gas', 'solid', 'hair'],
    'gas',
    '`gas` has no weight, and drifts with the air. `solid` falls. `hair` chains particles into strands.',
  ),
  startFrame: fixedInteger(1, 'The first leave after this frame. An earlier one has them under way by frame 1.'),
  endFrame: fixedInteger(10_000, 'The last leave before this one.'),
  seed: fixedInteger(0, 'Another seed gives other particles.'),
  rate: number(300, 'In a second. There are as many hairs as would leave in a frame.', { min: 0, range: [0, 10_000] }),
  rateMap: texture(OPTIONAL, 'Multiplies it over the surface.', 'number'),
  timeRandom: flag(true, 'Off, they leave from the same points at every frame.'),
  speed: number(5, 'In units a second. Negative leaves from the back, which is all that it means to hair.', {
    range: [0, 20],
  }),
  speedMap: texture(OPTIONAL, 'Multiplies it over the surface.', 'number'),
  speedRange: number(0.1, 'Each is up to this much faster or slower.', { min: 0, range: [0, 1] }),
  spread: number(0, 'Each strays from its direction by up to this many degrees.', { min: 0, max: 180 }),
  uBend: number(0, "Tilts their direction from the normal towards U, or towards a light's X.", BEND),
  vBend: number(0, 'The same at right angles to that.', BEND),
  lifespanMin: number(10, 'In frames.', LIFESPAN),
  lifespanMax: number(50, 'Each lives for a time between the two.', LIFESPAN),
};

export const FLIGHT = {
  speedDecay: number(0.8, 'Of gas, the share of its speed that is left after a second.', SHARE),
  buoyancy: number(0, 'Of gas: 1 rises as fast as a stone falls, and -1 sinks.', { range: [-1, 1] }),
  diffusion: flag(false, 'Gas swells and fades, and is gone at the end of its life.'),
  diffusionRate: number(1, 'It grows by this many times its size in a second.', { min: 0, range: [0, 2] }),
  mass: number(0.1, 'Of a solid particle, or a point of a hair. Fields take that of gas to be 1.', {
    above: 0,
    range: [0, 1],
  }),
  curl: number(0, 'They wind about their path, or a hair about its direction.', SHARE),
  hairLengthMin: number(1, 'In units.', LENGTH),
  hairLengthMax: number(2, 'Each hair has a length between the two.', LENGTH),
  hairSegments: fixedInteger(10, 'The pieces of a hair.', 1, 20),
  hairStiffness: number(0.1, 'At 1 it ignores all forces.', SHARE),
  collisions: flag(false, 'Whether they run into walls and bodies.'),
  elasticity: number(USUAL_ELASTICITY, 'The share of speed that is kept in a bounce.', SHARE),
  friction: number(0, 'How much they are braked where they slide.', SHARE),
  hitMethod: choice(
    ['bounce', 'die', 'split', 'splitSkim'],
    'bounce',
    'What a hit does. Children that skim leave 3 degrees off the surface.',
  ),
  splitVelocityMin: number(0, 'A slower hit only bounces.', { min: 0 }),
  splitTime: number(0, 'Above 0, each splits by itself at this share of its life. Children never split.', SHARE),
  numChildren: integer(2, 'What it splits into.', { min: 0, max: 10 }),
  branchAngle: number(45, "Between a child's direction and its parent's.", { min: 0, max: 180 }),
  randomization: number(0, 'How much children are spun at random about that.', SHARE),
  ...FEELS,
};

export const APPEARANCE = {
  renderType: choice(
    ['thinGas', 'cloud', 'thickCloud', 'blobby', 'tube'],
    'thinGas',
    '`thinGas` mixes their colours. `cloud` draws the near over the far, and `thickCloud` shades itself too. `blobby` melts them into a surface, and `tube` gives each a tapering one.',
  ),
  lighting: choice(
    ['constant', 'illuminated', 'selfShadowing'],
    OPTIONAL,
    'Unlit, lit, or in their own shadow too. Default: `constant` for gas and clouds, and `selfShadowing` for surfaces.',
  ),
  size: mappedNumber(
    0.5,
    'Across, in units. A texture on this or the next three runs along V in the course of a life.',
    {
      min: 0,
      range: [0, 10],
    },
  ),
  color: mappedColor('white', 'Their colour.'),
  incandescence: mappedColor('black', 'Their own light.'),
  transparency: mappedNumber(0, 'At 1 they are not seen.', SHARE),
  parentColor: flag(false, "Multiplies the colour by the emitter's."),
  density: number(1, 'How much one particle hides.', SHARE),
  translucence: number(0.6, 'The share of light that one passes on to those in its shadow.', SHARE),
  surfaceShading: number(0, 'Shades a puff as a ball, and gives a surface highlights.', SHARE),
  streak: number(OPTIONAL, 'Each is drawn along the path of this many frames. Default: 0, or 1 for a tube.', {
    min: 0,
    max: 100,
  }),
  blobThreshold: number(0.2, 'The lower, the fatter the blobs and the sooner they melt together.', {
    min: 0.01,
    max: 0.99,
  }),
  blobNoise: number(0, 'Makes puffs and blobs ragged.', SHARE),
  noiseFreq: number(0.1, 'At 0.1 the rags are half as large as a particle.', { above: 0, max: 1 }),
  glowIntensity: number(0, "Feeds the environment's glow.", { min: 0, range: [0, 1] }),
  shader: parameter(shaderPart(), OPTIONAL, {
    description: 'For blobs and tubes, in place of the colours and the lighting.',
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
  if (object !== undefined) refuseIdle(emitter, ['light'], 'object', 'with');
  if (renderType === 'tube') refuseIdle(emitter, ['blobNoise'], '"renderType": "tube"', 'with');
  if (emitter.shader) refuseIdle(emitter, OF_OWN_LOOK, 'shader', 'with');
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
  for (const [fields, isMet, condition] of conditions) if (!isMet) refuseIdle(emitter, fields, condition);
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
