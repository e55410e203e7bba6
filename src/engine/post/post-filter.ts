import type { Film } from '../image/film.ts';
import type { PostFilter } from '../scene/effects.ts';

/** A 3 x 3 blur. The outermost pixels stand in for those beyond them. */
export function applyPostFilter({ width, height, color }: Film, { center, adjacent, diagonal }: PostFilter): void {
  const total = center + 4 * (adjacent + diagonal);
  if (total <= 0) return;
  const from = color.slice();
  for (let y = 0, at = 0; y < height; y++) {
    const up = y > 0 ? -4 * width : 0;
    const down = y < height - 1 ? 4 * width : 0;
    for (let x = 0; x < width; x++) {
      const left = x > 0 ? -4 : 0;
      const right = x < width - 1 ? 4 : 0;
      for (const end = at + 4; at < end; at++) {
        const sides = from[at + up] + from[at + down] + from[at + left] + from[at + right];
        const corners = from[at + up + left] + from[at + up + right] + from[at + down + left] + from[at + down + right];
        color[at] = (center * from[at] + adjacent * sides + diagonal * corners) / total;
      }
    }
  }
}
