// A queue that needs no service: a file for each job, in `pending/` and then in `finished/`.
import { spawn } from 'node:child_process';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { builtFile } from '../../fileio/built-file.ts';
import {
  acquireLock,
  announce,
  isAbandoned,
  listFolder,
  makeFolder,
  remove,
  saveAtomically,
  uniqueToken,
} from '../../fileio/index.ts';
import { language, text } from '../../messages/text.ts';
import { causeOf } from '../../repo/explain.ts';
import { FORMAT, formatJson, readJsonFile, unlessDamaged } from '../../repo/records/json-file.ts';
import { sha256Of } from '../../repo/store/digest.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import {
  isPending,
  isStopped,
  JOBS_KEPT,
  type Job,
  type JobQueue,
  MAX_ATTEMPTS,
  type Perform,
  POLL_MS,
  type WorkerRules,
} from './job-queue.ts';
import type { Work } from './work.ts';

type Shelf = 'pending' | 'finished';

/** `lease` names the presence file of the worker that is running it. */
type Stored = Job & { format: number; lease?: string };

export class LocalQueue implements JobQueue {
  readonly location: string;
  /** Held by the background worker, so that there is only one. */
  readonly backgroundLock: string;

  constructor(readonly workspace: Workspace) {
    // A job means something only to a worker that knows the same repositories.
    this.location = join(dirname(workspace.libraryFolder), 'jobs', sha256Of(workspace.repoListFile).slice(0, 8));
    this.backgroundLock = join(this.location, '.background');
  }

