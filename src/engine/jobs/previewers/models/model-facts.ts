import { boundsOfInstances } from '../../../backend/raster/placement.ts';
import { Tally } from '../../../formats/check-scene.ts';
import type { Scene } from '../../../scene/scene.ts';
import { materialFacts } from '../materials/material-facts.ts';
import type { Facts } from '../previewer.ts';
import { tellingNames } from '../telling-names.ts';

const DIGITS = 6;
/** Which of x, y and z are the width, height and depth, by up axis. */
const SIDES = { x: [1, 0, 2], y: [0, 1, 2], z: [0, 2, 1] } as const;

/** Counts, the size as the model stands in the file's own units, and what it holds. */
export function modelFacts(scene: Scene, path: string): Facts {
  const tally = new Tally(path);
  for (const { geometry } of scene.instances) tally.add(geometry);
  const { triangles, points } = tally.totals;
  const bounds = boundsOfInstances(scene.instances);
  const extent = (axis: number): number => Number((bounds.high[axis] - bounds.low[axis]).toPrecision(DIGITS));
  const [width, height, depth] = SIDES[scene.up.slice(-1) as keyof typeof SIDES].map(extent);
  const materials = new Set(scene.instances.map(({ material }) => material.name || material)).size;
  const counts = { ...(triangles > 0 && { triangles }), ...(points > 0 && { points }), materials };
  return { ...counts, width, height, depth, ...contentFacts(scene) };
}

function contentFacts({ instances, clips, outline = {} }: Scene): Facts {
  const objectnames = tellingNames([...(outline.names ?? []), ...instances.map(({ name }) => name)]);
  const traits = [
    ...(outline.isRigged ? ['rigged'] : []),
    ...(clips?.length || outline.isAnimated ? ['animated'] : []),
  ];
  return {
    ...materialFacts([...new Set(instances.map(({ material }) => material))], { traits }),
    ...(objectnames.length > 0 && { objectnames }),
  };
}
