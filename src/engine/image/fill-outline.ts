/** A closed outline as x and y pairs, in pixels. */
export type Contour = readonly number[];

export interface Coverage {
  left: number;
  top: number;
  width: number;
  height: number;
  /** From 0 to 1, row by row. */
  values: Float32Array;
}

/** How many thin rows each row of pixels is cut into. Along a row, coverage is exact. */
const SLICES = 8;

/** The fraction of each pixel that lies inside the contours, by the non-zero winding rule. */
export function fillOutline(contours: readonly Contour[]): Coverage {
  const xs = contours.flatMap((contour) => contour.filter((_, index) => index % 2 === 0));
  const ys = contours.flatMap((contour) => contour.filter((_, index) => index % 2 === 1));
  if (xs.length === 0) return { left: 0, top: 0, width: 0, height: 0, values: new Float32Array() };
  const [left, top] = [Math.floor(Math.min(...xs)), Math.floor(Math.min(...ys))];
  const [width, height] = [Math.ceil(Math.max(...xs)) - left, Math.ceil(Math.max(...ys)) - top];
  const values = new Float32Array(width * height);
  for (let slice = 0; slice < height * SLICES; slice++) {
    const row = Math.floor(slice / SLICES) * width;
    let winding = 0;
    let start = 0;
    for (const { x, direction } of crossings(contours, top + (slice + 0.5) / SLICES)) {
      const end = x - left;
      for (let column = Math.floor(start); winding !== 0 && column < end; column++) {
        values[row + column] += (Math.min(column + 1, end) - Math.max(column, start)) / SLICES;
      }
      winding += direction;
      start = end;
    }
  }
  return { left, top, width, height, values };
}

function crossings(contours: readonly Contour[], y: number): { x: number; direction: number }[] {
  const found = [];
  for (const points of contours) {
    for (let to = 0, from = points.length - 2; to < points.length; from = to, to += 2) {
      const y0 = points[from + 1];
      const y1 = points[to + 1];
      if (y0 <= y === y1 <= y) continue;
      found.push({
        x: points[from] + ((points[to] - points[from]) * (y - y0)) / (y1 - y0),
        direction: Math.sign(y1 - y0),
      });
    }
  }
  return found.sort((a, b) => a.x - b.x);
}
