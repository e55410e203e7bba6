import { statSync } from 'node:fs';
import { join } from 'node:path';
import { makeNewFolder } from '../../fileio/folders.ts';
import { flushAll, flushFolder, type Lock, move, writeFile } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { counted } from '../../messages/wording.ts';
import { type Asset, recordFolder, storeFolder, versionFolder, versionName } from '../asset.ts';
import { causeOf } from '../explain.ts';
import { keepDamaged } from '../integrity/found.ts';
import { relinkVersions } from '../integrity/relink.ts';
import { announceLatest, tidyAsset } from '../integrity/tidy.ts';
import { setPin } from '../pin.ts';
import { editKeywords, editMetadata, editNotes, readNotes } from '../records/annotations.ts';
import { keepPreviewSettings, newIdentity, readIdentity, saveIdentity } from '../records/identity.ts';
import { FORMAT, formatJson } from '../records/json-file.ts';
import { lineageRecord } from '../records/lineage.ts';
import { writeLog } from '../records/log.ts';
import { MANIFEST_NAME, type Manifest, type ManifestFile } from '../records/manifest.ts';
import { recordPins } from '../records/pin-links.ts';
import { hasPinList } from '../records/pin-list.ts';
import type { VersionFile } from '../records/version-files.ts';
import { type Task, totalSize } from '../task.ts';
import { thisAuthor } from '../user/author.ts';
import type { Intake } from './intake.ts';
import { buildLinkTree } from './link-tree.ts';
import { aged, byPath, carriedForward } from './merge-files.ts';
import {
  type AddedVersion,
  baseNumber,
  checkAllowed,
  type Latest,
  latestOf,
  type NewVersion,
  namedBy,
  nextVersion,
  sameFiles,
  sameReferences,
  survivors,
} from './new-version.ts';
import type { Staging } from './staging.ts';
import { lineageOf } from './trace-lineage.ts';

/** What it takes to put a version in place. */
interface Commit {
  asset: Asset;
  staging: Staging;
  lock: Lock;
  task: Task;
}

interface Publication extends Commit {
  request: NewVersion;
  intake: Intake;
}

/** The merge is made under the lock, so that it builds on a version that a colleague has just added. */
export async function commitVersion(publication: Publication, passed: ManifestFile[]): Promise<AddedVersion> {
  const { asset, request, staging, intake, task } = publication;
  const { versions, pins } = tidyAsset(asset);
  staging.assertAlive();
  checkAllowed(asset, request);
  const latest = latestOf(asset, versions, request.clean);
  const carried = await recordedFiles(intake, latest, survivors(latest.files, request, passed));
  const files = [...passed, ...carried.map(aged)].sort(byPath);
  const named = namedBy(request, latest, carried);
  const unchanged =
    request.ifChanged === true &&
    sameReferences(named.references, latest.manifest?.references) &&
    (await holdsSameFiles(intake, latest, files));
  task.signal?.throwIfAborted();

  const { bytesStored, warnings } = await commitContent(asset, intake, files);
  const version = unchanged ? latest.version : nextVersion(asset, versions);
  if (!unchanged) {
    const notes = request.notes?.trimEnd();
    const manifest = manifestOf({ ...request, ...named }, version, files, latest);
    const records = {
      ...lineageRecord(lineageOf(asset, request, latest, versions)),
      ...(notes && { notes: `${notes}\n` }),
    };
    warnings.push(...(await writeVersion(publication, manifest, records)));
  }
  try {
    announceLatest(asset, version);
    if (!hasPinList(asset)) recordPins(asset, pins);
    annotate(asset, request, version, unchanged ? undefined : files.length);
  } catch (error) {
    throw new SqError('io', text.storage.afterCommit(version, causeOf(error)), { cause: error });
  }
  return {
    version,
    files,
    carried: carried.length,
    base: baseNumber(request, latest),
    bytesStored,
    unchanged,
    warnings,
  };
}

/** Moves flushed content into `.data`, where it may heal older versions. */
export async function commitContent(
  asset: Asset,
  intake: Intake,
  files: readonly ManifestFile[],
): Promise<{ bytesStored: number; warnings: string[] }> {
  const kept: string[] = [];
  const objects = intake.staged.commit(files, (object, path) => {
    const place = keepDamaged(asset, object, path);
    if (place !== undefined) kept.push(place);
  });
  const bytesStored = totalSize(objects.filter(({ isNew }) => isNew).map(({ digest }) => digest));
  const healed = objects.filter(({ heals }) => heals);
  const names = healed.map(({ name }) => name);
  if (healed.length > 0) await relinkVersions(asset, names);
  const warnings = [...healed.map(({ path }) => text.storage.healed(path)), ...kept.map(text.commands.repair.setAside)];
  return { bytesStored, warnings };
}

