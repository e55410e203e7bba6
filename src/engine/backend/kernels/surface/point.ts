// Finds what a ray meets on a known primitive. The rasteriser and the ray tracer both shade from this.
import { Instance, RayType, Scene, Surface, View } from '../records';
import {
  add,
  addScaled,
  allZ,
  blend,
  cross,
  div,
  dot,
  dots,
  flipBy,
  least,
  mul,
  normalize,
  splat,
  sub,
  TINY,
  transformPoint,
  transformVector,
  vector,
  xOf,
} from '../simd';
import { at, intAt, tripleAt } from '../workspace';

/** With its differentials (Igehy 1999): how it changes from one pixel to the next. */
@unmanaged
export class Ray {
  origin: v128;
  direction: v128;
  originDx: v128;
  originDy: v128;
  directionDx: v128;
  directionDy: v128;
}

/** In render space. Both normals are on the side that is seen. */
@unmanaged
export class Point {
  position: v128;
  normal: v128;
  faceNormal: v128;
  /** Towards the viewer. */
  view: v128;
  /** Barycentric, and their change over one pixel. */
  weights: v128;
  weightsDx: v128;
  weightsDy: v128;
  edge1: v128;
  edge2: v128;
  instance: Instance;
  surface: Surface;
  primitive: i32;
  vertex0: i32;
  vertex1: i32;
  vertex2: i32;
  /** -1 where the mesh's own normal points away from the viewer, else 1. */
  side: f32;
  /** The squared change of the normal over one pixel. */
  normalVariance: f32;
  /** From 0 to 1, and unlike its neighbours': it shifts the samples of soft shadows. */
  dither: f32;
  /** It is seen by way of more bounces than show shadows. */
  isUnshadowed: bool;
}

export function owns(instance: Instance, primitive: i32): bool {
  return <u32>(primitive - instance.firstPrimitive) < <u32>instance.mesh.primitiveCount;
}

export function isHiddenFrom(instance: Instance, rayType: RayType): bool {
  return (instance.hiddenFrom & (1 << rayType)) !== 0;
}

/** Whether it is a wall of a cut-away that stands between this point and the room. */
export function isCutAway(instance: Instance, eye: v128): bool {
  return dot(instance.hiddenBeyond, eye) > f32x4.extract_lane(instance.hiddenBeyond, 3);
}

/** The last instance whose numbering, kept in the field at `offset`, starts at or before `index`. */
export function searchInstances(scene: Scene, offset: usize, index: i32): Instance {
  let low = 0;
  let high = scene.instanceCount - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (load<i32>(changetype<usize>(at<Instance>(scene.instances, middle)) + offset) <= index) low = middle;
    else high = middle - 1;
  }
  return at<Instance>(scene.instances, low);
}

export function instanceOf(scene: Scene, primitive: i32): Instance {
  return searchInstances(scene, offsetof<Instance>('firstPrimitive'), primitive);
}

/** The address of a triangle's three vertex indices. */
export function cornersOf(instance: Instance, primitive: i32): usize {
  return instance.mesh.indices + <usize>(primitive - instance.firstPrimitive) * 12;
}

export function vertexPosition(instance: Instance, vertex: i32): v128 {
  return transformPoint(instance.renderFromMesh, tripleAt(instance.mesh.positions, vertex));
}

export function vertexNormal(instance: Instance, vertex: i32): v128 {
  return transformVector(instance.renderFromNormal, tripleAt(instance.mesh.normals, vertex));
}

export function interpolateTriples(point: Point, array: usize, weights: v128): v128 {
  return blend(tripleAt(array, point.vertex0), tripleAt(array, point.vertex1), tripleAt(array, point.vertex2), weights);
}

/** Sets the differentials for samples that lie `spacing` pixels apart. */
export function startRays(ray: Ray, view: View, spacing: f32): void {
  ray.originDx = mul(view.originDx, splat(spacing));
  ray.originDy = mul(view.originDy, splat(spacing));
  ray.directionDx = mul(view.directionDx, splat(spacing));
  ray.directionDy = mul(view.directionDy, splat(spacing));
}

export function aimRay(ray: Ray, view: View, x: f32, y: f32): void {
  ray.origin = addScaled(addScaled(view.origin, view.originDx, x), view.originDy, y);
  ray.direction = addScaled(addScaled(view.direction, view.directionDx, x), view.directionDy, y);
}

