import { linearFromSrgb } from '../../../math/color.ts';
import { TripleTable } from '../../../scene/triple-table.ts';
import { ringsOf } from '../../mesh/edges.ts';
import { polygonOfCorners } from '../../mesh/polygon-mesh.ts';
import { gather } from '../../mesh/vertex-pool.ts';
import { hasBits } from '../fields.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { BlendFile } from '../file/read-blend.ts';
import { type Attribute, type AttributeName, countIn, type Domain, type LayerName, type Mesh } from './mesh.ts';
import { joined, keepFaces } from './operations.ts';
import { readTopology, type Topology } from './read-topology.ts';
import { numbersOf, type StoredLayer, storedLayers } from './stored-layers.ts';

const SMOOTH_FACE = 1;
const SHARP_EDGE = 1 << 9;
const AUTO_SMOOTH = 1 << 5;
const AUTO_SMOOTH_UNTIL = 401;
/** Before this release, the angle of Auto Smooth was a whole number of degrees. */
const RADIANS_SINCE = 260;
const LINEAR_BYTES = Float32Array.from({ length: 256 }, (_, byte) => linearFromSrgb(byte / 255));

export interface MeshNeeds {
  layers: readonly LayerName[];
  looseEdges?: boolean;
}

/** A `Mesh` of any release, as it is stored: before shape keys and modifiers. */
export function readMesh(stored: BlendStruct, file: BlendFile, needs: MeshNeeds): Mesh {
  const layers = storedLayers(stored);
  const topology = readTopology(stored, layers, file.path);
  const { positions, corners, sizes, faceRecords, edgeRecords, edges } = topology;
  const attributes = new Map<AttributeName, Attribute>();
  const mesh: Mesh = { positions, corners, sizes, attributes };
  const keep = (name: AttributeName, domain: Domain, width: number, values: ArrayLike<number> | undefined): void => {
    if (values?.length !== width * countIn(mesh, domain)) return;
    const floats = values instanceof Float32Array ? values : Float32Array.from(values);
    if (width > 1 || floats.some(Boolean)) attributes.set(name, { domain, width, values: floats });
  };
  const counts = { point: positions.length / 3, edge: edges.length / 2, face: sizes.length };
  const named = (domain: keyof typeof counts, name: string, type?: string): ArrayLike<number> | undefined => {
    const layer = layers.find((one) => one.domain === domain && (one.name === name || (type && one.type === type)));
    return layer && numbersOf(layer, counts[domain]);
  };

  const flatByFlag = faceRecords?.ints('flag').map((flag) => Number((flag & SMOOTH_FACE) === 0));
  keep('flat', 'face', 1, named('face', 'sharp_face') ?? flatByFlag);
  keep('material', 'face', 1, named('face', 'material_index') ?? faceRecords?.ints('mat_nr'));
  keep('peak', 'point', 1, named('point', 'crease_vert', 'crease'));

  const edgeOfSides = edgesOfSides(topology);
  const onSides = (values: ArrayLike<number> | undefined): Float32Array | undefined =>
    values && gather(values, 1, edgeOfSides);
  const fromBytes = (field: string): Float32Array | undefined => edgeRecords?.floats(field).map((byte) => byte / 255);
  keep('crease', 'side', 1, onSides(named('edge', 'crease_edge', 'crease') ?? fromBytes('crease')));
  keep('bevel', 'side', 1, onSides(named('edge', 'bevel_weight_edge', 'bevel') ?? fromBytes('bweight')));
  const sharpByFlag = edgeRecords?.ints('flag').map((flag) => Number((flag & SHARP_EDGE) !== 0));
  keep('sharp', 'side', 1, onSides(named('edge', 'sharp_edge') ?? sharpByFlag));

  for (const name of needs.layers) {
    const isUv = name.startsWith('uv:');
    const layer = findLayer(layers, isUv ? UV_TYPES : COLOR_TYPES, name.slice(name.indexOf(':') + 1));
    if (layer) keep(name, 'corner', isUv ? 2 : 4, (isUv ? readUvs : readColors)(layer, topology));
  }

  const hasAutoSmooth = file.version < AUTO_SMOOTH_UNTIL && hasBits(stored, 'flag', AUTO_SMOOTH);
  const custom = layers.find(({ name, type }) => name === 'custom_normal' || type === 'packedNormal');
  if (custom && (hasAutoSmooth || file.version >= AUTO_SMOOTH_UNTIL)) {
    const width = custom.type === 'float3' ? 3 : 2;
    keep(width === 3 ? 'normal' : 'packedNormal', 'corner', width, atCorners(custom, width, topology));
  }
  const angle = stored.number('smoothresh') * (file.version < RADIANS_SINCE ? Math.PI / 180 : 1);
  // Without Auto Smooth, a sharp edge meant something only to the Edge Split modifier.
  const shading = hasAutoSmooth ? { smoothAngle: angle } : { ignoresSharpEdges: file.version < AUTO_SMOOTH_UNTIL };
  const sound = sizes.some((size) => size < 3) ? keepFaces(mesh, (_face, _first, size) => size > 2) : mesh;
  const whole = needs.looseEdges ? withLooseEdges(sound, edges, edgeOfSides) : sound;
  return { ...whole, ...shading };
}

