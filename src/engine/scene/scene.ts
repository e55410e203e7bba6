import type { Light } from './light.ts';
import type { Material } from './material.ts';
import type { Mat4 } from './vector.ts';

/** Flat vertex arrays. Front faces wind counter-clockwise. Every index is in range and every number finite. */
export interface Geometry {
  topology: 'triangles' | 'points';
  positions: Float32Array;
  /** Three to a triangle. Absent: the vertices in order. */
  indices?: Uint32Array;
  /** Absent: the renderer makes them, smooth except across creases. */
  normals?: Float32Array;
  /** Four to a vertex: the direction of increasing u, then w, where increasing v lies along w (normal x tangent). */
  tangents?: Float32Array;
  /** Origin at the bottom left. */
  uv0?: Float32Array;
  uv1?: Float32Array;
  /** Linear RGBA. A material shows it through the `color` attribute, which is white where there is none. */
  colors?: Float32Array;
}

/** One placement of a geometry. Many instances may share a geometry or a material. */
export interface Instance {
  name: string;
  geometry: Geometry;
  material: Material;
  worldFromObject: Mat4;
}

/** Looks along its own -Z, with +Y up. */
export interface Camera {
  name: string;
  worldFromCamera: Mat4;
  /** `verticalFov` is in radians and `height` in world units. */
  lens: { type: 'perspective'; verticalFov: number } | { type: 'orthographic'; height: number };
}

export type UpAxis = 'x' | 'y' | 'z' | '-x' | '-y' | '-z';

/** Right-handed, in the file's own units. */
export interface Scene {
  instances: Instance[];
  lights: Light[];
  cameras: Camera[];
  up: UpAxis;
}
