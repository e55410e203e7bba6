import type { ImageNode, Input } from '../../scene/texture-graph.ts';

export type Lookup = Omit<ImageNode, 'node' | 'image'>;

/** One node's inputs, as the tables of nodes and surfaces see them. */
export interface NodeReader {
  readonly category: string;
  readonly type: string;
  readonly version?: string;
  /** The output that is asked for. */
  readonly output?: string;
  /** True on the way to a shader's normal, where directions are in tangent space. */
  readonly inTangentSpace: boolean;
  has(input: string): boolean;
  typeOf(input: string): string;
  get(input: string, fallback?: Input): Input;
  /** An input whose directions are in tangent space. */
  tangentSpace(input: string): Input | undefined;
  /** An input whose directions are the scene's, whatever it leads to. */
  sceneSpace(input: string, fallback?: Input): Input;
  /** An input that must not vary over the surface. */
  number(input: string, fallback: number): number;
  /** An input of any length as it is written, such as a matrix. */
  numbers(input: string): readonly number[] | undefined;
  string(input: string, fallback?: string): string;
  /** Linear pixels of the file that `input` names. Without the file, the input `fallback` if that is not black. */
  image(input: string, lookup: Lookup, options: { isColor: boolean; colorSpace?: string; fallback: string }): Input;
  /** For what is no value of four lanes, such as a matrix or a BSDF: what `read` makes of the node that feeds an input. */
  follow<Result>(input: string, read: (source: NodeReader) => Result): Result | undefined;
  /** The frame being drawn. */
  frame(): number;
  /** Warns that an input is not drawn, if it differs from `usual`. */
  omit(input: string, usual: Input): void;
  /** Gives up on the node, for a form of it that is not supported. */
  refuse(): never;
}

/** What each category of node becomes. Defaults are those of the MaterialX 1.39 standard library. */
export type NodeTable = Record<string, (node: NodeReader) => Input>;
