// What the library promises of an ingest. It names no type from inside, so that no change there can alter it unnoticed.
import type { Task } from '../../repo/task.ts';
import type { PublishOptions } from '../publish/contract.ts';

export interface IngestOptions extends Task {
  /** A repository or a category. Default: the category of each asset's kind, in the default repository. */
  uri?: string;
  /** For every asset, beside those that its pack gives. */
  keywords?: readonly string[];
  metadata?: Readonly<Record<string, string>>;
  /** Default `now`: all posters, then all turntables. With `queue`, a worker renders them after the call has returned. */
  preview?: 'now' | 'queue' | 'none';
  previewSettings?: PublishOptions['previewSettings'];
  /** The code page of file names in old archives, such as `shift_jis`. Default: a guess for each archive. */
  encoding?: string;
  /** Report what would happen, and change nothing. */
  dryRun?: boolean;
  /** Write the plan to this CSV file, and change nothing else. */
  savePlan?: string;
  /** Run the plan in this CSV file. No paths may be given with it. */
  plan?: string;
}

/** One version of one asset. */
export interface IngestedVersion {
  uri: string;
  version: number;
  /** `unchanged`: an earlier run stored it. `duplicate`: `uri` has this content from somewhere else. */
  status: 'new' | 'unchanged' | 'duplicate';
  /** model, scene, shader, texture, light or other. */
  kind: string;
  /** Its main file, or its folder. A path goes on into an archive: `/downloads/kit.zip/crate.obj`. */
  source: string;
  files: string[];
  keywords: string[];
  /** An SPDX identifier. */
  license: string | null;
}

export type SkipReason =
  | 'system'
  | 'backup'
  | 'conflict'
  | 'unfinished'
  | 'hidden'
  | 'cache'
  | 'ignored'
  | 'repository'
  | 'link'
  | 'special'
  | 'unsafe'
  | 'replaced'
  | 'archive'
  | 'unrelated'
  | 'duplicate'
  | 'unplanned'
  | 'worked-on'
  | 'failed';

export interface SkippedFile {
  /** A file, or a folder that was left out whole. */
  source: string;
  reason: SkipReason;
  /** 1, or how many files the folder holds. */
  files: number;
}

export interface Ingested {
  dryRun: boolean;
  assets: IngestedVersion[];
  skipped: SkippedFile[];
  /** Why files were skipped as `failed`. */
  failures: { source: string; error: string }[];
  /** Of input files, which in an archive are its entries: `total` is the sum of the others. */
  files: { total: number; stored: number; present: number; skipped: number };
  /** New content, previews aside. 0 in a dry run. */
  bytesStored: number;
  warnings: string[];
}
