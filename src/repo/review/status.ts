// A version's status follows from its remarks. No clock decides it, since two machines' clocks need not agree.
import type { AssetVersion } from '../asset.ts';
import { type Remark, STATUSES, type Status } from './remark.ts';
import { readRemarks } from './remark-files.ts';

/** What the cache keeps of a version's remarks. */
export interface ReviewSummary {
  status?: Status;
  /** Of the last remark. */
  time: string;
}

/** The statuses that no other has replaced. There are several if they were set apart. The last one holds. */
export function standingStatuses(remarks: readonly Remark[]): Remark[] {
  const statuses = remarks.filter(({ status }) => status !== undefined);
  const replaced = new Set(statuses.flatMap(({ replaces = [] }) => replaces));
  const rank = ({ status }: Remark): number => STATUSES.indexOf(status as Status);
  return statuses.filter(({ id }) => !replaced.has(id)).sort((a, b) => rank(a) - rank(b));
}

export const statusIn = (remarks: readonly Remark[]): Status | undefined => standingStatuses(remarks).at(-1)?.status;

/** `undefined` for a version that nobody has said anything about. */
export function summariseReview(target: AssetVersion): ReviewSummary | undefined {
  const { remarks } = readRemarks(target);
  return remarks.length > 0 ? { status: statusIn(remarks), time: remarks[remarks.length - 1].time } : undefined;
}
