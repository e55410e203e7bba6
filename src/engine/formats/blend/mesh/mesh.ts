// The mesh that modifiers work on.
import { Bounds } from '../../../math/bounds.ts';
import { transformPoint } from '../../../math/matrix.ts';
import type { Mat4, Vec3 } from '../../../math/vector.ts';
import type { Polygons } from '../../mesh/polygon-mesh.ts';

/** A side runs from a corner to the next one of its face, and holds what Blender keeps on the edge. */
export type Domain = 'point' | 'side' | 'corner' | 'face';

export interface Attribute {
  domain: Domain;
  width: number;
  values: Float32Array;
}

/** An empty name after the colon stands for the mesh's default. An attribute that is absent is 0 everywhere. */
export type AttributeName =
  // Of points. `origin` is 1 more than the number of the file's vertex, and negative where left and right are swapped.
  | ('origin' | 'peak' | `group:${string}`)
  // Of sides.
  | ('crease' | 'sharp' | 'bevel')
  // Of corners. A packed normal is relative to the surface, and so follows when that is deformed.
  | ('normal' | 'packedNormal' | LayerName)
  // Of faces.
  | ('material' | 'flat');

export type LayerName = `uv:${string}` | `color:${string}`;

/** Every corner names a point. A face of two corners is a loose edge. */
export interface Mesh extends Polygons {
  positions: Float32Array;
  corners: Int32Array;
  sizes: Int32Array;
  attributes: ReadonlyMap<AttributeName, Attribute>;
  /** Faces that meet at more than this, in radians, are not shaded as one. */
  smoothAngle?: number;
  ignoresSharpEdges?: boolean;
  /** Large faces stay flat, and the small ones between them take the bend. */
  favoursLargeFaces?: boolean;
}

export const EMPTY_MESH: Mesh = {
  positions: new Float32Array(),
  corners: new Int32Array(),
  sizes: new Int32Array(),
  attributes: new Map(),
};

export const pointCount = (mesh: Mesh): number => mesh.positions.length / 3;

export const countIn = (mesh: Mesh, domain: Domain): number =>
  domain === 'point' ? pointCount(mesh) : domain === 'face' ? mesh.sizes.length : mesh.corners.length;

export const valuesOf = (mesh: Mesh, name: AttributeName): Float32Array | undefined =>
  mesh.attributes.get(name)?.values;

export const tripleAt = (values: ArrayLike<number>, index: number): Vec3 => [
  values[3 * index],
  values[3 * index + 1],
  values[3 * index + 2],
];

export const withAttribute = (mesh: Mesh, name: AttributeName, attribute: Attribute): Mesh => ({
  ...mesh,
  attributes: new Map(mesh.attributes).set(name, attribute),
});

export const without = (mesh: Mesh, ...names: AttributeName[]): Mesh => ({
  ...mesh,
  attributes: new Map([...mesh.attributes].filter(([name]) => !names.includes(name))),
});

/** With each number of an attribute that has one to an element changed. */
export function withChanged(
  mesh: Mesh,
  name: AttributeName,
  domain: Domain,
  change: (value: number, index: number) => number,
): Mesh {
  const values = valuesOf(mesh, name) ?? new Float32Array(countIn(mesh, domain));
  return withAttribute(mesh, name, { domain, width: 1, values: values.map(change) });
}

export function mapTriples(values: Float32Array, change: (triple: Vec3, index: number) => Vec3): Float32Array {
  const changed = new Float32Array(values.length);
  for (let index = 0; index < values.length / 3; index++)
    changed.set(change(tripleAt(values, index), index), 3 * index);
  return changed;
}

/** With its points moved. Normals that would not follow are dropped. */
export const deformed = (mesh: Mesh, move: (position: Vec3, point: number) => Vec3): Mesh => ({
  ...without(mesh, 'normal'),
  positions: mapTriples(mesh.positions, move),
});

export const transformedPoints = (positions: Float32Array, matrix: Mat4): Float32Array =>
  mapTriples(positions, (position) => transformPoint(matrix, position));

export function forEachFace({ sizes }: Polygons, visit: (face: number, first: number, size: number) => void): void {
  for (let face = 0, first = 0; face < sizes.length; first += sizes[face++]) visit(face, first, sizes[face]);
}

export function boundsOf(positions: Float32Array): Bounds {
  const bounds = new Bounds();
  bounds.includeAll(positions.length > 0 ? positions : [0, 0, 0]);
  return bounds;
}
