// One rendering process for all viewers, and a memory of what it made last.
import { loadRenderer } from '../../engine/heavy.ts';
import type { JobOf, Renderer, ResultOf, TaskName } from '../../engine/types.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { sha256Of } from '../../repo/store/digest.ts';
import { ending } from './ending.ts';

const MOST_WAITING = 32;
const MOST_KEPT = { bytes: 256 * 2 ** 20, results: 2000 };
const SECONDS_FOR_ONE = 120;
/** The process keeps the memory of its largest job, so it ends when nobody is looking. */
const IDLE_MILLISECONDS = 60_000;

/** By the hash of the job, which names its files by theirs. The one used longest ago comes first. */
const kept = new Map<string, { result: Promise<object>; bytes: number }>();
let renderer: Renderer | undefined;
let idle: NodeJS.Timeout | undefined;
let waiting = 0;

function endRenderer(): void {
  renderer?.[Symbol.dispose]();
  renderer = undefined;
}
ending.signal.addEventListener('abort', endRenderer);

/** Jobs run in turn, and those who ask for the same one share it. `tag` changes whenever the result could. */
export async function madeOnDemand<Name extends TaskName>(
  task: Name,
  job: JobOf<Name>,
): Promise<ResultOf<Name> & { tag: string }> {
  const tag = sha256Of(JSON.stringify([task, job]));
  const entry = kept.get(tag) ?? { result: perform(task, job), bytes: 0 };
  kept.delete(tag);
  kept.set(tag, entry);
  try {
    const result = (await entry.result) as ResultOf<Name>;
    entry.bytes = bytesIn(result);
    forgetOldest();
    return { ...result, tag };
  } catch (error) {
    kept.delete(tag);
    throw error;
  }
}

async function perform<Name extends TaskName>(task: Name, job: JobOf<Name>): Promise<ResultOf<Name>> {
  if (waiting >= MOST_WAITING) throw new SqError('interrupted', text.viewing.tooManyWaiting);
  waiting++;
  clearTimeout(idle);
  try {
    const { startRenderer } = await loadRenderer();
    renderer ??= startRenderer({ seconds: SECONDS_FOR_ONE });
    return await renderer.perform(task, job);
  } finally {
    if (--waiting === 0) idle = setTimeout(endRenderer, IDLE_MILLISECONDS).unref();
  }
}

function bytesIn(value: unknown): number {
  if (value instanceof Uint8Array) return value.length;
  return value instanceof Object ? Object.values(value).reduce<number>((sum, part) => sum + bytesIn(part), 0) : 0;
}

function forgetOldest(): void {
  let total = [...kept.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  for (const [tag, { bytes }] of kept) {
    if (total <= MOST_KEPT.bytes && kept.size <= MOST_KEPT.results) return;
    kept.delete(tag);
    total -= bytes;
  }
}
