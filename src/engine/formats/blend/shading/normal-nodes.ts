// Our materials take a normal in tangent space, so that is what these nodes give.
import { add, apply, isNode, mix, multiply, sourcesOf, subtract, vector } from '../../../scene/graph-algebra.ts';
import { attribute, type Input, type TextureNode } from '../../../scene/texture-graph.ts';
import type { NodeReader, NodeTable } from './node-reader.ts';

const FLAT: Input = [0, 0, 1];
const DIRECTX = 1;

const inTangentSpace = new WeakSet<TextureNode>();

function tangentNormal(direction: Input): Input {
  const normal = apply('normalize', direction);
  if (isNode(normal)) inTangentSpace.add(normal);
  return normal;
}

/** What a node's Normal socket is given, if that comes from a normal map or a bump. */
export function normalOf(n: NodeReader): Input | undefined {
  const normal = n.linked('Normal');
  const nodes = new Set(normal !== undefined && isNode(normal) ? [normal] : []);
  for (const node of nodes) {
    if (inTangentSpace.has(node)) return normal;
    for (const source of sourcesOf(node).filter(isNode)) nodes.add(source);
  }
  return undefined;
}

/** `under`, tilted further by a relief that is `height` units high. */
export function bumped(under: Input | undefined, height: Input, strength: Input = 1): Input | undefined {
  if (!isNode(height)) return under;
  const tilted = mix(FLAT, { node: 'bump', input: height }, strength);
  return tangentNormal(under === undefined ? tilted : add(tilted, multiply(under, [1, 1, 0])));
}

export const fromNormalMap = (color: Input, strength: Input, greenSign = 1): Input =>
  tangentNormal(multiply(subtract(multiply(color, 2), 1), vector(strength, multiply(strength, greenSign), 1)));

export const NORMAL_NODES: NodeTable = {
  NormalMap(n) {
    if (n.storage.number('space') !== 0) return n.omit('Normal Map: Object Space, World Space');
    const color = n.linked('Color');
    if (color === undefined || !isNode(color)) return undefined;
    return fromNormalMap(color, n.get('Strength'), n.storage.number('convention') === DIRECTX ? -1 : 1);
  },
  Bump(n) {
    const height = multiply(n.get('Height'), multiply(n.get('Distance', 0.1), n.node.number('custom1') ? -1 : 1));
    return bumped(normalOf(n), height, apply('clamp', n.get('Strength'), 0, 1));
  },
  // The output takes these as a height, and shows it as a bump.
  Displacement: (n) => multiply(n.get('Height'), n.get('Scale')),
  Bevel: (n) => normalOf(n) ?? attribute('worldNormal'),
};
