// Finds the first triangle along a ray, testing four boxes or four triangles at a time.
import { BvhLeaf, BvhNode, LEAF } from './bvh-build';
import { add, allX, allY, allZ, div, flipBy, HUGE, lower, mul, splat, sub, upper, xOf, yOf, zOf } from './simd';
import { NO_PRIMITIVE } from './target';
import { floatAt, intAt, reserve, scratch } from './workspace';

/** Three entries for each level of the deepest tree that can be built. */
const STACK_SIZE = 160;
/** An entry is a child and the distance to its box. */
const ENTRY_BYTES: usize = 8;
/** Triangles overlap by this share of their size, so that no ray slips between two. */
const OVERLAP: f32 = 1e-4;
const HIGH: usize = offsetof<BvhNode>('highX');

const STACK = reserve(STACK_SIZE * ENTRY_BYTES);
const DISTANCES = reserve(16);

/** Of the latest hit, in lengths of the ray's direction. */
export let hitDistance: f32 = 0;

function dotLanes(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return add(add(mul(ax, bx), mul(ay, by)), mul(az, bz));
}

/** Moller and Trumbore 1997. A miss is `HUGE`. */
function leafDistances(leaf: BvhLeaf, origin: v128, direction: v128): v128 {
  const px = sub(mul(allY(direction), leaf.edge2Z), mul(allZ(direction), leaf.edge2Y));
  const py = sub(mul(allZ(direction), leaf.edge2X), mul(allX(direction), leaf.edge2Z));
  const pz = sub(mul(allX(direction), leaf.edge2Y), mul(allY(direction), leaf.edge2X));
  const inverse = div(splat(1), dotLanes(px, py, pz, leaf.edge1X, leaf.edge1Y, leaf.edge1Z));
  const tx = sub(allX(origin), leaf.cornerX);
  const ty = sub(allY(origin), leaf.cornerY);
  const tz = sub(allZ(origin), leaf.cornerZ);
  const qx = sub(mul(ty, leaf.edge1Z), mul(tz, leaf.edge1Y));
  const qy = sub(mul(tz, leaf.edge1X), mul(tx, leaf.edge1Z));
  const qz = sub(mul(tx, leaf.edge1Y), mul(ty, leaf.edge1X));
  const u = mul(dotLanes(tx, ty, tz, px, py, pz), inverse);
  const v = mul(dotLanes(allX(direction), allY(direction), allZ(direction), qx, qy, qz), inverse);
  const distance = mul(dotLanes(leaf.edge2X, leaf.edge2Y, leaf.edge2Z, qx, qy, qz), inverse);
  const inside = f32x4.ge(lower(lower(u, v), sub(splat(1), add(u, v))), splat(-OVERLAP));
  return v128.bitselect(distance, splat(HUGE), v128.and(inside, f32x4.gt(distance, splat(0))));
}

/** Returns the primitive, or `NO_PRIMITIVE`, and sets `hitDistance`. */
export function traceRay(root: usize, origin: v128, direction: v128): i32 {
  const inverse = div(splat(1), add(direction, flipBy(splat(1e-20), direction)));
  const nearX: usize = xOf(inverse) < 0 ? HIGH : 0;
  const nearY: usize = yOf(inverse) < 0 ? HIGH : 0;
  const nearZ: usize = zOf(inverse) < 0 ? HIGH : 0;
  const stack = scratch(STACK);
  const distances = scratch(DISTANCES);
  let closest: f32 = 1e9;
  let primitive = NO_PRIMITIVE;
  store<usize>(stack, root);
  store<f32>(stack, 0, 4);
  for (let top = stack + ENTRY_BYTES; top > stack; ) {
    top -= ENTRY_BYTES;
    if (load<f32>(top, 4) > closest) continue;
    const node = load<usize>(top);
    if (node & LEAF) {
      const found = leafDistances(changetype<BvhLeaf>(node - LEAF), origin, direction);
      v128.store(distances, found);
      for (let lanes = i32x4.bitmask(f32x4.lt(found, splat(closest))); lanes; lanes &= lanes - 1) {
        if (floatAt(distances, ctz(lanes)) >= closest) continue;
        closest = floatAt(distances, ctz(lanes));
        primitive = intAt(node - LEAF + offsetof<BvhLeaf>('primitives'), ctz(lanes));
      }
      continue;
    }
    const enterX = mul(sub(v128.load(node + nearX), allX(origin)), allX(inverse));
    const enterY = mul(sub(v128.load(node + nearY, 16), allY(origin)), allY(inverse));
    const enterZ = mul(sub(v128.load(node + nearZ, 32), allZ(origin)), allZ(inverse));
    const leaveX = mul(sub(v128.load(node + HIGH - nearX), allX(origin)), allX(inverse));
    const leaveY = mul(sub(v128.load(node + HIGH - nearY, 16), allY(origin)), allY(inverse));
    const leaveZ = mul(sub(v128.load(node + HIGH - nearZ, 32), allZ(origin)), allZ(inverse));
    const enter = upper(upper(enterX, enterY), upper(enterZ, splat(0)));
    const leave = lower(lower(leaveX, leaveY), lower(leaveZ, splat(closest)));
    v128.store(distances, enter);
    // Children are pushed in order, so that the nearest is on top.
    const bottom = top;
    for (let lanes = i32x4.bitmask(f32x4.le(enter, leave)); lanes; lanes &= lanes - 1, top += ENTRY_BYTES) {
      const distance = floatAt(distances, ctz(lanes));
      let slot = top;
      for (; slot > bottom && load<f32>(slot - 4) < distance; slot -= ENTRY_BYTES)
        store<u64>(slot, load<u64>(slot - ENTRY_BYTES));
      store<i32>(slot, intAt(node + offsetof<BvhNode>('children'), ctz(lanes)));
      store<f32>(slot, distance, 4);
    }
  }
  hitDistance = closest;
  return primitive;
}
