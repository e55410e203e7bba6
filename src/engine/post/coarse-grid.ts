/** Values kept once for each square of `cell` pixels, which is how wide blurs stay cheap. */
export interface CoarseGrid {
  columns: number;
  rows: number;
  cell: number;
  lanes: number;
  values: Float32Array;
}

export function createGrid(width: number, height: number, cell: number, lanes: number): CoarseGrid {
  const [columns, rows] = [Math.ceil(width / cell), Math.ceil(height / cell)];
  return { columns, rows, cell, lanes, values: new Float32Array(columns * rows * lanes) };
}

/** Gives the grid's values along a row of pixels, interpolated. Each call reuses the last one's array. */
export function rowEnlarger(
  { columns, rows, cell, lanes, values }: CoarseGrid,
  width: number,
): (y: number) => Float32Array {
  const stride = columns * lanes;
  if (cell === 1) return (y) => values.subarray(y * stride, (y + 1) * stride);
  const placeOf = (pixel: number, count: number): number =>
    Math.max(0, Math.min(count - 1, (pixel + 0.5) / cell - 0.5));
  const places = Float32Array.from({ length: width }, (_, x) => placeOf(x, columns));
  const between = new Float32Array(stride + lanes);
  const row = new Float32Array(width * lanes);
  return (y) => {
    const place = placeOf(y, rows);
    const upper = Math.floor(place) * stride;
    const lower = Math.ceil(place) * stride;
    const down = place - Math.floor(place);
    for (let at = 0; at < stride; at++)
      between[at] = values[upper + at] + (values[lower + at] - values[upper + at]) * down;
    for (let x = 0, out = 0; x < width; x++) {
      const column = places[x] | 0;
      const across = places[x] - column;
      for (let at = column * lanes, end = at + lanes; at < end; at++)
        row[out++] = between[at] + (between[at + lanes] - between[at]) * across;
    }
    return row;
  };
}
