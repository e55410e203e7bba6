import { type Port, parseDefinitionName, type ShadingNode } from '../../materialx/shading-node.ts';
import type { LayerFile } from '../composition/layer-file.ts';
import type { Authored, Prim } from '../composition/prim.ts';
import type { PrimvarNames } from '../geometry/primvar.ts';
import { AssetPath, isNumbers } from '../layer.ts';
import { checkUsdLimit } from '../usd-limits.ts';

/** Where a shading attribute gets its value: from a shader's output, or else from a constant. */
interface Source {
  shader?: Prim;
  /** The output's name without `outputs:`. */
  output?: string;
  constant?: Authored & { colorSpace?: string };
}

const INPUT = 'inputs:';
const OUTPUT = 'outputs:';
/** The input that names the primvar, for the nodes that read one. */
const PRIMVAR_INPUTS = new Map([
  ['UsdPrimvarReader', 'varname'],
  ['geompropvalue', 'geomprop'],
]);
/** The names by which the translator knows a geometry's two sets of UVs. */
const UV_SLOTS = ['st', 'st1'];

/** Follows connections through the inputs and outputs of materials and node graphs. */
export function sourceOf(prim: Prim, attribute: string, depth = 0): Source {
  checkUsdLimit('shaderDepth', depth);
  const [path, name = `${OUTPUT}out`] = prim.targets(attribute).at(0)?.split('.') ?? [];
  const upstream = path === undefined ? undefined : prim.find(path);
  let source: Source = {};
  if (upstream?.typeName === 'Shader' && name.startsWith(OUTPUT))
    source = { shader: upstream, output: name.slice(OUTPUT.length) };
  else if (upstream) source = sourceOf(upstream, name, depth + 1);
  const constant = source.constant ?? prim.authored(attribute);
  const colorSpace = source.constant?.colorSpace ?? prim.propertyMetadata(attribute, 'colorSpace')?.toString();
  return { ...source, constant: constant && { ...constant, colorSpace } };
}

export function shaderId(shader: Prim): string {
  return shader.token('info:id') ?? shader.token('info:mdl:sourceAsset:subIdentifier') ?? shader.typeName;
}

/** Shader prims as MaterialX nodes. MaterialX defines UsdPreviewSurface and its nodes too, so one translator serves. */
export class ShaderNetwork {
  readonly surface: ShadingNode;
  readonly primvars: PrimvarNames = { uvSets: [] };
  /** The layers that name its textures, by name. */
  readonly files = new Map<string, LayerFile>();
  readonly #nodes = new Map<Prim, ShadingNode>();

  /** Without `hasColor`, nodes that read a colour primvar give their fallback. */
  constructor(
    shader: Prim,
    private readonly hasColor: boolean,
    displacement?: Prim,
  ) {
    const surface = this.#node(shader, 0);
    this.surface = surface;
    if (!displacement) return;
    const inputs = new Map([
      ['surfaceshader', { type: 'surfaceshader', node: surface }],
      ['displacementshader', { type: 'displacementshader', node: this.#node(displacement, 0) }],
    ]);
    this.surface = { name: surface.name, category: 'surfacematerial', type: 'material', inputs };
  }

  #node(shader: Prim, depth: number): ShadingNode {
    checkUsdLimit('shaderDepth', depth);
    const known = this.#nodes.get(shader);
    if (known) return known;
    const id = shaderId(shader).replace(/^(UsdPrimvarReader)_(.*)/, (_, reader, type) => `${reader}_${portType(type)}`);
    const node: ShadingNode = { name: shader.path, ...parseDefinitionName(id), inputs: new Map() };
    this.#nodes.set(shader, node);
    for (const attribute of shader.propertyNames(INPUT)) {
      const port = this.#port(shader, attribute, depth);
      if (port) node.inputs.set(attribute.slice(INPUT.length), port);
    }
    return node;
  }

  #port(shader: Prim, attribute: string, depth: number): Port | undefined {
    const type = portType(shader.property(attribute)?.typeName ?? '');
    const { shader: upstream, output, constant } = sourceOf(shader, attribute);
    const node = upstream && this.#node(upstream, depth + 1);
    let connection: Port | undefined;
    if (node?.category === 'UsdUVTexture') connection = { type, output, node: textureFor(attribute, type, node) };
    else if (node && PRIMVAR_INPUTS.has(node.category)) connection = this.#primvar(type, node);
    else if (node) connection = { type, output, node };
    if (connection || !constant) return connection;

    const { value, file } = constant;
    const colorSpace = constant.colorSpace === 'auto' ? undefined : constant.colorSpace;
    if (value instanceof AssetPath) {
      this.files.set(file.name, file);
      return { type, colorSpace, value: value.written, from: file.name };
    }
    if (typeof value === 'string') return { type, value };
    const numbers = isNumbers(value) ? [...value.subarray(0, 16)] : [Number(value)];
    return numbers.every(Number.isFinite)
      ? { type, colorSpace, value: numbers.length === 1 ? numbers[0] : numbers }
      : undefined;
  }

