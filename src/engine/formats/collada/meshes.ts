import { text } from '../../../messages/text.ts';
import { memoize } from '../../base/memoize.ts';
import type { Mat4 } from '../../math/vector.ts';
import type { LoadContext } from '../load-context.ts';
import { addStrip, linesOf } from '../mesh/curves.ts';
import { buildParts, countUp, type MeshPart, type PolygonMesh } from '../mesh/polygon-mesh.ts';
import { recentre } from '../mesh/recentre.ts';
import { isPainted, linearizeColors, opaqueColors } from '../mesh/vertex-colors.ts';
import { NumberList } from '../number-list.ts';
import type { XmlElement } from '../xml.ts';
import { type ColladaDocument, childrenOf, descend, inputOf, numbersOf, sourceNumbers } from './document.ts';

export interface ColladaMesh {
  /** Each with the symbol by which an instance binds a material to it. */
  parts: (MeshPart & { symbol?: string })[];
  geometryFromParts: Mat4;
  positionCount: number;
}

const SURFACES = ['triangles', 'polylist', 'polygons', 'trifans', 'tristrips'];
const UNDRAWN = ['spline', 'brep'];
const LAYERS = [
  ['normals', 'NORMAL', 3],
  ['uv0', 'TEXCOORD', 2],
  ['colors', 'COLOR', 3],
] as const;

/** `uvSets` names the set of UVs for each material's symbol. Default: the first. */
export function readMesh(
  geometry: XmlElement,
  uvSets: Map<string | undefined, string | undefined>,
  document: ColladaDocument,
  context: LoadContext,
): ColladaMesh {
  const mesh = descend(geometry, 'mesh');
  const vertices = descend(mesh, 'vertices');
  const { positions, worldFromObject } = recentre(
    sourceNumbers(document, inputOf(vertices, 'POSITION')?.attributes.source, 3),
  );
  const children = [...geometry.children, ...(mesh?.children ?? [])];
  for (const { name } of children) if (UNDRAWN.includes(name)) context.warn(text.models.notDrawn(document.path, name));

  // The lists of polygons, one for each material, mostly share their sources.
  const readers = LAYERS.map(([name, , width]) =>
    memoize((source: string | undefined): ArrayLike<number> | undefined => {
      const numbers = sourceNumbers(document, source, width);
      if (name !== 'colors') return numbers;
      const colors = linearizeColors(opaqueColors(numbers), 1);
      return isPainted(colors) ? colors : undefined;
    }),
  );

  const parts = children
    .filter((child) => SURFACES.includes(child.name))
    .flatMap((surface) => {
      if (descend(surface, 'ph', 'h')) context.warn(text.models.notDrawn(document.path, '<h>'));
      const { sizes, column } = readPolygons(surface);
      const layers: PolygonMesh['layers'] = {};
      for (const [index, [name, semantic]] of LAYERS.entries()) {
        const set = name === 'uv0' ? uvSets.get(surface.attributes.material) : undefined;
        const inputs = childrenOf(surface, 'input').filter(({ attributes }) => attributes.semantic === semantic);
        const byCorner = inputs.find(({ attributes }) => set && attributes.set === set) ?? inputs.at(0);
        const input = byCorner ?? inputOf(vertices, semantic);
        const values = input && readers[index](input.attributes.source);
        if (values) layers[name] = { values, indices: byCorner && column(byCorner) };
      }
      const polygons = { positions, sizes, corners: column(inputOf(surface, 'VERTEX')), layers };
      return buildParts(polygons, document.path).map((part) => ({ ...part, symbol: surface.attributes.material }));
    });
  const sources = countUp(Math.floor(positions.length / 3));
  for (const list of children.filter(({ name }) => name === 'lines' || name === 'linestrips'))
    parts.push({
      group: 0,
      geometry: linesOf(positions, readSegments(list)),
      sources,
      symbol: list.attributes.material,
    });
  return { parts, geometryFromParts: worldFromObject, positionCount: Math.floor(positions.length / 3) };
}

function readSegments(list: XmlElement): Int32Array {
  const segments = new NumberList(Int32Array);
  const others = childrenOf(list, 'input');
  for (const rows of childrenOf(list, 'p')) {
    const points = readPolygons({ ...list, children: [...others, rows] }).column(inputOf(list, 'VERTEX'));
    if (list.name === 'linestrips') addStrip(segments, points);
    else for (const point of points) segments.push(point);
  }
  return segments.view();
}

/** `<p>` holds a row of indices for each corner; an input's `offset` is its column. Holes (`<h>`) are filled. */
function readPolygons(surface: XmlElement): { sizes: Int32Array; column(input: XmlElement | undefined): Int32Array } {
  const offsetOf = (input: XmlElement | undefined): number => Number(input?.attributes.offset) || 0;
  const stride = childrenOf(surface, 'input').reduce((most, input) => Math.max(most, offsetOf(input)), 0) + 1;
  const lists = [...childrenOf(surface, 'p'), ...childrenOf(surface, 'ph').map((outlined) => descend(outlined, 'p'))];
  const rows = new NumberList(Int32Array);
  const sizes = new NumberList(Int32Array);

  for (const list of lists.map(numbersOf)) {
    const count = Math.floor(list.length / stride);
    const addCorner = (corner: number): void => {
      for (let offset = 0; offset < stride; offset++) rows.push(list[corner * stride + offset]);
    };
    if (surface.name === 'tristrips' || surface.name === 'trifans') {
      for (let last = 2; last < count; last++) {
        const odd = last % 2;
        (surface.name === 'trifans' ? [0, last - 1, last] : [last - 2 + odd, last - 1 - odd, last]).forEach(addCorner);
      }
    } else for (let corner = 0; corner < count; corner++) addCorner(corner);
    if (surface.name === 'polygons') sizes.push(count);
  }

  const corners = Math.floor(rows.length / stride);
  const column = (input: XmlElement | undefined): Int32Array =>
    new Int32Array(corners).map((_, corner) => rows.values[corner * stride + offsetOf(input)]);
  if (surface.name === 'polylist') return { sizes: new Int32Array(numbersOf(descend(surface, 'vcount'))), column };
  return {
    sizes: surface.name === 'polygons' ? sizes.view() : new Int32Array(Math.floor(corners / 3)).fill(3),
    column,
  };
}
