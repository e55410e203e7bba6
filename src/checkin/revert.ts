import { AssetFiles, choosePreviewer } from '../engine/client.ts';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { type AssetVersion, versionFolder, versionName } from '../repo/asset.ts';
import { changeAsset } from '../repo/change.ts';
import { causeOf } from '../repo/explain.ts';
import { intactDigest } from '../repo/integrity/intact.ts';
import { unpackVersion } from '../repo/pack/plain-version.ts';
import { editNotes } from '../repo/records/annotations.ts';
import { writeLog } from '../repo/records/log.ts';
import { readManifest } from '../repo/records/manifest.ts';
import { readPreviewRecord, readThumbnails, type Thumbnails, thumbnailFolder } from '../repo/records/preview-record.ts';
import { setOwnThumbnails, setRenderedThumbnails } from '../repo/records/thumbnails.ts';
import { linkedFiles, type VersionFile, versionFiles } from '../repo/records/version-files.ts';
import { addVersion } from '../repo/store/add-version.ts';
import { DigestMemo } from '../repo/store/digest-memo.ts';
import { checkAllowed } from '../repo/store/new-version.ts';
import type { Task } from '../repo/task.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { pinsToMove } from './publish/admit.ts';
import { openGate } from './rules/open-gate.ts';

export interface RevertOptions extends Task {
  /** Default: a line that names the old version. */
  notes?: string;
  /** Pins to point at the new version. */
  pins?: readonly string[];
}

export interface Reverted {
  uri: string;
  version: number;
  /** The old version. */
  from: number;
  path: string;
  files: number;
  bytesStored: number;
  /** The latest version was the same already, and `version` is that one. */
  unchanged: boolean;
  pins: string[];
  preview: Thumbnails;
  warnings: string[];
}

/** Makes a new version with the files, references and previews of an old one. The versions in between stay. */
export async function revert(workspace: Workspace, old: AssetVersion, options: RevertOptions = {}): Promise<Reverted> {
  const { asset } = old;
  const manifest = readManifest(asset, old.version);
  const pins = pinsToMove(workspace, asset, options.pins);
  await unpackVersion(old, options);
  const files = versionFiles(asset, old.version, manifest);
  await checkIntact(workspace, old, files, options.signal);
  const request = {
    files,
    emptyFolders: manifest?.emptyFolders ?? [],
    kind: manifest?.kind ?? (await choosePreviewer(new AssetFiles(files))).kind,
    sources: manifest?.sources ?? [],
    references: manifest?.references ?? [],
    links: manifest?.links,
    blends: manifest?.blends,
    clean: true,
    ifChanged: true,
    inPlace: files.every(({ original }) => original !== undefined),
    notes: options.notes,
    pins,
    donors: () => [],
  };
  const gate = await openGate(workspace, asset, options);
  const notes = options.notes ?? text.history.revert.note(old.version);
  const candidate = { asset, kind: request.kind, kept: { version: old.version, files }, notes, pins };
  checkAllowed(asset, request);
  await gate?.admitVersion(candidate);
  const { version, bytesStored, unchanged, warnings } = await addVersion(workspace, asset, request, options);
  const finish = async (): Promise<void> => {
    if (options.notes === undefined) editNotes(asset, notes, { version });
    writeLog(asset, `Reverted to ${versionName(old.version)} as ${versionName(version)}`);
    await sharePreviews(old, version);
  };
  if (!unchanged) {
    await changeAsset(asset, finish, options).catch((error) =>
      warnings.push(text.storage.previewNotStored(causeOf(error))),
    );
  }
  await gate?.announceVersion(candidate, { version, unchanged });
  const [path, preview] = [versionFolder(asset, version), readThumbnails(asset, version)];
  return {
    uri: asset.uri,
    version,
    from: old.version,
    path,
    files: files.length,
    bytesStored,
    unchanged,
    pins,
    preview,
    warnings: [...warnings, ...(gate?.warnings ?? [])],
  };
}

/** Damaged content would otherwise be stored as if it were good. The memo spares the publish a second reading. */
async function checkIntact(
  workspace: Workspace,
  { asset, version }: AssetVersion,
  files: readonly VersionFile[],
  signal?: AbortSignal,
): Promise<void> {
  if (files.length === 0) throw new SqError('damaged', text.storage.linksLost(version));
  const memo = new DigestMemo(workspace, asset);
  for (const file of files) {
    await intactDigest(`${asset.uri}@${version}`, file, (location) => memo.digest(location, { signal }));
  }
  memo.save();
}

async function sharePreviews({ asset, version: old }: AssetVersion, version: number): Promise<void> {
  const record = readPreviewRecord(asset, old);
  if (record) return setRenderedThumbnails(asset, version, record);
  const own = linkedFiles(asset, thumbnailFolder(asset, old), '.thumbnaildata');
  const links = own.flatMap(({ path, object }) => (object === undefined ? [] : [{ path, object }]));
  if (links.length > 0) await setOwnThumbnails(asset, version, links);
}
