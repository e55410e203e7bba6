// What the library takes. The types are spelled out, so that no change inside can alter them unnoticed.
import type { UpAxis } from '../checkin/publish/contract.ts';
import type { Draft } from '../repo/review/remark.ts';
import type { Task } from '../repo/task.ts';

export type { IngestOptions } from '../checkin/ingest/contract.ts';
export type { PublishOptions, UpAxis } from '../checkin/publish/contract.ts';
export type { CheckoutOptions, Preference, UpdateOptions } from '../checkin/working-copy/contract.ts';

export interface WorkspaceOptions {
  /** Keeps settings, cache and the default repository under one folder. Default: `SQ_HOME`, else the platform's places. */
  home?: string;
  /** What relative paths start from. Default: the current directory. */
  directory?: string;
}

export interface RepositoryOptions {
  /** What URIs call it. Default: the name it gives itself, else the folder's. */
  name?: string;
  /** Make the folder a repository if it is none. */
  create?: boolean;
}

export interface PinOptions extends Task {
  /** Lock the pin, so that it cannot be moved or deleted. */
  lock?: boolean;
}

export interface ExportOptions extends Task {
  /** Which of a folder's or an asset's files to export. */
  file?: string;
  up?: UpAxis;
  /** The longest side of a texture: a power of two from 64 to 4096, which is the default. */
  textureSize?: number;
  /** Store large opaque textures as JPEG. */
  compact?: boolean;
  /** Replace a file that is there. */
  force?: boolean;
}

export interface GetOptions extends Task {
  /** Replace files that differ. Otherwise any such file stops the copy before it starts. */
  force?: boolean;
  /** Also copy the versions that it uses, into `deps/`. */
  withDependencies?: boolean;
  /** Rewrite the paths in the copies so that they lead to the right files. */
  relink?: boolean;
}

export interface LockOptions extends Task {
  /** What a colleague who is refused will read. */
  note?: string;
  /** Take over, or break, a colleague's lock. */
  force?: boolean;
}

export interface PackOptions extends Task {
  /** So many of the newest versions stay plain. Default 1. */
  keep?: number;
  /** Only versions older than this: `12h`, `30d`, `8w`, `6m` or `1y`. */
  olderThan?: string;
  /** Work out what it would save, and change nothing. */
  dryRun?: boolean;
}

export interface SearchOptions extends Task {
  /** By name. Default: all that can be reached. */
  repositories?: readonly string[];
  /** Default 20. `Infinity` gives every match. */
  limit?: number;
  /** How many of the best to skip. */
  offset?: number;
  /** Find only the words as they are typed: no other endings, synonyms or longer words, and no corrected typos. */
  exact?: boolean;
  /** If no asset has every word, give those that have some. */
  loose?: boolean;
}

/** What is left out comes from the scene file, then from the defaults. */
export interface RenderOptions extends Task {
  /** Which of a folder's or an asset's files to show. */
  file?: string;
  /** `"1920x1080"`, or the width alone, which keeps the scene's proportions. */
  size?: number | string;
  /** `"1-48"`, `"1-48x2"` or `"1,5,9"`. For a turntable or a movie, one number is how many. */
  frames?: number | string;
  /** One whole turn in the course of the frames. */
  turntable?: boolean;
  /** The name of one of the scene's cameras. */
  camera?: string;
  /** `"X,Y,WIDTH,HEIGHT"` in pixels from the top left: only this part is rendered and written. */
  region?: string;
  mode?: 'quick' | 'raycast' | 'raytrace' | 'wire' | 'hiddenLine' | 'sketch';
  quality?: 'draft' | 'standard' | 'high' | 'final';
  /** For `final`: the most paths for a pixel, and their length. */
  samples?: number;
  bounces?: number;
  /** Passes such as `normal`, each to a file of its own. */
  aov?: readonly string[];
  /** `studio`, `white`, `black` or `#rrggbb`, in place of transparency. */
  background?: string;
  up?: UpAxis;
  /** For a movie. */
  fps?: number;
  /** Give up after this long. By default there is no limit. */
  seconds?: number;
}

export interface CommentOptions extends Task, Pick<Draft, 'replyTo' | 'frame' | 'drawing'> {}

export interface StatusOptions extends Task, Pick<Draft, 'text' | 'reviewers'> {}

export interface InboxOptions extends Task {
  /** Default: this account. */
  user?: string;
  /** How many changes. Default 50. */
  limit?: number;
}
