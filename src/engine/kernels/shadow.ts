// Shadow maps with penumbras that widen with distance (Fernando 2005, "Percentage-Closer Soft Shadows"). Every texel
// under the filter is read, four at a time, so there is no noise.
import { drawScene } from './raster';
import { Scene, Shadow, View } from './records';
import { atLeast, clamp } from './scalar';
import {
  add,
  addScaled,
  allW,
  allX,
  allY,
  div,
  dot,
  greatest,
  mul,
  saturate,
  scale,
  splat,
  sub,
  sumLanes,
  toIntegers,
  transformPoint,
  upper,
  vector,
  wOf,
  xOf,
  yOf,
  zOf,
} from './simd';
import { startDepthMap, Target } from './target';
import { at, intAt, reserve, scratch, setInt, strideOf, workspace } from './workspace';

const WINDOW = 8;
const MAX_RADIUS: f32 = 4;
const MIN_RADIUS: f32 = 1.5;
/** In texels: how far a point is lifted off its surface, and how much nearer a blocker must be for each texel aside. */
const LIFT: f32 = 1.0;
const CONE: f32 = 0.45;
const MIN_COSINE: f32 = 0.2;

const TARGET = reserve(strideOf<Target>());

function mapAddress(map: i32): usize {
  return workspace.shadowMaps + <usize>map * <usize>workspace.shadowMapBytes;
}

/** Maps that this thread drew for an earlier frame from the same views are kept. */
export function drawShadowMaps(scene: Scene, shadow: Shadow): void {
  const target = changetype<Target>(scratch(TARGET));
  for (let face = 0; face < shadow.viewCount; face++) {
    const view = at<View>(shadow.views, face);
    const map = shadow.firstMap + face;
    if (intAt(workspace.shadowViews, map) === changetype<i32>(view)) continue;
    setInt(workspace.shadowViews, map, changetype<i32>(view));
    startDepthMap(target, scene, view, mapAddress(map), 0);
    drawScene(target, false);
  }
}

function cubeFace(toLight: v128): i32 {
  const size = f32x4.abs(toLight);
  const axis = ctz(i32x4.bitmask(f32x4.ge(size, splat(greatest(size)))) | 4);
  return axis * 2 + (((i32x4.bitmask(toLight) >> axis) & 1) ^ 1);
}

function tent(offsets: v128, radius: f32): v128 {
  return upper(splat(0), sub(splat(radius), f32x4.abs(offsets)));
}

