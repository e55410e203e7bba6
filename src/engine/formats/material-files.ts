import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { LoadContext } from './load-context.ts';
import { listMaterialX, type OfferedMaterial } from './materialx/load-materialx.ts';
import { buildMaterial } from './obj/load-mtl.ts';
import { parseMtl } from './obj/parse-mtl.ts';

/** The materials of a MaterialX or MTL file: at least one. */
export function listMaterials(path: string, context: LoadContext): OfferedMaterial[] {
  const materials = /\.mtl$/i.test(path) ? listMtl(path, context) : listMaterialX(path, context);
  if (materials.length === 0) throw new SqError('bad-file', text.materials.noMaterial(path));
  return materials;
}

function listMtl(path: string, context: LoadContext): OfferedMaterial[] {
  const entries = parseMtl(context.files.read(path), path);
  return entries.map((entry) => ({ name: entry.name, load: () => buildMaterial(entry, context) }));
}
