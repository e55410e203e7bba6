// The values of a texture at the vertices of a mesh.

import { evaluateGraph } from '../../backend/shading/evaluate-graph.ts';
import { getOrInsert } from '../../base/memoize.ts';
import { invert, transposed } from '../../math/matrix.ts';
import { normalizeAll, transformAll } from '../../math/packed-vectors.ts';
import { drawableInstances } from '../../scene/drawable.ts';
import type { Instance } from '../../scene/scene.ts';
import type { Input } from '../../scene/texture-graph.ts';
import { inputOf, type LookContext } from '../look-context.ts';
import type { Mapping } from '../values/mapped.ts';

/** An instance whose triangles have indices and normals. */
export interface Mesh extends Instance {
  geometry: Instance['geometry'] & { indices: Uint32Array; normals: Float32Array };
}

const MESHES = new WeakMap<Instance['geometry'], Mesh['geometry'] | undefined>();

/** Absent for points, and for what is empty. */
export function meshOf(instance: Instance): Mesh | undefined {
  if (instance.geometry.topology !== 'triangles') return undefined;
  const make = () => drawableInstances([instance])[0]?.geometry as Mesh['geometry'] | undefined;
  const geometry = getOrInsert(MESHES, instance.geometry, make);
  return geometry && { ...instance, geometry };
}

/** Four numbers for each vertex. */
export function valuesAtVertices(graph: Input, { geometry, worldFromObject }: Instance): Float32Array {
  const { positions, normals, uv0, uv1, colors } = geometry;
  const attributes = {
    ...{ uv0, uv1, color: colors, objectPosition: positions, objectNormal: normals },
    worldPosition: transformAll(worldFromObject, positions),
    worldNormal: normals && normalizeAll(transformAll(transposed(invert(worldFromObject)), normals, 0)),
  };
  return evaluateGraph(graph, { count: positions.length / 3, attributes });
}

export async function mapAtVertices(map: Mapping, instance: Instance, context: LookContext): Promise<Float32Array> {
  return valuesAtVertices(await inputOf(map, context), instance);
}
