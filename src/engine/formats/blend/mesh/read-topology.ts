// Faces and edges in their three layouts: triangles and quads up to 2.62, structures up to 3.6, and named arrays since.
import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { checkLimit } from '../../../base/limits.ts';
import { NumberList } from '../../number-list.ts';
import type { BlendArray, BlendStruct } from '../file/blend-struct.ts';
import { numbersOf, type StoredLayer } from './stored-layers.ts';

export interface Topology {
  positions: Float32Array;
  corners: Int32Array;
  sizes: Int32Array;
  /** Where each corner's values are: in a layer of corners, or in one that has four places to a face. */
  places: Int32Array;
  /** Two points to an edge. */
  edges: Int32Array;
  /** The structures of faces and edges, which held their flags and materials before those became layers. */
  faceRecords?: BlendArray;
  edgeRecords?: BlendArray;
}

export function readTopology(mesh: BlendStruct, layers: readonly StoredLayer[], path: string): Topology {
  const records = (type: string, pointer: string): BlendArray | undefined =>
    layers.find(({ data }) => data.layout?.name === type)?.data ?? mesh.array(pointer);
  const named = (name: string, countField: string): ArrayLike<number> | undefined => {
    const layer = layers.find((candidate) => candidate.name === name);
    checkLimit('points', mesh.number(countField) / 3, path);
    return layer && numbersOf(layer, mesh.number(countField));
  };
  const positions = Float32Array.from(named('position', 'totvert') ?? records('MVert', 'mvert')?.floats('co') ?? []);
  const edgeRecords = records('MEdge', 'medge');
  const edges = Int32Array.from(named('.edge_verts', 'totedge') ?? interleaved(edgeRecords, ['v1', 'v2']));
  const cornerPoints = named('.corner_vert', 'totloop') ?? records('MLoop', 'mloop')?.ints('v');
  const faceRecords = cornerPoints ? records('MPoly', 'mpoly') : records('MFace', 'mface');
  const stored = cornerPoints ?? interleaved(faceRecords, ['v1', 'v2', 'v3', 'v4']);
  const { starts, sizes } = cornerPoints ? polygonRuns(mesh, faceRecords) : quadRuns(stored);

  const places = new NumberList(Int32Array);
  for (let face = 0; face < sizes.length; face++) {
    const isSound = sizes[face] >= 0 && starts[face] >= 0 && starts[face] + sizes[face] <= stored.length;
    if (!isSound || places.length + sizes[face] > stored.length) throw brokenMesh(mesh, path);
    for (let step = 0; step < sizes[face]; step++) places.push(starts[face] + step);
  }
  const corners = places.view().map((place) => stored[place]);
  const isPoint = (point: number): boolean => point >= 0 && 3 * point + 2 < positions.length;
  if (positions.length % 3 !== 0 || !corners.every(isPoint) || !edges.every(isPoint)) throw brokenMesh(mesh, path);
  return { positions, corners, sizes, places: places.view(), edges, faceRecords, edgeRecords };
}

const brokenMesh = (mesh: BlendStruct, path: string): SqError =>
  new SqError('bad-file', text.blendPreview.brokenMesh(path, mesh.idName));

function interleaved(records: BlendArray | undefined, fields: string[]): Int32Array {
  const columns = fields.map((field) => records?.ints(field) ?? []);
  const { length } = fields;
  return new Int32Array(length * columns[0].length).map((_, at) => columns[at % length][Math.floor(at / length)]);
}

type Runs = Record<'starts' | 'sizes', Int32Array>;

function polygonRuns(mesh: BlendStruct, records: BlendArray | undefined): Runs {
  const starts = mesh
    .array('poly_offset_indices')
    ?.ints()
    .subarray(0, mesh.number('totpoly') + 1);
  if (starts) return { starts, sizes: starts.subarray(1).map((end, face) => end - starts[face]) };
  return {
    starts: records?.ints('loopstart') ?? new Int32Array(),
    sizes: records?.ints('totloop') ?? new Int32Array(),
  };
}

/** A fourth corner on point 0 makes a triangle. */
function quadRuns(points: ArrayLike<number>): Runs {
  const starts = new Int32Array(points.length / 4).map((_, face) => 4 * face);
  return { starts, sizes: starts.map((start) => (points[start + 3] === 0 ? 3 : 4)) };
}
