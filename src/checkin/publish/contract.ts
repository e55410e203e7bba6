// What the library promises of a publish. `publish.ts` extends it for the command and the server.
// It names no type from inside, so that no change there can alter the promise unnoticed.
import type { Task } from '../../repo/task.ts';

export interface PublishOptions extends Task {
  /** Default: the asset this source went to before, else one named after it, in the category of its kind. */
  uri?: string;
  keywords?: readonly string[];
  metadata?: Readonly<Record<string, string>>;
  notes?: string;
  /** Pins to point at the new version. */
  pins?: readonly string[];
  /** Default `now`. With `queue`, a worker renders them after the call has returned. */
  preview?: 'now' | 'queue' | 'none';
  /** What is left out comes from the asset, the repository, then the defaults. */
  previewSettings?: {
    size?: number;
    frames?: number;
    quality?: 'draft' | 'standard' | 'high' | 'final';
    /** `studio`, `white`, `black` or `#rrggbb`. */
    background?: string;
    up?: UpAxis;
    /** How a model's poster is taken, as for `--view`. The asset remembers it. */
    view?: string;
    /** Which of the version's files to show. */
    file?: string;
  };
  /** Carry nothing forward from the previous version. */
  clean?: boolean;
  /** Bring in the files from elsewhere that the published ones refer to. */
  gather?: boolean;
  /** Store nothing if a file refers to one that is missing or outside. */
  strict?: boolean;
  /** Make no version if the files and references are those of the latest. */
  ifChanged?: boolean;
  /** From a working copy: publish even if its base is no longer the latest. */
  force?: boolean;
  /** Check the rules and report what would happen, and change nothing. */
  dryRun?: boolean;
}

export type UpAxis = 'auto' | 'x' | 'y' | 'z' | '-x' | '-y' | '-z';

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
  /** The version that it was made from; `null` for the first. */
  base: number | null;
  /** Of a new asset whose folder came from another. */
  copiedFrom: { uri: string; version: number } | null;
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
