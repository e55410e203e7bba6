// What a scene file may say about hair. Ramps run from root to tip.
import * as z from 'zod';
import { HAIR_LIMITS } from '../../../scene/strands.ts';
import { fixedInteger } from '../../values/fixed.ts';
import { mappedColor, mappedNumber } from '../../values/mapped.ts';
import type { Read } from '../../values/parameters.ts';
import {
  choice,
  color,
  file,
  flag,
  label,
  number,
  OPTIONAL,
  parameter,
  REQUIRED,
  vector,
} from '../../values/parameters.ts';
import { names } from '../../values/sections.ts';
import { TRANSFORM } from '../../values/transform.ts';
import { FEELS, SHARE } from '../dynamics-schema.ts';
import { colorRamp, ramp } from '../ramp.ts';

const LEVEL = [[0, 1]] as const;
const NOT_NEGATIVE = { min: 0 } as const;

export const HAIR_GROWTH = {
  name: label(OPTIONAL, 'A name of your own for it.'),
  on: label(REQUIRED, 'The name of the object or group that it grows on, and moves with.'),
  follicles: fixedInteger(
    500,
    'How many guides there are, spread evenly. Each is drawn as a clump.',
    1,
    HAIR_LIMITS.follicles,
  ),
  segments: fixedInteger(5, 'The straight pieces of a guide.', 1, HAIR_LIMITS.segments),
  length: number(0.5, 'Of a guide, in world units, at `startFrame`.', { above: 0 }),
  lengthRand: number(0.2, 'A guide is shorter by up to this share.', { min: 0, max: 0.95 }),
  comb: vector([0, 0, 0], 'The way it is brushed at `startFrame`. At length 1, the tips lean by 45 degrees.'),
  scraggle: number(0.15, 'How much guides lean at random.', { min: 0, range: [0, 1] }),
  baldnessMap: mappedNumber(1, 'The share of the hairs that grow at each place.', SHARE),
};

export const HAIR_SIMULATION = {
  simulationMethod: choice(
    ['off', 'static', 'dynamicOnly', 'all'],
    'all',
    '`off` shows no hair, and `static` keeps its shape. `dynamicOnly` is rejected.',
  ),
  startFrame: fixedInteger(1, 'It keeps its shape until this frame. An earlier one lets it settle first.'),
  stiffness: number(0.15, 'How firmly it holds its shape. Long hair needs more.', { min: 0, range: [0, 1] }),
  stiffnessScale: ramp(LEVEL, 'Multiplies `stiffness`.'),
  iterations: fixedInteger(4, 'Twice as many hold the shape twice as firmly.', 1, 1000),
  lengthFlex: number(0, 'How far forces can stretch it.', SHARE),
  noStretch: flag(false, 'It is drawn at its own length, whatever `lengthFlex` does.'),
  damp: number(0, 'Calms the bending within a hair.', { min: 0, range: [0, 1] }),
  drag: number(0.05, 'How much the air brakes it, and the wind carries it.', { min: 0, range: [0, 1] }),
  motionDrag: number(0, 'At 1 it travels with its follicle, and does not trail behind.', SHARE),
  startCurveAttract: number(0, 'Pulls it to where it would be if it were static. At 1 it is there.', SHARE),
  attractionScale: ramp(LEVEL, 'Multiplies `startCurveAttract`.'),
  attractionDamp: number(0, 'Calms the springing about that place.', SHARE),
  gravity: number(0.98, "Along -Y. 0.98 is the Earth's, 9.8 units a second each second."),
  mass: number(1, 'Of each point of a guide. It matters to fields only.', { above: 0 }),
  dynamicsWeight: number(1, 'Multiplies what fields and forces do to it.'),
  ...FEELS,
  turbulenceStrength: number(0, 'Ruffles it. 1 is about as strong as gravity.', { min: 0, range: [0, 2] }),
  turbulenceFrequency: number(0.2, 'At 0.2, a swirl is a unit across.', { min: 0, range: [0, 1] }),
  turbulenceSpeed: number(0.2, 'At 0.2, a swirl lasts a second.', { min: 0, range: [0, 1] }),
  collide: flag(true, "Whether guides collide with what they grow on, and with the scene's `bodies`."),
  friction: number(0.5, 'How much they are braked by what they slide along.', SHARE),
  collideGround: flag(false, "Whether they collide with an endless floor. Hair ignores the scene's walls."),
  groundHeight: number(0, 'The Y of that floor.'),
  selfCollide: flag(false, 'Whether neighbouring clumps keep out of each other.'),
  repulsion: number(0.5, 'At 1, two clumps are parted within a step.', SHARE),
  numCollideNeighbors: fixedInteger(4, 'How many neighbours a clump minds.', 1, 16),
  staticCling: number(0, 'Draws neighbours together. Negative drives them apart.', { min: -1, max: 1 }),
};

