// Lines and curves, for every loader. They are kept as points and the segments between them.

import { checkLimit } from '../../base/limits.ts';
import { mix } from '../../math/scalars.ts';
import type { Geometry } from '../../scene/scene.ts';
import { NumberList } from '../number-list.ts';

/** The control points that count at one place along a curve, and their weights. */
export type Basis = { index: number; weight: number }[];

export const HIGHEST_ORDER = 64;
/** Curves are sampled more coarsely as a file's points near this many. */
const MANY_POINTS = 400_000;
const MOST_STEPS = 12;

/** How many segments each span of a curve gets, in a file that has so many spans. */
export const stepsFor = (spans: number): number => Math.max(1, Math.min(MOST_STEPS, Math.floor(MANY_POINTS / spans)));

/** Adds the segments of a line through these points. */
export function addStrip(segments: NumberList<Int32Array>, points: ArrayLike<number>, isClosed = false): void {
  for (let at = 1; at < points.length + Number(isClosed); at++) {
    segments.push(points[at - 1]);
    segments.push(points[at % points.length]);
  }
}

/** By the recursion of Cox and de Boor. `spans` counts the control points, with those that a closed curve repeats. */
export function nurbsBasis(knots: ArrayLike<number>, order: number, spans: number, t: number): Basis {
  let [span, above] = [order - 1, spans];
  while (above - span > 1) {
    const middle = (span + above) >> 1;
    if (knots[middle] <= t && knots[middle] < knots[spans]) span = middle;
    else above = middle;
  }
  let weights = [1];
  for (let degree = 1; degree < order; degree++) {
    const lower = weights;
    const rise = (first: number): number => (t - knots[first]) / (knots[first + degree] - knots[first]) || 0;
    weights = Array.from({ length: degree + 1 }, (_, at) => {
      const first = span - degree + at;
      return (at > 0 ? lower[at - 1] * rise(first) : 0) + (at < degree ? lower[at] * (1 - rise(first + 1)) : 0);
    });
  }
  return weights.map((weight, at) => ({ index: span - order + 1 + at, weight }));
}

export interface Nurbs {
  knots: ArrayLike<number>;
  order: number;
  /** Control points. Where the knots call for more, the first ones come again. */
  count: number;
  pullOf?(index: number): number;
  /** The part to draw. Default: all. */
  range?: readonly [number, number];
}

/** Samples from knot to knot, so that corners are kept. None if the knots do not fit. */
export function nurbsSamples({ knots, order, count, pullOf, range }: Nurbs, steps: number): Basis[] {
  const spans = knots.length - order;
  if (!(Number.isInteger(order) && order >= 2 && order <= HIGHEST_ORDER && spans >= order && count > 0)) return [];
  const [from, to] = [
    Math.max(range?.[0] ?? -Infinity, knots[order - 1]),
    Math.min(range?.[1] ?? Infinity, knots[spans]),
  ];
  const places = [from];
  for (let span = order - 1; span < spans; span++) {
    const [start, end] = [Math.max(from, knots[span]), Math.min(to, knots[span + 1])];
    const cuts = order === 2 ? 1 : steps;
    for (let step = 1; end > start && step <= cuts; step++) places.push(mix(start, end, step / cuts));
  }
  return places.map((t) => {
    const pulled = nurbsBasis(knots, order, spans, t).map(({ index, weight }) => ({
      index: index % count,
      weight: weight * (pullOf?.(index % count) ?? 1),
    }));
    const total = pulled.reduce((sum, { weight }) => sum + weight, 0) || 1;
    return pulled.map(({ index, weight }) => ({ index, weight: weight / total }));
  });
}

/** The knots that make a chain of Bézier spans a NURBS. */
export const bezierKnots = (ends: readonly number[], degree: number): number[] =>
  ends.flatMap((end, at) => new Array<number>(degree + Number(at === 0 || at === ends.length - 1)).fill(end));

/** One lane of the value at a sample. `valueOf` gives that lane of a control point. */
export const sampled = (basis: Basis, laneOf: (index: number) => number): number =>
  basis.reduce((sum, { index, weight }) => sum + weight * laneOf(index), 0);

/** Collects sampled curves into one geometry. */
export class CurveBuilder {
  readonly #positions = new NumberList(Float32Array);
  readonly #segments = new NumberList(Int32Array);

  constructor(private readonly path: string) {}

  /** `laneOf` gives a coordinate of one of this curve's control points. */
  add(samples: readonly Basis[], laneOf: (index: number, axis: number) => number): void {
    const first = this.#positions.length / 3;
    checkLimit('points', first + samples.length, this.path);
    for (const basis of samples)
      for (let axis = 0; axis < 3; axis++) this.#positions.push(sampled(basis, (index) => laneOf(index, axis)));
    addStrip(
      this.#segments,
      samples.map((_, at) => first + at),
    );
  }

  geometry(): Geometry {
    return linesOf(this.#positions.view(), this.#segments.view());
  }
}

/** `checkScene` drops the segments that name no point, and the points that no segment names. */
export const linesOf = (positions: Float32Array, segments: ArrayLike<number>): Geometry => ({
  topology: 'points',
  positions,
  segments: Uint32Array.from(segments),
});
