import { join } from 'node:path';
import { AssetFiles } from '../../src/engine/base/asset-files.ts';
import { createLoadContext } from '../../src/engine/formats/load-context.ts';
import { sceneSubject } from '../../src/engine/look/scenes/scene-subject.ts';
import { fileSize } from '../../src/fileio/index.ts';
import { scratchFolder } from './folders.ts';

/** A scene, given as an object or as text, with `others` beside it. */
export function openScene(scene, others = {}) {
  const content = typeof scene === 'string' ? scene : JSON.stringify(scene, undefined, 1);
  const all = { ...others, 'a.scene.json': content };
  const folder = scratchFolder(all);
  const files = new AssetFiles(
    Object.keys(all).map((path) => ({ path, location: join(folder, path), size: fileSize(join(folder, path)) })),
  );
  const warnings = [];
  const context = createLoadContext(files, { size: 32, onWarning: (warning) => warnings.push(warning) });
  return { ...sceneSubject('a.scene.json', context, 32), warnings };
}

export const shotOf = async (scene, others = {}, { frame = 1, ...view } = {}) =>
  openScene(scene, others).shotAt(frame, { aspect: 1, ...view });
