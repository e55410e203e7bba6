import { text } from '../../../messages/text.ts';
import type { Geometry, Scene } from '../../scene/scene.ts';
import type { LoadContext } from '../load-context.ts';
import { buildParts, type PolygonMesh } from '../mesh/polygon-mesh.ts';
import { recentre } from '../mesh/recentre.ts';
import { areaNormal } from '../mesh/triangulate.ts';
import { guessFullScale, linearizeColors, materialFor } from '../mesh/vertex-colors.ts';
import { VertexPool } from '../mesh/vertex-pool.ts';
import { NumberList } from '../number-list.ts';
import { loadObjMaterials } from './obj-materials.ts';
import { FLAT, type ObjFile, parseObj, UNSTATED } from './parse-obj.ts';

/** The sRGB grey of vertices that have no colour among others that do. */
const UNPAINTED = 0.8;

export async function loadObj(path: string, context: LoadContext): Promise<Scene> {
  const file = parseObj(context.files.read(path), path);
  const { positions, worldFromObject } = recentre(file.positions.view());
  const colors = vertexColors(file);
  const scene: Scene = { instances: [], lights: [], cameras: [], up: 'y', outline: { names: [...file.names] } };

  const lines = file.lines.parts(positions, colors, path);
  if (file.lines.hasUnread) file.skipped.add('curv');
  if (file.parts.length + lines.length === 0) {
    const normals = file.normals.length === positions.length ? file.normals.view() : undefined;
    if (!colors && !normals) context.warn(text.models.noFaces(path));
    const geometry: Geometry = { topology: 'points', positions, colors, normals };
    scene.instances.push({ name: '', geometry, material: materialFor(undefined, colors), worldFromObject });
    return scene;
  }

  for (const keyword of file.skipped) context.warn(text.models.notDrawn(path, keyword));
  const materials = await loadObjMaterials(file, path, context);
  applySmoothingGroups(file, positions);
  for (const { group, geometry } of buildParts(polygonsOf(file, positions, colors), path)) {
    const name = file.parts[group].material;
    const material = materialFor(materials.get(name), colors);
    scene.instances.push({ name, geometry, material, worldFromObject });
  }
  for (const [name, geometry] of lines)
    scene.instances.push({
      name,
      geometry,
      material: materialFor(materials.get(name), geometry.colors),
      worldFromObject,
    });
  return scene;
}

function vertexColors(file: ObjFile): Float32Array | undefined {
  if (file.colors.length === 0) return undefined;
  const colors = new Float32Array((file.positions.length / 3) * 4).fill(-1);
  colors.set(file.colors.view().subarray(0, colors.length));
  const full = guessFullScale(colors);
  for (let at = 0; at < colors.length; at++) if (colors[at] < 0) colors[at] = UNPAINTED * full;
  return linearizeColors(colors, full);
}

function polygonsOf(file: ObjFile, positions: Float32Array, colors: Float32Array | undefined): PolygonMesh {
  return {
    positions,
    corners: file.cornerPositions.view(),
    sizes: file.sizes.view(),
    groups: file.faceParts.view(),
    layers: {
      uv0: { values: file.uvs.view(), indices: file.cornerUvs.view() },
      normals: { values: file.normals.view(), indices: file.cornerNormals.view() },
      colors: colors && { values: colors },
    },
  };
}

/** Facets need three times the vertices, and beyond this many they are smaller than a pixel. */
const MOST_FACETS = 500_000;

/**
 * Gives the faces without normals those that their smoothing groups ask for. A group is smooth across materials too.
 * A file that states no group is left to the renderer, which finds the creases.
 */
function applySmoothingGroups(file: ObjFile, positions: Float32Array): void {
  const [sizes, smoothing, corners] = [file.sizes.view(), file.smoothing.view(), file.cornerPositions.values];
  const lacksNormals = (face: number): boolean => !file.parts[file.faceParts.values[face]].hasNormals;
  const isStated = (group: number): boolean => group !== UNSTATED && (group !== FLAT || sizes.length <= MOST_FACETS);
  if (!smoothing.some((group, face) => isStated(group) && lacksNormals(face))) return;

  const sums = new NumberList(Float64Array);
  const pool = new VertexPool(positions.length / 3);
  for (let face = 0, first = 0; face < sizes.length; first += sizes[face++]) {
    if (!lacksNormals(face)) continue;
    const facing = areaNormal(positions, corners, first, sizes[face]);
    if (!facing.every(Number.isFinite)) continue;
    // A flat face is a group of its own.
    const group = smoothing[face] > FLAT ? smoothing[face] : -face;
    for (let corner = first; corner < first + sizes[face]; corner++) {
      const normal = pool.vertex(corners[corner], group);
      if (3 * normal === sums.length) sums.pushThree(0, 0, 0);
      for (let axis = 0; axis < 3; axis++) sums.values[3 * normal + axis] += facing[axis];
      file.cornerNormals.values[corner] = file.normals.length / 3 + normal;
    }
  }

  const { values } = sums;
  for (let at = 0; at < sums.length; at += 3) {
    const length = Math.hypot(values[at], values[at + 1], values[at + 2]) || 1;
    file.normals.pushThree(values[at] / length, values[at + 1] / length, values[at + 2] / length);
  }
}
