import { invert, multiply, scaling, transformPoint } from '../../../math/matrix.ts';
import { add, distanceBetween, IDENTITY, type Mat4, scale, subtract } from '../../../math/vector.ts';
import { countUp } from '../../mesh/polygon-mesh.ts';
import { ABSENT } from '../../mesh/vertex-pool.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { forEachFace, type Mesh, pointCount, tripleAt, withChanged } from '../mesh/mesh.ts';
import { MeshBuilder } from '../mesh/mesh-builder.ts';
import { withPlainNormals } from '../mesh/normals.ts';
import { flipped, joined, transformed, welded } from '../mesh/operations.ts';
import type { Modifier } from './modifier.ts';

/** Of those that have one for each axis, the first. */
const FLAGS = { u: 2, axis: 8, swapsGroups: 64, staysApart: 128, bisects: 256, keepsOtherHalf: 2048 };

export const mirror: Modifier = (given, settings, { libraries, localFrom }) => {
  const pivot = libraries.at(settings, 'mirror_ob');
  const localFromPivot = pivot ? localFrom(pivot) : IDENTITY;
  let mesh = withPlainNormals(given);
  for (let axis = 0; axis < 3; axis++) {
    if (!hasBits(settings, 'flag', FLAGS.axis << axis)) continue;
    if (hasBits(settings, 'flag', FLAGS.bisects << axis)) {
      const [side, pivotFromLocal] = [
        hasBits(settings, 'flag', FLAGS.keepsOtherHalf << axis) ? -1 : 1,
        invert(localFromPivot),
      ];
      const { positions } = mesh;
      const heights = Float32Array.from(countUp(pointCount(mesh)), (point) => {
        const height = side * transformPoint(pivotFromLocal, tripleAt(positions, point))[axis];
        return Math.abs(height) <= settings.number('bisect_threshold', 0.001) ? 0 : height;
      });
      mesh = partAbove(mesh, heights);
    }
    const flip = scaling([axis === 0 ? -1 : 1, axis === 1 ? -1 : 1, axis === 2 ? -1 : 1]);
    mesh = doubled(mesh, multiply(localFromPivot, multiply(flip, invert(localFromPivot))), settings);
  }
  return mesh;
};

function doubled(mesh: Mesh, reflection: Mat4, settings: BlendStruct): Mesh {
  let image = withMirroredUvs(flipped(transformed(mesh, reflection)), settings);
  if (hasBits(settings, 'flag', FLAGS.swapsGroups)) image = withChanged(image, 'origin', 'point', (origin) => -origin);
  const both = joined([mesh, image]);
  if (hasBits(settings, 'flag', FLAGS.staysApart)) return both;
  const [count, tolerance] = [pointCount(mesh), settings.number('tolerance')];
  const targets = countUp(2 * count);
  for (let point = 0; point < count; point++) {
    const [own, twin] = [tripleAt(mesh.positions, point), tripleAt(image.positions, point)];
    if (!(distanceBetween(own, twin) < tolerance)) continue;
    targets[count + point] = point;
    both.positions.set(scale(add(own, twin), 0.5), 3 * point);
  }
  return welded(both, targets);
}

function withMirroredUvs(mesh: Mesh, settings: BlendStruct): Mesh {
  const isMirrored = [0, 1].map((lane) => hasBits(settings, 'flag', FLAGS.u << lane));
  const [pivots, shifts] = [settings.numbers('uv_offset'), settings.numbers('uv_offset_copy')];
  const moved = (value: number, at: number): number =>
    (isMirrored[at % 2] ? 1 - value + (pivots[at % 2] ?? 0) : value) + (shifts[at % 2] ?? 0);
  const attributes = [...mesh.attributes].map(
    ([name, layer]) => [name, name.startsWith('uv:') ? { ...layer, values: layer.values.map(moved) } : layer] as const,
  );
  return { ...mesh, attributes: new Map(attributes) };
}

/** Cuts the faces where the points' heights pass 0, and keeps what is above. */
function partAbove(mesh: Mesh, heights: Float32Array): Mesh {
  const builder = new MeshBuilder(mesh).keepPoints();
  const cuts = new Map<number, number>();
  forEachFace(mesh, (face, first, size) => {
    for (let corner = first; corner < first + size; corner++) {
      const next = corner + 1 < first + size ? corner + 1 : first;
      const [from, to] = [mesh.corners[corner], mesh.corners[next]];
      if (heights[from] >= 0) builder.corner(from, corner);
      if (!(heights[from] * heights[to] < 0)) continue;
      const share = heights[from] / (heights[from] - heights[to]);
      const [start, edge] = [tripleAt(mesh.positions, from), Math.min(from, to) * heights.length + Math.max(from, to)];
      const cut =
        cuts.get(edge) ?? builder.point(from, add(start, scale(subtract(tripleAt(mesh.positions, to), start), share)));
      cuts.set(edge, cut);
      builder.corner(cut, builder.between([corner, 1 - share], [next, share]), heights[to] > 0 ? corner : ABSENT);
    }
    builder.face(face, Math.min(size, 3));
  });
  return builder.finish();
}
