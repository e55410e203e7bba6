// Push, pull and clone: each finds its two peers, and runs a transfer between them.

import { basename, resolve } from 'node:path';
import { listFolder } from '../../fileio/index.ts';
import { foldName, realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { repositoryAround } from '../locate.ts';
import { usableName } from '../names.ts';
import { isRepository, openRepository, type Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import { type ParsedUri, parseUri } from '../uri.ts';
import { findRepository, makeRepository, readRepositoryList } from '../user/repository-list.ts';
import type { Workspace } from '../user/workspace.ts';
import { noteRemoteClaims } from './claims.ts';
import { type ConnectOptions, connect, connectTo } from './connect.ts';
import { folderPeer } from './folder-peer.ts';
import { findOldNumbers } from './old-numbers.ts';
import type { Side } from './protocol.ts';
import { addRemote, checkLocation, findOrigin, findRemote, listRemotes, ORIGIN, tokenFor } from './remotes.ts';
import { Tally, type TransferReport, type Whose } from './report.ts';
import { Transfer } from './transfer.ts';

export interface TransferOptions extends ConnectOptions {
  /** A remote's name, a URL or a repository's folder. Default: the only remote, or else `origin`. */
  remote?: string;
  /** A repository, a category, an asset or one version. Default: all of the repository. */
  uri?: string;
  /** Only the versions that this pin names, with what they use. */
  pin?: string;
  /** Pull everything, though the clone took only a part. */
  all?: boolean;
  /** Whose value wins a conflict. By default neither does. */
  prefer?: Whose;
  /** Bring back versions and assets that were deleted at the receiving end. */
  restore?: boolean;
  /** Push a working copy's version even if it lacks the remote's latest. */
  force?: boolean;
}

export interface CloneOptions extends Pick<TransferOptions, keyof Task | 'uri' | 'pin' | 'token'> {
  /** A URL or a repository's folder. */
  remote: string;
  /** Default: a folder named after the repository. */
  directory?: string;
  /** Default: the remote's own name, which URIs in its files expect; if that is taken, the folder's. */
  name?: string;
}

/**
 * Sends what the remote lacks. Local versions whose numbers are taken there are renumbered.
 *
 * @example
 * const { conflicts } = await push(openWorkspace(), { remote: 'origin', uri: 'crate' });
 */
export const push = (workspace: Workspace, options: TransferOptions = {}): Promise<TransferReport> =>
  exchange(workspace, 'sender', options);

/** Fetches what the local repository lacks. Local versions whose numbers are taken there are renumbered. */
export const pull = (workspace: Workspace, options: TransferOptions = {}): Promise<TransferReport> =>
  exchange(workspace, 'receiver', options);

/** Makes and registers a repository, names the remote `origin`, and pulls. Run it again to resume. */
export async function clone(workspace: Workspace, options: CloneOptions): Promise<TransferReport & { path: string }> {
  const location = checkLocation(workspace, options.remote);
  const { name: remoteName } = await connect(workspace, location, tokenFor(workspace, location), options);
  const ownName = usableName(remoteName).replace(/=|^[;[]/g, '_');
  const root = resolve(workspace.directory, options.directory ?? ownName);
  const isResumed =
    isRepository(root) && listRemotes(workspace, openRepository(root)).some((remote) => remote.location === location);
  const isEmpty = listFolder(root).every(({ name }) => name === '.repo_root');
  if (!isResumed && !isEmpty) throw new SqError('conflict', text.sync.folderTaken(root));
  if (options.uri !== undefined) parseUri(options.uri);

  const isTaken = readRepositoryList(workspace).repositories.some(({ name }) => foldName(name) === foldName(ownName));
  const repository = await makeRepository(workspace, root, options.name ?? (isTaken ? basename(root) : ownName));
  const { token, uri, pin } = options;
  const only = uri?.replace(/^[^:/#]+:/, '') || undefined;
  await addRemote(workspace, repository, { name: ORIGIN, location, token, only, pin });
  const report = await pull(workspace, { ...options, remote: ORIGIN, uri: `${repository.name}:` });
  return { ...report, path: root };
}

/** The repository that a URI names; else the one whose folder this is; else the default one. */
export function localRepository(workspace: Workspace, name?: string): Repository {
  const around = name === undefined ? repositoryAround(workspace, realLocation(workspace.directory)) : undefined;
  return around ?? findRepository(workspace, name);
}

async function exchange(workspace: Workspace, localSide: Side, options: TransferOptions): Promise<TransferReport> {
  const given: ParsedUri = options.uri === undefined ? { segments: [], bare: false } : parseUri(options.uri);
  const repository = localRepository(workspace, given.repository);
  const remote = findRemote(workspace, repository, options.remote);
  const { signal, onProgress, onNotice } = options;
  const peer = await connectTo(workspace, repository, remote, options);
  const local = folderPeer({ workspace, repository, task: { signal, onNotice } });

  const isAsCloned =
    localSide === 'receiver' && given.segments.length === 0 && options.pin === undefined && !options.all;
  const { segments, bare, version } = isAsCloned && remote.only ? parseUri(remote.only) : given;
  const remoteSide: Side = localSide === 'sender' ? 'receiver' : 'sender';
  const selection = {
    path: segments.join('/'),
    bare,
    wanted: version ?? (isAsCloned ? remote.pin : options.pin),
    restore: options.restore,
    force: options.force,
    prefer: options.prefer && (options.prefer === 'local' ? localSide : remoteSide),
  };
  const tally = new Tally(repository.name, remote.location, localSide);
  const [sender, receiver] = localSide === 'sender' ? [local, peer] : [peer, local];
  const { report } = tally;
  try {
    await new Transfer(sender, receiver, selection, tally, { signal, onProgress, onNotice }).run();
  } catch (error) {
    // These stand, and no later transfer will mention them.
    for (const move of report.renumbered) onNotice?.(text.sync.report.renumbered(move));
    for (const fork of report.superseded) if (!fork.refused) onNotice?.(text.clones.superseded(fork));
    throw error;
  }
  report.oldNumbers = await findOldNumbers(workspace, repository, report.renumbered);
  if (findOrigin(workspace, repository)?.location === remote.location) {
    report.warnings.push(...(await noteRemoteClaims(repository, remote.location, tally.claims, { signal, onNotice })));
  }
  return report;
}
