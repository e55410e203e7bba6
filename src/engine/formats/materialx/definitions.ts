// The nodes that a document defines for itself, with a nodedef and a graph.
import { getOrInsert } from '../../base/memoize.ts';
import { childrenOf, type Element } from './document.ts';
import { SURFACES } from './surfaces.ts';
import { NODES } from './translate.ts';

/** A kind of node that a document defines for itself. */
export interface Definition {
  /** The nodedef, then those it inherits from. */
  declarations: Element[];
  graph: Element;
}

const MOST_ANCESTORS = 16;

/** Finds the definition of a node among a document's nodedefs. A node that we have built in has none. */
export function indexDefinitions(document: ReadonlyMap<string, Element>): (node: Element) => Definition | undefined {
  const graphs = new Map<string | undefined, Element | undefined>();
  for (const element of document.values()) {
    const { nodedef, nodegraph } = element.attributes;
    if (element.tag === 'nodegraph' && nodedef) graphs.set(nodedef, element);
    if (element.tag === 'implementation' && nodegraph) graphs.set(nodedef, document.get(nodegraph));
  }

  const byCategory = new Map<string, Definition[]>();
  for (const element of document.values()) {
    const category = element.attributes.node;
    if (element.tag !== 'nodedef' || !category || NODES.has(category) || SURFACES.has(category)) continue;
    const declarations = lineage(element, document);
    const graph = declarations.map(({ name }) => graphs.get(name)).find(Boolean);
    if (!graph) continue;
    getOrInsert(byCategory, category, () => []).push({ declarations, graph });
  }

  return (node) => {
    const candidates = byCategory.get(node.tag) ?? byCategory.get(withoutNamespace(node.tag)) ?? [];
    let [best, bestFit]: [Definition | undefined, number] = [undefined, -1];
    for (const candidate of candidates) {
      const candidateFit = fit(candidate.declarations[0], node);
      if (candidateFit > bestFit) [best, bestFit] = [candidate, candidateFit];
    }
    return best;
  };
}

export const withoutNamespace = (name: string): string => name.slice(name.indexOf(':') + 1);

/** An element, then those that it inherits from. */
export function lineage(element: Element, document: ReadonlyMap<string, Element>): Element[] {
  const declarations = [element];
  while (declarations.length < MOST_ANCESTORS) {
    const parent = document.get(declarations[declarations.length - 1].attributes.inherit ?? '');
    if (!parent) break;
    declarations.push(parent);
  }
  return declarations;
}

/** Ranks a nodedef for a node: by name, then output type, then input types, then version. */
function fit(nodedef: Element, node: Element): number {
  const { nodedef: named, type, version } = node.attributes;
  const tests = [
    named === nodedef.name,
    childrenOf(nodedef, 'output').some((output) => output.attributes.type === type),
    childrenOf(node, 'input').every(
      (input) => nodedef.children.get(input.name)?.attributes.type === input.attributes.type,
    ),
    version ? version === nodedef.attributes.version : nodedef.attributes.isdefaultversion === 'true',
  ];
  return tests.reduce((score, passed) => 2 * score + Number(passed), 0);
}
