import { text } from '../../../messages/text.ts';
import { memoize } from '../../base/memoize.ts';
import { lookAt, multiply, rotation, scaling, translation } from '../../math/matrix.ts';
import { vectorAt } from '../../math/packed-vectors.ts';
import { IDENTITY, type Mat4, radians } from '../../math/vector.ts';
import { Descent } from '../descent.ts';
import type { LoadContext } from '../load-context.ts';
import type { XmlElement } from '../xml.ts';
import { type ColladaDocument, childrenOf, descend, matrixAt, numbersOf } from './document.ts';

export interface PlacedNode {
  node: XmlElement;
  worldFromNode: Mat4;
}

const TRANSFORMS = new Map<string, (numbers: Float64Array) => Mat4>([
  ['matrix', (numbers) => matrixAt(numbers)],
  ['translate', (numbers) => translation(vectorAt(numbers, 0))],
  ['scale', (numbers) => scaling(vectorAt(numbers, 0))],
  ['rotate', (numbers) => rotation(vectorAt(numbers, 0), radians(numbers[3]))],
  ['lookat', (numbers) => lookAt(vectorAt(numbers, 0), vectorAt(numbers, 1), vectorAt(numbers, 2))],
]);

/** The nodes of the shown scene, once for each time they are instanced. */
export function placeNodes(document: ColladaDocument, context: LoadContext): PlacedNode[] {
  const { root, path } = document;
  const placed: PlacedNode[] = [];
  const descent = new Descent(path);
  const parentFrom = memoize((node: XmlElement) =>
    node.children.map((child) => TRANSFORMS.get(child.name)?.(numbersOf(child)) ?? IDENTITY).reduce(multiply, IDENTITY),
  );

  function visit(node: XmlElement, worldFromParent: Mat4): void {
    const worldFromNode = multiply(worldFromParent, parentFrom(node));
    placed.push({ node, worldFromNode });
    if (numbersOf(descend(node, 'skew'))[0]) context.warn(text.models.notDrawn(path, 'skew'));
    descent.into(node, node.attributes.name ?? node.attributes.id ?? '', () => {
      for (const child of childrenOf(node, 'node')) visit(child, worldFromNode);
      for (const { attributes } of childrenOf(node, 'instance_node')) {
        const instanced = document.find('node', attributes.url);
        if (instanced) visit(instanced, worldFromNode);
        else context.warn(text.models.missingPart(path, attributes.url ?? ''));
      }
    });
  }

  const shown = document.find('visual_scene', descend(root, 'scene', 'instance_visual_scene')?.attributes.url);
  const scene = shown ?? descend(root, 'library_visual_scenes', 'visual_scene');
  if (scene) visit(scene, IDENTITY);
  return placed;
}
