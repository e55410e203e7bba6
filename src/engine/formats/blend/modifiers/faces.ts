// The small modifiers that split, join or remove faces, or change how they are shaded.
import { dot, radians } from '../../../math/vector.ts';
import { findEdges, forEachFan, oppositeSides } from '../../mesh/edges.ts';
import { polygonOfCorners } from '../../mesh/polygon-mesh.ts';
import { triangulate } from '../../mesh/triangulate.ts';
import { ABSENT } from '../../mesh/vertex-pool.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import { forEachFace, tripleAt, valuesOf, without } from '../mesh/mesh.ts';
import { MeshBuilder } from '../mesh/mesh-builder.ts';
import { faceNormals, withPlainNormals } from '../mesh/normals.ts';
import { keepFaces, nearbyTargets, welded } from '../mesh/operations.ts';
import { type Modifier, weightsFor } from './modifier.ts';

const SPLITS = { byAngle: 2, bySharpness: 4 };
const RADIANS_SINCE = 270;
const INVERTS_GROUP = 1;
const BY_ARMATURE = 1;

export const edgeSplit: Modifier = (given, settings, { file }) => {
  const mesh = withPlainNormals(given);
  const [edges, faces, normals] = [findEdges(mesh), polygonOfCorners(mesh), faceNormals(mesh)];
  const sharp = hasBits(settings, 'flags', SPLITS.bySharpness) ? valuesOf(mesh, 'sharp') : undefined;
  const angle =
    file.version < RADIANS_SINCE && settings.number('split_angle') > Math.PI
      ? radians(settings.number('split_angle'))
      : settings.number('split_angle');
  const leastCosine = hasBits(settings, 'flags', SPLITS.byAngle) ? Math.cos(angle + 1e-6) : -2;
  const opposites = oppositeSides(mesh, edges).map((other, side) => {
    if (other === ABSENT || sharp?.[side] || sharp?.[other]) return ABSENT;
    return dot(tripleAt(normals, faces[side]), tripleAt(normals, faces[other])) < leastCosine ? ABSENT : other;
  });
  const builder = new MeshBuilder(mesh);
  const points = new Int32Array(faces.length);
  forEachFan(edges, opposites, (fan) => {
    const point = builder.point(mesh.corners[fan[0]]);
    for (const corner of fan) points[corner] = point;
  });
  forEachFace(mesh, (face, first, size) => {
    for (let corner = first; corner < first + size; corner++) builder.corner(points[corner], corner);
    builder.face(face);
  });
  return builder.finish();
};

export const triangulation: Modifier = (given, settings) => {
  const mesh = withPlainNormals(given);
  const builder = new MeshBuilder(mesh).keepPoints();
  const fewest = settings.number('min_vertices', 4);
  forEachFace(mesh, (face, first, size) => {
    const addFace = (corners: number[]): void => {
      for (const [at, corner] of corners.entries()) {
        const keepsSide = (corners[(at + 1) % corners.length] - corner + size) % size === 1;
        builder.corner(mesh.corners[corner], corner, keepsSide ? corner : ABSENT);
      }
      builder.face(face);
    };
    if (size < fewest) addFace(Array.from({ length: size }, (_, step) => first + step));
    else triangulate(mesh.positions, mesh.corners, first, size, (...corners) => addFace(corners));
  });
  return builder.finish();
};

export const weld: Modifier = (mesh, settings) => {
  const weightAt = weightsFor(mesh, settings, hasBits(settings, 'flag', INVERTS_GROUP));
  const mayMerge = (a: number, b: number): boolean => weightAt(a) > 0 && weightAt(b) > 0;
  return welded(withPlainNormals(mesh), nearbyTargets(mesh.positions, settings.number('merge_dist'), mayMerge));
};

export const mask: Modifier = (mesh, settings, { omit }) => {
  if (settings.number('mode') === BY_ARMATURE) omit('Mask');
  const weights =
    settings.number('mode') === BY_ARMATURE ? undefined : valuesOf(mesh, `group:${settings.string('vgroup')}`);
  if (!weights) return mesh;
  const [threshold, isInverted] = [settings.number('threshold'), hasBits(settings, 'flag', INVERTS_GROUP)];
  return keepFaces(withPlainNormals(mesh), (_, first, size) =>
    mesh.corners.subarray(first, first + size).every((point) => weights[point] > threshold !== isInverted),
  );
};

export const weightedNormals: Modifier = (mesh) => ({
  ...without(mesh, 'normal', 'packedNormal'),
  favoursLargeFaces: true,
});

/** The node group that took the place of Auto Smooth in 4.1. It comes with Blender, and may be linked from there. */
const SMOOTH_BY_ANGLE = /^(Smooth by Angle|Auto Smooth)(\.\d+)?$/;
const USUAL_ANGLE = radians(30);
const [FLOAT, DOUBLE] = [2, 8];

export const geometryNodes: Modifier = (mesh, settings, { omit }) => {
  const group = settings.struct('node_group');
  if (!group) return mesh;
  if (!SMOOTH_BY_ANGLE.test(group.idName)) {
    omit('Geometry Nodes');
    return mesh;
  }
  const angle = settings
    .struct('settings.properties')
    ?.list('data.group')
    .map(fractionIn)
    .find((value) => value !== undefined);
  return { ...without(mesh, 'flat'), smoothAngle: angle ?? USUAL_ANGLE };
};

/** The value of an `IDProperty` that holds a float or a double, which it keeps in the bits of two integers. */
function fractionIn(property: BlendStruct): number | undefined {
  const { buffer } = Int32Array.of(property.number('data.val'), property.number('data.val2'));
  const type = property.number('type');
  return type === FLOAT ? new Float32Array(buffer)[0] : type === DOUBLE ? new Float64Array(buffer)[0] : undefined;
}
