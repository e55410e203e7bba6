import { statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, exists } from '../../fileio/index.ts';
import {
  type Asset,
  listVersionsAndRecords,
  metadataFolder,
  recordFolder,
  trashOf,
  versionFolder,
  versionName,
} from '../asset.ts';
import { readIdentity } from '../records/identity.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { MANIFEST_NAME, readManifest } from '../records/manifest.ts';
import { readPinLinks } from '../records/pin-links.ts';
import { thumbnailFolder } from '../records/preview-record.ts';
import { linkedFiles, locateFiles, type VersionFile } from '../records/version-files.ts';
import { checksumFile, digestFile, sha256InName } from '../store/digest.ts';
import { DigestMemo } from '../store/digest-memo.ts';
import { pendingVersions, stagingFolders } from '../store/staging.ts';
import { byteCounter, type Task, totalSize } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { wrongLinks } from './relink.ts';

export interface Problem {
  uri: string;
  /**
   * `damaged` and `missing` are about content; `link` is a version's folder not leading to it; `record` is a manifest
   * or `asset.json`; `pin` points at no version; `preview` is a damaged or missing picture.
   */
  kind: 'damaged' | 'missing' | 'link' | 'record' | 'pin' | 'preview';
  /** The file's path in the version, or the record's or pin's name. */
  path: string;
  /** The file on disk that is at fault. */
  location: string;
  versions: number[];
  /** What the content should be, if that is known. */
  sha256?: string;
}

export interface Verification {
  ok: boolean;
  assets: number;
  versions: number;
  /** Distinct stored files that were read, and their size. */
  files: number;
  bytes: number;
  /** Files that only Squirrel has recorded: there is no hash to compare, only that they can be read. */
  unhashed: number;
  problems: Problem[];
}

export interface VerifyOptions extends Task {
  /** Compare xxh64 in place of SHA-256. */
  quick?: boolean;
}

/** One stored file, and every place that counts on it. */
interface Expectation {
  file: VersionFile;
  isPreview: boolean;
  versionsByPath: Map<string, number[]>;
}

/** Reads everything that these assets, or single versions of them, have stored. It changes no repository. */
export async function verify(
  workspace: Workspace,
  targets: Iterable<{ asset: Asset; version?: number }>,
  options: VerifyOptions = {},
): Promise<Verification> {
  const result: Verification = { ok: true, assets: 0, versions: 0, files: 0, bytes: 0, unhashed: 0, problems: [] };
  for (const { asset, version } of targets) {
    const versions = version === undefined ? settledVersions(asset) : [version];
    const expectations = new Map<string, Expectation>();
    const found = version === undefined ? checkAssetRecords(asset) : [];
    for (const each of versions) found.push(...(await checkVersion(asset, each, expectations)));

    const files = [...expectations.values()].filter(({ isPreview }) => !isPreview).map(({ file }) => file);
    const count = byteCounter(options, 'verifying', totalSize([...expectations.values()].map(({ file }) => file)));
    for (const expectation of expectations.values())
      found.push(...(await checkContent(asset, expectation, options, count)));

    // A version that a colleague deleted while we read is no problem.
    const remaining = settledVersions(asset);
    const problems = found.filter(
      ({ kind, versions }) =>
        kind === 'pin' || versions.length === 0 || versions.some((each) => remaining.includes(each)),
    );
    if (problems.length > 0) DigestMemo.forget(workspace, asset);
    for (const problem of problems) result.problems.push(problem);
    result.assets++;
    result.versions += versions.length;
    result.files += files.length;
    result.bytes += totalSize(files);
    result.unhashed += files.filter((file) => !expectedHash(file)).length;
  }
  return { ...result, ok: result.problems.length === 0 };
}

/** Includes a version whose folder was lost, but none that is on its way in or out. */
function settledVersions(asset: Asset): number[] {
  const known = listVersionsAndRecords(asset);
  const pending = stagingFolders(asset).flatMap(pendingVersions);
  const isMoving = (version: number): boolean =>
    pending.includes(version) || exists(versionFolder(trashOf(asset), version));
  return known.filter((version) => exists(versionFolder(asset, version)) || !isMoving(version));
}

