import { accessSync, constants, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode, ignoring, walk } from '../../../fileio/index.ts';
import { ancestorsOf, isWithin, LEADS_NOWHERE, realLocation } from '../../../fileio/paths.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { isRepository } from '../../../repo/repository.ts';
import { IGNORE_FILE, type IgnoreFile, isIgnored, isSkipped, readIgnoreFile } from '../../publish/scan-source.ts';
import type { SkipReason } from '../contract.ts';
import type { Run } from '../run.ts';
import { type InputFolder, sourceOf } from './input-file.ts';
import { addFile } from './list-archive.ts';
import { litterOfFile, litterOfFolders } from './litter.ts';

const MOST_FILES = 2_000_000;

/** A folder on the disk that is being listed. */
interface Visit {
  folder: InputFolder;
  location: string;
  /** Its path below the given folder, with a closing slash. */
  prefix: string;
  ignoreFiles: IgnoreFile[];
}

/**
 * Lists what was given, following links and opening archives, and enters all that it leaves out in the ledger. Each
 * folder that it returns stands for one that holds given paths, and has only those in it.
 */
export async function listInputs(run: Run, paths: readonly string[]): Promise<InputFolder[]> {
  const locations = paths.map((path) => {
    const absolute = path && resolve(run.workspace.directory, path);
    const location = path && ignoring(LEADS_NOWHERE, () => realpathSync.native(absolute));
    if (!location) throw new SqError('not-found', text.storage.sourceMissing(absolute));
    return location;
  });
  return listPaths(run, locations);
}

/** As `listInputs`, for absolute paths that exist. Sources begin with them as they are, whatever links they pass. */
export async function listPaths(run: Run, paths: readonly string[]): Promise<InputFolder[]> {
  const given = new Set(paths);
  const lister = new Lister(run, given);
  const tops = new Map<string, InputFolder>();
  for (const path of [...given].sort()) {
    await run.pause();
    const parent = dirname(path);
    if (parent !== path && ancestorsOf(parent).some((folder) => given.has(folder))) continue;
    const top = tops.get(parent) ?? { source: sourceOf(parent), name: basename(parent), files: [], folders: [] };
    tops.set(parent, top);
    await lister.addGiven(top, path);
  }
  return [...tops.values()];
}

class Lister {
  #files = 0;
  /** The folders that links have led to. */
  readonly #linked = new Set<string>();
  /** sq's own cache, which may lie in a home folder that is being ingested. */
  readonly #cache: string;

  constructor(
    private readonly run: Run,
    private readonly given: ReadonlySet<string>,
  ) {
    this.#cache = realLocation(run.workspace.cacheFolder);
  }

  async addGiven(top: InputFolder, location: string): Promise<void> {
    const [source, stats] = [sourceOf(location), statSync(location)];
    if (!stats.isDirectory()) return this.#addFile(top, source, location, stats, true);
    if (isRepository(location)) throw new SqError('usage', text.housekeeping.import.isRepository(location));
    const folder = {
      source: source.replace(/\/$/, ''),
      name: basename(location),
      files: [],
      folders: [],
      isGiven: true,
    };
    top.folders.push(folder);
    await this.#list({ folder, location, prefix: '', ignoreFiles: [] });
  }

  async #list({ folder, location, prefix, ignoreFiles: outer }: Visit): Promise<void> {
    const entries = readdirSync(location, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const names = entries.map(({ name }) => name);
    const ignoreFiles = names.includes(IGNORE_FILE) ? [...outer, ...readIgnoreFile({ location, prefix })] : outer;
    const litterOf = litterOfFolders(names);
    for (const entry of entries) {
      await this.run.pause();
      const { name } = entry;
      const [source, found] = [`${folder.source}/${name}`, join(location, name)];
      try {
        const stats = ignoring(LEADS_NOWHERE, () => statSync(found));
        if (!stats && name.includes('\ufffd')) throw new SqError('bad-file', text.storage.nameNotUnicode(found));
        const real = stats && entry.isSymbolicLink() ? realLocation(found) : found;
        const path = prefix + name + (stats?.isDirectory() ? '/' : '');
        const ignored = isSkipped(this.run.workspace, name) || isIgnored(ignoreFiles, path) ? 'ignored' : undefined;
        if (!stats) this.run.ledger.skip(source, 'link');
        else if (stats.isDirectory()) {
          const inner = { source, name, files: [], folders: [] };
          const visit = { folder: inner, location: real, prefix: path, ignoreFiles };
          await this.#addFolder(folder, visit, real !== found, litterOf(name) ?? ignored);
        } else if (ignored && !litterOfFile(name)) this.run.ledger.skip(source, ignored);
        else await this.#addFile(folder, source, real, stats);
      } catch (error) {
        this.run.signal?.throwIfAborted();
        if (this.#files > MOST_FILES) throw error;
        this.run.ledger.fail(source, error);
        this.run.ledger.skip(source, 'failed');
      }
    }
  }

  async #addFolder(parent: InputFolder, visit: Visit, isLink: boolean, litter?: SkipReason): Promise<void> {
    const { folder, location } = visit;
    const { ledger } = this.run;
    if (isLink && this.#isListed(location)) ledger.skip(folder.source, 'link');
    else if (litter) ledger.skip(folder.source, litter, countFiles(location));
    else if (location === this.#cache) ledger.skip(folder.source, 'cache', countFiles(location));
    else if (isRepository(location)) ledger.skip(folder.source, 'repository');
    else {
      if (isLink) this.#linked.add(location);
      await this.#list(visit);
      parent.folders.push(folder);
    }
  }

  /** Whether a link leads to files that are listed anyway, or above them, which would never end. */
  #isListed(location: string): boolean {
    return [...this.given, ...this.#linked].some((each) => isWithin(each, location) || isWithin(location, each));
  }

  async #addFile(folder: InputFolder, source: string, location: string, stats: Stats, isGiven?: true): Promise<void> {
    if (++this.#files > MOST_FILES) throw new SqError('limit', text.ingest.tooManyFiles(MOST_FILES));
    if (!stats.isFile()) return this.run.ledger.skip(source, 'special');
    const file = {
      source,
      name: source.slice(source.lastIndexOf('/') + 1),
      size: stats.size,
      content: location,
      isGiven,
    };
    try {
      accessSync(location, constants.R_OK);
    } catch (error) {
      if (litterOfFile(file.name) === undefined) this.run.ledger.fail(source, error);
      return this.run.ledger.skip(source, litterOfFile(file.name) ?? 'failed');
    }
    await addFile(this.run, folder, file);
  }
}

/** A system's folder is often closed to us, and then counts as one. */
function countFiles(location: string): number {
  try {
    let count = 0;
    for (const { type } of walk(location)) if (type !== 'folder') count++;
    return count;
  } catch (error) {
    if (errorCode(error)) return 1;
    throw error;
  }
}
