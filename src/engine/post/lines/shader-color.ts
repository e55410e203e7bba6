import { evaluateGraph } from '../../backend/shading/evaluate-graph.ts';
import { memoizeWeakly } from '../../base/memoize.ts';
import { randomAt } from '../../math/random.ts';
import type { Vec3 } from '../../math/vector.ts';
import { constantOf } from '../../scene/graph-algebra.ts';
import type { Material } from '../../scene/material.ts';

const SAMPLES = 256;

/** The one colour that stands for a shader. For a texture, its mean. */
export const shaderColor = memoizeWeakly(({ baseColor }: Material): Vec3 => {
  const scattered = (lanes: number, low: number): Float32Array =>
    new Float32Array(SAMPLES * lanes).map((_, at) => low + (1 - low) * randomAt(at, lanes, 0));
  const [uv, place] = [scattered(2, 0), scattered(3, -1)];
  const attributes = {
    uv0: uv,
    uv1: uv,
    objectPosition: place,
    worldPosition: place,
    objectNormal: place,
    worldNormal: place,
  };
  const values = constantOf(baseColor) ?? evaluateGraph(baseColor, { count: SAMPLES, attributes });
  const mean: [number, number, number] = [0, 0, 0];
  for (let at = 0; at < values.length; at += 4) {
    for (let lane = 0; lane < 3; lane++) mean[lane] += (values[at + lane] * 4) / values.length;
  }
  return mean;
});
