import { Tally } from '../formats/check-scene.ts';
import type { Scene } from '../scene/scene.ts';
import type { Facts } from './stage.ts';

const DIGITS = 6;
/** Which of x, y and z are the width, height and depth, by up axis. */
const SIDES = { x: [1, 0, 2], y: [0, 1, 2], z: [0, 2, 1] } as const;

/** Counts, and the size as the model stands, in the file's own units. */
export function modelFacts(scene: Scene, path: string): Facts {
  const tally = new Tally(path);
  for (const { geometry } of scene.instances) tally.add(geometry);
  const { triangles, points } = tally.totals;
  const [width, height, depth] = SIDES[scene.up.slice(-1) as keyof typeof SIDES].map((axis) => extent(scene, axis));
  const materials = new Set(scene.instances.map(({ material }) => material.name || material)).size;
  return { ...(triangles > 0 && { triangles }), ...(points > 0 && { points }), materials, width, height, depth };
}

function extent({ instances }: Scene, axis: number): number {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const { geometry, worldFromObject } of instances) {
    const { positions } = geometry;
    const [x, y, z, offset] = [0, 4, 8, 12].map((column) => worldFromObject[column + axis]);
    for (let at = 0; at < positions.length; at += 3) {
      const value = x * positions[at] + y * positions[at + 1] + z * positions[at + 2] + offset;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return Number((high - low).toPrecision(DIGITS));
}
