import { posix } from 'node:path';
import { messageOf, SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Scene } from '../scene/scene.ts';
import { checkLimit } from './limits.ts';
import type { LoadContext } from './load-context.ts';

type ModelLoader = (path: string, context: LoadContext) => Promise<Scene>;

/** Richest first, for an asset that holds one model in several formats. A loader is imported only when it is needed. */
const FORMATS: readonly [extensions: string[], importLoader: () => Promise<ModelLoader>][] = [
  [['glb', 'gltf'], async () => (await import('./gltf/load-gltf.ts')).loadGltf],
  [['usd', 'usda', 'usdc', 'usdz'], async () => (await import('./usd/load-usd.ts')).loadUsd],
  [['obj'], async () => (await import('./obj/load-obj.ts')).loadObj],
  [['fbx'], async () => (await import('./fbx/load-fbx.ts')).loadFbx],
  [['dae'], async () => (await import('./collada/load-collada.ts')).loadCollada],
  [['3mf'], async () => (await import('./3mf/load-3mf.ts')).load3mf],
  [['ply'], async () => (await import('./ply/load-ply.ts')).loadPly],
  [['stl'], async () => (await import('./stl.ts')).loadStl],
];

/** In lower case, without the dot. */
export const MODEL_EXTENSIONS: readonly string[] = FORMATS.flatMap(([extensions]) => extensions);

/** Reads a model of any supported format. Whatever is wrong with the file, the failure is an `SqError` that names it. */
export async function loadModel(path: string, context: LoadContext): Promise<Scene> {
  const extension = posix.extname(path).slice(1).toLowerCase();
  const format = FORMATS.find(([extensions]) => extensions.includes(extension));
  if (!format) throw new SqError('bad-file', text.models.unknownFormat(path, MODEL_EXTENSIONS));
  const size = context.files.size(path);
  if (size === 0) throw new SqError('bad-file', text.models.emptyFile(path));
  checkLimit('bytes', size, path);

  const [load, { checkScene }] = await Promise.all([format[1](), import('./check-scene.ts')]);
  try {
    return checkScene(await load(path, context), path, context);
  } catch (cause) {
    throw cause instanceof SqError
      ? cause
      : new SqError('bad-file', text.models.damaged(path, messageOf(cause)), { cause });
  }
}
