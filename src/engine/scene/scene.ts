import type { EulerFilter } from '../math/euler-filter.ts';
import type { Mat4, Vec2, Vec3 } from '../math/vector.ts';
import type { Light } from './light.ts';
import type { Material } from './material.ts';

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
  /** Of points: pairs of them that are joined by a line, and perhaps a width for each. `refineScene` makes tubes of them. */
  segments?: Uint32Array;
  widths?: Float32Array;
  /** It is one group of the cage of a smooth surface, with all the cage's points here. `refineScene` subdivides it. */
  cage?: { surface: SmoothSurface; points: Float32Array; group: number };
}

export interface SmoothSurface {
  /** Of subdivision. Absent: as many as the picture can show. */
  levels?: number;
  /** A geometry for each group. */
  partsAt(levels: number, points: Float32Array): ReadonlyMap<number, Geometry>;
}

/** One placement of a geometry. Many instances may share a geometry or a material. */
export interface Instance {
  name: string;
  geometry: Geometry;
  material: Material;
  worldFromObject: Mat4;
  /** Exactly these of the shot's `lights` shine on it. Absent: all that are not exclusive. */
  links?: readonly Light[];
  /** Default: true. Otherwise the camera sees only its front faces, or with `opposite` only its back faces. */
  doubleSided?: boolean;
  opposite?: boolean;
  /** As glTF has it: its back faces are not there for a camera, a mirror or a light, in any mode. */
  oneSided?: boolean;
  /** A toon outline: a shell that is inside out, which only the camera sees. */
  isOutline?: boolean;
  /** A wall of a cut-away, which is not seen from any point farther along `normal` than `offset`. */
  hiddenBeyond?: { normal: Vec3; offset: number };
  /** Default: true. */
  castShadows?: boolean;
  /** Default: true. */
  smoothShading?: boolean;
  /** Seen only in reflections and refractions. */
  reflectOnly?: boolean;
  /** Not seen at all, but it casts shadows. */
  shadowOnly?: boolean;
}

/** Looks along its own -Z, with +Y up. */
export interface Camera {
  name: string;
  worldFromCamera: Mat4;
  /** `verticalFov` is in radians and `height` in world units. */
  lens: { type: 'perspective'; verticalFov: number } | { type: 'orthographic'; height: number };
  /** Slides the frame right and up without parallax, in heights of the image. */
  shift?: Vec2;
  /** The rasteriser draws only what lies between these depths, in world units. */
  near?: number;
  far?: number;
}

export type UpAxis = 'x' | 'y' | 'z' | '-x' | '-y' | '-z';

/** An animation of a model's meshes. */
export interface Clip {
  /** Empty if it is several of the file's own, played together. */
  name: string;
  /** How long it lasts: above 0. */
  seconds: number;
  /** Only such a clip can flip, and only it heeds a filter. */
  hasEulerAngles?: boolean;
  /** From 0 to `seconds`. */
  instancesAt(seconds: number, filter?: EulerFilter): Instance[];
}

/** Right-handed, in the file's own units. */
export interface Scene {
  instances: Instance[];
  lights: Light[];
  cameras: Camera[];
  up: UpAxis;
  /** The first is the one to play. Absent if nothing moves. */
  clips?: Clip[];
  outline?: Outline;
}

/** What a file holds that no picture shows. It is for searching. */
export interface Outline {
  /** Of groups and objects, beyond those of the instances. */
  names?: string[];
  isRigged?: boolean;
  /** Also if the animation is not played. */
  isAnimated?: boolean;
}
