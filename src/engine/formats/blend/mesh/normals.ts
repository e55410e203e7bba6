// Shading normals as Blender makes them: one for each fan of corners that no sharp edge divides.
import { TURN } from '../../../math/scalars.ts';
import { add, cross, dot, normalize, scale, subtract, type Vec3 } from '../../../math/vector.ts';
import { normalizeEach } from '../../mesh/deform.ts';
import { findEdges, forEachFan, oppositeSides, type Rings, ringsOf } from '../../mesh/edges.ts';
import { polygonOfCorners } from '../../mesh/polygon-mesh.ts';
import { areaNormal } from '../../mesh/triangulate.ts';
import { ABSENT } from '../../mesh/vertex-pool.ts';
import { forEachFace, type Mesh, tripleAt, valuesOf, withAttribute, without } from './mesh.ts';

const LARGEST_SHORT = 32767;

/** Three numbers to a face. The length is twice its area. */
export function areaNormals(mesh: Mesh): Float32Array {
  const normals = new Float32Array(3 * mesh.sizes.length);
  forEachFace(mesh, (face, first, size) =>
    normals.set(areaNormal(mesh.positions, mesh.corners, first, size), 3 * face),
  );
  return normals;
}

export function faceNormals(mesh: Mesh): Float32Array {
  const normals = areaNormals(mesh);
  normalizeEach(normals, 3);
  return normals;
}

export const angleBetween = (a: Vec3, b: Vec3): number => Math.acos(Math.min(1, Math.max(-1, dot(a, b))));

/** The unit vector from one corner's point to another's. */
export const heading = ({ positions, corners }: Mesh, from: number, to: number): Vec3 =>
  normalize(subtract(tripleAt(positions, corners[to]), tripleAt(positions, corners[from])));

export function cornerAngles({ positions, corners }: Mesh, { next, previous }: Rings): Float32Array {
  const angles = new Float32Array(corners.length);
  for (let corner = 0; corner < corners.length; corner++) {
    let [along, squareAhead, squareBehind] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const own = positions[3 * corners[corner] + axis];
      const ahead = positions[3 * corners[next[corner]] + axis] - own;
      const behind = positions[3 * corners[previous[corner]] + axis] - own;
      along += ahead * behind;
      squareAhead += ahead * ahead;
      squareBehind += behind * behind;
    }
    angles[corner] = Math.acos(Math.min(1, Math.max(-1, along / Math.sqrt(squareAhead * squareBehind)))) || 0;
  }
  return angles;
}

/** The mean of the faces at each point, by their angles there. */
export function pointNormals(mesh: Mesh): Float32Array {
  const [ofFaces, faces, angles] = [faceNormals(mesh), polygonOfCorners(mesh), cornerAngles(mesh, ringsOf(mesh))];
  const normals = new Float32Array(mesh.positions.length);
  for (let corner = 0; corner < faces.length; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      normals[3 * mesh.corners[corner] + axis] += angles[corner] * ofFaces[3 * faces[corner] + axis];
    }
  }
  normalizeEach(normals, 3);
  return normals;
}

/** Three numbers to a corner. */
export function cornerNormals(mesh: Mesh): Float32Array {
  const given = valuesOf(mesh, 'normal');
  if (given) return given;
  const [edges, faces, ofFaces] = [findEdges(mesh), polygonOfCorners(mesh), faceNormals(mesh)];
  const [flat, packed] = [valuesOf(mesh, 'flat'), valuesOf(mesh, 'packedNormal')];
  const sharp = mesh.ignoresSharpEdges ? undefined : valuesOf(mesh, 'sharp');
  const leastCosine = packed ? -2 : Math.cos(mesh.smoothAngle ?? Math.PI) - 1e-6;
  const opposites = oppositeSides(mesh, edges).map((other, side) => {
    if (other === ABSENT || sharp?.[side] || sharp?.[other] || flat?.[faces[side]] || flat?.[faces[other]])
      return ABSENT;
    return dot(tripleAt(ofFaces, faces[side]), tripleAt(ofFaces, faces[other])) < leastCosine ? ABSENT : other;
  });
  const angles = cornerAngles(mesh, edges);
  const areas = mesh.favoursLargeFaces && !packed ? areaNormals(mesh) : undefined;
  const normals = new Float32Array(3 * faces.length);
  forEachFan(edges, opposites, (fan, isClosed) => {
    let sum: Vec3 = [0, 0, 0];
    for (const corner of fan) sum = add(sum, scale(tripleAt(areas ?? ofFaces, faces[corner]), angles[corner] || 1e-6));
    const normal = packed ? unpack(mesh, edges, fan, isClosed, normalize(sum), packed) : normalize(sum);
    for (const corner of fan) normals.set(normal, 3 * corner);
  });
  return normals;
}

/** With its custom normals as plain vectors, which stay right when faces are copied or turned over. */
export function withPlainNormals(mesh: Mesh): Mesh {
  if (!mesh.attributes.has('packedNormal')) return mesh;
  return withAttribute(without(mesh, 'packedNormal'), 'normal', {
    domain: 'corner',
    width: 3,
    values: cornerNormals(mesh),
  });
}

/**
 * A custom normal is two angles: away from the fan's own normal, and about it from the fan's first edge. Each is a
 * share of the angle that the fan itself spans that way or, if it is negative, of the rest of a turn.
 */
function unpack(
  mesh: Mesh,
  { next, previous }: Rings,
  fan: readonly number[],
  isClosed: boolean,
  normal: Vec3,
  packed: Float32Array,
): Vec3 {
  const first = isClosed ? fan.reduce((a, b) => Math.min(a, b)) : fan[0];
  const [tilt, swing] = [packed[2 * first] / LARGEST_SHORT, packed[2 * first + 1] / LARGEST_SHORT];
  if (tilt === 0) return normal;
  const spokes = fan.map((corner) => heading(mesh, corner, next[corner]));
  const last = fan[fan.length - 1];
  if (!isClosed) spokes.push(heading(mesh, last, previous[last]));
  const level = (spoke: Vec3): Vec3 => normalize(subtract(spoke, scale(normal, dot(spoke, normal))));
  const start = level(heading(mesh, first, next[first]));
  const [end, aside] = [isClosed ? start : level(spokes[fan.length]), cross(normal, start)];
  const opening = angleBetween(start, end);
  const span = dot(start, end) >= 1 - 1e-4 ? TURN : dot(aside, end) < 0 ? TURN - opening : opening;
  const slope = spokes.reduce((sum, spoke) => sum + angleBetween(spoke, normal), 0) / spokes.length;
  const [alpha, beta] = [tilt * (tilt > 0 ? slope : TURN - slope), swing * (swing > 0 ? span : TURN - span)];
  const away = add(scale(start, Math.cos(beta)), scale(aside, Math.sin(beta)));
  return add(scale(normal, Math.cos(alpha)), scale(away, Math.sin(alpha)));
}
