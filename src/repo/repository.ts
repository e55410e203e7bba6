import { basename, join } from 'node:path';
import { exists, flushFolder, listFolder, makeFolder, saveAtomically, writeFile } from '../fileio/index.ts';
import { ancestorsOf, realLocation } from '../fileio/paths.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { checkName } from './names.ts';
import { formatIni, type Ini, readIni, settingOf } from './user/ini.ts';

export interface Repository {
  name: string;
  /** Absolute. */
  root: string;
}

const ROOT_MARKER = '.repo_root';
const CATEGORY_MARKER = '.repo';

export const isRepository = (folder: string): boolean => exists(join(folder, ROOT_MARKER));

export const isCategory = (folder: string): boolean => exists(join(folder, CATEGORY_MARKER));

/** Also true of an asset whose first version is still on its way, which is not a category either. */
export const isAssetFolder = (folder: string): boolean =>
  exists(join(folder, '.asset')) || (exists(join(folder, '.metadata')) && !isCategory(folder));

/** Whether a path leads into an asset's folder, by whatever links. */
export const isInAsset = (path: string): boolean =>
  ancestorsOf(realLocation(path)).some((folder) => exists(join(folder, '.asset')));

export function repositorySettings(repository: Repository): Ini {
  return readIni(join(repository.root, ROOT_MARKER));
}

/** What a repository asks of pushes. They are among its `[settings]`, since older releases refuse a rule that they do not know. */
export function pushSettings(repository: Repository): { checksRules: boolean; refusesStale: boolean } {
  const settings = repositorySettings(repository);
  const isOn = (key: string): boolean => {
    const value = settingOf(settings, 'settings', key) ?? 'no';
    if (/^(yes|true|on|1|no|false|off|0)$/i.test(value)) return /^(yes|true|on|1)$/i.test(value);
    throw new SqError('bad-file', text.storage.badSetting(join(repository.root, ROOT_MARKER), key, value));
  };
  return { checksRules: isOn('check_pushes'), refusesStale: isOn('refuse_stale_pushes') };
}

/** The repository at `root`, under the name it gives itself. */
export function openRepository(root: string): Repository {
  if (!isRepository(root)) throw new SqError('not-found', text.storage.notARepository(root));
  return { name: settingOf(readIni(join(root, ROOT_MARKER)), 'settings', 'repo_name') ?? basename(root), root };
}

/** Makes a folder a repository, and its subfolders categories. The folder is made if need be. */
export function createRepository(root: string, name: string): Repository {
  const repository = { name: checkRepositoryName(name), root };
  const enclosing = ancestorsOf(realLocation(root)).slice(1).find(isRepository);
  if (enclosing) throw new SqError('conflict', text.storage.nestedRepository(root, enclosing));
  const folders = categoryFolders(root);
  makeFolder(root);
  markCategories(folders);
  saveAtomically(
    join(root, ROOT_MARKER),
    formatIni(new Map([['settings', [`repo_name = ${repository.name}`, 'check_pushes = yes']]])),
  );
  return repository;
}

/** The name is a key in the repository list, so it may not look like anything else there. */
export function checkRepositoryName(name: string): string {
  const forbidden = /=|^[;[]/.exec(name)?.[0];
  if (forbidden) throw new SqError('usage', text.storage.nameHolds(name, forbidden));
  return checkName(name);
}

/** Every folder under `root` that is, or could be, a category. Refuses a repository among them. */
export function categoryFolders(root: string): string[] {
  const folders = [root];
  for (const parent of folders) {
    for (const entry of listFolder(parent)) {
      const folder = join(parent, entry.name);
      if (!entry.isDirectory() || entry.name.startsWith('.') || isAssetFolder(folder)) continue;
      if (isRepository(folder)) throw new SqError('conflict', text.storage.nestedRepository(folder, root));
      folders.push(folder);
    }
  }
  return folders.slice(1);
}

/** Makes and marks these folders, and returns those that were not categories before. */
export function markCategories(folders: readonly string[]): string[] {
  const unmarked = folders.filter((folder) => !isCategory(folder));
  for (const folder of unmarked) {
    makeFolder(folder);
    // An empty file cannot be half written.
    writeFile(join(folder, CATEGORY_MARKER), '');
    flushFolder(folder);
  }
  return unmarked;
}
