import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { type Definition, indexDefinitions, lineage, withoutNamespace } from './definitions.ts';
import { childrenOf, type Element } from './document.ts';
import { GRAPH_LIMITS, laneCount, type Port, parseDefinitionName, type ShadingNode } from './shading-node.ts';

/** Where names are looked up: the document, a node graph, or one use of a definition's graph. */
interface Scope {
  elements: ReadonlyMap<string, Element>;
  /** What `interfacename` refers to. */
  interfacePort(name: string): Port | undefined;
  /** What `[name]` in a file name stands for. */
  token(name: string): string | undefined;
  nodes: Map<Element, ShadingNode>;
  inner: Map<Element, Scope>;
}

/** Documents before 1.38 have parameters and bindings where later ones have inputs. */
const INPUT_TAGS = ['input', 'parameter', 'bindinput', 'bindparam'];
const NUMERIC_TYPE = /^(float|integer|color\d|vector\d|matrix\d\d)$/;
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const METRES = new Map(
  Object.entries({
    micron: 1e-6,
    millimeter: 1e-3,
    centimeter: 0.01,
    inch: 0.0254,
    foot: 0.3048,
    yard: 0.9144,
    kilometer: 1000,
    mile: 1609.344,
  }),
);
/** The node that each `defaultgeomprop` stands for, by its first letter. */
const GEOMETRY_PROPERTIES = new Map([
  ['P', 'position'],
  ['N', 'normal'],
  ['T', 'tangent'],
  ['B', 'bitangent'],
  ['U', 'texcoord'],
]);

/** Follows a document's names to plain nodes, with node graphs and the document's own definitions unfolded. */
export class Wiring {
  readonly #root: Scope;
  readonly #definitionOf: (node: Element) => Definition | undefined;
  /** Ports being followed, with the scopes they are followed in. */
  readonly #open: [Element, Scope][] = [];
  #nodeCount = 0;

  constructor(
    document: ReadonlyMap<string, Element>,
    private readonly path: string,
  ) {
    this.#root = createScope(
      document,
      () => undefined,
      () => undefined,
    );
    this.#definitionOf = indexDefinitions(document);
  }

  /** What a top-level node or node graph gives at `output`. */
  outputOf(element: Element, output?: string): Port | undefined {
    return this.#output(element, output, this.#root);
  }

  #port(element: Element, scope: Scope): Port | undefined {
    const type = element.attributes.type ?? 'float';
    if (this.#open.some(([open, openScope]) => open === element && openScope === scope)) {
      return { type, problem: text.materials.cycle(element.name) };
    }
    if (this.#open.length >= GRAPH_LIMITS.depth) throw this.#pastLimit('depth');
    this.#open.push([element, scope]);
    const port = this.#follow(element, type, scope);
    this.#open.pop();
    const { channels } = element.attributes;
    if (!port || !channels) return port;
    return { type, channels, node: { name: element.name, category: 'dot', type, inputs: new Map([['in', port]]) } };
  }

  #follow(element: Element, type: string, scope: Scope): Port | undefined {
    const { interfacename, nodename, nodegraph, output, defaultgeomprop } = element.attributes;
    const given = interfacename ? scope.interfacePort(interfacename) : undefined;
    // A file name handed through an interface may be given its colour space where it is used.
    if (given && 'value' in given && element.attributes.colorspace && type === 'filename') {
      return { ...given, colorSpace: element.colorSpace };
    }
    if (given) return given;
    const name = nodename || nodegraph || output;
    if (!name) return writtenValue(element, type, scope) ?? geometryProperty(defaultgeomprop, type);
    for (const home of [scope, this.#root]) {
      const source = home.elements.get(name) ?? home.elements.get(withoutNamespace(name));
      if (!source) continue;
      const port = this.#output(source, output, home);
      return port && 'node' in port ? { ...port, type } : port;
    }
    return { type, problem: text.materials.missingNode(name) };
  }

  #output(source: Element, output: string | undefined, scope: Scope): Port | undefined {
    if (source.tag === 'output') return this.#port(source, scope);
    const type = source.attributes.type ?? 'surfaceshader';
    const known = scope.nodes.get(source);
    if (known) return { type, node: known, output };
    const definition = this.#definitionOf(source);
    const graph = source.tag === 'nodegraph' ? source : definition?.graph;
    if (!graph) return { type, node: this.#node(source, type, scope), output };

    const exit = (output && graph.children.get(output)) || (output ? undefined : childrenOf(graph, 'output')[0]);
    if (!exit) return { type, problem: text.materials.missingNode(`${source.name}.${output ?? 'out'}`) };
    const declarations = definition?.declarations ?? [
      this.#root.elements.get(source.attributes.nodedef ?? '') ?? source,
    ];
    return this.#port(exit, scope.inner.get(source) ?? this.#enter(source, graph, declarations, scope));
  }

  /** The inside of `graph`, whose interface takes the inputs of `caller`, or else the declared defaults. */
  #enter(caller: Element, graph: Element, declarations: readonly Element[], outer: Scope): Scope {
    this.#countNode();
    const owners = [...lineage(caller, outer.elements), ...declarations];
    const find = (name: string): Element | undefined => owners.map((owner) => owner.children.get(name)).find(Boolean);
    const ports = new Map<string, Port | undefined>();
    const interfacePort = (name: string): Port | undefined => {
      for (const owner of owners) {
        const input = owner.children.get(name);
        if (input && !ports.get(name) && INPUT_TAGS.includes(input.tag)) ports.set(name, this.#port(input, outer));
      }
      return ports.get(name);
    };
    const scope = createScope(
      graph.children,
      interfacePort,
      (name) => find(name)?.attributes.value ?? outer.token(name),
    );
    outer.inner.set(caller, scope);
    return scope;
  }

  #node(element: Element, type: string, scope: Scope): ShadingNode {
    this.#countNode();
    const { nodedef, version, node: shaderCategory } = element.attributes;
    const named = parseDefinitionName(nodedef ?? '');
    const node: ShadingNode = {
      name: element.name,
      category: element.tag === 'shaderref' ? (shaderCategory ?? named.category) : element.tag,
      type,
      version: version ?? named.version,
      inputs: new Map(),
    };
    // Known before its inputs are, so that a cycle closes instead of unrolling.
    scope.nodes.set(element, node);
    for (const input of lineage(element, scope.elements).flatMap((owner) => childrenOf(owner, ...INPUT_TAGS))) {
      const port = node.inputs.has(input.name) ? undefined : this.#port(input, scope);
      if (port) node.inputs.set(input.name, port);
    }
    return node;
  }

  #countNode(): void {
    if (++this.#nodeCount > GRAPH_LIMITS.nodes) throw this.#pastLimit('nodes');
  }

  #pastLimit(limit: keyof typeof GRAPH_LIMITS): SqError {
    return new SqError('limit', text.materials.graphTooLarge(this.path, limit, GRAPH_LIMITS[limit]));
  }
}

