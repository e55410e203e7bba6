import { isDeepStrictEqual } from 'node:util';
import type { Work } from './work.ts';

export type JobState = 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';

export interface Job {
  /** A queue that has lost its data gives the same ids again, so compare jobs with `isSameJob`. */
  id: string;
  work: Work;
  state: JobState;
  /** ISO 8601. */
  added: string;
  /** How often a worker has begun it. */
  attempts: number;
  /** The last to begin it, as `host-pid`. */
  worker: string | null;
  error: string | null;
  warnings: string[];
}

export interface WorkerRules {
  /** Ends the work. The job in hand goes back to waiting. */
  signal: AbortSignal;
  name: string;
  /** Return once no job is waiting or running. */
  drain: boolean;
  /** How long Redis lets the worker be silent before its job goes to another. On one machine, a death is known at once. */
  leaseMs: number;
  onNotice?: (message: string) => void;
}

/** Does a job and returns its warnings, or throws. `signal` says that it was cancelled, or that the worker is ending. */
export type Perform = (job: Pick<Job, 'id' | 'work'>, signal: AbortSignal) => Promise<string[]>;

/**
 * A job is done at least once: if its worker dies another takes it, so doing it twice must be harmless. A job that
 * throws has failed until somebody retries it. No call but `work` waits long for a service that does not answer.
 */
export interface JobQueue extends AsyncDisposable {
  /** Its folder, or its URL without the password. */
  location: string;
  add(works: readonly Work[]): Promise<Job[]>;
  /** Oldest first. With `ids`, those of them that are known. */
  list(ids?: readonly string[]): Promise<Job[]>;
  /** False unless it was waiting or running. */
  cancel(id: string): Promise<boolean>;
  /** False unless it had failed or been cancelled. */
  retry(id: string): Promise<boolean>;
  /** Sees to it that somebody works on what is waiting, where that is up to us. */
  wake(): void;
  /** Takes jobs, one at a time. */
  work(perform: Perform, rules: WorkerRules): Promise<void>;
}

/** A job that has outlived this many workers is probably what kills them. */
export const MAX_ATTEMPTS = 3;
/** Of finished jobs, this many are remembered. */
export const JOBS_KEPT = 1000;
export const POLL_MS = 250;
export const DEFAULT_LEASE_MS = 30_000;

export const isSameJob = (a: Job, b: Job): boolean =>
  a.id === b.id && a.added === b.added && isDeepStrictEqual(a.work, b.work);

export const isPending = ({ state }: Job): boolean => state === 'waiting' || state === 'running';

/** It ended without being done, and can be retried. */
export const isStopped = ({ state }: Job): boolean => state === 'failed' || state === 'cancelled';
