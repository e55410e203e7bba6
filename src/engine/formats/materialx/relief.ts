// Nodes that look at a graph in more than one place.

import { getOrInsert } from '../../base/memoize.ts';
import type { Vec2 } from '../../math/vector.ts';
import { add, isNode, multiply, sourcesOf, subtract, vector } from '../../scene/graph-algebra.ts';
import { attribute, type Input, math, type TextureNode } from '../../scene/texture-graph.ts';

/** The distance in UV over which a slope is measured: about a pixel of a preview. */
const SLOPE_STEP = 1 / 1024;

/** The tangent-space normal of a surface raised by `height` times `depth`, in UV units, or for a solid texture in the scene's. */
export function normalFromHeight(height: Input, depth: Input): Input {
  if (isSolid(height)) return { node: 'bump', input: multiply(height, depth) };
  const fall = (offset: Vec2): Input =>
    multiply(subtract(height, shifted(height, offset)), multiply(depth, 1 / SLOPE_STEP));
  return math('normalize', vector(fall([SLOPE_STEP, 0]), fall([0, SLOPE_STEP]), 1));
}

function isSolid(graph: Input): boolean {
  const nodes = new Set([graph].filter(isNode));
  for (const node of nodes) {
    if (node.node === 'attribute' && node.name.endsWith('Position')) return true;
    for (const source of sourcesOf(node).filter(isNode)) nodes.add(source);
  }
  return false;
}

/** The mean over a square of `size` in UV, from three by three looks. Each look at an image takes in its whole part. */
export function blurred(graph: Input, size: number, isGaussian: boolean): Input {
  if (size <= 0 || !isNode(graph)) return graph;
  const weights = isGaussian ? [0.25, 0.5, 0.25] : [1 / 3, 1 / 3, 1 / 3];
  const step = size / 3;
  const look = (x: number, y: number): Input => shifted(graph, [(x - 1) * step, (y - 1) * step], [step, 0, 0, step]);
  return weights.flatMap((across, x) => weights.map((down, y) => multiply(look(x, y), across * down))).reduce(add);
}

/** A copy of the graph that is looked up a little way off in UV. */
function shifted(graph: Input, offset: Vec2, footprint?: Input): Input {
  const uv = add(attribute('uv0'), offset);
  const copies = new Map<TextureNode, Input>();
  const visit = (input: Input): Input => {
    if (!isNode(input)) return input;
    return getOrInsert(copies, input, copy);
  };
  const copy = (node: TextureNode): Input => {
    if (node.node === 'attribute') return node.name === 'uv0' ? uv : node;
    if ('inputs' in node) return { ...node, inputs: node.inputs.map(visit) };
    if ('input' in node) return { ...node, input: visit(node.input) };
    if ('position' in node) return { ...node, position: visit(node.position) };
    if (footprint && node.node === 'image' && node.uv === undefined) return { ...node, uv, footprint };
    return { ...node, uv: node.uv === undefined ? uv : visit(node.uv) };
  };
  return visit(graph);
}
