// Has an installed Blender work out the shapes that we cannot. Their materials stay ours to translate.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFile } from '../../../../fileio/index.ts';
import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { findBlender } from '../../../base/find-blender.ts';
import { checkLimit, LIMITS } from '../../../base/limits.ts';
import { createScratchFolder } from '../../../base/scratch-folder.ts';
import type { Mat4 } from '../../../math/vector.ts';
import type { LoadContext } from '../../load-context.ts';
import { gather } from '../../mesh/vertex-pool.ts';
import type { BlendStruct } from '../file/blend-struct.ts';
import type { Libraries } from '../libraries.ts';
import type { Attribute, AttributeName, LayerName, Mesh } from '../mesh/mesh.ts';
import type { Slots } from '../objects/dressing.ts';
import { Omissions } from '../omissions.ts';
import { copyName, writeCopies } from './copies.ts';
import { runBlender } from './run-blender.ts';

/** A data-block's name, and that of the copy that holds it. */
type Identity = [name: string, copy: string];
/** Where numbers of four bytes start, and how many there are. */
type Span = [start: number, count: number];

interface MeshRecord extends Record<'positions' | 'corners' | 'sizes' | 'slots' | 'normals', Span> {
  layers: Record<LayerName, ['POINT' | 'CORNER', Span]>;
  materials: (Identity | null)[];
  object: Identity;
  placements: Mat4[];
}

interface Result {
  meshes: MeshRecord[];

  undrawn: [Identity, string][];
  pastLimit?: 'triangles' | 'instances';
  tooOld?: string;
}

export interface Evaluated {
  shapes: { name: string; object?: BlendStruct; mesh: Mesh; slots: Slots; placements: Mat4[] }[];
  /** What is still not shown. */
  omissions: Omissions;
}

export interface Evaluation {
  /** Absent if the objects belong to no scene. */
  scene?: BlendStruct;
  /** With all that they instance. */
  objects: readonly BlendStruct[];
}

export async function evaluateInBlender(
  { scene, objects }: Evaluation,
  libraries: Libraries,
  context: LoadContext,
): Promise<Evaluated> {
  const { path, version } = libraries.main;
  const blender = findBlender();
  if (!blender) throw new SqError('not-found', text.blendPreview.noBlender);
  using scratch = createScratchFolder();
  const { paths, locations } = writeCopies(path, scratch.path, context);
  const job = {
    version,
    scene: scene?.idName ?? '',
    objects: objects.map((object) => [object.idName, copyName(paths.indexOf(libraries.fileOf(object).path))]),
    locations,
    mostCorners: 2 * LIMITS.triangles,
    mostInstances: LIMITS.instances,
  };
  writeFile(join(scratch.path, 'job.json'), JSON.stringify(job));
  await runBlender(blender, scratch.path);
  const result = JSON.parse(readFileSync(join(scratch.path, 'result.json'), 'utf8')) as Result;
  if (result.tooOld)
    throw new SqError(
      'bad-file',
      text.blendPreview.blenderTooOld(result.tooOld, `${Math.floor(version / 100)}.${version % 100}`),
    );
  if (result.pastLimit) checkLimit(result.pastLimit, Infinity, path);

  const find = (code: string, [name, copy]: Identity): BlendStruct | undefined =>
    libraries.open(paths[Number.parseInt(copy, 10)] ?? path)?.find(code, name);
  const arrays = readFileSync(join(scratch.path, 'arrays.bin'));
  const shapes = result.meshes.map((record) => ({
    name: record.object[0],
    object: find('OB', record.object),
    placements: record.placements,
    mesh: meshOf(record, arrays),
    slots: record.materials.map((material) => (material ? find('MA', material) : undefined)),
  }));
  const omissions = new Omissions();
  for (const [[name], feature] of result.undrawn) omissions.add(feature, name);
  return { shapes, omissions };
}

function meshOf(record: MeshRecord, arrays: Buffer): Mesh {
  const copy = ([start, count]: Span): ArrayBuffer => new Uint8Array(arrays.subarray(start, start + 4 * count)).buffer;
  const corners = new Int32Array(copy(record.corners));
  const attributes = new Map<AttributeName, Attribute>([
    ['normal', { domain: 'corner', width: 3, values: new Float32Array(copy(record.normals)) }],
    ['material', { domain: 'face', width: 1, values: Float32Array.from(new Int32Array(copy(record.slots))) }],
  ]);
  for (const [name, [domain, span]] of Object.entries(record.layers)) {
    const [width, values] = [name.startsWith('uv:') ? 2 : 4, new Float32Array(copy(span))];
    attributes.set(name as LayerName, {
      domain: 'corner',
      width,
      values: domain === 'POINT' ? gather(values, width, corners) : values,
    });
  }
  return {
    positions: new Float32Array(copy(record.positions)),
    corners,
    sizes: new Int32Array(copy(record.sizes)),
    attributes,
  };
}