function edgesOfSides(topology: Topology): Int32Array {
  const { edges, corners } = topology;
  const table = new TripleTable(edges.length / 2);
  const numbers = new Int32Array(edges.length / 2);
  for (let at = 0; at < edges.length; at += 2) {
    numbers[table.add(Math.min(edges[at], edges[at + 1]), Math.max(edges[at], edges[at + 1]), 0)] = at / 2;
  }
  return ringsOf(topology).next.map((next, side) => {
    return numbers[table.find(Math.min(corners[side], corners[next]), Math.max(corners[side], corners[next]), 0)] ?? -1;
  });
}

function withLooseEdges(mesh: Mesh, edges: Int32Array, edgeOfSides: Int32Array): Mesh {
  const used = new Set(edgeOfSides);
  const ends = edges.filter((_, at) => !used.has(at >> 1));
  const loose = {
    positions: mesh.positions.subarray(0, 0),
    attributes: new Map(),
    sizes: new Int32Array(ends.length / 2).fill(2),
  };
  // Joining numbers the second mesh's points after the first one's, and these are the first one's.
  return joined([mesh, { ...loose, corners: ends.map((point) => point - mesh.positions.length / 3) }]);
}

const UV_TYPES = ['float2', 'cornerUv', 'quadUv'];
const COLOR_TYPES = ['color', 'byteColor', 'quadColor'];

/** By name, or without one the default. Files from 2.63 on may still carry triangles and quads for older releases. */
function findLayer(layers: readonly StoredLayer[], types: string[], name: string): StoredLayer | undefined {
  const hasCorners = layers.some(({ domain }) => domain === 'corner');
  const fitting = layers.filter(({ type, domain, name }) => {
    return (
      types.includes(type ?? '') && !name.startsWith('.') && domain !== 'edge' && !(hasCorners && domain === 'quad')
    );
  });
  const named = fitting.find((layer) => layer.name === name);
  const usual = fitting.find((layer) => layer.isDefault) ?? fitting[0];
  return name === '' || types === UV_TYPES ? (named ?? usual) : named;
}

function atCorners(layer: StoredLayer, width: number, topology: Topology): Float32Array {
  const { positions, corners, sizes, places } = topology;
  if (layer.domain === 'point') return gather(numbersOf(layer, positions.length / 3), width, corners);
  if (layer.domain === 'face') return gather(numbersOf(layer, sizes.length), width, polygonOfCorners(topology));
  return gather(numbersOf(layer, places.length), width, places);
}

const readUvs = (layer: StoredLayer, topology: Topology): Float32Array =>
  layer.type === 'float2' ? atCorners(layer, 2, topology) : gather(layer.data.floats('uv'), 2, topology.places);

/** Bytes are sRGB. Those of triangles and quads run backwards, from alpha to red. */
function readColors(layer: StoredLayer, topology: Topology): Float32Array {
  if (layer.type === 'color') return atCorners(layer, 4, topology);
  const isOld = layer.type === 'quadColor';
  const bytes = isOld ? gather(layer.data.bytes, 4, topology.places) : atCorners(layer, 4, topology);
  return bytes.map((byte, at) => {
    if (at % 4 === 3) return isOld ? 1 : byte / 255;
    return LINEAR_BYTES[isOld ? bytes[at + 3 - 2 * (at % 4)] : byte];
  });
}
