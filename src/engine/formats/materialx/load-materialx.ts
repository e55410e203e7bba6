import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Material } from '../../scene/material.ts';
import type { LoadContext } from '../load-context.ts';
import { childrenOf, type Element, readDocument } from './document.ts';
import type { Port } from './shading-node.ts';
import { translateMaterial } from './translate.ts';
import { Wiring } from './wiring.ts';

/** A material that a document offers. Nothing of it is translated or decoded until it is loaded. */
export interface OfferedMaterial {
  name: string;
  load(): Promise<Material>;
}

/** Something to show, and how to find the surface shader that shows it. */
type Subject = [name: string, shader: () => Port | undefined];

/**
 * A document's materials, its own before those it includes. One without materials offers its surface shaders,
 * and one without those the outputs of its graphs.
 */
export function listMaterialX(path: string, context: LoadContext): OfferedMaterial[] {
  const document = readDocument(path, context);
  const wiring = new Wiring(document, path);
  const subjects = [materialsIn, shadersIn, outputsIn]
    .map((find) => [...document.values()].flatMap((element) => find(element, wiring)))
    .find((found) => found.length > 0);
  if (!subjects) throw new SqError('bad-file', text.materials.noMaterial(path));
  return subjects.map(([name, shader]) => ({
    name,
    load: async () => translateMaterial(name, shader() ?? { type: 'surfaceshader', value: '' }, path, context),
  }));
}

function materialsIn(element: Element, wiring: Wiring): Subject[] {
  // Before 1.38 a material held its shader.
  if (element.tag === 'material') {
    const [shader] = childrenOf(element, 'shaderref');
    return shader ? [[element.name, () => wiring.outputOf(shader)]] : [];
  }
  return exitsOf(element, wiring, /^material$/);
}

const shadersIn = (element: Element, wiring: Wiring): Subject[] => exitsOf(element, wiring, /^surfaceshader$/);

/** A bare pattern is shown as the colour of a plain surface. */
function outputsIn(element: Element, wiring: Wiring): Subject[] {
  if (element.tag !== 'nodegraph' && element.tag !== 'output') return [];
  const dress = (name: string, color: Port | undefined): Port | undefined =>
    color && {
      type: 'surfaceshader',
      node: { name, category: 'open_pbr_surface', type: 'surfaceshader', inputs: new Map([['base_color', color]]) },
    };
  return exitsOf(element, wiring, /^(color[34]|vector[234]|float)$/).map(([name, port]) => [
    name,
    () => dress(name, port()),
  ]);
}

/** The node itself, or a node graph's outputs, where they are of a wanted type. */
function exitsOf(element: Element, wiring: Wiring, type: RegExp): Subject[] {
  const isWanted = (candidate: Element): boolean => type.test(candidate.attributes.type ?? '');
  if (element.tag !== 'nodegraph') {
    return element.tag !== 'nodedef' && isWanted(element) ? [[element.name, () => wiring.outputOf(element)]] : [];
  }
  // The graph that implements a definition makes a material only where the definition is used.
  if (element.attributes.nodedef && type.test('material')) return [];
  return childrenOf(element, 'output')
    .filter(isWanted)
    .map((output) => [element.name, () => wiring.outputOf(element, output.name)]);
}
