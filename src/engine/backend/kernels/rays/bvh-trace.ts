// Walks the hierarchy along a ray, testing four boxes or four primitives at a time.

import { NO_PRIMITIVE } from '../raster/target';
import { AlphaMode, Instance, RayType } from '../records';
import {
  add,
  allX,
  allY,
  allZ,
  cross,
  div,
  dots,
  flipBy,
  HUGE,
  lower,
  mul,
  scale,
  splat,
  sub,
  transformVector,
  upper,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { isCutAway } from '../surface/point';
import { at, floatAt, intAt, isSet, reserve, scratch, strideOf } from '../workspace';
import { BvhLeaf, BvhNode, BvhPlacement, Child, KIND_BITS } from './bvh-nodes';

/** Farther than any ray needs to go. */
export const FAR: f32 = 1e9;

export enum Obstacle {
  none,
  /** Only glass and cut-outs, which may let light through. */
  veil,
  solid,
}

/** Three entries for each level of the deepest top tree, and of the deepest tree below it. */
const STACK_SIZE = 3 * 2 * 64;
/** An entry is a child and the distance to its box. */
const ENTRY_BYTES: usize = 8;
const HIGH: usize = offsetof<BvhNode>('highX');
const CORNER: usize = offsetof<BvhLeaf>('bX');
/** Rounding never makes a ray miss a box that it grazes (Ize 2013). */
const GENEROUS: f32 = 1.000001;
/** In radii: a ray that leaves one point of a cloud does not meet the neighbours that overlap it. */
const DISC_CLEARANCE: f32 = 3;

const STACK = reserve(STACK_SIZE * ENTRY_BYTES);
const DISTANCES = reserve(16);
/** Of the ray, in render space. */
const ORIGIN = reserve(16);

/** Of the latest hit, in lengths of the ray's direction. */
export let hitDistance: f32 = 0;
export let hitInstance = changetype<Instance>(0);
let hitPrimitive = NO_PRIMITIVE;
let obstacle = Obstacle.none;
let hiddenMask = 0;

/** The ray as the triangle test wants it: its axes in turn, the longest last, and the shear that aligns it with that. */
@unmanaged
class Shear {
  originX: v128;
  originY: v128;
  originZ: v128;
  x: v128;
  y: v128;
  z: v128;
  /** Offsets of the axes within a corner. */
  axisX: usize;
  axisY: usize;
  axisZ: usize;
}

/** One in render space, and one in a mesh's. */
const SHEARS = reserve(2 * strideOf<Shear>());

function setShear(shear: Shear, origin: v128, direction: v128): void {
  const size = f32x4.abs(direction);
  const longest = select(0, select(1, 2, yOf(size) >= zOf(size)), xOf(size) >= yOf(size) && xOf(size) >= zOf(size));
  const first = select(0, longest + 1, longest === 2);
  const second = 3 - longest - first;
  const lanes = scratch(DISTANCES);
  v128.store(lanes, origin);
  shear.originX = splat(floatAt(lanes, first));
  shear.originY = splat(floatAt(lanes, second));
  shear.originZ = splat(floatAt(lanes, longest));
  v128.store(lanes, direction);
  shear.z = splat(<f32>1 / floatAt(lanes, longest));
  shear.x = scale(shear.z, floatAt(lanes, first));
  shear.y = scale(shear.z, floatAt(lanes, second));
  shear.axisX = first << 4;
  shear.axisY = second << 4;
  shear.axisZ = longest << 4;
}

function upperHalf(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 2, 3, 2, 3);
}

function exactPair(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  const first = f64x2.mul(f64x2.promote_low_f32x4(ax), f64x2.promote_low_f32x4(by));
  return f32x4.demote_f64x2_zero(f64x2.sub(first, f64x2.mul(f64x2.promote_low_f32x4(ay), f64x2.promote_low_f32x4(bx))));
}

