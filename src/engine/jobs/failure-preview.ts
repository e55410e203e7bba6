// Apart from preview.ts, so that the command can draw it for a crashed renderer without carrying the whole engine.
import { text } from '../../messages/text.ts';
import { AssetFiles } from '../base/asset-files.ts';
import { drawCard } from '../image/card-picture.ts';
import { EncodingSink } from './encoding-sink.ts';
import type { Preview, PreviewJob } from './preview-job.ts';
import { cardOf } from './previewers/cards/card-text.ts';

/** The card that stands in for a preview that could not be made. It reads no file. */
export async function renderFailure(
  { name, plan, settings, ...job }: PreviewJob,
  reason: string,
  files = new AssetFiles(job.files),
): Promise<Preview> {
  const picture = drawCard({ ...cardOf(plan, files, name), reason }, settings.size);
  const sink = new EncodingSink(settings);
  await sink.poster(picture);
  await sink.frame(0, picture);
  const warnings = [text.previews.noPreview(plan.files[0] ?? name, reason)];
  return { ...(await sink.finish()), status: 'card', facts: {}, warnings, used: files.use() };
}
