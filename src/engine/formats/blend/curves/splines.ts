// Poly, Bézier and NURBS splines as rows of points, at the resolution of a render.
import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { mix } from '../../../math/scalars.ts';
import { distanceBetween, type Vec3 } from '../../../math/vector.ts';
import { type Basis, HIGHEST_ORDER, nurbsBasis } from '../../mesh/curves.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { tripleAt } from '../mesh/mesh.ts';

export interface SplinePoint {
  position: Vec3;
  tilt: number;
  radius: number;
}

export interface Spline {
  points: SplinePoint[];
  isClosed: boolean;
  isSmooth: boolean;
  material: number;
  /** Closed splines cut holes only in those of the same group, such as one letter. */
  group: number;
}

const [BEZIER, NURBS] = [1, 4];
const CYCLIC = 1;
const SMOOTH = 1;
const VECTOR_HANDLE = 2;
/** Of one curve or text, before it is given any thickness. */
const MOST_CURVE_POINTS = 2_000_000;

export const isFlat = (curve: BlendStruct): boolean => !hasBits(curve, 'flag', 1);

export function checkCurvePoints(count: number, curve: BlendStruct): void {
  if (count > MOST_CURVE_POINTS)
    throw new SqError('limit', text.blendPreview.curveTooFine(curve.idName, MOST_CURVE_POINTS));
}

export const resolutionOf = (curve: BlendStruct, spline: BlendStruct, axis: 'u' | 'v' = 'u'): number =>
  Math.max(1, curve.number(`resol${axis}_ren`) || spline.number(`resol${axis}`));

export function readSplines(curve: BlendStruct): Spline[] {
  let total = 0;
  return curve.list('nurb').flatMap((spline) => {
    const [type, isClosed, resolution] = [
      spline.number('type') & 7,
      hasBits(spline, 'flagu', CYCLIC),
      resolutionOf(curve, spline),
    ];
    const controls = spline.structs(type === BEZIER ? 'bezt' : 'bp');
    total += controls.length * resolution;
    checkCurvePoints(total, curve);
    const all =
      type === BEZIER
        ? bezierPoints(controls, isClosed, resolution)
        : type === NURBS
          ? nurbsPoints(spline, controls, resolution)
          : controls.map(controlPoint);
    const level = isFlat(curve)
      ? all.map((point) => ({ ...point, position: [point.position[0], point.position[1], 0] as const }))
      : all;
    const points = withoutRepeats(level, isClosed);
    const material = spline.number('mat_nr');
    return points.length > 1
      ? [{ points, isClosed, isSmooth: hasBits(spline, 'flag', SMOOTH), material, group: material }]
      : [];
  });
}

export function withoutRepeats(points: readonly SplinePoint[], isClosed: boolean): SplinePoint[] {
  const isApart = (a: SplinePoint, b: SplinePoint): boolean => distanceBetween(a.position, b.position) > 1e-6;
  const kept = points.filter((point, at) => at === 0 || isApart(point, points[at - 1]));
  return isClosed && kept.length > 1 && !isApart(kept[0], kept[kept.length - 1]) ? kept.slice(0, -1) : kept;
}

export function curveLength(curve: BlendStruct): number {
  const [{ points = [], isClosed = false } = {}] = readSplines(curve);
  const path = isClosed ? [...points, points[0]] : points;
  return path.slice(1).reduce((sum, point, at) => sum + distanceBetween(point.position, path[at].position), 0);
}

const controlPoint = (control: BlendStruct): SplinePoint => ({
  position: tripleAt(control.numbers('vec'), control.type === 'BezTriple' ? 1 : 0),
  tilt: control.number('alfa'),
  radius: control.number('radius', 1),
});

export function weightedSum(points: readonly Vec3[], weights: readonly number[]): Vec3 {
  const lane = (axis: number): number => points.reduce((sum, point, at) => sum + point[axis] * weights[at], 0);
  return [lane(0), lane(1), lane(2)];
}

export const onCubic = (points: readonly Vec3[], t: number): Vec3 =>
  weightedSum(points, [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3]);

function bezierPoints(controls: readonly BlendStruct[], isClosed: boolean, resolution: number): SplinePoint[] {
  return controls.flatMap((control, at) => {
    const next = controls[at + 1] ?? (isClosed ? controls[0] : undefined);
    const from = controlPoint(control);
    if (!next || (control.number('h2') === VECTOR_HANDLE && next.number('h1') === VECTOR_HANDLE)) return [from];
    const to = controlPoint(next);
    const hull = [from.position, tripleAt(control.numbers('vec'), 2), tripleAt(next.numbers('vec'), 0), to.position];
    return Array.from({ length: resolution }, (_, step) => {
      const t = step / resolution;
      return { position: onCubic(hull, t), tilt: mix(from.tilt, to.tilt, t), radius: mix(from.radius, to.radius, t) };
    });
  });
}

/** Evenly through the knots of one direction. */
export function nurbsBases(spline: BlendStruct, axis: 'u' | 'v', samples: number): Basis[] {
  const [count, isClosed] = [spline.number(`pnts${axis}`), hasBits(spline, `flag${axis}`, CYCLIC)];
  const order = Math.min(spline.number(`order${axis}`), count, HIGHEST_ORDER);
  const spans = count + (isClosed ? order - 1 : 0);
  const knots = spline.array(`knots${axis}`)?.floats();
  if (order < 2 || !knots || knots.length < spans + order) return [];
  return Array.from({ length: samples }, (_, sample) => {
    const t = mix(knots[order - 1], knots[spans], sample / (isClosed ? samples : Math.max(1, samples - 1)));
    return nurbsBasis(knots, order, spans, t).map(({ index, weight }) => ({ index: index % count, weight }));
  });
}

/** Returns the point of a basis. The fourth coordinate of a control point is its own weight. */
export function nurbsOver(controls: readonly BlendStruct[]): (basis: Basis) => SplinePoint {
  const [points, pulls] = [controls.map(controlPoint), controls.map((control) => control.numbers('vec')[3])];
  return (basis) => {
    const total = basis.reduce((sum, { index, weight }) => sum + weight * pulls[index], 0) || 1;
    const shares = basis.map(({ index, weight }) => (weight * pulls[index]) / total);
    const mean = (name: 'tilt' | 'radius'): number =>
      basis.reduce((sum, { index }, at) => sum + points[index][name] * shares[at], 0);
    return {
      position: weightedSum(
        basis.map(({ index }) => points[index].position),
        shares,
      ),
      tilt: mean('tilt'),
      radius: mean('radius'),
    };
  };
}

function nurbsPoints(spline: BlendStruct, controls: readonly BlendStruct[], resolution: number): SplinePoint[] {
  if (controls.length < spline.number('pntsu')) return [];
  const spans = spline.number('pntsu') - (hasBits(spline, 'flagu', CYCLIC) ? 0 : 1);
  return nurbsBases(spline, 'u', spans * resolution).map(nurbsOver(controls));
}