/** An edge function in double precision, where its products are exact. */
function exactEdge(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  const high = exactPair(upperHalf(ax), upperHalf(ay), upperHalf(bx), upperHalf(by));
  return v128.shuffle<f32>(exactPair(ax, ay, bx, by), high, 0, 1, 4, 5);
}

function agreeInSign(u: v128, v: v128, w: v128): v128 {
  return v128.or(f32x4.ge(lower(lower(u, v), w), splat(0)), f32x4.le(upper(upper(u, v), w), splat(0)));
}

/**
 * Woop, Benthin and Wald 2013, "Watertight Ray/Triangle Intersection". Two triangles compute the same number for the
 * edge that they share, so no ray passes between them. A miss is `HUGE` or not a number.
 */
function triangleDistances(leaf: usize, shear: Shear): v128 {
  const xs = leaf + shear.axisX;
  const ys = leaf + shear.axisY;
  const zs = leaf + shear.axisZ;
  const az = sub(v128.load(zs), shear.originZ);
  const bz = sub(v128.load(zs, CORNER), shear.originZ);
  const cz = sub(v128.load(zs, CORNER * 2), shear.originZ);
  const ax = sub(sub(v128.load(xs), shear.originX), mul(shear.x, az));
  const ay = sub(sub(v128.load(ys), shear.originY), mul(shear.y, az));
  const bx = sub(sub(v128.load(xs, CORNER), shear.originX), mul(shear.x, bz));
  const by = sub(sub(v128.load(ys, CORNER), shear.originY), mul(shear.y, bz));
  const cx = sub(sub(v128.load(xs, CORNER * 2), shear.originX), mul(shear.x, cz));
  const cy = sub(sub(v128.load(ys, CORNER * 2), shear.originY), mul(shear.y, cz));
  let u = sub(mul(bx, cy), mul(by, cx));
  let v = sub(mul(cx, ay), mul(cy, ax));
  let w = sub(mul(ax, by), mul(ay, bx));
  let inside = agreeInSign(u, v, w);
  if (!v128.any_true(inside)) return splat(HUGE);
  if (v128.any_true(v128.and(inside, f32x4.eq(lower(lower(f32x4.abs(u), f32x4.abs(v)), f32x4.abs(w)), splat(0))))) {
    u = inline.always(exactEdge(bx, by, cx, cy));
    v = inline.always(exactEdge(cx, cy, ax, ay));
    w = inline.always(exactEdge(ax, ay, bx, by));
    inside = agreeInSign(u, v, w);
  }
  const distance = div(mul(add(add(mul(u, az), mul(v, bz)), mul(w, cz)), shear.z), add(add(u, v), w));
  return v128.bitselect(distance, splat(HUGE), v128.and(inside, f32x4.gt(distance, splat(0))));
}

/** Each point is a disc that faces the ray and bulges a little, so that neighbours meet halfway. */
function discDistances(leaf: BvhLeaf, origin: v128, direction: v128): v128 {
  const x = sub(leaf.aX, allX(origin));
  const y = sub(leaf.aY, allY(origin));
  const z = sub(leaf.aZ, allZ(origin));
  const squared = dots(direction, direction);
  const along = div(add(add(mul(x, allX(direction)), mul(y, allY(direction))), mul(z, allZ(direction))), squared);
  const offX = sub(x, mul(along, allX(direction)));
  const offY = sub(y, mul(along, allY(direction)));
  const offZ = sub(z, mul(along, allZ(direction)));
  const room = sub(mul(leaf.bX, leaf.bX), add(add(mul(offX, offX), mul(offY, offY)), mul(offZ, offZ)));
  const isClear = f32x4.gt(mul(along, f32x4.sqrt(squared)), scale(leaf.bX, DISC_CLEARANCE));
  const distance = sub(along, f32x4.sqrt(div(room, squared)));
  return v128.bitselect(distance, splat(HUGE), v128.and(isClear, f32x4.gt(room, splat(0))));
}

