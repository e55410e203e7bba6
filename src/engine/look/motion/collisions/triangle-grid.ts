// Finds where a moving ball meets a mesh, in the mesh's own space.
import { getOrInsert } from '../../../base/memoize.ts';
import { Bounds } from '../../../math/bounds.ts';
import { lengthOf, normalizeAt } from '../../../math/packed-vectors.ts';
import type { Geometry } from '../../../scene/scene.ts';

const MOST_CELLS_ACROSS = 48;
/** A path through the very edge between two triangles must hit one of them. */
const OVERLAP = 1e-7;
const GRIDS = new WeakMap<Geometry, TriangleGrid>();
/** For each triangle: its corners and its unit normal. */
const STRIDE = 12;
const NORMAL = 9;

export class TriangleGrid {
  /** After `sweep`: the unit normal towards the ball, and how far the ball must move along it to be clear. */
  readonly normal = new Float64Array(3);
  depth = 0;
  readonly #triangles: Float64Array;
  readonly #bounds = new Bounds();
  readonly #across: number;
  readonly #cells: (number[] | undefined)[];
  readonly #range = new Int32Array(6);
  readonly #away = new Float64Array(3);
  /** The fraction of the path at which it first passes through the mesh, or more than 1. */
  #earliest = 0;

  static of(geometry: Geometry): TriangleGrid {
    return getOrInsert(GRIDS, geometry, () => new TriangleGrid(geometry));
  }

  private constructor({ topology, positions, indices }: Geometry) {
    const count = topology === 'points' ? 0 : Math.floor((indices?.length ?? positions.length / 3) / 3);
    this.#bounds.includeAll(positions);
    this.#across = Math.min(MOST_CELLS_ACROSS, Math.ceil(Math.sqrt(count) / 2) || 1);
    this.#cells = new Array(this.#across ** 3).fill(undefined);
    const lanes = new Float64Array(STRIDE * count);
    this.#triangles = lanes;
    for (let triangle = 0, first = 0; triangle < count; triangle++, first += STRIDE) {
      for (let lane = 0; lane < 9; lane++) {
        const corner = 3 * triangle + Math.floor(lane / 3);
        lanes[first + lane] = positions[3 * (indices ? indices[corner] : corner) + (lane % 3)];
      }
      const edge = (corner: number, lane: number): number =>
        lanes[first + 3 * corner + (lane % 3)] - lanes[first + (lane % 3)];
      for (let lane = 0; lane < 3; lane++) {
        lanes[first + NORMAL + lane] = edge(1, lane + 1) * edge(2, lane + 2) - edge(1, lane + 2) * edge(2, lane + 1);
        const [a, b, c] = [lanes[first + lane], lanes[first + 3 + lane], lanes[first + 6 + lane]];
        this.#span(lane, Math.min(a, b, c), Math.max(a, b, c));
      }
      if (normalizeAt(lanes, first + NORMAL) > 0) this.#enter(first);
    }
  }

  /** Whether a ball that moves from `from` to `to` passes through the mesh, or ends up touching it. */
  sweep(from: Float64Array, to: Float64Array, radius: number): boolean {
    for (let lane = 0; lane < 3; lane++) {
      if (!this.#span(lane, Math.min(from[lane], to[lane] - radius), Math.max(from[lane], to[lane] + radius)))
        return false;
    }
    this.depth = 0;
    this.#earliest = 2;
    const range = this.#range;
    for (let z = range[2]; z <= range[5]; z++) {
      for (let y = range[1]; y <= range[4]; y++) {
        for (let x = range[0]; x <= range[3]; x++) {
          const cell = this.#cells[x + this.#across * (y + this.#across * z)];
          if (cell) for (let index = 0; index < cell.length; index++) this.#test(cell[index], from, to, radius);
        }
      }
    }
    return this.depth > 0;
  }

  /** Notes the cells that a stretch of one axis covers, unless it misses the mesh. */
  #span(lane: number, least: number, most: number): boolean {
    const low = this.#bounds.low[lane];
    const high = this.#bounds.high[lane];
    if (!(most >= low && least <= high)) return false;
    const density = high > low ? this.#across / (high - low) : 0;
    this.#range[lane] = Math.min(this.#across - 1, Math.max(0, (least - low) * density));
    this.#range[lane + 3] = Math.min(this.#across - 1, (most - low) * density);
    return true;
  }

