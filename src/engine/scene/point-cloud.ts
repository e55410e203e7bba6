// A cloud is taken to sample a surface. A grid finds how densely, and which way that surface faces.
import { TripleTable } from './triple-table.ts';

/** The grid is refined until a typical point shares its cell with about this many. */
const POINTS_PER_CELL = 10;
const MAX_REFINEMENTS = 8;
/** A disc's radius, in mean spacings: enough to close the gaps of an uneven scan. */
const OVERLAP = 1.15;
/** A cell's count, its three sums and its six sums of products. */
const MOMENTS = 10;
const POWER_STEPS = 6;

interface Grid {
  cellSize: number;
  cells: TripleTable;
  cellOfPoint: Uint32Array;
  /** The geometric mean, over the points, of how many are in their cell. Strays hardly move it. */
  crowding: number;
}

function buildGrid(positions: Float32Array, cellSize: number): Grid {
  const cellOfPoint = new Uint32Array(positions.length / 3);
  const cells = new TripleTable(cellOfPoint.length);
  const counts = new Uint32Array(cellOfPoint.length);
  const cellAlong = (at: number): number => Math.floor((positions[at] - positions[at % 3]) / cellSize) | 0;
  for (let point = 0; point < cellOfPoint.length; point++) {
    cellOfPoint[point] = cells.add(cellAlong(point * 3), cellAlong(point * 3 + 1), cellAlong(point * 3 + 2));
    counts[cellOfPoint[point]]++;
  }
  const logarithms = counts.subarray(0, cells.size).reduce((sum, count) => sum + count * Math.log(count), 0);
  return { cellSize, cells, cellOfPoint, crowding: Math.exp(logarithms / cellOfPoint.length) };
}

function fitGrid(positions: Float32Array): Grid {
  let reach = 0;
  for (let at = 0; at < positions.length; at++) reach = Math.max(reach, Math.abs(positions[at] - positions[at % 3]));
  let grid = buildGrid(positions, (reach || 1) * Math.sqrt((3 * POINTS_PER_CELL) / positions.length));
  for (let round = 0; round < MAX_REFINEMENTS && Math.abs(Math.log2(grid.crowding / POINTS_PER_CELL)) > 0.6; round++) {
    grid = buildGrid(positions, grid.cellSize * Math.sqrt(POINTS_PER_CELL / grid.crowding));
  }
  return grid;
}

/** The direction in which the points spread least: the dominant eigenvector of their covariance's adjugate. */
function flattestDirection(sums: Float64Array, into: Float32Array, at: number): void {
  const [n, x, y, z] = [sums[0], sums[1], sums[2], sums[3]];
  const [xx, yy, zz] = [sums[4] - (x * x) / n, sums[5] - (y * y) / n, sums[6] - (z * z) / n];
  const [xy, xz, yz] = [sums[7] - (x * y) / n, sums[8] - (x * z) / n, sums[9] - (y * z) / n];
  const [a, b, c] = [yy * zz - yz * yz, xx * zz - xz * xz, xx * yy - xy * xy];
  const [d, e, f] = [xz * yz - xy * zz, xy * yz - xz * yy, xy * xz - xx * yz];
  let [u, v, w] = [a > b && a > c ? 1 : 0, b >= a && b >= c ? 1 : 0, c > b && c >= a ? 1 : 0];
  for (let step = 0; step < POWER_STEPS; step++) {
    const [p, q, r] = [a * u + d * v + e * w, d * u + b * v + f * w, e * u + f * v + c * w];
    const size = Math.sqrt(p * p + q * q + r * r);
    if (!(size > 1e-12)) break;
    u = p / size;
    v = q / size;
    w = r / size;
  }
  into[at] = u;
  into[at + 1] = v;
  into[at + 2] = w;
}

/** Fits a plane to the eight cells around each point, weighted by nearness so that normals change smoothly. */
function estimateNormals(positions: Float32Array, { cellSize, cells, cellOfPoint }: Grid): Float32Array {
  const inCells = (at: number): number => (positions[at] - positions[at % 3]) / cellSize;
  const moments = new Float64Array(cells.size * MOMENTS);
  for (let point = 0; point < cellOfPoint.length; point++) {
    const [x, y, z] = [inCells(point * 3), inCells(point * 3 + 1), inCells(point * 3 + 2)];
    const own = [1, x, y, z, x * x, y * y, z * z, x * y, x * z, y * z];
    for (let moment = 0; moment < MOMENTS; moment++) moments[cellOfPoint[point] * MOMENTS + moment] += own[moment];
  }
  const normals = new Float32Array(positions.length);
  const sums = new Float64Array(MOMENTS);
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = [inCells(at) - 0.5, inCells(at + 1) - 0.5, inCells(at + 2) - 0.5];
    sums.fill(0);
    for (let corner = 0; corner < 8; corner++) {
      const [i, j, k] = [
        Math.floor(x) + (corner & 1),
        Math.floor(y) + ((corner >> 1) & 1),
        Math.floor(z) + (corner >> 2),
      ];
      const cell = cells.find(i | 0, j | 0, k | 0);
      if (cell < 0) continue;
      const weight = (1.1 - Math.abs(x - i)) * (1.1 - Math.abs(y - j)) * (1.1 - Math.abs(z - k));
      for (let moment = 0; moment < MOMENTS; moment++) sums[moment] += moments[cell * MOMENTS + moment] * weight;
    }
    flattestDirection(sums, normals, at);
  }
  return normals;
}

/** The radius at which points just cover their surface, and normals if the file has none. Either way along will do. */
export function describeCloud(
  positions: Float32Array,
  normals: Float32Array | undefined,
): { normals: Float32Array; pointRadius: number } {
  const grid = fitGrid(positions);
  return {
    normals: normals ?? estimateNormals(positions, grid),
    pointRadius: (OVERLAP * grid.cellSize) / Math.sqrt(grid.crowding),
  };
}
