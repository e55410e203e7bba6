// Places that are spread evenly over meshes: for scatters, hair and particles alike.

import { lengthOf, transformAll } from '../../math/packed-vectors.ts';
import { keyBefore } from '../../math/tracks.ts';
import type { Geometry, Instance } from '../../scene/scene.ts';

const cornerCount = ({ topology, indices, positions }: Geometry): number =>
  topology === 'triangles' ? (indices?.length ?? positions.length / 3) : 0;

export const vertexAt = ({ indices }: Geometry, corner: number): number => (indices ? indices[corner] : corner);

/** `pick` leaves its findings in the fields, so that nothing is allocated for a place. */
export class SurfaceSampler {
  /** Of all the meshes, in the world. */
  readonly area: number;
  /** The last place: the index of its mesh, the first corner of its triangle, and the weight of each corner. */
  part = 0;
  corner = 0;
  readonly weights = new Float64Array(3);
  /** Running totals: of the area up to each triangle's end, and of the triangles up to each mesh's. */
  readonly #areas: Float64Array;
  readonly #triangles: Float64Array;

  /** What has no triangles keeps its index, and is never picked. */
  constructor(meshes: readonly (Instance | undefined)[]) {
    const areas: number[] = [];
    this.#triangles = Float64Array.from(meshes, (mesh) => {
      if (mesh) appendAreas(mesh, areas);
      return areas.length;
    });
    this.#areas = Float64Array.from(areas);
    this.area = areas.at(-1) ?? 0;
  }

  /** All three run from 0 up to 1. `fraction` of the area chooses the triangle, and the others the place within it. */
  pick(fraction: number, outward: number, aside: number): void {
    const triangle = firstAbove(this.#areas, fraction * this.area);
    this.part = firstAbove(this.#triangles, triangle);
    this.corner = 3 * (triangle - (this.part > 0 ? this.#triangles[this.part - 1] : 0));
    // A triangle widens away from its first corner.
    const reach = Math.sqrt(outward);
    this.weights[0] = 1 - reach;
    this.weights[1] = reach * (1 - aside);
    this.weights[2] = reach * aside;
  }

  /** Writes to `out[at..]` what a layer of the picked mesh, `width` numbers to a vertex, holds at the last place. */
  blend(geometry: Geometry, layer: Float32Array, width: number, out: Float64Array, at = 0): void {
    const { corner, weights } = this;
    const a = width * vertexAt(geometry, corner);
    const b = width * vertexAt(geometry, corner + 1);
    const c = width * vertexAt(geometry, corner + 2);
    for (let lane = 0; lane < width; lane++) {
      out[at + lane] = weights[0] * layer[a + lane] + weights[1] * layer[b + lane] + weights[2] * layer[c + lane];
    }
  }
}

function appendAreas({ geometry, worldFromObject }: Instance, running: number[]): void {
  const points = transformAll(worldFromObject, geometry.positions);
  let total = running.at(-1) ?? 0;
  for (let first = 0; first + 2 < cornerCount(geometry); first += 3) {
    const edge = (to: number, lane: number): number =>
      points[3 * vertexAt(geometry, first + to) + lane] - points[3 * vertexAt(geometry, first) + lane];
    const across = (a: number, b: number): number => edge(1, a) * edge(2, b) - edge(1, b) * edge(2, a);
    total += lengthOf(across(1, 2), across(2, 0), across(0, 1)) / 2;
    running.push(total);
  }
}

/** The first index whose value exceeds `wanted`, in ascending values; or else the last. */
const firstAbove = (values: Float64Array, wanted: number): number =>
  values[0] > wanted ? 0 : Math.min(keyBefore(values, wanted) + 1, values.length - 1);
