import type { Asset } from '../../repo/asset.ts';
import type { Metadata } from '../../repo/records/annotations.ts';
import type { SourceFile } from '../../repo/store/intake.ts';
import type { Arrival } from '../../repo/sync/site.ts';
import type { Trace } from '../references/trace-source.ts';

/** A version that is about to be stored, as rules and hooks see it. */
export interface Candidate {
  asset: Asset;
  kind: string;
  /** The files that come from outside the repository. A revert has none. */
  trace?: Trace;
  /** The files that are kept from a stored version: those carried forward, or all of a revert's or a push's. */
  kept: {
    version: number;
    files: SourceFile[];
    /** In place of the manifest of a version that is being pushed. */
    recorded?: Arrival['recorded'];
  };
  notes?: string;
  /** What is added to the asset's own, in the stored form. */
  keywords?: readonly string[];
  metadata?: Metadata;
  pins?: readonly string[];
}

export const filesOf = ({ trace, kept }: Candidate): SourceFile[] => [...(trace?.files ?? []), ...kept.files];
