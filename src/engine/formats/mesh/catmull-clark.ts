// One step of Catmull and Clark's subdivision, with the creases of DeRose, Kass and Truong 1998.
import { type Edges, findEdges } from './edges.ts';
import type { Polygons } from './polygon-mesh.ts';

/** `smooth` rounds a border off, `corners` keeps the points that only one polygon has, and `fixed` keeps all of it. */
export type Border = 'smooth' | 'corners' | 'fixed';

/** Polygons over numbered points, which may stand for positions, UVs or anything else. */
export interface Cage extends Polygons {
  pointCount: number;
  border: Border;
  /** For each side: for how many steps its edge stays sharp. */
  creases?: ArrayLike<number>;
  /** The same for each point. */
  peaks?: ArrayLike<number>;
}

/** A sharpness that never wears off. */
export const EVER_SHARP = 10;

const wornDown = (sharpness: number): number => (sharpness >= EVER_SHARP ? sharpness : Math.max(0, sharpness - 1));

/**
 * What one step makes of a cage. Its points keep their numbers, and are followed by one for each edge and one for each
 * polygon. Each corner becomes a quad, of which the first and last sides are halves of the two at that corner.
 */
export class Refinement {
  readonly #cage: Cage;
  readonly #edges: Edges;
  readonly #edgeSharpness: Float32Array;
  readonly #pointSharpness: Float32Array;
  readonly #valences: Int32Array;