/** The share of a light that reaches a point. `lift` is extra distance off the surface. */
export function lightReaching(shadow: Shadow, position: v128, normal: v128, toLight: v128, lift: f32): f32 {
  const face = shadow.viewCount > 1 ? cubeFace(toLight) : 0;
  const view = at<View>(shadow.views, face);
  const distance = wOf(transformPoint(view.screenFromStage, position));
  if (distance < view.near) return 1;
  const texel = distance / view.zoom;
  const clip = transformPoint(view.screenFromStage, addScaled(position, normal, texel * LIFT + lift));
  const screen = div(clip, allW(clip));
  const corner = f32x4.floor(sub(screen, splat(<f32>(WINDOW - 1) / 2)));
  const last = <f32>(view.width - WINDOW);
  if (!(xOf(corner) >= 0 && yOf(corner) >= 0 && xOf(corner) <= last && yOf(corner) <= last)) return 1;

  // Blockers are measured from the receiver's own plane, in texels.
  const depthPerTexel = texel / (distance * distance);
  const ray = addScaled(addScaled(view.direction, view.directionDx, xOf(screen)), view.directionDy, yOf(screen));
  const tilt = depthPerTexel / atLeast(-dot(normal, ray), MIN_COSINE);
  const slopeX = -dot(normal, add(view.originDx, view.directionDx)) * view.zoom * tilt;
  const slopeY = -dot(normal, add(view.originDy, view.directionDy)) * view.zoom * tilt;
  const cone = depthPerTexel * CONE + (abs(slopeX) + abs(slopeY)) * 0.15;
  const start = sub(add(corner, splat(0.5)), screen);
  const leftX = add(allX(start), vector(0, 1, 2, 3));
  const rightX = add(leftX, splat(4));
  const leftPlane = addScaled(addScaled(splat(zOf(screen)), leftX, slopeX), f32x4.abs(leftX), cone);
  const rightPlane = addScaled(addScaled(splat(zOf(screen)), rightX, slopeX), f32x4.abs(rightX), cone);
  const whole = toIntegers(corner);
  const stride = (<usize>view.width) << 2;
  const window =
    mapAddress(shadow.firstMap + face) +
    <usize>i32x4.extract_lane(whole, 1) * stride +
    ((<usize>i32x4.extract_lane(whole, 0)) << 2);

  let farthestBlocker = splat(0);
  let y = allY(start);
  const gaps = scratch(GAPS);
  for (let row: usize = 0; row < <usize>WINDOW; row++, y = add(y, splat(1))) {
    const rise = addScaled(scale(y, slopeY), f32x4.abs(y), cone);
    const left = sub(sub(v128.load(window + row * stride), leftPlane), rise);
    const right = sub(sub(v128.load(window + row * stride, 16), rightPlane), rise);
    v128.store(gaps + row * 32, left);
    v128.store(gaps + row * 32, right, 16);
    farthestBlocker = upper(farthestBlocker, upper(left, right));
  }
  if (!v128.any_true(f32x4.gt(farthestBlocker, splat(0)))) return 1;
  const perTexel = <f32>1 / depthPerTexel;
  const radius = clamp(meanGap(leftX, rightX, allY(start), perTexel) * shadow.softness, MIN_RADIUS, MAX_RADIUS);
  return openShare(leftX, rightX, allY(start), perTexel, radius);
}

/** How much nearer the light each texel of the window is than the receiver. */
const GAPS = reserve(WINDOW * WINDOW * 4);

/** The mean distance to the blockers, in texels. */
function meanGap(leftX: v128, rightX: v128, firstY: v128, perTexel: f32): f32 {
  const gaps = scratch(GAPS);
  let sum = splat(0);
  let total = splat(1e-9);
  for (let row = 0, y = firstY; row < WINDOW; row++, y = add(y, splat(1))) {
    const left = scale(v128.load(gaps + row * 32), perTexel);
    const right = scale(v128.load(gaps + row * 32, 16), perTexel);
    const leftWeight = mul(saturate(left), mul(tent(leftX, MAX_RADIUS), tent(y, MAX_RADIUS)));
    const rightWeight = mul(saturate(right), mul(tent(rightX, MAX_RADIUS), tent(y, MAX_RADIUS)));
    sum = add(sum, add(mul(left, leftWeight), mul(right, rightWeight)));
    total = add(total, add(leftWeight, rightWeight));
  }
  return sumLanes(sum) / sumLanes(total);
}

function openShare(leftX: v128, rightX: v128, firstY: v128, perTexel: f32, radius: f32): f32 {
  const gaps = scratch(GAPS);
  const leftWeight = tent(leftX, radius);
  const rightWeight = tent(rightX, radius);
  let blocked = splat(0);
  let total = splat(0);
  for (let row = 0, y = firstY; row < WINDOW; row++, y = add(y, splat(1))) {
    const left = mul(saturate(scale(v128.load(gaps + row * 32), perTexel)), leftWeight);
    const right = mul(saturate(scale(v128.load(gaps + row * 32, 16), perTexel)), rightWeight);
    blocked = add(blocked, mul(add(left, right), tent(y, radius)));
    total = add(total, tent(y, radius));
  }
  return <f32>1 - sumLanes(blocked) / (xOf(total) * sumLanes(add(leftWeight, rightWeight)));
}
