// Getting single files from the remotes, for `sq repair`.
import { join } from 'node:path';
import { openWrite, remove, uniqueToken } from '../../fileio/index.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../asset.ts';
import { idsOf } from '../asset-ids.ts';
import { causeOf } from '../explain.ts';
import { ownFolder } from '../pack/borrowed-files.ts';
import { unlessRefused } from '../referenced-assets.ts';
import type { Task } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { connectTo } from './connect.ts';
import { type Content, LIMITS, type Peer } from './protocol.ts';
import { findRemote, listRemotes } from './remotes.ts';
import { readState } from './state.ts';

type Remote = ReturnType<typeof findRemote>;

/** An asset's twin in a remote, and the contents that its versions have. */
interface Twin {
  peer: Peer;
  path: string;
  contents: Map<string, Content>;
}

/** The copies of one asset's content that its repository's remotes hold. No remote is called until one is wanted. */
export class RemoteCopies {
  readonly #twins = new Map<string, Promise<Twin | undefined>>();

  /** `task.remote` is a remote's name, a URL or a repository's folder. Default: each of the repository's remotes. */
  constructor(
    private readonly workspace: Workspace,
    private readonly asset: Asset,
    private readonly task: Task & { remote?: string },
  ) {}

  /** Downloads it from one remote after another. Nothing is hashed, and each file goes when the next is asked for. */
  async *of(sha256: string): AsyncGenerator<string> {
    const { workspace, asset, task } = this;
    const names =
      task.remote === undefined ? listRemotes(workspace, asset.repository).map(({ name }) => name) : [task.remote];
    for (const remote of names.map((name) => findRemote(workspace, asset.repository, name))) {
      const found = this.#twins.get(remote.location) ?? this.#unlessFailing(remote, () => this.#findTwin(remote));
      this.#twins.set(remote.location, found);
      const twin = await found;
      const content = twin?.contents.get(sha256);
      if (!twin || !content) continue;
      const copy = join(ownFolder(workspace), uniqueToken());
      try {
        if (await this.#unlessFailing(remote, () => download(twin, content, copy))) yield copy;
      } finally {
        remove(copy);
      }
    }
  }

  async #findTwin(remote: Remote): Promise<Twin | undefined> {
    const { workspace, asset, task } = this;
    const peer = await connectTo(workspace, asset.repository, remote, task);
    const ids = [...new Set([...(readState(asset)?.ids ?? []), ...idsOf(asset)])];
    const { asset: snapshot } = await peer.call('describe', { path: asset.path, ids });
    if (!snapshot) return undefined;
    const contents = new Map<string, Content>();
    for (const [id, version] of Object.entries(snapshot.versions)) {
      const answer = await unlessRefused(() => peer.call('version', { path: snapshot.path, id, version }));
      for (const file of answer && 'version' in answer ? answer.version.files : []) contents.set(file.sha256, file);
    }
    return { peer, path: snapshot.path, contents };
  }

  /** A remote that is out of reach, or damaged too, must not stop the repair. */
  async #unlessFailing<T>(remote: Remote, call: () => Promise<T>): Promise<T | undefined> {
    try {
      return await call();
    } catch (error) {
      this.task.signal?.throwIfAborted();
      this.task.onNotice?.(text.packing.remoteFailed(remote.location, causeOf(error)));
      return undefined;
    }
  }
}

async function download({ peer, path }: Twin, { at, size }: Content, to: string): Promise<true> {
  using file = openWrite(to, { mode: 0o600 });
  for (let offset = 0; offset < size; offset += LIMITS.batchBytes) {
    const ranges = [{ at, offset, length: Math.min(LIMITS.batchBytes, size - offset) }];
    file.write((await peer.call('read', { path, ranges })).bytes);
  }
  return true;
}
