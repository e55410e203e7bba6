// Follows a material's links back from its output, through groups, reroutes and muted nodes.
import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { memoize } from '../../../base/memoize.ts';
import { constantOf } from '../../../scene/graph-algebra.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import { inWords } from '../omissions.ts';
import { COLOR_NODES } from './color-nodes.ts';
import { INPUT_NODES } from './input-nodes.ts';
import { MATH_NODES, simplified } from './math-nodes.ts';
import type { MaterialContext, NodeReader, NodeTable } from './node-reader.ts';
import { NORMAL_NODES } from './normal-nodes.ts';
import { LUMINANCE, Shader, weighted } from './shader.ts';
import { SHADER_NODES } from './shader-nodes.ts';
import { TEXTURE_NODES } from './texture-nodes.ts';

const SOCKETS = { float: 0, vector: 1, color: 2, shader: 3 };
const [NODE_IS_OUTPUT, NODE_MUTED, LINK_MUTED] = [1 << 6, 1 << 9, 1 << 4];
/** Of one material: the outputs that are followed, counted anew for each use of a group, and the longest chain. */
const MOST = { outputs: 10_000, depth: 200 };

type Value = Input | Shader | undefined;

const NODES = new Map<string, NodeTable<Input | Shader>[string]>(
  [SHADER_NODES, TEXTURE_NODES, COLOR_NODES, MATH_NODES, INPUT_NODES, NORMAL_NODES].flatMap((table) =>
    Object.entries<NodeTable<Input | Shader>[string]>(table),
  ),
);

export const nodeKind = (node: BlendStruct): string => node.string('idname').replace(/^(Shader)?Node/, '');

/** The one in use among a tree's nodes of an output kind. */
export function outputNode(
  tree: BlendStruct,
  kind: string,
  suits: (node: BlendStruct) => boolean = () => true,
): BlendStruct | undefined {
  const all = tree.list('nodes').filter((node) => nodeKind(node) === kind);
  const suited = all.some(suits) ? all.filter(suits) : all;
  return suited.find((node) => hasBits(node, 'flag', NODE_IS_OUTPUT)) ?? suited[0];
}

const socketOf = (node: BlendStruct, name: string): BlendStruct | undefined => {
  const inputs = node.list('inputs');
  return (
    inputs.find((socket) => socket.string('identifier') === name) ??
    inputs.find((socket) => socket.string('name') === name)
  );
};

/** One use of a tree: the material's own, or that of a group node. */
interface Scope {
  links: Map<BlendStruct | undefined, BlendStruct>;
  values: Map<BlendStruct, Value>;
  inner: (group: BlendStruct) => Scope;
  caller?: { node: BlendStruct; scope: Scope };
}

export class NodeTree {
  readonly #top: Scope;
  #outputs = 0;
  #depth = 0;

  constructor(
    tree: BlendStruct,
    private readonly name: string,
    private readonly libraries: Libraries,
    private readonly context: MaterialContext,
  ) {
    this.#top = this.#scopeOf(tree);
  }

  /** For a node of the material's own tree. */
  reader(node: BlendStruct): NodeReader {
    return this.#reader(node, '', this.#top);
  }

  #scopeOf(tree: BlendStruct | undefined, caller?: Scope['caller']): Scope {
    const links = (tree?.list('links') ?? []).filter((link) => !hasBits(link, 'flag', LINK_MUTED));
    const scope: Scope = {
      links: new Map(links.map((link) => [link.struct('tosock'), link])),
      values: new Map(),
      inner: memoize((node: BlendStruct) => this.#scopeOf(this.libraries.at(node, 'id'), { node, scope })),
      caller,
    };
    return scope;
  }

  #reader(node: BlendStruct, output: string, scope: Scope): NodeReader {
    const find = memoize((name: string) => socketOf(node, name));
    const asInput = (value: Value): Input | undefined => (value instanceof Shader ? undefined : value);
    const get = (name: string, absent: Input = 0): Input => asInput(this.#valueAt(find(name), scope)) ?? absent;
    return {
      ...this.context,
      node,
      storage: node.struct('storage') ?? node,
      output,
      has: (name) => find(name) !== undefined,
      get,
      linked: (name) => asInput(this.#arriving(find(name), scope)),
      number: (name, absent) => constantOf(get(name, absent))?.[0] ?? absent,
      shader: (name) => {
        const value = this.#arriving(find(name), scope);
        // A colour that is plugged in as a shader glows.
        return value === undefined || value instanceof Shader ? value : new Shader(undefined, 0, 0, value);
      },
      source: (name) => scope.links.get(find(name))?.struct('fromnode'),
      block: () => this.libraries.at(node, 'id'),
    };
  }

  #valueAt(socket: BlendStruct | undefined, scope: Scope): Value {
    return this.#arriving(socket, scope) ?? (socket && ownValue(socket));
  }

