import type { FilmView } from '../../image/film.ts';
import type { Vec2 } from '../../math/vector.ts';

/**
 * Visits the pixels within `reach` radii of a place on the film. `radius` is in pixels down; x and y are in radii to
 * the right and up, so that what is round stays round on pixels that are not square.
 */
export function forEachPixelNear(
  { width, height, camera }: FilmView,
  [middleX, middleY]: Vec2,
  radius: number,
  reach: number,
  visit: (at: number, x: number, y: number) => void,
): void {
  if (!(radius > 0)) return;
  const radiusAcross = (radius * camera.zoom[0]) / camera.zoom[1];
  const bottom = Math.min(height, middleY + reach * radius);
  for (let row = Math.max(0, Math.floor(middleY - reach * radius)); row < bottom; row++) {
    const y = (middleY - row - 0.5) / radius;
    const half = Math.sqrt(Math.max(0, reach * reach - y * y)) * radiusAcross;
    const right = Math.min(width, middleX + half);
    for (let column = Math.max(0, Math.floor(middleX - half)); column < right; column++)
      visit((row * width + column) * 4, (column + 0.5 - middleX) / radiusAcross, y);
  }
}
