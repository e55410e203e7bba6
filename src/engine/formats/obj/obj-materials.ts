import { posix } from 'node:path';
import { messageOf } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Material } from '../../scene/material.ts';
import type { LoadContext } from '../load-context.ts';
import { buildMaterial } from './load-mtl.ts';
import { type MtlEntry, parseMtl } from './parse-mtl.ts';
import type { ObjFile } from './parse-obj.ts';

/** The materials that an OBJ file's faces use, by the names it calls them. Only their maps are decoded. */
export async function loadObjMaterials(
  file: ObjFile,
  path: string,
  context: LoadContext,
): Promise<Map<string, Material>> {
  const names = new Set([...file.parts.map((part) => part.material), ...file.lines.materials]);
  const entries = findLibraries(file, path, context).flatMap((library) => readLibrary(library, context));
  const exact = new Map(entries.map((entry) => [entry.name, entry]));
  const folded = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
  // Scanning tools write one material and no `usemtl`.
  if (entries.length === 1 && names.size === 1) exact.set('', entries[0]);

  const materials = new Map<string, Material>();
  const loading = [...names].map(async (name) => {
    const entry = exact.get(name) ?? folded.get(name.toLowerCase());
    if (entry) materials.set(name, await buildMaterial(entry, context));
    else if (entries.length > 0 && !NO_MATERIAL.test(name)) context.warn(text.models.missingMaterial(path, name));
  });
  await Promise.all(loading);
  return materials;
}

/** What exporters write for faces that have no material. */
const NO_MATERIAL = /^(|\(null\)|none|default)$/i;

/** `mtllib` takes a list, but exporters write one name with spaces. A renamed pair keeps the old name inside. */
function findLibraries(file: ObjFile, path: string, context: LoadContext): string[] {
  const find = (written: string): string | undefined => context.files.resolve(written.replace(/^"|"$/g, ''), path);
  const namesake = (): string | undefined => find(`${posix.parse(path).name}.mtl`);
  const found = [...new Set(file.libraries)].flatMap((line) => {
    const whole = find(line);
    if (whole) return [whole];
    return line.split(/(?<=\.mtl"?)\s+/i).flatMap((written) => {
      const library = find(written) ?? namesake();
      if (!library) context.warn(text.models.missingLibrary(path, written));
      return library ?? [];
    });
  });
  const unnamed = file.libraries.length === 0 && file.parts.some((part) => part.material) ? namesake() : undefined;
  return unnamed ? [unnamed] : [...new Set(found)];
}

/** A broken library costs only the materials. */
function readLibrary(path: string, context: LoadContext): MtlEntry[] {
  try {
    return parseMtl(context.files.read(path), path);
  } catch (error) {
    context.warn(messageOf(error));
    return [];
  }
}
