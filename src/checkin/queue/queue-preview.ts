import { text } from '../../messages/text.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import { causeOf } from '../../repo/explain.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { NO_PREVIEW, type PreviewOutcome } from '../previews/previews.ts';
import type { PreviewChoices } from '../previews/settings.ts';
import { PREVIEW_CHOICES, pickChoices } from './choices.ts';
import type { Job } from './job-queue.ts';
import { openQueue } from './open-queue.ts';
import { targetOf } from './target.ts';
import type { Work } from './work.ts';

export async function queuePreview(
  workspace: Workspace,
  target: AssetVersion,
  choices: PreviewChoices,
): Promise<{ preview: PreviewOutcome; warnings: string[] }> {
  const { jobs, warnings } = await queuePreviews(workspace, [target], choices);
  return { preview: { ...NO_PREVIEW, status: 'queued', job: jobs[0].id }, warnings };
}

/** Leaves versions' previews to a worker. If the shared queue cannot be reached, the local one takes the jobs. */
export async function queuePreviews(
  workspace: Workspace,
  targets: readonly AssetVersion[],
  chosen: PreviewChoices,
): Promise<{ jobs: Job[]; warnings: string[] }> {
  const choices = pickChoices(chosen, PREVIEW_CHOICES);
  const works: Work[] = [];
  for (const target of targets) works.push({ kind: 'preview', ...(await targetOf(target)), choices });
  const addTo = async (address?: string): Promise<Job[]> => {
    await using queue = await openQueue(workspace, address);
    const jobs = await queue.add(works);
    queue.wake();
    return jobs;
  };
  try {
    return { jobs: await addTo(), warnings: [] };
  } catch (error) {
    return { jobs: await addTo('local'), warnings: [text.farm.queuedLocally(causeOf(error))] };
  }
}
