// Blend shapes and skins.

import { memoize } from '../../base/memoize.ts';
import { multiply } from '../../math/matrix.ts';
import { vectorAt } from '../../math/packed-vectors.ts';
import { add, cross, dot, type Mat4, normalize, subtract, type Vec3 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/scene.ts';
import { InfluenceTable, skin } from '../mesh/deform.ts';
import type { MeshPart } from '../mesh/polygon-mesh.ts';
import { gather } from '../mesh/vertex-pool.ts';
import { type Pose, SHAPE_WEIGHT } from './clips.ts';
import { type FbxObject, inputsOf } from './document.ts';
import { arrayIn, childNamed, type FbxNode, stringIn } from './fbx-node.ts';
import type { FbxMesh } from './meshes.ts';

/** Smoothing turns a few normals away from their faces, but not this fraction of them. */
const STALE_FRACTION = 0.05;

interface Shape {
  indices: ArrayLike<number>;
  offsets: ArrayLike<number>;
}

export interface SkinPlacement {
  worldFromModel: Mat4;
  modelFromParts: Mat4;
  /** Where the bones are. */
  worlds: ReadonlyMap<FbxObject, Mat4>;
}

export const shapeChannelsOf = (geometry: FbxObject): FbxObject[] =>
  inputsOf(geometry, 'Deformer', 'BlendShape').flatMap((shape) => inputsOf(shape, 'Deformer'));

export function savedWeightOf(channel: FbxObject): number {
  const percent = channel.properties.number(SHAPE_WEIGHT) ?? childNamed(channel.node, SHAPE_WEIGHT)?.values[0];
  return typeof percent === 'number' ? percent / 100 : 0;
}

/** A channel moves some points by its last shape. */
export function readShape(channel: FbxObject): Shape {
  const shape = inputsOf(channel, 'Geometry').at(-1)?.node;
  return { indices: arrayIn(shape, 'Indexes') ?? [], offsets: arrayIn(shape, 'Vertices') ?? [] };
}

export function addShape(points: Float64Array | Float32Array, { indices, offsets }: Shape, weight: number): void {
  for (let at = 0; at < Math.min(offsets.length, 3 * indices.length); at++) {
    points[3 * indices[Math.floor(at / 3)] + (at % 3)] += offsets[at] * weight;
  }
}

/** Gives the geometry of each part with its blend shapes as a pose has them. */
export function createMorpher(geometry: FbxObject, { parts, positionCount }: FbxMesh): (pose?: Pose) => Geometry[] {
  const channels = shapeChannelsOf(geometry);
  const shapeOf = memoize(readShape);
  // Repairs renumber the vertices of what is drawn, and the parts must stay as their sources say.
  const stills = parts.map((part) => ({ ...part.geometry }));
  return (pose) => {
    const posed = channels.filter((channel) => pose?.has(channel));
    if (posed.length === 0) return stills;
    const moves = new Float32Array(3 * positionCount);
    for (const channel of posed) {
      const change = (pose?.get(channel)?.[SHAPE_WEIGHT]?.[0] ?? 0) / 100 - savedWeightOf(channel);
      if (change !== 0) addShape(moves, shapeOf(channel), change);
    }
    return parts.map(({ geometry: rest, sources }) => {
      const positions = gather(moves, 3, sources).map((move, at) => move + rest.positions[at]);
      // Most exporters write no normals for a shape, so the renderer makes them afresh.
      return { ...rest, positions, normals: undefined };
    });
  };
}

/**
 * Gives a function that takes the parts into world space; `undefined` if the geometry has no skin. A cluster's
 * `Transform` takes the model into its bone's space as they were when bound.
 */
export function createSkinner(
  geometry: FbxObject,
  mesh: FbxMesh,
): ((parts: Geometry[], placement: SkinPlacement) => Geometry[]) | undefined {
  const [deformer] = inputsOf(geometry, 'Deformer', 'Skin');
  const clusters = inputsOf(deformer, 'Deformer', 'Cluster');
  if (clusters.length === 0) return undefined;
  const bones: { bone: FbxObject; boneFromModel: Mat4 }[] = [];
  const table = new InfluenceTable(mesh.positionCount);
  for (const cluster of clusters) {
    const [bone] = inputsOf(cluster, 'Model');
    const [transform, indices, weights] = ['Transform', 'Indexes', 'Weights'].map((name) =>
      arrayIn(cluster.node, name),
    );
    if (!bone || !transform || !indices || !weights) continue;
    bones.push({ bone, boneFromModel: [...transform] });
    for (let at = 0; at < indices.length; at++) table.add(indices[at], bones.length, weights[at]);
  }
  const influences = mesh.parts.map(({ sources }) => table.of(sources));
  const shares = dualShares(deformer.node, mesh.positionCount);
  const dualShareOf = mesh.parts.map(({ sources }) => shares && ((vertex: number) => shares[sources[vertex]]));
  const replaced = mesh.parts.map(replacedNormals);
  return (parts, { worldFromModel, modelFromParts, worlds }) => {
    // Joint 0 is the model itself, for the points that no bone moves.
    const joints = [
      worldFromModel,
      ...bones.map(({ bone, boneFromModel }) => multiply(worlds.get(bone) ?? worldFromModel, boneFromModel)),
    ];
    const fromParts = joints.map((joint) => multiply(joint, modelFromParts));
    return parts.map((part, index) =>
      skin(
        { ...part, normals: part.normals && (replaced[index] ?? part.normals) },
        [influences[index]],
        fromParts,
        dualShareOf[index],
      ),
    );
  };
}

/** How far each point is blended by dual quaternions. Undefined for a linear skin. */
function dualShares(node: FbxNode, positionCount: number): Float32Array | undefined {
  const type = stringIn(node, 'SkinningType');
  if (type !== 'DualQuaternion' && type !== 'Blend') return undefined;
  const shares = new Float32Array(positionCount).fill(Number(type === 'DualQuaternion'));
  const [points, weights] = ['Indexes', 'BlendWeights'].map((name) => arrayIn(node, name));
  for (let at = 0; type === 'Blend' && weights && at < weights.length; at++) shares[points?.[at] ?? at] = weights[at];
  return shares;
}

/**
 * Maya can write the normals of a posed mesh beside the points of its bind pose, and skinning would turn them twice.
 * This gives new ones if so, smooth wherever the old ones were.
 */
function replacedNormals({ geometry: { positions, normals, indices }, sources }: MeshPart): Float32Array | undefined {
  if (!normals || !indices) return undefined;
  const faceAt = (corner: number): Vec3 => {
    const [a, b, c] = [0, 1, 2].map((step) => vectorAt(positions, indices[corner + step]));
    return cross(subtract(b, a), subtract(c, a));
  };
  let against = 0;
  for (let corner = 0; corner < indices.length; corner += 3) {
    if (dot(faceAt(corner), vectorAt(normals, indices[corner])) < 0) against++;
  }
  if (against <= (STALE_FRACTION * indices.length) / 3) return undefined;

  const keys = Array.from(
    sources,
    (source, vertex) => `${source} ${vectorAt(normals, vertex).map((lane) => Math.round(lane * 100))}`,
  );
  const sums = new Map<string, Vec3>();
  for (const [corner, vertex] of indices.entries()) {
    sums.set(keys[vertex], add(sums.get(keys[vertex]) ?? [0, 0, 0], faceAt(corner - (corner % 3))));
  }
  return Float32Array.from(keys.flatMap((key) => normalize(sums.get(key) ?? [0, 0, 1])));
}
