import { text } from '../../../messages/text.ts';
import { createMaterial } from '../../scene/material.ts';
import type { Geometry, Scene, UpAxis } from '../../scene/scene.ts';
import { EmptyModelError } from '../empty-model.ts';
import type { LoadContext } from '../load-context.ts';
import { loadMap } from '../maps/map-inputs.ts';
import { buildParts, countUp, type Layer, type Polygons, polygonOfCorners } from '../mesh/polygon-mesh.ts';
import { recentre } from '../mesh/recentre.ts';
import { guessFullScale, linearizeColors, materialFor, opaqueColors } from '../mesh/vertex-colors.ts';
import { NumberList } from '../number-list.ts';
import { type PlyElement, type PlyFile, type PlyProperty, parsePly } from './parse-ply.ts';

/** The names that programs give to each set of properties. */
const NAMES = {
  positions: [['x', 'y', 'z']],
  normals: [
    ['nx', 'ny', 'nz'],
    ['normal_x', 'normal_y', 'normal_z'],
  ],
  uvs: [
    ['s', 't'],
    ['u', 'v'],
    ['texture_u', 'texture_v'],
    ['texture_s', 'texture_t'],
  ],
  colors: [
    ['red', 'green', 'blue'],
    ['diffuse_red', 'diffuse_green', 'diffuse_blue'],
    ['r', 'g', 'b'],
  ],
  splatColors: [['f_dc_0', 'f_dc_1', 'f_dc_2']],
  corners: [['vertex_indices'], ['vertex_index']],
  ends: [['vertex1', 'vertex2']],
  cornerUvs: [['texcoord']],
  textureNumbers: [['texnumber']],
};
const UNDRAWN = ['material', 'range_grid'];
const WANTED = new RegExp(`^(${Object.values(NAMES).flat(2).join('|')})$`);

/** PLY has no up axis. These programs sign their files and write Z up; the rest are taken as Y up. */
const Z_UP_PROGRAMS = /\b(Blender|CloudCompare|RealityCapture|RealityScan|Rhinoceros|SOLIDWORKS)\b/i;
/** The mean normal of a closed shape is 0 long, of a dome 0.5, and of flat ground 1. */
const MOSTLY_DOWN = 0.4;
/** The constant spherical harmonic, in which Gaussian splats keep their colour. */
const HARMONIC_0 = 0.5 / Math.sqrt(Math.PI);

export async function loadPly(path: string, context: LoadContext): Promise<Scene> {
  const file = parsePly(context.files.read(path), path, WANTED);
  const vertices = elementNamed(file, 'vertex');
  const coordinates = interleave(vertices, 'positions', Float64Array);
  if (!coordinates) throw new EmptyModelError(path);
  const { positions, worldFromObject } = recentre(coordinates);
  const normals = interleave(vertices, 'normals', Float32Array);
  const scene: Scene = { instances: [], lights: [], cameras: [], up: upAxisOf(file, normals) };

  for (const { name, count } of file.elements) {
    if (count > 0 && UNDRAWN.includes(name)) context.warn(text.models.notDrawn(path, `element ${name}`));
  }
  const polygons = polygonsOf(file);
  if (!polygons) {
    const geometry: Geometry = { topology: 'points', positions, normals, colors: colorsOf(vertices) };
    const ends = interleave(elementNamed(file, 'edge'), 'ends', Float64Array);
    if (ends?.length) geometry.segments = Uint32Array.from(ends);
    return {
      ...scene,
      instances: [{ name: '', geometry, material: materialFor(undefined, geometry.colors), worldFromObject }],
    };
  }

  const layers = {
    normals: normals && { values: normals },
    uv0: uvLayer(file, polygons),
    colors: colorLayer(file, polygons),
  };
  const textures = layers.uv0
    ? file.comments.flatMap((comment) => /^TextureFile\s+(.+)/i.exec(comment)?.[1] ?? [])
    : [];
  const maps = await Promise.all(textures.map((written) => loadMap(context, { written, from: path }, 'color')));
  const groups = find(elementNamed(file, 'face'), 'textureNumbers')?.[0].values?.view();
  for (const { group, geometry } of buildParts({ positions, ...polygons, groups, layers }, path)) {
    const material = materialFor(
      maps[group] && createMaterial({ baseColor: maps[group], roughness: 0.7 }),
      geometry.colors,
    );
    scene.instances.push({ name: '', geometry, material, worldFromObject });
  }
  return scene;
}

