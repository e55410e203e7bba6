import type { Geometry } from '../../../scene/scene.ts';
import { triangulate } from '../../mesh/triangulate.ts';
import type { Numbers } from '../layer.ts';
import { normalizeAll, type PolygonMesh } from './polygons.ts';
import { type Primvar, type SurfacePrimvars, valueOffset } from './primvar.ts';

/** For each vertex, the face, corner and point that it takes its values from. */
interface VertexSources {
  faces: Uint32Array;
  corners: Uint32Array;
  points: Uint32Array;
}

/** A corner is compared with this many earlier vertices of its point, so that a fan of a million faces stays linear. */
const WELD_SEARCH = 12;
const NONE = -1;

/** Turns sets of a mesh's faces into triangles. Corners share a vertex where all their values agree. */
export class MeshTriangulator {
  /** The newest vertex of each point. Kept between calls, because a mesh may have thousands of small subsets. */
  readonly #newest: Int32Array;
  readonly #vertexOfCorner: Uint32Array;

  constructor(private readonly mesh: PolygonMesh) {
    this.#newest = new Int32Array(Math.floor(mesh.points.length / 3)).fill(NONE);
    this.#vertexOfCorner = new Uint32Array(mesh.corners.length);
  }

  /** Every face has three corners or more. */
  build(faces: Uint32Array, primvars: SurfacePrimvars): { geometry: Geometry; sources: VertexSources } {
    const { faceStarts, points } = this.mesh;
    const cornerCount = faces.reduce((sum, face) => sum + faceStarts[face + 1] - faceStarts[face], 0);
    const splitting = Object.values(primvars).filter((primvar) => primvar?.per === 'corner' || primvar?.per === 'face');
    const sources = this.#weld(
      faces,
      splitting,
      splitting.length ? cornerCount : Math.min(cornerCount, this.#newest.length),
    );
    const indices = this.#triangles(faces, cornerCount - 2 * faces.length);
    return { geometry: { topology: 'triangles', indices, ...vertexArrays(points, primvars, sources) }, sources };
  }

  #weld(chosen: Uint32Array, splitting: Primvar[], capacity: number): VertexSources {
    const { faceStarts, corners: pointOfCorner } = this.mesh;
    const [faces, corners, points] = [0, 1, 2].map(() => new Uint32Array(capacity));
    const older = new Int32Array(capacity);
    const agrees = (vertex: number, face: number, corner: number): boolean => {
      for (const primvar of splitting) {
        const a = valueOffset(primvar, faces[vertex], corners[vertex], 0);
        const b = valueOffset(primvar, face, corner, 0);
        for (let lane = 0; lane < primvar.width; lane++) {
          if (primvar.values[a + lane] !== primvar.values[b + lane]) return false;
        }
      }
      return true;
    };
    let count = 0;
    for (const face of chosen) {
      for (let corner = faceStarts[face]; corner < faceStarts[face + 1]; corner++) {
        const point = pointOfCorner[corner];
        let vertex = this.#newest[point];
        for (let tries = 1; vertex !== NONE && !agrees(vertex, face, corner); tries++) {
          vertex = tries < WELD_SEARCH ? older[vertex] : NONE;
        }
        if (vertex === NONE) {
          vertex = count++;
          faces[vertex] = face;
          corners[vertex] = corner;
          points[vertex] = point;
          older[vertex] = this.#newest[point];
          this.#newest[point] = vertex;
        }
        this.#vertexOfCorner[corner] = vertex;
      }
    }
    for (let vertex = 0; vertex < count; vertex++) this.#newest[points[vertex]] = NONE;
    return { faces, corners, points: points.subarray(0, count) };
  }

  #triangles(faces: Uint32Array, capacity: number): Uint32Array {
    const { points, corners, faceStarts, clockwise } = this.mesh;
    const indices = new Uint32Array(3 * capacity);
    let count = 0;
    const emit = (a: number, b: number, c: number): void => {
      indices[count++] = this.#vertexOfCorner[a];
      indices[count++] = this.#vertexOfCorner[clockwise ? c : b];
      indices[count++] = this.#vertexOfCorner[clockwise ? b : c];
    };
    for (const face of faces)
      triangulate(points, corners, faceStarts[face], faceStarts[face + 1] - faceStarts[face], emit);
    return indices.subarray(0, count);
  }
}

export function vertexArrays(
  points: Numbers,
  primvars: SurfacePrimvars,
  sources: VertexSources,
): Omit<Geometry, 'topology'> {
  const count = sources.points.length;
  const gathered = (primvar: Primvar, stride: number): Float32Array =>
    gather(primvar, sources, new Float32Array(count * stride), stride, 0, stride);
  const { normals, uv0, uv1, color, opacity } = primvars;
  const colors = color || opacity ? new Float32Array(4 * count).fill(1) : undefined;
  if (colors && color) gather(color, sources, colors, 4, 0, color.width === 4 ? 4 : 3);
  if (colors && opacity) gather(opacity, sources, colors, 4, 3, 1);
  return {
    positions: gathered({ name: 'points', values: points, width: 3, per: 'point' }, 3),
    normals: normals && normalizeAll(gathered(normals, 3)),
    uv0: uv0 && gathered(uv0, 2),
    uv1: uv1 && gathered(uv1, 2),
    colors,
  };
}

/** Fills `lanes` lanes of each vertex, from lane `first` on. A narrower primvar repeats its last lane. */
function gather(
  primvar: Primvar,
  sources: VertexSources,
  into: Float32Array,
  stride: number,
  first: number,
  lanes: number,
): Float32Array {
  const { faces, corners, points } = sources;
  const { values, width } = primvar;
  for (let vertex = 0; vertex < points.length; vertex++) {
    const from = valueOffset(primvar, faces[vertex], corners[vertex], points[vertex]);
    for (let lane = 0; lane < lanes; lane++)
      into[stride * vertex + first + lane] = values[from + Math.min(lane, width - 1)];
  }
  return into;
}
