import { accessSync, constants, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { exists, ignoring, isTemporaryName, readText } from '../../fileio/index.ts';
import { foldName, isWithin, LEADS_NOWHERE, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { isRepository } from '../../repo/repository.ts';
import type { SourceFile } from '../../repo/store/intake.ts';
import { byPath, foldersAbove } from '../../repo/store/merge-files.ts';
import { CHECKOUT_FOLDER } from '../../repo/user/checkout-record.ts';
import type { Workspace } from '../../repo/user/workspace.ts';

/** What a publish of some paths would store. */
export interface Source {
  /** The paths that were given: absolute, with links resolved. */
  roots: string[];
  /** Sorted by path. `root` is the index of the given path that the file came from. */
  files: (SourceFile & { root: number })[];
  emptyFolders: string[];
  warnings: string[];
}

/** Links can make a small tree endless in all but name. */
const MAX_ENTRIES = 1_000_000;
export const IGNORE_FILE = '.sqignore';

/** The rules of one `.sqignore`, and the path in the version of the folder that holds it. */
export interface IgnoreFile {
  prefix: string;
  rules: Ignore;
}

interface Folder {
  location: string;
  /** Its path in the version, with a closing slash; empty for a given folder. */
  prefix: string;
  root: number;
  /** The folders it was reached through. */
  above: string[];
  ignoreFiles: IgnoreFile[];
}

/** Lists the files under `paths`, following links. A folder's contents become the root of the version. */
export function scanSource(workspace: Workspace, paths: readonly string[]): Source {
  const source = listSource(workspace, paths);
  if (source.files.length === 0) throw new SqError('not-found', text.storage.sourceEmpty(source.roots));
  return source;
}

/** As `scanSource`, but there may be no file at all. */
export function listSource(workspace: Workspace, paths: readonly string[]): Source {
  const source: Source = { roots: [], files: [], emptyFolders: [], warnings: [] };
  const pending: Folder[] = [];
  for (const given of new Set(paths.map((path) => path && resolve(workspace.directory, path)))) {
    const stats = ignoring(LEADS_NOWHERE, () => statSync(given));
    if (!stats) throw new SqError('not-found', text.storage.sourceMissing(given));
    const location = realpathSync.native(given);
    const root = source.roots.push(location) - 1;
    if (stats.isDirectory()) pending.push({ location, prefix: '', root, above: [], ignoreFiles: [] });
    else if (stats.isFile()) addFile(source, basename(given), location, root, stats);
    else throw new SqError('bad-file', text.storage.sourceNotAFile(given));
  }
  for (const folder of pending) {
    for (const subfolder of scanFolder(workspace, source, folder)) pending.push(subfolder);
    if (source.files.length + pending.length > MAX_ENTRIES) {
      throw new SqError('limit', text.storage.tooManyFiles(MAX_ENTRIES));
    }
  }
  source.files.sort(byPath);
  checkCollisions(source);
  return source;
}

/** Adds a folder's files to `source`, and returns its subfolders. */
function scanFolder(workspace: Workspace, source: Source, folder: Folder): Folder[] {
  const { location, prefix, root } = folder;
  if (isRepository(location)) {
    throw new SqError('conflict', text.storage.sourceHoldsRepository(source.roots[root], location));
  }
  const entries = readdirSync(location, { withFileTypes: true });
  if (entries.length === 0 && prefix !== '') source.emptyFolders.push(prefix.slice(0, -1));
  const ignoreFiles = [...folder.ignoreFiles, ...readIgnoreFile(folder)];
  const above = [...folder.above, location];

  const subfolders: Folder[] = [];
  for (const entry of entries) {
    const [path, found] = [prefix + entry.name, join(location, entry.name)];
    if (isSkipped(workspace, entry.name)) continue;
    const stats = ignoring(LEADS_NOWHERE, () => statSync(found));
    if (isIgnored(ignoreFiles, stats?.isDirectory() ? `${path}/` : path)) continue;
    const real = stats && entry.isSymbolicLink() ? realLocation(found) : found;

    if (stats?.isFile()) addFile(source, path, real, root, stats);
    else if (stats?.isDirectory()) {
      if (above.some((ancestor) => isWithin(real, ancestor))) source.warnings.push(text.storage.skippedLoop(found));
      else subfolders.push({ location: real, prefix: `${path}/`, root, above, ignoreFiles });
    } else if (stats) source.warnings.push(text.storage.skippedSpecial(found));
    else if (entry.name.includes('\ufffd')) throw new SqError('bad-file', text.storage.nameNotUnicode(found));
    else source.warnings.push(text.storage.skippedBrokenLink(found));
  }
  return subfolders;
}

function addFile(source: Source, path: string, location: string, root: number, stats: Stats): void {
  // Better to fail now than after the other files have been copied.
  accessSync(location, constants.R_OK);
  source.files.push({ path, location, size: stats.size, root });
}

/** Whether a file or folder is left out for its name alone. */
export const isSkipped = ({ config }: Workspace, name: string): boolean =>
  name === '.DS_Store' ||
  name === CHECKOUT_FOLDER ||
  isTemporaryName(name) ||
  config.skipPatterns.some((skip) => skip.test(name));

export function readIgnoreFile({ location, prefix }: Pick<Folder, 'location' | 'prefix'>): IgnoreFile[] {
  const file = join(location, IGNORE_FILE);
  if (!exists(file) || !ignoring(LEADS_NOWHERE, () => statSync(file).isFile())) return [];
  const lines = readText(file)
    .normalize('NFC')
    .split(/\r\n|\r|\n/);
  return [{ prefix, rules: ignore({ allowRelativePaths: true }).add(lines) }];
}

/** As in Git, the innermost file with something to say decides. */
export function isIgnored(ignoreFiles: readonly IgnoreFile[], path: string): boolean {
  for (const { prefix, rules } of ignoreFiles.toReversed()) {
    const { ignored, unignored } = rules.test(path.slice(prefix.length).normalize('NFC'));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Two given paths may not claim one place in the version. */
function checkCollisions(source: Source): void {
  const files = new Map<string, SourceFile>();
  const folded = new Map<string, string>();
  source.files = source.files.filter((file) => {
    const rival = [file.path, ...foldersAbove(file.path)].map((path) => files.get(path)).find(Boolean);
    if (rival?.location === file.location && rival.path === file.path) return false;
    if (rival) throw new SqError('conflict', text.storage.sourcesCollide(rival.path, rival.location, file.location));
    const namesake = folded.get(foldName(file.path));
    if (namesake !== undefined) source.warnings.push(text.storage.differOnlyByCase(namesake, file.path));
    files.set(file.path, file);
    folded.set(foldName(file.path), file.path);
    return true;
  });
}
