// The lines along which surfaces pass through each other, in world space.
import { transformPoint } from '../../math/matrix.ts';
import { transformAll, vectorAt } from '../../math/packed-vectors.ts';
import { add, cross, distanceBetween, dot, type Mat4, normalize, subtract, type Vec3 } from '../../math/vector.ts';
import type { Instance } from '../../scene/scene.ts';
import { angleBetween, type LinePoint, pointBetween, type Segment } from './line.ts';
import { type Mesh, meshOf, vertexPoint } from './mesh.ts';
import { BOX, forEachOverlap, overlap } from './overlapping-boxes.ts';

/** As a fraction of a triangle's size. It lets a box that stands exactly on a floor have a line there. */
const TOUCHING = 1e-6;

/** Triangles, counting every copy, that lie within another object's box. */
export const MAX_OVERLAPPING = 4e6;

interface Candidates {
  boxes: Float64Array;
  solidOf: Int32Array;
  faces: Int32Array;
}

interface Solid {
  mesh: Mesh;
  worldFromObject: Mat4;
  /** The index of its instance. */
  owner: number;
}

/** The boxes, in world space, of runs of `span` corners. They are a little large, for the sake of what only touches. */
function boxesOf({ mesh: { positions, indices }, worldFromObject }: Solid, span: number): Float64Array {
  const points = transformAll(worldFromObject, positions);
  const boxes = new Float64Array((indices.length / span) * BOX);
  for (let first = 0, at = 0; first < indices.length; first += span, at += BOX) {
    let size = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = Number.POSITIVE_INFINITY;
      let high = Number.NEGATIVE_INFINITY;
      for (let corner = first; corner < first + span; corner++) {
        low = Math.min(low, points[indices[corner] * 3 + axis]);
        high = Math.max(high, points[indices[corner] * 3 + axis]);
      }
      boxes[at + axis] = low;
      boxes[at + 3 + axis] = high;
      size = Math.max(size, high - low);
    }
    for (let lane = 0; lane < BOX; lane++) boxes[at + lane] += (lane < 3 ? -size : size) * TOUCHING;
  }
  return boxes;
}

function trianglePoints({ mesh, worldFromObject }: Solid, face: number): LinePoint[] {
  return [0, 1, 2].map((corner) => {
    const vertex = mesh.indices[face * 3 + corner];
    return {
      ...vertexPoint(mesh, vertex),
      position: transformPoint(worldFromObject, vectorAt(mesh.positions, vertex)),
    };
  });
}

const normalOf = ([a, b, c]: LinePoint[]): Vec3 =>
  normalize(cross(subtract(b.position, a.position), subtract(c.position, a.position)));

/** The two points where a triangle meets the plane of another, in order along `direction`, or none. */
function cutByPlane(triangle: LinePoint[], origin: Vec3, normal: Vec3, direction: Vec3): LinePoint[] {
  const slack = TOUCHING * distanceBetween(triangle[0].position, triangle[1].position);
  const heights = triangle
    .map(({ position }) => dot(subtract(position, origin), normal))
    .map((height) => (Math.abs(height) <= slack ? 0 : height));
  const cut = triangle.flatMap((point, corner) => {
    const [own, next] = [heights[corner], heights[(corner + 1) % 3]];
    if (own === 0) return [point];
    return own * next < 0 ? [pointBetween(point, triangle[(corner + 1) % 3], own / (own - next))] : [];
  });
  return cut.length === 2 ? cut.sort((a, b) => dot(subtract(a.position, b.position), direction)) : [];
}

/** Each triangle cuts a stretch from the line that their planes share; they cross where both do (Moller 1997). */
function crossTriangles(
  one: LinePoint[],
  other: LinePoint[],
  weightOf: (angle: number) => number,
): Segment | undefined {
  const [oneNormal, otherNormal] = [normalOf(one), normalOf(other)];
  const direction = cross(oneNormal, otherNormal);
  const own = cutByPlane(one, other[0].position, otherNormal, direction);
  if (own.length === 0) return undefined;
  const theirs = cutByPlane(other, one[0].position, oneNormal, direction);
  if (theirs.length === 0) return undefined;
  const along = ({ position }: LinePoint): number => dot(subtract(position, own[0].position), direction);
  const length = along(own[1]);
  const [from, to] = [Math.max(0, along(theirs[0])), Math.min(length, along(theirs[1]))];
  const angle = angleBetween(oneNormal, otherNormal);
  const weight = weightOf(Math.min(angle, 180 - angle));
  if (!(to > from && weight > 0)) return undefined;
  const normal = normalize(add(oneNormal, otherNormal));
  const pointAt = (place: number): LinePoint => ({ ...pointBetween(own[0], own[1], place / length), normal, weight });
  return [pointAt(from), pointAt(to)];
}

