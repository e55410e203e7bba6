import type { Geometry } from './scene.ts';
import { selectVertices } from './select-vertices.ts';

/** The bulk of a cloud leaves out this fraction at each end of each axis. */
const TAIL = 0.004;
/** Points farther outside the bulk than this fraction of its longest side are strays. */
const REACH = 0.15;
const SAMPLE_SIZE = 50_000;

function bulkAlong(positions: Float32Array, axis: number): [low: number, high: number] {
  const count = positions.length / 3;
  const sample = new Float32Array(Math.min(count, SAMPLE_SIZE));
  for (let index = 0; index < sample.length; index++)
    sample[index] = positions[Math.floor((index * count) / sample.length) * 3 + axis];
  sample.sort();
  const tail = Math.floor(sample.length * TAIL);
  return [sample[tail], sample[sample.length - 1 - tail]];
}

/** Scans have a few points far from the rest, which would shrink the subject to a speck. */
export function dropStrays(cloud: Geometry): Geometry {
  const { positions } = cloud;
  const bulk = [0, 1, 2].map((axis) => bulkAlong(positions, axis));
  const reach = REACH * Math.max(...bulk.map(([low, high]) => high - low));
  const isNear = (at: number): boolean =>
    positions[at] >= bulk[at % 3][0] - reach && positions[at] <= bulk[at % 3][1] + reach;
  const kept = new Uint32Array(positions.length / 3);
  let count = 0;
  for (let point = 0; point < kept.length; point++) {
    if (isNear(point * 3) && isNear(point * 3 + 1) && isNear(point * 3 + 2)) kept[count++] = point;
  }
  return count === kept.length ? cloud : selectVertices(cloud, kept.subarray(0, count));
}
