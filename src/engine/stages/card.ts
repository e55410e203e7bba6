import { posix } from 'node:path';
import { text } from '../../messages/text.ts';
import { drawCard } from '../image/card-picture.ts';
import type { Picture } from '../image/picture.ts';
import { letterbox } from './flat-image.ts';
import type { Stage, StageContext, Staged, StagePlan } from './stage.ts';

export const cardStage: Stage = async (plan, context) => stageCard(plan, context);

/** The last resort: the main file's type and name, the size of the version, and why there is no picture. */
export function stageCard(plan: StagePlan, { files, name }: StageContext, reason?: string): Staged {
  const [main = name] = plan.files;
  const bytes = files.paths.reduce((total, path) => total + files.size(path), 0);
  const detail = text.previews.cardDetail(files.paths.length, bytes);
  return stageStill((size) => drawCard({ type: fileTypeOf(main), title: posix.basename(main), detail, reason }, size));
}

/** One picture as both the poster and the only frame. `draw` is told the side of the largest square that fits. */
export function stageStill(draw: (size: number) => Picture): Staged {
  return {
    subject: { flatAt: (_, width, height) => letterbox(draw(Math.min(width, height)), width, height) },
    facts: {},
  };
}

export const fileTypeOf = (path: string): string => posix.extname(path).slice(1).toUpperCase();
