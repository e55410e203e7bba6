// A subdivision surface that is worked out only once the picture is known, and again for each pose of its cage.

import { memoize, memoizeWeakly } from '../../base/memoize.ts';
import { normalizeAll, sumNormals } from '../../math/packed-vectors.ts';
import type { Geometry, SmoothSurface } from '../../scene/scene.ts';
import { type Cage, Refinement } from './catmull-clark.ts';
import { findEdges, forEachFan, oppositeSides, ringsOf } from './edges.ts';
import { buildParts, LAYER_WIDTHS, type PolygonMesh, type Polygons } from './polygon-mesh.ts';
import { subdivide } from './subdivide.ts';
import { ABSENT, gather } from './vertex-pool.ts';

export interface SurfaceRules extends Pick<Cage, 'creases' | 'peaks' | 'border'> {
  /** How many the file asks for. Absent: endlessly many, and the points are put on the limit surface. */
  levels?: number;
  hasLinearUvs?: boolean;
}

const CARRIED = ['uv0', 'uv1', 'colors'] as const;

/** Undefined if a polygon is broken: the mesh is then drawn as it is. */
export function smoothSurface(mesh: PolygonMesh, rules: SurfaceRules, path: string): SmoothSurface | undefined {
  if (!isSound(mesh)) return undefined;
  const atLevel = memoize((levels: number) => memoizeWeakly(poser(mesh, rules, levels, path)));
  return {
    levels: rules.levels,
    partsAt: (levels, points) => atLevel(levels)(points),
  };
}

function isSound({ positions, corners, sizes }: PolygonMesh): boolean {
  let count = 0;
  for (let polygon = 0; polygon < sizes.length; count += sizes[polygon++]) if (sizes[polygon] < 3) return false;
  for (let corner = 0; corner < corners.length; corner++)
    if (!(corners[corner] >= 0 && 3 * corners[corner] + 2 < positions.length)) return false;
  return count === corners.length && positions.every(Number.isFinite);
}

/** Does all that is the same in every pose. */
function poser(
  mesh: PolygonMesh,
  rules: SurfaceRules,
  levels: number,
  path: string,
): (points: Float32Array) => Map<number, Geometry> {
  const { creases, peaks, border } = rules;
  const toLimit = rules.levels === undefined;
  const carried = CARRIED.flatMap((name) => {
    const layer = mesh.layers[name];
    const isSmooth = name !== 'colors' && !rules.hasLinearUvs;
    return layer?.values.length ? [{ ...layer, name, width: LAYER_WIDTHS[name], isSmooth }] : [];
  });
  const { corners, sizes, positions } = mesh;
  const finer = subdivide(
    { corners, sizes, positions, creases, peaks, layers: carried },
    { levels, border, toLimit },
    path,
  );

  // Each fan of corners shares a normal. Its number stands in for that while the parts are built.
  const fans = smoothFans(finer, finer.creases);
  const numbers = new Float32Array(3 * fans.count).map((_, at) => Math.floor(at / 3));
  const layers = Object.fromEntries(carried.map(({ name }, at) => [name, finer.layers[at]]));
  const groups = mesh.groups && finer.sourcePolygons.map((polygon) => mesh.groups?.[polygon] ?? 0);
  const parts = buildParts(
    {
      ...finer,
      groups,
      clockwise: mesh.clockwise,
      layers: { ...layers, normals: { values: numbers, indices: fans.ofCorners } },
    },
    path,
  ).map(({ group, geometry, sources }) => {
    const fanOf = Uint32Array.from(sources, (_, vertex) => geometry.normals?.[3 * vertex] ?? 0);
    return { group, geometry, sources, fanOf };
  });
  const [places, fanCorners] = (['sources', 'fanOf'] as const).map((name) => {
    const all = new Uint32Array(parts.reduce((sum, { geometry }) => sum + (geometry.indices?.length ?? 0), 0));
    let at = 0;
    for (const part of parts) for (const vertex of part.geometry.indices ?? []) all[at++] = part[name][vertex];
    return all;
  });

  const steps = memoize((count: number) => {
    const made = [new Refinement({ corners, sizes, creases, peaks, border, pointCount: positions.length / 3 })];
    while (made.length < count) made.push(new Refinement(made[made.length - 1].finerCage()));
    return made;
  });
  const refine = (points: Float32Array): Float32Array =>
    steps(levels + Number(toLimit)).reduce(
      (values, step, level) => step[level < levels ? 'smooth' : 'limit'](values, 3),
      points,
    );
  return (points) => {
    const moved = points === positions ? finer.positions : refine(points);
    const normals = new Float64Array(numbers.length);
    sumNormals(moved, places, fanCorners, normals);
    normalizeAll(normals);
    return new Map(
      parts.map(({ group, geometry, sources, fanOf }) => [
        group,
        { ...geometry, positions: gather(moved, 3, sources), normals: gather(normals, 3, fanOf) },
      ]),
    );
  };
}

/** Corners at one point are of one fan unless an edge that is still sharp lies between them. */
function smoothFans(polygons: Polygons, creases?: ArrayLike<number>): { count: number; ofCorners: Int32Array } {
  const edges = findEdges(polygons);
  const opposites = oppositeSides(polygons, edges);
  for (let side = 0; creases && side < opposites.length; side++) if (creases[side] >= 1) opposites[side] = ABSENT;
  const ofCorners = new Int32Array(opposites.length);
  let count = 0;
  forEachFan(edges, opposites, (fan) => {
    for (const corner of fan) ofCorners[corner] = count;
    count++;
  });
  return { count, ofCorners };
}

/** A sharpness for each side, from edges given by their two points. */
export function creasesOfEdges(
  polygons: Polygons,
  edges: Iterable<[from: number, to: number, sharpness: number]>,
): Float32Array {
  const keyOf = (from: number, to: number): number => Math.min(from, to) * 2 ** 26 + Math.max(from, to);
  const sharpness = new Map<number, number>();
  for (const [from, to, value] of edges) if (value > 0) sharpness.set(keyOf(from, to), value);
  const { corners } = polygons;
  return Float32Array.from(
    ringsOf(polygons).next,
    (next, side) => sharpness.get(keyOf(corners[side], corners[next])) ?? 0,
  );
}
