// Nodes that tell of the surface, the object and the view.
import {
  add,
  apply,
  divide,
  lanes,
  mix,
  multiply,
  oneMinus,
  saturate,
  subtract,
} from '../../../scene/graph-algebra.ts';
import { attribute, type Input } from '../../../scene/texture-graph.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';
import { weighted } from './shader.ts';

const NORMAL = attribute('worldNormal');
const FACING = saturate(apply('abs', apply('dot', NORMAL, attribute('viewDirection'))));
const GOLDEN_RATIO = 0.618034;

/** Schlick's approximation. */
function fresnel(ior: Input): Input {
  const headOn = apply('power', apply('abs', divide(subtract(ior, 1), add(ior, 1))), 2);
  return mix(headOn, 1, apply('power', oneMinus(FACING), 5));
}

function layerWeight(n: NodeReader): Input {
  const blend = apply('clamp', n.get('Blend'), 0, 1 - 1e-5);
  if (n.output === 'Fresnel') return fresnel(divide(1, oneMinus(blend)));
  return oneMinus(
    apply('power', FACING, mix(multiply(blend, 2), divide(0.5, oneMinus(blend)), apply('step', 0.5, blend))),
  );
}

/** A node that is only a list of outputs. Any other is named as not shown. */
const outputs =
  (table: NodeTable): NodeTable[string] =>
  (n) =>
    Object.hasOwn(table, n.output) ? table[n.output](n) : n.omit(n.output);

function colorLayer(n: NodeReader, name: string): Input {
  const color = n.vertexColor(name);
  return n.output === 'Alpha' ? lanes(color, 'a') : n.output === 'Fac' ? weighted(color, [1 / 3, 1 / 3, 1 / 3]) : color;
}

function shaderToColor(n: NodeReader): Input {
  n.omit('Shader to RGB');
  const shader = n.shader('Shader');
  return n.output === 'Alpha' ? oneMinus(shader?.clear ?? 0) : add(shader?.body?.baseColor ?? 0, shader?.emission ?? 0);
}

export const INPUT_NODES: NodeTable = {
  TexCoord: outputs({
    Generated: (n) => n.generated(),
    UV: (n) => n.uv(),
    Object: (n) => (n.block() && n.omit('Texture Coordinate: Object')) ?? attribute('objectPosition'),
    Normal: () => attribute('objectNormal'),
    Reflection: () => subtract(multiply(NORMAL, multiply(FACING, 2)), attribute('viewDirection')),
  }),
  NewGeometry: outputs({
    Position: () => attribute('worldPosition'),
    Normal: () => NORMAL,
    'True Normal': () => attribute('faceNormal'),
    Incoming: () => attribute('viewDirection'),
    Backfacing: () => oneMinus(attribute('isFacing')),
    Pointiness: (n) => n.omit('Pointiness') ?? 0.5,
  }),
  ObjectInfo: outputs({
    Color: (n) => n.wearer().color,
    Alpha: (n) => n.wearer().color[3],
    Random: () => apply('fract', multiply(add(lanes(attribute('instanceId'), 'r'), 1), GOLDEN_RATIO)),
  }),
  UVMap: (n) => n.uv(n.storage.string('uv_map')),
  VertexColor: (n) => colorLayer(n, n.storage.string('layer_name')),
  Attribute(n) {
    if (n.storage.number('type') !== 0) return n.omit('Attribute: Object, Instancer, View Layer');
    return n.output === 'Vector' ? n.uv(n.storage.string('name')) : colorLayer(n, n.storage.string('name'));
  },
  // Every ray is taken for the camera's.
  LightPath: (n) => Number(n.output === 'Is Camera Ray'),
  // The renderer darkens creases itself.
  AmbientOcclusion: (n) => (n.output === 'AO' && n.version >= 280 ? 1 : n.get('Color')),
  Fresnel: (n) => fresnel(n.get('IOR')),
  LayerWeight: layerWeight,
  ShaderToRGB: shaderToColor,
};
