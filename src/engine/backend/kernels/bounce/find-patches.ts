// Chooses where the grid is fine, and divides the scene's surfaces into patches.

import { Openness, readOcclusion } from '../light/lattice';
import { NO_PRIMITIVE } from '../raster/target';
import { hitDistance, hitInstance } from '../rays/bvh-trace';
import { traceSeen } from '../rays/visibility';
import { Bounce, Instance, RayType, View } from '../records';
import { atLeast, atMost, oneMinus } from '../scalar';
import {
  addScaled,
  blend,
  cross,
  dot,
  dots,
  flipBy,
  greatest,
  least,
  length,
  normalize,
  rotateLanes,
  scale,
  splat,
  sub,
  vector,
  withW,
  wOf,
  xOf,
  yOf,
} from '../simd';
import {
  aimRay,
  cornersOf,
  instanceOf,
  locate,
  owns,
  Point,
  Ray,
  vertexNormal,
  vertexPosition,
} from '../surface/point';
import { intAt, reserve, scratch, setInt, setVector, strideOf, vectorAt } from '../workspace';
import { cellAt, cellSizeAt, Patch, patchAt, placeInGrid, stepTo } from './patches';

const LOOKS = 12;
const PRIMITIVES_IN_RUN = 2048;
/** Points are tried this many cells apart. */
const POINT_SPACING: f32 = 0.7;
/** Fractions of the sky that is seen. */
const INDOORS: f32 = 0.3;
const ENCLOSED: f32 = 0.12;
/** Less open than this, the back of a surface is the inside of a solid, unless the camera is there too. */
export const SEALED: f32 = 0.02;

const RAY = reserve(strideOf<Ray>());
const SEEN = reserve(LOOKS * LOOKS * 16);
const POINT = reserve(strideOf<Point>());
const OPENNESS = reserve(strideOf<Openness>());

/**
 * For a camera within the scene: sets the focus and the reach to the middle and the spread of what it sees, and finds
 * whether it is indoors.
 */
export function focusBounce(bounce: Bounce, view: View): bool {
  const ray = changetype<Ray>(scratch(RAY));
  const point = changetype<Point>(scratch(POINT));
  const open = changetype<Openness>(scratch(OPENNESS));
  let count = 0;
  let openness: f32 = 0;
  let sum = splat(0);
  for (let look = 0; look < LOOKS * LOOKS; look++) {
    const x = ((<f32>(look % LOOKS) + 0.5) / <f32>LOOKS) * <f32>view.width;
    aimRay(ray, view, x, ((<f32>(look / LOOKS) + 0.5) / <f32>LOOKS) * <f32>view.height);
    const primitive = traceSeen(bounce.scene, ray.origin, ray.direction, RayType.camera);
    if (primitive === NO_PRIMITIVE) continue;
    locate(point, hitInstance, primitive, ray);
    readOcclusion(bounce.scene.occlusion, point, open);
    openness += open.fraction;
    // Near things count for more, since they are drawn larger.
    const seen = withW(addScaled(ray.origin, ray.direction, hitDistance), <f32>1 / (hitDistance + 1e-3));
    setVector(scratch(SEEN), count++, seen);
    sum = addScaled(sum, withW(seen, 1), wOf(seen));
  }
  if (count === 0) return false;
  const focus = scale(sum, <f32>1 / wOf(sum));
  let spread: f32 = 0;
  for (let index = 0; index < count; index++) {
    const seen = vectorAt(scratch(SEEN), index);
    spread += length(sub(seen, focus)) * wOf(seen);
  }
  bounce.focus = focus;
  bounce.reach = atMost(atLeast(spread / wOf(sum), bounce.leastCell * bounce.density), 1);
  bounce.isIndoors = <i32>(openness < INDOORS * <f32>count);
  return bounce.isIndoors !== 0;
}

function kindOf(normal: v128, openness: f32): i32 {
  const size = f32x4.abs(normal);
  const axis = ctz(i32x4.bitmask(f32x4.ge(size, splat(greatest(size)))) | 4);
  return axis * 4 + ((i32x4.bitmask(normal) >> axis) & 1) * 2 + <i32>(openness < ENCLOSED);
}

/** Indoors, openness cannot tell a rug from the floor beneath it, so materials are kept apart. */
function belongsTo(bounce: Bounce, patch: Patch, kind: i32, point: Point, normal: v128): bool {
  if (bounce.isIndoors && patch.instance.material !== point.instance.material) return false;
  return patch.kind === kind && abs(stepTo(patch, point.position, normal)) < 1;
}

