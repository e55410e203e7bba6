import { lstatSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { exists, ignoring, inParallel, makeFolder, move, remove, temporaryName } from '../../fileio/index.ts';
import { ancestorsOf, isWithin, LEADS_NOWHERE, realLocation } from '../../fileio/paths.ts';
import { isForbiddenHere, refusedPaths } from '../../fileio/portable-names.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { expectedSha256, intactDigest } from '../integrity/intact.ts';
import { digestContent } from '../pack/content.ts';
import type { VersionFile } from '../records/version-files.ts';
import { isInAsset, isRepository } from '../repository.ts';
import { digestFile } from '../store/digest.ts';
import { refuseCollisions } from '../store/link-tree.ts';
import { byteCounter, type Task, totalSize } from '../task.ts';

export interface CopyOptions extends Task {
  /** Replace files that differ. Otherwise any such file stops the copy before it starts. */
  force?: boolean;
}

/** One stored file and where it is to go. */
export interface FileCopy {
  uri: string;
  file: VersionFile;
  to: string;
}

const FILES_IN_FLIGHT = 4;

/**
 * Every file is checked against its hash on the way, and appears whole or not at all. All go under `folder`. If the disk
 * refuses some names, the other files are delivered, and then this throws.
 */
export async function copyFilesOut(
  folder: string,
  copies: readonly FileCopy[],
  { emptyFolders = [], ...options }: CopyOptions & { emptyFolders?: readonly string[] } = {},
): Promise<void> {
  refuseInRepository(folder);
  const { fitting, refused } = sortByName(folder, copies);
  const wantedFolders = emptyFolders.filter((path) => !isForbiddenHere(pathIn(folder, path)));
  const needed: FileCopy[] = [];
  for (const copy of fitting) {
    if (await isAlreadyThere(copy, options.signal)) continue;
    if (exists(copy.to) && lstatSync(copy.to).isDirectory()) {
      throw new SqError('conflict', text.storage.outputBlocked(copy.to));
    }
    if (exists(copy.to) && !options.force) throw new SqError('conflict', text.storage.outputTaken(copy.to));
    needed.push(copy);
  }
  checkFolders(folder, [...needed.map(({ to }) => dirname(to)), ...wantedFolders]);
  const count = byteCounter(options, 'copying', totalSize(needed.map(({ file }) => file)));
  makeFolder(folder);
  await inParallel(needed, FILES_IN_FLIGHT, (copy) => copyChecked(copy, count, options));
  const refusedFolders = refusedPaths(
    folder,
    wantedFolders.map((path) => pathIn(folder, path)),
  );
  for (const path of wantedFolders) if (!refusedFolders.has(pathIn(folder, path))) makeFolder(path);
  if (refused.length > 0) throw new SqError('bad-file', text.storage.notDelivered(refused, folder));
}

const pathIn = (folder: string, path: string): string => relative(folder, path).replaceAll(sep, '/');

/** Tells the copies that the output's disk can name from the paths that it cannot. Throws if it would take two for one. */
function sortByName(output: string, copies: readonly FileCopy[]): { fitting: FileCopy[]; refused: string[] } {
  const disk = ancestorsOf(output).find(exists) ?? output;
  // On Windows, only the file's own path still shows a backslash in its name.
  const namesOf = ({ file, to }: FileCopy): string[] => [file.path, pathIn(output, to)];
  const refused = refusedPaths(disk, copies.flatMap(namesOf));
  const fits = (copy: FileCopy): boolean => !namesOf(copy).some((path) => refused.has(path));
  const fitting = copies.filter(fits);
  refuseCollisions(
    disk,
    fitting.map(({ to }) => pathIn(output, to)),
  );
  return { fitting, refused: copies.filter((copy) => !fits(copy)).map(({ file }) => file.path) };
}

export function refuseInRepository(output: string): void {
  if (ancestorsOf(realLocation(resolve(output))).some(isRepository)) {
    throw new SqError('usage', text.storage.outputInRepository(output));
  }
}

/** A file written among a version's own would change it, or pass for a part of it. */
export function refuseInAsset(output: string): void {
  const places = [resolve(output), dirname(resolve(output))];
  if (places.some(isInAsset)) throw new SqError('usage', text.storage.outputInAsset(output));
}

/** What is already in the output must not lead a write out of it or into a repository, nor stop the copy half-way. */
function checkFolders(output: string, folders: readonly string[]): void {
  const realOutput = realLocation(output);
  for (const folder of new Set(folders)) {
    const present = ancestorsOf(folder).find(exists) ?? folder;
    if (!ignoring(LEADS_NOWHERE, () => statSync(present).isDirectory())) {
      throw new SqError('conflict', text.storage.outputBlocked(present));
    }
    if (!isWithin(realOutput, realLocation(folder))) {
      throw new SqError('conflict', text.housekeeping.freeze.leadsOut(folder, output));
    }
    refuseInRepository(folder);
  }
}

async function isAlreadyThere({ file, to }: FileCopy, signal?: AbortSignal): Promise<boolean> {
  const present = exists(to) ? lstatSync(to) : undefined;
  if (!present?.isFile() || present.size !== file.size) return false;
  const wanted = expectedSha256(file) ?? (await digestFile(file.location, { signal })).sha256;
  return (await digestFile(to, { signal })).sha256 === wanted;
}

async function copyChecked(
  { uri, file, to }: FileCopy,
  count: (bytes: number) => void,
  { signal, force }: CopyOptions,
): Promise<void> {
  makeFolder(dirname(to));
  const temporary = temporaryName(to);
  const copying = { to: temporary, mode: file.executable ? 0o777 : 0o666, signal };
  try {
    await intactDigest(uri, file, () => digestContent(file, { ...copying, onChunk: ({ length }) => count(length) }));
    // Somebody may have saved a file there since the copy began.
    if (!force && exists(to)) throw new SqError('conflict', text.storage.outputTaken(to));
    move(temporary, to);
  } finally {
    remove(temporary);
  }
}
