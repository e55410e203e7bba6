// Who sees an instance, which of its faces, and which lights shine on it.

import { memoize } from '../../base/memoize.ts';
import type { Light } from '../../scene/light.ts';
import type { Instance } from '../../scene/scene.ts';
import { codeOf, type Fields, type Heap } from '../runtime/heap.ts';
import type { CODES } from '../runtime/records.ts';

const FRONT = 1;
const BACK = 2;

function hiddenFrom({ material, reflectOnly, shadowOnly, castShadows }: Instance): number {
  const hideSource = material.classic?.settings.hideSource;
  const bit = (rayType: (typeof CODES.RayType)[number], isHidden = false): number =>
    isHidden ? 1 << codeOf('RayType', rayType) : 0;
  return (
    bit('camera', reflectOnly || shadowOnly || hideSource) |
    bit('glow', reflectOnly || shadowOnly) |
    bit('bounce', shadowOnly || hideSource) |
    bit('shadow', castShadows === false || hideSource)
  );
}

/** Returns what packs an instance's flags and links. Instances that share a list of links share its table. */
export function flagPacker(heap: Heap, lights: readonly Light[]): (instance: Instance) => Fields<'Instance'> {
  // The first entry is for the lights of the rig, which cannot be linked.
  const tableOf = memoize((links: readonly Light[]) =>
    heap.copy(Uint8Array.from([0, ...lights.map((light) => Number(links.includes(light)))])),
  );
  return (instance) => ({
    hiddenFrom: hiddenFrom(instance),
    culledFaces: instance.doubleSided === false ? (instance.opposite ? FRONT : BACK) : 0,
    isFlat: instance.smoothShading === false,
    links: instance.links && tableOf(instance.links),
  });
}
