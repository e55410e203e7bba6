// Cuts a round patch out of a ground, for the subject to stand on.

import { LAYER_WIDTHS } from '../../formats/mesh/polygon-mesh.ts';
import { directionAt, type Vec3 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/scene.ts';
import { openness } from '../../scene/shape.ts';
import { cornersOf, type Piece, triangleOf } from './pieces.ts';

/** A point of a triangle: the weights of its three corners, and its upright x and z from the middle of the patch. */
type Corner = number[];

const RIM = Array.from({ length: 96 }, (_, side) => directionAt((360 * side) / 96, 0));
const LAYERS = { positions: 3, ...LAYER_WIDTHS } as const;

/** Sutherland and Hodgman 1974. */
function clip(polygon: Corner[], [x, , z]: Vec3, radius: number): Corner[] {
  const inside = polygon.map((corner) => radius - x * corner[3] - z * corner[4]);
  return polygon.flatMap((corner, index) => {
    const next = (index + 1) % polygon.length;
    const kept = inside[index] >= 0 ? [corner] : [];
    if (inside[index] >= 0 === inside[next] >= 0) return kept;
    const fraction = inside[index] / (inside[index] - inside[next]);
    return [...kept, corner.map((lane, at) => lane + fraction * (polygon[next][at] - lane))];
  });
}

/** In the piece's own space. Of a slab, only the top is kept. */
export function cropToDisc(piece: Piece, [x, , z]: Vec3, radius: number): Geometry {
  const { geometry } = piece.instance;
  const lowest = openness(piece) < 0.4 ? (piece.low[1] + piece.high[1]) / 2 : Number.NEGATIVE_INFINITY;
  const at = new Float64Array(9);
  const kept: { triangle: number; weights: Corner }[] = [];
  const misses = (axis: number, middle: number): boolean =>
    Math.min(at[axis], at[axis + 3], at[axis + 6]) > middle + radius ||
    Math.max(at[axis], at[axis + 3], at[axis + 6]) < middle - radius;
  for (let index = 0; index < piece.count; index++) {
    cornersOf(piece, index, at);
    if (misses(0, x) || misses(2, z) || Math.max(at[1], at[4], at[7]) < lowest) continue;
    let polygon = [0, 1, 2].map((corner) => [
      ...[0, 1, 2].map((other) => Number(other === corner)),
      at[3 * corner] - x,
      at[3 * corner + 2] - z,
    ]);
    for (const side of RIM)
      if (polygon.some((corner) => side[0] * corner[3] + side[2] * corner[4] > radius))
        polygon = clip(polygon, side, radius);
    for (let corner = 2; corner < polygon.length; corner++)
      for (const weights of [polygon[0], polygon[corner - 1], polygon[corner]])
        kept.push({ triangle: triangleOf(piece, index), weights });
  }

  const blend = (values: Float32Array, width: number): Float32Array =>
    new Float32Array(kept.length * width).map((_, to) => {
      const { triangle, weights } = kept[Math.floor(to / width)];
      let sum = 0;
      for (let corner = 0; corner < 3; corner++) {
        const vertex = geometry.indices?.[3 * triangle + corner] ?? 3 * triangle + corner;
        sum += weights[corner] * values[vertex * width + (to % width)];
      }
      return sum;
    });
  const cropped: Geometry = { topology: 'triangles', positions: new Float32Array(0) };
  for (const name of Object.keys(LAYERS) as (keyof typeof LAYERS)[]) {
    const values = geometry[name];
    if (values) cropped[name] = blend(values, LAYERS[name]);
  }
  return cropped;
}
