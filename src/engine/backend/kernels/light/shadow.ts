// Shadow maps with percentage-closer filtering (Reeves, Salesin and Cook 1987). Every texel under a wide tent is read,
// four at a time, so shadows are soft without noise.
import { drawScene } from '../raster/raster';
import { startDepthMap, Target } from '../raster/target';
import { Scene, Shadow, View } from '../records';
import { atLeast } from '../scalar';
import {
  add,
  addScaled,
  allW,
  allX,
  allY,
  allZ,
  div,
  dot,
  greatest,
  lower,
  mul,
  scale,
  splat,
  sub,
  sumLanes,
  toIntegers,
  transformPoint,
  transformVector,
  upper,
  vector,
  wOf,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { at, floatAt, intAt, reserve, scratch, setInt, strideOf, workspace } from '../workspace';

const WINDOW = 8;
export const WIDEST_TENT: f32 = 4;
/** In texels: how far a point is lifted off its surface, and how much nearer a blocker must be for each texel aside. */
const LIFT: f32 = 1.0;
const CONE: f32 = 0.45;
/** The fraction of a slope that is not trusted to continue. */
const SLOPE_DOUBT: f32 = 0.15;
const MIN_COSINE: f32 = 0.2;

const TARGET = reserve(strideOf<Target>());

export function mapAddress(map: i32): usize {
  return workspace.shadowMaps + <usize>map * <usize>workspace.shadowMapBytes;
}

/** A map that this thread drew for an earlier frame from the same view is kept. */
export function drawShadowMap(scene: Scene, shadow: Shadow, face: i32): void {
  const view = at<View>(shadow.views, face);
  const map = shadow.firstMap + face;
  if (intAt(workspace.shadowViews, map) === changetype<i32>(view)) return;
  setInt(workspace.shadowViews, map, changetype<i32>(view));
  const target = changetype<Target>(scratch(TARGET));
  startDepthMap(target, scene, view, mapAddress(map), 0);
  drawScene(target, false);
}

function cubeFace(toLight: v128): i32 {
  const size = f32x4.abs(toLight);
  const axis = ctz(i32x4.bitmask(f32x4.ge(size, splat(greatest(size)))) | 4);
  return axis * 2 + (((i32x4.bitmask(toLight) >> axis) & 1) ^ 1);
}

function tent(offsets: v128, radius: f32): v128 {
  return upper(splat(0), sub(splat(radius), f32x4.abs(offsets)));
}

/** Four texels of a row: how far each is above the plane, up to `full`. */
function excess(texels: usize, plane: v128, rise: v128, full: v128): v128 {
  return lower(upper(sub(sub(v128.load(texels), plane), rise), splat(0)), full);
}

/** Four rows of four texels, summed down the tent. The lanes of `rises` and `weights` are the rows'. */
function quarter(texels: usize, stride: usize, plane: v128, rises: v128, weights: v128, full: v128): v128 {
  const first = mul(excess(texels, plane, allX(rises), full), allX(weights));
  const second = mul(excess(texels + stride, plane, allY(rises), full), allY(weights));
  const third = mul(excess(texels + stride * 2, plane, allZ(rises), full), allZ(weights));
  const fourth = mul(excess(texels + stride * 3, plane, allW(rises), full), allW(weights));
  return add(add(first, second), add(third, fourth));
}

/** How far the receiver's plane, and the cone over it, rise at these offsets along one axis. */
function riseAt(offsets: v128, slope: f32, cone: f32): v128 {
  return add(scale(offsets, slope), scale(f32x4.abs(offsets), cone));
}

/** The texels of a map around a receiver. */
@unmanaged
class Window {
  /** From the receiver to the first texel. */
  start: v128;
  /** The receiver's slope in x and y, its depth, and the cone's slope. */
  plane: v128;
  texels: usize;
  stride: usize;
  /** The depth that equals the width of a texel. */
  texelDepth: f32;
}

const LATEST = reserve(strideOf<Window>());

/** In the latest window, under a tent of this radius. A texel counts in full once it is `height` texels nearer. */
export function blockedFraction(radius: f32, height: f32): f32 {
  const latest = changetype<Window>(scratch(LATEST));
  const start = latest.start;
  const plane = latest.plane;
  const window = latest.texels;
  const stride = latest.stride;
  const leftX = add(allX(start), vector(0, 1, 2, 3));
  const rightX = add(allX(start), vector(4, 5, 6, 7));
  const topY = add(allY(start), vector(0, 1, 2, 3));
  const bottomY = add(allY(start), vector(4, 5, 6, 7));
  const leftPlane = add(allZ(plane), riseAt(leftX, xOf(plane), wOf(plane)));
  const rightPlane = add(allZ(plane), riseAt(rightX, xOf(plane), wOf(plane)));
  const topRises = riseAt(topY, yOf(plane), wOf(plane));
  const bottomRises = riseAt(bottomY, yOf(plane), wOf(plane));
  const full = splat(latest.texelDepth * height);
  const below = window + stride * 4;
  const left = add(
    inline.always(quarter(window, stride, leftPlane, topRises, tent(topY, radius), full)),
    inline.always(quarter(below, stride, leftPlane, bottomRises, tent(bottomY, radius), full)),
  );
  const right = add(
    inline.always(quarter(window + 16, stride, rightPlane, topRises, tent(topY, radius), full)),
    inline.always(quarter(below + 16, stride, rightPlane, bottomRises, tent(bottomY, radius), full)),
  );
  const across = sumLanes(add(tent(leftX, radius), tent(rightX, radius)));
  const down = sumLanes(add(tent(topY, radius), tent(bottomY, radius)));
  return sumLanes(add(mul(left, tent(leftX, radius)), mul(right, tent(rightX, radius)))) / (xOf(full) * across * down);
}

/** The fraction of a light that reaches a point. `lift` is extra distance off the surface. */
export function lightReaching(shadow: Shadow, position: v128, normal: v128, toLight: v128, lift: f32): f32 {
  if (!openWindow(shadow, shadow.viewCount > 1 ? cubeFace(toLight) : 0, position, normal, lift)) return 1;
  return <f32>1 - blockedFraction(WIDEST_TENT, 1);
}

/** False if the point lies outside the map. */
export function openWindow(shadow: Shadow, face: i32, position: v128, normal: v128, lift: f32): bool {
  const view = at<View>(shadow.views, face);
  const onSurface = transformPoint(view.screenFromRender, position);
  const distance = wOf(onSurface);
  if (distance <= 0) return false;
  const texel = distance / view.zoom;
  const clip = addScaled(onSurface, transformVector(view.screenFromRender, normal), texel * LIFT + lift);
  const screen = div(clip, allW(clip));
  const corner = f32x4.floor(sub(screen, splat(<f32>(WINDOW - 1) / 2)));
  const isInside = v128.and(f32x4.ge(corner, splat(0)), f32x4.le(corner, splat(<f32>(view.width - WINDOW))));
  if ((i32x4.bitmask(isInside) & 3) !== 3) return false;

  // Blockers are measured from the receiver's own plane, so that a slope does not shadow itself.
  const texelDepth = <f32>1 / (view.zoom * distance);
  const ray = add(view.direction, add(mul(view.directionDx, allX(screen)), mul(view.directionDy, allY(screen))));
  const tilt = <f32>-1 / (distance * atLeast(-dot(normal, ray), MIN_COSINE));
  const slopeX = dot(normal, add(view.originDx, view.directionDx)) * tilt;
  const slopeY = dot(normal, add(view.originDy, view.directionDy)) * tilt;
  const cone = CONE * texelDepth + (abs(slopeX) + abs(slopeY)) * SLOPE_DOUBT;
  const whole = toIntegers(corner);
  const stride = (<usize>view.width) << 2;
  const window = changetype<Window>(scratch(LATEST));
  window.texels =
    mapAddress(shadow.firstMap + face) +
    <usize>i32x4.extract_lane(whole, 1) * stride +
    ((<usize>i32x4.extract_lane(whole, 0)) << 2);
  window.stride = stride;
  window.start = sub(add(corner, splat(0.5)), screen);
  window.plane = vector(slopeX, slopeY, zOf(screen), cone);
  window.texelDepth = texelDepth;
  return true;
}

/** For a spot with a map of its own: a tent of `shadow.blur` texels, with the biases that its file gives. */
export function spotReaching(shadow: Shadow, position: v128, normal: v128, toLight: v128): f32 {
  const view = at<View>(shadow.views, 0);
  const clip = transformPoint(view.screenFromRender, position);
  const distance = wOf(clip);
  if (distance <= 0) return 1;
  const cosine = atLeast(abs(dot(normal, toLight)), MIN_COSINE);
  const slope = (((shadow.blendOffset * distance) / view.zoom) * sqrt(<f32>1 - cosine * cosine)) / cosine;
  const x = xOf(clip) / distance - 0.5;
  const y = yOf(clip) / distance - 0.5;
  const radius = shadow.blur;
  let blocked: f32 = 0;
  let total: f32 = 0;
  for (let row = max(0, <i32>ceil(y - radius)); row <= min(view.width - 1, <i32>(y + radius)); row++) {
    for (let column = max(0, <i32>ceil(x - radius)); column <= min(view.width - 1, <i32>(x + radius)); column++) {
      const across = abs(<f32>column - x);
      const down = abs(<f32>row - y);
      const weight = atLeast(radius - across, 0) * atLeast(radius - down, 0);
      const nearest = distance - shadow.minDepth - slope * (across + down);
      total += weight;
      if (floatAt(mapAddress(shadow.firstMap), row * view.width + column) * nearest > 1) blocked += weight;
    }
  }
  return total > 0 ? <f32>1 - blocked / total : 1;
}
