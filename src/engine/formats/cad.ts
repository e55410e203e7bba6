// STEP and IGES, which Open CASCADE turns into triangles.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { gunzipSync } from 'node:zlib';
import { builtFile } from '../../fileio/built-file.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { checkLimit } from '../base/limits.ts';
import { memoize } from '../base/memoize.ts';
import { createMaterial, type Material } from '../scene/material.ts';
import type { Instance, Scene } from '../scene/scene.ts';
import type { LoadContext } from './load-context.ts';
import { buildParts } from './mesh/polygon-mesh.ts';
import { recentre } from './mesh/recentre.ts';
import { modelFormatOf } from './model-formats.ts';
import { narrowText } from './text-scanner.ts';

/** In world space and in millimetres. Colours are linear. */
interface CadMesh {
  name: string;
  color?: number[];
  /** Runs of triangles. */
  brep_faces: { first: number; last: number; color: number[] | null }[];
  attributes: { position: { array: number[] }; normal?: { array: number[] } };
  index: { array: number[] };
}

type Reader = (content: Uint8Array, parameters: object) => { success: boolean; meshes: CadMesh[] };
type OpenCascade = Record<'ReadStepFile' | 'ReadIgesFile', Reader>;

/** The library accepts a file that was cut short, so its last line is looked for here. */
const FORMATS = {
  step: { name: 'STEP', reader: 'ReadStepFile', start: /ISO-10303-21\s*;/, end: /END-ISO-10303-21/ },
  iges: { name: 'IGES', reader: 'ReadIgesFile', start: /^.{72}[SG][ 0]{6}1/m, end: /^S[ \d]{7}G[ \d]{7}D.*T[ 0]{6}1/m },
} as const;
const SNIFFED_BYTES = 16_384;
/** Fine enough that a small hole is round. */
const MESHING = { linearDeflectionType: 'bounding_box_ratio', linearDeflection: 0.001, angularDeflection: 0.35 };
const ROUGHNESS = 0.4;

export async function loadCad(path: string, { files }: LoadContext): Promise<Scene> {
  checkLimit('cadBytes', files.size(path), path);
  const format = FORMATS[modelFormatOf(path) === 'step' ? 'step' : 'iges'];
  const content = narrowText(files.read(path));
  if (!format.start.test(content.toString('latin1', 0, SNIFFED_BYTES))) {
    throw new SqError('bad-file', text.models.wrongFormat(path, format.name));
  }
  if (!format.end.test(content.subarray(-SNIFFED_BYTES).toString('latin1'))) {
    throw new SqError('bad-file', text.models.truncated(path));
  }
  const { success, meshes } = (await startOpenCascade())[format.reader](content, MESHING);
  if (!success) throw new SqError('bad-file', text.models.damaged(path, format.name));

  const materialOf = memoize((color: string): Material => {
    const [red, green, blue] = color.split(',').map(Number);
    // Pure black is the colour of a drawing's lines, and nobody's choice for a part.
    return createMaterial({ roughness: ROUGHNESS, ...(red + green + blue > 0 && { baseColor: [red, green, blue] }) });
  });
  return { instances: meshes.flatMap((mesh) => partsOf(mesh, materialOf, path)), lights: [], cameras: [], up: 'z' };
}

/** One part for each colour. */
function partsOf(mesh: CadMesh, materialOf: (color: string) => Material, path: string): Instance[] {
  const { positions, worldFromObject } = recentre(Float64Array.from(mesh.attributes.position.array));
  const sizes = new Uint8Array(mesh.index.array.length / 3).fill(3);
  const colors = [...new Set([mesh, ...mesh.brep_faces].map(({ color }) => color?.join() ?? mesh.color?.join() ?? ''))];
  const groups = new Int32Array(sizes.length);
  for (const { first, last, color } of mesh.brep_faces)
    if (color) groups.fill(colors.indexOf(color.join()), first, last + 1);
  const layers = { normals: { values: mesh.attributes.normal?.array ?? [] } };
  return buildParts({ positions, corners: mesh.index.array, sizes, groups, layers }, path).map(
    ({ group, geometry }) => ({
      name: mesh.name,
      geometry,
      material: materialOf(colors[group]),
      worldFromObject,
    }),
  );
}

/** Afresh for each file, since its memory never shrinks and a bad file can leave it in any state. */
function startOpenCascade(): Promise<OpenCascade> {
  const script = builtFile('occt/occt-import-js.js');
  const create = compileFunction(`${readFileSync(script, 'utf8')}; return occtimportjs;`, [
    'require',
    '__dirname',
    '__filename',
  ]);
  const wasmBinary = gunzipSync(readFileSync(builtFile('occt/occt-import-js.wasm.gz')));
  const silence = (): void => {};
  return create(createRequire(script), dirname(script), script)({ wasmBinary, print: silence, printErr: silence });
}
