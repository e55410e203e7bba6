import { text } from '../../../messages/text.ts';
import type { Geometry, Scene } from '../../scene/scene.ts';
import type { LoadContext } from '../load-context.ts';
import { buildParts, type PolygonMesh } from '../mesh/polygon-mesh.ts';
import { recentre } from '../mesh/recentre.ts';
import { guessFullScale, linearizeColors, materialFor } from '../mesh/vertex-colors.ts';
import { loadObjMaterials } from './obj-materials.ts';
import { type ObjFile, parseObj } from './parse-obj.ts';
import { applySmoothingGroups } from './smoothing-groups.ts';

/** The sRGB grey of vertices that have no colour among others that do. */
const UNPAINTED = 0.8;

export async function loadObj(path: string, context: LoadContext): Promise<Scene> {
  const file = parseObj(context.files.read(path), path);
  const { positions, worldFromObject } = recentre(file.positions.view());
  const colors = vertexColors(file);
  const scene: Scene = { instances: [], lights: [], cameras: [], up: 'y' };

  if (file.parts.length === 0) {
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