function checkAssetRecords(asset: Asset): Problem[] {
  const problems: Problem[] = [];
  const identity = join(metadataFolder(asset), 'asset.json');
  if (exists(identity) && !unlessDamaged(() => readIdentity(asset))) {
    problems.push({ uri: asset.uri, kind: 'record', path: 'asset.json', location: identity, versions: [] });
  }
  for (const [pin, version] of readPinLinks(asset)) {
    if (exists(versionFolder(asset, version))) continue;
    problems.push({ uri: asset.uri, kind: 'pin', path: pin, location: join(asset.folder, pin), versions: [version] });
  }
  return problems;
}

/** Checks a version's manifest and links, and adds the content that it counts on to `expectations`. */
async function checkVersion(asset: Asset, version: number, expectations: Map<string, Expectation>): Promise<Problem[]> {
  const problem = (kind: Problem['kind'], path: string, folder: string): Problem => ({
    uri: asset.uri,
    kind,
    path,
    location: join(folder, path),
    versions: [version],
  });
  const [folder, record] = [versionFolder(asset, version), recordFolder(asset, version)];
  const manifest = unlessDamaged(() => readManifest(asset, version));
  const files = manifest ? locateFiles(asset, manifest) : linkedFiles(asset, folder, '.data');
  const pictures = linkedFiles(asset, thumbnailFolder(asset, version), '.thumbnaildata');
  for (const file of files) expect(expectations, file, version, false);
  for (const picture of pictures) expect(expectations, picture, version, true);

  if (manifest) return (await wrongLinks(asset, version, manifest)).map((path) => problem('link', path, folder));
  if (exists(join(record, MANIFEST_NAME))) return [problem('record', MANIFEST_NAME, record)];
  // Squirrel's versions are nothing but links, and some ways of copying drop those.
  return files.length === 0 && exists(folder) ? [problem('missing', versionName(version), asset.folder)] : [];
}

function expect(expectations: Map<string, Expectation>, file: VersionFile, version: number, isPreview: boolean): void {
  // An original that was linked in place may rightly have had other content for another version.
  const key = file.original ? `${file.location}\0${file.sha256}` : file.location;
  const expectation = expectations.get(key) ?? { file, isPreview, versionsByPath: new Map<string, number[]>() };
  if (file.sha256) expectation.file = file;
  const versions = expectation.versionsByPath.get(file.path) ?? [];
  versions.push(version);
  expectation.versionsByPath.set(file.path, versions);
  expectations.set(key, expectation);
}

const expectedHash = (file: VersionFile): string | undefined => file.sha256 ?? sha256InName(file.object ?? '');

async function checkContent(
  asset: Asset,
  { file, isPreview, versionsByPath }: Expectation,
  options: VerifyOptions,
  count: (bytes: number) => void,
): Promise<Problem[]> {
  const fault = await faultOf(file, options, count);
  if (!fault) return [];
  const shared = {
    uri: asset.uri,
    kind: isPreview ? ('preview' as const) : fault,
    location: file.location,
    sha256: expectedHash(file),
  };
  return Array.from(versionsByPath, ([path, versions]) => ({ ...shared, path, versions }));
}

async function faultOf(
  file: VersionFile,
  { quick, signal }: VerifyOptions,
  count: (bytes: number) => void,
): Promise<'damaged' | 'missing' | undefined> {
  const reading = { signal, onChunk: (chunk: Uint8Array) => count(chunk.length) };
  const sha256 = expectedHash(file);
  try {
    const stats = statSync(file.location);
    if (!stats.isFile() || stats.size !== file.size) return 'damaged';
    if (sha256 && !(quick && file.xxh64))
      return (await digestFile(file.location, reading)).sha256 === sha256 ? undefined : 'damaged';
    const { xxh64 } = await checksumFile(file.location, reading);
    return xxh64 === (file.xxh64 ?? xxh64) ? undefined : 'damaged';
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(errorCode(error) ?? '')) return 'missing';
    if (errorCode(error) === 'EIO') return 'damaged';
    throw error;
  }
}
