import { aimed } from '../../../look/aim.ts';
import { LIGHT, type LightDefinition } from '../../../look/lights/light-schema.ts';
import { changesWithFrame, lampOf, poseOf } from '../../../look/lights/lights.ts';
import { lookAt, multiply, scaling, translation } from '../../../math/matrix.ts';
import { add, distanceBetween, type Mat4, radians, type Vec3 } from '../../../math/vector.ts';
import { DEFAULT_LIGHTS, type Light } from '../../../scene/light.ts';
import { createMaterial } from '../../../scene/material.ts';
import type { Camera, Instance } from '../../../scene/scene.ts';
import { box, cylinder, disk, sphere } from '../../../scene/shapes/primitives.ts';
import type { Shot } from '../../../scene/shot.ts';
import type { Previewer } from '../previewer.ts';
import { openLookFile } from './look-file.ts';

const MIDDLE: Vec3 = [0, 0.3, 0];
/** In view, so that its glow shows; high and to one side, so that shadows fall across the picture. */
const HUNG_AT: Vec3 = [-1.25, 2.75, 1.3];
const CAMERA: Camera = {
  name: 'set',
  worldFromCamera: lookAt([0, 3.5, 7.6], [0, 1.1, 0], [0, 1, 0]),
  lens: { type: 'perspective', verticalFov: radians(36) },
};
const NIGHT: Vec3 = [0.035, 0.04, 0.055];
/** Just enough to tell what the light leaves dark. */
const FILL: Light = {
  ...DEFAULT_LIGHTS.ambient,
  color: [0.7, 0.8, 1],
  intensity: 0.13,
  worldFromLight: translation([2, 6, 6]),
};
/** Like an eye, the set adapts to a light's strength, but only this far: a stronger one still looks brighter. */
const ADAPTATION = 0.8;
const WELL_LIT = 1.25;
/** A volume lies across the set, so that light which leaves its axis reaches the floor. Little is left by then. */
const VOLUME_AT: Vec3 = [-0.4, 1.5, 1.1];
const VOLUME_REACH = 3.6;
/** A torus lies flat around the ball instead. */
const RING_REACH = 1.7;
const VOLUME_FRACTION = 0.25;

/** A plaster ball, cube and cone on a floor. */
function set(): Instance[] {
  const plaster = createMaterial({ name: 'plaster', baseColor: 0.75, roughness: 0.4 });
  const floor = createMaterial({ name: 'floor', baseColor: 0.55, roughness: 1, specular: 0 });
  const turned = lookAt([-1.25, 0.35, 0.75], [-0.7, 0.35, -0.25], [0, 1, 0]);
  return [
    { name: 'floor', geometry: disk(30), material: floor, worldFromObject: translation([0, 0, 0]) },
    { name: 'ball', geometry: sphere(0.7), material: plaster, worldFromObject: translation([0.1, 0.7, 0.2]) },
    { name: 'cube', geometry: box([0.7, 0.7, 0.7], 0.03), material: plaster, worldFromObject: turned },
    {
      name: 'cone',
      geometry: cylinder(0.5, 1.7, 64, 8, 0),
      material: plaster,
      worldFromObject: translation([1.3, 0.85, -0.6]),
    },
  ];
}

/** A light's own place belongs to some scene, so the set hangs it where it shows best. */
function hung(light: LightDefinition): Mat4 {
  if (light.type !== 'volume') return aimed(light, HUNG_AT, MIDDLE);
  const isRing = light.shape === 'torus';
  const factor = (isRing ? RING_REACH : VOLUME_REACH) / Math.max(...light.scale.map(Math.abs));
  const pose = isRing ? aimed(light, MIDDLE, [0, 0, 0]) : aimed(light, VOLUME_AT, add(VOLUME_AT, [1, -0.3, -0.3]));
  return multiply(pose, scaling([factor, factor, factor]));
}

function exposed(light: Light): Light {
  const decay = light.type !== 'volume' && 'decay' in light ? light.decay : 0;
  const fraction =
    light.type === 'volume' && light.decay > 0 ? VOLUME_FRACTION : distanceBetween(HUNG_AT, MIDDLE) ** -decay;
  const arriving = Math.abs(light.intensity) * fraction;
  return { ...light, exclusive: false, intensity: light.intensity * (WELL_LIT / (arriving || 1)) ** ADAPTATION };
}

/** A light file, on a set. */
export const lookLightPreviewer: Previewer = async ({ files: [path] }, context) => {
  const { first, isAnimated, at } = openLookFile(path, LIGHT, context);
  const instances = set();

  async function shotAt(frame: number): Promise<Shot> {
    const [definition, look] = at(frame);
    // Its own pose is not used here, but a mistake in it should not wait for a scene.
    poseOf(definition);
    const { light, visible } = await lampOf(definition, look, hung(definition));
    // A light that removes light needs some to remove.
    const fill = definition.intensity < 0 ? { ...FILL, intensity: WELL_LIT } : FILL;
    return {
      scene: { instances, lights: [], cameras: [], up: 'y' },
      lighting: { type: 'own' },
      lights: [fill, ...(light ? [exposed(light)] : [])],
      atmosphere: {
        background: NIGHT,
        fog: { type: 'maxMin', color: NIGHT, halfDistance: 2, minDistance: 12, maxDistance: 100 },
      },
      effects: visible && { lights: [visible] },
      camera: CAMERA,
      ground: 'none',
    };
  }

  return { subject: { shotAt, isAnimated: isAnimated || changesWithFrame(first) }, facts: { type: first.type } };
};
