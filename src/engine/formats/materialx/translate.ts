import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { getOrInsert } from '../../base/memoize.ts';
import { LINEAR } from '../../image/color/color-space.ts';
import { constantOf, isNode, sourcesOf, vector } from '../../scene/graph-algebra.ts';
import { createMaterial, type Material } from '../../scene/material.ts';
import type { Input, TextureNode } from '../../scene/texture-graph.ts';
import type { LoadContext } from '../load-context.ts';
import { COLOR_NODES } from './color-nodes.ts';
import { toLinear } from './color-spaces.ts';
import { GEOMETRY_NODES } from './geometry-nodes.ts';
import { GraphImages } from './graph-images.ts';
import { IMAGE_NODES } from './image-nodes.ts';
import { MATH_NODES, pickChannels } from './math-nodes.ts';
import { MATRIX_NODES } from './matrix-nodes.ts';
import type { NodeReader } from './node-reader.ts';
import { OPTICS_NODES } from './optics-nodes.ts';
import { PATTERN_NODES } from './pattern-nodes.ts';
import {
  type Connection,
  GRAPH_LIMITS,
  type Port,
  type ShadingNode,
  UnusableNode,
  type ValuePort,
} from './shading-node.ts';
import { SHAPE_NODES } from './shape-nodes.ts';
import { mixMaterials, SURFACES } from './surfaces.ts';

export const NODES = new Map(
  Object.entries({
    ...MATH_NODES,
    ...COLOR_NODES,
    ...GEOMETRY_NODES,
    ...IMAGE_NODES,
    ...PATTERN_NODES,
    ...SHAPE_NODES,
    ...MATRIX_NODES,
    ...OPTICS_NODES,
  }),
);

/**
 * The material that a surface shader, or a connection to one, describes. `path` is the file it is written in.
 * An input that cannot be worked out takes its default, with a warning; only a graph past the limits throws.
 */
export async function translateMaterial(
  name: string,
  shader: ShadingNode | Port,
  path: string,
  context: LoadContext,
): Promise<Material> {
  const images = new GraphImages(context);
  const port = 'category' in shader ? { type: shader.type, node: shader } : shader;
  for (;;) {
    const translation = new Translation(name, path, images, context.currentFrame);
    const material = translation.material(port);
    if (await images.settle()) continue;
    for (const warning of translation.warnings) context.warn(warning);
    return { ...material, name };
  }
}

/** One pass over a material's graph. */
class Translation {
  readonly warnings = new Set<string>();
  readonly #results = new Map<ShadingNode, Map<string, Input | UnusableNode>>();
  readonly #surfaces = new Map<ShadingNode, Material>();
  /** The chain of nodes being worked out. */
  readonly #open = new Set<ShadingNode>();
  readonly #steps = new Set<TextureNode>();
  #followed = 0;

  constructor(
    private readonly name: string,
    private readonly path: string,
    private readonly images: GraphImages,
    private readonly frame: () => number = () => 1,
  ) {}

