// How a Mesh prim asks to be subdivided.

import { EVER_SHARP } from '../../mesh/catmull-clark.ts';
import type { Faces } from '../../mesh/polygon-mesh.ts';
import { creasesOfEdges, type SurfaceRules } from '../../mesh/smooth-surface.ts';
import type { Prim } from '../composition/prim.ts';

/** Alembic has the same, under nearly the same names. */
interface Attributes {
  numbers(name: string): ArrayLike<number> | undefined;
  token(name: string): string | undefined;
}

export const SUBDIVISION_ATTRIBUTES = [
  'subdivisionScheme',
  'interpolateBoundary',
  'faceVaryingLinearInterpolation',
  'creaseIndices',
  'creaseLengths',
  'creaseSharpnesses',
  'cornerIndices',
  'cornerSharpnesses',
];

/** Meshes are subdivision surfaces unless they say otherwise. But an exporter that writes normals and no scheme means polygons. */
export function isSubdivided(prim: Prim, hasNormals: boolean): boolean {
  const scheme = prim.token('subdivisionScheme') ?? (hasNormals ? 'none' : 'catmullClark');
  return scheme === 'catmullClark' || scheme === 'loop';
}

export function subdivisionRules(prim: Attributes, faces: Faces): SurfaceRules {
  const [corners, sharpnesses] = [prim.numbers('cornerIndices'), prim.numbers('cornerSharpnesses')];
  const peaks = corners?.length ? new Float32Array(faces.positions.length / 3) : undefined;
  for (let at = 0; peaks && corners && at < corners.length; at++) peaks[corners[at]] = clamped(sharpnesses?.[at]);
  return {
    creases: prim.numbers('creaseIndices')?.length ? creasesOfEdges(faces, creasedEdges(prim)) : undefined,
    peaks,
    border: (prim.token('interpolateBoundary') ?? 'edgeAndCorner') === 'edgeAndCorner' ? 'corners' : 'smooth',
    hasLinearUvs: prim.token('faceVaryingLinearInterpolation') === 'all',
  };
}

const clamped = (sharpness = 0): number => (sharpness > 0 ? Math.min(sharpness, EVER_SHARP) : 0);

/** A crease is a chain of points. There is a sharpness for each crease, or for each of their edges. */
function* creasedEdges(prim: Attributes): Generator<[number, number, number]> {
  const [points, lengths, sharpnesses] = ['creaseIndices', 'creaseLengths', 'creaseSharpnesses'].map(
    (name): ArrayLike<number> => prim.numbers(name) ?? [],
  );
  for (let crease = 0, first = 0, edge = 0; crease < lengths.length; first += Math.max(0, lengths[crease++])) {
    for (let at = first + 1; at < Math.min(first + lengths[crease], points.length); at++, edge++)
      yield [points[at - 1], points[at], clamped(sharpnesses[sharpnesses.length === lengths.length ? crease : edge])];
  }
}
