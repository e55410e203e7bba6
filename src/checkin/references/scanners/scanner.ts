/** Something that a file names: a path, which may hold a tile or frame token, or an asset URI. */
export interface Mention {
  /** With the format's quoting and escapes undone, as the renderer looks it up. */
  written: string;
  /** A second reading: for programs that get the format's escapes wrong, or the absolute path beside a relative one. */
  literal?: string;
  /** Spelled in a legacy code page, which other programs will not match with the file's name. */
  isLegacy?: boolean;
  /** How many folders above the file must keep their names if it is gathered. */
  fixedFolders?: number;
}

export interface ScannedFile {
  /** Its path in the version. */
  path: string;
  location: string;
  size: number;
  signal?: AbortSignal;
}

/** What sq knows of one format. Neither function holds a large file in memory, and both may throw on bad content. */
export interface Scanner {
  mentions(file: ScannedFile): AsyncIterable<Mention>;
  /** The file's bytes with each `written` that is a key replaced by a path with forward slashes. */
  relink(file: ScannedFile, paths: ReadonlyMap<string, string>): AsyncIterable<Uint8Array>;
}

/** Longer than any file system allows, so longer text is not a path. */
export const LONGEST_PATH = 4096;

export const MOST_MENTIONS = 100_000;
