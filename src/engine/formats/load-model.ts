import { messageOf, SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { checkLimit } from '../base/limits.ts';
import type { Scene } from '../scene/scene.ts';
import type { LoadContext } from './load-context.ts';
import { MODEL_EXTENSIONS, type ModelFormat, modelFormatOf } from './model-formats.ts';

type ModelLoader = (path: string, context: LoadContext) => Promise<Scene>;

/** A loader is imported only when it is needed. */
const LOADERS: Record<ModelFormat, () => Promise<ModelLoader>> = {
  gltf: async () => (await import('./gltf/load-gltf.ts')).loadGltf,
  usd: async () => (await import('./usd/load-usd.ts')).loadUsd,
  obj: async () => (await import('./obj/load-obj.ts')).loadObj,
  fbx: async () => (await import('./fbx/load-fbx.ts')).loadFbx,
  collada: async () => (await import('./collada/load-collada.ts')).loadCollada,
  '3mf': async () => (await import('./3mf/load-3mf.ts')).load3mf,
  ply: async () => (await import('./ply/load-ply.ts')).loadPly,
  stl: async () => (await import('./stl.ts')).loadStl,
  '3ds': async () => (await import('./3ds/load-3ds.ts')).load3ds,
  alembic: async () => (await import('./alembic/load-alembic.ts')).loadAlembic,
  step: async () => (await import('./cad.ts')).loadCad,
  iges: async () => (await import('./cad.ts')).loadCad,
  dxf: async () => (await import('./dxf/load-dxf.ts')).loadDxf,
};

const WITHOUT_UP_AXIS: readonly ModelFormat[] = ['obj', 'ply', 'stl', '3ds', 'dxf'];

/** Reads a model of any supported format. Whatever is wrong with the file, the failure is an `SqError` that names it. */
export async function loadModel(path: string, context: LoadContext): Promise<Scene> {
  const scene = await loadModelAsWritten(path, context);
  const format = modelFormatOf(path);
  if (!format || !WITHOUT_UP_AXIS.includes(format)) return scene;
  const { guessUp, SIGNED_BYTES } = await import('./up-axis.ts');
  return { ...scene, up: guessUp(scene, format, context.files.head(path, SIGNED_BYTES)) };
}

/** The same, with the format's usual up axis where the file states none. A scene file relies on that not changing. */
export async function loadModelAsWritten(path: string, context: LoadContext): Promise<Scene> {
  const format = modelFormatOf(path);
  if (!format) throw new SqError('bad-file', text.models.unknownFormat(path, MODEL_EXTENSIONS));
  const size = context.files.size(path);
  if (size === 0) throw new SqError('bad-file', text.models.emptyFile(path));
  // Of a cache, only one frame is read at a time.
  if (format !== 'alembic') checkLimit('bytes', size, path);

  const [load, { checkScene }] = await Promise.all([LOADERS[format](), import('./check-scene.ts')]);
  try {
    return checkScene(await load(path, context), path, context);
  } catch (cause) {
    throw cause instanceof SqError
      ? cause
      : new SqError('bad-file', text.models.damaged(path, messageOf(cause)), { cause });
  }
}
