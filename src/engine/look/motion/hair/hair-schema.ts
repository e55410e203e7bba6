// What a scene file may say about hair. Ramps run from root to tip.
import * as z from 'zod';
import { HAIR_LIMITS } from '../../../scene/strands.ts';
import { fixedInteger } from '../../values/fixed.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import {
  choice,
  color,
  FRACTION,
  file,
  flag,
  fraction,
  label,
  number,
  OPTIONAL,
  parameter,
  REQUIRED,
  type Read,
  vector,
} from '../../values/parameters.ts';
import { names } from '../../values/sections.ts';
import { TRANSFORM } from '../../values/transform.ts';
import { FEELS } from '../dynamics-schema.ts';
import { colorRamp, ramp } from '../ramp.ts';

const LEVEL = [[0, 1]] as const;
const NOT_NEGATIVE = { min: 0 } as const;

export const HAIR_GROWTH = {
  name: label(OPTIONAL, 'A name of your own for it.'),
  on: label(REQUIRED, 'The name of the object or group that it grows on, and moves with.'),
  follicles: fixedInteger(
    500,
    'How many guide hairs are simulated. They are spread evenly, and each is drawn as a clump of hairs.',
    1,
    HAIR_LIMITS.follicles,
  ),
  segments: fixedInteger(5, 'How many straight segments a guide has.', 1, HAIR_LIMITS.segments),
  length: number(0.5, 'The length of a guide at `startFrame`, in world units.', { above: 0 }),
  lengthRand: number(0.2, 'Shortens each guide at random, by up to this share.', { min: 0, max: 0.95 }),
  comb: vector(
    [0, 0, 0],
    'The direction that the hair is brushed in at `startFrame`. A vector of length 1 leans the tips by 45 degrees.',
  ),
  scraggle: number(0.15, 'How much guides lean at random.', { min: 0, range: [0, 1] }),
  baldnessMap: mappedNumber(1, 'The share of hairs that grow at each place: 0 is bald, and 1 is full.', FRACTION),
};

export const HAIR_SIMULATION = {
  simulationMethod: choice(
    ['off', 'static', 'dynamicOnly', 'all'],
    'all',
    '`off` shows no hair, and `static` hair keeps its shape. `dynamicOnly` is not supported, and gives an error.',
  ),
  startFrame: fixedInteger(
    1,
    'The hair starts to move at this frame. Set it earlier to let the hair settle before the shot.',
  ),
  stiffness: number(0.15, 'How firmly it holds its shape. Long hair needs more.', { min: 0, range: [0, 1] }),
  stiffnessScale: ramp(LEVEL, 'Multiplies `stiffness`.'),
  iterations: fixedInteger(
    4,
    'Multiplies the effect of `stiffness`: twice as many hold the shape twice as firmly.',
    1,
    1000,
  ),
  lengthFlex: fraction(0, 'How far forces can stretch it.'),
  noStretch: flag(false, 'Always draws the hair at its original length, even if `lengthFlex` lets it stretch.'),
  damp: number(0, 'Calms the bending within a hair.', { min: 0, range: [0, 1] }),
  drag: number(0.05, 'How much the air brakes it, and the wind carries it.', { min: 0, range: [0, 1] }),
  motionDrag: fraction(0, 'How much the hair is carried along with its root. At 1 it does not trail behind.'),
  startCurveAttract: fraction(0, 'Pulls the hair back towards its groomed shape. At 1 it keeps that shape exactly.'),
  attractionScale: ramp(LEVEL, 'Multiplies `startCurveAttract`.'),
  attractionDamp: fraction(0, 'Damps the bouncing that `startCurveAttract` causes.'),
  gravity: number(0.98, "The strength of gravity, along -Y. 0.98 is the Earth's: 9.8 units per second squared."),
  mass: number(1, 'The mass of each point of a guide. It only changes how fields move the hair.', { above: 0 }),
  dynamicsWeight: number(1, 'Multiplies what fields and forces do to it.'),
  ...FEELS,
  turbulenceStrength: number(0, 'Ruffles the hair. 1 is about as strong as gravity.', { min: 0, range: [0, 2] }),
  turbulenceFrequency: number(0.2, 'How fine the turbulence is. At 0.2, a swirl is one unit across.', {
    min: 0,
    range: [0, 1],
  }),
  turbulenceSpeed: number(0.2, 'How fast the turbulence changes. At 0.2, a swirl lasts one second.', {
    min: 0,
    range: [0, 1],
  }),
  collide: flag(true, "Whether guides collide with what they grow on, and with the scene's `bodies`."),
  friction: fraction(0.5, 'How much guides are slowed by what they slide along.'),
  collideGround: flag(
    false,
    'Whether guides collide with an endless floor. Hair ignores the walls and floor set in `dynamics`.',
  ),
  groundHeight: number(0, 'The height of the floor for `collideGround`.'),
  selfCollide: flag(false, 'Whether neighbouring clumps keep out of each other.'),
  repulsion: fraction(0.5, 'How hard overlapping clumps push each other away. At 1 they part within one step.'),
  numCollideNeighbors: fixedInteger(4, 'How many of its neighbours a clump can collide with.', 1, 16),
  staticCling: number(0, 'Pulls neighbouring clumps together. A negative value drives them apart.', {
    min: -1,
    max: 1,
  }),
};