/** Whether a ray meets a triangle of a leaf from behind. A mesh's own tree knows nothing of mirroring. */
function meetsBack(leaf: usize, lane: i32, direction: v128, handedness: f32): bool {
  const a = cornerOf(leaf, lane);
  const normal = cross(sub(cornerOf(leaf + CORNER, lane), a), sub(cornerOf(leaf + 2 * CORNER, lane), a));
  return xOf(dots(normal, direction)) * handedness > 0;
}

function cornerOf(corners: usize, lane: i32): v128 {
  return f32x4(floatAt(corners, lane), floatAt(corners, lane + 4), floatAt(corners, lane + 8), 0);
}

/** Notes what the ray met in a leaf: the nearest hit, or with `wantsAny` the worst obstacle. */
function noteHits(leaf: usize, found: v128, direction: v128, placed: Instance, wantsAny: bool): void {
  const distances = scratch(DISTANCES);
  v128.store(distances, found);
  for (let lanes = i32x4.bitmask(f32x4.lt(found, splat(hitDistance))); lanes; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const instance = isSet(placed) ? placed : changetype<Instance>(intAt(leaf + offsetof<BvhLeaf>('instances'), lane));
    if (instance.hiddenFrom & hiddenMask || isCutAway(instance, v128.load(scratch(ORIGIN)))) continue;
    // A shadow ray runs against the light. Scattered light, which is traced like a shadow, meets both faces.
    if (instance.isOneSided && instance.mesh.indices && (wantsAny || hiddenMask !== 1 << RayType.shadow)) {
      if (meetsBack(leaf, lane, direction, isSet(placed) ? 1 : instance.handedness) !== wantsAny) continue;
    }
    if (wantsAny) {
      const isVeil = instance.material.transmits !== 0 || instance.material.alphaMode !== AlphaMode.opaque;
      obstacle = max(obstacle, isVeil ? Obstacle.veil : Obstacle.solid);
    } else if (floatAt(distances, lane) < hitDistance) {
      hitDistance = floatAt(distances, lane);
      hitInstance = instance;
      hitPrimitive = instance.firstPrimitive + intAt(leaf + offsetof<BvhLeaf>('primitives'), lane);
    }
  }
}

function enterPlacement(placement: BvhPlacement, origin: v128, direction: v128, stack: usize, wantsAny: bool): void {
  const matrix = changetype<usize>(placement);
  const instance = placement.instance;
  const from = transformVector(matrix, sub(origin, placement.origin));
  walk(instance.mesh.bvh, from, transformVector(matrix, direction), instance, stack, wantsAny);
}

