import { ENVIRONMENT } from '../../../look/environments/environment-schema.ts';
import { glowOf, settingOf, surrounds } from '../../../look/environments/environments.ts';
import { isWritten } from '../../../look/files/place.ts';
import { STOCK_RIG } from '../../../look/lights/stock-rig.ts';
import { isMapping } from '../../../look/values/mapped.ts';
import { translation } from '../../../math/matrix.ts';
import { directionAt, scale } from '../../../math/vector.ts';
import { classicMaterial } from '../../../scene/classic-shader.ts';
import { createMaterial } from '../../../scene/material.ts';
import type { Instance } from '../../../scene/scene.ts';
import { cylinder, disk, sphere } from '../../../scene/shapes/primitives.ts';
import type { Shot } from '../../../scene/shot.ts';
import { referenceBalls } from '../lights/reference-balls.ts';
import type { Previewer } from '../previewer.ts';
import { openLookFile } from './look-file.ts';

const FLOOR = -1;
const POSTS = 40;
const GOLDEN_ANGLE = 137.5;

/** Fog shows only on what recedes into it: a floor, and posts further and further away. */
function avenue(): Instance[] {
  const material = createMaterial({ name: 'stone', baseColor: 0.12, roughness: 0.9 });
  const post = cylinder(0.22, 7, 16);
  const posts = Array.from({ length: POSTS }, (_, index): Instance => {
    const [x, , z] = scale(directionAt(index * GOLDEN_ANGLE, 0), 7.5 + index * 0.6);
    return { name: 'post', geometry: post, material, worldFromObject: translation([x, FLOOR + 3.5, z]) };
  });
  return [{ name: 'floor', geometry: disk(90), material, worldFromObject: translation([0, FLOOR, 0]) }, ...posts];
}

/** Glow shows only around what glows. */
function lamp(): Instance {
  const material = classicMaterial({ name: 'lamp', color: 0, incandescence: [1, 0.8, 0.5], glowIntensity: 1 });
  return { name: 'lamp', geometry: sphere(0.2, 32), material, worldFromObject: translation([0, 1.5, 0]) };
}

/** An environment file, around chrome and grey balls. */
export const lookEnvironmentPreviewer: Previewer = async ({ files: [path] }, context) => {
  const { isAnimated, at } = openLookFile(path, ENVIRONMENT, context);

  async function shotAt(frame: number): Promise<Shot> {
    const [environment, look] = at(frame);
    const setting = await settingOf(environment, look);
    const { lighting, atmosphere, effects } = setting;
    const balls = referenceBalls();
    const instances = [
      ...balls.scene.instances,
      ...(atmosphere.fog ? avenue() : []),
      ...(isWritten(environment, 'glow') ? [lamp()] : []),
    ];
    const lightsItself = environment.illumination > 0 && isMapping(environment.color) && surrounds(environment.color);
    return {
      ...balls,
      scene: { ...balls.scene, instances },
      // The background and the fog are fixed in the world, so it is the camera that goes round.
      turn: 'scene',
      pivot: [0, 0, 0],
      lighting,
      lights: lightsItself ? [] : STOCK_RIG,
      atmosphere,
      effects: { ...effects, glow: glowOf(instances, setting) },
    };
  }

  return { subject: { shotAt, isAnimated }, facts: { type: 'environment' } };
};
