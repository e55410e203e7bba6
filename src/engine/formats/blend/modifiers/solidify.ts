import { add, dot, scale } from '../../../math/vector.ts';
import { findEdges, type Rings } from '../../mesh/edges.ts';
import { polygonOfCorners } from '../../mesh/polygon-mesh.ts';
import { ABSENT } from '../../mesh/vertex-pool.ts';
import { hasBits } from '../fields.ts';
import { forEachFace, type Mesh, pointCount, tripleAt, withChanged, without } from '../mesh/mesh.ts';
import { MeshBuilder } from '../mesh/mesh-builder.ts';
import { cornerAngles, faceNormals, pointNormals } from '../mesh/normals.ts';
import { flipped, withoutLooseEdges } from '../mesh/operations.ts';
import { type Modifier, weightsFor } from './modifier.ts';

const FLAGS = { rim: 1, even: 2, invertsGroup: 8, flips: 32, onlyRim: 64 };
const COMPLEX = 1;

export const solidify: Modifier = (given, settings, { omit }) => {
  // The simple mode stands in for it.
  if (settings.number('mode') === COMPLEX) omit('Complex Solidify');
  const mesh = without(withoutLooseEdges(given), 'normal', 'packedNormal');
  const has = (flag: number): boolean => hasBits(settings, 'flag', flag);
  const [edges, normals, count] = [findEdges(mesh), pointNormals(mesh), pointCount(mesh)];
  const stretches = has(FLAGS.even) ? evenStretches(mesh, edges, normals) : undefined;
  const [weightAt, least] = [weightsFor(mesh, settings, has(FLAGS.invertsGroup)), settings.number('offset_fac_vg')];
  const [thickness, side] = [settings.number('offset'), settings.number('offset_fac')];

  const builder = new MeshBuilder(mesh);
  for (const depth of [1, -1].map((sign) => (thickness * side + sign * Math.abs(thickness)) / 2)) {
    for (let point = 0; point < count; point++) {
      const reach = depth * (least + (1 - least) * weightAt(point)) * (stretches?.[point] ?? 1);
      builder.point(point, add(tripleAt(mesh.positions, point), scale(tripleAt(normals, point), reach)));
    }
  }
  const hasShell = !(has(FLAGS.onlyRim) && has(FLAGS.rim));
  forEachFace(mesh, (face, first, size) => {
    for (let corner = first; corner < first + size; corner++) builder.corner(mesh.corners[corner], corner);
    builder.face(face);
  });
  forEachFace(mesh, (face, first, size) => {
    for (let corner = first + size - 1; hasShell && corner >= first; corner--) {
      builder.corner(count + mesh.corners[corner], corner, edges.previous[corner]);
    }
    builder.face(face);
  });
  const faces = polygonOfCorners(mesh);
  for (let corner = 0; has(FLAGS.rim) && corner < faces.length; corner++) {
    if (edges.uses[edges.ofSides[corner]] !== 1) continue;
    const next = edges.next[corner];
    builder.corner(mesh.corners[next], next, corner);
    builder.corner(mesh.corners[corner], corner, ABSENT);
    builder.corner(count + mesh.corners[corner], corner);
    builder.corner(count + mesh.corners[next], next, ABSENT);
    builder.face(faces[corner]);
  }

  const built = builder.finish();
  const rimStart = mesh.sizes.length * (hasShell ? 2 : 1);
  const firstRimCorner = built.corners.length - 4 * (built.sizes.length - rimStart);
  const [shellShift, rimShift] = [settings.number('mat_ofs'), settings.number('mat_ofs_rim')];
  const rimCreases = ['crease_outer', 'crease_rim', 'crease_inner', 'crease_rim'].map((field) =>
    settings.number(field),
  );
  const dressed = withChanged(built, 'material', 'face', (slot, face) => {
    return slot + (face >= rimStart ? rimShift : face >= mesh.sizes.length ? shellShift : 0);
  });
  const solid = withChanged(dressed, 'crease', 'side', (crease, at) => {
    return at < firstRimCorner ? crease : Math.min(1, crease + rimCreases[(at - firstRimCorner) % 4]);
  });
  return has(FLAGS.flips) ? flipped(solid) : solid;
};

/** How much further each point must go for its faces to move by the thickness. */
function evenStretches(mesh: Mesh, rings: Rings, normals: Float32Array): Float32Array {
  const [ofFaces, faces, angles] = [faceNormals(mesh), polygonOfCorners(mesh), cornerAngles(mesh, rings)];
  const [sums, weights] = [new Float32Array(pointCount(mesh)), new Float32Array(pointCount(mesh))];
  for (const [corner, point] of mesh.corners.entries()) {
    const cosine = Math.abs(dot(tripleAt(normals, point), tripleAt(ofFaces, faces[corner])));
    sums[point] += angles[corner] / (cosine > 1e-6 ? cosine : 1);
    weights[point] += angles[corner];
  }
  return sums.map((sum, point) => sum / weights[point] || 1);
}
