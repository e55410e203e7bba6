// Assets whose posters are nearly the same, as after a change of format or size. The signatures, which know only colour
// and outline, name the pairs that are worth a look; the posters themselves decide.
import { setImmediate as breathe } from 'node:timers/promises';
import { loadPosterLikeness } from '../../engine/heavy.ts';
import { groupBy } from '../../repo/group-by.ts';
import { readPoster } from '../../repo/records/read-poster.ts';
import type { Task } from '../../repo/task.ts';
import type { Candidate } from './candidate.ts';

/** The most by which the signatures of near-duplicates differ. */
const NEAR = 80;
/** These keep the work linear, however many assets resemble one another. */
const MAX_NEIGHBOURS = 1_000;
const MAX_LOOKS = 12;

interface Signed {
  candidate: Candidate;
  signature: Uint8Array;
  /** Two places differ by no more than their signatures do. */
  place: number;
}

/** Groups, and the assets in each, keep the order of `candidates`. */
export async function lookAlikes(candidates: readonly Candidate[], task: Task): Promise<Candidate[][]> {
  const { areAlike, glimpseOf } = await loadPosterLikeness();
  const leaders = new Map<Candidate, Candidate>();
  const glimpses = new Map<Candidate, ReturnType<typeof glimpseOf>>();
  const glimpse = (candidate: Candidate): ReturnType<typeof glimpseOf> => {
    const known = glimpses.get(candidate) ?? glimpseOf(readPoster(candidate.found.poster));
    glimpses.set(candidate, known);
    return known;
  };
  let done = 0;
  for (const kind of groupBy(candidates, ({ found }) => found.kind)) {
    const row = kind.flatMap(signed).sort((a, b) => a.place - b.place);
    for (const [at, { candidate }] of row.entries()) {
      if (done++ % 100 === 0) await breathe(undefined, { signal: task.signal });
      task.onProgress?.({ activity: 'verifying', done, total: candidates.length, unit: 'items' });
      for (const other of nearestBefore(row, at)) {
        if (!areAlike(await glimpse(candidate), await glimpse(other))) continue;
        leaders.set(candidate, leaders.get(other) ?? other);
        break;
      }
      glimpses.delete(row[at - MAX_NEIGHBOURS]?.candidate);
    }
    glimpses.clear();
  }
  return [...groupBy(candidates, (candidate) => (leaders.get(candidate) ?? candidate).found.path)];
}

function signed(candidate: Candidate): Signed[] {
  const { signature } = candidate;
  if (!signature) return [];
  // The signs are mixed, because a plain sum of the colour fractions is always the same.
  return [{ candidate, signature, place: signature.reduce((sum, byte, at) => sum + (at % 5 < 3 ? byte : -byte), 0) }];
}

function nearestBefore(row: readonly Signed[], at: number): Candidate[] {
  const { signature, place } = row[at];
  const near: { candidate: Candidate; distance: number }[] = [];
  for (let index = at - 1; index >= Math.max(0, at - MAX_NEIGHBOURS) && place - row[index].place <= NEAR; index--) {
    const other = row[index].signature;
    let distance = 0;
    for (let byte = 0; byte < signature.length && distance <= NEAR; byte++)
      distance += Math.abs(signature[byte] - other[byte]);
    if (distance <= NEAR) near.push({ candidate: row[index].candidate, distance });
  }
  return near
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MAX_LOOKS)
    .map(({ candidate }) => candidate);
}
