// BasisCurves, NurbsCurves and HermiteCurves, as lines with widths.

import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { getOrInsert } from '../../../base/memoize.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { type Basis, CurveBuilder, nurbsSamples, sampled, stepsFor } from '../../mesh/curves.ts';
import { NumberList } from '../../number-list.ts';
import type { Prim } from '../composition/prim.ts';
import type { Numbers } from '../layer.ts';
import { elementValues, findPrimvar, type Primvar, type SurfacePrimvars } from './primvar.ts';

type Cubic = (t: number) => number[];

const BEZIER: Cubic = (t) => [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
/** The weights of four control points, and how many of them lie between one span and the next. */
const CUBICS = new Map<string, { weights: Cubic; step: number }>([
  ['bezier', { weights: BEZIER, step: 3 }],
  [
    'bspline',
    {
      weights: (t) =>
        [(1 - t) ** 3, 3 * t ** 3 - 6 * t * t + 4, -3 * t ** 3 + 3 * t * t + 3 * t + 1, t ** 3].map(
          (weight) => weight / 6,
        ),
      step: 1,
    },
  ],
  [
    'catmullRom',
    {
      weights: (t) =>
        [-t * (1 - t) ** 2, 3 * t ** 3 - 5 * t * t + 2, -3 * t ** 3 + 4 * t * t + t, t * t * (t - 1)].map(
          (weight) => weight / 2,
        ),
      step: 1,
    },
  ],
]);

export const CURVE_ATTRIBUTES =
  'points curveVertexCounts type basis wrap widths primvars:widths tangents order knots ranges pointWeights'.split(' ');

export const isCurves = ({ typeName }: Prim): boolean => /^(Basis|Nurbs|Hermite)Curves$/.test(typeName);

const alongSpans = (spans: number, steps: number, basisAt: (span: number, t: number) => Basis): Basis[] =>
  Array.from({ length: spans > 0 ? spans * steps + 1 : 0 }, (_, at) => {
    const span = Math.min(spans - 1, Math.floor(at / steps));
    return basisAt(span, at / steps - span);
  });

function basisSamples(prim: Prim, count: number, steps: number): Basis[] {
  const wrap = prim.token('wrap');
  const cubic = prim.token('type') === 'linear' ? undefined : CUBICS.get(prim.token('basis') ?? 'bezier');
  const isPinned = wrap === 'pinned' && cubic?.step === 1;
  if (!cubic || count < (isPinned ? 2 : wrap === 'periodic' ? 3 : 4))
    return Array.from({ length: count + Number(wrap === 'periodic') }, (_, at) => [{ index: at % count, weight: 1 }]);
  const { weights, step } = cubic;
  const spans = isPinned ? count - 1 : Math.floor(wrap === 'periodic' ? count / step : (count - 4) / step + 1);
  // A pinned curve has a phantom point before its first and after its last: the neighbour, mirrored.
  const mirrored = (end: number, neighbour: number, weight: number): Basis => [
    { index: end, weight: 2 * weight },
    { index: neighbour, weight: -weight },
  ];
  return alongSpans(spans, steps, (span, t) =>
    weights(t).flatMap((weight, at) => {
      const index = span * step + at - Number(isPinned);
      if (index < 0) return mirrored(0, 1, weight);
      return isPinned && index === count ? mirrored(count - 1, count - 2, weight) : { index: index % count, weight };
    }),
  );
}

/** Indices from `count` on are tangents. */
const hermiteSamples = (count: number, steps: number): Basis[] =>
  alongSpans(count - 1, steps, (span, t) => {
    const [a, b, c, d] = BEZIER(t);
    return [
      { index: span, weight: a + b },
      { index: span + 1, weight: c + d },
      { index: count + span, weight: b / 3 },
      { index: count + span + 1, weight: -c / 3 },
    ];
  });

/** Gives the samples of one curve after another. `first` is the place of its first control point. */
function samplerOf(prim: Prim, steps: number): (curve: number, first: number, count: number) => Basis[] {
  if (prim.typeName === 'HermiteCurves') return (_, __, count) => hermiteSamples(count, steps);
  if (prim.typeName === 'BasisCurves') {
    const known = new Map<number, Basis[]>();
    return (_, __, count) => getOrInsert(known, count, () => basisSamples(prim, count, steps));
  }
  const [orders, allKnots, ranges, pulls] = ['order', 'knots', 'ranges', 'pointWeights'].map((name) =>
    prim.numbers(name),
  );
  let firstKnot = 0;
  return (curve, first, count) => {
    const order = orders?.[curve] ?? 0;
    const knots = allKnots?.subarray(firstKnot, firstKnot + count + order) ?? [];
    firstKnot += count + order;
    const range =
      ranges?.[2 * curve + 1] === undefined ? undefined : ([ranges[2 * curve], ranges[2 * curve + 1]] as const);
    return nurbsSamples({ knots, order, count, range, pullOf: (index) => pulls?.[first + index] ?? 1 }, steps);
  };
}

export function readCurves(prim: Prim, { color, uv0 }: SurfacePrimvars): Geometry | undefined {
  const [points, counts, tangents] = ['points', 'curveVertexCounts', 'tangents'].map((name) => prim.numbers(name));
  if (!points || !counts) return undefined;
  const total = Math.floor(points.length / 3);
  const samplesOf = samplerOf(prim, stepsFor(total));
  const ownWidths = prim.numbers('widths');
  const widths =
    findPrimvar(prim, 'widths') ?? (ownWidths && { name: '', values: ownWidths, width: 1, per: 'point' as const });
  const layers = [widths, color, uv0].map(
    (primvar, at) => primvar && new Carried(primvar, [1, 4, 2][at], counts, total),
  );
  const builder = new CurveBuilder(prim.path);
  for (let curve = 0, first = 0; curve < counts.length; first += counts[curve++]) {
    const count = counts[curve];
    if (!(Number.isInteger(count) && count >= 0 && first + count <= total))
      throw new SqError('bad-file', text.usd.badCurves);
    const samples = count > 1 ? samplesOf(curve, first, count) : [];
    builder.add(samples, (index, axis) =>
      index < count ? points[3 * (first + index) + axis] : (tangents?.[3 * (first + index - count) + axis] ?? 0),
    );
    for (const layer of layers) layer?.add(samples, curve, first, count);
  }
  const [sampledWidths, colors, uvs] = layers.map((layer) => layer?.values.view());
  for (let alpha = 3; colors && alpha < colors.length; alpha += 4) colors[alpha] = 1;
  return { ...builder.geometry(), widths: sampledWidths, colors, uv0: uvs };
}

/** A primvar at each sample. Its length tells whether it has a value for each point, each curve or each end of a span. */
class Carried {
  readonly values = new NumberList(Float32Array);
  readonly #given: Float32Array;
  readonly #length: number;

  constructor(
    primvar: Primvar,
    private readonly width: number,
    private readonly counts: Numbers,
    private readonly total: number,
  ) {
    this.#length = primvar.indices?.length ?? Math.floor(primvar.values.length / primvar.width);
    this.#given = elementValues({ ...primvar, per: 'point' }, this.#length, width);
  }

  add(samples: readonly Basis[], curve: number, first: number, count: number): void {
    const [length, curves] = [this.#length, this.counts.length];
    const start = length === curves ? curve : Math.floor((first * length) / this.total);
    const own = length === curves ? 1 : Math.max(1, Math.round((count * length) / this.total));
    for (const [at, basis] of samples.entries()) {
      const place = ((own - 1) * at) / (samples.length - 1);
      const between: Basis = [
        { index: start + Math.floor(place), weight: 1 - (place % 1) },
        { index: start + Math.ceil(place), weight: place % 1 },
      ];
      const mixed =
        length === this.total
          ? basis.flatMap(({ index, weight }) => (index < count ? { index: first + index, weight } : []))
          : between;
      for (let lane = 0; lane < this.width; lane++)
        this.values.push(sampled(mixed, (index) => this.#given[Math.min(index, length - 1) * this.width + lane] || 0));
    }
  }
}
