// A warp is a light that displaces what is linked to it. It depends on place alone, so seams stay shut.

import { text } from '../../../../messages/text.ts';
import type { Image } from '../../../image/image.ts';
import { invert, transposed } from '../../../math/matrix.ts';
import { addTo, crossInto, normalizeAll, transformAll } from '../../../math/packed-vectors.ts';
import { type Mat4, radians, type Vec3 } from '../../../math/vector.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { refuse } from '../../files/place.ts';
import { baked } from '../../look-context.ts';
import { isMapping } from '../../values/mapped.ts';
import { LightProbe } from '../light-probe.ts';
import { instancesOf, lightsOf, replaceOwned, type SceneState, type SceneStateAt } from '../scene-state.ts';
import type { Modifier } from '../simulator.ts';
import { type Mesh, meshOf } from '../surface-values.ts';
import type { WarpDefinition } from './soft-schema.ts';

/** Moves every point, in world space. */
type Warp = (positions: Float64Array) => void;

const MAP_SIZE = 256;
/** No normal is likely to lie along this. */
const ASKEW: Vec3 = [0.5377, 0.8339, 0.1246];

const brightnessOf = (lanes: ArrayLike<number>, at = 0): number =>
  0.2126 * lanes[at] + 0.7152 * lanes[at + 1] + 0.0722 * lanes[at + 2];

/** The texture lies across the light's X and Y: it fills a spot's cone, and otherwise repeats from -1 to 1. */
function mapAt({ pixels }: Image, { light, local }: LightProbe): number {
  const reach = light.type === 'spot' ? -local[2] * Math.tan(radians(light.spread / 2)) || 1 : 1;
  const x = ((1 + local[0] / reach) * MAP_SIZE - 1) / 2;
  const y = ((1 - local[1] / reach) * MAP_SIZE - 1) / 2;
  let sum = 0;
  for (let corner = 0; corner < 4; corner++) {
    const column = Math.floor(x) + (corner & 1);
    const row = Math.floor(y) + (corner >> 1);
    const texel = (row & (MAP_SIZE - 1)) * MAP_SIZE + (column & (MAP_SIZE - 1));
    sum += (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)) * brightnessOf(pixels, 4 * texel);
  }
  return sum;
}

async function warpOf(definition: WarpDefinition, state: SceneState): Promise<Warp> {
  const { warpIntensity, warpSteps } = definition;
  const sources: { probe: LightProbe; map?: Image }[] = [];
  for (const light of lightsOf(state, definition, 'light')) {
    const color = state.scene.lights?.[state.lights.indexOf(light)].color;
    const map = isMapping(color) ? await baked(color, 'flat', MAP_SIZE, state.context) : undefined;
    sources.push({ probe: new LightProbe(light), map });
  }
  return (positions) => {
    for (let step = 0; step < warpSteps; step++) {
      for (const { probe, map } of sources) {
        const { direction, light } = probe;
        const stride = (warpIntensity * light.intensity * brightnessOf(light.color)) / warpSteps;
        for (let at = 0; at < positions.length; at += 3) {
          const fraction = probe.measure(positions[at], positions[at + 1], positions[at + 2]);
          addTo(
            positions,
            at,
            direction[0],
            direction[1],
            direction[2],
            stride * fraction * (map ? mapAt(map, probe) : 1),
          );
        }
      }
    }
  };
}

/** Normals go by the transpose of the matrix that takes points the other way. */
const turnedBack = (matrix: Mat4, normals: ArrayLike<number>): Float64Array =>
  normalizeAll(transformAll(transposed(matrix), normals, 0));

function crossAll(a: Float64Array, b: Float64Array): Float64Array {
  const crossed = new Float64Array(a.length);
  for (let at = 0; at < a.length; at += 3) crossInto(a, at, b, at, crossed, at);
  return normalizeAll(crossed);
}

function warped({ geometry, worldFromObject }: Mesh, warp: Warp, sampleSize: number): Geometry {
  const objectFromWorld = invert(worldFromObject);
  const positions = transformAll(worldFromObject, geometry.positions);
  const normals = turnedBack(objectFromWorld, geometry.normals);
  const across = crossAll(
    normals,
    normals.map((_, at) => ASKEW[at % 3]),
  );
  // What a short line through each vertex becomes.
  const [u, v] = [across, crossAll(normals, across)].map((tangents) => {
    const [ahead, behind] = [0.5, -0.5].map((side) =>
      positions.map((lane, at) => lane + side * sampleSize * tangents[at]),
    );
    warp(ahead);
    warp(behind);
    return ahead.map((lane, at) => lane - behind[at]);
  });
  warp(positions);
  return {
    ...geometry,
    positions: new Float32Array(transformAll(objectFromWorld, positions)),
    normals: new Float32Array(turnedBack(worldFromObject, crossAll(u, v))),
    tangents: undefined,
  };
}

/** Applies a scene's warps one after another. */
export function warpModifier(stateAt: SceneStateAt): Modifier {
  return async (placed, frame) => {
    const state = await stateAt(frame);
    let instances = placed;
    for (const definition of state.scene.warps ?? []) {
      if (definition.mode === 'pixel') throw refuse(definition, 'mode', text.motion.noPixelWarp);
      // Misspelt names must show even while it is off.
      instancesOf(state, definition, 'object');
      const warp = await warpOf(definition, state);
      if (definition.mode === 'off') continue;
      instances = replaceOwned(instances, definition.object, (instance) => {
        const mesh = meshOf(instance);
        return mesh ? { ...instance, geometry: warped(mesh, warp, definition.sampleSize) } : instance;
      });
    }
    return instances;
  };
}
