// The geometry of one object, in its own space.
import { text } from '../../../messages/text.ts';
import { boundsOfInstances, UPRIGHT } from '../../backend/raster/placement.ts';
import type { LoadContext } from '../../formats/load-context.ts';
import { loadModelAsWritten } from '../../formats/load-model.ts';
import { multiply, scaling, translation } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import { refineScene } from '../../render/refine/refine-scene.ts';
import { withSides } from '../../render/survey/sides.ts';
import { classicMaterial } from '../../scene/classic-shader.ts';
import type { Material } from '../../scene/material.ts';
import type { Instance, Scene } from '../../scene/scene.ts';
import { shaderBall } from '../../scene/shapes/shader-ball.ts';
import { refuse } from '../files/place.ts';
import type { LookContext } from '../look-context.ts';
import { clipOf, posedAt } from '../motion/animation/playback.ts';
import { isKeyframed } from '../values/keyframes.ts';
import type { Group, ModelObject, PrimitiveObject, Scatter, SceneObject } from './object-schema.ts';
import { cutsOf, type Fineness, PRIMITIVES, type Primitive } from './primitives.ts';

export type Leaf = Exclude<SceneObject, Group | Scatter>;

const DEFAULT_MATERIAL = classicMaterial();

/** Each part has the material that it keeps unless the object has a shader. */
export async function partsOf(object: Leaf, fineness: Fineness, context: LookContext): Promise<Instance[]> {
  if (object.type === 'model') return modelParts(object, context);
  if (object.type === 'shaderBall') return context.cache.get(object.type, () => shaderBall(DEFAULT_MATERIAL));
  return [primitivePart(object, fineness, context)];
}

/** The shader ball's pearl and base stay grey. */
export const takesShader = (object: Leaf, material: Material): boolean =>
  object.type === 'model' || material === DEFAULT_MATERIAL;

function primitivePart(object: PrimitiveObject, fineness: Fineness, { cache }: LookContext): Instance {
  const shape: Primitive = PRIMITIVES[object.type];
  const [u, v] = cutsOf(shape, object, fineness);
  const sizes = Object.keys(shape.parameters).map((name) => Reflect.get(object, name));
  const geometry = cache.get(JSON.stringify([object.type, sizes, u, v]), () => shape.mesh(object as never, u, v));
  return { name: '', geometry, material: DEFAULT_MATERIAL, worldFromObject: IDENTITY };
}

export const modelOf = (
  { file }: ModelObject,
  context: LoadContext & Pick<LookContext, 'cache' | 'size'>,
): Promise<Scene> =>
  context.cache.get(`model ${file.path}`, async () =>
    withSides(refineScene(await loadModelAsWritten(file.path, context), context.size)),
  );

async function modelParts(object: ModelObject, context: LookContext): Promise<Instance[]> {
  const { up, height } = object;
  const scene = await modelOf(object, context);
  const clip = clipOf(object, scene);
  if (object.eulerFilter && !clip?.hasEulerAngles && !isKeyframed(object.rotate))
    throw refuse(object, 'eulerFilter', text.animation.noEulerAngles);
  const upright = UPRIGHT[up ?? scene.up];
  // The height is that of the saved pose, or the model would swell whenever it crouched.
  const placed = height === undefined ? upright : multiply(fitted(scene.instances, upright, height), upright);
  const parts = clip ? posedAt(object, clip, context.frame, context.fps) : scene.instances;
  return parts.map((part) => ({ ...part, worldFromObject: multiply(placed, part.worldFromObject) }));
}

function fitted(instances: readonly Instance[], upright: Mat4, height: number): Mat4 {
  const { center, halfSize, low } = boundsOfInstances(instances, upright);
  // A flat model has no height to go by, and takes its width.
  const factor = height / (2 * (halfSize[1] || Math.max(...halfSize)) || 1);
  return multiply(scaling([factor, factor, factor]), translation([-center[0], -low[1], -center[2]]));
}
