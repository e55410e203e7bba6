import type { Mat4 } from '../../math/vector.ts';
import type { SmoothSurface } from '../../scene/scene.ts';
import { EVER_SHARP } from '../mesh/catmull-clark.ts';
import {
  buildParts,
  countUp,
  type Layer,
  type MeshPart,
  type Polygons,
  polygonOfCorners,
} from '../mesh/polygon-mesh.ts';
import { recentre } from '../mesh/recentre.ts';
import { type SurfaceRules, smoothSurface } from '../mesh/smooth-surface.ts';
import { isPainted, linearizeColors } from '../mesh/vertex-colors.ts';
import { NumberList } from '../number-list.ts';
import { addShape, readShape, savedWeightOf, shapeChannelsOf } from './deformers.ts';
import type { FbxObject } from './document.ts';
import { arrayIn, childNamed, childrenNamed, type FbxNode, stringIn } from './fbx-node.ts';

const KEEPS_CORNERS = 1;

/** A geometry at rest, with one part for each material slot that it uses. */
export interface FbxMesh {
  parts: MeshPart[];
  geometryFromParts: Mat4;
  positionCount: number;
  /** The name by which a texture asks for the second UV set. */
  secondUvSet?: string;
  /** Set if the file asks for subdivision. */
  cage?: { surface: SmoothSurface; points: Float32Array };
}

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
  const mesh = { positions, ...polygons, groups: materialSlots(node, polygons), layers };
  const rules = subdivisionRules(node, polygons);
  const surface = rules && smoothSurface(mesh, rules, path);
  return {
    parts: buildParts(mesh, path),
    cage: surface && { surface, points: positions },
    geometryFromParts: worldFromObject,
    positionCount: Math.floor(points.length / 3),
    secondUvSet: secondUvs && stringIn(secondUvs, 'Name'),
  };
}

/** `Smoothness` says what is shown: 0 and 1 the cage, 2 the cage and the surface, 3 the surface. */
function subdivisionRules(node: FbxNode, polygons: Polygons): SurfaceRules | undefined {
  const field = (name: string): number => Number(childNamed(node, name)?.values[0] ?? 0);
  const levels = Math.floor(field('RenderDivisionLevels') || field('PreviewDivisionLevels'));
  if (!(field('Smoothness') >= 2 && levels > 0)) return undefined;
  // Creases run from 0 to 1. `Edges` names each edge by the corner at which it starts.
  const sharpnessOf = (name: string): Float32Array | undefined => {
    const creases = arrayIn(childNamed(node, `LayerElement${name}`), name);
    return creases && Float32Array.from(creases, (crease) => EVER_SHARP * Math.min(1, Math.max(0, crease) || 0));
  };
  const [edges, ofEdges, ofPoints] = [arrayIn(node, 'Edges'), sharpnessOf('EdgeCrease'), sharpnessOf('VertexCrease')];
  const creases = edges && ofEdges && new Float32Array(polygons.corners.length);
  for (let edge = 0; creases && edge < edges.length; edge++) creases[edges[edge]] = ofEdges[edge] ?? 0;
  const peaks = ofPoints?.length === (arrayIn(node, 'Vertices')?.length ?? 0) / 3 ? ofPoints : undefined;
  return { levels, creases, peaks, border: field('BoundaryRule') === KEEPS_CORNERS ? 'corners' : 'smooth' };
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

function applyBlendShapes(points: Float64Array, geometry: FbxObject): void {
  for (const channel of shapeChannelsOf(geometry)) {
    const weight = savedWeightOf(channel);
    if (weight !== 0) addShape(points, readShape(channel), weight);
  }
}