  /** Geometry carries two sets of UVs and one colour. Each primvar that is read gets a slot while one is free. */
  #primvar(type: string, reader: ShadingNode): Port | undefined {
    const input = PRIMVAR_INPUTS.get(reader.category) ?? '';
    const name = literalText(reader, input);
    const reading = (slot: string): ShadingNode => withInputs(reader, { [input]: { type: 'string', value: slot } });
    const { uvSets } = this.primvars;
    if (reader.type === 'vector2') {
      if (!uvSets.includes(name)) uvSets.push(name);
      return { type, node: reading(UV_SLOTS[uvSets.indexOf(name)] ?? UV_SLOTS[0]) };
    }
    const channels = name === 'displayOpacity' ? 'a' : undefined;
    const wanted = channels ? 'displayColor' : name;
    if (this.hasColor) this.primvars.color ??= wanted;
    if (this.primvars.color === wanted) return { type, channels, node: reading('displayColor') };
    return reader.inputs.get('fallback') ?? reader.inputs.get('default');
  }
}

/** A UsdUVTexture with what its exporter left out settled by the input that it feeds. */
function textureFor(attribute: string, type: string, texture: ShadingNode): ShadingNode {
  const { inputs } = texture;
  const changes: Record<string, Port | undefined> = {};
  // One place in the image is never what was meant.
  if ('value' in (inputs.get('st') ?? {})) changes.st = undefined;
  if (type === 'float' && literalText(texture, 'sourceColorSpace') !== 'sRGB') {
    changes.sourceColorSpace = { type: 'string', value: 'raw' };
  }
  if (attribute === `${INPUT}normal`) {
    changes.fallback = undefined;
    if (/^[0,]*$/.test(literalText(texture, 'bias'))) {
      changes.scale = { type: 'float', value: 2 };
      changes.bias = { type: 'float', value: -1 };
    }
  }
  return Object.keys(changes).length > 0 ? withInputs(texture, changes) : texture;
}

function withInputs(node: ShadingNode, changes: Record<string, Port | undefined>): ShadingNode {
  const inputs = new Map(node.inputs);
  for (const [name, port] of Object.entries(changes)) {
    if (port) inputs.set(name, port);
    else inputs.delete(name);
  }
  return { ...node, inputs };
}

function literalText(node: ShadingNode, input: string): string {
  const port = node.inputs.get(input);
  return port && 'value' in port ? String(port.value) : '';
}

/** MaterialX's name for a USD type. */
function portType(typeName: string): string {
  const width = /\d/.exec(typeName)?.[0];
  if (typeName.startsWith('color')) return `color${width}`;
  if (typeName.startsWith('matrix')) return `matrix${width}${width}`;
  if (width) return `vector${width}`;
  if (/^(normal|point|vector)$/.test(typeName)) return 'vector3';
  if (typeName === 'asset') return 'filename';
  return typeName === 'token' || typeName === 'string' ? 'string' : 'float';
}
