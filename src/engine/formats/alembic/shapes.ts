// Alembic's meshes, subdivision surfaces and points.
import type { Geometry } from '../../scene/scene.ts';
import { buildParts, countUp, type Layer, type Polygons, polygonOfCorners } from '../mesh/polygon-mesh.ts';
import { isPainted, opaqueColors } from '../mesh/vertex-colors.ts';
import { gather } from '../mesh/vertex-pool.ts';
import type { AbcProperty, Properties } from './archive.ts';

export interface Shape {
  /** All that it is made from. */
  properties: AbcProperty[];
  /** The same object for as long as nothing changes. */
  geometryAt(time: number): Geometry | undefined;
}

/** Values on a surface, with or without a table of indices. */
interface Parameter {
  values: AbcProperty;
  indices?: AbcProperty;
  scope?: string;
}

export function readShape(schema: Properties, isPoints: boolean, path: string): Shape {
  const [points, corners, sizes] = ['P', '.faceIndices', '.faceCounts'].map((name) => schema.get(name));
  const [normals, uvs] = ['N', 'uv'].map((name) => parameterOf(schema.get(name)));
  const colors = [...(schema.get('.arbGeomParams')?.members().values() ?? [])]
    .map(parameterOf)
    .find(
      (each) => each && each.values.extent >= 3 && /^rgba?$/.test(each.values.metadata.get('interpretation') ?? ''),
    );
  const parameters = [normals, uvs, colors].flatMap((each) => [each?.values, each?.indices]);
  const properties = [points, corners, sizes, ...parameters].filter((each) => each !== undefined);

  function build(time: number): Geometry | undefined {
    const positions = Float32Array.from(points?.numbersAt(time) ?? []);
    const count = Math.floor(positions.length / 3);
    const polygons = isPoints
      ? { corners: countUp(count), sizes: [count] }
      : { corners: corners?.numbersAt(time) ?? [], sizes: sizes?.numbersAt(time) ?? [] };
    const paint = paintOf(layerOf(colors, time, polygons), colors?.values.extent);
    if (isPoints) return { topology: 'points', positions, colors: paint && gather(paint.values, 4, paint.indices) };
    const layers = { normals: layerOf(normals, time, polygons), uv0: layerOf(uvs, time, polygons), colors: paint };
    return buildParts({ positions, ...polygons, clockwise: true, layers }, path)[0]?.geometry;
  }

  let latest: { samples: string; geometry?: Geometry } | undefined;
  const geometryAt = (time: number): Geometry | undefined => {
    const samples = properties.map((property) => property.sampleAt(time)).join();
    if (latest?.samples !== samples) latest = { samples, geometry: build(time) };
    return latest.geometry;
  };
  return { properties, geometryAt };
}

function parameterOf(property: AbcProperty | undefined): Parameter | undefined {
  if (!property) return undefined;
  const members = property.members();
  return {
    values: members.get('.vals') ?? property,
    indices: members.get('.indices'),
    scope: property.metadata.get('geoScope'),
  };
}

type CornerLayer = Layer & { indices: Int32Array };

function layerOf(parameter: Parameter | undefined, time: number, polygons: Polygons): CornerLayer | undefined {
  if (!parameter) return undefined;
  const [values, table] = [parameter.values.numbersAt(time), parameter.indices?.numbersAt(time)];
  const length = table?.length ?? values.length / parameter.values.extent;
  const direct = elementOfCorners(parameter.scope, length, polygons);
  return length > 0 ? { values, indices: table ? direct.map((index) => table[index] ?? -1) : direct } : undefined;
}

/** Exporters mislabel the scope of what has a value for every corner, so the count decides that. */
function elementOfCorners(scope: string | undefined, length: number, polygons: Polygons): Int32Array {
  const { corners } = polygons;
  if (scope === 'con' || length === 1) return new Int32Array(corners.length);
  if (scope === 'uni') return polygonOfCorners(polygons);
  const isByCorner =
    length === corners.length && (scope === 'fvr' || !Array.prototype.includes.call(corners, length - 1));
  return isByCorner ? countUp(length) : Int32Array.from(corners);
}

function paintOf(layer: CornerLayer | undefined, extent: number | undefined): CornerLayer | undefined {
  const values = layer && opaqueColors(layer.values, extent);
  return values && isPainted(values) ? { ...layer, values } : undefined;
}
