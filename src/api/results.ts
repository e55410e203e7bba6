// What the library returns: plain data, with the fields of `--json`. Paths on disk are absolute.

import type { Pictures, Reference, Resolved } from '../checkin/publish/contract.ts';
import type { WorkingCopyStatus } from '../checkin/working-copy/contract.ts';

export type { Ingested, IngestedVersion, SkippedFile, SkipReason } from '../checkin/ingest/contract.ts';
export type { Pictures, Published, Reference, Resolved } from '../checkin/publish/contract.ts';
export type {
  CheckedOut,
  NewerVersion,
  Updated,
  Waiting,
  WorkingCopyStatus,
} from '../checkin/working-copy/contract.ts';
export type { Inbox, InboxItem, Post, Posted, Remark, Review, Status, Stroke, Thread } from '../repo/review/remark.ts';

export interface Repository {
  name: string;
  root: string;
}

export interface Exported {
  path: string;
  bytes: number;
  /** The names of the animations. */
  clips: string[];
  warnings: string[];
}

export interface Pinned {
  uri: string;
  /** In upper case. */
  pin: string;
  version: number;
  /** Where it pointed before. */
  previous: number | null;
  locked: boolean;
  warnings: string[];
}

export interface Copied extends Omit<Resolved, 'path'> {
  /** The folder of the copy. */
  path: string;
  files: number;
  dependencies: Resolved[];
  warnings: string[];
}

/** What a publish of a folder would change. Paths are within the version. */
export interface FolderStatus {
  uri: string;
  /** What it is compared with: a working copy's base, or else the latest. `null` if there is none yet. */
  version: number | null;
  added: string[];
  modified: string[];
  removed: string[];
  changed: boolean;
  /** Only of a working copy. */
  workingCopy?: WorkingCopyStatus;
  warnings: string[];
}

export interface LockChange {
  uri: string;
  /** The origin of the clone, if it has been told. */
  remote: string | null;
  warnings: string[];
}

export interface AssetSummary {
  uri: string;
  name: string;
  kind: string;
  latest: number;
  versions: number[];
  /** In upper case, like the keys of `metadata` and `pins`. */
  keywords: string[];
  metadata: Record<string, string>;
  pins: Record<string, number>;
  poster: string | null;
  /** What the check-in found out, such as `triangles` or `resolution`. */
  facts: Record<string, number | string | string[]>;
  notes: string;
}

/** An asset, with one of its versions in full. */
export interface AssetDetails extends AssetSummary {
  version: number;
  /** The version that it was made from, if that is known. */
  base: number | null;
  /** The version's folder. */
  versionPath: string;
  /** If so, that folder holds only a note until `resolve` is called. */
  packed: boolean;
  packedVersions: number[];
  author: string | null;
  /** ISO 8601. */
  time: string;
  /** Paths are within the version, with forward slashes. */
  files: { path: string; size: number; sha256: string | null }[];
  references: Reference[];
  preview: Pictures;
  lockedPins: string[];
}

export interface Previewed {
  uri: string;
  version: number;
  preview: Pictures;
  warnings: string[];
}

export interface Redrawn {
  previews: Previewed[];
  /** A sentence for each version that had to keep its old pictures. */
  failures: string[];
}

export interface Packed {
  assets: { uri: string; versions: number[]; bytesSaved: number }[];
  /** In all of them. */
  versions: number;
  bytesSaved: number;
  /** False if an asset had to be left alone. The warnings say why. */
  ok: boolean;
  warnings: string[];
}

export interface Unpacked {
  /** Those that were packed. */
  versions: Resolved[];
}

export interface SearchHit extends AssetSummary {
  /** `exact`: it has the words as typed. `related`: other words stand for some. `partial`: it lacks those in `missing`. */
  match: 'exact' | 'related' | 'partial';
  missing?: string[];
}

export interface SearchResult {
  /** The number of matches, on all pages. */
  total: number;
  /** Best first. */
  hits: SearchHit[];
  /** No asset has every word, and the hits are those that come nearest. Only with `loose`. */
  partial: boolean;
  corrections: { typed: string; used: string }[];
  warnings: string[];
}

export interface Rendered {
  /** What was written. `content` is `image` or the name of a pass, and a movie has no `frame`. */
  files: { path: string; content: string; frame?: number }[];
  frames: number[];
  width: number;
  height: number;
  warnings: string[];
}
