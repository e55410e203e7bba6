import { assetAt } from '../asset.ts';
import { type AssetRecord, summaryOf } from '../cache/asset-record.ts';
import { type Facts, visibleFacts } from '../records/preview-record.ts';
import type { Repository } from '../repository.ts';
import type { Status } from '../review/remark.ts';
import type { AssetSummary } from '../summary.ts';

/** An asset in a list of results. All but the summary is about its latest version. */
export interface FoundAsset extends AssetSummary {
  author: string | null;
  /** ISO 8601. */
  time: string | null;
  notes: string;
  facts: Facts;
  /** Of its review, if it has one. */
  status?: Status;
}

export function foundAsset(repository: Repository, path: string, record: AssetRecord): FoundAsset {
  const latest = record.versions.at(-1);
  return {
    ...summaryOf(assetAt(repository, path), record),
    author: latest?.author ?? null,
    time: latest?.time || null,
    notes: latest?.notes ?? '',
    facts: visibleFacts(record.facts),
    ...(latest?.review?.status && { status: latest.review.status }),
  };
}
