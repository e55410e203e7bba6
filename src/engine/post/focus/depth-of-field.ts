// Depth of field from depth. Pixels are sorted into slabs by their blur, each slab is spread over discs by itself,
// and the slabs fill the image from the front. So a sharp thing never leaks into the blur behind it.

import type { Film } from '../../image/film.ts';
import { saturate } from '../../math/scalars.ts';
import type { DepthOfField } from '../../scene/effects.ts';
import { type CoarseGrid, createGrid, rowEnlarger } from '../coarse-grid.ts';
import { findHidden, type Hidden, NONE, type Surfaces, separateEdges } from './edges.ts';

/** In pixels: the largest radius of the slab in focus. Each further slab's is twice the last one's. */
const SHARP_RADIUS = 0.75;
/** A slab is spread on a grid so coarse that no disc's radius is more cells than this. */
const MAX_CELLS = 6;
const RADIUS_STEPS = 8;
/** Red, green, blue, alpha, weight; and before spreading, the weighted radius. */
const WEIGHT = 4;
const RADIUS = 5;
/** In pixels: how far in from an outline its anti-aliasing may let the background through. */
const EDGE_WIDTH = 2.5;
const ANY_SLAB = 127;

interface Sorted extends Surfaces, Hidden {
  width: number;
  height: number;
  slabs: Int8Array;
}

interface Filling extends Pick<Film, 'width' | 'height' | 'color'> {
  /** The fraction of each pixel that has been taken. */
  filled: Float32Array;
  last: Int8Array;
}

function slabOf(radius: number): number {
  const doublings = 32 - Math.clz32(Math.abs(radius) / SHARP_RADIUS);
  return radius < 0 ? -doublings : doublings;
}

/** A grid of the pixels that belong to a slab, whether seen or hidden. */
function gatherSlab(
  { width, height, color, radii, weights, slabs, sources, distances }: Sorted,
  slab: number,
): CoarseGrid {
  const cell = Math.max(1, (SHARP_RADIUS * 2 ** Math.abs(slab)) / MAX_CELLS);
  const grid = createGrid(width, height, cell, RADIUS + 1);
  const { values, columns, lanes } = grid;
  // The last cells of a row or column may be cut short, and must weigh as much as the others.
  const sideAt = (place: number, size: number): number => Math.min(cell, size - place + (place % cell));
  for (let y = 0, pixel = 0; y < height; y++) {
    const row = Math.floor(y / cell) * columns;
    for (let x = 0; x < width; x++, pixel++) {
      const source = slabs[pixel] === slab ? pixel : sources[pixel];
      if (source === NONE || slabs[source] !== slab) continue;
      const at = (row + Math.floor(x / cell)) * lanes;
      const fraction = (source === pixel ? weights[pixel] : 1) / (sideAt(x, width) * sideAt(y, height));
      // What is hidden is only a guess, and the vaguer the farther in it lies.
      const vagueness = source === pixel ? 0 : Math.min(MAX_CELLS * cell, (distances[pixel] - EDGE_WIDTH) / 2);
      for (let lane = 0; lane < WEIGHT; lane++) values[at + lane] += color[source * 4 + lane] * fraction;
      values[at + WEIGHT] += fraction;
      values[at + RADIUS] += Math.max(vagueness, Math.abs(radii[source])) * fraction;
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

/** What would leave the image comes back, and stands in for the light that would have come from beyond it. */
function reflect(index: number, count: number): number {
  if (index < 0) return Math.min(count - 1, -1 - index);
  return index < count ? index : Math.max(0, 2 * count - 1 - index);
}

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
        const column = reflect(x + (taps[tap] | 0), columns);
        const row = reflect(y + (taps[tap + 1] | 0), rows);
        const out = (row * columns + column) * spreadLanes;
        const fraction = taps[tap + 2];
        sums[out] += red * fraction;
        sums[out + 1] += green * fraction;
        sums[out + 2] += blue * fraction;
        sums[out + 3] += alpha * fraction;
        sums[out + WEIGHT] += weight * fraction;
      }
    }
  }
  return { columns, rows, cell, lanes: spreadLanes, values: sums };
}

/** The farthest slab that can show at each pixel. Only at its blurred rim can a surface be seen through. */
function lastSlabs({ radii, rimSteps }: Sorted): Int8Array {
  const slabs = new Int8Array(radii.length);
  for (let pixel = 0; pixel < slabs.length; pixel++) {
    const radius = Math.abs(radii[pixel]);
    slabs[pixel] =
      rimSteps[pixel] <= Math.SQRT2 * (radius + EDGE_WIDTH) ? ANY_SLAB : slabOf(radii[pixel] + 1 + radius / 2);
  }
  return slabs;
}

/** Each pixel takes from the slab as much as nearer slabs have left room for. */
function fillFrom(grid: CoarseGrid, slab: number, { width, height, color, filled, last }: Filling): void {
  const rowAt = rowEnlarger(grid, width);
  for (let y = 0, pixel = 0; y < height; y++) {
    const row = rowAt(y);
    for (let at = 0; at < row.length; at += grid.lanes, pixel++) {
      const taken = Math.min(row[at + WEIGHT], 1 - filled[pixel]);
      if (taken <= 0 || slab > last[pixel]) continue;
      const fraction = taken / row[at + WEIGHT];
      for (let lane = 0; lane < 4; lane++) color[pixel * 4 + lane] += row[at + lane] * fraction;
      filled[pixel] += taken;
    }
  }
}

const MILLIMETRES_PER_FOOT = 304.8;
/** The widest blur, as a fraction of the image's height. */
const MAX_RADIUS = 0.08;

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

export function applyDepthOfField(film: Film, depth: Float32Array, lens: DepthOfField): void {
  const { width, height } = film;
  const surfaces = separateEdges(film, blurRadii(film, depth, lens));
  const slabs = new Int8Array(depth.length);
  const present = new Set<number>();
  for (let pixel = 0; pixel < slabs.length; pixel++) {
    slabs[pixel] = slabOf(surfaces.radii[pixel]);
    if (pixel === 0 || slabs[pixel] !== slabs[pixel - 1]) present.add(slabs[pixel]);
  }
  const sorted = { ...surfaces, ...findHidden(surfaces.radii, width), width, height, slabs };
  const image = {
    width,
    height,
    color: new Float32Array(film.color.length),
    filled: new Float32Array(slabs.length),
    last: lastSlabs(sorted),
  };
  for (const slab of [...present].sort((a, b) => a - b)) fillFrom(spread(gatherSlab(sorted, slab)), slab, image);
  for (let at = 0; at < film.color.length; at++) {
    if (image.filled[at >> 2] > 0) film.color[at] = image.color[at] / image.filled[at >> 2];
  }
}