/** Offers one side of a point to stand for its patch. Fronts are preferred, and then those near the cell's middle. */
function offer(bounce: Bounce, point: Point, side: f32, openness: f32): void {
  if (side < 0 && openness < SEALED && !bounce.isIndoors) return;
  const place = placeInGrid(bounce, point.position);
  const cell = cellAt(bounce, f32x4.nearest(place));
  const offset = sub(place, f32x4.nearest(place));
  // From outside, a sealed point may be buried. Indoors, one that is a little open may be beyond the wall.
  const doubt = bounce.isIndoors && openness < ENCLOSED ? openness / ENCLOSED : openness < SEALED ? <f32>1 : <f32>0;
  const merit = side - doubt * 2 - dot(offset, offset);
  const normal = scale(point.normal, side);
  const kind = kindOf(normal, openness);
  let index = intAt(bounce.grid, cell);
  while (index && !belongsTo(bounce, patchAt(bounce, index), kind, point, normal)) index = patchAt(bounce, index).next;
  if (!index) {
    if (bounce.patchCount === bounce.mostPatches) return;
    index = bounce.patchCount++;
    patchAt(bounce, index).next = intAt(bounce.grid, cell);
    setInt(bounce.grid, cell, index);
  } else if (patchAt(bounce, index).merit >= merit) return;
  const patch = patchAt(bounce, index);
  patch.position = point.position;
  patch.normal = normal;
  patch.face = scale(point.faceNormal, side);
  patch.openness = openness;
  patch.perCell = <f32>1 / cellSizeAt(bounce, point.position);
  patch.kind = kind;
  patch.cell = cell;
  patch.instance = point.instance;
  patch.primitive = point.primitive;
  patch.merit = merit;
}

function offerPoint(bounce: Bounce, point: Point, face: v128): void {
  const instance = point.instance;
  const open = changetype<Openness>(scratch(OPENNESS));
  const normal = blend(
    vertexNormal(instance, point.vertex0),
    vertexNormal(instance, point.vertex1),
    vertexNormal(instance, point.vertex2),
    point.weights,
  );
  point.faceNormal = flipBy(face, dots(face, normal));
  point.normal = dot(normal, normal) > 1e-12 ? normalize(normal) : point.faceNormal;
  readOcclusion(bounce.scene.occlusion, point, open);
  offer(bounce, point, 1, xOf(open.sides));
  offer(bounce, point, -1, yOf(open.sides));
}

/** In rows from the corner that faces the shortest edge. */
function offerTriangle(bounce: Bounce, instance: Instance, primitive: i32): void {
  const point = changetype<Point>(scratch(POINT));
  const corners = cornersOf(instance, primitive);
  point.instance = instance;
  point.primitive = primitive;
  point.side = 1;
  point.vertex0 = intAt(corners, 0);
  point.vertex1 = intAt(corners, 1);
  point.vertex2 = intAt(corners, 2);
  const a = vertexPosition(instance, point.vertex0);
  const b = vertexPosition(instance, point.vertex1);
  const c = vertexPosition(instance, point.vertex2);
  const face = cross(sub(b, a), sub(c, a));
  if (!(dot(face, face) > 0)) return;
  const perSpacing = bounce.density / (bounce.reach * POINT_SPACING);
  const edges = scale(vector(length(sub(b, c)), length(sub(c, a)), length(sub(a, b)), 0), perSpacing);
  const apex = facingShortest(edges);
  const rows = ceil(greatest(edges));
  for (let row: f32 = 0.6; row < rows; row++) {
    const down = row / rows;
    const columns = ceil(least(edges) * down);
    for (let column: f32 = 0.5; column < columns; column++) {
      const across = (down * column) / columns;
      point.weights = fromApex(vector(oneMinus(down), down - across, across, 0), apex);
      point.position = blend(a, b, c, point.weights);
      offerPoint(bounce, point, normalize(face));
    }
  }
}

function facingShortest(edges: v128): i32 {
  return ctz(i32x4.bitmask(f32x4.le(edges, splat(least(edges)))) | 4);
}

function fromApex(weights: v128, apex: i32): v128 {
  return apex === 0 ? weights : apex === 2 ? rotateLanes(weights) : rotateLanes(rotateLanes(weights));
}

/** Call for each run from 0 on, on one thread. Returns whether there are more, and room for their patches. */
export function findPatches(bounce: Bounce, run: i32): bool {
  const scene = bounce.scene;
  const end = min((run + 1) * PRIMITIVES_IN_RUN, scene.primitiveCount);
  let instance = instanceOf(scene, run * PRIMITIVES_IN_RUN);
  for (let primitive = run * PRIMITIVES_IN_RUN; primitive < end; primitive++) {
    if (!owns(instance, primitive)) instance = instanceOf(scene, primitive);
    if (instance.mesh.indices && !instance.material.clear) offerTriangle(bounce, instance, primitive);
  }
  return end < scene.primitiveCount && bounce.patchCount < bounce.mostPatches;
}
