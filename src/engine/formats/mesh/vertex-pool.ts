import { NumberList } from '../number-list.ts';

export const ABSENT = -1;
/** The tip of a cone may have thousands of normals. Past this many, a repeated vertex is cheaper than the search. */
const LONGEST_SEARCH = 32;

/**
 * Numbers the distinct variants of each position, so that corners which agree share a vertex.
 * The vertices of a position are chained, which is several times faster than hashing them.
 */
export class VertexPool {
  /** Per vertex, what it was made from. */
  readonly positions = new NumberList(Int32Array);
  readonly variants = new NumberList(Int32Array);
  readonly #older = new NumberList(Int32Array);
  readonly #newest: Int32Array;

  constructor(
    positionCount: number,
    private readonly agree: (variant: number, other: number) => boolean = (variant, other) => variant === other,
  ) {
    this.#newest = new Int32Array(positionCount).fill(ABSENT);
  }

  vertex(position: number, variant: number): number {
    let vertex = this.#newest[position];
    for (let tries = 0; vertex !== ABSENT && tries < LONGEST_SEARCH; tries++) {
      if (this.agree(variant, this.variants.values[vertex])) return vertex;
      vertex = this.#older.values[vertex];
    }
    this.positions.push(position);
    this.variants.push(variant);
    this.#older.push(this.#newest[position]);
    this.#newest[position] = this.positions.length - 1;
    return this.positions.length - 1;
  }

  /** Starts again for the next part of the same mesh, in time proportional to the last part. */
  clear(): void {
    for (let vertex = 0; vertex < this.positions.length; vertex++) this.#newest[this.positions.values[vertex]] = ABSENT;
    this.positions.length = this.variants.length = this.#older.length = 0;
  }
}

/** The `width` numbers of `source` that each index names; zeros for an index out of range. */
export function gather(source: ArrayLike<number>, width: number, indices: ArrayLike<number>): Float32Array {
  const gathered = new Float32Array(indices.length * width);
  for (let at = 0; at < indices.length; at++) {
    const from = indices[at] * width;
    if (from < 0 || from + width > source.length) continue;
    for (let lane = 0; lane < width; lane++) gathered[at * width + lane] = source[from + lane];
  }
  return gathered;
}
