import { text } from '../../messages/text.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import { causeOf } from '../../repo/explain.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { NO_PREVIEW, type PreviewOutcome } from '../previews/previews.ts';
import type { PreviewChoices } from '../previews/settings.ts';
import { PREVIEW_CHOICES, pickChoices } from './choices.ts';
import { openQueue } from './open-queue.ts';
import { targetOf } from './target.ts';
import type { Work } from './work.ts';

/** Leaves a version's previews to a worker. If the shared queue cannot be reached, the local one takes the job. */
export async function queuePreview(
  workspace: Workspace,
  target: AssetVersion,
  choices: PreviewChoices,
): Promise<{ preview: PreviewOutcome; warnings: string[] }> {
  const work: Work = { kind: 'preview', ...(await targetOf(target)), choices: pickChoices(choices, PREVIEW_CHOICES) };
  const addTo = async (address?: string): Promise<PreviewOutcome> => {
    await using queue = await openQueue(workspace, address);
    const [{ id }] = await queue.add([work]);
    queue.wake();
    return { ...NO_PREVIEW, status: 'queued', job: id };
  };
  try {
    return { preview: await addTo(), warnings: [] };
  } catch (error) {
    return { preview: await addTo('local'), warnings: [text.farm.queuedLocally(causeOf(error))] };
  }
}
