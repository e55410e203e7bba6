// The farthest depth in each block of pixels, which proves triangles hidden without drawing them (Greene et al. 1993).
import { allY, allZ, lower, splat, upper, xOf } from './simd';
import { NEAREST, Target } from './target';
import { setFloat, vectorAt, workspace } from './workspace';

const BLOCK_SHIFT = 2;
const BLOCK = 1 << BLOCK_SHIFT;

function blocksAcross(target: Target): i32 {
  return (target.columns + BLOCK - 1) >> BLOCK_SHIFT;
}

export function summariseDepths(target: Target): void {
  const width = target.columns;
  const height = target.view.height;
  const depths = target.depths;
  for (let top = 0, block = 0; top < height; top += BLOCK) {
    const end = min(top + BLOCK, height) * width;
    for (let left = 0; left < width; left += BLOCK, block++) {
      let farthest = splat(NEAREST);
      // A block cut by the right edge takes in pixels of the next row, which errs on the safe side.
      for (let cell = top * width + left; cell < end; cell += width) {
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

/** `bounds` are as `cellBounds` gives them. Triangles more than four blocks wide are not worth testing. */
export function isHidden(target: Target, bounds: v128, a: v128, b: v128, c: v128): bool {
  const blocks = i32x4.shr_s(i32x4.abs(bounds), BLOCK_SHIFT);
  const span = i32x4.extract_lane(blocks, 2) - i32x4.extract_lane(blocks, 0);
  if (span > 3) return false;
  const stride = blocksAcross(target);
  let farthest = splat(NEAREST);
  for (let row = i32x4.extract_lane(blocks, 1); row <= i32x4.extract_lane(blocks, 3); row++) {
    farthest = lower(
      farthest,
      v128.load(workspace.coarseDepths + ((<usize>(row * stride + i32x4.extract_lane(blocks, 0))) << 2)),
    );
  }
  const mayShow = i32x4.bitmask(f32x4.ge(allZ(upper(upper(a, b), c)), farthest));
  return (mayShow & ((2 << span) - 1)) === 0;
}
