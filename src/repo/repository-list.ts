import { basename, dirname, resolve } from 'node:path';
import { acquireLock, exists, makeFolder, saveAtomically } from '../fileio/index.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { formatIni, pairsOf, readIni, settingOf } from './ini.ts';
import { foldName } from './names.ts';
import {
  checkRepositoryName,
  createRepository,
  isRepository,
  openRepository,
  type Repository,
  realLocation,
} from './repository.ts';
import { nearest } from './suggest.ts';
import { expandHome, type Workspace } from './workspace.ts';

/** The repositories a user has registered, whether or not they can be reached now. */
export interface RepositoryList {
  repositories: Repository[];
  defaultName?: string;
}

const LIBRARY_NAME = 'library';

export function readRepositoryList({ repoListFile }: Workspace): RepositoryList {
  const ini = readIni(repoListFile);
  const repositories = pairsOf(ini, 'repos').map(([name, path]) => ({
    name,
    root: resolve(dirname(repoListFile), expandHome(path)),
  }));
  return { repositories, defaultName: settingOf(ini, 'defaults', 'default_repo') };
}

/** Lets `edit` change the list while no other process can, and saves it. */
export async function editRepositoryList<T>(workspace: Workspace, edit: (list: RepositoryList) => T): Promise<T> {
  const file = realLocation(workspace.repoListFile);
  makeFolder(dirname(file));
  using _lock = await acquireLock(`${file}.lock`);
  const list = readRepositoryList(workspace);
  const result = edit(list);
  const ini = readIni(file);
  ini.set(
    'repos',
    list.repositories.map(({ name, root }) => `${name} = ${root}`),
  );
  ini.set('defaults', list.defaultName ? [`default_repo = ${list.defaultName}`] : []);
  saveAtomically(file, formatIni(ini));
  return result;
}

/** The registered repositories that can be reached. */
export function listRepositories(workspace: Workspace): Repository[] {
  return readRepositoryList(workspace).repositories.filter(({ root }) => isRepository(root));
}

/** The list's entry of this name, in any letter case. */
export function registeredAs(list: RepositoryList, name: string): Repository {
  const found = list.repositories.find((repository) => foldName(repository.name) === foldName(name));
  if (found) return found;
  const names = list.repositories.map((repository) => repository.name);
  throw new SqError('not-found', text.storage.repositoryUnknown(name, nearest(name, names)));
}

/** The named repository, or else the default one. */
export function findRepository(workspace: Workspace, name?: string): Repository {
  const list = readRepositoryList(workspace);
  const wanted = name ?? workspace.defaultRepository ?? list.defaultName ?? list.repositories[0]?.name;
  if (wanted === undefined) throw new SqError('not-found', text.storage.noRepository);
  const repository = registeredAs(list, wanted);
  if (!isRepository(repository.root)) {
    throw new SqError('not-found', text.storage.repositoryGone(repository.name, repository.root));
  }
  return repository;
}

/** Makes a folder a repository and registers it. A folder that already is one is only registered. */
export function makeRepository(workspace: Workspace, directory: string, name?: string): Promise<Repository> {
  const root = resolve(workspace.directory, directory);
  // The list holds a path to a line, trimmed.
  if (/\p{Cc}|\s$/u.test(root)) throw new SqError('usage', text.storage.badRepositoryPath(root));
  return editRepositoryList(workspace, (list) => {
    const known = list.repositories.find((other) => realLocation(other.root) === realLocation(root));
    const chosen = known?.name ?? name ?? (isRepository(root) ? openRepository(root).name : basename(root));
    const repository = known ?? { name: checkRepositoryName(chosen), root };
    const namesake = list.repositories.find((other) => other !== known && foldName(other.name) === foldName(chosen));
    if (namesake) throw new SqError('conflict', text.storage.repositoryNameTaken(namesake.name, namesake.root));
    if (!isRepository(root)) createRepository(root, repository.name);
    if (!known) list.repositories.push(repository);
    list.defaultName ??= repository.name;
    return repository;
  });
}

/** The repository that a first publish would make, if the user has none and names no other. */
export function firstRepository(workspace: Workspace, name = workspace.defaultRepository): Repository | undefined {
  const isWanted = name === undefined || foldName(name) === LIBRARY_NAME;
  const hasAny = exists(workspace.repoListFile) && readRepositoryList(workspace).repositories.length > 0;
  return isWanted && !hasAny ? { name: LIBRARY_NAME, root: workspace.libraryFolder } : undefined;
}
