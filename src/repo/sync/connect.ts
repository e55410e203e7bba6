import { realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { recover } from '../change.ts';
import { repositoryAround } from '../locate.ts';
import { isRepository, openRepository, type Repository } from '../repository.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { folderPeer } from './folder-peer.ts';
import { type Peer, PROTOCOL } from './protocol.ts';
import { checkToken, isUrl, type Remote } from './remotes.ts';
import type { PushGate } from './site.ts';

export interface ConnectOptions extends Task {
  /** Default: `SQ_TOKEN`, else the one stored for the remote. */
  token?: string;
  /** Applies the rules of a remote that is a folder. A server applies its own. */
  gate?: PushGate;
}

/** The peer for one of a repository's remotes. */
export async function connectTo(
  workspace: Workspace,
  { root }: Repository,
  { location, token }: Pick<Remote, 'location' | 'token'>,
  options: ConnectOptions,
): Promise<Peer> {
  if (!isUrl(location) && realLocation(location) === realLocation(root)) {
    throw new SqError('usage', text.sync.sameRepository(root));
  }
  return (await connect(workspace, location, token, options)).peer;
}

export async function connect(
  workspace: Workspace,
  location: string,
  storedToken: string | undefined,
  { token = process.env.SQ_TOKEN || storedToken, signal, onNotice, gate }: ConnectOptions,
): Promise<{ peer: Peer; name: string }> {
  let peer: Peer;
  if (isUrl(location)) {
    peer = (await import('./http-peer.ts')).httpPeer(location, checkToken(token), signal);
  } else {
    const repository =
      (isRepository(location) && repositoryAround(workspace, realLocation(location))) || openRepository(location);
    await recover(repository);
    peer = folderPeer({ workspace, repository, task: { signal, onNotice }, gate });
  }
  const { protocol, name } = await peer.call('greet', {});
  if (protocol !== PROTOCOL) throw new SqError('newer-format', text.sync.otherProtocol(location, protocol, PROTOCOL));
  return { peer, name };
}
