import { posix } from 'node:path';
import { text } from '../../messages/text.ts';
import { drawCard } from '../image/card-picture.ts';
import type { Picture, PictureSink } from '../image/picture.ts';
import type { Stage, StageContext, StagePlan } from './stage.ts';

export const cardStage: Stage = async (plan, context) => {
  await showCard(plan, context);
  return {};
};

/** The last resort: the main file's type and name, the size of the version, and why there is no picture. */
export function showCard(
  plan: StagePlan,
  { files, name, settings, sink }: StageContext,
  reason?: string,
): Promise<void> {
  const [main = name] = plan.files;
  const bytes = files.paths.reduce((total, path) => total + files.size(path), 0);
  const detail = text.images.cardDetail(files.paths.length, bytes);
  return showStill(
    sink,
    drawCard({ type: fileTypeOf(main), title: posix.basename(main), detail, reason }, settings.size),
  );
}

/** One picture as both the poster and the only frame. */
export async function showStill(sink: PictureSink, picture: Picture): Promise<void> {
  await sink.poster(picture);
  await sink.frame(0, picture);
}

export const fileTypeOf = (path: string): string => posix.extname(path).slice(1).toUpperCase();
