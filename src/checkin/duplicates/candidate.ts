import type { FoundAsset } from '../../repo/search/found-asset.ts';

/** An asset's latest version, as far as it is compared. */
export interface Candidate {
  found: FoundAsset;
  bytes: number;
  /** Its files' hashes, sorted, without licences, readmes and empty files. None for a version that Squirrel stored. */
  contents: string[];
  /** Of its rendered poster. */
  signature?: Uint8Array;
}
