// Child hairs, which fill the room around the guides. All that does not move is worked out once: where each point lies
// in the cross-section of its clump, how wide it is, and its colour.
import { randomAt } from '../../../math/random.ts';
import { TURN } from '../../../math/scalars.ts';
import type { Vec3 } from '../../../math/vector.ts';
import type { Strands } from '../../../scene/strands.ts';
import { colorRampAt, type Ramp, rampAt } from '../ramp.ts';
import { addSwirl } from '../swirl.ts';
import { distanceBetween } from './follicles.ts';
import type { Hair } from './hair-schema.ts';

/** What the skin says at each follicle. */
export interface Skin {
  /** As the simulation starts. */
  poses: Float64Array;
  uvs: Float64Array;
  /** Four numbers to a follicle, if the parameter has a texture. */
  colors?: Float32Array;
  baldness?: Float32Array;
  /** `PARTNERS` to a follicle, if hairs are to fill the room between clumps. */
  neighbours?: Int32Array;
}

export interface ChildHairs extends Omit<Strands, 'positions'> {
  /** Points to a hair. */
  size: number;
  /** For each hair: its guide, a second one, and how far it lies towards that. */
  guides: Uint32Array;
  partners: Uint32Array;
  leanings: Float32Array;
  /** The fraction of its guide's length that each hair has. */
  reaches: Float32Array;
  /** Two to a point: across the guide. */
  offsets: Float32Array;
}

export const PARTNERS = 5;
const GOLDEN_ANGLE = 2.399963;
const CLUMP_TURNS = 8;
const KINKS = 5;
const SWIRLS_ACROSS = { surfaceUV: 12, clumpUV: 0.7 };
const SHORTEST = 0.3;
const TABLE_STEPS = 128;
const KINK = new Float64Array(3);
/** Which of a hair's random numbers decides what. */
const DICE = {
  bald: 10,
  angle: 11,
  radius: 12,
  short: 13,
  reach: 14,
  phase: 15,
  partner: 16,
  leaning: 17,
  color: 18,
  shine: 22,
  streak: 23,
};

export const pointsToAHair = ({ segments, subSegments }: Hair): number => segments * (subSegments + 1) + 1;

const tableOf = (value: (fraction: number) => number): Float64Array =>
  Float64Array.from({ length: TABLE_STEPS + 1 }, (_, step) => value(step / TABLE_STEPS));

/** The ramps, sampled from root to tip. */
function profileOf(
  hair: Hair,
): Record<'width' | 'radius' | 'thickness' | 'displacement' | 'cos' | 'sin' | 'red' | 'green' | 'blue', Float64Array> {
  const scaled = (ramp: Ramp, gain: number): Float64Array =>
    tableOf((fraction) => gain * Math.max(0, rampAt(ramp, fraction)));
  let wound = hair.clumpTwist;
  const angles = tableOf((fraction) => {
    wound += ((rampAt(hair.clumpCurl, fraction) - 0.5) * CLUMP_TURNS) / TABLE_STEPS;
    return TURN * wound;
  });
  const colors = Array.from(angles, (_, step) => colorRampAt(hair.hairColorScale, step / TABLE_STEPS));
  const [red, green, blue] = [0, 1, 2].map((lane) => Float64Array.from(colors, (color) => Math.max(0, color[lane])));
  return {
    width: scaled(hair.hairWidthScale, hair.hairWidth),
    radius: scaled(hair.clumpWidthScale, hair.clumpWidth / 2),
    thickness: tableOf((fraction) => 1 - rampAt(hair.clumpFlatness, fraction)),
    displacement: scaled(hair.displacementScale, 1),
    ...{ cos: angles.map(Math.cos), sin: angles.map(Math.sin), red, green, blue },
  };
}

/** One hair's own shade of a colour. Hue turns about the grey axis. */
function varied([red, green, blue]: Vec3, hair: Hair, random: (die: number) => number): Vec3 {
  const signed = (die: number): number => 2 * random(DICE.color + die) - 1;
  const grey = (red + green + blue) / 3;
  const angle = Math.PI * hair.hueRand * signed(0);
  const saturation = 1 + hair.satRand * signed(1);
  const gain = (1 + hair.valRand * signed(2)) * (1 - hair.diffuseRand * random(DICE.color + 3));
  const [cos, sin] = [Math.cos(angle) * saturation, (Math.sin(angle) * saturation) / Math.sqrt(3)];
  const lane = (own: number, towards: number): number => gain * Math.max(0, grey + (own - grey) * cos + towards * sin);
  return [lane(red, blue - green), lane(green, red - blue), lane(blue, green - red)];
}

function survivors({ follicles, hairsPerClump, baldnessMap }: Hair, { baldness }: Skin, seed: number): number[] {
  const kept: number[] = [];
  for (let id = 0; id < follicles * hairsPerClump; id++) {
    const fraction = baldness ? baldness[4 * Math.floor(id / hairsPerClump)] : Number(baldnessMap);
    if (randomAt(id, DICE.bald, seed) < fraction) kept.push(id);
  }
  return kept;
}

