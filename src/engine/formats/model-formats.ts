// Apart from load-model.ts, so that a command can tell a model by its name without carrying the loaders.
import { posix } from 'node:path';

/** Richest first, for an asset that holds one model in several formats. */
const FORMATS = [
  ['gltf', ['glb', 'gltf']],
  ['usd', ['usd', 'usda', 'usdc', 'usdz']],
  ['obj', ['obj']],
  ['fbx', ['fbx']],
  ['collada', ['dae']],
  ['3mf', ['3mf']],
  ['ply', ['ply']],
  ['stl', ['stl']],
  ['3ds', ['3ds']],
  ['alembic', ['abc']],
  ['step', ['step', 'stp']],
  ['iges', ['iges', 'igs']],
  ['dxf', ['dxf']],
] as const;

export type ModelFormat = (typeof FORMATS)[number][0];

/** In lower case, without the dot. */
export const MODEL_EXTENSIONS: readonly string[] = FORMATS.flatMap(([, extensions]) => extensions);
export const MODEL_EXTENSION = new RegExp(`\\.(${MODEL_EXTENSIONS.join('|')})$`, 'i');

/** Of several exports of one model, the lowest keeps most of its look. */
export const formatRank = (path: string): number =>
  MODEL_EXTENSIONS.indexOf(posix.extname(path).slice(1).toLowerCase());

/** Caches, CAD data and old formats, which more often lie beside the model that is meant than stand for it. */
export const isLastResort = (path: string): boolean => formatRank(path) > MODEL_EXTENSIONS.indexOf('stl');

export function modelFormatOf(path: string): ModelFormat | undefined {
  const written = posix.extname(path).slice(1).toLowerCase();
  return FORMATS.find(([, extensions]) => extensions.some((extension) => extension === written))?.[0];
}