export const HAIR_LOOK = {
  hairsPerClump: fixedInteger(10, 'The hairs drawn for each guide.', 1, 10_000),
  subSegments: fixedInteger(0, 'More points in each piece of a guide, which round it off. Curls need some.', 0, 32),
  hairWidth: number(0.01, 'In world units.', { above: 0 }),
  hairWidthScale: ramp(
    [
      [0, 1],
      [0.6, 0.8],
      [1, 0.2],
    ],
    'Multiplies `hairWidth`.',
  ),
  clumpWidth: number(0.3, 'In world units.', NOT_NEGATIVE),
  clumpWidthScale: ramp(
    [
      [0, 1],
      [1, 0.2],
    ],
    'Multiplies `clumpWidth`.',
  ),
  clumpTwist: number(0, 'Turns the whole clump about its guide. 1 is a full turn.'),
  clumpCurl: ramp([[0, 0.5]], 'How fast the clump winds about its guide: 0.5 not at all, 0 and 1 four turns each way.'),
  clumpFlatness: ramp([[0, 0]], 'At 1, the clump is a ribbon.'),
  bendFollow: number(
    1,
    "At 1 the clump's cross-section turns with the guide, and at 0 it stays level with the skin.",
    SHARE,
  ),
  thinning: number(0, 'The share of hairs that are short.', SHARE),
  curl: number(0, "The radius of each hair's own coil, in hair widths.", NOT_NEGATIVE),
  curlFrequency: number(10, 'Half turns of the coil from root to tip.', NOT_NEGATIVE),
  noise: number(0, 'Kinks: in hair widths with the method `random`, and otherwise in clump widths.', NOT_NEGATIVE),
  noiseFrequency: number(0.4, 'At 0.4, there are two kinks from root to tip.', NOT_NEGATIVE),
  noiseMethod: choice(
    ['random', 'surfaceUV', 'clumpUV'],
    'random',
    'Each hair kinks on its own, or like those near it on the skin or in its clump.',
  ),
  subClumping: number(0, 'Draws the tips within each cell of a UV grid together, as if wet.', SHARE),
  numUClumps: fixedInteger(15, 'The cells of that grid along U.', 1, 10_000),
  numVClumps: fixedInteger(15, 'And along V.', 1, 10_000),
  displacementScale: ramp(
    [
      [0, 0],
      [0.2, 1],
    ],
    'Multiplies `curl`, `noise` and `subClumping`.',
  ),
  clumpInterpolation: number(0, 'Spreads hairs out to fill the room between clumps.', SHARE),
  interpolationRange: number(8, 'But only between clumps within so many clump widths.', NOT_NEGATIVE),
  multiStreaks: fixedInteger(0, 'Further copies of each hair.', 0, 100),
  spread1: number(0.3, 'How far a copy lies from its hair at the root, in clump widths.', NOT_NEGATIVE),
  spread2: number(0.1, 'And at the tip.', NOT_NEGATIVE),
  hairColor: mappedColor([0.3, 0.25, 0.15], 'A texture is read at the follicles, at `startFrame`.'),
  hairColorScale: colorRamp(LEVEL, 'Multiplies `hairColor`.'),
  diffuseRand: number(0.2, 'How much darker a hair may be lit.', SHARE),
  specularRand: number(0.4, 'How much weaker its highlight may be.', SHARE),
  hueRand: number(0, 'How much its hue may differ.', SHARE),
  satRand: number(0, 'Its saturation.', SHARE),
  valRand: number(0, 'Its brightness, either way.', SHARE),
};

export const HAIR_SHADING = {
  opacity: number(1, 'Of each hair.', SHARE),
  specularColor: color([0.35, 0.35, 0.3], 'Of the highlight that runs across the hairs.'),
  specularPower: number(3, 'Higher makes it narrower.', { above: 0, range: [1, 20] }),
  translucence: number(0.5, 'How much light shines through from behind, and seeps into the shade.', SHARE),
  lights: names('Exactly these lights shine on it. Default: all that are not `exclusive`.'),
  castShadows: flag(true, 'Whether it shades itself and the surfaces around it.'),
  selected: parameter(z.boolean(), true, {
    description: 'Off leaves it out of stroke files that are written.',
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
