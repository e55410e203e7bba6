/** A MaterialX node as plain data, whether it came from a document or from a USD shader prim. Cycles are allowed. */
export interface ShadingNode {
  name: string;
  /** Such as `standard_surface` or `multiply`. */
  category: string;
  /** Such as `float`, `color3` or `surfaceshader`. */
  type: string;
  /** An input that is absent takes its default. */
  inputs: Map<string, Port>;
  version?: string;
}

export type Port = ValuePort | Connection | BrokenPort;

export interface ValuePort {
  /** A MaterialX type name. Only values of `color3` and `color4` are converted from their colour space. */
  type: string;
  /** Booleans are 0 and 1. */
  value: number | readonly number[] | string;
  colorSpace?: string;
  /** For a file name, the file in which it is written. Default: the file being translated. */
  from?: string;
}

export interface Connection {
  type: string;
  node: ShadingNode;
  /** Which output, of a node that has several. */
  output?: string;
  /** A swizzle on the connection, as documents before 1.39 have. */
  channels?: string;
}

/** A port that could not be understood. It matters only if the material needs it. */
export interface BrokenPort {
  type: string;
  problem: string;
}

/** Costs the shader input that depends on the node. With no message, the user has been warned already. */
export class UnusableNode extends Error {}

/** See docs/reference/materials.md. */
export const GRAPH_LIMITS = {
  /** Nodes in use in one document, counted once for every use of a definition. */
  nodes: 50_000,
  /** Nodes in one chain of connections. */
  depth: 256,
  /** Steps of the texture graph that one material becomes. */
  steps: 5000,
} as const;

const TYPE_SUFFIX =
  /_(float|integer|boolean|string|filename|color[34]|vector[234]|matrix(?:33|44)|surfaceshader|displacementshader)(?:[A-Z][A-Z\d]*)?/g;

/** The category and type that a standard definition's name spells, as in USD's `info:id = "ND_image_color3"`. */
export function parseDefinitionName(name: string): Pick<ShadingNode, 'category' | 'type' | 'version'> {
  return {
    category: name
      .replace(/^ND_|_\d+$/g, '')
      .replace(/^(mix|add|multiply|layer)_(bsdf|edf)[CF]?$/, '$1')
      .replace(TYPE_SUFFIX, ''),
    type: [...name.matchAll(TYPE_SUFFIX)].at(-1)?.[1] ?? 'multioutput',
    version: name.endsWith('_100') ? '1.0.0' : undefined,
  };
}

/** How many lanes a value of this type uses. */
export function laneCount(type: string): number {
  return Number(/^(?:color|vector)([234])$/.exec(type)?.[1] ?? 1);
}
