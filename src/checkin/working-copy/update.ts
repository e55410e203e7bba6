// The order that makes an update safe to kill:
//   1. the record takes the new base, and lists every change to the folder as pending;
//   2. the files change, one by one;
//   3. the record drops the changes that were made.
// A file that already is what its change wants counts as done, so the next update carries on from any point.
import { join } from 'node:path';
import { removeEmptyFolder } from '../../fileio/index.ts';
import { realLocation } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { listVersions } from '../../repo/asset.ts';
import { refuseInRepository } from '../../repo/copying/copy-out.ts';
import { causeOf } from '../../repo/explain.ts';
import { resolveVersion } from '../../repo/pin.ts';
import { leftOutOf } from '../../repo/records/lineage.ts';
import { DigestMemo } from '../../repo/store/digest-memo.ts';
import { versionId } from '../../repo/sync/version-ids.ts';
import { parseVersion } from '../../repo/uri.ts';
import {
  type CheckoutRecord,
  checkoutFolder,
  type PendingChange,
  readCheckout,
  saveCheckout,
} from '../../repo/user/checkout-record.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Updated, UpdateOptions } from './contract.ts';
import { LocalFiles } from './local-files.ts';
import { authorOf, describeVersions, parentOf, standingOf, unmergedIn } from './newer-versions.ts';
import { baseFileOf, type Credit, withChanges } from './pending-changes.ts';
import { makeFolderIn, SetAside } from './set-aside.ts';
import { type Listing, listStored, refuseTwins, type StoredFile, unwritablePaths } from './stored-files.ts';
import { nothingTaken, takeChanges } from './take-changes.ts';
import { findWorkingCopy, lockWorkingCopy, type WorkingCopy } from './working-copy.ts';

/**
 * Brings a working copy to another version, file by file. A file that the user has changed is never replaced unasked.
 * `paths` lie in the working copy; without any, the workspace's directory does.
 *
 * @example
 * const { conflicts } = await update(workspace, ['crate']);
 */
export async function update(
  workspace: Workspace,
  paths: readonly string[],
  options: UpdateOptions = {},
): Promise<Updated> {
  const found = await findWorkingCopy(workspace, paths);
  if (!found) throw new SqError('not-found', text.checkout.notAWorkingCopy(paths[0] ?? workspace.directory));
  refuseInRepository(found.root);
  using _lock = await lockWorkingCopy(found.root, options);
  const wanted = typeof options.version === 'string' ? parseVersion(options.version) : options.version;
  const copy = { ...found, record: readCheckout(found.root) };
  return await new Update(workspace, copy, options).run(resolveVersion(copy.asset, wanted));
}

/** Needs the working copy's lock. A record without a base, as a checkout begins with, has the version 0. */
export class Update {
  readonly #memo: DigestMemo;
  readonly #aside: SetAside;
  readonly #taken = nothingTaken();
  readonly #content = new Map<string, StoredFile>();
  readonly #warnings: string[] = [];

  constructor(
    workspace: Workspace,
    private readonly copy: WorkingCopy,
    private readonly options: UpdateOptions,
  ) {
    this.#memo = new DigestMemo(workspace, copy.asset);
    this.#aside = new SetAside(copy.root);
  }

