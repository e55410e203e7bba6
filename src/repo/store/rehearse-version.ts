import { exists } from '../../fileio/index.ts';
import { isWithin } from '../../fileio/paths.ts';
import { type Asset, listVersions } from '../asset.ts';
import type { ManifestFile } from '../records/manifest.ts';
import { byteCounter, type Task, totalSize } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { DigestMemo, isExecutable, statExactly } from './digest-memo.ts';
import { HeldContent } from './held-content.ts';
import type { SourceFile } from './intake.ts';
import { byPath } from './merge-files.ts';
import {
  type AddedVersion,
  baseNumber,
  checkAllowed,
  latestOf,
  type NewVersion,
  namedBy,
  nextVersion,
  sameFiles,
  sameReferences,
  staysInPlace,
  survivors,
} from './new-version.ts';

/** What `addVersion` would do, without writing anything. */
export async function rehearseVersion(
  workspace: Workspace,
  asset: Asset,
  request: NewVersion,
  task: Task = {},
): Promise<AddedVersion> {
  checkAllowed(asset, request);
  const latest = latestOf(asset, listVersions(asset), request.clean);
  const held = new HeldContent(asset, latest.files, new DigestMemo(workspace, asset), task.signal);
  const count = byteCounter(task, 'verifying', totalSize(request.files));
  const describe = async (file: SourceFile, original?: string): Promise<ManifestFile> => ({
    path: file.path,
    ...(await held.memo.digest(file.location, { signal: task.signal, onChunk: (chunk) => count(chunk.length) })),
    executable: file.executable ?? isExecutable(statExactly(file.location)),
    original,
  });

  const isNear = (donor: string): boolean => isWithin(asset.repository.root, donor) && exists(donor);
  const passed: ManifestFile[] = [];
  const newSizes = new Map<string, number>();
  for (const source of request.files) {
    const inPlace = staysInPlace(request, source);
    const file = await describe(source, inPlace ? source.location : undefined);
    passed.push(file);
    const isStored = (await held.find(file, file.path)) !== undefined || request.donors(file.sha256).some(isNear);
    if (!inPlace && !isStored) newSizes.set(file.sha256, file.size);
  }

  const earlier = latest.manifest?.files ?? [];
  for (const file of latest.manifest ? [] : latest.files) earlier.push(await describe(file, file.original));
  const carried = survivors(earlier, request, passed);
  const files = [...passed, ...carried].sort(byPath);
  const { references } = namedBy(request, latest, carried);
  const unchanged =
    request.ifChanged === true && sameFiles(earlier, files) && sameReferences(references, latest.manifest?.references);
  const bytesStored = [...newSizes.values()].reduce((sum, size) => sum + size, 0);
  const version = unchanged ? latest.version : nextVersion(asset);
  return {
    version,
    files,
    carried: carried.length,
    base: baseNumber(request, latest),
    bytesStored,
    unchanged,
    warnings: [],
  };
}