  #enter(first: number): void {
    const range = this.#range;
    for (let z = range[2]; z <= range[5]; z++) {
      for (let y = range[1]; y <= range[4]; y++) {
        for (let x = range[0]; x <= range[3]; x++) {
          const cell = x + this.#across * (y + this.#across * z);
          this.#cells[cell] ??= [];
          this.#cells[cell].push(first);
        }
      }
    }
  }

  #heightOver(first: number, point: Float64Array): number {
    const lanes = this.#triangles;
    return (
      (point[0] - lanes[first]) * lanes[first + NORMAL] +
      (point[1] - lanes[first + 1]) * lanes[first + NORMAL + 1] +
      (point[2] - lanes[first + 2]) * lanes[first + NORMAL + 2]
    );
  }

  #test(first: number, from: Float64Array, to: Float64Array, radius: number): void {
    const start = this.#heightOver(first, from);
    const side = start < 0 ? -1 : 1;
    const end = side * this.#heightOver(first, to);
    if (end >= radius) return;
    if (end < 0) {
      const t = (side * start) / (side * start - end);
      const x = from[0] + t * (to[0] - from[0]);
      const y = from[1] + t * (to[1] - from[1]);
      if (t < this.#earliest && this.#covers(first, x, y, from[2] + t * (to[2] - from[2]))) {
        this.#earliest = t;
        this.#touchFace(first, side, radius - end);
        return;
      }
    }
    if (this.#earliest <= 1 || radius - Math.abs(end) <= this.depth) return;
    if (this.#covers(first, to[0], to[1], to[2]))
      this.#touchFace(first, end < 0 ? -side : side, radius - Math.abs(end));
    else
      for (let corner = 0; corner < 3; corner++)
        this.#touchEdge(first + 3 * corner, first + 3 * ((corner + 1) % 3), to, radius);
  }

  #touchFace(first: number, side: number, depth: number): void {
    for (let lane = 0; lane < 3; lane++) this.normal[lane] = side * this.#triangles[first + NORMAL + lane];
    this.depth = depth;
  }

  #touchEdge(a: number, b: number, point: Float64Array, radius: number): void {
    const lanes = this.#triangles;
    const away = this.#away;
    let along = 0;
    let squared = 0;
    for (let lane = 0; lane < 3; lane++) {
      along += (point[lane] - lanes[a + lane]) * (lanes[b + lane] - lanes[a + lane]);
      squared += (lanes[b + lane] - lanes[a + lane]) ** 2;
    }
    const t = Math.min(1, Math.max(0, along / squared));
    for (let lane = 0; lane < 3; lane++)
      away[lane] = point[lane] - lanes[a + lane] - t * (lanes[b + lane] - lanes[a + lane]);
    const distance = lengthOf(away[0], away[1], away[2]);
    if (distance === 0 || radius - distance <= this.depth) return;
    for (let lane = 0; lane < 3; lane++) this.normal[lane] = away[lane] / distance;
    this.depth = radius - distance;
  }

  /** Whether a point lies straight over or under a triangle. */
  #covers(first: number, px: number, py: number, pz: number): boolean {
    const lanes = this.#triangles;
    for (let corner = 0; corner < 3; corner++) {
      const a = first + 3 * corner;
      const b = first + 3 * ((corner + 1) % 3);
      const ex = lanes[b] - lanes[a];
      const ey = lanes[b + 1] - lanes[a + 1];
      const ez = lanes[b + 2] - lanes[a + 2];
      const x = px - lanes[a];
      const y = py - lanes[a + 1];
      const z = pz - lanes[a + 2];
      const inward =
        (ey * z - ez * y) * lanes[first + NORMAL] +
        (ez * x - ex * z) * lanes[first + NORMAL + 1] +
        (ex * y - ey * x) * lanes[first + NORMAL + 2];
      if (inward < -OVERLAP * (ex * ex + ey * ey + ez * ez)) return false;
    }
    return true;
  }
}
