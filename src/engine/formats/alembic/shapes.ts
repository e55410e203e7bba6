// Alembic's meshes, subdivision surfaces, points and curves.
import type { Geometry, SmoothSurface } from '../../scene/scene.ts';
import { addStrip, linesOf } from '../mesh/curves.ts';
import { buildParts, countUp, type Layer, type Polygons, polygonOfCorners } from '../mesh/polygon-mesh.ts';
import { smoothSurface } from '../mesh/smooth-surface.ts';
import { isPainted, opaqueColors } from '../mesh/vertex-colors.ts';
import { gather } from '../mesh/vertex-pool.ts';
import { NumberList } from '../number-list.ts';
import { subdivisionRules } from '../usd/geometry/subdivision.ts';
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

export const SHAPE_SCHEMAS = ['PolyMesh', 'SubD', 'Points', 'Curve'];

export function readShape(kind: string, schema: Properties, path: string): Shape {
  const [points, corners, sizes] = ['P', '.faceIndices', kind === 'Curve' ? 'nVertices' : '.faceCounts'].map((name) =>
    schema.get(name),
  );
  const [normals, uvs, widths] = ['N', 'uv', 'width'].map((name) => parameterOf(schema.get(name)));
  const colors = [...(schema.get('.arbGeomParams')?.members().values() ?? [])]
    .map(parameterOf)
    .find(
      (each) => each && each.values.extent >= 3 && /^rgba?$/.test(each.values.metadata.get('interpretation') ?? ''),
    );
  const parameters = [normals, uvs, widths, colors].flatMap((each) => [each?.values, each?.indices]);
  const others = [corners, sizes, ...parameters].filter((each) => each !== undefined);
  const samplesAt = (properties: AbcProperty[], time: number): string =>
    properties.map((each) => each.sampleAt(time)).join();
  const surfaceFor = keepingLatest<SmoothSurface | undefined>();

  function build(time: number): Geometry | undefined {
    const positions = Float32Array.from(points?.numbersAt(time) ?? []);
    const count = Math.floor(positions.length / 3);
    const isMesh = kind === 'PolyMesh' || kind === 'SubD';
    const polygons = {
      corners: isMesh ? (corners?.numbersAt(time) ?? []) : countUp(count),
      sizes: sizes?.numbersAt(time) ?? [count],
    };
    const paint = paintOf(layerOf(colors, time, polygons), colors?.values.extent);
    if (!isMesh) {
      const loose =
        kind === 'Curve' ? strandsOf(positions, polygons.sizes, layerOf(widths, time, polygons)) : { positions };
      return { topology: 'points', ...loose, colors: paint && gather(paint.values, 4, paint.indices) };
    }
    const layers = { normals: layerOf(normals, time, polygons), uv0: layerOf(uvs, time, polygons), colors: paint };
    const mesh = { positions, ...polygons, clockwise: true, layers };
    const geometry: Geometry | undefined = buildParts(mesh, path)[0]?.geometry;
    if (kind !== 'SubD' || !geometry) return geometry;
    const attributes = { numbers: (name: string) => schema.get(`.${name}`)?.numbersAt(time), token: () => undefined };
    const surface = surfaceFor(`${count} ${samplesAt(others, time)}`, () =>
      smoothSurface(mesh, subdivisionRules(attributes, mesh), path),
    );
    return surface ? { ...geometry, cage: { surface, points: positions, group: 0 } } : geometry;
  }

  const properties = points ? [points, ...others] : others;
  const geometryFor = keepingLatest<Geometry | undefined>();
  return { properties, geometryAt: (time) => geometryFor(samplesAt(properties, time), () => build(time)) };
}

/** Makes a value again only when its key has changed. A long cache would not fit in memory whole. */
function keepingLatest<Value>(): (key: string, make: () => Value) => Value {
  let latest: { key: string; value: Value } | undefined;
  return (key, make) => {
    if (latest?.key !== key) latest = { key, value: make() };
    return latest.value;
  };
}

/** Straight from one control point to the next, which in hair lie close together. */
function strandsOf(positions: Float32Array, sizes: ArrayLike<number>, widths: CornerLayer | undefined): Geometry {
  const [segments, points] = [new NumberList(Int32Array), countUp(Math.floor(positions.length / 3))];
  for (let curve = 0, first = 0; curve < sizes.length; first += Math.max(0, sizes[curve++])) {
    addStrip(segments, points.subarray(first, first + Math.max(0, sizes[curve])));
  }
  return { ...linesOf(positions, segments.view()), widths: widths && gather(widths.values, 1, widths.indices) };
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
