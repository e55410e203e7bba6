// What the library returns: plain data, with the fields of `--json`. Paths on disk are absolute.

export interface Repository {
  name: string;
  root: string;
}

/** One version of one asset. */
export interface Resolved {
  /** The asset's full URI, without the version. */
  uri: string;
  version: number;
  /** The version's folder. It is for reading only. */
  path: string;
}

export interface Pictures {
  poster: string | null;
  frames: string[];
  turntable: string | null;
}

/** A file of one version names something in another asset. */
export interface Reference {
  from: string;
  written: string;
  uri: string;
  version: number;
  pin?: string;
}

export interface Published extends Resolved {
  /** model, scene, shader, texture, light or other. */
  kind: string;
  files: number;
  /** How many of them come from the previous version. */
  carried: number;
  /** New content, previews aside. */
  bytesStored: number;
  /** `ifChanged` found nothing new, and `version` is the one that was there. */
  unchanged: boolean;
  dryRun: boolean;
  pins: string[];
  references: Reference[];
  preview: Pictures & { status: 'rendered' | 'card' | 'queued' | 'skipped' };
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
  /** The version's folder. */
  versionPath: string;
  author: string | null;
  /** ISO 8601. */
  time: string;
  /** Paths are within the version, with forward slashes. */
  files: { path: string; size: number; sha256: string | null }[];
  references: Reference[];
  preview: Pictures;
  lockedPins: string[];
}

export interface SearchResult {
  /** The number of matches, on all pages. */
  total: number;
  /** Best first. */
  hits: AssetSummary[];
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
