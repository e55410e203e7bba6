import { posix } from 'node:path';
import { text } from '../../../../messages/text.ts';
import type { AssetFiles } from '../../../base/asset-files.ts';
import type { Card } from '../../../image/card-picture.ts';
import type { PreviewPlan } from '../previewer.ts';

export const fileTypeOf = (path: string): string => posix.extname(path).slice(1).toUpperCase();

/** The main file's type and name, and the size of the version. */
export function cardOf(plan: PreviewPlan, files: AssetFiles, assetName: string): Card {
  const [main = assetName] = plan.files;
  const bytes = files.paths.reduce((total, path) => total + files.size(path), 0);
  const detail = text.previews.cardDetail(files.paths.length, bytes);
  return { type: fileTypeOf(main), title: posix.basename(main), detail };
}
