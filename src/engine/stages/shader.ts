import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { LoadContext } from '../formats/load-context.ts';
import { listMaterialX, type OfferedMaterial } from '../formats/materialx/load-materialx.ts';
import { buildMaterial } from '../formats/obj/load-mtl.ts';
import { parseMtl } from '../formats/obj/parse-mtl.ts';
import { renderOwnShot } from './own-shot.ts';
import { shaderBallShot } from './shader-ball-shot.ts';
import type { Stage } from './stage.ts';

/** The first material of a MaterialX or MTL file, on the shader ball. */
export const shaderStage: Stage = async ({ files: [path] }, context) => {
  const materials = /\.mtl$/i.test(path) ? listMtl(path, context) : listMaterialX(path, context);
  if (materials.length === 0) throw new SqError('bad-file', text.looks.noMaterial(path));
  if (materials.length > 1) context.warn(text.looks.firstMaterialShown(path, materials.length, materials[0].name));
  await renderOwnShot(shaderBallShot(await materials[0].load()), context);
  return { materials: materials.length };
};

function listMtl(path: string, context: LoadContext): OfferedMaterial[] {
  const entries = parseMtl(context.files.read(path), path);
  return entries.map((entry) => ({ name: entry.name, load: () => buildMaterial(entry, context) }));
}
