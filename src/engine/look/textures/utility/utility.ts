import * as z from 'zod';
import { text } from '../../../../messages/text.ts';
import { scaleOf } from '../../../math/matrix.ts';
import { column, type Mat4 } from '../../../math/vector.ts';
import { lanes, multiply } from '../../../scene/graph-algebra.ts';
import { idColor } from '../../../scene/graph-color.ts';
import { attribute, type Input } from '../../../scene/texture-graph.ts';
import { defer } from '../../files/look-kind.ts';
import { refuse, refuseUnused } from '../../files/place.ts';
import { choice, flag, integer, label, OPTIONAL, parameter, type Read } from '../../values/parameters.ts';
import { utilityTexture } from '../families.ts';
import type { Lookup, Sample } from '../lookup.ts';
import { length } from '../shaping.ts';
import { itemMatrix } from '../surroundings.ts';
import { depthOf, derivative, eyeOf, normalIn, pixelPatch, positionIn, rotationOf } from './geometry.ts';

const OPTIONS = {
  space: choice(['world', 'local', 'camera'], 'world', 'The space in which P, N and their derivatives are given.'),
  surface: choice(
    ['geometric', 'smoothed', 'shading'],
    'smoothed',
    'For N: which normal to show. `shading` works only in the normal pass.',
  ),
  uvSlot: integer(0, 'For `uvMap`: which UV set to show.', { min: 0 }),
  item: label(
    OPTIONAL,
    'For the item outputs: the name of the item. By default, the outermost group that holds the shaded object.',
  ),
  attribute: label(
    OPTIONAL,
    'For `customAttribute`: `color`, `uv0` or `uv1`. With any other name, the texture covers nothing.',
  ),
  parentLevel: integer(0, 'For objectId: 0 is the object, 1 its group, and -1 its outermost group.'),
  raw: flag(false, 'For ids: gives the number itself, and not a colour.'),
  idColorSeed: integer(0, 'For ids: another seed gives other colours.'),
};

type Options = Read<typeof OPTIONS> & { output: { frame: number } };
type Output = [takes: (keyof typeof OPTIONS)[], value: (options: Options, at: Lookup) => Input | Sample];

const position = ({ space }: Options, at: Lookup): Input => positionIn(space, at);

function normal(options: Options, at: Lookup): Input {
  if (options.surface === 'shading') throw refuse(options, 'surface', text.looks.noShadingNormal);
  return normalIn(options.space, options.surface === 'geometric', at);
}

const slope = (of: typeof position, along: 'u' | 'v'): Output => [
  ['space'],
  (options, at) => derivative(of(options, at), along, at),
];

const ofItem = (part: (matrix: Mat4) => Input): Output => [
  ['item'],
  (options, at) => part(itemMatrix(options, 'item', options.item, at)),
];

const id = (of: (options: Options, at: Lookup) => Input, ...takes: Output[0]): Output => [
  ['raw', 'idColorSeed', ...takes],
  (options, at) => {
    if (!options.raw) return idColor(of(options, at), options.idColorSeed);
    refuseUnused(options, ['idColorSeed'], 'raw', 'with');
    return of(options, at);
  },
];

/** A prime, small enough for an id to keep its fraction when it is made a colour. */
const GROUP_IDS = 65_521;

/** Groups have no number of their own, so theirs comes from their name. */
function ownerId({ parentLevel }: Options, at: Lookup): Input {
  const owners = parentLevel === 0 ? [] : (at.surroundings.owners ?? []);
  const level = parentLevel < 0 ? owners.length + parentLevel : Math.min(parentLevel, owners.length - 1);
  if (level <= 0) return attribute('instanceId');
  return Buffer.from(owners[level]).reduce((hash, byte) => (hash * 257 + byte) % GROUP_IDS, 0);
}

function custom({ attribute: name }: Options): Input | Sample {
  return name === 'color' || name === 'uv0' || name === 'uv1' ? attribute(name) : { color: 0, coverage: 0 };
}

const unknowable: Output = [
  [],
  (options) => {
    throw refuse(options, 'output', text.looks.unknownToSurfaces);
  },
];

const OUTPUTS = {
  P: [['space'], position],
  N: [['space', 'surface'], normal],
  dPdu: slope(position, 'u'),
  dPdv: slope(position, 'v'),
  dNdu: slope(normal, 'u'),
  dNdv: slope(normal, 'v'),
  Z: [[], (_, at) => depthOf(at)],
  E: [[], (_, at) => eyeOf(at)],
  I: [[], (_, at) => multiply(at.world.view, -1)],
  isFacing: [[], () => attribute('isFacing')],
  area: [[], (_, at) => length(pixelPatch(at.world.position))],
  uv: [[], (_, at) => lanes(at.uv, 'rg')],
  uvMap: [['uvSlot'], ({ uvSlot }) => attribute(uvSlot === 1 ? 'uv1' : 'uv0')],
  timeInstanceFrame: [[], ({ output }) => output.frame],
  itemPosition: ofItem((matrix) => column(matrix, 3)),
  itemRotation: ofItem(rotationOf),
  itemScale: ofItem(scaleOf),
  objectId: id(ownerId, 'parentLevel'),
  shadingGroupId: id(() => attribute('materialId')),
  primitiveId: id(() => attribute('primitiveId')),
  customAttribute: [['attribute'], custom],
  dPdt: unknowable,
  shutterTime: unknowable,
  participatingMedia: unknowable,
  cameraSamplePosition: unknowable,
  vertexId: unknowable,
  customId: unknowable,
} satisfies Record<string, Output>;

const NAMES = Object.keys(OUTPUTS) as (keyof typeof OUTPUTS)[];
const OUTPUT = z
  .enum(NAMES)
  .transform((name) => defer((reader) => ({ name, frame: name === 'timeInstanceFrame' ? reader.frame() : 0 })));

export const utility = utilityTexture({
  name: 'utility',
  description:
    'Data about the point being shaded, as a colour. Only ids are normalised: scale the rest with `rgbMult`.',
  needsShape: true,
  parameters: {
    output: parameter(OUTPUT, 'N', {
      description: 'P is the position, N the normal, Z the depth, E the eye and I the direction of the ray.',
      takes: 'choice',
      range: NAMES.filter((name) => OUTPUTS[name] !== unknowable).join(', '),
    }),
    ...OPTIONS,
  },
  pattern(definition, at) {
    const [takes, value]: Output = OUTPUTS[definition.output.name];
    const unused = (Object.keys(OPTIONS) as Output[0]).filter((name) => !takes.includes(name));
    refuseUnused(definition, [...unused, 'blurMult', 'blurOffset'], `"output": "${definition.output.name}"`, 'with');
    return value(definition, at);
  },
});
