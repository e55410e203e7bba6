// The farthest depth in each block of pixels, which proves triangles hidden without drawing them (Greene et al. 1993).
import { allY, allZ, lower, splat, upper, xOf } from '../simd';
import { setFloat, vectorAt, workspace } from '../workspace';
import { NEAREST, Target } from './target';

const BLOCK_SHIFT = 2;
const BLOCK = 1 << BLOCK_SHIFT;

function blocksAcross(target: Target): i32 {
  return (target.columns + BLOCK - 1) >> BLOCK_SHIFT;
}

export function summariseDepths(target: Target): void {
  const width = target.columns;
  const pitch = target.pitch;
  const height = target.view.height;
  const depths = target.depths;
  for (let top = 0, block = 0; top < height; top += BLOCK) {
    const end = min(top + BLOCK, height) * pitch;
    for (let left = 0; left < width; left += BLOCK, block++) {
      let farthest = splat(NEAREST);
      // A block cut by the right edge takes in the cells that follow, which errs on the safe side.
      for (let cell = top * pitch + left; cell < end; cell += pitch) {
        farthest = lower(
          farthest,
          lower(
            lower(vectorAt(depths, cell), vectorAt(depths, cell + 1)),
            lower(vectorAt(depths, cell + 2), vectorAt(depths, cell + 3)),
          ),
        );
      }
      const pairs = lower(farthest, v128.shuffle<f32>(farthest, farthest, 2, 3, 2, 3));
      setFloat(workspace.coarseDepths, block, xOf(lower(pairs, allY(pairs))));
    }
  }
}

/** `bounds` are as `cellBounds` gives them. */
export function isHidden(target: Target, bounds: v128, a: v128, b: v128, c: v128): bool {
  const blocks = i32x4.shr_s(i32x4.abs(bounds), BLOCK_SHIFT);
  const stride = (<usize>blocksAcross(target)) << 2;
  const nearest = allZ(upper(upper(a, b), c));
  const last = i32x4.extract_lane(blocks, 2);
  let column = i32x4.extract_lane(blocks, 0);
  do {
    const left = workspace.coarseDepths + ((<usize>column) << 2);
    const top = left + <usize>i32x4.extract_lane(blocks, 1) * stride;
    const bottom = left + <usize>i32x4.extract_lane(blocks, 3) * stride;
    // Most triangles lie within four columns and two rows of blocks, and so take neither loop.
    let farthest = lower(v128.load(top), v128.load(bottom));
    for (let row = top + stride; row < bottom; row += stride) farthest = lower(farthest, v128.load(row));
    if (i32x4.bitmask(f32x4.ge(nearest, farthest)) & ((2 << min(last - column, 3)) - 1)) return false;
    column += 4;
  } while (column <= last);
  return true;
}
