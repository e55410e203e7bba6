// What the library promises of working copies. It names no type from inside.
import type { Task } from '../../repo/task.ts';

/** Whose file stays where both have changed it. The user's own is never lost: it is set aside. */
export type Preference = 'mine' | 'theirs';

export interface CheckoutOptions extends Task {
  /** Also claim the asset, so that colleagues cannot publish to it. */
  lock?: boolean;
  /** Needed for a folder whose files differ from the version's. */
  prefer?: Preference;
}

export interface UpdateOptions extends Task {
  /** A number or a pin. Default: the latest. */
  version?: number | string;
  /** Decides the conflicts under the given paths. By default they wait. */
  prefer?: Preference;
}

/** A colleague's change that the working copy has yet to take. */
export interface Waiting {
  path: string;
  change: 'added' | 'modified' | 'removed';
  author: string | null;
  version: number;
}

/** A version, and what it changed of the one that it was made from. */
export interface NewerVersion {
  version: number;
  author: string | null;
  /** ISO 8601. */
  time: string;
  added: string[];
  modified: string[];
  removed: string[];
}

/** Paths of files are within the working copy, with forward slashes. */
export interface Updated {
  uri: string;
  /** The working copy's folder. */
  path: string;
  /** Its base now, and before. `from` is `null` for a new working copy. */
  version: number;
  from: number | null;
  /** The versions that the base was made without, and whose changes have now been taken in. */
  merged: number[];
  added: string[];
  modified: string[];
  removed: string[];
  /** The user's files that were preferred to a colleague's change. */
  mine: string[];
  /** The user's files that were moved out of the way, and where they are. */
  setAside: { path: string; location: string }[];
  /** Both have changed these. They are as the user left them; `theirs` is the colleague's file, to be read only. */
  conflicts: (Waiting & { theirs: string | null })[];
  /** These could not be written, as when a file is open. */
  failures: (Waiting & { message: string })[];
  /** False while there are conflicts or failures. A publish is refused until an update has dealt with them. */
  ok: boolean;
  warnings: string[];
}

export interface CheckedOut extends Updated {
  files: number;
  locked: boolean;
}

/** How a working copy stands to its asset. */
export interface WorkingCopyStatus {
  path: string;
  /** `null` if the asset no longer has that version. */
  base: number | null;
  latest: number;
  /** The versions that it lacks. Of more than 20, the last. */
  newer: NewerVersion[];
  waiting: Waiting[];
  /** Whether a publish would be accepted without force. */
  upToDate: boolean;
}
