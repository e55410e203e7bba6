// From sprites to what a frame shows: gas on the film, or a surface in the scene.

import { IDENTITY } from '../../../math/vector.ts';
import { classicMaterial } from '../../../scene/classic-shader.ts';
import { multiply, oneMinus } from '../../../scene/graph-algebra.ts';
import type { Material } from '../../../scene/material.ts';
import { attribute } from '../../../scene/texture-graph.ts';
import { inputOf, type LookContext } from '../../look-context.ts';
import { surfaceOf } from '../../shaders/materials.ts';
import type { SimulationOutput } from '../simulator.ts';
import { blobsOf } from './blobs.ts';
import { keyOf, lightGas } from './gas-light.ts';
import { type Emitter, isSurface, lightingOf } from './particle-schema.ts';
import { splat } from './splat.ts';
import type { Lifetimes, Sprites } from './sprites.ts';
import { tubesOf } from './tubes.ts';

async function materialOf(emitter: Emitter, context: LookContext): Promise<Material> {
  if (emitter.shader) return (await surfaceOf(emitter.shader, context)).material;
  const { surfaceShading, translucence, glowIntensity, density } = emitter;
  const [color, incandescence, transparency] = await Promise.all(
    [emitter.color, emitter.incandescence, emitter.transparency].map((value) => inputOf(value, context)),
  );
  return classicMaterial({
    model: lightingOf(emitter) === 'constant' ? 'lightsource' : 'phong',
    color: multiply(color, attribute('color')),
    transparency: oneMinus(multiply(oneMinus(transparency), density)),
    ...{ incandescence, translucence, glowIntensity, specular: surfaceShading, reflectivity: 0, refractiveIndex: 1 },
  });
}

export async function appearanceOf(
  sprites: Sprites,
  emitter: Emitter,
  lifetimes: Lifetimes,
  context: LookContext,
): Promise<SimulationOutput> {
  if (!isSurface(emitter)) {
    return {
      outline: sprites.positions,
      glows: emitter.glowIntensity > 0,
      overlay(film, lights) {
        if (sprites.count === 0) return;
        const travel = emitter.surfaceShading > 0 ? keyOf(sprites, lights).direction : undefined;
        splat(film, sprites, lightGas(sprites, emitter, lifetimes, lights), emitter, travel);
      },
    };
  }
  const material = await materialOf(emitter, context);
  const geometry = (emitter.renderType === 'tube' ? tubesOf : blobsOf)(sprites, emitter);
  const name = `${emitter.object ?? emitter.light}Particles`;
  const flags = { visible: true, motionBlurred: true, castShadows: lightingOf(emitter) === 'selfShadowing' };
  const instance = { ...flags, name, owners: [name], geometry, material, worldFromObject: IDENTITY };
  return { instances: geometry.indices?.length ? [instance] : [] };
}
