import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { JobQueue } from './job-queue.ts';
import { LocalQueue } from './local-queue.ts';

/** The queue that `SQ_QUEUE` names: a Redis URL, or by default the user's own on this machine. */
export async function openQueue(workspace: Workspace, address = process.env.SQ_QUEUE?.trim()): Promise<JobQueue> {
  if (!address || address === 'local') return new LocalQueue(workspace);
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname || !['redis:', 'rediss:'].includes(url.protocol)) throw new SqError('usage', text.farm.badQueue);
  // ioredis takes any other text for database 0.
  const database = url.pathname.slice(1) || (url.searchParams.get('db') ?? '');
  if (!/^(\d+\/?)?$/.test(database)) throw new SqError('usage', text.farm.badDatabase);
  const { RedisQueue } = await import('./redis-queue.ts');
  return RedisQueue.open(url);
}
