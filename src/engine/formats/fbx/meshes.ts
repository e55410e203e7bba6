import type { Mat4 } from '../../scene/vector.ts';
import { InfluenceTable, skin } from '../deform.ts';
import { multiply } from '../matrix.ts';
import { NumberList } from '../number-list.ts';
import { buildParts, countUp, type Layer, type MeshPart, type PolygonMesh, polygonOfCorners } from '../polygon-mesh.ts';
import { recentre } from '../recentre.ts';
import { isPainted, linearizeColors } from '../vertex-colors.ts';
import { type FbxObject, inputsOf } from './document.ts';
import { arrayIn, childNamed, childrenNamed, type FbxNode, stringIn } from './fbx-node.ts';

/** A geometry at rest, with one part for each material slot that it uses. */
export interface FbxMesh {
  parts: MeshPart[];
  geometryFromParts: Mat4;
  positionCount: number;
  /** The name by which a texture asks for the second UV set. */
  secondUvSet?: string;
}

type Polygons = Pick<PolygonMesh, 'corners' | 'sizes'>;

export function readMesh(geometry: FbxObject, path: string): FbxMesh {
  const { node } = geometry;
  const points = new Float64Array(arrayIn(node, 'Vertices') ?? []);
  applyBlendShapes(points, geometry);
  const { positions, worldFromObject } = recentre(points);
  const polygons = readPolygons(node);
  const [firstUvs, secondUvs] = childrenNamed(node, 'LayerElementUV');
  const layers = {
    normals: readLayer(childNamed(node, 'LayerElementNormal'), 'Normals', 'NormalsIndex', polygons),
    uv0: readLayer(firstUvs, 'UV', 'UVIndex', polygons),
    uv1: readLayer(secondUvs, 'UV', 'UVIndex', polygons),
    colors: readColors(node, polygons),
  };
  return {
    parts: buildParts({ positions, ...polygons, groups: materialSlots(node, polygons), layers }, path),
    geometryFromParts: worldFromObject,
    positionCount: Math.floor(points.length / 3),
    secondUvSet: secondUvs && stringIn(secondUvs, 'Name'),
  };
}

/**
 * The parts in world space, in the pose that `worlds` gives the bones; `undefined` if the geometry has no skin.
 * A cluster's `Transform` takes the model into its bone's space as they were when bound.
 */
export function skinParts(
  geometry: FbxObject,
  mesh: FbxMesh,
  placement: { worldFromModel: Mat4; modelFromParts: Mat4 },
  worlds: ReadonlyMap<FbxObject, Mat4>,
): MeshPart[] | undefined {
  const clusters = inputsOf(inputsOf(geometry, 'Deformer', 'Skin')[0], 'Deformer', 'Cluster');
  if (clusters.length === 0) return undefined;
  // Joint 0 is the model itself, for the points that no bone moves.
  const joints = [multiply(placement.worldFromModel, placement.modelFromParts)];
  const table = new InfluenceTable(mesh.positionCount);

  for (const cluster of clusters) {
    const worldFromBone = worlds.get(inputsOf(cluster, 'Model')[0]);
    const [boneFromModel, indices, weights] = ['Transform', 'Indexes', 'Weights'].map((name) =>
      arrayIn(cluster.node, name),
    );
    if (!worldFromBone || !boneFromModel || !indices || !weights) continue;
    joints.push(multiply(multiply(worldFromBone, [...boneFromModel]), placement.modelFromParts));
    for (let at = 0; at < indices.length; at++) table.add(indices[at], joints.length - 1, weights[at]);
  }
  return mesh.parts.map((part) => ({ ...part, geometry: skin(part.geometry, [table.of(part.sources)], joints) }));
}

/** The last corner of each polygon is written with its bits inverted. */
function readPolygons(node: FbxNode): Polygons {
  const corners = new Int32Array(arrayIn(node, 'PolygonVertexIndex') ?? []);
  const sizes = new NumberList(Int32Array);
  for (let corner = 0, first = 0; corner < corners.length; corner++) {
    if (corners[corner] >= 0) continue;
    corners[corner] = ~corners[corner];
    sizes.push(corner + 1 - first);
    first = corner + 1;
  }
  return { corners, sizes: sizes.view() };
}

function readLayer(
  layer: FbxNode | undefined,
  valuesName: string,
  indicesName: string,
  polygons: Polygons,
): Layer | undefined {
  const values = arrayIn(layer, valuesName);
  if (!values) return undefined;
  const direct = directIndices(stringIn(layer, 'MappingInformationType'), polygons);
  const table = stringIn(layer, 'ReferenceInformationType') === 'Direct' ? undefined : arrayIn(layer, indicesName);
  return { values, indices: table ? direct.map((index) => table[index] ?? -1) : direct };
}

function directIndices(mapping: string, polygons: Polygons): Int32Array {
  if (mapping === 'ByPolygonVertex') return countUp(polygons.corners.length);
  if (mapping === 'ByPolygon') return polygonOfCorners(polygons);
  return mapping === 'AllSame' ? new Int32Array(polygons.corners.length) : new Int32Array(polygons.corners);
}

function readColors(node: FbxNode, polygons: Polygons): Layer | undefined {
  const layer = readLayer(childNamed(node, 'LayerElementColor'), 'Colors', 'ColorIndex', polygons);
  const values = layer && linearizeColors(new Float32Array(layer.values), 1);
  return values && isPainted(values) ? { ...layer, values } : undefined;
}

function materialSlots(node: FbxNode, { sizes }: Polygons): ArrayLike<number> | undefined {
  const layer = childNamed(node, 'LayerElementMaterial');
  const slots = arrayIn(layer, 'Materials');
  return stringIn(layer, 'MappingInformationType') === 'AllSame'
    ? new Int32Array(sizes.length).fill(slots?.[0] ?? 0)
    : slots;
}

/** Each channel moves some points by its last shape, as far as its `DeformPercent` says. */
function applyBlendShapes(points: Float64Array, geometry: FbxObject): void {
  for (const channel of inputsOf(geometry, 'Deformer', 'BlendShape').flatMap((shape) => inputsOf(shape, 'Deformer'))) {
    const percent = channel.properties.number('DeformPercent') ?? childNamed(channel.node, 'DeformPercent')?.values[0];
    if (typeof percent !== 'number' || percent === 0) continue;
    const shape = inputsOf(channel, 'Geometry').at(-1)?.node;
    const [indices = [], offsets = []] = [arrayIn(shape, 'Indexes'), arrayIn(shape, 'Vertices')];
    for (let at = 0; at < Math.min(offsets.length, 3 * indices.length); at++) {
      points[3 * indices[Math.floor(at / 3)] + (at % 3)] += (offsets[at] * percent) / 100;
    }
  }
}
