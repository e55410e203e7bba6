import type { Vec3 } from '../../../math/vector.ts';
import type { Input } from '../../../scene/texture-graph.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Picture } from './pictures.ts';
import type { Shader } from './shader.ts';

/** What a material may know of the object that wears it. */
export interface Wearer {
  /** The box that generated texture coordinates run through, from 0 to 1. */
  space: { low: Vec3; size: Vec3 };
  color: readonly [number, number, number, number];
}

/** What a material is translated with. Asking for a layer or the wearer makes the result depend on it. */
export interface MaterialContext {
  /** The release that saved the material. */
  version: number;
  uv(name?: string): Input;
  vertexColor(name?: string): Input;
  wearer(): Wearer;
  generated(): Input;
  /** Nothing, and a warning, if the image is missing or broken. */
  picture(image: BlendStruct | undefined, isData?: boolean): Picture | undefined;
  /** Names something that the preview does not show. Returns nothing, so that a socket keeps its own value. */
  omit(feature: string): undefined;
}

/** One output of one node, as it is being translated. Sockets go by their identifiers, or else by their names. */
export interface NodeReader extends MaterialContext {
  node: BlendStruct;
  /** The node's settings beyond its sockets, or the node itself if it has none. */
  storage: BlendStruct;
  output: string;
  has(socket: string): boolean;
  /** The socket's link, or else its own value. `absent` is for releases whose node lacks it. A number fills all lanes. */
  get(socket: string, absent?: Input): Input;
  /** Nothing unless a link gives a value. */
  linked(socket: string): Input | undefined;
  /** For what cannot vary over a surface. */
  number(socket: string, absent: number): number;
  shader(socket: string): Shader | undefined;
  /** The node that a socket's link comes from. */
  source(socket: string): BlendStruct | undefined;
  /** The data-block that the node refers to. */
  block(): BlendStruct | undefined;
}

/** By the nodes' identifiers, without `ShaderNode`. */
export type NodeTable<Result = Input> = Record<string, (n: NodeReader) => Result | undefined>;
