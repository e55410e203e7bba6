import { rotation, transformPoint } from '../../../math/matrix.ts';
import { add, cross, dot, normalize, scale, subtract, type Vec3 } from '../../../math/vector.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { isFlat, type Spline, type SplinePoint } from './splines.ts';

/** A point of a spline, with the directions to its left and above it. */
export interface Frame extends SplinePoint {
  side: Vec3;
  up: Vec3;
}

const Z: Vec3 = [0, 0, 1];
const Z_UP = 0;
const SHARPEST_MITRE = 0.05;

const turned = (direction: Vec3, axis: Vec3, angle: number): Vec3 => transformPoint(rotation(axis, angle), direction);

function squareTo(tangent: Vec3, wanted: Vec3): Vec3 {
  const rest = subtract(wanted, scale(tangent, dot(wanted, tangent)));
  return Math.hypot(...rest) > 1e-4 ? normalize(rest) : normalize(cross(tangent, [1, 0, 0]));
}

/** On a flat curve, `side` grows at a bend, so that an outline keeps its distance. Otherwise the frames twist least. */
export function framesAlong({ points, isClosed }: Spline, curve: BlendStruct): Frame[] {
  const count = points.length;
  const stepFrom = (at: number): Vec3 => {
    const from = isClosed ? (at + count) % count : Math.min(Math.max(at, 0), count - 2);
    return normalize(subtract(points[(from + 1) % count].position, points[from].position));
  };
  const tangents = points.map((_, at) => normalize(add(stepFrom(at - 1), scale(stepFrom(at), 1 + 1e-6))));
  if (isFlat(curve)) {
    return points.map((point, at) => {
      const mitre = Math.max(dot(tangents[at], stepFrom(at)), SHARPEST_MITRE);
      return { ...point, side: scale(cross(Z, tangents[at]), 1 / mitre), up: Z };
    });
  }

  const carried = (up: Vec3, from: Vec3, to: Vec3): Vec3 =>
    squareTo(to, subtract(up, scale(add(from, to), dot(up, to) / Math.max(1 + dot(from, to), 1e-6))));
  const staysUpright = curve.number('twist_mode') === Z_UP;
  const ups = [squareTo(tangents[0], Z)];
  for (let at = 1; at < count; at++) {
    ups.push(staysUpright ? squareTo(tangents[at], Z) : carried(ups[at - 1], tangents[at - 1], tangents[at]));
  }
  // The twist that is left after going once round a loop is spread over it.
  const back = carried(ups[count - 1], tangents[count - 1], tangents[0]);
  const slip = isClosed && !staysUpright ? Math.atan2(dot(cross(back, ups[0]), tangents[0]), dot(back, ups[0])) : 0;
  return points.map((point, at) => {
    const up = turned(ups[at], tangents[at], point.tilt + (slip * at) / count);
    return { ...point, side: cross(up, tangents[at]), up };
  });
}
