import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../../base/limits.ts';
import { getOrInsert } from '../../../base/memoize.ts';
import type { Geometry } from '../../../scene/scene.ts';
import { buildParts, countUp, type Faces } from '../../mesh/polygon-mesh.ts';
import { smoothSurface } from '../../mesh/smooth-surface.ts';
import type { Prim } from '../composition/prim.ts';
import { IdentityKeys } from '../identity-keys.ts';
import type { Numbers } from '../layer.ts';
import { CURVE_ATTRIBUTES, readCurves } from './curves.ts';
import type { Shape } from './implicit-shapes.ts';
import { readFaces, smoothNormals } from './polygons.ts';
import { type ElementCounts, fitPrimvar, type Primvar, type SurfacePrimvars } from './primvar.ts';
import { readSkin, type Skin, skinPart } from './skinning.ts';
import { isSubdivided, SUBDIVISION_ATTRIBUTES, subdivisionRules } from './subdivision.ts';
import { meshLayers, pointArrays } from './vertex-layers.ts';

/** Some faces of a mesh, and the primvars that their material reads. Without `faces`: those that no other subset has. */
export interface Subset {
  faces?: Numbers;
  primvars: SurfacePrimvars;
}

const [UNCLAIMED, HOLE] = [-1, -2];
const MESH_ATTRIBUTES = [
  'points',
  'faceVertexCounts',
  'faceVertexIndices',
  'holeIndices',
  'orientation',
  ...SUBDIVISION_ATTRIBUTES,
];

/** Makes geometry from prims. Prims that are composed from the same arrays share it, instanceable or not. */
export class Geometries {
  readonly #keys = new IdentityKeys();
  readonly #made = new Map<string, (Geometry | undefined)[]>();

  constructor(private readonly warn: (message: string) => void) {}

  /** One for each subset that has faces. */
  mesh(prim: Prim, subsets: Subset[]): (Geometry | undefined)[] {
    const skin = readSkin(prim);
    const sources = [
      ...MESH_ATTRIBUTES.map((name) => prim.value(name)),
      skin && [skin.indices.values, skin.weights.values, skin.joints.join()],
      ...subsets.flatMap(({ faces, primvars }) => [faces, ...primvarSources(primvars)]),
    ];
    return this.#shared(sources.flat(), () => {
      const faces = readFaces(prim);
      return faces ? this.#triangulate(prim, faces, subsets, skin) : [];
    });
  }

  points(prim: Prim, primvars: SurfacePrimvars): Geometry | undefined {
    const points = prim.numbers('points');
    if (!points || points.length < 3) return undefined;
    const count = Math.floor(points.length / 3);
    checkLimit('points', count, prim.path);
    return this.#shared([points, ...primvarSources(primvars)], () => [
      {
        topology: 'points',
        positions: new Float32Array(points.subarray(0, 3 * count)),
        ...this.#pointArrays(prim, count, primvars),
      },
    ])[0];
  }

  curves(prim: Prim, primvars: SurfacePrimvars): Geometry | undefined {
    const sources = [prim.typeName, ...CURVE_ATTRIBUTES.map((name) => prim.value(name)), ...primvarSources(primvars)];
    return this.#shared(sources, () => [readCurves(prim, primvars)])[0];
  }

  /** A shape has its own normals and UVs, and takes only a colour from the prim. */
  shape(prim: Prim, shape: Shape, { color, opacity }: SurfacePrimvars): Geometry | undefined {
    const [plain] = this.#shared([shape.key], () => [shape.create()]);
    if (!plain || !(color || opacity)) return plain;
    const whole = (primvar?: Primvar): Primvar | undefined =>
      primvar && { ...primvar, per: 'constant', indices: undefined, values: primvar.values.subarray(0, primvar.width) };
    const tint = { color: whole(color), opacity: whole(opacity) };
    return this.#shared([plain, tint.color?.values.join(), tint.opacity?.values.join()], () => [
      { ...plain, colors: this.#pointArrays(prim, plain.positions.length / 3, tint).colors },
    ])[0];
  }

  #triangulate(prim: Prim, faces: Faces, subsets: Subset[], skin: Skin | undefined): (Geometry | undefined)[] {
    const point = Math.floor(faces.positions.length / 3);
    const counts = { constant: 1, face: faces.sizes.length, point, corner: faces.corners.length };
    const rules = isSubdivided(prim, Boolean(subsets[0].primvars.normals)) ? subdivisionRules(prim, faces) : undefined;
    // For a cage that is fine enough as it is. The renderer's own normals serve a creased one better.
    const smooth = rules && !rules.creases ? { normals: smoothNormals(faces) } : {};
    const cage = {
      geometry: { topology: 'points' as const, positions: faces.positions },
      sources: countUp(skin ? point : 0),
    };
    const points = rules && skin ? skinPart(cage, skin).positions : faces.positions;
    const owners = assignFaces(counts.face, subsets, prim.numbers('holeIndices'));
    const geometries = subsets.map((): Geometry | undefined => undefined);
    for (const alike of readingTheSame(subsets, owners)) {
      const [first] = alike;
      const layers = meshLayers(this.#fit(prim, { ...subsets[first].primvars, ...smooth }, counts), faces, counts);
      const mesh = { ...faces, groups: owners, layers };
      const surface = rules && smoothSurface(mesh, rules, prim.path);
      for (const { group, ...part } of buildParts(mesh, prim.path, alike)) {
        const geometry = skin ? skinPart(part, skin) : part.geometry;
        geometries[group] = surface ? { ...geometry, cage: { surface, points, group } } : geometry;
      }
    }
    return geometries;
  }

  #pointArrays(prim: Prim, count: number, primvars: SurfacePrimvars): ReturnType<typeof pointArrays> {
    return pointArrays(this.#fit(prim, primvars, { constant: 1, face: count, point: count, corner: count }), count);
  }

  #shared(sources: unknown[], create: () => (Geometry | undefined)[]): (Geometry | undefined)[] {
    const key = this.#keys.of(sources);
    return getOrInsert(this.#made, key, create);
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

/** The subset of each face: the first that claims it. */
function assignFaces(faceCount: number, subsets: Subset[], holes: Numbers | undefined): Int32Array {
  const owners = new Int32Array(faceCount).fill(UNCLAIMED);
  for (const hole of holes ?? []) owners[hole] = HOLE;
  for (const [subset, { faces }] of subsets.entries()) {
    for (let at = 0; at < (faces ?? owners).length; at++) {
      const face = faces ? faces[at] : at;
      if (owners[face] === UNCLAIMED) owners[face] = subset;
    }
  }
  return owners;
}

/** The subsets that have faces, sorted by the primvars that their materials read. Mostly all read the same. */
function readingTheSame(subsets: Subset[], owners: Int32Array): Set<number>[] {
  const hasFaces = new Uint8Array(subsets.length);
  for (let face = 0; face < owners.length; face++) if (owners[face] >= 0) hasFaces[owners[face]] = 1;
  const byNames = new Map<string, Set<number>>();
  for (const [subset, { primvars }] of subsets.entries()) {
    if (!hasFaces[subset]) continue;
    const names = Object.values(primvars)
      .map((primvar) => primvar?.name)
      .join();
    byNames.set(names, (byNames.get(names) ?? new Set<number>()).add(subset));
  }
  return [...byNames.values()];
}