function shareCorner({ places, indices }: Mesh, one: number, other: number): boolean {
  for (let pair = 0; pair < 9; pair++) {
    if (places[indices[one * 3 + (pair % 3)]] === places[indices[other * 3 + Math.floor(pair / 3)]]) return true;
  }
  return false;
}

/** For each solid, the box around wherever another's box reaches into its own. Only triangles there can cross. */
function contestedBoxes(solids: Solid[]): Float64Array {
  const boxes = new Float64Array(solids.length * BOX);
  for (const [index, solid] of solids.entries()) boxes.set(boxesOf(solid, solid.mesh.indices.length), index * BOX);
  const contested = boxes.map((_, at) => (at % BOX < 3 ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY));
  forEachOverlap(boxes, Int32Array.from(solids.keys()), (a, b) => {
    for (let lane = 0; lane < BOX; lane++) {
      const [inner, outer] = lane < 3 ? [Math.max, Math.min] : [Math.min, Math.max];
      const shared = inner(boxes[a * BOX + lane], boxes[b * BOX + lane]);
      for (const solid of [a, b]) contested[solid * BOX + lane] = outer(contested[solid * BOX + lane], shared);
    }
  });
  return contested;
}

/** The triangles that may cross another, or nothing if they are too many. */
function findCandidates(solids: Solid[], withSelf: boolean): Candidates | undefined {
  const total = solids.reduce((sum, { mesh }) => sum + mesh.indices.length / 3, 0);
  if (withSelf && total > MAX_OVERLAPPING) return undefined;
  const contested = contestedBoxes(solids);
  // Sized for the worst case; the pages beyond `count` are never touched.
  const room = Math.min(total, MAX_OVERLAPPING);
  const [boxes, solidOf, faces] = [new Float64Array(room * BOX), new Int32Array(room), new Int32Array(room)];
  let count = 0;
  for (const [index, solid] of solids.entries()) {
    const own = boxesOf(solid, 3);
    for (let at = 0; at < own.length; at += BOX) {
      if (!withSelf && !overlap(own, at, contested, index * BOX)) continue;
      if (count === room) return undefined;
      for (let lane = 0; lane < BOX; lane++) boxes[count * BOX + lane] = own[at + lane];
      solidOf[count] = index;
      faces[count++] = at / BOX;
    }
  }
  return { boxes, solidOf: solidOf.subarray(0, count), faces: faces.subarray(0, count) };
}

/**
 * For each instance, or nothing past `MAX_OVERLAPPING`. `weightOf` gives a line's width from the angle at which the
 * surfaces meet, up to 90 degrees.
 */
export function findIntersections(
  instances: readonly Instance[],
  withSelf: boolean,
  weightOf: (angle: number) => number,
): Segment[][] | undefined {
  const solids = instances.flatMap((instance, owner): Solid[] => {
    const mesh = meshOf(instance);
    return mesh ? [{ mesh, worldFromObject: instance.worldFromObject, owner }] : [];
  });
  const candidates = findCandidates(solids, withSelf);
  if (!candidates) return undefined;
  const { boxes, solidOf, faces } = candidates;
  const lines = instances.map((): Segment[] => []);
  forEachOverlap(boxes, withSelf ? faces.map((_, index) => index) : solidOf, (first, second) => {
    const [a, b] = first < second ? [first, second] : [second, first];
    const [one, other] = [solids[solidOf[a]], solids[solidOf[b]]];
    if (one === other && shareCorner(one.mesh, faces[a], faces[b])) return;
    const segment = crossTriangles(trianglePoints(one, faces[a]), trianglePoints(other, faces[b]), weightOf);
    if (segment) lines[one.owner].push(segment);
  });
  return lines;
}
