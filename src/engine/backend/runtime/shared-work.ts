// How threads share work out. Each claims the next piece from an atomic counter, and no piece depends on who does it.
import type { Address, Kernels, TaskKernel } from './kernels.ts';
import type { LentPicture } from './picture-lender.ts';

export interface Task {
  kernel: TaskKernel;
  argument: Address;
  /** The kernel runs once for each index below this. Default: 1. */
  count?: number;
}

export interface FrameTask {
  frame: Address;
  width: number;
  height: number;
}

/** Indices into a job's counters. */
const CLAIMED = 0;
const FINISHED = 1;
export const FAILED = 2;

export type Job =
  | { type: 'tasks'; counters: Int32Array; workspace: Address; tasks: Task[] }
  /** A frame counts as finished once it has been handed on; at most `lead` may be claimed beyond those. */
  | { type: 'frames'; counters: Int32Array; workspace: Address; picture: Address; orders: FrameTask[]; lead: number };

export type Report = { index: number; lent: LentPicture } | { failure: string };

export const createCounters = (): Int32Array => new Int32Array(new SharedArrayBuffer(12));

export const claim = (counters: Int32Array): number => Atomics.add(counters, CLAIMED, 1);

export function finish(counters: Int32Array): void {
  Atomics.add(counters, FINISHED, 1);
  Atomics.notify(counters, FINISHED);
}

export function waitUntilFinished(counters: Int32Array, count: number): void {
  for (
    let done = Atomics.load(counters, FINISHED);
    done < count && !Atomics.load(counters, FAILED);
    done = Atomics.load(counters, FINISHED)
  ) {
    Atomics.wait(counters, FINISHED, done);
  }
}

/** After each piece of its own, `onProgress` hears how many all threads have finished. */
export function runTasks(
  kernels: Kernels,
  tasks: readonly Task[],
  counters: Int32Array,
  onProgress?: (finished: number) => void,
): void {
  let next = claim(counters);
  let start = 0;
  for (const { kernel, argument, count = 1 } of tasks) {
    for (; next < start + count; next = claim(counters)) {
      kernels[kernel](argument, next - start);
      finish(counters);
      onProgress?.(Atomics.load(counters, FINISHED));
    }
    start += count;
  }
}
