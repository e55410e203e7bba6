import type { GLTF } from '@gltf-transform/core';
import { compose, multiply } from '../../math/matrix.ts';
import { IDENTITY, type Mat4, type Vec3, type Vec4 } from '../../math/vector.ts';
import { Descent } from '../descent.ts';
import { extensionOf, type GltfFile, member } from './gltf-file.ts';

export interface PlacedNode {
  index: number;
  node: GLTF.INode;
  worldFromNode: Mat4;
  visible: boolean;
}

/** The nodes of the default scene, parents first, where the file's own transforms put them. */
export function placeNodes({ json, path }: GltfFile): PlacedNode[] {
  const placed: PlacedNode[] = [];
  const descent = new Descent(path);

  function visit(index: number, worldFromParent: Mat4, parentVisible: boolean): void {
    const node = member(json.nodes, index, 'nodes', path);
    const worldFromNode = multiply(
      worldFromParent,
      node.matrix ?? composeLists(node.translation, node.rotation, node.scale),
    );
    const visible = parentVisible && extensionOf<{ visible?: boolean }>(node, 'KHR_node_visibility')?.visible !== false;
    placed.push({ index, node, worldFromNode, visible });
    descent.into(node, node.name ?? `nodes[${index}]`, () => {
      for (const child of node.children ?? []) visit(child, worldFromNode, visible);
    });
  }

  for (const root of rootsOf(json)) visit(root, IDENTITY, true);
  return placed;
}

/** `compose` for lists from a file, any of which may be absent. */
export function composeLists(
  translation?: ArrayLike<number>,
  rotation?: ArrayLike<number>,
  scale?: ArrayLike<number>,
): Mat4 {
  const three = (list: ArrayLike<number>): Vec3 => [list[0], list[1], list[2]];
  const quaternion: Vec4 = rotation ? [...three(rotation), rotation[3]] : [0, 0, 0, 1];
  return compose(three(translation ?? [0, 0, 0]), quaternion, three(scale ?? [1, 1, 1]));
}

/** A file with no scene is a library: everything in it is shown. */
function rootsOf({ scenes = [], scene = 0, nodes = [] }: GLTF.IGLTF): number[] {
  const shown = [scenes[scene], ...scenes].find((candidate) => candidate?.nodes?.length);
  if (shown) return shown.nodes;
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  return [...nodes.keys()].filter((index) => !children.has(index));
}
