// The small modifiers that only move points.
import { invert, transformPoint } from '../../../math/matrix.ts';
import { mix } from '../../../math/scalars.ts';
import { add, column, IDENTITY, scale, subtract, type Vec3 } from '../../../math/vector.ts';
import { findEdges } from '../../mesh/edges.ts';
import { hasBits } from '../fields.ts';
import { boundsOf, deformed, mapTriples, pointCount, transformedPoints, tripleAt } from '../mesh/mesh.ts';
import { pointNormals } from '../mesh/normals.ts';
import { type Modifier, weightsFor } from './modifier.ts';

const INVERTS_GROUP = 1;
const MOST_REPEATS = 200;

export const blendTowards = (from: Vec3, to: Vec3, share: number): Vec3 => add(from, scale(subtract(to, from), share));

/** Without a texture it moves every point alike, which is how shells are grown and shrunk. */
export const displace: Modifier = (mesh, settings, { omit }) => {
  if (settings.address('texture') !== 0n) {
    omit('Displace');
    return mesh;
  }
  const [direction, reach] = [
    settings.number('direction'),
    (1 - settings.number('midlevel')) * settings.number('strength'),
  ];
  const [normals, weightAt] = [
    pointNormals(mesh),
    weightsFor(mesh, settings, hasBits(settings, 'flag', INVERTS_GROUP)),
  ];
  return deformed(mesh, (position, point) =>
    add(
      position,
      scale(direction < 3 ? column(IDENTITY, direction) : tripleAt(normals, point), reach * weightAt(point)),
    ),
  );
};

/** Draws each point towards the middles of its edges. */
export const smooth: Modifier = (mesh, settings) => {
  const { count, firstSides, next } = findEdges(mesh);
  const weightAt = weightsFor(mesh, settings, hasBits(settings, 'flag', INVERTS_GROUP));
  const strengths = [2, 4, 8].map((axis) => (hasBits(settings, 'flag', axis) ? settings.number('fac') : 0));
  let { positions } = mesh;
  for (let pass = 0; pass < Math.min(settings.number('repeat'), MOST_REPEATS); pass++) {
    const [sums, valences] = [new Float32Array(positions.length), new Int32Array(pointCount(mesh))];
    for (const side of firstSides.subarray(0, count)) {
      const ends = [mesh.corners[side], mesh.corners[next[side]]];
      for (const point of ends) {
        valences[point]++;
        for (let axis = 0; axis < 3; axis++)
          sums[3 * point + axis] += (positions[3 * ends[0] + axis] + positions[3 * ends[1] + axis]) / 2;
      }
    }
    positions = positions.map((own, at) => {
      const point = Math.floor(at / 3);
      return valences[point] > 0 ? mix(own, sums[at] / valences[point], strengths[at % 3] * weightAt(point)) : own;
    });
  }
  return deformed(mesh, (_, point) => tripleAt(positions, point));
};

const [TWIST, BEND, TAPER] = [1, 2, 3];
/** For a bend about each axis: the one that is bent, the one it bends towards, and itself. */
const BEND_AXES = [
  [2, 1, 0],
  [2, 0, 1],
  [0, 1, 2],
];

/** Twists, bends, tapers or stretches. The formulas are for the Z axis, and the other two take its place in turn. */
export const simpleDeform: Modifier = (mesh, settings, { libraries, localFrom }) => {
  const origin = libraries.at(settings, 'origin');
  const localFromOrigin = origin ? localFrom(origin) : IDENTITY;
  const [mode, axis] = [settings.number('mode'), settings.number('deform_axis', 2) % 3];
  const order = mode === BEND ? BEND_AXES[axis] : [(axis + 1) % 3, (axis + 2) % 3, axis];
  const along = mode === BEND ? 0 : 2;
  const locks = mode === BEND ? 0 : settings.number('axis') & ~(1 << axis);
  const given = transformedPoints(mesh.positions, invert(localFromOrigin));
  const { low, high } = boundsOf(given);
  const [from, to] = settings.numbers('limit').map((share) => mix(low[order[along]], high[order[along]], share));
  const rate = settings.number('factor') / Math.max(to - from, 1e-7);
  const moved = mapTriples(given, (position) => {
    const inside = order.map((lane) => ((locks >> lane) & 1 ? 0 : position[lane]));
    inside[along] = Math.min(Math.max(inside[along], from), to);
    const beyond = order.map((lane, at) => position[lane] - inside[at]);
    const result = deformAboutZ(mode, rate, tripleAt(inside, 0), tripleAt(beyond, 0));
    return [result[order.indexOf(0)], result[order.indexOf(1)], result[order.indexOf(2)]];
  });
  const weightAt = weightsFor(mesh, settings, hasBits(settings, 'flag', INVERTS_GROUP));
  return deformed(mesh, (position, point) =>
    blendTowards(position, transformPoint(localFromOrigin, tripleAt(moved, point)), weightAt(point)),
  );
};

/** `beyond` is how far the point lies outside the limits, where the shape goes straight on. */
function deformAboutZ(mode: number, rate: number, [x, y, z]: Vec3, beyond: Vec3): Vec3 {
  const angle = rate * (mode === BEND ? x : z);
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  if (mode === TWIST) return add([x * cosine - y * sine, x * sine + y * cosine, z], beyond);
  if (mode === TAPER) return add([x * (1 + angle), y * (1 + angle), z], beyond);
  if (mode !== BEND) return add([x * (1 + (z * z - 1) * rate), y * (1 + (z * z - 1) * rate), z * (1 + rate)], beyond);
  if (Math.abs(rate) < 1e-7) return add([x, y, z], beyond);
  const radius = 1 / rate - y;
  return [radius * sine + cosine * beyond[0], 1 / rate - radius * cosine + sine * beyond[0], z];
}