export const HAIR_LOOK = {
  hairsPerClump: fixedInteger(10, 'How many hairs are drawn for each guide.', 1, 10_000),
  subSegments: fixedInteger(
    0,
    'Extra points in each segment of a guide, which make the hair smoother. Curls need some.',
    0,
    32,
  ),
  hairWidth: number(0.01, 'The width of a hair, in world units.', { above: 0 }),
  hairWidthScale: ramp(
    [
      [0, 1],
      [0.6, 0.8],
      [1, 0.2],
    ],
    'Multiplies `hairWidth`.',
  ),
  clumpWidth: number(0.3, 'The width of a clump, in world units.', NOT_NEGATIVE),
  clumpWidthScale: ramp(
    [
      [0, 1],
      [1, 0.2],
    ],
    'Multiplies `clumpWidth`.',
  ),
  clumpTwist: number(0, 'Turns the whole clump about its guide. 1 is a full turn.'),
  clumpCurl: ramp(
    [[0, 0.5]],
    'How much the clump winds around its guide. 0.5 is not at all; 0 is four turns one way, and 1 four turns the other.',
  ),
  clumpFlatness: ramp([[0, 0]], 'Flattens the clump. At 1 it is a ribbon.'),
  bendFollow: fraction(
    1,
    "At 1 the clump's cross-section turns with the guide, and at 0 it stays level with the skin.",
  ),
  thinning: fraction(0, 'The share of hairs that are short.'),
  curl: number(0, "The radius of each hair's own coil, in hair widths.", NOT_NEGATIVE),
  curlFrequency: number(10, 'How many half turns the coil makes from root to tip.', NOT_NEGATIVE),
  noise: number(
    0,
    'The size of kinks in the hair: in hair widths if `noiseMethod` is `random`, and otherwise in clump widths.',
    NOT_NEGATIVE,
  ),
  noiseFrequency: number(0.4, 'How many kinks there are. At 0.4 there are two from root to tip.', NOT_NEGATIVE),
  noiseMethod: choice(
    ['random', 'surfaceUV', 'clumpUV'],
    'random',
    'Each hair kinks on its own, or like those near it on the skin or in its clump.',
  ),
  subClumping: fraction(
    0,
    'Pulls the tips together into small tufts, as if wet. There is one tuft for each cell of a grid over the UVs.',
  ),
  numUClumps: fixedInteger(15, 'How many cells the grid of `subClumping` has along U.', 1, 10_000),
  numVClumps: fixedInteger(15, 'How many cells the grid of `subClumping` has along V.', 1, 10_000),
  displacementScale: ramp(
    [
      [0, 0],
      [0.2, 1],
    ],
    'Multiplies `curl`, `noise` and `subClumping`.',
  ),
  clumpInterpolation: fraction(0, 'Spreads hairs out to fill the room between clumps.'),
  interpolationRange: number(8, '`clumpInterpolation` fills only gaps of up to this many clump widths.', NOT_NEGATIVE),
  multiStreaks: fixedInteger(0, 'How many extra copies of each hair are drawn.', 0, 100),
  spread1: number(
    0.3,
    'How far a copy from `multiStreaks` lies from its hair at the root, in clump widths.',
    NOT_NEGATIVE,
  ),
  spread2: number(
    0.1,
    'How far a copy from `multiStreaks` lies from its hair at the tip, in clump widths.',
    NOT_NEGATIVE,
  ),
  hairColor: mappedColor(
    [0.3, 0.25, 0.15],
    'The colour of the hair. With a texture, hair takes the colour at its follicle, as it is at `startFrame`.',
  ),
  hairColorScale: colorRamp(LEVEL, 'Multiplies `hairColor`.'),
  diffuseRand: fraction(0.2, 'Makes each hair darker at random, by up to this much.'),
  specularRand: fraction(0.4, "Makes each hair's highlight weaker at random, by up to this much."),
  hueRand: fraction(0, 'How much the hue varies from hair to hair.'),
  satRand: fraction(0, 'How much the saturation varies from hair to hair.'),
  valRand: fraction(0, 'How much the brightness varies from hair to hair, both up and down.'),
};

export const HAIR_SHADING = {
  opacity: fraction(1, 'The opacity of each hair.'),
  specularColor: color([0.35, 0.35, 0.3], 'The colour of the highlight that runs across the hairs.'),
  specularPower: number(3, 'Higher values make the highlight narrower.', { above: 0, range: [1, 20] }),
  translucence: fraction(0.5, 'How much light shines through from behind, and seeps into the shade.'),
  lights: names('The names of the only lights that shine on it. Default: all lights that are not `exclusive`.'),
  castShadows: flag(true, 'Whether it shades itself and the surfaces around it.'),
  selected: parameter(z.boolean(), true, {
    description: 'When off, this hair is left out of stroke files that sq render writes.',
    takes: 'true or false',
  }),
};

export const STROKE_FILE = {
  file: file(REQUIRED, 'A pfxHair stroke file.', [/\.(pfx\w*|txt)$/i]),
  ...TRANSFORM,
};

export const HAIR = z.strictObject({ ...HAIR_GROWTH, ...HAIR_SIMULATION, ...HAIR_LOOK, ...HAIR_SHADING });
export const STROKES = z.strictObject({ ...STROKE_FILE, ...HAIR_SHADING });

export type Hair = z.output<typeof HAIR>;
export type PlacedStrokes = z.output<typeof STROKES>;
export type HairShading = Read<typeof HAIR_SHADING>;