/** `placed` is the instance whose mesh's own tree this is, if any. `wantsAny` is a constant once this is inlined. */
function walk(root: usize, origin: v128, direction: v128, placed: Instance, stack: usize, wantsAny: bool): void {
  const inverse = div(splat(1), add(direction, flipBy(splat(1e-20), direction)));
  const nearX: usize = select(HIGH, 0, xOf(inverse) < 0);
  const nearY: usize = select(HIGH, 0, yOf(inverse) < 0);
  const nearZ: usize = select(HIGH, 0, zOf(inverse) < 0);
  const shear = at<Shear>(scratch(SHEARS), <i32>isSet(placed));
  const distances = scratch(DISTANCES);
  inline.always(setShear(shear, origin, direction));
  let top = stack;
  let node = root;
  while (true) {
    if (!(node & KIND_BITS)) {
      const enterX = mul(sub(v128.load(node + nearX), allX(origin)), allX(inverse));
      const enterY = mul(sub(v128.load(node + nearY, 16), allY(origin)), allY(inverse));
      const enterZ = mul(sub(v128.load(node + nearZ, 32), allZ(origin)), allZ(inverse));
      const leaveX = mul(sub(v128.load(node + HIGH - nearX), allX(origin)), allX(inverse));
      const leaveY = mul(sub(v128.load(node + HIGH - nearY, 16), allY(origin)), allY(inverse));
      const leaveZ = mul(sub(v128.load(node + HIGH - nearZ, 32), allZ(origin)), allZ(inverse));
      const enter = upper(upper(enterX, enterY), upper(enterZ, splat(0)));
      const leave = lower(lower(leaveX, leaveY), lower(leaveZ, splat(hitDistance)));
      let lanes = i32x4.bitmask(f32x4.le(enter, scale(leave, GENEROUS)));
      if (lanes) {
        // The nearest child is visited at once, and the others wait on the stack, the nearer on top.
        const children = node + offsetof<BvhNode>('children');
        const bottom = top;
        v128.store(distances, enter);
        node = intAt(children, ctz(lanes));
        let nearest = floatAt(distances, ctz(lanes));
        for (lanes &= lanes - 1; lanes; lanes &= lanes - 1, top += ENTRY_BYTES) {
          const child = <usize>intAt(children, ctz(lanes));
          const distance = floatAt(distances, ctz(lanes));
          const isNearer = !wantsAny && reinterpret<i32>(distance) < reinterpret<i32>(nearest);
          const later = select(reinterpret<i32>(nearest), reinterpret<i32>(distance), isNearer);
          let slot = top;
          for (; !wantsAny && slot > bottom && load<i32>(slot - 4) < later; slot -= ENTRY_BYTES)
            store<u64>(slot, load<u64>(slot - ENTRY_BYTES));
          store<usize>(slot, select(node, child, isNearer));
          store<i32>(slot, later, 4);
          node = select(child, node, isNearer);
          nearest = reinterpret<f32>(select(reinterpret<i32>(distance), reinterpret<i32>(nearest), isNearer));
        }
        continue;
      }
    } else {
      const leaf = node & ~KIND_BITS;
      if ((node & KIND_BITS) === Child.placement) {
        enterPlacement(changetype<BvhPlacement>(leaf), origin, direction, top, wantsAny);
      } else {
        const found =
          (node & KIND_BITS) === Child.triangles
            ? inline.always(triangleDistances(leaf, shear))
            : discDistances(changetype<BvhLeaf>(leaf), origin, direction);
        if (v128.any_true(f32x4.lt(found, splat(hitDistance))))
          inline.always(noteHits(leaf, found, direction, placed, wantsAny));
      }
      if (wantsAny && obstacle === Obstacle.solid) return;
    }
    do {
      if (top === stack) return;
      top -= ENTRY_BYTES;
    } while (!wantsAny && load<f32>(top, 4) > hitDistance);
    node = load<usize>(top);
  }
}

/** A ray that is not finite would enter every box, even the missing ones. */
function isSound(origin: v128, direction: v128): bool {
  return xOf(add(dots(origin, origin), dots(direction, direction))) < HUGE;
}

/**
 * The first primitive before `reach`, or `NO_PRIMITIVE`; sets `hitDistance` and `hitInstance`. It skips instances that
 * are hidden from any `RayType` whose bit is in `hidden`.
 */
export function traceWithin(root: usize, origin: v128, direction: v128, reach: f32, hidden: i32): i32 {
  hitDistance = reach;
  hitPrimitive = NO_PRIMITIVE;
  hiddenMask = hidden;
  v128.store(scratch(ORIGIN), origin);
  if (isSound(origin, direction))
    inline.always(walk(root, origin, direction, changetype<Instance>(0), scratch(STACK), false));
  return hitPrimitive;
}

/** What casts a shadow before `reach`. It stops at the first solid thing, and leaves `hitDistance` meaningless. */
export function obstacleWithin(root: usize, origin: v128, direction: v128, reach: f32): Obstacle {
  hitDistance = reach;
  obstacle = Obstacle.none;
  hiddenMask = 1 << RayType.shadow;
  v128.store(scratch(ORIGIN), origin);
  if (isSound(origin, direction))
    inline.always(walk(root, origin, direction, changetype<Instance>(0), scratch(STACK), true));
  return obstacle;
}