  constructor(cage: Cage) {
    const { corners, pointCount, creases, peaks, border } = cage;
    const edges = findEdges(cage);
    const sharpness = new Float32Array(edges.count);
    for (let side = 0; side < corners.length; side++) {
      const edge = edges.ofSides[side];
      sharpness[edge] = edges.uses[edge] === 2 ? Math.max(sharpness[edge], creases?.[side] ?? 0) : EVER_SHARP;
    }
    this.#cage = cage;
    this.#edges = edges;
    this.#edgeSharpness = sharpness;
    this.#pointSharpness = peaks ? Float32Array.from(peaks) : new Float32Array(pointCount);
    const valences = new Int32Array(pointCount);
    this.#valences = valences;
    this.#forEachEdge((_, from, to) => {
      valences[from]++;
      valences[to]++;
    });
    this.#forEachEdge((edge, from, to) => {
      if (edges.uses[edge] !== 1 || border === 'smooth') return;
      for (const point of [from, to]) {
        if (border === 'fixed' || valences[point] === 2) this.#pointSharpness[point] = EVER_SHARP;
      }
    });
  }

  get #finerCount(): number {
    return this.#cage.pointCount + this.#edges.count + this.#cage.sizes.length;
  }

  finerCage(): Cage {
    const { corners, sizes, pointCount, border, peaks } = this.#cage;
    const { ofSides, previous, count } = this.#edges;
    const quads = new Int32Array(4 * corners.length);
    for (let polygon = 0, corner = 0; polygon < sizes.length; polygon++) {
      for (const end = corner + sizes[polygon]; corner < end; corner++) {
        quads[4 * corner] = corners[corner];
        quads[4 * corner + 1] = pointCount + ofSides[corner];
        quads[4 * corner + 2] = pointCount + count + polygon;
        quads[4 * corner + 3] = pointCount + ofSides[previous[corner]];
      }
    }
    const creases =
      this.#cage.creases &&
      this.halveSides(
        Float32Array.from(ofSides, (edge) => wornDown(this.#edgeSharpness[edge])),
        0,
      );
    return {
      corners: quads,
      sizes: new Int32Array(corners.length).fill(4),
      pointCount: this.#finerCount,
      border,
      creases,
      peaks: peaks && new Float32Array(this.#finerCount).map((_, point) => wornDown(peaks[point] ?? 0)),
    };
  }

  /** A number for each side, handed to its two halves. The new sides inside a polygon get `inner`. */
  halveSides(values: ArrayLike<number>, inner: number): Float32Array {
    const halves = new Float32Array(4 * values.length).fill(inner);
    for (let side = 0; side < values.length; side++) {
      halves[4 * side] = values[side];
      halves[4 * side + 3] = values[this.#edges.previous[side]];
    }
    return halves;
  }

  /** The values, `width` to a point, for the finer cage, without any rounding off. */
  linear(values: ArrayLike<number>, width: number): Float32Array {
    const { corners, sizes, pointCount } = this.#cage;
    const finer = new Float32Array(this.#finerCount * width);
    finer.set(values);
    for (let lane = 0; lane < width; lane++) {
      this.#forEachEdge((edge, from, to) => {
        finer[(pointCount + edge) * width + lane] = (values[from * width + lane] + values[to * width + lane]) / 2;
      });
      for (let polygon = 0, corner = 0; polygon < sizes.length; polygon++) {
        let sum = 0;
        for (const end = corner + sizes[polygon]; corner < end; corner++) sum += values[corners[corner] * width + lane];
        finer[(pointCount + this.#edges.count + polygon) * width + lane] = sum / sizes[polygon];
      }
    }
    return finer;
  }

  /** The values for the finer cage. */
  smooth(values: ArrayLike<number>, width: number): Float32Array {
    const { pointCount } = this.#cage;
    const finer = this.linear(values, width);
    const [now, after] = [this.#countSharp(0), this.#countSharp(1)];
    const shares = this.#sharesOfPresentRule(after);
    for (let lane = 0; lane < width; lane++) {
      const { ends, middles, middlesAtEdges } = this.#surroundings(values, width, lane);
      const [sharpNow, sharpAfter] = [0, 1].map((least) => this.#sharpEnds(values, width, lane, least));
      for (let edge = 0; edge < this.#edges.count; edge++) {
        const at = (pointCount + edge) * width + lane;
        finer[at] += Math.max(0, 1 - this.#edgeSharpness[edge]) * (middlesAtEdges[edge] / 4 - finer[at] / 2);
      }
      for (let point = 0; point < pointCount; point++) {
        const own = values[point * width + lane];
        const valence = this.#valences[point];
        if (valence === 0) continue;
        const rounded = ((valence - 2) * own + (ends[point] + middles[point]) / valence) / valence;
        const present = byRule(now[point], rounded, (6 * own + sharpNow[point]) / 8, own);
        const later = byRule(after[point], rounded, (6 * own + sharpAfter[point]) / 8, own);
        finer[point * width + lane] = later + (present - later) * shares[point];
      }
    }
    return finer;
  }

  /** Where endless steps would take this cage's own points (Halstead, Kass and DeRose 1993). It must be all quads. */
  limit(values: ArrayLike<number>, width: number): Float32Array {
    const limits = Float32Array.from(values);
    const counts = this.#countSharp(0);
    const dullest = this.#pointSharpness.map((sharpness) => sharpness || EVER_SHARP);
    this.#forEachEdge((edge, from, to) => {
      if (this.#edgeSharpness[edge] === 0) return;
      for (const point of [from, to]) {
        if (this.#pointSharpness[point] === 0) dullest[point] = Math.min(dullest[point], this.#edgeSharpness[edge]);
      }
    });
    for (let lane = 0; lane < width; lane++) {
      const { ends, middles } = this.#surroundings(values, width, lane);
      const sharpEnds = this.#sharpEnds(values, width, lane, 0);
      for (let point = 0; point < counts.length; point++) {
        const own = values[point * width + lane];
        const valence = this.#valences[point];
        if (valence === 0) continue;
        const rounded =
          (valence * (valence - 1) * own + 2 * ends[point] + 4 * middles[point]) / (valence * (valence + 5));
        const sharp = byRule(counts[point], rounded, (4 * own + sharpEnds[point]) / 6, own);
        limits[point * width + lane] = sharp + (rounded - sharp) * roundingLeft(dullest[point]);
      }
    }
    return limits;
  }

  #forEachEdge(visit: (edge: number, from: number, to: number) => void): void {
    const { corners } = this.#cage;
    const { count, firstSides, next } = this.#edges;
    for (let edge = 0; edge < count; edge++) visit(edge, corners[firstSides[edge]], corners[next[firstSides[edge]]]);
  }

  /** How many edges at each point are sharper than `least`. A point that is itself so sharp counts as a corner. */
  #countSharp(least: number): Int32Array {
    const counts = Int32Array.from(this.#pointSharpness, (sharpness) => (sharpness > least ? 3 : 0));
    this.#forEachEdge((edge, from, to) => {
      if (this.#edgeSharpness[edge] <= least) return;
      counts[from]++;
      counts[to]++;
    });
    return counts;
  }

  /** Where sharpness runs out within this step, the mean of what is left says how far the sharper rule still holds. */
  #sharesOfPresentRule({ length }: Int32Array): Float32Array {
    const [sums, counts] = [new Float32Array(length), new Int32Array(length)];
    const include = (point: number, sharpness: number): void => {
      if (sharpness <= 0 || sharpness > 1) return;
      sums[point] += sharpness;
      counts[point]++;
    };
    for (let point = 0; point < length; point++) include(point, this.#pointSharpness[point]);
    this.#forEachEdge((edge, from, to) => {
      include(from, this.#edgeSharpness[edge]);
      include(to, this.#edgeSharpness[edge]);
    });
    return sums.map((sum, point) => sum / (counts[point] || 1));
  }

  /** Sums in one lane: of the far ends of each point's edges, and of the polygons' middles at each point and edge. */
  #surroundings(
    values: ArrayLike<number>,
    width: number,
    lane: number,
  ): Record<'ends' | 'middles' | 'middlesAtEdges', Float64Array> {
    const { corners, sizes, pointCount } = this.#cage;
    const [middles, middlesAtEdges] = [new Float64Array(pointCount), new Float64Array(this.#edges.count)];
    for (let polygon = 0, first = 0; polygon < sizes.length; first += sizes[polygon++]) {
      const end = first + sizes[polygon];
      let sum = 0;
      for (let corner = first; corner < end; corner++) sum += values[corners[corner] * width + lane];
      for (let corner = first; corner < end; corner++) {
        middles[corners[corner]] += sum / sizes[polygon];
        middlesAtEdges[this.#edges.ofSides[corner]] += sum / sizes[polygon];
      }
    }
    return { ends: this.#sharpEnds(values, width, lane, -1), middles, middlesAtEdges };
  }

  /** For each point, the sum of the far ends of its edges that are sharper than `least`. */
  #sharpEnds(values: ArrayLike<number>, width: number, lane: number, least: number): Float64Array {
    const sums = new Float64Array(this.#cage.pointCount);
    this.#forEachEdge((edge, from, to) => {
      if (this.#edgeSharpness[edge] <= least) return;
      sums[from] += values[to * width + lane];
      sums[to] += values[from * width + lane];
    });
    return sums;
  }
}

const byRule = (sharpEdges: number, rounded: number, onCrease: number, corner: number): number =>
  sharpEdges < 2 ? rounded : sharpEdges === 2 ? onCrease : corner;

/** Each step that a crease stays sharp halves how far it is rounded off in the end. */
const roundingLeft = (sharpness: number): number =>
  sharpness >= EVER_SHARP ? 0 : (1 - (sharpness % 1) / 2) / 2 ** Math.floor(sharpness);
