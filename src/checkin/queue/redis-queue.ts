import { setTimeout as sleep } from 'node:timers/promises';
import { type Job as BullJob, Queue, WaitingError, Worker } from 'bullmq';
import { Redis, type RedisOptions } from 'ioredis';
import { errorCode } from '../../fileio/index.ts';
import { messageOf, SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { causeOf } from '../../repo/explain.ts';
import {
  isPending,
  isStopped,
  JOBS_KEPT,
  type Job,
  type JobQueue,
  type JobState,
  MAX_ATTEMPTS,
  type Perform,
  POLL_MS,
  type WorkerRules,
} from './job-queue.ts';
import { Work } from './work.ts';

/** BullMQ has no state for a cancelled job, so the job itself says so, and the worker that has it gives it up. */
type Data = { work: Work; isCancelled?: boolean };
type Entry = BullJob<Data, string[]>;

const QUEUE_NAME = 'sq';
/** How long Redis may take over anything. A publish waits this long before it turns to the local queue. */
const PATIENCE_MS = 3000;
const RECONNECT_MS = 1000;
const JOBS_AT_ONCE = 500;
/**
 * Where BullMQ counts the workers that died on a job, and notes that they were too many (`moveStalledJobsToWait.lua`).
 * Its own retry resets neither.
 */
const STALL_FIELDS = ['stc', 'defa'];

export class RedisQueue implements JobQueue {
  readonly location: string;
  readonly #url: URL;
  readonly #client: Redis;
  #queue?: Queue<Data, string[]>;
  #lastError?: unknown;

  private constructor(url: URL) {
    this.#url = url;
    this.location = `${url.protocol}//${url.host}${url.pathname}`;
    this.#client = this.#connection({ lazyConnect: true, maxRetriesPerRequest: 0 });
  }

  /** Throws if Redis does not answer. */
  static async open(url: URL): Promise<RedisQueue> {
    const opened = new RedisQueue(url);
    try {
      await opened.#patiently(() => opened.#client.connect());
      opened.#queue = new Queue<Data, string[]>(QUEUE_NAME, { connection: opened.#client }).on(
        'error',
        () => undefined,
      );
      await opened.#ask((queue) => queue.waitUntilReady());
      return opened;
    } catch (error) {
      await opened[Symbol.asyncDispose]();
      throw error;
    }
  }

  async add(works: readonly Work[]): Promise<Job[]> {
    const opts = { removeOnComplete: JOBS_KEPT, removeOnFail: JOBS_KEPT };
    const entries = works.map((work) => ({ name: work.kind, data: { work }, opts }));
    const added = await inBatches(entries, (batch) => this.#ask((queue) => queue.addBulk(batch)));
    return added.map((entry) => jobOf(entry, entry.data.work, 'waiting'));
  }

  async list(ids?: readonly string[]): Promise<Job[]> {
    const all = (): Promise<string[]> =>
      this.#ask((queue) => queue.getRanges(['waiting', 'active', 'completed', 'failed'], 0, -1));
    const wanted = ids ?? [...new Set(await all())].sort((a, b) => Number(a) - Number(b));
    const found = await inBatches(wanted, (batch) => Promise.all(batch.map((id) => this.#find(id))));
    return found.flatMap((each) => each?.job ?? []);
  }

  async cancel(id: string): Promise<boolean> {
    const found = await this.#find(id);
    if (!found || !isPending(found.job)) return false;
    await this.#ask(() => found.entry.updateData({ work: found.job.work, isCancelled: true }));
    return true;
  }

  async retry(id: string): Promise<boolean> {
    const found = await this.#find(id);
    if (!found || !isStopped(found.job)) return false;
    await this.#ask(async (queue) => {
      await found.entry.updateData({ work: found.job.work });
      await this.#client.hdel(queue.toKey(id), ...STALL_FIELDS);
      if (await found.entry.isFailed())
        await found.entry.retry('failed', { resetAttemptsMade: true, resetAttemptsStarted: true });
    });
    return true;
  }

  /** Whoever runs the farm starts its workers. */
  wake(): void {}

  async work(perform: Perform, rules: WorkerRules): Promise<void> {
    const connection = this.#connection({ maxRetriesPerRequest: null });
    let inHand: Promise<unknown> = Promise.resolve();
    const take = (entry: Entry, token?: string): Promise<string[]> => {
      const running = this.#run(entry, token, perform, rules);
      inHand = running.catch(() => undefined);
      return running;
    };
    const worker = new Worker<Data, string[]>(QUEUE_NAME, take, {
      connection,
      name: rules.name,
      lockDuration: rules.leaseMs,
      stalledInterval: rules.leaseMs / 2,
      maxStalledCount: MAX_ATTEMPTS - 1,
    });
    worker.on('error', () => undefined);
    let isConnected = true;
    const tell = (nowConnected: boolean, message: string) => (): void => {
      if (isConnected !== nowConnected) rules.onNotice?.(message);
      isConnected = nowConnected;
    };
    connection.on('reconnecting', tell(false, text.farm.connectionLost(this.location)));
    connection.on('ready', tell(true, text.farm.connectionBack(this.location)));

    const hasPending = (): Promise<boolean> =>
      this.#ask((queue) => queue.getJobCountByTypes('waiting', 'active')).then(Boolean, () => true);
    while (!rules.signal.aborted && (!rules.drain || (await hasPending()))) await sleep(POLL_MS);
    // Without Redis the job in hand cannot be given back. Its lease then runs out, as after a kill.
    await this.#patiently(() => Promise.all([worker.close(!isConnected), inHand])).catch(() => undefined);
    connection.disconnect();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#client.disconnect();
  }

  async #run(entry: Entry, token: string | undefined, perform: Perform, { signal }: WorkerRules): Promise<string[]> {
    const id = entry.id ?? '';
    if (entry.data.isCancelled) throw new Error(text.farm.states.cancelled);
    const isCancelled = (): Promise<boolean> =>
      this.#find(id).then(
        (found) => found?.entry.timestamp === entry.timestamp && found.entry.data.isCancelled === true,
        () => false,
      );
    const stop = new AbortController();
    const watch = setInterval(async () => (signal.aborted || (await isCancelled())) && stop.abort(), POLL_MS);
    try {
      signal.throwIfAborted();
      return await perform({ id, work: entry.data.work }, stop.signal);
    } catch (error) {
      if (!(signal.aborted || stop.signal.aborted) || (await isCancelled())) throw new Error(causeOf(error));
      await entry.moveToWait(token);
      throw new WaitingError();
    } finally {
      clearInterval(watch);
    }
  }

  /** What is not a job of ours is left out, and so is one that Redis has dropped from all of its lists. */
  async #find(id: string): Promise<{ entry: Entry; job: Job } | undefined> {
    if (!/^\d+$/.test(id)) return undefined;
    // The state first: a job that has ended by then has its outcome too.
    const [state, entry] = await this.#ask(
      async (queue) => [await queue.getJobState(id), await queue.getJob(id)] as const,
    );
    const work = Work.safeParse(entry?.data?.work).data;
    return entry && work && state !== 'unknown' ? { entry, job: jobOf(entry, work, state) } : undefined;
  }

  #connection(options: RedisOptions): Redis {
    const settings = {
      ...options,
      connectTimeout: PATIENCE_MS,
      disconnectTimeout: 0,
      retryStrategy: () => RECONNECT_MS,
    };
    const client = new Redis(this.#url.href, settings);
    return client.on('error', (error) => {
      this.#lastError = error;
      // ioredis would carry on in database 0, among the jobs of whoever uses that.
      if (isRefusedDatabase(error)) client.disconnect(true);
    });
  }

  #ask<T>(question: (queue: Queue<Data, string[]>) => Promise<T>): Promise<T> {
    return this.#patiently(() => question(this.#queue as Queue<Data, string[]>));
  }

  /** A server that accepts the connection and then says nothing meets no timeout but this one. */
  async #patiently<T>(action: () => Promise<T>): Promise<T> {
    const waiting = new AbortController();
    const giveUp = sleep(PATIENCE_MS, undefined, { signal: waiting.signal }).then(() =>
      Promise.reject(new Error(text.sync.silent)),
    );
    try {
      return await Promise.race([action(), giveUp]);
    } catch (error) {
      const cause = (this.#client.status !== 'ready' && this.#lastError) || error;
      const said = messageOf(cause) || (errorCode(cause) ?? '');
      const reason = isRefusedDatabase(cause) ? text.farm.noDatabase(this.#client.options.db ?? 0, said) : said;
      throw new SqError('io', text.farm.unreachable(this.location, reason));
    } finally {
      waiting.abort();
    }
  }
}

const isRefusedDatabase = (error: unknown): boolean =>
  (error as { command?: { name?: string } } | undefined)?.command?.name === 'select';

function jobOf(entry: Entry, work: Work, bullState: string): Job {
  const named: Record<string, JobState> = { active: 'running', completed: 'done', failed: 'failed' };
  const state = entry.data.isCancelled && bullState !== 'completed' ? 'cancelled' : (named[bullState] ?? 'waiting');
  const reason = /^job stalled/.test(entry.failedReason) ? text.farm.workersDied : entry.failedReason;
  return {
    id: entry.id ?? '',
    work,
    state,
    added: new Date(entry.timestamp).toISOString(),
    attempts: entry.attemptsStarted,
    worker: entry.processedBy ?? null,
    error: state === 'failed' ? reason : null,
    warnings: Array.isArray(entry.returnvalue) ? entry.returnvalue.map(String) : [],
  };
}

async function inBatches<Item, Result>(
  items: readonly Item[],
  action: (batch: Item[]) => Promise<Result[]>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += JOBS_AT_ONCE) {
    results.push(...(await action(items.slice(start, start + JOBS_AT_ONCE))));
  }
  return results;
}
