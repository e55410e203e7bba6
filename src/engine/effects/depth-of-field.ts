// Depth of field from depth. Pixels are sorted into slabs by their blur, each slab is spread over discs by itself,
// and the slabs fill the image from the front. So a sharp thing never leaks into the blur behind it.
import { type CoarseGrid, createGrid, rowEnlarger } from './coarse-grid.ts';
import type { Film } from './film.ts';
import type { DepthOfField } from './parameters.ts';
import { saturate } from './scalars.ts';

const MILLIMETRES_PER_FOOT = 304.8;
/** The widest blur, as a share of the image's height. */
const MAX_RADIUS = 0.08;
/** In pixels: the largest radius of the slab in focus. Each further slab's is twice the last one's. */
const SHARP_RADIUS = 0.75;
/** A slab is spread on a grid so coarse that no disc's radius is more cells than this. */
const MAX_CELLS = 6;
const RADIUS_STEPS = 8;
/** Red, green, blue, alpha, weight; and before spreading, the weighted radius. */
const WEIGHT = 4;
const RADIUS = 5;
const NONE = -1;

function focusDepth({ width, height, region, camera }: Film, depth: Float32Array, lens: DepthOfField): number {
  const x = Math.floor(region.imageWidth / 2) - region.left;
  const y = Math.floor(region.imageHeight / 2) - region.top;
  const seen = lens.autoFocus && x >= 0 && x < width && y >= 0 && y < height ? depth[y * width + x] : Number.NaN;
  const wanted = Number.isFinite(seen) ? seen : lens.focalDistance * lens.unitsPerFoot;
  return Math.min(camera.far ?? wanted, Math.max(camera.near ?? wanted, wanted));
}

/** The radius of each pixel's circle of confusion under a thin lens; negative in front of the focus. */
function blurRadii(film: Film, depth: Float32Array, lens: DepthOfField): Float32Array {
  const { zoom, perspective } = film.camera;
  const focus = focusDepth(film, depth, lens);
  const aperture = ((lens.focalLength / lens.fStop) * lens.unitsPerFoot) / MILLIMETRES_PER_FOOT;
  const atInfinity = (zoom[1] * aperture) / 2 / focus;
  const limit = MAX_RADIUS * film.region.imageHeight;
  return depth.map(
    (z) => Math.max(-limit, Math.min(limit, atInfinity * (perspective ? 1 - focus / z : z - focus))) || 0,
  );
}

/** Whether `far` is another surface behind `near`, to judge by their radii. */
const liesBehind = (far: number, near: number): boolean =>
  far - near > 1 + 0.25 * Math.min(Math.abs(near), Math.abs(far));

/** An anti-aliased edge holds some of the nearer colour whatever its depth says, so it goes with the nearer side. */
function claimEdges(radii: Float32Array, width: number): Float32Array {
  return radii.map((own, pixel) => {
    const x = pixel % width;
    const nearest = Math.min(
      x > 0 ? radii[pixel - 1] : own,
      x < width - 1 ? radii[pixel + 1] : own,
      pixel >= width ? radii[pixel - width] : own,
      pixel + width < radii.length ? radii[pixel + width] : own,
    );
    return liesBehind(own, nearest) ? nearest : own;
  });
}

/** A blurred edge lets through what it hid. For each pixel near one, the closest pixel of the surface behind. */
function findHidden(radii: Float32Array, width: number): Int32Array {
  const sources = new Int32Array(radii.length).fill(NONE);
  const distances = new Float32Array(radii.length).fill(Number.POSITIVE_INFINITY);
  const consider = (pixel: number, neighbour: number): void => {
    const source = liesBehind(radii[neighbour], radii[pixel]) ? neighbour : sources[neighbour];
    if (source === NONE || !liesBehind(radii[source], radii[pixel])) return;
    const across = (source % width) - (pixel % width);
    const down = Math.floor(source / width) - Math.floor(pixel / width);
    const distance = Math.sqrt(across * across + down * down);
    if (distance >= distances[pixel] || distance > Math.abs(radii[pixel]) + Math.abs(radii[source]) + 1) return;
    distances[pixel] = distance;
    sources[pixel] = source;
  };
  for (let pixel = 0; pixel < radii.length; pixel++) {
    if (pixel % width > 0) consider(pixel, pixel - 1);
    if (pixel >= width) consider(pixel, pixel - width);
  }
  for (let pixel = radii.length - 1; pixel >= 0; pixel--) {
    if (pixel % width < width - 1) consider(pixel, pixel + 1);
    if (pixel + width < radii.length) consider(pixel, pixel + width);
  }
  return sources;
}

function slabOf(radius: number): number {
  const doublings = 32 - Math.clz32(Math.abs(radius) / SHARP_RADIUS);
  return radius < 0 ? -doublings : doublings;
}

