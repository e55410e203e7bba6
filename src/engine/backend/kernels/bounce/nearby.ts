// The patches in the eight cells around a sample, laid out to be weighed four at a time. Samples that follow one
// another mostly share those cells.

import { Bounce } from '../records';
import { add, allX, allY, allZ, blend, div, mul, scale, splat, sub, upper, xOf, yOf, zOf } from '../simd';
import { at, intAt, reserve, scratch, setFloat, setInt, strideOf } from '../workspace';
import { CELL_STEP, OPENNESS_STEP, patchAt } from './patches';

/** A lane for each of four patches. */
@unmanaged
export class Quartet {
  /** 0 in a lane that is not used. */
  indices: v128;
  /** Which of the eight cells it is in: a bit for each axis. */
  corners: v128;
  x: v128;
  y: v128;
  z: v128;
  normalX: v128;
  normalY: v128;
  normalZ: v128;
  openness: v128;
  perCell: v128;
}

/** Far more than eight cells hold, unless dozens of materials meet in each. */
const MOST_QUARTETS = 512;
const QUARTETS = reserve(MOST_QUARTETS * strideOf<Quartet>());

let listedCell = -1;
let listed = 0;

export function forgetNearby(): void {
  listedCell = -1;
}

export function quartetAt(index: i32): Quartet {
  return at<Quartet>(scratch(QUARTETS), index);
}

function setTriple(lanes: usize, value: v128): void {
  setFloat(lanes, 0, xOf(value));
  setFloat(lanes, 4, yOf(value));
  setFloat(lanes, 8, zOf(value));
}

function list(bounce: Bounce, index: i32, corner: i32): void {
  const patch = patchAt(bounce, index);
  const quartet = quartetAt(listed >> 2);
  if ((listed & 3) === 0) quartet.indices = splat(0);
  const lane = changetype<usize>(quartet) + <usize>(listed++ & 3) * 4;
  setInt(lane + offsetof<Quartet>('indices'), 0, index);
  setInt(lane + offsetof<Quartet>('corners'), 0, corner);
  setTriple(lane + offsetof<Quartet>('x'), patch.position);
  setTriple(lane + offsetof<Quartet>('normalX'), patch.normal);
  setFloat(lane + offsetof<Quartet>('openness'), 0, patch.openness);
  setFloat(lane + offsetof<Quartet>('perCell'), 0, patch.perCell);
}

/** Lists the patches that know their light, from the lowest of the eight cells on. Returns how many quartets they fill. */
export function listNearby(bounce: Bounce, first: i32): i32 {
  if (first !== listedCell) {
    listedCell = first;
    listed = 0;
    for (let corner = 0; corner < 8; corner++) {
      const cell = first + (corner & 1) + (((corner >> 1) & 1) + (corner >> 2) * bounce.gridSize) * bounce.gridSize;
      for (let index = intAt(bounce.grid, cell); index; index = patchAt(bounce, index).next)
        if (patchAt(bounce, index).isKnown && listed < MOST_QUARTETS * 4) list(bounce, index, corner);
    }
  }
  return (listed + 3) >> 2;
}

function shareAlong(corners: v128, bit: i32, high: v128): v128 {
  return v128.bitselect(sub(splat(1), high), high, i32x4.eq(v128.and(corners, i32x4.splat(bit)), i32x4.splat(0)));
}

/** Each patch's `likeness`, times its trilinear weight. `high` is the sample's place among the eight cells. */
export function weighQuartet(four: Quartet, position: v128, normal: v128, openness: f32, high: v128): v128 {
  const level = mul(shareAlong(four.corners, 1, allX(high)), shareAlong(four.corners, 2, allY(high)));
  const nearness = add(mul(level, shareAlong(four.corners, 4, allZ(high))), splat(1e-4));
  const cosine = upper(splat(0), add(blend(four.normalX, four.normalY, four.normalZ, normal), splat(0.1)));
  const facing = mul(cosine, cosine);
  const riseX = mul(sub(allX(position), four.x), add(allX(normal), four.normalX));
  const riseY = mul(sub(allY(position), four.y), add(allY(normal), four.normalY));
  const riseZ = mul(sub(allZ(position), four.z), add(allZ(normal), four.normalZ));
  const step = scale(mul(add(add(riseX, riseY), riseZ), four.perCell), <f32>0.5 / CELL_STEP);
  const gap = scale(sub(four.openness, splat(openness)), <f32>1 / OPENNESS_STEP);
  const unlike = add(add(mul(gap, gap), mul(step, step)), splat(1));
  const likeness = div(mul(mul(facing, facing), facing), mul(mul(unlike, unlike), unlike));
  return v128.and(mul(likeness, nearness), i32x4.ne(four.indices, i32x4.splat(0)));
}
