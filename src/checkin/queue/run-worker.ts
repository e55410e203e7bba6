import { thisHost } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { causeOf } from '../../repo/explain.ts';
import { hasOwnThumbnails } from '../../repo/records/thumbnails.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { lazyRenderer, type PreviewOptions, previewVersion } from '../previews/previews.ts';
import type { PreviewChoices } from '../previews/settings.ts';
import { PREVIEW_CHOICES, pickChoices } from './choices.ts';
import { renderPart } from './farm-parts.ts';
import { DEFAULT_LEASE_MS, type JobQueue, type Perform } from './job-queue.ts';
import { findTarget } from './target.ts';
import { Work } from './work.ts';

export interface WorkerOptions extends Task {
  /** Return once no job is waiting or running. */
  drain?: boolean;
  /** How long this worker may be silent before its job is given to another. Default 30. */
  leaseSeconds?: number;
}

/** Takes jobs until `signal` says to stop, and returns how many were done and how many failed. */
export async function runWorker(
  workspace: Workspace,
  queue: JobQueue,
  { signal = new AbortController().signal, drain = false, leaseSeconds, onNotice }: WorkerOptions = {},
): Promise<{ done: number; failed: number }> {
  const counts = { done: 0, failed: 0 };
  await using renderer = lazyRenderer();
  const perform: Perform = async ({ id, work }, stop) => {
    try {
      const warnings = await doWork(workspace, work, { renderer, signal: stop });
      counts.done++;
      onNotice?.(text.farm.worker.jobDone(id, text.farm.describe(work)));
      return warnings;
    } catch (error) {
      stop.throwIfAborted();
      counts.failed++;
      onNotice?.(text.farm.worker.jobFailed(id, causeOf(error)));
      throw error;
    }
  };
  const leaseMs = leaseSeconds === undefined ? DEFAULT_LEASE_MS : leaseSeconds * 1000;
  await queue.work(perform, { signal, drain, leaseMs, onNotice, name: `${thisHost()}-${process.pid}` });
  return counts;
}

/** Whoever can write to the queue can have written the job. */
async function doWork(
  workspace: Workspace,
  given: unknown,
  tools: Pick<PreviewOptions, 'renderer' | 'signal'>,
): Promise<string[]> {
  const work = Work.safeParse(given).data;
  if (!work) throw new SqError('bad-file', text.farm.badJob);
  const target = await findTarget(workspace, work);
  if (work.kind === 'frames') return renderPart(workspace, target, work, tools.signal);
  if (hasOwnThumbnails(target.asset, target.version)) return [];
  const choices: PreviewChoices = pickChoices(work.choices, PREVIEW_CHOICES);
  return (await previewVersion(workspace, target, { ...choices, ...tools, reuse: true })).warnings;
}