  add(works: readonly Work[]): Promise<Job[]> {
    return this.#locked(() => {
      const known = [...this.#ids('pending'), ...this.#ids('finished')];
      const first = known.reduce((top, id) => Math.max(top, Number(id)), 0) + 1;
      const fresh = {
        state: 'waiting',
        added: new Date().toISOString(),
        attempts: 0,
        worker: null,
        error: null,
      } as const;
      const jobs = works.map((work, index) => ({ id: String(first + index), work, ...fresh, warnings: [] }));
      for (const job of jobs) this.#save({ format: FORMAT, ...job });
      return jobs;
    });
  }

  async list(ids?: readonly string[]): Promise<Job[]> {
    const wanted = ids ?? [...new Set([...this.#ids('pending'), ...this.#ids('finished')])].sort(byNumber);
    return wanted.flatMap((id) => this.#read(id) ?? []).map(({ format: _, lease: __, ...job }) => job);
  }

  cancel(id: string): Promise<boolean> {
    return this.#change(id, isPending, { state: 'cancelled' });
  }

  retry(id: string): Promise<boolean> {
    return this.#change(id, isStopped, { state: 'waiting', attempts: 0, error: null });
  }

  hasPending(): boolean {
    return this.#ids('pending').some((id) => this.#read(id) !== undefined);
  }

  /** The worker looks once more after giving up its lock, so a job that is added as it ends is not missed. */
  wake(): void {
    const isAwake = listFolder(this.backgroundLock).some(({ name }) => !isAbandoned(join(this.backgroundLock, name)));
    if (isAwake || !this.hasPending()) return;
    // Patterns do not survive JSON, and a worker scans no source.
    const settings = JSON.stringify({ workspace: { ...this.workspace, config: { skipPatterns: [] } }, language });
    spawn(process.execPath, [builtFile('background-worker.js'), settings], {
      cwd: this.location,
      detached: true,
      stdio: 'ignore',
      windowsHide: true,
    })
      // The job stays, and the next call tries again.
      .on('error', () => undefined)
      .unref();
  }

  async work(perform: Perform, rules: WorkerRules): Promise<void> {
    while (!rules.signal.aborted) {
      const hasPending = this.hasPending();
      if (!hasPending && rules.drain) return;
      if (!hasPending || !(await this.#takeOne(perform, rules))) await sleep(POLL_MS);
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {}

  /** False if others have taken every job. */
  async #takeOne(perform: Perform, rules: WorkerRules): Promise<boolean> {
    const lease = uniqueToken();
    makeFolder(join(this.location, 'workers'));
    using _presence = announce(this.#leaseFile(lease));
    const job = await this.#locked(() => this.#claim(lease, rules.name));
    if (job) await this.#run(job, perform, rules);
    return job !== undefined;
  }

  #claim(lease: string, worker: string): Stored | undefined {
    for (const { name } of listFolder(join(this.location, 'workers'))) {
      if (isAbandoned(this.#leaseFile(name))) remove(this.#leaseFile(name));
    }
    for (const id of this.#ids('pending')) {
      const job = this.#read(id);
      if (job?.state === 'waiting')
        return this.#save({ ...job, state: 'running', attempts: job.attempts + 1, worker, lease });
      // One that has outlived its last worker is still on the wrong shelf.
      if (job && job.state !== 'running') this.#save(job);
    }
    return undefined;
  }

  async #run(job: Stored, perform: Perform, { signal }: WorkerRules): Promise<void> {
    const isOurs = (now?: Stored): boolean => now?.state === 'running' && now.lease === job.lease;
    const stop = new AbortController();
    const watch = setInterval(() => (signal.aborted || !isOurs(this.#read(job.id))) && stop.abort(), POLL_MS);
    const outcome = await perform(job, stop.signal).then(
      (warnings): Partial<Job> => ({ state: 'done', warnings }),
      (error): Partial<Job> =>
        signal.aborted ? { state: 'waiting', attempts: job.attempts - 1 } : { state: 'failed', error: causeOf(error) },
    );
    clearInterval(watch);
    await this.#change(job.id, isOurs, outcome);
    for (const id of this.#ids('finished').slice(0, -JOBS_KEPT)) remove(this.#file('finished', id));
  }

  #change(id: string, applies: (job: Stored) => boolean, changes: Partial<Job>): Promise<boolean> {
    return this.#locked(() => {
      const job = this.#read(id);
      if (job === undefined || !applies(job)) return false;
      this.#save({ ...job, ...changes });
      return true;
    });
  }

  /** A job whose worker has died is waiting again. */
  #read(id: string): Stored | undefined {
    const read = (shelf: Shelf): Stored | undefined =>
      unlessDamaged(() => readJsonFile<Stored>(this.#file(shelf, id), (job) => job.id === id && 'kind' in job.work));
    const job = /^\d+$/.test(id) ? (read('pending') ?? read('finished')) : undefined;
    if (job?.state !== 'running' || !isAbandoned(this.#leaseFile(job.lease ?? 'none'))) return job;
    return job.attempts < MAX_ATTEMPTS
      ? { ...job, state: 'waiting' }
      : { ...job, state: 'failed', error: text.farm.workersDied };
  }

  /** Written before the old file goes, so a kill in between can only make the job be done again. Needs the lock. */
  #save(job: Stored): Stored {
    const [shelf, other]: Shelf[] = isPending(job) ? ['pending', 'finished'] : ['finished', 'pending'];
    saveAtomically(this.#file(shelf, job.id), formatJson(job));
    remove(this.#file(other, job.id));
    return job;
  }

  async #locked<T>(action: () => T): Promise<T> {
    for (const shelf of ['pending', 'finished']) makeFolder(join(this.location, shelf));
    using _lock = await acquireLock(join(this.location, '.lock'));
    return action();
  }

  #ids(shelf: Shelf): string[] {
    return listFolder(join(this.location, shelf))
      .flatMap(({ name }) => /^(\d+)\.json$/.exec(name)?.[1] ?? [])
      .sort(byNumber);
  }

  #file(shelf: Shelf, id: string): string {
    return join(this.location, shelf, `${id}.json`);
  }

  #leaseFile(lease: string): string {
    return join(this.location, 'workers', lease);
  }
}

const byNumber = (a: string, b: string): number => Number(a) - Number(b);
