// What `sq freeze` writes. It travels by mail and version control, so nothing in it is trusted.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { exists, ignoring, MISSING, makeFolder, readText, saveAtomically } from '../../fileio/index.ts';
import { isStoredPath } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { formatBytes } from '../../messages/wording.ts';
import { formatJson } from '../records/json-file.ts';
import { foldersAbove } from '../store/merge-files.ts';

export interface FrozenFile {
  path: string;
  size: number;
  sha256: string;
  executable: boolean;
}

export interface FrozenAsset {
  /** Where it was when it was frozen. */
  uri: string;
  /** An asset that only Squirrel has written has none. */
  id?: string;
  version: number;
  /** False for a version that is here only because another refers to it. */
  pinned: boolean;
  /** Where its files go, within the output folder. */
  folder: string;
  files: FrozenFile[];
  emptyFolders: string[];
}

export interface LockFile {
  /** The format's version. */
  sqLock: number;
  pin: string;
  assets: FrozenAsset[];
}

export const LOCK_FORMAT = 1;

/** About a million and a half files. */
const MAX_BYTES = 256_000_000;
const MAX_PATH_LENGTH = 4096;

export function readLockFile(path: string): LockFile {
  const words = text.housekeeping.freeze;
  const stats = ignoring(MISSING, () => statSync(path));
  if (!stats?.isFile()) throw new SqError('not-found', words.missing(path));
  if (stats.size > MAX_BYTES) throw new SqError('limit', words.tooLarge(path, formatBytes(MAX_BYTES)));
  const lock = parsed(readText(path));
  if (!lock || !Number.isInteger(lock.sqLock)) throw new SqError('bad-file', words.notALockFile(path));
  if (lock.sqLock > LOCK_FORMAT) {
    throw new SqError('newer-format', text.storage.newerFormat(path, lock.sqLock, LOCK_FORMAT));
  }
  if (typeof lock.pin !== 'string' || !Array.isArray(lock.assets)) {
    throw new SqError('bad-file', words.notALockFile(path));
  }
  const bad = lock.assets.findIndex((asset) => !isValidAsset(asset));
  if (bad >= 0) throw new SqError('bad-file', words.badEntry(path, bad + 1));
  const clash = firstClash(lock.assets);
  if (clash !== undefined) throw new SqError('bad-file', words.clash(path, clash));
  return lock;
}

/** Replaces an earlier lock file, and with `force` any other file. */
export function saveLockFile(path: string, lock: LockFile, force = false): void {
  const content = formatJson(lock);
  if (Buffer.byteLength(content) > MAX_BYTES) {
    throw new SqError('limit', text.housekeeping.freeze.tooLarge(path, formatBytes(MAX_BYTES)));
  }
  if (exists(path) && !force && !isLockFile(path)) throw new SqError('conflict', text.housekeeping.freeze.taken(path));
  makeFolder(dirname(path));
  saveAtomically(path, content);
}

function isLockFile(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() === true && stats.size <= MAX_BYTES && parsed(readText(path))?.sqLock !== undefined;
}

function parsed(content: string): LockFile | null {
  try {
    return JSON.parse(content) as LockFile | null;
  } catch {
    return null;
  }
}

const isPath = (path: unknown): boolean =>
  typeof path === 'string' && path.length <= MAX_PATH_LENGTH && isStoredPath(path);

const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;

function isValidAsset(asset: FrozenAsset | null): boolean {
  if (typeof asset?.uri !== 'string' || !['string', 'undefined'].includes(typeof asset.id)) return false;
  const { version, folder, files, emptyFolders } = asset;
  const hasLists = Array.isArray(files) && Array.isArray(emptyFolders);
  return isCount(version) && isPath(folder) && hasLists && files.every(isValidFile) && emptyFolders.every(isPath);
}

function isValidFile(file: FrozenFile | null): boolean {
  if (typeof file?.sha256 !== 'string' || typeof file.executable !== 'boolean') return false;
  return isPath(file.path) && isCount(file.size) && /^[0-9a-f]{64}$/.test(file.sha256);
}

/** A path that is wanted for two files, or for a file and a folder. */
function firstClash(assets: readonly FrozenAsset[]): string | undefined {
  const files = new Set<string>();
  for (const path of assets.flatMap(({ folder, files }) => files.map((file) => `${folder}/${file.path}`))) {
    if (files.has(path)) return path;
    files.add(path);
  }
  const inFolders = assets.flatMap(({ folder, emptyFolders }) => emptyFolders.map((path) => `${folder}/${path}/.`));
  return [...files, ...inFolders].find((path) => foldersAbove(path).some((folder) => files.has(folder)));
}
