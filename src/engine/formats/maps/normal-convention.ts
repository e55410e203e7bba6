import type { Image } from '../../image/image.ts';
import { whiteOf } from '../../image/image.ts';

/** Below this correlation a map is flat, or holds no true relief, and says nothing. */
const LEAST_EVIDENCE = 0.15;
/** Sharper changes are the borders of UV islands. */
const STEEPEST_CHANGE = 0.5;

/**
 * Which way a normal map's green points, told from its pixels. The slopes of any real relief have no curl: red changes
 * along v just as green changes along u. With green the wrong way up, the two changes are opposite.
 */
export function normalConvention(image: Image): 'opengl' | 'directx' | undefined {
  const { width, height, pixels } = image;
  const unit = 1 / whiteOf(image);
  const row = width * 4;
  let [agreement, redEnergy, greenEnergy] = [0, 0, 0];
  for (let y = 1; y < height - 1; y++) {
    for (let at = y * row + 4; at < (y + 1) * row - 4; at += 4) {
      const redUpwards = (pixels[at - row] - pixels[at + row]) * unit;
      const greenAcross = (pixels[at + 5] - pixels[at - 3]) * unit;
      if (Math.abs(redUpwards) > STEEPEST_CHANGE || Math.abs(greenAcross) > STEEPEST_CHANGE) continue;
      agreement += redUpwards * greenAcross;
      redEnergy += redUpwards ** 2;
      greenEnergy += greenAcross ** 2;
    }
  }
  if (Math.abs(agreement) <= LEAST_EVIDENCE * Math.sqrt(redEnergy * greenEnergy)) return undefined;
  return agreement > 0 ? 'opengl' : 'directx';
}
