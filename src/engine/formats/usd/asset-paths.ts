import { AssetPath, type PrimSpec, stringsOf, type Value } from './layer.ts';
import { isPackage, parseLayer } from './parse-layer.ts';

/**
 * Every path to another file that a text or binary layer holds, once each and as written: sublayers, references,
 * payloads, value clips and asset-valued attributes, in all variants and time samples. Large arrays are not decoded.
 *
 * A path may hold `<UDIM>`. Of `kit.usdz[chair.usd]`, only the package is given. A package needs no other file, so it
 * has none. Throws `SqError` when the bytes are not a sound layer.
 */
export function usdAssetPaths(bytes: Uint8Array): string[] {
  if (isPackage(bytes)) return [];
  const root = parseLayer(bytes);
  const written = [...stringsOf(root.metadata.get('subLayers')), ...pathsInPrim(root)];
  return [...new Set(written.map((path) => splitAssetPath(path).file))].filter((path) => path !== '');
}

/** Separates the file from what may follow it: a path inside a package, or arguments for the file's reader. */
export function splitAssetPath(written: string): { file: string; suffix: string } {
  const end = written.search(/(?<=\.usdz)\[|:SDF_FORMAT_ARGS:/i);
  return end < 0 ? { file: written, suffix: '' } : { file: written.slice(0, end), suffix: written.slice(end) };
}

/** Metadata such as `assetInfo` names files without needing them, so only `clips` is searched. */
function* pathsInPrim(prim: PrimSpec): Generator<string> {
  for (const { explicit, prepend, add, append } of [prim.references ?? {}, prim.payload ?? {}]) {
    for (const target of [explicit, prepend, add, append].flat()) if (target) yield target.asset;
  }
  yield* pathsInValue(prim.metadata.get('clips'));
  for (const { typeName, values } of prim.properties.values()) {
    if (typeName.startsWith('asset')) for (const value of values) yield* pathsInValue(value());
  }
  for (const set of prim.variants?.values() ?? []) for (const variant of set.values()) yield* pathsInPrim(variant);
  for (const child of prim.children.values()) yield* pathsInPrim(child);
}

function* pathsInValue(value: Value | undefined): Generator<string> {
  if (value instanceof AssetPath) yield value.written;
  else if (value instanceof Map || Array.isArray(value)) for (const item of value.values()) yield* pathsInValue(item);
}