/** Photogrammetry keeps its cameras' Y, which points down. Nobody scans from below, so such a scan's normals give it away. */
function upAxisOf(file: PlyFile, normals: Float32Array = new Float32Array(0)): UpAxis {
  if (file.comments.some((comment) => Z_UP_PROGRAMS.test(comment))) return 'z';
  let upward = 0;
  for (let at = 1; at < normals.length; at += 3) upward += normals[at];
  return upward < (-MOSTLY_DOWN * normals.length) / 3 ? '-y' : 'y';
}

function polygonsOf(file: PlyFile): Polygons | undefined {
  const [faces] = find(elementNamed(file, 'face'), 'corners') ?? [];
  if (faces?.values?.length) return { corners: new Int32Array(faces.values.view()), sizes: faces.lengths.view() };
  const [strips] = find(elementNamed(file, 'tristrips'), 'corners') ?? [];
  return strips?.values?.length ? separateStrips(strips.values.view(), strips.lengths.view()) : undefined;
}

/** A new row, or an index of -1, starts a new strip. */
function separateStrips(indices: ArrayLike<number>, lengths: Int32Array): Polygons {
  const corners = new NumberList(Int32Array);
  let at = 0;
  for (const length of lengths) {
    for (let run = 0, end = at + length; at < end; at++) {
      run = indices[at] < 0 ? 0 : run + 1;
      const turned = run % 2 === 0 ? 1 : 0;
      if (run >= 3) corners.pushThree(indices[at - 2 + turned], indices[at - 1 - turned], indices[at]);
    }
  }
  return { corners: corners.view(), sizes: new Int32Array(corners.length / 3).fill(3) };
}

function uvLayer(file: PlyFile, { corners }: Polygons): Layer | undefined {
  const byCorner = find(elementNamed(file, 'face'), 'cornerUvs')?.[0].values?.view();
  if (byCorner?.length === 2 * corners.length) return { values: byCorner, indices: countUp(corners.length) };
  const values = interleave(elementNamed(file, 'vertex'), 'uvs', Float32Array);
  return values && { values };
}

function colorLayer(file: PlyFile, polygons: Polygons): Layer | undefined {
  const byVertex = colorsOf(elementNamed(file, 'vertex'));
  if (byVertex) return { values: byVertex };
  const byFace = colorsOf(elementNamed(file, 'face'));
  return byFace && { values: byFace, indices: polygonOfCorners(polygons) };
}

function colorsOf(element: PlyElement | undefined): Float32Array | undefined {
  const splats = interleave(element, 'splatColors', Float32Array)?.map((value) => 0.5 + HARMONIC_0 * value);
  const rgb = interleave(element, 'colors', Float32Array) ?? splats;
  if (!rgb) return undefined;
  const type = find(element, 'colors')?.[0].type;
  if (type === undefined) return linearizeColors(opaqueColors(rgb), 1);
  const wide = type.endsWith('16') && rgb.some((value) => value > 255);
  return linearizeColors(opaqueColors(rgb), type.startsWith('float') ? guessFullScale(rgb) : wide ? 65535 : 255);
}

function elementNamed(file: PlyFile, name: string): PlyElement | undefined {
  return file.elements.find((element) => element.name === name);
}

/** The element's properties of this kind, under whichever names it has them all. */
function find(element: PlyElement | undefined, kind: keyof typeof NAMES): PlyProperty[] | undefined {
  return NAMES[kind]
    .map((names) => names.map((name) => element?.properties.find((property) => property.name === name)))
    .find((properties): properties is PlyProperty[] => properties.every(Boolean));
}

function interleave<Values extends Float32Array | Float64Array>(
  element: PlyElement | undefined,
  kind: keyof typeof NAMES,
  Values: new (length: number) => Values,
): Values | undefined {
  const columns = find(element, kind)?.map((property) => property.values?.view() ?? []);
  if (!columns) return undefined;
  const values = new Values(columns.length * columns[0].length);
  columns.forEach((column, lane) => {
    for (let row = 0; row < column.length; row++) values[row * columns.length + lane] = column[row];
  });
  return values;
}
