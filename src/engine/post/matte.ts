import type { Film } from '../image/film.ts';
import type { Vec3 } from '../math/vector.ts';
import type { Effects } from '../scene/effects.ts';

/** Whether the developed colour holds a background that alpha does not, and so is not a multiple of alpha. */
export const isFlat = ({ matte, composite }: Pick<Effects, 'matte' | 'composite'>): boolean =>
  Boolean(matte && !composite);

/** Clears the pixels on an outline that are covered less than `threshold`. Glass, faint all over, is kept. */
export function dropFringe({ width, height, color }: Film, threshold: number): void {
  const alphas = new Float32Array(width * height).map((_, pixel) => color[pixel * 4 + 3]);
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      if (alphas[pixel] === 0 || alphas[pixel] >= threshold) continue;
      let touchesNothing = false;
      for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
        for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++)
          touchesNothing ||= alphas[row * width + column] === 0;
      }
      if (touchesNothing) color.fill(0, pixel * 4, pixel * 4 + 4);
    }
  }
}

/** How much less the renderer's matte holds than the objects' alpha. */
export const matteHoles = ({ color, passes }: Film): Float32Array | undefined =>
  passes.matte?.map((matte, pixel) => color[pixel * 4 + 3] - matte);

/** Takes the holes out of alpha. Premultiplied colour goes with it; colour that holds a background stays. */
export function cutHoles(color: Float32Array, holes: Float32Array, isPremultiplied: boolean): void {
  for (let pixel = 0, at = 0; pixel < holes.length; pixel++, at += 4) {
    const alpha = color[at + 3];
    color[at + 3] = Math.max(0, alpha - holes[pixel]);
    if (!isPremultiplied || alpha === 0) continue;
    for (let lane = at; lane < at + 3; lane++) color[lane] *= color[at + 3] / alpha;
  }
}

/** Puts `behind` under the objects. With `keepsMatte`, it adds nothing to their alpha. */
export function layUnder(color: Float32Array, behind: Float32Array, keepsMatte: boolean): void {
  const lanes = keepsMatte ? 3 : 4;
  for (let at = 0; at < color.length; at += 4) {
    const shown = 1 - color[at + 3];
    for (let lane = at; lane < at + lanes; lane++) color[lane] += behind[lane] * shown;
  }
}

/** Puts one opaque colour under everything. */
export function layOnPaper(color: Float32Array, paper: Vec3): void {
  for (let at = 0; at < color.length; at += 4) {
    for (let lane = 0; lane < 3; lane++) color[at + lane] += paper[lane] * (1 - color[at + 3]);
    color[at + 3] = 1;
  }
}
