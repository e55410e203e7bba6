// Looking at the queue, and changing its jobs.
import { setTimeout as sleep } from 'node:timers/promises';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Task } from '../../repo/task.ts';
import { isPending, isSameJob, isStopped, type Job, type JobQueue, POLL_MS } from './job-queue.ts';

/** With no ids, every job. It also starts the local worker again, should that have died. */
export async function showJobs(queue: JobQueue, ids: readonly string[] = []): Promise<Job[]> {
  const jobs = await queue.list(ids.length > 0 ? ids : undefined);
  const unknown = ids.find((id) => !jobs.some((job) => job.id === id));
  if (unknown !== undefined) throw new SqError('not-found', text.farm.jobUnknown(unknown, queue.location));
  queue.wake();
  return jobs;
}

/** With no ids, cancels every job that is still to be done, or retries every one that failed. */
export async function changeJobs(
  queue: JobQueue,
  action: 'cancel' | 'retry',
  ids: readonly string[] = [],
): Promise<Job[]> {
  const mayRetry = ids.length > 0 ? isStopped : ({ state }: Job): boolean => state === 'failed';
  const applies = action === 'cancel' ? isPending : mayRetry;
  const jobs = await showJobs(queue, ids);
  const unfit = jobs.find((job) => ids.length > 0 && !applies(job));
  if (unfit) throw new SqError('conflict', text.farm.cannot[action](unfit.id, text.farm.states[unfit.state]));
  const changed: string[] = [];
  for (const { id } of jobs.filter(applies)) if (await queue[action](id)) changed.push(id);
  const outcome = await queue.list(changed);
  queue.wake();
  return outcome;
}

/** Waits for these jobs, or with no ids for those that are still to be done, and returns them. */
export async function waitForJobs(queue: JobQueue, ids: readonly string[], task: Task): Promise<Job[]> {
  const jobs = (await showJobs(queue, ids)).filter((job) => ids.length > 0 || isPending(job));
  return followJobs(queue, jobs, task);
}

/** Returns these jobs once all have ended. */
export async function followJobs(queue: JobQueue, jobs: readonly Job[], { signal, onProgress }: Task): Promise<Job[]> {
  const latest = new Map(jobs.map((job) => [job.id, job]));
  for (let pending = jobs.filter(isPending); pending.length > 0; ) {
    onProgress?.({ activity: 'rendering', done: jobs.length - pending.length, total: jobs.length, unit: 'items' });
    queue.wake();
    await sleep(POLL_MS + pending.length, undefined, { signal });
    const now = await refreshJobs(queue, pending);
    for (const job of now) latest.set(job.id, job);
    pending = now.filter(isPending);
  }
  return [...latest.values()];
}

/** The jobs as they are now. One that the queue has lost counts as failed, even if its id now names another. */
export async function refreshJobs(queue: JobQueue, jobs: readonly Job[]): Promise<Job[]> {
  const known = new Map((await queue.list(jobs.map(({ id }) => id))).map((job) => [job.id, job]));
  return jobs.map((job) => {
    const now = known.get(job.id);
    return now && isSameJob(now, job) ? now : { ...job, state: 'failed', error: text.farm.jobLost(queue.location) };
  });
}