/** Manifest entries for files of the latest version. Squirrel's have no hashes yet, so they are read. */
function recordedFiles(intake: Intake, latest: Latest, files: VersionFile[]): Promise<ManifestFile[]> {
  return intake.takeAll(files, async ({ location, sha256, xxh64, ...file }) => {
    const size = statSync(location, { throwIfNoEntry: false })?.size;
    if (size === undefined || (file.object && size !== file.size)) {
      throw new SqError('damaged', text.storage.carriedMissing(file.path, latest.version));
    }
    const isRecorded = sha256 !== undefined && xxh64 !== undefined && file.original === undefined;
    return isRecorded ? { ...file, sha256, xxh64 } : intake.add({ ...file, location }, file.original !== undefined);
  });
}

async function holdsSameFiles(intake: Intake, latest: Latest, files: ManifestFile[]): Promise<boolean> {
  if (latest.files.length !== files.length) return false;
  return sameFiles(latest.manifest?.files ?? (await recordedFiles(intake, latest, latest.files)), files);
}

function manifestOf(request: NewVersion, version: number, files: ManifestFile[], latest: Latest): Manifest {
  const earlierFolders = (latest.manifest?.emptyFolders ?? []).filter(
    (path) => !request.clean && !request.isDeleted?.(path),
  );
  const folders = [...new Set([...request.emptyFolders, ...earlierFolders])].sort().map((path) => ({ path }));
  return {
    format: FORMAT,
    version,
    kind: request.kind,
    author: thisAuthor(),
    time: new Date().toISOString(),
    sources: request.sources,
    references: request.references,
    links: request.links,
    blends: request.blends,
    emptyFolders: carriedForward(folders, files).map(({ path }) => path),
    files,
  };
}

/** Makes a version of content in `.data`. `records` are further files for its record folder. Returns warnings. */
export async function writeVersion(
  commit: Commit,
  manifest: Manifest,
  records: Record<string, string>,
): Promise<string[]> {
  const warnings: string[] = [];
  const onRefused = (paths: string[]): unknown => warnings.push(text.storage.notInFolder(paths));
  const [store, destination] = [storeFolder(commit.asset, '.data'), versionFolder(commit.asset, manifest.version)];
  await placeVersion(commit, manifest.version, (tree, record) => {
    const unflushed = buildLinkTree(tree, { ...manifest, store, destination, onRefused });
    for (const folder of [record, join(record, 'thumbnails')]) makeNewFolder(folder);
    for (const [name, content] of Object.entries({ [MANIFEST_NAME]: formatJson(manifest), ...records })) {
      writeFile(join(record, name), content);
      unflushed.push(join(record, name));
    }
    return unflushed;
  });
  return warnings;
}

/**
 * The one way in which a version comes to be, whether it is published, arrives or is renumbered. The durable steps:
 *   1. `build` makes the tree and the record in the staging folder, and what it returns is flushed;
 *   2. `asset.json` takes the number, so that it is never used again;
 *   3. the record is renamed into place (undone by `tidyAsset` while the tree is still staged);
 *   4. the tree is renamed into place: THE COMMIT POINT;
 *   5. the caller writes `.asset` and moves `LATEST` (redone by `tidyAsset`).
 */
export async function placeVersion(
  { asset, staging, lock, task }: Commit,
  version: number,
  build: (tree: string, record: string) => string[],
): Promise<void> {
  const [tree, record] = [join(staging.folder, versionName(version)), join(staging.folder, 'record')];
  await flushAll([...build(tree, record), record, staging.folder]);
  task.signal?.throwIfAborted();

  lock.assertHeld();
  const identity = readIdentity(asset);
  if ((identity?.highestVersion ?? -1) < version)
    saveIdentity(asset, { ...(identity ?? newIdentity()), highestVersion: version });
  move(record, recordFolder(asset, version));
  move(tree, versionFolder(asset, version));
  flushFolder(asset.folder);
}

/** `files` is the new version's count of them, or absent if no version was made. */
function annotate(asset: Asset, request: NewVersion, version: number, files: number | undefined): void {
  if (files !== undefined) {
    const from = request.sources.length > 0 ? ` from ${request.sources.slice(0, 5).join(', ')}` : '';
    writeLog(asset, `Stored ${counted(files, 'file', 'files')} (in version: ${versionName(version)})${from}`);
  } else if (request.notes && !readNotes(asset, version).includes(request.notes.trimEnd())) {
    editNotes(asset, request.notes, { version });
  }
  editKeywords(asset, { add: request.keywords });
  editMetadata(asset, { set: request.metadata });
  keepPreviewSettings(asset, request.previewSettings);
  for (const pin of request.pins ?? []) setPin(asset, pin, version);
}
