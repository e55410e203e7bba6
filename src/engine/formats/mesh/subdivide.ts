// Subdivision surfaces, for every loader.
import { checkLimit } from '../../base/limits.ts';
import { NumberList } from '../number-list.ts';
import { type Cage, Refinement } from './catmull-clark.ts';
import { type Layer, type Polygons, polygonOfCorners } from './polygon-mesh.ts';
import { gather, VertexPool } from './vertex-pool.ts';

export interface SubdivisionLayer extends Layer {
  width: number;
  /** Rounded off like the positions, except along its seams, which suits UVs. Otherwise it is spread evenly. */
  isSmooth?: boolean;
}

/** Every corner must name a position, and every polygon have three corners or more. */
export interface ControlMesh extends Polygons, Pick<Cage, 'creases' | 'peaks'> {
  positions: Float32Array;
  layers?: readonly SubdivisionLayer[];
  /** Marks with a number for each side. New sides inside a polygon get 0. */
  marks?: readonly ArrayLike<number>[];
}

export interface SubdivisionOptions {
  /** At least 1. */
  levels: number;
  /** Default: `catmull-clark`. `bilinear` keeps the shape. */
  scheme?: 'catmull-clark' | 'bilinear';
  /** Default: `smooth`. */
  border?: Cage['border'];
  /** Whether the points are put on the surface that endless levels would give. Default: true. */
  toLimit?: boolean;
}

/** All quads. Layers and marks are in the order given. */
export interface SubdividedMesh
  extends Required<Omit<ControlMesh, 'creases' | 'peaks'>>,
    Pick<Cage, 'creases' | 'peaks'> {
  /** The control polygon that each quad is part of. */
  sourcePolygons: Int32Array;
}

/** The number of triangles that `levels` make. */
export const trianglesAfter = ({ corners }: Polygons, levels: number): number => 2 * corners.length * 4 ** (levels - 1);

/** As many of the `wanted` levels as give no more than so many triangles. It may be none. */
export function levelsWithin(polygons: Polygons, wanted: number, mostTriangles: number): number {
  let levels = 0;
  while (levels < wanted && trianglesAfter(polygons, levels + 1) <= mostTriangles) levels++;
  return polygons.corners.length > 0 ? levels : 0;
}

/**
 * @example
 * const levels = levelsWithin(cage, 3, 1_000_000);
 * const { positions, corners, sizes } = subdivide({ ...cage, creases }, { levels, border: 'corners' }, path);
 */
export function subdivide(mesh: ControlMesh, options: SubdivisionOptions, path: string): SubdividedMesh {
  const { levels, scheme = 'catmull-clark', border = 'smooth', toLimit = true } = options;
  checkLimit('triangles', trianglesAfter(mesh, levels), path);
  const isRounded = scheme === 'catmull-clark';
  const { corners, sizes, creases, peaks, layers = [] } = mesh;
  const alongside = layers.filter((layer) => !layer.indices);
  const surface = refine(
    { corners, sizes, creases, peaks, border, pointCount: mesh.positions.length / 3 },
    [{ values: mesh.positions, width: 3, isSmooth: isRounded }, ...alongside],
    { levels, toLimit, marks: mesh.marks },
  );
  const refineLayer = (layer: SubdivisionLayer): SubdivisionLayer => {
    if (!layer.indices) return { ...layer, values: surface.values[1 + alongside.indexOf(layer)] };
    const { cage, values } = cutAtSeams(mesh, layer, layer.indices);
    const finer = refine(cage, [{ ...layer, values, isSmooth: isRounded && layer.isSmooth }], { levels, toLimit });
    return { ...layer, values: finer.values[0], indices: finer.cage.corners };
  };
  const [polygons, quadsToACorner] = [polygonOfCorners(mesh), 4 ** (levels - 1)];
  return {
    positions: surface.values[0],
    corners: surface.cage.corners,
    sizes: surface.cage.sizes,
    creases: surface.cage.creases,
    peaks: surface.cage.peaks,
    layers: layers.map(refineLayer),
    marks: surface.marks,
    sourcePolygons: new Int32Array(surface.cage.sizes.length).map(
      (_, quad) => polygons[Math.floor(quad / quadsToACorner)],
    ),
  };
}

function refine(
  control: Cage,
  layers: readonly SubdivisionLayer[],
  { levels, toLimit, marks = [] }: { levels: number; toLimit: boolean; marks?: ControlMesh['marks'] },
): { cage: Cage; values: Float32Array[]; marks: readonly ArrayLike<number>[] } {
  let cage = control;
  let values: Float32Array[] = layers.map((layer) => Float32Array.from(layer.values));
  for (let level = 0; level < levels; level++) {
    const step = new Refinement(cage);
    values = layers.map(({ width, isSmooth }, at) => step[isSmooth ? 'smooth' : 'linear'](values[at], width));
    marks = marks.map((sides) => step.halveSides(sides, 0));
    cage = step.finerCage();
  }
  if (toLimit && layers.some((layer) => layer.isSmooth)) {
    const last = new Refinement(cage);
    values = layers.map(({ width, isSmooth }, at) => (isSmooth ? last.limit(values[at], width) : values[at]));
  }
  return { cage, values, marks };
}

/** A layer as a surface of its own, in which corners share a point where they share both position and value. */
function cutAtSeams(
  { positions, corners, sizes, creases }: ControlMesh,
  { values, width }: SubdivisionLayer,
  indices: ArrayLike<number>,
): { cage: Cage; values: Float32Array } {
  const pool = new VertexPool(positions.length / 3, (index, other) => {
    for (let lane = 0; lane < width; lane++) {
      if (values[index * width + lane] !== values[other * width + lane]) return false;
    }
    return true;
  });
  const points = new NumberList(Int32Array);
  for (let corner = 0; corner < corners.length; corner++) points.push(pool.vertex(corners[corner], indices[corner]));
  return {
    cage: { corners: points.view(), sizes, creases, border: 'fixed', pointCount: pool.variants.length },
    values: gather(values, width, pool.variants.view()),
  };
}
