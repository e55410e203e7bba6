// A working copy's part in a publish: it is the source, names the asset, guards the base, and moves on afterwards.
import type { Lock } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { causeOf } from '../../repo/explain.ts';
import { knownVersionId } from '../../repo/records/version-id.ts';
import type { AddedVersion } from '../../repo/store/new-version.ts';
import { readCheckout, saveCheckout } from '../../repo/user/checkout-record.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Destination } from '../publish/choose-asset.ts';
import type { PublishOptions } from '../publish/publish.ts';
import type { Source } from '../publish/scan-source.ts';
import { deletions, describeWorkingCopy, scanWorkingCopy, settled } from './local-changes.ts';
import { LocalFiles } from './local-files.ts';
import { baseFileOf, startingFiles, withChanges } from './pending-changes.ts';
import {
  baseVersion,
  byKey,
  findWorkingCopy,
  isChosen,
  keyOf,
  lockWorkingCopy,
  type WorkingCopy,
} from './working-copy.ts';

/** Holds the working copy's lock until the version is stored, or it is disposed of. */
export interface Publication extends Disposable {
  source: Source;
  destination: Destination;
}

/** `undefined` unless the paths lie in a working copy of the asset that they are to go to. */
export async function publishFromWorkingCopy(
  workspace: Workspace,
  options: PublishOptions,
): Promise<Publication | undefined> {
  const found = options.received ? undefined : await findWorkingCopy(workspace, options.paths, options.uri);
  if (!found) return undefined;
  // An update would replace the very files that such a version consists of.
  if (options.linkInPlace) throw new SqError('usage', text.checkout.neverInPlace);
  let lock: Lock | undefined = options.dryRun ? undefined : await lockWorkingCopy(found.root, options);
  const release = (): void => {
    lock?.[Symbol.dispose]();
    lock = undefined;
  };
  try {
    const copy = await settled(workspace, { ...found, record: readCheckout(found.root) }, options.signal);
    const source = scanWorkingCopy(workspace, copy);
    if (source.files.length === 0 && (copy.chosen.has('') || options.clean)) {
      throw new SqError('not-found', text.storage.sourceEmpty(source.roots));
    }
    // The version would claim to hold the merged work.
    if (copy.record.merged.length > 0 && !copy.chosen.has('') && !options.force) {
      throw new SqError('conflict', text.checkout.mergeIsWhole);
    }
    const destination: Destination = {
      asset: copy.asset,
      isFirstRepository: false,
      check: options.force ? undefined : () => refuseStale(copy),
      origin: {
        base: { version: baseVersion(copy) ?? copy.record.version, id: copy.record.versionId },
        isDeleted: deletions(copy),
      },
      stored(added) {
        const warnings = moveOnOrWarn(options.clean ? { ...copy, chosen: new Set(['']) } : copy, source, added);
        release();
        return warnings;
      },
    };
    return { source, destination, [Symbol.dispose]: release };
  } catch (error) {
    release();
    throw error;
  }
}

/** The store calls this under the asset's lock, so no colleague can come between it and the commit. */
function refuseStale(copy: WorkingCopy): void {
  const status = describeWorkingCopy(copy);
  if (!status.upToDate) throw new SqError('conflict', text.checkout.stale(copy.asset.uri, status));
}

function moveOnOrWarn(copy: WorkingCopy, source: Source, added: AddedVersion): string[] {
  try {
    moveOn(copy, source, added);
    return [];
  } catch (error) {
    return [text.checkout.notMovedOn(causeOf(error))];
  }
}

/** The new version is the base. Of a forced publish of some paths, the others still have the colleagues' changes to take. */
function moveOn(copy: WorkingCopy, source: Source, { version, files: stored }: AddedVersion): void {
  const { root, asset, record } = copy;
  const [passed, local, started] = [byKey(source.files), new LocalFiles(root), startingFiles(record)];
  const wasAbsent = byKey(record.files.filter(({ absent }) => absent));
  const isAbsent = (path: string): boolean =>
    !passed.has(keyOf(path)) && (isChosen(copy, path) || wasAbsent.has(keyOf(path))) && local.at(path).is === 'absent';
  const files = stored.map((file) => ({ ...baseFileOf(file), absent: isAbsent(file.path) || undefined }));
  const changes = withChanges([], [started, files], () => ({ author: null, version }));
  const pending = changes.filter(({ path }) => !isChosen(copy, path));
  const others = record.emptyFolders.filter((path) => !isChosen(copy, path));
  saveCheckout(root, {
    ...record,
    uri: asset.uri,
    version,
    versionId: knownVersionId(asset, version) ?? record.versionId,
    files,
    emptyFolders: [...others, ...source.emptyFolders],
    pending,
    merged: [],
  });
}
