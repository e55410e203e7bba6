import { orthographicLens, perspectiveLens } from '../../../scene/lens.ts';
import type { Camera } from '../../../scene/scene.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import type { Placement } from './placements.ts';

const ORTHOGRAPHIC = 1;
const [HORIZONTAL, VERTICAL] = [1, 2];

/** The scene's own camera first. */
export function camerasAmong(
  placements: readonly Placement[],
  scene: BlendStruct | undefined,
  libraries: Libraries,
): Camera[] {
  const active = scene && libraries.at(scene, 'camera');
  const aspect = (scene && scene.number('r.xsch') / scene.number('r.ysch')) || 1;
  const cameras = placements.filter(({ object }) => object.struct('data')?.idCode === 'CA');
  cameras.sort((a, b) => Number(b.object === active) - Number(a.object === active));
  return cameras.flatMap(({ object, worldFromObject }) => {
    const camera = libraries.at(object, 'data');
    if (!camera) return [];
    const fit = camera.number('sensor_fit');
    // The sensor spans the picture's width or its height, and otherwise whichever is longer.
    const spanned = fit === HORIZONTAL ? aspect : fit === VERTICAL ? 1 : Math.max(aspect, 1);
    const sensor = camera.number(fit === VERTICAL ? 'sensor_y' : 'sensor_x', 32) / spanned;
    const lens =
      camera.number('type') === ORTHOGRAPHIC
        ? orthographicLens(camera.number('ortho_scale') / spanned, aspect)
        : perspectiveLens(2 * Math.atan(sensor / 2 / camera.number('lens')), aspect);
    return [{ name: object.idName, worldFromCamera: worldFromObject, lens }];
  });
}
