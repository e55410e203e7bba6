// The modifiers that bend a mesh to another object: a lattice or a curve.
import { invert, transformPoint } from '../../../math/matrix.ts';
import { add, distanceBetween, normalize, scale, subtract, type Vec3 } from '../../../math/vector.ts';
import { framesAlong } from '../curves/frames.ts';
import { readSplines } from '../curves/splines.ts';
import { hasBits } from '../fields.ts';
import { boundsOf, deformed, transformedPoints, tripleAt } from '../mesh/mesh.ts';
import { blendTowards } from './deformers.ts';
import { type Modifier, weightsFor } from './modifier.ts';

const INVERTS_GROUP = 1;
const [LINEAR, B_SPLINE] = [0, 2];
const CURVE_FLAGS = { stretches: 128, ignoresBounds: 64, scalesByRadius: 4096 };

/** The weights of four points in a row, at `t` between the middle two. */
function splineWeights(type: number, t: number): number[] {
  const [t2, t3] = [t * t, t * t * t];
  if (type === LINEAR) return [0, 1 - t, t, 0];
  if (type === B_SPLINE)
    return [(1 - t) ** 3, 3 * t3 - 6 * t2 + 4, -3 * t3 + 3 * t2 + 3 * t + 1, t3].map((sixths) => sixths / 6);
  return [-t3 + 2 * t2 - t, 3 * t3 - 5 * t2 + 2, -3 * t3 + 4 * t2 + t, t3 - t2].map((halves) => halves / 2);
}

export const latticeDeform: Modifier = (mesh, settings, { libraries, localFrom, omit }) => {
  const cage = libraries.at(settings, 'object');
  const lattice = cage && libraries.at(cage, 'data');
  const points = lattice?.array('def')?.floats('vec');
  if (!cage || !lattice || !points) return mesh;
  if (cage.list('modifiers').length > 0 || lattice.address('key') !== 0n) omit('Lattice');
  const axes = [...'uvw'].map((letter) => {
    const [count, first, step, type] = ['pnts', 'f', 'd', 'type'].map((field) => lattice.number(field + letter));
    return { count, first, step, type };
  });
  const [localFromCage, cageFromLocal] = [localFrom(cage), invert(localFrom(cage))];
  const weightAt = weightsFor(mesh, settings, hasBits(settings, 'flag', INVERTS_GROUP));
  return deformed(mesh, (position, point) => {
    const given = transformPoint(cageFromLocal, position);
    const [us, vs, ws] = axes.map(({ count, first, step, type }, axis) => {
      const place = count > 1 ? (given[axis] - first) / step : 0;
      return splineWeights(type, place - Math.floor(place)).map((weight, at) => {
        const index = Math.min(Math.max(Math.floor(place) + at - 1, 0), count - 1);
        return { index, weight, rest: first + index * step };
      });
    });
    let moved = given;
    for (const w of ws) {
      for (const v of vs) {
        for (const u of us) {
          const at = 4 * (u.index + axes[0].count * (v.index + axes[1].count * w.index));
          const shift: Vec3 = [points[at] - u.rest, points[at + 1] - v.rest, points[at + 2] - w.rest];
          moved = add(moved, scale(shift, u.weight * v.weight * w.weight));
        }
      }
    }
    return blendTowards(
      position,
      transformPoint(localFromCage, moved),
      settings.number('strength', 1) * weightAt(point),
    );
  });
};

export const curveDeform: Modifier = (mesh, settings, { libraries, localFrom, omit }) => {
  const guide = libraries.at(settings, 'object');
  const curve = guide && libraries.at(guide, 'data');
  const [spline] = curve ? readSplines(curve) : [];
  if (!guide || !curve || !spline) return mesh;
  if (guide.list('modifiers').length > 0) omit('Curve');
  const frames = framesAlong(spline, curve);
  if (spline.isClosed) frames.push(frames[0]);
  const distances = [0];
  for (let at = 1; at < frames.length; at++)
    distances.push(distances[at - 1] + distanceBetween(frames[at - 1].position, frames[at].position));
  const length = distances[distances.length - 1];
  if (!(length > 0)) return mesh;

  const has = (flag: number): boolean => hasBits(curve, 'flag', flag);
  const direction = Math.min(Math.max(settings.number('defaxis') - 1, 0), 5);
  const [axis, sign] = [direction % 3, direction < 3 ? 1 : -1];
  const [sideAxis, upAxis] = [(axis + 3 + sign) % 3, (axis + 3 - sign) % 3];
  const localFromGuide = localFrom(guide);
  const given = transformedPoints(mesh.positions, invert(localFromGuide));
  const bounds = boundsOf(given);
  const [low, high] = has(CURVE_FLAGS.ignoresBounds)
    ? sign > 0
      ? [0, 1]
      : [-1, 0]
    : [bounds.low[axis], bounds.high[axis]];
  const weightAt = weightsFor(mesh, settings, hasBits(settings, 'flag', INVERTS_GROUP));
  return deformed(mesh, (position, point) => {
    const own = tripleAt(given, point);
    const reach =
      (sign > 0 ? own[axis] - low : high - own[axis]) * (has(CURVE_FLAGS.stretches) ? length / (high - low) : 1);
    const distance = spline.isClosed ? reach - length * Math.floor(reach / length) : reach;
    const at = spanHolding(distances, distance);
    const [from, to, share] = [
      frames[at],
      frames[at + 1],
      (distance - distances[at]) / (distances[at + 1] - distances[at] || 1),
    ];
    const within = Math.min(Math.max(share, 0), 1);
    const size = has(CURVE_FLAGS.scalesByRadius) ? from.radius + (to.radius - from.radius) * within : 1;
    const aside = scale(normalize(blendTowards(from.side, to.side, within)), sign * own[sideAxis] * size);
    const above = scale(normalize(blendTowards(from.up, to.up, within)), sign * own[upAxis] * size);
    const middle = add(from.position, scale(subtract(to.position, from.position), share));
    return blendTowards(position, transformPoint(localFromGuide, add(middle, add(aside, above))), weightAt(point));
  });
};

/** The first or last span also holds what lies beyond it. */
function spanHolding(distances: readonly number[], distance: number): number {
  let [low, high] = [0, distances.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (distances[middle] <= distance) low = middle;
    else high = middle;
  }
  return low;
}
