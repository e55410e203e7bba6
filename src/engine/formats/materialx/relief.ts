import { getOrInsert } from '../../base/memoize.ts';
import type { Vec2 } from '../../math/vector.ts';
import { add, isNode, multiply, subtract, vector } from '../../scene/graph-algebra.ts';
import { attribute, type Input, math, type TextureNode } from '../../scene/texture-graph.ts';

/** The distance in UV over which a slope is measured: about a pixel of a preview. */
const SLOPE_STEP = 1 / 1024;

/** The tangent-space normal of a surface raised by `height` times `depth`, in UV units. */
export function normalFromHeight(height: Input, depth: Input): Input {
  const fall = (offset: Vec2): Input =>
    multiply(subtract(height, shifted(height, offset)), multiply(depth, 1 / SLOPE_STEP));
  return math('normalize', vector(fall([SLOPE_STEP, 0]), fall([0, SLOPE_STEP]), 1));
}

/** A copy of the graph that is looked up a little way off in UV. */
function shifted(graph: Input, offset: Vec2): Input {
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
    return { ...node, uv: node.uv === undefined ? uv : visit(node.uv) };
  };
  return visit(graph);
}