function createScope(elements: Scope['elements'], interfacePort: Scope['interfacePort'], token: Scope['token']): Scope {
  return { elements, interfacePort, token, nodes: new Map(), inner: new Map() };
}

function geometryProperty(name: string | undefined, type: string): Port | undefined {
  const category = name && GEOMETRY_PROPERTIES.get(name[0]);
  if (!name || !category) return undefined;
  const space: Port = { type: 'string', value: name.slice(1) };
  return { type, node: { name, category, type, inputs: new Map([['space', space]]) } };
}

/** Angles are degrees. The scene's unit of length is not known, so only sizes that divide one another are converted. */
function unitOf({ name, attributes: { unit = '' } }: Element): number {
  if (unit === 'radian') return 180 / Math.PI;
  return (name.startsWith('realworld') && METRES.get(unit)) || 1;
}

function writtenValue(element: Element, type: string, scope: Scope): Port | undefined {
  const written = element.attributes.value?.trim();
  if (!written) return undefined;
  const { colorSpace, file: from } = element;
  if (type === 'filename') {
    const name = written.replace(/\[(\w+)\]/g, (whole, token: string) => scope.token(token) ?? whole);
    return { type, value: element.filePrefix + name, colorSpace, from };
  }
  if (type === 'boolean') return { type, value: Number(/^(true|1)$/i.test(written)) };
  if (!NUMERIC_TYPE.test(type)) return { type, value: written };
  const words = written.split(/[\s,]+/).filter(Boolean);
  const value = words.map((word) => Number(word) * unitOf(element));
  // A decimal comma shows as too many numbers.
  const fits = words.length === 1 || words.length === laneCount(type) || type.startsWith('matrix');
  if (
    fits &&
    words.every((word) => DECIMAL.test(word)) &&
    value.every((number) => Number.isFinite(Math.fround(number)))
  ) {
    return { type, value, colorSpace };
  }
  return { type, problem: text.materials.badValue(written, type) };
}
