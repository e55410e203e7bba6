// Ways to put one premultiplied RGBA pixel on another.
import { saturate } from '../math/scalars.ts';

/** Light too strong for one layer of a film reaches the others, which is why a red lamp has a white core. */
const SPILL = 0.3;

/** Adds light, which first hides the share `hidden` of what is there. It gains alpha, so as to show on any backdrop. */
export function addLight(color: Float32Array, at: number, red: number, green: number, blue: number, hidden = 0): void {
  const peak = Math.max(red, green, blue);
  const spill = peak > 1 ? (peak - 1) * SPILL : 0;
  const kept = 1 - hidden;
  color[at] = Math.max(0, color[at] * kept + red + spill);
  color[at + 1] = Math.max(0, color[at + 1] * kept + green + spill);
  color[at + 2] = Math.max(0, color[at + 2] * kept + blue + spill);
  color[at + 3] = 1 - (1 - color[at + 3]) * kept * (1 - saturate(peak));
}

/** Lays `top` over `color`, in place. */
export function layOver(color: Float32Array, top: Float32Array): void {
  for (let at = 0; at < color.length; at += 4) {
    const kept = 1 - top[at + 3];
    for (let lane = at; lane < at + 4; lane++) color[lane] = top[lane] + color[lane] * kept;
  }
}
