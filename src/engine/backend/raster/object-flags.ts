// Who sees an instance, which of its faces, and which lights shine on it.

import { memoize } from '../../base/memoize.ts';
import { transformPoint } from '../../math/matrix.ts';
import { dot, normalize, scale, type Vec4 } from '../../math/vector.ts';
import type { Light } from '../../scene/light.ts';
import type { Instance } from '../../scene/scene.ts';
import { codeOf, type Fields, type Heap } from '../runtime/heap.ts';
import type { CODES } from '../runtime/records.ts';
import type { Placement } from './placement.ts';

const FRONT = 1;
const BACK = 2;

function hiddenFrom({ material, reflectOnly, shadowOnly, castShadows, isOutline }: Instance): number {
  const hideSource = material.classic?.settings.hideSource;
  const bit = (rayType: (typeof CODES.RayType)[number], isHidden = false): number =>
    isHidden ? 1 << codeOf('RayType', rayType) : 0;
  return (
    bit('camera', reflectOnly || shadowOnly || hideSource) |
    bit('glow', reflectOnly || shadowOnly) |
    bit('bounce', shadowOnly || hideSource || isOutline) |
    bit('shadow', castShadows === false || hideSource)
  );
}

/** Light must find the far side of glass and of wax. */
const isOneSided = ({ oneSided, doubleSided, material }: Instance): boolean =>
  oneSided === true && doubleSided === undefined && material.transmission === 0 && material.subsurface === 0;

function planeInRender(
  { normal, offset }: NonNullable<Instance['hiddenBeyond']>,
  { renderFromWorld }: Placement,
): Vec4 {
  const point = transformPoint(renderFromWorld, scale(normal, offset));
  const turned = normalize(transformPoint([...renderFromWorld.slice(0, 12), 0, 0, 0, 1], normal));
  return [...turned, dot(turned, point)];
}

/** Returns what packs an instance's flags and links. Instances that share a list of links share its table. */
export function flagPacker(
  heap: Heap,
  lights: readonly Light[],
  placement: Placement,
): (instance: Instance) => Fields<'Instance'> {
  // The first entry is for the lights of the rig, which cannot be linked.
  const tableOf = memoize((links: readonly Light[]) =>
    heap.copy(Uint8Array.from([0, ...lights.map((light) => Number(links.includes(light)))])),
  );
  return (instance) => ({
    hiddenFrom: hiddenFrom(instance),
    culledFaces: instance.doubleSided === false ? (instance.opposite ? FRONT : BACK) : 0,
    isOneSided: isOneSided(instance),
    hiddenBeyond: instance.hiddenBeyond && planeInRender(instance.hiddenBeyond, placement),
    isFlat: instance.smoothShading === false,
    links: instance.links && tableOf(instance.links),
  });
}
