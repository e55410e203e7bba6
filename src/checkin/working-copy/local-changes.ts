// What the user has done in a working copy, in the terms of a publish.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { ignoring } from '../../fileio/index.ts';
import { LEADS_NOWHERE } from '../../fileio/paths.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { DigestMemo } from '../../repo/store/digest-memo.ts';
import { foldersAbove } from '../../repo/store/merge-files.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { listSource, type Source } from '../publish/scan-source.ts';
import { isSideFile } from '../watch/snapshot.ts';
import type { WorkingCopyStatus } from './contract.ts';
import { keepsModes, LocalFiles } from './local-files.ts';
import { describeVersions, standingOf } from './newer-versions.ts';
import { startingFiles, waitingOf } from './pending-changes.ts';
import { byKey, isChosen, keyOf, type WorkingCopy } from './working-copy.ts';

/** The same working copy, without the pending changes that have happened since its record was saved. */
export async function settled(workspace: Workspace, copy: WorkingCopy, signal?: AbortSignal): Promise<WorkingCopy> {
  if (copy.record.pending.length === 0) return copy;
  const memo = new DigestMemo(workspace, copy.asset);
  const pending = await new LocalFiles(copy.root).stillPending(copy.record.pending, memo, signal);
  return { ...copy, record: { ...copy.record, pending } };
}

/** The chosen files, each at its path within the working copy. Editors' backups count only once they have been named. */
export function scanWorkingCopy(workspace: Workspace, copy: WorkingCopy): Source {
  const whole = listSource(workspace, [copy.root]);
  const paths = [...[...whole.files, ...copy.record.files].map(({ path }) => path), ...whole.emptyFolders];
  const known = new Set(['', ...paths.flatMap((path) => [path, ...foldersAbove(path)]).map(keyOf)]);
  const unknown = [...copy.chosen].find((path) => !known.has(path));
  if (unknown !== undefined) throw new SqError('not-found', text.checkout.nothingAt(join(copy.root, unknown)));
  const started = byKey(startingFiles(copy.record));
  const isWanted = (path: string): boolean =>
    started.has(keyOf(path)) || copy.chosen.has(keyOf(path)) || !path.split('/').some(isSideFile);
  const modes = keepsModes(copy.root) ? undefined : started;
  const files = whole.files
    .filter(({ path }) => isChosen(copy, path) && isWanted(path))
    .map((file) => (modes ? { ...file, executable: modes.get(keyOf(file.path))?.executable ?? false } : file));
  return { ...whole, files, emptyFolders: whole.emptyFolders.filter((path) => isChosen(copy, path) && isWanted(path)) };
}

/** Tells whether the user has deleted what is at a path of the version. One that is merely ignored is still there. */
export function deletions(copy: WorkingCopy): (path: string) => boolean {
  const absent = byKey(copy.record.files.filter((file) => file.absent));
  const [local, folders] = [new LocalFiles(copy.root), new Set(copy.record.emptyFolders)];
  const isThere = (path: string): boolean => {
    const found = local.at(path);
    if (found.is === 'file' || found.is === 'absent') return found.is === 'file';
    const isFolder = ignoring(LEADS_NOWHERE, () => statSync(join(copy.root, path)).isDirectory());
    return isFolder === folders.has(path);
  };
  return (path) => isChosen(copy, path) && !absent.has(keyOf(path)) && !isThere(path);
}

export function describeWorkingCopy(copy: WorkingCopy): WorkingCopyStatus {
  const { base = null, latest, lacking } = standingOf(copy);
  const { pending } = copy.record;
  return {
    path: copy.root,
    base,
    latest,
    newer: describeVersions(copy.asset, lacking),
    waiting: pending.map(waitingOf),
    upToDate: base === latest && lacking.length + pending.length === 0,
  };
}
