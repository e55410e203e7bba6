import type { AssetFiles } from '../../base/asset-files.ts';
import { formatRank, MODEL_EXTENSION } from '../../formats/model-formats.ts';
import type { PrimSpec } from '../../formats/usd/layer.ts';
import { mostProminent, orElse } from './prominence.ts';

const SCENE_HEADER_BYTES = 262_144;

const USD_LAYER = /\.usd[ac]?$/i;
/** Layers that tie others together are small, and lie near the top. */
const LARGEST_READ_LAYER = 512 * 1024;
const MOST_READ_LAYERS = 200;
const MOST_READ_BYTES = 4 * 2 ** 20;
const MATERIAL_PRIMS = ['', 'Xform', 'Scope', 'Material', 'Shader', 'NodeGraph'];

/**
 * The model that a person would open, and all that no other brings in. None if there is only a USD material, as texture
 * libraries supply.
 */
export async function chooseModel(
  models: readonly string[],
  files: AssetFiles,
): Promise<{ main: string; roots: string[] } | undefined> {
  const layers = models.filter((path) => USD_LAYER.test(path));
  if (models.length === 1 && layers.length === 1 && (await isOnlyMaterial(layers[0], files))) return undefined;
  const uses = layers.length > 1 ? await layerUses(layers, files) : new Map<string, string[]>();
  const used = new Set([...uses.values()].flat());
  const roots = models.filter((path) => !used.has(path));
  const rank = (path: string): number => (uses.get(path)?.length ? -1 : formatRank(path));
  return { main: mostProminent(roots.length > 0 ? roots : models, files, rank), roots };
}

/** For each layer that was read, the other models it brings in. */
async function layerUses(layers: string[], files: AssetFiles): Promise<Map<string, string[]>> {
  const { usdAssetPaths } = await import('../../formats/usd/asset-paths.ts');
  const small = layers
    .map((path) => ({ path, depth: path.split('/').length, size: files.size(path) }))
    .filter(({ size }) => size <= LARGEST_READ_LAYER)
    .sort((a, b) => a.depth - b.depth || a.size - b.size);
  const uses = new Map<string, string[]>();
  let bytesRead = 0;
  for (const { path, size } of small.slice(0, MOST_READ_LAYERS)) {
    bytesRead += size;
    if (bytesRead > MOST_READ_BYTES) break;
    const written = orElse([], () => usdAssetPaths(files.read(path))).filter((each) => MODEL_EXTENSION.test(each));
    uses.set(
      path,
      written.flatMap((each) => files.resolve(each, path) ?? []).filter((other) => other !== path),
    );
  }
  return uses;
}

async function isOnlyMaterial(path: string, files: AssetFiles): Promise<boolean> {
  if (files.size(path) > LARGEST_READ_LAYER || !files.paths.some((other) => /\.mtlx$/i.test(other))) return false;
  const { parseLayer } = await import('../../formats/usd/parse-layer.ts');
  const isBare = (prim: PrimSpec): boolean =>
    MATERIAL_PRIMS.includes(prim.typeName ?? '') &&
    !(prim.references || prim.payload || prim.variants || prim.metadata.has('subLayers')) &&
    [...prim.children.values()].every(isBare);
  return orElse(false, () => isBare(parseLayer(files.read(path))));
}

/** A model with a camera and lights of its own, as far as the start of a glTF or USD text shows. */
export function isScene(path: string, files: AssetFiles): boolean {
  if (!/\.(glb|gltf|usda?)$/i.test(path)) return false;
  const head = orElse('', () => files.head(path, SCENE_HEADER_BYTES).toString('latin1').replaceAll('\0', ''));
  const hasCamera = /"cameras?"\s*:|\bdef Camera\b/.test(head);
  return hasCamera && /KHR_lights_punctual|\bdef \w+Light\b/.test(head);
}