  async run(version: number): Promise<Updated> {
    const { copy } = this;
    const { root, asset, record: before } = copy;
    const { base, lacking } = standingOf(copy);
    const from = before.version === 0 ? null : (base ?? before.version);
    this.#aside.putBack(before.pending);
    await this.#aside.clear(asset, this.options.signal);
    if (from !== null && base === undefined) this.#warnings.push(text.checkout.baseGone(asset.uri, from));

    await this.#moveTo(version, from === null ? [] : lacking.filter((each) => each <= version));
    const isReady = from !== null && copy.record.pending.length === 0 && version === listVersions(asset).at(-1);
    const merged = isReady ? unmergedIn(copy, version) : [];
    if (merged.length > 0) await this.#merge(merged);

    const ok = copy.record.pending.length === 0;
    const [setAside, warnings] = [this.#aside.kept, this.#warnings];
    return { uri: asset.uri, path: root, version, from, merged, ...this.#taken, setAside, ok, warnings };
  }

  async #moveTo(version: number, newer: readonly number[]): Promise<void> {
    const { root, asset, record } = this.copy;
    const { signal } = this.options;
    const id = await versionId(asset, version, this.options);
    const listing = await this.#list(version);
    if (id !== (await versionId(asset, version, this.options))) {
      throw new SqError('source-changed', text.sync.changedMeanwhile(asset.uri));
    }
    const unwritable = this.#unwritable(listing);
    const files = listing.files.map((file) => ({
      ...baseFileOf(file),
      absent: unwritable.has(file.path) || undefined,
    }));
    const earlier = await new LocalFiles(root).stillPending(record.pending, this.#memo, signal);
    // What a merge has left waiting comes from those.
    for (const other of earlier.length > 0 ? leftOutOf(asset, version) : []) await this.#list(other);
    const pending = withChanges(earlier, [record.files, files], this.#credit(version, newer));
    // A move can undo what a merge has brought.
    const merged = id === record.versionId ? record.merged : [];
    await this.#take({ ...record, uri: asset.uri, version, versionId: id, files, merged, pending });

    const emptyFolders = listing.emptyFolders.filter((path) => !unwritable.has(path));
    this.#replaceEmptyFolders(emptyFolders);
    this.#save({ ...this.copy.record, emptyFolders });
  }

  /** Takes in what each of these versions changed, as changes of the user's own. */
  async #merge(versions: readonly number[]): Promise<void> {
    const { asset, record } = this.copy;
    const merged = [...record.merged];
    let pending: PendingChange[] = [];
    for (const version of versions) {
      const parent = parentOf(asset, version);
      const [before, after] = [parent === undefined ? [] : (await this.#list(parent)).files, await this.#list(version)];
      const unwritable = this.#unwritable(after);
      const changes = withChanges(pending, [before, after.files], this.#credit(version));
      pending = changes.filter(({ path }) => !unwritable.has(path));
      merged.push(await versionId(asset, version, this.options));
    }
    await this.#take({ ...record, merged, pending });
    this.#save(this.copy.record);
  }

  /** Steps 1 and 2. */
  async #take(record: CheckoutRecord): Promise<void> {
    const { copy } = this;
    const { signal, onProgress, prefer } = this.options;
    if (record.pending.length > 0) this.#save(record);
    const unwritable = unwritablePaths(
      checkoutFolder(copy.root),
      record.pending.map(({ path }) => path),
    );
    const find = (sha256: string): StoredFile | undefined => this.#content.get(sha256);
    const taking = { copy, memo: this.#memo, aside: this.#aside, find, prefer, signal, onProgress };
    const changes = record.pending.filter(({ path }) => !unwritable.has(path));
    copy.record = { ...record, pending: await takeChanges(changes, taking, this.#taken) };
  }

  #save(record: CheckoutRecord): void {
    saveCheckout(this.copy.root, record);
    this.copy.record = record;
  }

  async #list(version: number): Promise<Listing> {
    const listing = await listStored({ asset: this.copy.asset, version }, this.#memo, this.options.signal);
    for (const file of listing.files) if (!this.#content.has(file.sha256)) this.#content.set(file.sha256, file);
    return listing;
  }

  #unwritable({ files, emptyFolders }: Listing): Set<string> {
    const disk = checkoutFolder(this.copy.root);
    const unwritable = unwritablePaths(disk, [...files.map(({ path }) => path), ...emptyFolders]);
    refuseTwins(
      disk,
      files.filter(({ path }) => !unwritable.has(path)),
    );
    if (unwritable.size > 0) this.#warnings.push(text.checkout.unwritable([...unwritable]));
    return unwritable;
  }

  /** The last of the `newer` versions to have touched a path, or else `version`. */
  #credit(version: number, newer: readonly number[] = []): Credit {
    const { asset } = this.copy;
    const credits = new Map<string, ReturnType<Credit>>();
    for (const { added, modified, removed, author, version } of describeVersions(asset, newer)) {
      for (const path of [...added, ...modified, ...removed]) credits.set(path, { author, version });
    }
    const otherwise = { author: authorOf(asset, version), version };
    return (path) => credits.get(path) ?? otherwise;
  }

  #replaceEmptyFolders(wanted: readonly string[]): void {
    const { root, record } = this.copy;
    const [had, wants] = [new Set(record.emptyFolders), new Set(wanted)];
    for (const path of new Set([...had, ...wants])) {
      const folder = join(root, path);
      try {
        if (!had.has(path)) makeFolderIn(root, folder);
        else if (!wants.has(path) && realLocation(folder) === folder) removeEmptyFolder(folder);
      } catch (error) {
        this.#warnings.push(causeOf(error));
      }
    }
  }
}