  /** What the link into a socket brings, as that socket's type. */
  #arriving(socket: BlendStruct | undefined, scope: Scope): Value {
    const link = socket && scope.links.get(socket);
    const [node, from] = [link?.struct('fromnode'), link?.struct('fromsock')];
    if (!socket || !node || !from) return undefined;
    if (!scope.values.has(from)) {
      if (++this.#outputs > MOST.outputs || ++this.#depth > MOST.depth) {
        throw new SqError('limit', text.blendPreview.materialTooLarge(this.name, MOST.outputs, MOST.depth));
      }
      // A link that leads back here brings nothing.
      scope.values.set(from, undefined).set(from, this.#output(node, from, scope));
      this.#depth--;
    }
    return converted(scope.values.get(from), from.number('type'), socket.number('type'));
  }

  #output(node: BlendStruct, socket: BlendStruct, scope: Scope): Value {
    const [kind, identifier] = [nodeKind(node), socket.string('identifier')];
    if (kind === 'RGB' || kind === 'Value') return ownValue(socket);
    if (kind === 'Reroute' || hasBits(node, 'flag', NODE_MUTED)) return this.#passedThrough(node, socket, scope);
    if (kind === 'GroupInput') {
      const outer = scope.caller && socketOf(scope.caller.node, identifier);
      return (
        scope.caller &&
        (outer && hasBits(outer, 'flag', VALUE_HIDDEN)
          ? this.#arriving(outer, scope.caller.scope)
          : this.#valueAt(outer, scope.caller.scope))
      );
    }
    if (kind === 'Group') {
      const group = this.libraries.at(node, 'id');
      const exit = group && outputNode(group, 'GroupOutput');
      return exit
        ? this.#valueAt(socketOf(exit, identifier), scope.inner(node))
        : this.context.omit(node.struct('id')?.idName ?? kind);
    }
    const translate = NODES.get(kind);
    if (translate) return translate(this.#reader(node, identifier, scope));
    this.context.omit(inWords(kind.replace(/^Tex(.*)/, '$1Texture')));
    return kind.startsWith('Tex') ? undefined : this.#passedThrough(node, socket, scope);
  }

  /** The first linked input of the output's type, or of any type if there is none. */
  #passedThrough(node: BlendStruct, output: BlendStruct, scope: Scope): Value {
    const linked = node.list('inputs').filter((socket) => scope.links.has(socket));
    const input = linked.find((socket) => socket.number('type') === output.number('type')) ?? linked[0];
    return converted(this.#arriving(input, scope), input?.number('type'), output.number('type'));
  }
}

/** Such a socket means something by itself when it has no link, such as the surface's own normal. */
const VALUE_HIDDEN = 1 << 7;

function ownValue(socket: BlendStruct): Input | undefined {
  const type = socket.number('type');
  // The value is saved as plain bytes, in a structure that the socket's type implies.
  const structure = VALUE_STRUCTURES[type];
  const value = structure && socket.array('default_value', `bNodeSocketValue${structure}`)?.at(0)?.numbers('value');
  if (!value) return undefined;
  return type === SOCKETS.color || type === SOCKETS.vector ? simplified(value) : value[0];
}

const VALUE_STRUCTURES: Record<number, string> = { 0: 'Float', 1: 'Vector', 2: 'RGBA', 4: 'Boolean', 6: 'Int' };

function converted(value: Value, from: number | undefined, to: number): Value {
  const isTriple = (type: number | undefined): boolean => type === SOCKETS.color || type === SOCKETS.vector;
  if (value === undefined || value instanceof Shader || !isTriple(from) || isTriple(to) || to === SOCKETS.shader)
    return value;
  return weighted(value, from === SOCKETS.color ? LUMINANCE : [1 / 3, 1 / 3, 1 / 3]);
}
