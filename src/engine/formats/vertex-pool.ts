import { NumberList } from './number-list.ts';

export const ABSENT = -1;
/** The tip of a cone may have thousands of normals. Past this many, a repeated vertex is cheaper than the search. */
const LONGEST_SEARCH = 32;

/**
 * Numbers the distinct triples of a position and two further indices, so that corners which agree share a vertex.
 * The triples of each position are chained, which is several times faster than hashing them.
 */
export class VertexPool {
  readonly #newest: Int32Array;
  readonly #triples = new NumberList(Int32Array);
  readonly #older = new NumberList(Int32Array);

  constructor(positionCount: number) {
    this.#newest = new Int32Array(positionCount).fill(ABSENT);
  }

  get size(): number {
    return this.#older.length;
  }

  vertex(position: number, second: number, third: number): number {
    const triples = this.#triples.values;
    let vertex = this.#newest[position];
    for (let tries = 0; vertex !== ABSENT && tries < LONGEST_SEARCH; tries++) {
      if (triples[3 * vertex + 1] === second && triples[3 * vertex + 2] === third) return vertex;
      vertex = this.#older.values[vertex];
    }
    this.#triples.pushThree(position, second, third);
    this.#older.push(this.#newest[position]);
    this.#newest[position] = this.size - 1;
    return this.size - 1;
  }

  /** For each vertex, the `width` numbers of `source` that its index `which` (0 to 2) names; zeros if it is absent. */
  gather(which: number, source: Float32Array, width: number): Float32Array {
    const triples = this.#triples.values;
    const gathered = new Float32Array(this.size * width);
    for (let vertex = 0; vertex < this.size; vertex++) {
      const index = triples[3 * vertex + which];
      if (index === ABSENT) continue;
      for (let lane = 0; lane < width; lane++) gathered[vertex * width + lane] = source[index * width + lane];
    }
    return gathered;
  }

  /** Starts again for the next part of the same mesh, in time proportional to the last part. */
  clear(): void {
    for (let at = 0; at < this.#triples.length; at += 3) this.#newest[this.#triples.values[at]] = ABSENT;
    this.#triples.length = 0;
    this.#older.length = 0;
  }
}
