import { text } from '../../../../messages/text.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { checkLimit } from '../../limits.ts';
import type { Prim } from '../composition/prim.ts';
import { IdentityKeys } from '../identity-keys.ts';
import type { Numbers } from '../layer.ts';
import type { Shape } from './implicit-shapes.ts';
import { MeshTriangulator, vertexArrays } from './mesh-geometry.ts';
import { type PolygonMesh, readPolygonMesh, smoothNormals } from './polygons.ts';
import { type ElementCounts, fitPrimvar, type Primvar, type SurfacePrimvars } from './primvar.ts';
import { applySkin, readSkin } from './skinning.ts';

/** Some faces of a mesh, and the primvars that their material reads. Without `faces`: those that no other part has. */
export interface MeshPart {
  faces?: Numbers;
  primvars: SurfacePrimvars;
}

const MESH_ATTRIBUTES = [
  'points',
  'faceVertexCounts',
  'faceVertexIndices',
  'holeIndices',
  'orientation',
  'subdivisionScheme',
  'creaseIndices',
];

/** Makes geometry from prims. Prims that are composed from the same arrays share it, instanceable or not. */
export class Geometries {
  readonly #keys = new IdentityKeys();
  readonly #made = new Map<string, (Geometry | undefined)[]>();

  constructor(private readonly warn: (message: string) => void) {}

  /** One for each part that has faces. */
  mesh(prim: Prim, parts: MeshPart[]): (Geometry | undefined)[] {
    const skin = readSkin(prim);
    const sources = [
      ...MESH_ATTRIBUTES.map((name) => prim.value(name)),
      skin && [skin.indices.values, skin.joints.join()],
      ...parts.flatMap(({ faces, primvars }) => [faces, ...primvarSources(primvars)]),
    ];
    return this.#shared(sources.flat(), () => {
      const mesh = readPolygonMesh(prim);
      if (!mesh) return [];
      const counts = {
        constant: 1,
        face: mesh.faceStarts.length - 1,
        point: mesh.points.length / 3,
        corner: mesh.corners.length,
      };
      const smooth = isSmooth(prim, parts[0].primvars.normals) ? { normals: smoothNormals(mesh) } : {};
      const triangulator = new MeshTriangulator(mesh);
      return shareOutFaces(mesh, parts, prim.numbers('holeIndices')).map((faces, part) => {
        if (faces.length === 0) return undefined;
        const built = triangulator.build(faces, this.#fit(prim, { ...parts[part].primvars, ...smooth }, counts));
        if (skin) applySkin(built.geometry, built.sources.points, skin);
        return built.geometry;
      });
    });
  }

  points(prim: Prim, primvars: SurfacePrimvars): Geometry | undefined {
    const points = prim.numbers('points');
    if (!points || points.length < 3) return undefined;
    checkLimit('points', points.length / 3, prim.path);
    return this.#shared([points, ...primvarSources(primvars)], () => [
      { topology: 'points', ...this.#pointArrays(prim, points, primvars) },
    ])[0];
  }

  /** A shape has its own normals and UVs, and takes only a colour from the prim. */
  shape(prim: Prim, shape: Shape, { color, opacity }: SurfacePrimvars): Geometry | undefined {
    const [plain] = this.#shared([shape.key], () => [shape.create()]);
    if (!plain || !(color || opacity)) return plain;
    const whole = (primvar?: Primvar): Primvar | undefined =>
      primvar && { ...primvar, per: 'constant', indices: undefined, values: primvar.values.subarray(0, primvar.width) };
    const tint = { color: whole(color), opacity: whole(opacity) };
    return this.#shared([plain, tint.color?.values.join(), tint.opacity?.values.join()], () => [
      { ...plain, colors: this.#pointArrays(prim, plain.positions, tint).colors },
    ])[0];
  }

  #pointArrays(prim: Prim, points: Numbers, primvars: SurfacePrimvars): Omit<Geometry, 'topology'> {
    const count = Math.floor(points.length / 3);
    const each = new Uint32Array(count).map((_, index) => index);
    const fitted = this.#fit(prim, primvars, { constant: 1, face: count, point: count, corner: count });
    return vertexArrays(points, fitted, { faces: each, corners: each, points: each });
  }

  #shared(sources: unknown[], create: () => (Geometry | undefined)[]): (Geometry | undefined)[] {
    const key = this.#keys.of(sources);
    const made = this.#made.get(key) ?? create();
    this.#made.set(key, made);
    return made;
  }

  #fit(prim: Prim, primvars: SurfacePrimvars, counts: ElementCounts): SurfacePrimvars {
    const entries = Object.entries(primvars).map(([role, primvar]) => {
      const fitted = primvar && fitPrimvar(primvar, counts);
      if (primvar && !fitted) this.warn(text.usd.badPrimvar(primvar.name, prim.path));
      return [role, fitted];
    });
    return Object.fromEntries(entries);
  }
}

function primvarSources(primvars: SurfacePrimvars): unknown[] {
  return Object.values(primvars).flatMap((primvar) => [primvar?.values, primvar?.indices, primvar?.per]);
}

/**
 * Meshes are subdivision surfaces unless they say otherwise. But an exporter that writes normals and no scheme means
 * polygons, and the renderer's own normals serve a creased surface better.
 */
function isSmooth(prim: Prim, normals: Primvar | undefined): boolean {
  const scheme = prim.token('subdivisionScheme') ?? (normals ? 'none' : 'catmullClark');
  return (scheme === 'catmullClark' || scheme === 'loop') && !prim.numbers('creaseIndices')?.length;
}

/** The faces of each part. A face goes to the first part that claims it; holes and slivers go to none. */
function shareOutFaces({ faceStarts }: PolygonMesh, parts: MeshPart[], holes: Numbers | undefined): Uint32Array[] {
  const taken = new Uint8Array(faceStarts.length - 1);
  for (const hole of holes ?? []) taken[hole] = 1;
  return parts.map(({ faces }) => {
    const chosen = new Uint32Array((faces ?? taken).length);
    let count = 0;
    for (let at = 0; at < chosen.length; at++) {
      const face = faces ? faces[at] : at;
      if (taken[face] !== 0 || faceStarts[face + 1] - faceStarts[face] < 3) continue;
      taken[face] = 1;
      chosen[count++] = face;
    }
    return chosen.subarray(0, count);
  });
}
