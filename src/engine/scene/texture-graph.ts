import type { Image } from '../image/image.ts';
import type { Vec2, Vec3, Vec4 } from '../math/vector.ts';

/**
 * What a material parameter takes: a constant in linear light, or a graph of nodes.
 *
 * Every value has four lanes. A number fills all four; a shorter vector is padded with 0, and with 1 in the last lane.
 * A scalar parameter reads the first lane and a colour the first three. A node used twice is evaluated once.
 * Named textures (marble, checker) are functions that build graphs from these few nodes.
 */
export type Input = number | Vec2 | Vec3 | Vec4 | TextureNode;

export type TextureNode =
  AttributeNode | ImageNode | UdimNode | MathNode | SwizzleNode | CombineNode | NoiseNode | ChangeNode | BumpNode;

/** A property of the point being shaded. UVs have their origin at the bottom left. Normals are on the side seen. */
export interface AttributeNode {
  node: 'attribute';
  name:
    | ('uv0' | 'uv1' | 'color' | 'objectPosition' | 'worldPosition' | 'objectNormal' | 'worldNormal' | 'viewDirection')
    // The triangle's own normal in the world; 1 on the front and 0 on the back; its number within its mesh; 0 to 2.
    | ('faceNormal' | 'isFacing' | 'primitiveId' | 'uvSetCount')
    // The places of the instance and of its material in the scene, from 0.
    | ('instanceId' | 'materialId')
    // In the world: the directions of increasing u and v, and the columns of the instance's matrix.
    | ('worldTangent' | 'worldBitangent' | 'objectX' | 'objectY' | 'objectZ' | 'objectOrigin');
}

export type Wrap = 'repeat' | 'clamp' | 'mirror';

/** `[a, b, c, d, e, f]` maps (u, v) to (a u + c v + e, b u + d v + f). */
export type UvTransform = readonly [number, number, number, number, number, number];

/** A mip-mapped lookup that yields linear RGBA. */
export interface ImageNode {
  node: 'image';
  image: Image;
  /** Default: `uv0`. */
  uv?: Input;
  transform?: UvTransform;
  /** Default: repeat in both directions. */
  wrap?: readonly [Wrap, Wrap];
  nearest?: boolean;
  /** What to average over: (du/dx, dv/dx, du/dy, dv/dy). Default: how `uv` changes over one pixel. */
  footprint?: Input;
}

/** Tile 1001 + floor(u) + 10 floor(v) covers one unit square of UV space. */
export interface UdimNode {
  node: 'udim';
  tiles: ReadonlyMap<number, Image>;
  uv?: Input;
  /** The value where there is no tile. */
  fallback: Vec4;
}

/** Lane by lane, as in GLSL, with angles in radians. `dot`, `cross`, `length` and `normalize` use three lanes. */
export type MathOperation =
  | ('abs' | 'floor' | 'fract' | 'sign' | 'sqrt' | 'exp' | 'log' | 'sin' | 'cos' | 'acos' | 'length' | 'normalize')
  | ('add' | 'subtract' | 'multiply' | 'divide' | 'modulo' | 'power' | 'min' | 'max' | 'atan2' | 'step')
  | ('dot' | 'cross')
  | ('mix' | 'clamp' | 'smoothstep')
  // Not from GLSL: see the functions of these names below.
  | ('pulse' | 'fractal' | 'cells');

export interface MathNode {
  node: 'math';
  operation: MathOperation;
  /** In GLSL's order: `mix(a, b, t)`, `clamp(x, low, high)`, `smoothstep(low, high, x)`, `step(edge, x)`. */
  inputs: readonly Input[];
}

/** Picks lanes by the letters `rgba`. One letter fills all four lanes. */
export interface SwizzleNode {
  node: 'swizzle';
  input: Input;
  lanes: string;
}

/** A vector from the first lanes of two to four inputs. */
export interface CombineNode {
  node: 'combine';
  inputs: readonly Input[];
}

/** Scalar 3D noise: `perlin` in -1..1, `cell` in 0..1 for each unit cube, `worley` the distance to the nearest point. */
export interface NoiseNode {
  node: 'noise';
  type: 'perlin' | 'cell' | 'worley';
  position: Input;
}

/** How `input` changes over one pixel along `x` or `y`; or, with `width`, by how much in all, lane by lane. */
export interface ChangeNode {
  node: 'change';
  along: 'x' | 'y' | 'width';
  input: Input;
}

/** The tangent-space normal of the surface raised by `input` world units. It needs no UVs. */
export interface BumpNode {
  node: 'bump';
  input: Input;
}

export const attribute = (name: AttributeNode['name']): AttributeNode => ({ node: 'attribute', name });
export const math = (operation: MathOperation, ...inputs: Input[]): MathNode => ({ node: 'math', operation, inputs });
export const swizzle = (input: Input, lanes: string): SwizzleNode => ({ node: 'swizzle', input, lanes });
export const combine = (...inputs: Input[]): CombineNode => ({ node: 'combine', inputs });
export const change = (along: ChangeNode['along'], input: Input): ChangeNode => ({ node: 'change', along, input });

/** Lane by lane, the mean over `width` of stripes that are 1 for the first `duty` of each unit and 0 for the rest. */
export const pulse = (position: Input, width: Input, duty: Input): MathNode => math('pulse', position, width, duty);

/**
 * Octaves of Perlin noise, each `ratio` times as strong as the one before. Those too fine for `width` are left out.
 * `settings` holds the ratio, the fewest and the most octaves, and a period: 0, or a power of two after which x and y
 * repeat.
 */
export const fractal = (position: Input, width: Input, settings: Input): MathNode =>
  math('fractal', position, width, settings);

/**
 * Of points that lie up to `jitter` (0 to 1) off the middles of unit cubes: the distances to the nearest and to the
 * next, and then a random fraction for each of the two.
 */
export const cells = (position: Input, jitter: Input): MathNode => math('cells', position, jitter);