  material(port: Port | undefined): Material {
    const material = this.#forgive('surfaceshader', () => {
      if (!port || 'value' in port) throw new UnusableNode(text.materials.notConnected);
      if ('problem' in port) throw new UnusableNode(port.problem);
      return getOrInsert(this.#surfaces, port.node, () => this.#within(port.node, () => this.#surface(port.node)));
    });
    return material ?? createMaterial();
  }

  #surface(node: ShadingNode): Material {
    const reader = this.#reader(node, { forgiving: true, inTangentSpace: false });
    if (node.category === 'dot') return this.material(node.inputs.get('in'));
    if (node.category === 'surfacematerial') {
      reader.omit('backsurfaceshader', 0);
      const shader = node.inputs.get('displacementshader');
      const displacement = shader && 'node' in shader ? reader.sceneSpace('displacementshader') : 0;
      return { ...this.material(node.inputs.get('surfaceshader')), ...(isNode(displacement) && { displacement }) };
    }
    const material =
      node.category === 'mix'
        ? mixMaterials(this.material(node.inputs.get('bg')), this.material(node.inputs.get('fg')), reader.get('mix'))
        : createMaterial((SURFACES.get(node.category) ?? reader.refuse)(reader));
    const layers = [material, material.anisotropy ?? {}, material.thinFilm ?? {}];
    for (const value of layers.flatMap((layer) => Object.values(layer)))
      if (typeof value === 'object') this.#count(value as Input);
    return material;
  }

  #forgive<Result>(input: string, attempt: () => Result): Result | undefined {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof UnusableNode)) throw error;
      if (error.message) this.warnings.add(text.materials.inputLost(this.path, this.name, input, error.message));
      return undefined;
    }
  }

  #within<Result>(node: ShadingNode, work: () => Result): Result {
    if (this.#open.has(node)) throw new UnusableNode(text.materials.cycle(node.name));
    if (this.#open.size >= GRAPH_LIMITS.depth) {
      throw new SqError('limit', text.materials.graphTooLarge(this.path, 'depth', GRAPH_LIMITS.depth));
    }
    this.#open.add(node);
    try {
      return work();
    } finally {
      this.#open.delete(node);
    }
  }

  #evaluate(port: Port, inTangentSpace: boolean): Input {
    if ('problem' in port) throw new UnusableNode(port.problem);
    if ('value' in port) return this.#constant(port);
    const result = this.#result(port, inTangentSpace);
    if (result instanceof UnusableNode) throw result;
    return (port.channels ? pickChannels(result, port.channels) : undefined) ?? result;
  }

  #constant({ type, value, colorSpace }: ValuePort): Input {
    if (typeof value === 'string') throw new UnusableNode(text.materials.badValue(value, 'float'));
    const constant = typeof value === 'number' ? value : value.length === 1 ? value[0] : vector(...value.slice(0, 4));
    return type.startsWith('color') ? toLinear(constant, this.images.colorSpace(colorSpace) ?? LINEAR) : constant;
  }

  /** Failures are remembered too, so that no node is worked out twice. */
  #result({ node, output }: Connection, inTangentSpace: boolean): Input | UnusableNode {
    const results = getOrInsert(this.#results, node, () => new Map());
    const key = `${inTangentSpace} ${output}`;
    let result = results.get(key);
    if (result !== undefined) return result;
    try {
      const reader = this.#reader(node, { forgiving: false, inTangentSpace, output });
      result = this.#within(node, () => (NODES.get(node.category) ?? reader.refuse)(reader));
      this.#count(result);
    } catch (error) {
      if (!(error instanceof UnusableNode)) throw error;
      result = error;
    }
    results.set(key, result);
    return result;
  }

  /** Such a node is read anew for every use, so the uses are counted. */
  #follow<Result>(port: Port, read: (source: NodeReader) => Result): Result | undefined {
    if ('problem' in port) throw new UnusableNode(port.problem);
    if ('value' in port) return undefined;
    if (++this.#followed > GRAPH_LIMITS.steps) {
      throw new SqError('limit', text.materials.graphTooLarge(this.path, 'steps', GRAPH_LIMITS.steps));
    }
    return this.#within(port.node, () => read(this.#reader(port.node, { forgiving: false, inTangentSpace: false })));
  }

  #count(input: Input): void {
    if (!isNode(input) || this.#steps.has(input)) return;
    if (this.#steps.add(input).size > GRAPH_LIMITS.steps) {
      throw new SqError('limit', text.materials.graphTooLarge(this.path, 'steps', GRAPH_LIMITS.steps));
    }
    for (const source of sourcesOf(input)) this.#count(source);
  }

  /** A shader's reader is forgiving: that is where the loss of a node stops. */
  #reader(node: ShadingNode, use: { forgiving: boolean; inTangentSpace: boolean; output?: string }): NodeReader {
    const attempt = <Result>(input: string, work: (port: Port) => Result): Result | undefined => {
      const port = node.inputs.get(input);
      if (!port) return undefined;
      return use.forgiving ? this.#forgive(input, () => work(port)) : work(port);
    };
    const read = (input: string, inTangentSpace: boolean): Input | undefined =>
      attempt(input, (port) => this.#evaluate(port, inTangentSpace));
    const uniform = (port: Port): number => {
      const constant = constantOf(this.#evaluate(port, false));
      if (!constant) throw new UnusableNode(text.materials.mustBeConstant(node.name));
      return constant[0];
    };
    return {
      category: node.category,
      type: node.type,
      version: node.version,
      output: use.output,
      inTangentSpace: use.inTangentSpace,
      has: (input) => node.inputs.has(input),
      typeOf: (input) => node.inputs.get(input)?.type ?? 'float',
      get: (input, fallback = 0) => read(input, use.inTangentSpace) ?? fallback,
      tangentSpace: (input) => read(input, true),
      sceneSpace: (input, fallback = 0) => read(input, false) ?? fallback,
      number: (input, fallback) => attempt(input, uniform) ?? fallback,
      numbers(input) {
        const value = literal(node, input)?.value;
        return typeof value === 'object' ? value : undefined;
      },
      string: (input, fallback = '') => String(literal(node, input)?.value ?? fallback),
      image: (input, lookup, { isColor, colorSpace, fallback }) => {
        const file = literal(node, input);
        if (!file?.value) return read(fallback, false) ?? 0;
        const source = { written: String(file.value), from: file.from ?? this.path };
        return (
          this.images.sample(source, isColor ? 'color' : 'data', file.colorSpace ?? colorSpace, lookup) ??
          standIn(read(fallback, false))
        );
      },
      follow: (input, readSource) => attempt(input, (port) => this.#follow(port, readSource)),
      frame: this.frame,
      omit: (input, usual) => {
        if (differsFrom(node.inputs.get(input), usual)) this.warnings.add(text.models.notDrawn(this.path, input));
      },
      refuse(): never {
        throw new UnusableNode(text.materials.unsupportedNode(node.category, node.name));
      },
    };
  }
}

/** Exporters connect the plain `normal` node to every input that takes a normal. */
function differsFrom(port: Port | undefined, usual: Input): boolean {
  if (!port || 'problem' in port) return false;
  if ('node' in port) return port.node.category !== 'normal';
  const lanes = constantOf(usual) ?? [];
  return [port.value].flat().some((value, lane) => Math.abs(Number(value) - (lanes[lane] ?? 0)) > 1e-4);
}

/** Exporters write a black default on every image. For a missing file, the shader's own default makes a better picture. */
function standIn(given: Input = 0): Input {
  const constant = constantOf(given);
  if (constant && Math.hypot(constant[0], constant[1], constant[2]) === 0) throw new UnusableNode();
  return given;
}

/** The value written on an input, or on a `constant` or `dot` that feeds it. */
function literal(node: ShadingNode, input: string): ValuePort | undefined {
  let port = node.inputs.get(input);
  for (let hops = 0; port && 'node' in port && hops < GRAPH_LIMITS.depth; hops++) {
    const { category, inputs } = port.node;
    port = category === 'constant' ? inputs.get('value') : category === 'dot' ? inputs.get('in') : undefined;
  }
  return port && 'value' in port ? port : undefined;
}
