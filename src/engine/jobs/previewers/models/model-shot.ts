import { invert, multiply, scaling, transformPoint } from '../../../math/matrix.ts';
import type { Mat4 } from '../../../math/vector.ts';
import type { Camera, Scene } from '../../../scene/scene.ts';
import type { Shot } from '../../../scene/shot.ts';

/** An even fill, so that what the scene's own lights miss is not black. */
const AMBIENT = 0.15;
/** The least fraction of the picture's width or height that a scene must fill for its camera to be worth using. */
const LEAST_FILL = 0.25;
const SAMPLED_INSTANCES = 1000;
const SAMPLED_VERTICES = 100;

/** A studio turntable. A scene with its own lights, and a camera that looks at it, uses them for the poster. */
export function modelShot(scene: Scene): Shot {
  const isLit = scene.lights.some((light) => light.intensity * Math.max(...light.color) > 0);
  const camera = isLit ? scene.cameras.find((candidate) => fill(candidate, scene) >= LEAST_FILL) : undefined;
  const poster: Shot['poster'] = camera && { camera, lighting: { type: 'scene', ambient: AMBIENT, exposure: 'auto' } };
  return { scene, lighting: { type: 'studio' }, poster };
}

/** How much of the picture a sample of vertices spans. Exports often carry a default camera that sees a speck, or nothing. */
function fill({ worldFromCamera, lens }: Camera, { instances }: Scene): number {
  const cameraFromWorld = invert(withoutScale(worldFromCamera));
  const seen = { x: [] as number[], y: [] as number[] };
  for (const index of spread(instances.length, SAMPLED_INSTANCES)) {
    const { geometry, worldFromObject } = instances[index];
    const cameraFromObject = multiply(cameraFromWorld, worldFromObject);
    for (const vertex of spread(geometry.positions.length / 3, SAMPLED_VERTICES)) {
      const [localX, localY, localZ] = geometry.positions.subarray(3 * vertex);
      const [x, y, z] = transformPoint(cameraFromObject, [localX, localY, localZ]);
      const height = lens.type === 'perspective' ? -2 * z * Math.tan(lens.verticalFov / 2) : lens.height;
      if (z < 0 && Math.max(Math.abs(x), Math.abs(y)) < height / 2) {
        seen.x.push(x / height);
        seen.y.push(y / height);
      }
    }
  }
  return Math.max(span(seen.x), span(seen.y));
}

function withoutScale(matrix: Mat4): Mat4 {
  const [x, y, z] = [0, 4, 8].map((column) => 1 / Math.hypot(...matrix.slice(column, column + 3)));
  return multiply(matrix, scaling([x, y, z]));
}

/** At most `most` indices, evenly through `count`. */
function spread(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, step) => Math.floor((step * count) / length));
}

function span(values: number[]): number {
  return values.reduce((a, b) => Math.max(a, b), -1) - values.reduce((a, b) => Math.min(a, b), 1);
}
