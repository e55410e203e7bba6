import {
  add,
  apply,
  constantOf,
  divide,
  lanes,
  multiply,
  oneMinus,
  subtract,
  vector,
} from '../../scene/graph-algebra.ts';
import { attribute, type Input, math } from '../../scene/texture-graph.ts';
import { intoObject } from './matrix-nodes.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';
import { blurred, normalFromHeight } from './relief.ts';

export const UV = attribute('uv0');
export const POSITION = attribute('objectPosition');
export const NORMAL = attribute('objectNormal');

/** The depth in UV units that the standard library gives a height of 1. */
const HEIGHT_DEPTH = 1 / 16;

const inWorld = (n: NodeReader): boolean => n.string('space') === 'world';
const inOwnSpace = (n: NodeReader, direction: Input): Input =>
  inWorld(n) ? direction : math('normalize', intoObject(direction));

/** A normal map's colour as a tangent-space normal, with its tilt scaled. An image with no file is black, and flat. */
export function decodeNormal(color: Input, scale: Input = 1): Input {
  if (
    constantOf(color)
      ?.slice(0, 3)
      .every((lane) => lane === 0)
  )
    return [0, 0, 1];
  const normal = subtract(multiply(color, 2), 1);
  return scale === 1 ? normal : math('normalize', multiply(normal, vector(lanes(scale, 'r'), lanes(scale, 'g'), 1)));
}

/** The mesh's own UVs and colours by their usual names. Any other property has the node's fallback. */
function property(n: NodeReader, name: string, fallback: string): Input {
  if (/^(st|uv|UVMap|map1|(st|uv|texcoord)_?0)$/i.test(name)) return UV;
  if (/^(st|uv|texcoord)_?1$/i.test(name)) return attribute('uv1');
  if (/^(displayColor|Cd|color(_?0)?)$/i.test(name)) return attribute('color');
  return n.type === 'vector2' && !n.has(fallback) ? UV : n.get(fallback);
}

function facingRatio(n: NodeReader): Input {
  // MaterialX's view direction leads away from the camera, and ours towards it.
  const toCamera = n.has('viewdirection') ? multiply(n.get('viewdirection'), -1) : attribute('viewDirection');
  const cosine = math('dot', toCamera, n.get('normal', attribute('worldNormal')));
  const facing = n.number('faceforward', 1) ? apply('abs', cosine) : cosine;
  return n.number('invert', 0) ? oneMinus(facing) : facing;
}

/** Normals exist only in tangent space, so a node that makes them can feed nothing but a shader's normal. */
function bumpNode(build: (n: NodeReader) => Input): NodeTable[string] {
  return (n) => {
    if (!n.inTangentSpace || n.string('space', 'tangent') !== 'tangent') return n.refuse();
    // Relief on top of relief: the tilts add up.
    return n.has('normal') ? math('normalize', add(build(n), multiply(n.get('normal'), [1, 1, 0]))) : build(n);
  };
}

/** Properties of the surface, and nodes that tilt its normal. */
export const GEOMETRY_NODES: NodeTable = {
  position: (n) => (inWorld(n) ? attribute('worldPosition') : POSITION),
  normal: (n) => (n.inTangentSpace ? [0, 0, 1] : inWorld(n) ? attribute('worldNormal') : NORMAL),
  tangent: (n) => (n.inTangentSpace ? [1, 0, 0] : inOwnSpace(n, attribute('worldTangent'))),
  bitangent: (n) => (n.inTangentSpace ? [0, 1, 0] : inOwnSpace(n, attribute('worldBitangent'))),
  texcoord: (n) => (n.number('index', 0) === 1 ? attribute('uv1') : UV),
  geomcolor: (n) => (n.type === 'float' ? lanes(attribute('color'), 'r') : attribute('color')),
  geompropvalue: (n) => property(n, n.string('geomprop'), 'default'),
  geompropvalueuniform: (n) => n.get('default'),
  UsdPrimvarReader: (n) => property(n, n.string('varname'), 'fallback'),
  facingratio: facingRatio,
  frame: (n) => n.frame(),
  time: (n) => divide(n.frame() - 1, n.get('fps', 24)),

  // Of a vector, only the part along the normal.
  displacement: (n) =>
    multiply(lanes(n.get('displacement'), n.typeOf('displacement') === 'vector3' ? 'b' : 'r'), n.get('scale', 1)),
  normalmap: bumpNode((n) => decodeNormal(n.sceneSpace('in', [0.5, 0.5, 1]), n.sceneSpace('scale', 1))),
  bump: bumpNode((n) => normalFromHeight(n.sceneSpace('height'), multiply(n.sceneSpace('scale', 1), HEIGHT_DEPTH))),
  blur: (n) => blurred(n.get('in'), n.number('size', 0), n.string('filtertype') === 'gaussian'),
  heighttonormal: (n) =>
    add(multiply(normalFromHeight(n.get('in'), multiply(n.get('scale', 1), HEIGHT_DEPTH)), 0.5), 0.5),
};
