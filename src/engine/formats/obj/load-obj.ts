import { text } from '../../../messages/text.ts';
import type { Material } from '../../scene/material.ts';
import type { Geometry, Scene } from '../../scene/scene.ts';
import { attribute } from '../../scene/texture-graph.ts';
import type { LoadContext } from '../load-context.ts';
import { recentre } from '../recentre.ts';
import { triangulate } from '../triangulate.ts';
import { guessFullScale, linearizeColors, plainMaterial } from '../vertex-colors.ts';
import { ABSENT, VertexPool } from '../vertex-pool.ts';
import { loadObjMaterials } from './obj-materials.ts';
import { type ObjFile, type ObjPart, parseObj } from './parse-obj.ts';
import { applySmoothingGroups } from './smoothing-groups.ts';

/** The lists that corners point into. */
interface VertexLists {
  positions: Float32Array;
  colors?: Float32Array;
  uvs: Float32Array;
  normals: Float32Array;
}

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
    scene.instances.push({ name: '', geometry, material: plainMaterial(colors), worldFromObject });
    return scene;
  }

  for (const keyword of file.skipped) context.warn(text.models.notDrawn(path, keyword));
  const materials = await loadObjMaterials(file, path, context);
  applySmoothingGroups(file, positions);
  const lists = { positions, colors, uvs: file.uvs.view(), normals: file.normals.view() };
  const pool = new VertexPool(positions.length / 3);
  const plain = plainMaterial(colors);
  for (const part of file.parts) {
    const named = materials.get(part.material);
    const material = named && colors ? withVertexColors(named) : (named ?? plain);
    scene.instances.push({ name: part.material, geometry: buildPart(part, lists, pool), material, worldFromObject });
  }
  return scene;
}

function vertexColors(file: ObjFile): Float32Array | undefined {
  if (file.colors.length === 0) return undefined;
  const colors = new Float32Array((file.positions.length / 3) * 4).fill(-1);
  colors.set(file.colors.view().subarray(0, colors.length));
  const full = guessFullScale(colors);
  for (let at = 0; at < colors.length; at++) {
    if (at % 4 === 3) colors[at] = full;
    else if (colors[at] < 0) colors[at] = UNPAINTED * full;
  }
  return linearizeColors(colors, full);
}

/** Scans often carry the same colours twice, so a colour map wins; a plain `Kd` gives way. */
function withVertexColors(material: Material): Material {
  const isMapped = typeof material.baseColor === 'object' && 'node' in material.baseColor;
  return isMapped ? material : { ...material, baseColor: attribute('color') };
}

function buildPart(part: ObjPart, lists: VertexLists, pool: VertexPool): Geometry {
  const [positions, uvs, normals] = [part.positions.values, part.uvs.values, part.normals.values];
  const [positionCount, uvCount] = [lists.positions.length / 3, lists.uvs.length / 2];
  const indices = new Uint32Array(3 * (part.positions.length - 2 * part.sizes.length));
  let length = 0;

  // A missing vertex becomes an index out of range, which `checkScene` drops and reports.
  function vertexAt(corner: number): number {
    if (positions[corner] < 0 || positions[corner] >= positionCount) return ABSENT;
    const uv = uvs[corner] < uvCount ? uvs[corner] : ABSENT;
    return pool.vertex(positions[corner], uv, part.hasNormals ? normals[corner] : ABSENT);
  }
  function addTriangle(a: number, b: number, c: number): void {
    indices[length++] = vertexAt(a);
    indices[length++] = vertexAt(b);
    indices[length++] = vertexAt(c);
  }

  pool.clear();
  for (let face = 0, first = 0; face < part.sizes.length; first += part.sizes.values[face++]) {
    triangulate(lists.positions, positions, first, part.sizes.values[face], addTriangle);
  }
  return {
    topology: 'triangles',
    indices: indices.subarray(0, length),
    positions: pool.gather(0, lists.positions, 3),
    colors: lists.colors && pool.gather(0, lists.colors, 4),
    uv0: uvCount > 0 ? pool.gather(1, lists.uvs, 2) : undefined,
    normals: part.hasNormals ? pool.gather(2, lists.normals, 3) : undefined,
  };
}
