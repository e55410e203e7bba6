// The points at which a texture graph is evaluated: a mesh's vertices, or the texels of an atlas of its triangles.
import type { AttributeArrays, GraphPoints } from '../../backend/shading/evaluate-graph.ts';
import { invert, transposed } from '../../math/matrix.ts';
import { lengthOf, normalizeAll, transformAll } from '../../math/packed-vectors.ts';
import type { Mat4 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/scene.ts';
import type { AttributeNode } from '../../scene/texture-graph.ts';

type Names = Iterable<AttributeNode['name']>;

/** Each triangle has the upper left half of a square cell to itself, of a size that suits its area. */
export interface Atlas {
  side: number;
  /** For each triangle: the cell's left, top and size, in texels. */
  cells: Uint16Array;
}

const LARGEST_ATLAS = 4096;
const SMALLEST_CELL = 4;
export const MOST_ATLAS_TRIANGLES = (LARGEST_ATLAS / SMALLEST_CELL) ** 2;

/** Every point is seen from the front, and head on. */
export function vertexPoints(geometry: Geometry, worldFromObject: Mat4, names: Names): GraphPoints {
  const { positions, normals, uv0, uv1, colors } = geometry;
  const count = positions.length / 3;
  const worldNormal = (): Float64Array | undefined =>
    normals && normalizeAll(transformAll(transposed(invert(worldFromObject)), normals, 0));
  const sources: Partial<Record<AttributeNode['name'], () => ArrayLike<number> | undefined>> = {
    uv0: () => uv0,
    uv1: () => uv1 ?? uv0,
    color: () => colors,
    objectPosition: () => positions,
    worldPosition: () => transformAll(worldFromObject, positions),
    objectNormal: () => normals,
    ...{ worldNormal, faceNormal: worldNormal, viewDirection: worldNormal },
    isFacing: () => new Uint8Array(count).fill(1),
    uvSetCount: () => new Uint8Array(count).fill(uv1 ? 2 : uv0 ? 1 : 0),
  };
  return { count, attributes: Object.fromEntries([...names].map((name) => [name, sources[name]?.()])) };
}

/** Of triangles whose corners lie one after another. */
export function areasOf(corners: ArrayLike<number>): Float64Array {
  return new Float64Array(corners.length / 9).map((_, triangle) => {
    const edge = (corner: number, lane: number): number =>
      corners[9 * triangle + 3 * corner + lane] - corners[9 * triangle + lane];
    const across = (a: number, b: number): number => edge(1, a) * edge(2, b) - edge(1, b) * edge(2, a);
    return lengthOf(across(1, 2), across(2, 0), across(0, 1)) / 2;
  });
}

/** `texels` is about how many the triangles may take together. */
export function planAtlas(areas: Float64Array, texels: number): Atlas {
  const least = areas.length * SMALLEST_CELL ** 2;
  const side = Math.min(LARGEST_ATLAS, 2 ** Math.ceil(Math.log2(Math.max(texels, least)) / 2));
  const density = (side ** 2 - least) / (areas.reduce((sum, area) => sum + area, 0) || 1);
  const sizes = areas.map((area) => 2 ** Math.floor(Math.log2(SMALLEST_CELL ** 2 + area * density) / 2));
  // Largest first along a Z-order curve, squares whose sides are powers of two leave no gap.
  const cells = new Uint16Array(3 * areas.length);
  let filled = 0;
  for (const triangle of [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    cells.set([evenBits(filled), evenBits(filled >> 1), sizes[triangle]], 3 * triangle);
    filled += sizes[triangle] ** 2;
  }
  return { side, cells };
}

function evenBits(bits: number): number {
  let packed = 0;
  for (let bit = 0; bit < 15; bit++) packed |= ((bits >> (2 * bit)) & 1) << bit;
  return packed;
}

/** In glTF's convention, with v running down. Corners lie on the middles of texels, so nothing bleeds between cells. */
export function atlasCoordinates({ side, cells }: Atlas): Float32Array {
  const coordinates = new Float32Array(2 * cells.length);
  for (let at = 0; at < cells.length; at += 3) {
    const [left, top, reach] = [cells[at] + 0.5, cells[at + 1] + 0.5, cells[at + 2] - 1];
    coordinates.set([left, top, left + reach, top, left, top + reach], 2 * at);
  }
  return coordinates.map((texels) => texels / side);
}

/** `corners` has three points for each triangle. `texels` says where in the atlas each of the new points belongs. */
export function atlasPoints({ side, cells }: Atlas, corners: GraphPoints): GraphPoints & { texels: Uint32Array } {
  /** One texel beyond the long side is blended in at the triangle's edge. */
  function forEachTexel(visit: (triangle: number, x: number, y: number, reach: number) => void): void {
    for (let triangle = 0; triangle < cells.length / 3; triangle++) {
      const reach = cells[3 * triangle + 2] - 1;
      for (let y = 0; y <= reach; y++)
        for (let x = 0; x <= Math.min(reach, reach + 1 - y); x++) visit(triangle, x, y, reach);
    }
  }
  const texels = new Uint32Array(side * side);
  let count = 0;
  forEachTexel((triangle, x, y) => {
    texels[count++] = (cells[3 * triangle + 1] + y) * side + cells[3 * triangle] + x;
  });

  function interpolated(values: ArrayLike<number>, right: number, down: number): Float32Array {
    const width = values.length / corners.count;
    const points = new Float32Array(count * width);
    let out = 0;
    forEachTexel((triangle, x, y, reach) => {
      const [u, v] = [(x + right) / reach, (y + down) / reach];
      for (let at = 3 * triangle * width, end = at + width; at < end; at++)
        points[out++] = values[at] * (1 - u - v) + values[at + width] * u + values[at + 2 * width] * v;
    });
    return points;
  }
  const shifted = (right: number, down: number): AttributeArrays =>
    Object.fromEntries(
      Object.entries(corners.attributes).map(([name, values]) => [name, values && interpolated(values, right, down)]),
    );
  const neighbours = { x: shifted(1, 0), y: shifted(0, 1) };
  return { count, attributes: shifted(0, 0), neighbours, texels: texels.subarray(0, count) };
}
