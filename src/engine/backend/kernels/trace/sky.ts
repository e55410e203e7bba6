// Chooses directions by the light of the surroundings, from running sums over the cells of an octahedral map.
import { octahedralPlace, octahedronAt } from '../light/environment';
import { Tracing } from '../records';
import { atLeast, clamp, square } from '../scalar';
import { surroundings } from '../shade/shade';
import { dot, length, normalize, PI, splat, withW, xOf, yOf } from '../simd';
import { floatAt, setFloat } from '../workspace';
import { BELOW_ONE, searchSums } from './sampler';

const SIDE = 128;
const CELLS = SIDE * SIDE;
/** Along each side of a cell, its borders included, so that no lamp hides between cells. */
const TAPS = 4;
/** A little over the mean, so that rounding leaves nothing of an even sky. */
const COMPENSATION: f32 = 1.001;

export function skyTableBytes(): i32 {
  return (CELLS + 1) * 4;
}

function cornerAt(column: f32, row: f32): v128 {
  return octahedronAt((column * 2) / <f32>SIDE - 1, (row * 2) / <f32>SIDE - 1);
}

function middleOf(cell: i32): v128 {
  return cornerAt(<f32>(cell % SIDE) + 0.5, <f32>(cell / SIDE) + 0.5);
}

/** Of a cell, around this point of the octahedron. */
function solidAngleAt(corner: v128): f32 {
  return <f32>4 / (<f32>CELLS * square(length(corner)) * length(corner));
}

function meanRadiance(job: Tracing, cell: i32): f32 {
  let sum: f32 = 0;
  for (let tap = 0; tap < TAPS * TAPS; tap++) {
    const column = <f32>(cell % SIDE) + <f32>(tap % TAPS) / <f32>(TAPS - 1);
    const row = <f32>(cell / SIDE) + <f32>(tap / TAPS) / <f32>(TAPS - 1);
    sum += atLeast(dot(surroundings(job.frame, cornerAt(column, row), 0), splat(1)), 0);
  }
  return sum / <f32>(TAPS * TAPS);
}

/**
 * `job.sky` favours only what is brighter than the mean, since bounces find the rest (Karlik et al. 2019, "MIS
 * Compensation"). `job.groundSky` follows the light that falls on level ground.
 */
export function buildSkyTables(job: Tracing, _index: i32): void {
  let total: f64 = 0;
  for (let cell = 0; cell < CELLS; cell++) {
    setFloat(job.sky, cell + 1, meanRadiance(job, cell));
    total += floatAt(job.sky, cell + 1) * solidAngleAt(middleOf(cell));
  }
  const mean = (<f32>total * COMPENSATION) / (PI * 4);
  for (let cell = 0; cell < CELLS; cell++) {
    const radiance = floatAt(job.sky, cell + 1);
    const solidAngle = solidAngleAt(middleOf(cell));
    const falling = radiance * solidAngle * atLeast(yOf(normalize(middleOf(cell))), 0);
    setFloat(job.groundSky, cell + 1, floatAt(job.groundSky, cell) + falling);
    setFloat(job.sky, cell + 1, floatAt(job.sky, cell) + atLeast(radiance - mean, 0) * solidAngle);
  }
}

export function hasLight(table: usize): bool {
  return floatAt(table, CELLS) > 0;
}

function densityOf(table: usize, cell: i32, corner: v128): f32 {
  return (floatAt(table, cell + 1) - floatAt(table, cell)) / (floatAt(table, CELLS) * solidAngleAt(corner));
}

/** Where `target` lies among `SIDE` sums, `step` apart: an index and a fraction. */
function placeAmong(sums: usize, step: i32, fraction: f32): f32 {
  const first = floatAt(sums, 0);
  const target = first + (floatAt(sums, SIDE * step) - first) * fraction * BELOW_ONE;
  const index = searchSums(sums, SIDE, step, target);
  const before = floatAt(sums, index * step);
  return <f32>index + clamp((target - before) / (floatAt(sums, (index + 1) * step) - before), 0.001, 0.999);
}

/** A unit direction, with its density in the fourth lane. The table must have light. */
export function sampleSky(table: usize, numbers: v128): v128 {
  const row = placeAmong(table, SIDE, xOf(numbers));
  const column = placeAmong(table + <usize>(<i32>row * SIDE * 4), 1, yOf(numbers));
  const corner = cornerAt(column, row);
  return withW(normalize(corner), densityOf(table, <i32>row * SIDE + <i32>column, corner));
}

export function skyDensity(table: usize, direction: v128): f32 {
  if (!hasLight(table)) return 0;
  const place = octahedralPlace(direction);
  const column = min(<i32>((xOf(place) + 1) * <f32>(SIDE / 2)), SIDE - 1);
  const row = min(<i32>((yOf(place) + 1) * <f32>(SIDE / 2)), SIDE - 1);
  return densityOf(table, row * SIDE + column, octahedronAt(xOf(place), yOf(place)));
}