function locateOnSplat(point: Point, instance: Instance, vertex: i32): void {
  const own = normalize(vertexNormal(instance, vertex));
  const facing = dots(own, point.view);
  point.vertex0 = point.vertex1 = point.vertex2 = vertex;
  point.position = vertexPosition(instance, vertex);
  point.normal = point.faceNormal = flipBy(own, facing);
  point.side = copysign<f32>(1, xOf(facing));
  point.weights = vector(1, 0, 0, 0);
  point.weightsDx = point.weightsDy = point.edge1 = point.edge2 = splat(0);
  point.normalVariance = 0.05;
}

/** The second half of `locate`. */
export function setNormals(point: Point): void {
  const instance = point.instance;
  if (!instance.mesh.indices) return;
  const face = cross(point.edge1, point.edge2);
  const faceNormal = normalize(flipBy(face, dots(face, point.view)));
  const normal0 = vertexNormal(instance, point.vertex0);
  const normal1 = vertexNormal(instance, point.vertex1);
  const normal2 = vertexNormal(instance, point.vertex2);
  const own = blend(normal0, normal1, normal2, point.weights);
  const alongX = blend(normal0, normal1, normal2, point.weightsDx);
  const alongY = blend(normal0, normal1, normal2, point.weightsDy);
  const agreement = dots(own, faceNormal);
  const squared = dot(own, own);
  point.faceNormal = faceNormal;
  point.normal =
    squared > 1e-12 && !instance.isFlat ? div(flipBy(own, agreement), splat(sqrt<f32>(squared))) : faceNormal;
  point.side = copysign<f32>(1, xOf(agreement));
  point.normalVariance = (dot(alongX, alongX) + dot(alongY, alongY)) / (squared + TINY);
}

/** Fills `point` where the ray meets the primitive's plane. */
export function locate(point: Point, instance: Instance, primitive: i32, ray: Ray): void {
  locatePlace(point, instance, primitive, ray);
  setNormals(point);
}

/** The first half of `locate`. Returns the least weight: negative outside the triangle. */
export function locatePlace(point: Point, instance: Instance, primitive: i32, ray: Ray): f32 {
  const direction = ray.direction;
  point.instance = instance;
  point.primitive = primitive;
  point.view = f32x4.neg(normalize(direction));
  if (!instance.mesh.indices) {
    locateOnSplat(point, instance, primitive - instance.firstPrimitive);
    return 0;
  }
  const corners = cornersOf(instance, primitive);
  point.vertex0 = intAt(corners, 0);
  point.vertex1 = intAt(corners, 1);
  point.vertex2 = intAt(corners, 2);
  const corner = vertexPosition(instance, point.vertex0);
  const edge1 = sub(vertexPosition(instance, point.vertex1), corner);
  const edge2 = sub(vertexPosition(instance, point.vertex2), corner);

  // Moller and Trumbore's solution, as a matrix from an offset of the ray to (weight 1, weight 2, distance).
  const row1 = cross(direction, edge2);
  const row2 = cross(edge1, direction);
  const row3 = cross(edge1, edge2);
  const determinant = dots(edge1, row1);
  const inverse = div(splat(1), add(determinant, flipBy(splat(TINY), determinant)));
  const low = v128.shuffle<f32>(row1, row2, 0, 4, 1, 5);
  const high = v128.shuffle<f32>(row1, row2, 2, 6, 3, 7);
  const byX = mul(v128.shuffle<f32>(low, row3, 0, 1, 4, 4), inverse);
  const byY = mul(v128.shuffle<f32>(low, row3, 2, 3, 5, 5), inverse);
  const byZ = mul(v128.shuffle<f32>(high, row3, 0, 1, 6, 6), inverse);
  const solution = blend(byX, byY, byZ, sub(ray.origin, corner));
  const distance = allZ(solution);

  const weights = add(vector(1, 0, 0, 0), weightChange(solution));
  point.weights = weights;
  point.weightsDx = weightChange(blend(byX, byY, byZ, add(ray.originDx, mul(ray.directionDx, distance))));
  point.weightsDy = weightChange(blend(byX, byY, byZ, add(ray.originDy, mul(ray.directionDy, distance))));
  point.position = add(corner, blend(splat(0), edge1, edge2, weights));
  point.edge1 = edge1;
  point.edge2 = edge2;
  return least(weights);
}

/** From (a, b) to (-a - b, a, b): the three weights always sum to one. */
function weightChange(solution: v128): v128 {
  const first = f32x4.neg(add(solution, v128.shuffle<f32>(solution, solution, 1, 1, 1, 1)));
  return v128.shuffle<f32>(first, solution, 0, 4, 5, 5);
}
