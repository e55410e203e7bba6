import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { getOrInsert, memoize } from '../../base/memoize.ts';
import { vectorAt } from '../../math/packed-vectors.ts';
import { add, cross, IDENTITY, normalize, subtract, type Vec3 } from '../../math/vector.ts';
import type { Instance, Scene } from '../../scene/scene.ts';
import { Tally } from '../check-scene.ts';
import type { LoadContext } from '../load-context.ts';
import { buildParts, countUp, type Layer, type MeshPart } from '../mesh/polygon-mesh.ts';
import { materialFor } from '../mesh/vertex-colors.ts';
import { Chunk } from './chunk.ts';
import { readCopies } from './copies.ts';
import { readMaterial } from './materials.ts';

const FILE = {
  main: 0x4d4d,
  editor: 0x3d3d,
  keyframer: 0xb000,
  material: 0xafff,
  materialName: 0xa000,
  object: 0x4000,
};
const OBJECT = { hidden: 0x4010, mesh: 0x4100 };
const MESH = { points: 0x4110, faces: 0x4120, uvs: 0x4140 };
const FACES = { material: 0x4130, smoothing: 0x4150 };

/** 3D Studio's format. Its meshes lie in world space, with Z up. */
export async function load3ds(path: string, context: LoadContext): Promise<Scene> {
  const bytes = context.files.read(path);
  if (bytes.toString('latin1', 0, 2) !== 'MM') throw new SqError('bad-file', text.models.wrongFormat(path, '3DS'));
  const main = new Chunk(0, bytes.subarray(0, bytes.length < 6 ? 0 : bytes.readUInt32LE(2)), path).first(FILE.main);
  if (!main) throw new SqError('bad-file', text.models.truncated(path));
  const editor = main.first(FILE.editor);
  const materials = new Map(
    editor?.all(FILE.material).map((chunk) => [chunk.first(FILE.materialName)?.string(), chunk]),
  );
  const materialOf = memoize(async (name: string | undefined) => {
    const chunk = materials.get(name);
    if (name && !chunk) context.warn(text.models.missingMaterial(path, name));
    return materialFor(chunk && (await readMaterial(chunk, name ?? '', path, context)), undefined);
  });
  const copies = readCopies(main.first(FILE.keyframer), path);

  const tally = new Tally(path);
  const drawn = (editor?.all(FILE.object) ?? []).flatMap((object) => {
    const name = object.string();
    const mesh = object.first(OBJECT.hidden) ? undefined : object.first(OBJECT.mesh);
    const places = copies.get(name) ?? [IDENTITY];
    const parts = mesh ? readMesh(mesh, path) : [];
    for (const { geometry } of parts) tally.add(geometry, places.length);
    return parts.map((part) => ({ ...part, name, places }));
  });
  const dress = await Promise.all(drawn.map(({ materialName }) => materialOf(materialName)));
  const instances = drawn.flatMap(({ name, geometry, places }, index): Instance[] =>
    places.map((worldFromObject) => ({ name, geometry, material: dress[index], worldFromObject })),
  );
  return { instances, lights: [], cameras: [], up: 'z' };
}

function readMesh(mesh: Chunk, path: string): (MeshPart & { materialName?: string })[] {
  const [points, faces, uvs] = [MESH.points, MESH.faces, MESH.uvs].map((id) => mesh.first(id));
  if (!points || !faces) return [];
  const positions = points.floats(3 * points.short());
  const count = faces.short();
  // Every fourth number is a face's flags.
  const corners = faces.shorts(4 * count).filter((_, at) => at % 4 < 3);
  const groups = new Int32Array(count);
  const names = faces.all(FACES.material).map((group, index) => {
    const name = group.string();
    for (const face of group.shorts(group.short())) groups[face] = index + 1;
    return name;
  });
  const smoothing = faces.first(FACES.smoothing);
  const masks = smoothing && new Uint32Array(count).map(() => smoothing.long());
  const layers = {
    uv0: uvs && { values: uvs.floats(2 * uvs.short()) },
    normals: masks && normalsOfGroups(positions, corners, masks),
  };
  const parts = buildParts({ positions, corners, sizes: new Uint8Array(count).fill(3), groups, layers }, path);
  return parts.map((part) => ({ ...part, materialName: names[part.group - 1] }));
}

/** Faces whose masks share a bit are smooth where they meet, also across the seams at which UVs part their points. */
function normalsOfGroups(positions: Float32Array, corners: Uint16Array, masks: Uint32Array): Layer {
  const faceNormals = Array.from(masks, (_, face) => {
    const [a, b, c] = [0, 1, 2].map((step) => vectorAt(positions, corners[3 * face + step]));
    return cross(subtract(b, a), subtract(c, a));
  });
  const byPlace = new Map<string, Map<number, Vec3>>();
  const sumsAt = memoize((point: number) => getOrInsert(byPlace, vectorAt(positions, point).join(), () => new Map()));
  for (const [corner, point] of corners.entries()) {
    const face = Math.floor(corner / 3);
    sumsAt(point).set(masks[face], add(sumsAt(point).get(masks[face]) ?? [0, 0, 0], faceNormals[face]));
  }
  const values = new Float32Array(3 * corners.length);
  for (const [corner, point] of corners.entries()) {
    const face = Math.floor(corner / 3);
    let normal: Vec3 = masks[face] === 0 ? faceNormals[face] : [0, 0, 0];
    for (const [mask, sum] of sumsAt(point)) if (mask & masks[face]) normal = add(normal, sum);
    values.set(normalize(normal), 3 * corner);
  }
  return { values, indices: countUp(corners.length) };
}
