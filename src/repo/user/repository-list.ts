import { basename, dirname, resolve } from 'node:path';
import { acquireLock, exists, makeFolder, saveAtomically } from '../../fileio/index.ts';
import { foldName, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import { pathsIn } from '../places.ts';
import {
  categoryFolders,
  checkRepositoryName,
  createRepository,
  isRepository,
  markCategories,
  openRepository,
  type Repository,
} from '../repository.ts';
import { formatIni, pairsOf, readIni, settingOf } from './ini.ts';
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
async function editRepositoryList<T>(workspace: Workspace, edit: (list: RepositoryList) => T): Promise<T> {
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
  // Squirrel wants the key even when it has no value.
  ini.set('defaults', [`default_repo = ${list.defaultName ?? ''}`.trimEnd()]);
  saveAtomically(file, formatIni(ini));
  return result;
}

/** The registered repositories that can be reached. */
export function listRepositories(workspace: Workspace): Repository[] {
  return readRepositoryList(workspace).repositories.filter(({ root }) => isRepository(root));
}

/** The list's entry of this name, in any letter case. */
function registeredAs(list: RepositoryList, name: string): Repository {
  const found = list.repositories.find((repository) => foldName(repository.name) === foldName(name));
  if (found) return found;
  const names = list.repositories.map((repository) => repository.name);
  throw new SqError('not-found', text.storage.repositoryUnknown(name, nearest(name, names)));
}

function defaultNameIn(workspace: Workspace, list: RepositoryList): string | undefined {
  return workspace.defaultRepository ?? list.defaultName ?? list.repositories[0]?.name;
}

export function isDefaultRepository(workspace: Workspace, { name }: Repository): boolean {
  return foldName(name) === foldName(defaultNameIn(workspace, readRepositoryList(workspace)) ?? '');
}

/** The named repository, or else the default one. */
export function findRepository(workspace: Workspace, name?: string): Repository {
  const list = readRepositoryList(workspace);
  const wanted = name ?? defaultNameIn(workspace, list);
  if (wanted === undefined) throw new SqError('not-found', text.storage.noRepository);
  const isKnown = (each: Repository): boolean => !workspace.within || pathsIn(workspace.within, each.name).length > 0;
  const repository = registeredAs({ repositories: list.repositories.filter(isKnown) }, wanted);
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

/** Registers an existing repository, and writes nothing to it. */
export function addRepository(workspace: Workspace, directory: string, name?: string): Promise<Repository> {
  return makeRepository(workspace, openRepository(resolve(workspace.directory, directory)).root, name);
}

/** Unregisters a repository. Its files stay. */
export function removeRepository(workspace: Workspace, name: string): Promise<Repository> {
  return editRepositoryList(workspace, (list) => {
    const repository = registeredAs(list, name);
    unregister(list, [repository]);
    return repository;
  });
}

/** The registered repositories that cannot be reached. */
export function missingRepositories(workspace: Workspace): Repository[] {
  return readRepositoryList(workspace).repositories.filter(isMissing);
}

export async function removeMissingRepositories(workspace: Workspace): Promise<Repository[]> {
  if (missingRepositories(workspace).length === 0) return [];
  return editRepositoryList(workspace, (list) => {
    const missing = list.repositories.filter(isMissing);
    unregister(list, missing);
    return missing;
  });
}

export function setDefaultRepository(workspace: Workspace, name: string): Promise<Repository> {
  return editRepositoryList(workspace, (list) => {
    const repository = findRepository(workspace, name);
    list.defaultName = repository.name;
    return repository;
  });
}

/** Makes new subfolders categories, and returns them. Takes the repository's folder or its registered name. */
export function rebuildRepository(workspace: Workspace, place: string): { repository: Repository; added: string[] } {
  const root = resolve(workspace.directory, place);
  const named = listRepositories(workspace).find(({ name }) => foldName(name) === foldName(place));
  const repository = named && !isRepository(root) ? named : openRepository(root);
  return { repository, added: markCategories(categoryFolders(repository.root)) };
}

const isMissing = ({ root }: Repository): boolean => !isRepository(root);

function unregister(list: RepositoryList, gone: readonly Repository[]): void {
  list.repositories = list.repositories.filter((repository) => !gone.includes(repository));
  if (gone.some(({ name }) => foldName(name) === foldName(list.defaultName ?? ''))) list.defaultName = undefined;
}

/** The repository that a first publish would make, if the user has none and names no other. */
export function firstRepository(workspace: Workspace, name = workspace.defaultRepository): Repository | undefined {
  const isWanted = name === undefined || foldName(name) === LIBRARY_NAME;
  const hasAny = exists(workspace.repoListFile) && readRepositoryList(workspace).repositories.length > 0;
  return isWanted && !hasAny ? { name: LIBRARY_NAME, root: workspace.libraryFolder } : undefined;
}
