// A mesh as particles and springs. Vertices at one place share a particle, so that seams stay shut.

import { invert } from '../../../math/matrix.ts';
import { distanceAt, normalizeAt, sumNormals, transformAll, transformAt } from '../../../math/packed-vectors.ts';
import type { Mat4 } from '../../../math/vector.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { TripleTable } from '../../../scene/triple-table.ts';
import { weld } from '../../../scene/weld.ts';
import type { Mesh } from '../surface-values.ts';

/** Two particles for each spring, and its length at rest. */
export interface Springs {
  ends: Uint32Array;
  lengths: Float64Array;
}

/** Normals that agree to this many steps belong to one smooth surface. */
const NORMAL_STEPS = 20;

export class Lattice {
  readonly count: number;
  /** The particle of each vertex, and of each corner of a triangle. */
  readonly particles: Uint32Array;
  readonly triangles: Uint32Array;
  /** In the world, at the start. */
  readonly rest: Float64Array;
  readonly edges: Springs;
  readonly bends: Springs;
  readonly isClosed: boolean;
  /** Vertices that share a normal, so that hard edges stay hard. */
  readonly #groups: Uint32Array;

  constructor(readonly mesh: Mesh) {
    const { positions, normals, indices } = mesh.geometry;
    this.particles = weld(positions);
    this.count = this.particles.reduce((most, particle) => Math.max(most, particle + 1), 0);
    this.triangles = indices.map((vertex) => this.particles[vertex]);
    this.rest = this.placed(positions, mesh.worldFromObject);
    const groups = new TripleTable(this.particles.length);
    const step = (at: number): number => Math.round(normals[at] * NORMAL_STEPS);
    this.#groups = this.particles.map((particle, vertex) =>
      groups.add(particle, step(3 * vertex), step(3 * vertex + 1) * 4 * NORMAL_STEPS + step(3 * vertex + 2)),
    );
    const { edges, bends } = this.#findSprings();
    [this.edges, this.bends] = [this.#springsOf(edges), this.#springsOf(bends)];
    this.isClosed = bends.length >= edges.length;
  }

  /** The particles' positions, if the vertices were at these. */
  placed(vertices: Float32Array, worldFromObject: Mat4): Float64Array {
    const positions = new Float64Array(3 * this.count);
    for (let at = 0; at < vertices.length; at += 3) {
      transformAt(worldFromObject, vertices, at, positions, 3 * this.particles[at / 3]);
    }
    return positions;
  }

  /** The mesh with its particles at these positions of the world. */
  geometryAt(positions: Float64Array, worldFromObject: Mat4): Geometry {
    const { geometry } = this.mesh;
    const own = transformAll(invert(worldFromObject), positions);
    const sums = new Float64Array(geometry.positions.length);
    sumNormals(
      own,
      this.triangles,
      geometry.indices.map((vertex) => this.#groups[vertex]),
      sums,
    );
    const [moved, normals] = [new Float32Array(sums.length), new Float32Array(sums.length)];
    for (let vertex = 0; vertex < this.particles.length; vertex++) {
      for (let lane = 0; lane < 3; lane++) {
        moved[3 * vertex + lane] = own[3 * this.particles[vertex] + lane];
        normals[3 * vertex + lane] = sums[3 * this.#groups[vertex] + lane];
      }
      normalizeAt(normals, 3 * vertex);
    }
    return { ...geometry, positions: moved, normals, tangents: undefined };
  }

  /** Along each edge, and between the far corners of the two triangles that share it. */
  #findSprings(): { edges: number[]; bends: number[] } {
    const { triangles } = this;
    const table = new TripleTable(triangles.length);
    const [edges, bends, opposites]: number[][] = [[], [], []];
    for (let corner = 0; corner < triangles.length; corner++) {
      const first = corner - (corner % 3);
      const [far, a, b] = [0, 1, 2].map((turn) => triangles[first + ((corner + turn) % 3)]);
      if (a === b || a === far || b === far) continue;
      const edge = table.add(Math.min(a, b), Math.max(a, b), 0);
      if (edge < opposites.length) bends.push(opposites[edge], far);
      else {
        opposites.push(far);
        edges.push(a, b);
      }
    }
    return { edges, bends };
  }

  #springsOf(ends: number[]): Springs {
    const lengths = new Float64Array(ends.length / 2).map((_, spring) =>
      distanceAt(this.rest, 3 * ends[2 * spring], 3 * ends[2 * spring + 1]),
    );
    return { ends: new Uint32Array(ends), lengths };
  }
}
