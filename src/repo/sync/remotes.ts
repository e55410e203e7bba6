// The remotes that a user has named. They are kept among that user's settings, and never in a shared repository.
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { acquireLock, changeMode, exists, makeFolder, saveAtomically } from '../../fileio/index.ts';
import { foldName, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { nearest } from '../../messages/nearest.ts';
import { text } from '../../messages/text.ts';
import { checkName } from '../names.ts';
import { FORMAT, formatJson, readJsonFile } from '../records/json-file.ts';
import { isRepository, type Repository } from '../repository.ts';
import { listRepositories } from '../user/repository-list.ts';
import { expandHome, type Workspace } from '../user/workspace.ts';

const Remote = z.object({
  /** The folder of the local repository that it belongs to. */
  repository: z.string(),
  name: z.string(),
  /** A URL or an absolute path. */
  location: z.string(),
  token: z.string().optional(),
  /** What a partial clone took, and so what `sq pull` takes. */
  only: z.string().optional(),
  pin: z.string().optional(),
});
const RemoteList = z.object({ format: z.int(), remotes: z.array(Remote) });

export type Remote = z.infer<typeof Remote>;

/** A remote as it may be shown. */
export type RemoteSummary = Omit<Remote, 'token'> & { hasToken: boolean };

export const ORIGIN = 'origin';
const OWNER_ONLY = 0o600;

const listFile = ({ configFolder }: Workspace): string => join(configFolder, 'remotes.json');

export const isUrl = (location: string): boolean => /^https?:\/\//i.test(location);

const summaryOf = ({ token, ...remote }: Remote): RemoteSummary => ({ ...remote, hasToken: token !== undefined });

function readRemotes(workspace: Workspace): Remote[] {
  const isValid = (list: unknown): boolean => RemoteList.safeParse(list).success;
  return readJsonFile<z.infer<typeof RemoteList>>(listFile(workspace), isValid)?.remotes ?? [];
}

async function editRemotes<T>(workspace: Workspace, edit: (remotes: Remote[]) => T): Promise<T> {
  const file = listFile(workspace);
  makeFolder(workspace.configFolder);
  using _lock = await acquireLock(`${file}.lock`);
  const remotes = readRemotes(workspace);
  const result = edit(remotes);
  // A replaced file keeps its permissions.
  if (exists(file)) changeMode(file, OWNER_ONLY);
  saveAtomically(file, formatJson({ format: FORMAT, remotes }), { mode: OWNER_ONLY });
  return result;
}

const belongsTo = (remote: Remote, { root }: Repository): boolean => remote.repository === realLocation(root);

function named(remotes: readonly Remote[], repository: Repository, name: string): Remote | undefined {
  return remotes.find((remote) => belongsTo(remote, repository) && foldName(remote.name) === foldName(name));
}

function unknownRemote(remotes: readonly Remote[], repository: Repository, name: string): SqError {
  const names = remotes.filter((remote) => belongsTo(remote, repository)).map((remote) => remote.name);
  return new SqError('not-found', text.sync.remoteUnknown(name, repository.name, nearest(name, names)));
}

export function listRemotes(workspace: Workspace, repository: Repository): RemoteSummary[] {
  return readRemotes(workspace)
    .filter((remote) => belongsTo(remote, repository))
    .map(summaryOf);
}

/** Adding a name again with the same location renews its token. */
export function addRemote(
  workspace: Workspace,
  repository: Repository,
  wanted: Omit<Remote, 'repository'>,
): Promise<RemoteSummary> {
  const remote = {
    ...wanted,
    repository: realLocation(repository.root),
    name: checkName(wanted.name),
    location: checkLocation(workspace, wanted.location),
    token: checkToken(wanted.token),
  };
  return editRemotes(workspace, (remotes) => {
    const known = named(remotes, repository, remote.name);
    if (known && known.location !== remote.location)
      throw new SqError('conflict', text.sync.remoteTaken(known.name, known.location));
    if (known) return summaryOf(Object.assign(known, { ...remote, token: remote.token ?? known.token }));
    remotes.push(remote);
    return summaryOf(remote);
  });
}

export function removeRemote(workspace: Workspace, repository: Repository, name: string): Promise<RemoteSummary> {
  return editRemotes(workspace, (remotes) => {
    const remote = named(remotes, repository, name);
    if (!remote) throw unknownRemote(remotes, repository, name);
    remotes.splice(remotes.indexOf(remote), 1);
    return summaryOf(remote);
  });
}

/** The remote that a name, a URL or a path means. Without one: the only remote, or else `origin`. */
export function findRemote(
  workspace: Workspace,
  repository: Repository,
  given?: string,
): Omit<Remote, 'repository' | 'name'> {
  const remotes = readRemotes(workspace);
  const own = remotes.filter((remote) => belongsTo(remote, repository));
  const known = given === undefined && own.length === 1 ? own[0] : named(remotes, repository, given ?? ORIGIN);
  if (known) return known;
  if (given === undefined)
    throw new SqError(
      'usage',
      text.sync.whichRemote(
        repository.name,
        own.map(({ name }) => name),
      ),
    );
  const location = checkLocation(workspace, given);
  if (!isUrl(location) && !/[/\\]/.test(given) && !isRepository(location))
    throw unknownRemote(remotes, repository, given);
  return { location, token: tokenFor(workspace, location) };
}

/** What the repository is a clone of, if anything. */
export function findOrigin(workspace: Workspace, repository: Repository): Remote | undefined {
  return named(readRemotes(workspace), repository, ORIGIN);
}

/** A token goes only to the very address that it was stored for. */
export function tokenFor(workspace: Workspace, location: string): string | undefined {
  return readRemotes(workspace).find((remote) => remote.location === location && remote.token)?.token;
}

/** A URL without a closing slash, or the absolute path of a folder or of a registered repository. */
export function checkLocation(workspace: Workspace, given: string): string {
  if (!/^[a-z][a-z0-9+.-]+:\/\//i.test(given)) {
    const folder = resolve(workspace.directory, expandHome(given));
    const registered = listRepositories(workspace).find(
      ({ name }) => foldName(name) === foldName(given.replace(/:$/, '')),
    );
    return isRepository(folder) ? folder : (registered?.root ?? folder);
  }
  const url = isUrl(given) && URL.canParse(given) ? new URL(given) : undefined;
  // The address is not repeated, since it may hold a secret.
  if (!url || url.username || url.password || url.search || url.hash) throw new SqError('usage', text.sync.badUrl);
  return url.href.replace(/\/+$/, '');
}

export function checkToken(token: string | undefined): string | undefined {
  if (token !== undefined && !/^[\x21-\x7e]{1,1000}$/.test(token)) throw new SqError('usage', text.sync.badToken);
  return token;
}