/** A grid of the pixels that belong to a slab, whether seen or hidden. */
function gatherSlab(film: Film, radii: Float32Array, slabs: Int8Array, hidden: Int32Array, slab: number): CoarseGrid {
  const { width, height, color } = film;
  const cell = Math.max(1, (SHARP_RADIUS * 2 ** Math.abs(slab)) / MAX_CELLS);
  const grid = createGrid(width, height, cell, RADIUS + 1);
  const { values, columns, lanes } = grid;
  const share = 1 / (cell * cell);
  for (let y = 0, pixel = 0; y < height; y++) {
    const row = Math.floor(y / cell) * columns;
    for (let x = 0; x < width; x++, pixel++) {
      const source = slabs[pixel] === slab ? pixel : hidden[pixel];
      if (source === NONE || slabs[source] !== slab) continue;
      const at = (row + Math.floor(x / cell)) * lanes;
      for (let lane = 0; lane < WEIGHT; lane++) values[at + lane] += color[source * 4 + lane] * share;
      values[at + WEIGHT] += share;
      values[at + RADIUS] += Math.abs(radii[source]) * share;
    }
  }
  return grid;
}

/** Triples of x, y and weight: a disc with a soft rim, which is one cell alone up to a radius of a half. */
function disc(radius: number): Float32Array {
  const taps: number[][] = [];
  for (let y = -MAX_CELLS; y <= MAX_CELLS; y++) {
    for (let x = -MAX_CELLS; x <= MAX_CELLS; x++)
      taps.push([x, y, saturate(Math.max(radius, 0.5) + 0.5 - Math.hypot(x, y))]);
  }
  const total = taps.reduce((sum, [, , weight]) => sum + weight, 0);
  return Float32Array.from(taps.flatMap(([x, y, weight]) => (weight > 0 ? [x, y, weight / total] : [])));
}

const discs: Float32Array[] = [];

function spread({ columns, rows, cell, lanes, values }: CoarseGrid): CoarseGrid {
  const spreadLanes = WEIGHT + 1;
  const sums = new Float32Array(columns * rows * spreadLanes);
  for (let y = 0, at = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++, at += lanes) {
      const weight = values[at + WEIGHT];
      if (weight === 0) continue;
      const step = Math.round((values[at + RADIUS] / weight / cell) * RADIUS_STEPS);
      discs[step] ??= disc(step / RADIUS_STEPS);
      const taps = discs[step];
      const red = values[at];
      const green = values[at + 1];
      const blue = values[at + 2];
      const alpha = values[at + 3];
      for (let tap = 0; tap < taps.length; tap += 3) {
        const column = x + (taps[tap] | 0);
        const row = y + (taps[tap + 1] | 0);
        if (column < 0 || column >= columns || row < 0 || row >= rows) continue;
        const out = (row * columns + column) * spreadLanes;
        const share = taps[tap + 2];
        sums[out] += red * share;
        sums[out + 1] += green * share;
        sums[out + 2] += blue * share;
        sums[out + 3] += alpha * share;
        sums[out + WEIGHT] += weight * share;
      }
    }
  }
  return { columns, rows, cell, lanes: spreadLanes, values: sums };
}

/** Each pixel takes from the slab as much as nearer slabs have left room for. */
function fillFrom(slab: CoarseGrid, { width, height }: Film, color: Float32Array, filled: Float32Array): void {
  const rowAt = rowEnlarger(slab, width);
  for (let y = 0, pixel = 0; y < height; y++) {
    const row = rowAt(y);
    for (let at = 0; at < row.length; at += slab.lanes, pixel++) {
      const taken = Math.min(row[at + WEIGHT], 1 - filled[pixel]);
      if (taken <= 0) continue;
      const share = taken / row[at + WEIGHT];
      for (let lane = 0; lane < 4; lane++) color[pixel * 4 + lane] += row[at + lane] * share;
      filled[pixel] += taken;
    }
  }
}

export function applyDepthOfField(film: Film, depth: Float32Array, lens: DepthOfField): void {
  const radii = claimEdges(blurRadii(film, depth, lens), film.width);
  const hidden = findHidden(radii, film.width);
  const slabs = new Int8Array(radii.length).map((_, pixel) => slabOf(radii[pixel]));
  const color = new Float32Array(film.color.length);
  const filled = new Float32Array(radii.length);
  for (const slab of [...new Set(slabs)].sort((a, b) => a - b))
    fillFrom(spread(gatherSlab(film, radii, slabs, hidden, slab)), film, color, filled);
  for (let at = 0; at < color.length; at++) film.color[at] = color[at] / filled[at >> 2];
}
