import { invert, multiply } from '../../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../../math/vector.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { skin } from '../../mesh/deform.ts';
import type { MeshPart } from '../../mesh/polygon-mesh.ts';
import type { Prim } from '../composition/prim.ts';
import { splitLastName } from '../composition/prim-path.ts';
import { stringsOf } from '../layer.ts';
import { composeAt, matrixAt, worldFromPrim } from '../transform.ts';
import { findPrimvar, type Primvar } from './primvar.ts';

/** How a skeleton moves the points of one mesh. */
export interface Skin {
  /** For each joint, from the mesh's points to their posed places, both in the mesh's own space. */
  joints: Mat4[];
  indices: Primvar;
  weights: Primvar;
  /** Joints that act on one point. */
  influences: number;
  isDual: boolean;
}

/** The pose is the first frame of the skeleton's animation, else its rest pose. */
export function readSkin(mesh: Prim): Skin | undefined {
  const indices = findPrimvar(mesh, 'skel:jointIndices');
  const weights = indices && findPrimvar(mesh, 'skel:jointWeights');
  const skeleton = weights && inheritedTarget(mesh, 'skel:skeleton');
  const bound = skeleton?.numbers('bindTransforms');
  if (!indices || !weights || !skeleton || !bound) return undefined;
  const names = stringsOf(skeleton.value('joints'));
  const posed = poseJoints(skeleton, names);
  const meshFromSkeleton = multiply(invert(worldFromPrim(mesh)), worldFromPrim(skeleton));
  const bindFromMesh = matrixAt(findPrimvar(mesh, 'skel:geomBindTransform')?.values, 0);
  const byName = new Map(
    names.map((name, joint) => {
      const steps = [meshFromSkeleton, posed.get(name) ?? IDENTITY, invert(matrixAt(bound, joint)), bindFromMesh];
      return [name, steps.reduce(multiply)];
    }),
  );
  const ownOrder = stringsOf(mesh.inherited((prim) => prim.value('skel:joints')));
  const influences = Number(mesh.inherited((prim) => prim.propertyMetadata(indices.name, 'elementSize')) ?? 1);
  return {
    joints: (ownOrder.length > 0 ? ownOrder : names).map((name) => byName.get(name) ?? IDENTITY),
    indices,
    weights,
    influences: Math.min(influences, indices.values.length, weights.values.length),
    isDual: mesh.inherited((prim) => prim.token('primvars:skel:skinningMethod')) === 'dualQuaternion',
  };
}

export function skinPart(
  { geometry, sources }: Omit<MeshPart, 'group'>,
  { joints, indices, weights, influences, isDual }: Skin,
): Geometry {
  // A rigid mesh lists one set of joints for all its points.
  const rows = indices.per === 'constant' ? new Int32Array(sources.length) : sources;
  return skin(
    geometry,
    [{ width: influences, joints: indices.values, weights: weights.values, rows }],
    joints,
    isDual ? () => 1 : undefined,
  );
}

function inheritedTarget(prim: Prim, relationship: string): Prim | undefined {
  const path = prim.inherited((holder) => holder.targets(relationship).at(0));
  return path === undefined ? undefined : prim.find(path);
}

/** Each joint in the skeleton's space. A joint's name is a path that gives its parent, and parents come first. */
function poseJoints(skeleton: Prim, names: string[]): Map<string, Mat4> {
  const animation = inheritedTarget(skeleton, 'skel:animationSource');
  const [translations, rotations, scales] = ['translations', 'rotations', 'scales'].map((name) =>
    animation?.numbers(name),
  );
  const animated = new Map(stringsOf(translations && animation?.value('joints')).map((name, index) => [name, index]));
  const rest = skeleton.numbers('restTransforms');
  const posed = new Map<string, Mat4>();
  for (const [joint, name] of names.entries()) {
    const index = animated.get(name);
    if (index === undefined && !rest) {
      posed.set(name, matrixAt(skeleton.numbers('bindTransforms'), joint));
      continue;
    }
    let [parent] = splitLastName(name);
    while (parent && !posed.has(parent)) [parent] = splitLastName(parent);
    const local = index === undefined ? matrixAt(rest, joint) : composeAt(index, translations, rotations, scales);
    posed.set(name, multiply(posed.get(parent) ?? IDENTITY, local));
  }
  return posed;
}
