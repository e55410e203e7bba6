// Clips triangles that cross the near plane or reach far off the screen, where single precision would give out.
import { Instance, View } from '../records';
import {
  add,
  allW,
  allZ,
  blend,
  div,
  mix,
  mul,
  scale,
  splat,
  sumLanes,
  transformPoint,
  transformVector,
  vector,
  wOf,
  zOf,
} from '../simd';
import { reserve, scratch, setVector, vectorAt } from '../workspace';

/** How far a triangle may reach from the screen's corner, in screens. */
const GUARD_BAND: f32 = 2;
const PLANES = 5;
const MAX_CORNERS = 16;

const POLYGON = reserve(MAX_CORNERS * 16);
const SPARE = reserve(MAX_CORNERS * 16);

let guard: f32 = 0;
let maxDepth: f32 = 0;

/** Call before drawing a view. */
export function clipTo(view: View): void {
  guard = <f32>max(view.width, view.height) * GUARD_BAND;
  maxDepth = view.maxDepth;
}

/** (x, y, depth, w) in pixels. */
function toScreen(clip: v128): v128 {
  return v128.shuffle<f32>(div(clip, allW(clip)), clip, 0, 1, 2, 7);
}

/** The same, but with a negative w if the vertex needs clipping. */
export function toScreenOrFlag(clip: v128): v128 {
  const screen = toScreen(clip);
  const isFine = v128.and(f32x4.lt(f32x4.abs(screen), splat(guard)), f32x4.le(allZ(clip), scale(allW(clip), maxDepth)));
  return v128.bitselect(
    screen,
    splat(-1),
    v128.and(v128.shuffle<f32>(isFine, isFine, 0, 0, 0, 0), v128.shuffle<f32>(isFine, isFine, 1, 1, 1, 1)),
  );
}

/** How far inside the left, top, right and bottom of the screen a point of clip space lies, times its w. */
function insideSides(clip: v128, size: v128): v128 {
  return add(mul(v128.shuffle<f32>(clip, clip, 0, 1, 0, 1), vector(1, 1, -1, -1)), mul(allW(clip), size));
}

/** Whether the instance's bounding box lies wholly beyond one side of the view. */
export function isOutOfView(view: View, instance: Instance): bool {
  const matrix = view.screenFromRender;
  const size = vector(0, 0, <f32>view.width, <f32>view.height);
  const reach = blend(
    f32x4.abs(insideSides(transformVector(matrix, instance.renderFromMesh0), size)),
    f32x4.abs(insideSides(transformVector(matrix, instance.renderFromMesh1), size)),
    f32x4.abs(insideSides(transformVector(matrix, instance.renderFromMesh2), size)),
    instance.mesh.halfSize,
  );
  return v128.any_true(
    f32x4.lt(add(insideSides(transformPoint(matrix, instance.renderFromMesh3), size), reach), splat(0)),
  );
}

/** Positive on the side that is kept. */
function distanceTo(plane: i32, clip: v128): f32 {
  if (plane === 0) return wOf(clip) * maxDepth - zOf(clip);
  const sign: f32 = plane & 1 ? 1 : -1;
  return sumLanes(mul(clip, plane < 3 ? vector(sign, 0, 0, guard) : vector(0, sign, 0, guard)));
}

/** An edge is always cut from its visible end, so that the triangles on both sides agree. */
function clipByPlane(plane: i32, from: usize, count: i32, to: usize): i32 {
  let kept = 0;
  for (let corner = 0; corner < count && kept < MAX_CORNERS - 1; corner++) {
    const start = vectorAt(from, corner);
    const end = vectorAt(from, corner + 1 < count ? corner + 1 : 0);
    const before = distanceTo(plane, start);
    const after = distanceTo(plane, end);
    if (before >= 0) setVector(to, kept++, start);
    if (before >= 0 && after < 0) setVector(to, kept++, mix(start, end, before / (before - after)));
    if (before < 0 && after >= 0) setVector(to, kept++, mix(end, start, after / (after - before)));
  }
  return kept;
}

/** Sutherland and Hodgman 1974. Returns how many corners `clippedCorner` then has. */
export function clipTriangle(a: v128, b: v128, c: v128): i32 {
  let from = scratch(SPARE);
  let to = scratch(POLYGON);
  setVector(from, 0, a);
  setVector(from, 1, b);
  setVector(from, 2, c);
  let count = 3;
  for (let plane = 0; plane < PLANES && count > 0; plane++) {
    count = clipByPlane(plane, from, count, to);
    const filled = to;
    to = from;
    from = filled;
  }
  return count;
}

export function clippedCorner(corner: i32): v128 {
  return toScreen(vectorAt(scratch(POLYGON), corner));
}