export function growChildHairs(hair: Hair, skin: Skin, seed: number): ChildHairs {
  const ids = survivors(hair, skin, seed);
  const [size, copies] = [pointsToAHair(hair), hair.multiStreaks + 1];
  const count = ids.length * copies;
  const children = {
    size,
    starts: Uint32Array.from({ length: count + 1 }, (_, index) => index * size),
    guides: new Uint32Array(count),
    partners: new Uint32Array(count),
    leanings: new Float32Array(count),
    reaches: new Float32Array(count),
    shines: new Float32Array(count),
    offsets: new Float32Array(2 * count * size),
    widths: new Float32Array(count * size),
    colors: new Float32Array(3 * count * size),
  };
  const profile = profileOf(hair);
  for (let index = 0; index < count; index++) {
    const id = ids[Math.floor(index / copies)];
    const random = (die: number): number => randomAt(id, die, seed);
    const guide = Math.floor(id / hair.hairsPerClump);
    const partner = skin.neighbours?.[guide * PARTNERS + Math.floor(random(DICE.partner) * PARTNERS)] ?? -1;
    const isNear =
      partner >= 0 && distanceBetween(skin.poses, guide, partner) <= hair.interpolationRange * hair.clumpWidth;
    children.guides[index] = guide;
    children.partners[index] = isNear ? partner : guide;
    children.leanings[index] = isNear ? (hair.clumpInterpolation * random(DICE.leaning)) / 2 : 0;
    children.reaches[index] = random(DICE.short) < hair.thinning ? SHORTEST + (1 - SHORTEST) * random(DICE.reach) : 1;
    children.shines[index] = 1 - hair.specularRand * random(DICE.shine);
    layOut(children, index, id % hair.hairsPerClump, hair, skin, profile, random);
    if (index % copies > 0) streak(children, index, hair, (die) => random(DICE.streak + 2 * (index % copies) + die));
    const own = skin.colors?.subarray(4 * guide);
    dye(children, index, varied(own ? [own[0], own[1], own[2]] : (hair.hairColor as Vec3), hair, random), profile);
  }
  return children;
}

type Profile = ReturnType<typeof profileOf>;

function dye({ size, widths, colors }: ChildHairs, index: number, color: Vec3, profile: Profile): void {
  for (let point = 0, at = index * size; point < size; point++, at++) {
    const step = Math.round((TABLE_STEPS * point) / (size - 1));
    widths[at] = profile.width[step];
    colors[3 * at] = color[0] * profile.red[step];
    colors[3 * at + 1] = color[1] * profile.green[step];
    colors[3 * at + 2] = color[2] * profile.blue[step];
  }
}

/** The hairs of a clump stand like a sunflower's seeds. A lone one lies on its guide. */
function layOut(
  children: ChildHairs,
  index: number,
  member: number,
  hair: Hair,
  { uvs }: Skin,
  profile: Profile,
  random: (die: number) => number,
): void {
  const { size, offsets } = children;
  const { hairsPerClump, hairWidth, noiseMethod } = hair;
  const guide = children.guides[index];
  const angle = member * GOLDEN_ANGLE + guide + random(DICE.angle);
  const radius = hairsPerClump === 1 ? 0 : Math.sqrt((member + random(DICE.radius)) / hairsPerClump);
  const x = radius * Math.cos(angle);
  const y = radius * Math.sin(angle);
  const phase = TURN * random(DICE.phase);
  const [u, v] =
    noiseMethod === 'random'
      ? [phase, TURN * random(DICE.radius)]
      : noiseMethod === 'clumpUV'
        ? [guide * GOLDEN_ANGLE + x * SWIRLS_ACROSS.clumpUV, guide + y * SWIRLS_ACROSS.clumpUV]
        : [uvs[2 * guide] * SWIRLS_ACROSS.surfaceUV, uvs[2 * guide + 1] * SWIRLS_ACROSS.surfaceUV];
  const kink = hair.noise * (noiseMethod === 'random' ? hairWidth : hair.clumpWidth);
  const coil = hair.curl * hairWidth;
  for (let point = 0, at = 2 * index * size; point < size; point++, at += 2) {
    const fraction = (children.reaches[index] * point) / (size - 1);
    const step = Math.round(TABLE_STEPS * fraction);
    const flat = y * profile.thickness[step];
    KINK[0] = coil && coil * Math.cos(phase + Math.PI * hair.curlFrequency * fraction);
    KINK[1] = coil && coil * Math.sin(phase + Math.PI * hair.curlFrequency * fraction);
    if (kink > 0) addSwirl(u, v, fraction * hair.noiseFrequency * KINKS, kink, KINK, 0);
    offsets[at] =
      profile.radius[step] * (x * profile.cos[step] - flat * profile.sin[step]) + KINK[0] * profile.displacement[step];
    offsets[at + 1] =
      profile.radius[step] * (x * profile.sin[step] + flat * profile.cos[step]) + KINK[1] * profile.displacement[step];
  }
}

function streak(
  { size, offsets }: ChildHairs,
  index: number,
  { spread1, spread2, clumpWidth }: Hair,
  random: (die: number) => number,
): void {
  const [angle, reach] = [TURN * random(0), clumpWidth * Math.sqrt(random(1))];
  for (let point = 0, at = 2 * index * size; point < size; point++, at += 2) {
    const spread = reach * (spread1 + ((spread2 - spread1) * point) / (size - 1));
    offsets[at] += spread * Math.cos(angle);
    offsets[at + 1] += spread * Math.sin(angle);
  }
}
