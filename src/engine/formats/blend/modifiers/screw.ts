import { checkLimit } from '../../../base/limits.ts';
import { multiply, rotation, transformPoint, translation } from '../../../math/matrix.ts';
import { TURN } from '../../../math/scalars.ts';
import { add, column, cross, dot, IDENTITY, normalize, scale, subtract } from '../../../math/vector.ts';
import { findEdges } from '../../mesh/edges.ts';
import { polygonOfCorners } from '../../mesh/polygon-mesh.ts';
import { ABSENT } from '../../mesh/vertex-pool.ts';
import { hasBits } from '../fields.ts';
import { pointCount, tripleAt, withChanged, without } from '../mesh/mesh.ts';
import { MeshBuilder } from '../mesh/mesh-builder.ts';
import type { Modifier } from './modifier.ts';

const FLAGS = { flips: 1, risesToObject: 4, isSmooth: 32, merges: 256 };

/** Sweeps every edge about an axis. */
export const screw: Modifier = (given, settings, { libraries, localFrom, file }) => {
  const mesh = without(given, 'normal', 'packedNormal');
  const has = (flag: number): boolean => hasBits(settings, 'flag', flag);
  const pivot = libraries.at(settings, 'ob_axis');
  const frame = pivot ? localFrom(pivot) : IDENTITY;
  const [axis, origin] = [normalize(column(frame, settings.number('axis') % 3)), column(frame, 3)];
  const turns = Math.max(1, settings.number('iter'));
  const rise = turns * (pivot && has(FLAGS.risesToObject) ? dot(origin, axis) : settings.number('screw_ofs'));
  const [angle, steps] = [turns * settings.number('angle'), turns * Math.max(1, settings.number('render_steps'))];
  const isClosed = Math.abs(rise) < 1e-5 && Math.abs(Math.abs(angle) - TURN) < 1e-5 && steps > 2;
  const [edges, faces, count] = [findEdges(mesh), polygonOfCorners(mesh), pointCount(mesh)];
  checkLimit('triangles', 2 * steps * Math.max(edges.count, count), file.path);

  const builder = new MeshBuilder(mesh);
  const rings = isClosed ? steps : steps + 1;
  for (let ring = 0; ring < rings; ring++) {
    const turned = multiply(rotation(axis, (angle * ring) / steps), translation(scale(origin, -1)));
    const shift = add(origin, scale(axis, (rise * ring) / steps));
    for (let point = 0; point < count; point++) {
      builder.point(point, add(transformPoint(turned, tripleAt(mesh.positions, point)), shift));
    }
  }
  const reach = has(FLAGS.merges) && Math.abs(rise) < 1e-5 ? settings.number('merge_dist') : -1;
  const isOnAxis = (point: number): boolean =>
    Math.hypot(...cross(subtract(tripleAt(mesh.positions, point), origin), axis)) <= reach;
  const at = (corner: number, ring: number): number =>
    mesh.corners[corner] + (isOnAxis(mesh.corners[corner]) ? 0 : count * (ring % rings));
  for (const side of edges.firstSides.subarray(0, edges.count)) {
    const [from, to] = has(FLAGS.flips) ? [edges.next[side], side] : [side, edges.next[side]];
    for (let ring = 0; ring < steps; ring++) {
      for (const [corner, step] of [
        [from, 0],
        [from, 1],
        [to, 1],
        [to, 0],
      ])
        builder.corner(at(corner, ring + step), corner, ABSENT);
      builder.face(faces[side]);
    }
  }
  return withChanged(builder.finish(), 'flat', 'face', () => Number(!has(FLAGS.isSmooth)));
};
