import type { GLTF } from '@gltf-transform/core';
import { checkLimit } from '../../base/limits.ts';
import { memoize } from '../../base/memoize.ts';
import { multiply } from '../../math/matrix.ts';
import { IDENTITY, type Mat4 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/scene.ts';
import { Tally } from '../check-scene.ts';
import { type Influences, morph, skin } from '../mesh/deform.ts';
import type { Accessors } from './accessors.ts';
import { extensionOf, type GltfFile, member } from './gltf-file.ts';
import { composeLists, type PlacedNode } from './nodes.ts';
import { readPrimitive } from './primitive.ts';

/** An instance that still lacks its material. */
export interface PlacedPrimitive {
  name: string;
  primitive: GLTF.IMeshPrimitive;
  geometry: Geometry;
  worldFromObject: Mat4;
}

/** Repairs renumber the vertices of what is drawn, so `still` is drawn, and `rest` stays as targets and skins expect. */
interface Shape {
  rest: Geometry;
  still: Geometry;
}

interface Sources {
  accessors: Accessors;
  shapeOf(primitive: GLTF.IMeshPrimitive): Shape;
  influences(primitive: GLTF.IMeshPrimitive): Influences[];
}

/** Gives every visible primitive, morphed and skinned to the pose that the nodes hold. */
export type PrimitivePlacer = (nodes: PlacedNode[]) => PlacedPrimitive[];

/** The shapes at rest are read once, however many poses are asked for. */
export function createPlacer(file: GltfFile, accessors: Accessors): PrimitivePlacer {
  const shapeOf = memoize((primitive: GLTF.IMeshPrimitive): Shape => {
    const rest = readPrimitive(primitive, accessors);
    return { rest, still: { ...rest } };
  });
  const influences = memoize((primitive: GLTF.IMeshPrimitive) => influencesOf(primitive, accessors));
  return (nodes) => placePrimitives(file, nodes, { accessors, shapeOf, influences });
}

function placePrimitives(file: GltfFile, nodes: PlacedNode[], sources: Sources): PlacedPrimitive[] {
  const { json, path } = file;
  const { accessors } = sources;
  const worlds = new Map(nodes.map(({ index, worldFromNode }) => [index, worldFromNode]));
  const placed: PlacedPrimitive[] = [];
  const tally = new Tally(path);

  for (const { node, worldFromNode, visible } of nodes) {
    if (node.mesh === undefined || !visible) continue;
    const mesh = member(json.meshes, node.mesh, 'meshes', path);
    const joints =
      node.skin === undefined
        ? undefined
        : jointMatrices(member(json.skins, node.skin, 'skins', path), worlds, accessors);
    const copies = copiesOf(node, accessors, path);

    for (const primitive of mesh.primitives) {
      tally.add(sources.shapeOf(primitive).rest, copies.length);
      const { geometry, isSkinned } = deform(primitive, node.weights ?? mesh.weights ?? [], joints, sources);
      // Joints put a skinned mesh in the world themselves, and its own node is ignored.
      const worldFromMesh = isSkinned ? IDENTITY : worldFromNode;
      const name = node.name ?? mesh.name ?? '';
      for (const copy of copies)
        placed.push({ name, primitive, geometry, worldFromObject: multiply(worldFromMesh, copy) });
    }
  }
  return placed;
}

function deform(
  primitive: GLTF.IMeshPrimitive,
  weights: number[],
  joints: Mat4[] | undefined,
  { accessors, shapeOf, influences }: Sources,
): { geometry: Geometry; isSkinned: boolean } {
  const { rest, still } = shapeOf(primitive);
  const morphed = applyTargets(rest, primitive, weights, accessors);
  if (joints && influences(primitive).length > 0) {
    return { geometry: skin(morphed, influences(primitive), joints), isSkinned: true };
  }
  return { geometry: morphed === rest ? still : morphed, isSkinned: false };
}

function applyTargets(
  rest: Geometry,
  primitive: GLTF.IMeshPrimitive,
  weights: number[],
  accessors: Accessors,
): Geometry {
  const floats = (index?: number): Float32Array | undefined =>
    index === undefined ? undefined : accessors.floats(index);
  const targets = (primitive.targets ?? []).flatMap((target, index) =>
    weights[index]
      ? [{ weight: weights[index], positions: floats(target.POSITION), normals: floats(target.NORMAL) }]
      : [],
  );
  return morph(rest, targets);
}

function influencesOf({ attributes }: GLTF.IMeshPrimitive, accessors: Accessors): Influences[] {
  const sets: Influences[] = [];
  for (let set = 0; `JOINTS_${set}` in attributes && `WEIGHTS_${set}` in attributes; set++) {
    sets.push({
      width: 4,
      joints: accessors.integers(attributes[`JOINTS_${set}`]),
      weights: accessors.floats(attributes[`WEIGHTS_${set}`]),
    });
  }
  return sets;
}

/** None if the skeleton is not in the scene: the mesh is then shown at rest. */
function jointMatrices(
  { joints, inverseBindMatrices }: GLTF.ISkin,
  worlds: Map<number, Mat4>,
  accessors: Accessors,
): Mat4[] | undefined {
  if (!joints.every((joint) => worlds.has(joint))) return undefined;
  const inverses = inverseBindMatrices === undefined ? undefined : accessors.floats(inverseBindMatrices);
  return joints.map((joint, index) => {
    const jointFromRest = inverses ? [...inverses.subarray(16 * index, 16 * index + 16)] : IDENTITY;
    return multiply(worlds.get(joint) as Mat4, jointFromRest);
  });
}

/** The placements within a node: one, unless EXT_mesh_gpu_instancing lists more. */
function copiesOf(node: GLTF.INode, accessors: Accessors, path: string): Mat4[] {
  const attributes =
    extensionOf<{ attributes?: Record<string, number> }>(node, 'EXT_mesh_gpu_instancing')?.attributes ?? {};
  const [translations, rotations, scales] = ['TRANSLATION', 'ROTATION', 'SCALE'].map((name) =>
    name in attributes ? accessors.floats(attributes[name]) : undefined,
  );
  const count = rotations ? rotations.length / 4 : ((translations ?? scales)?.length ?? 3) / 3;
  checkLimit('instances', count, path);
  return Array.from({ length: count }, (_, copy) =>
    composeLists(translations?.subarray(3 * copy), rotations?.subarray(4 * copy), scales?.subarray(3 * copy)),
  );
}
