import { LAYER_WIDTHS } from '../../formats/mesh/polygon-mesh.ts';
import type { DrawableGeometry } from '../../scene/drawable.ts';
import { TripleTable } from '../../scene/triple-table.ts';

const LAYERS = { positions: 3, ...LAYER_WIDTHS } as const;

/** Cuts every triangle into four, so many times over. The shape stays as it is. */
export function tessellate(geometry: DrawableGeometry, levels: number): DrawableGeometry {
  const { indices } = geometry;
  if (levels === 0 || !indices) return geometry;
  const count = geometry.positions.length / 3;
  const edges = new TripleTable(indices.length);
  const ends = new Uint32Array(2 * indices.length);
  const middleOf = (a: number, b: number): number => {
    const edge = edges.add(Math.min(a, b), Math.max(a, b), 0);
    ends[2 * edge] = a;
    ends[2 * edge + 1] = b;
    return count + edge;
  };
  const finer = { ...geometry, indices: new Uint32Array(4 * indices.length) };
  for (let at = 0; at < indices.length; at += 3) {
    const a = indices[at];
    const b = indices[at + 1];
    const c = indices[at + 2];
    const ab = middleOf(a, b);
    const bc = middleOf(b, c);
    const ca = middleOf(c, a);
    finer.indices.set([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca], 4 * at);
  }
  for (const [name, width] of Object.entries(LAYERS) as [keyof typeof LAYERS, number][]) {
    const values = geometry[name];
    if (!values) continue;
    const more = new Float32Array((count + edges.size) * width);
    more.set(values);
    for (let edge = 0, to = values.length; edge < edges.size; edge++) {
      for (let lane = 0; lane < width; lane++)
        more[to++] = (values[ends[2 * edge] * width + lane] + values[ends[2 * edge + 1] * width + lane]) / 2;
    }
    finer[name] = more;
  }
  return tessellate(finer, levels - 1);
}
