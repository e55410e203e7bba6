import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode, exists, ignoring, ignoringAsync, MISSING } from '../../fileio/index.ts';
import { LEADS_NOWHERE } from '../../fileio/paths.ts';
import {
  type Asset,
  type AssetVersion,
  listVersionsAndRecords,
  metadataFolder,
  recordFolder,
  trashOf,
  versionFolder,
  versionName,
} from '../asset.ts';
import { isPackIntact } from '../pack/content.ts';
import { listPacks, packPath, packsFolder } from '../pack/pack-file.ts';
import { holdsPacks, isPacked, listPacked } from '../pack/packed-state.ts';
import { readPins } from '../pin.ts';
import { readIdentity } from '../records/identity.ts';
import { unlessDamaged } from '../records/json-file.ts';
import { MANIFEST_NAME, type Manifest, readManifest } from '../records/manifest.ts';
import { hasLostEntries, LATEST, mirrorOf, readPin, readPinLinks } from '../records/pin-links.ts';
import { thumbnailFolder } from '../records/preview-record.ts';
import { linkedFiles, locateFiles, type VersionFile } from '../records/version-files.ts';
import { checksumFile, digestFile } from '../store/digest.ts';
import { DigestMemo } from '../store/digest-memo.ts';
import { pendingVersions, stagingFolders } from '../store/staging.ts';
import { byteCounter, type Task, totalSize } from '../task.ts';
import type { Workspace } from '../user/workspace.ts';
import { expectedSha256 } from './intact.ts';
import { isRealFolder } from './listing.ts';
import { wrongFiles, wrongLinks } from './relink.ts';
import { addedFiles, UNLISTABLE } from './unstored.ts';

export interface Problem {
  uri: string;
  /**
   * `damaged` and `missing` are about content; `link` is a version's or pin's folder not leading to it; `record` is a manifest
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

/** A file that was put into a version's folder by hand. It is no fault, but nothing else holds it. */
export interface UnstoredFile {
  uri: string;
  version: number;
  /** Within the version's folder. */
  path: string;
  location: string;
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
  unstored: UnstoredFile[];
}

export interface VerifyOptions extends Task {
  /** Compare xxh64 in place of SHA-256. */
  quick?: boolean;
}

const ATTEMPTS = 4;

/** One stored file, and every place that counts on it. */
interface Expectation {
  file: VersionFile;
  isPreview: boolean;
  versionsByPath: Map<string, number[]>;
}

/** What an asset's records and folders show, before any content is read. */
interface Survey extends Pick<Verification, 'problems' | 'unstored'> {
  expectations: Map<string, Expectation>;
}

/** Reads everything that these assets, or single versions of them, have stored. It changes no repository. */
export async function verify(
  workspace: Workspace,
  targets: Iterable<{ asset: Asset; version?: number }>,
  options: VerifyOptions = {},
): Promise<Verification> {
  const result: Verification = {
    ok: true,
    assets: 0,
    versions: 0,
    files: 0,
    bytes: 0,
    unhashed: 0,
    problems: [],
    unstored: [],
  };
  for (const { asset, version } of targets) {
    const { versions, problems, unstored, expectations } = await checkAsset(asset, version, options);
    if (problems.length > 0) DigestMemo.forget(workspace, asset);

    const files = [...expectations.values()].filter(({ isPreview }) => !isPreview).map(({ file }) => file);
    for (const problem of problems) result.problems.push(problem);
    for (const file of unstored) result.unstored.push(file);
    result.assets++;
    result.versions += versions.length;
    result.files += files.length;
    result.bytes += totalSize(files);
    result.unhashed += files.filter((file) => !expectedSha256(file)).length;
  }
  return { ...result, ok: result.problems.length === 0 };
}

async function checkAsset(
  asset: Asset,
  only: number | undefined,
  options: VerifyOptions,
): Promise<Survey & { versions: number[] }> {
  for (let attempt = 1; ; attempt++) {
    const packing = packingStamp(asset);
    const versions = only === undefined ? settledVersions(asset) : [only];
    const survey: Survey = {
      problems: only === undefined ? checkAssetRecords(asset) : [],
      unstored: [],
      expectations: new Map(),
    };
    const mirrors = mirrorsOf(asset);
    for (const version of versions) await surveyVersion({ asset, version }, mirrors.get(version) ?? [], survey);

    const expectations = [...survey.expectations.values()];
    const count = byteCounter(options, 'verifying', totalSize(expectations.map(({ file }) => file)));
    for (const expected of expectations) survey.problems.push(...(await checkContent(asset, expected, options, count)));
    const problems = stillRelevant(asset, survey.problems);
    // What a colleague has packed or unpacked while we read was looked for in the wrong place.
    if (problems.length === 0 || attempt === ATTEMPTS || packingStamp(asset) === packing)
      return { ...survey, problems, versions };
  }
}

const packingStamp = (asset: Asset): string =>
  holdsPacks(asset) ? String([listPacked(asset), listPacks(packsFolder(asset))]) : '';

/** A version that a colleague deleted while we read is no problem. */
function stillRelevant(asset: Asset, problems: readonly Problem[]): Problem[] {
  const remaining = new Set(settledVersions(asset));
  return problems.filter(
    ({ kind, versions }) => kind === 'pin' || versions.length === 0 || versions.some((each) => remaining.has(each)),
  );
}

/** By version, the pins that are real folders, as on a disk without symlinks. People save into those too. */
function mirrorsOf(asset: Asset): Map<number, string[]> {
  const mirrors = new Map<number, string[]>();
  for (const [pin, version] of readPinLinks(asset)) {
    const folder = mirrorOf(asset, pin, version);
    if (folder) mirrors.set(version, [...(mirrors.get(version) ?? []), folder]);
  }
  return mirrors;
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
    const place = { uri: asset.uri, path: pin, location: join(asset.folder, pin), versions: [version] };
    if (!exists(versionFolder(asset, version))) problems.push({ ...place, kind: 'pin' });
    else if (pin !== LATEST && hasLostEntries(asset, pin)) problems.push({ ...place, kind: 'link' });
  }
  return problems;
}

/** Checks a version's manifest and folder, and notes the content that it counts on. */
async function surveyVersion({ asset, version }: AssetVersion, mirrors: string[], survey: Survey): Promise<void> {
  const { uri } = asset;
  const report = (kind: Problem['kind'], path: string, folder: string): unknown =>
    survey.problems.push({ uri, kind, path, location: join(folder, path), versions: [version] });
  const [folder, record] = [versionFolder(asset, version), recordFolder(asset, version)];
  const manifest = unlessDamaged(() => readManifest(asset, version));
  const packed = isPacked(asset, version);
  const files = manifest ? storedForms(asset, manifest, packed) : packed ? [] : linkedFiles(asset, folder, '.data');
  const pictures = linkedFiles(asset, thumbnailFolder(asset, version), '.thumbnaildata');
  for (const file of files) expect(survey.expectations, file, version, false);
  for (const picture of pictures) expect(survey.expectations, picture, version, true);

  if (manifest) {
    const wrong = await wrongLinks(asset, version, manifest);
    // A packed version's folder need only be there, unless a pin leads to it.
    const mayBeEmpty = packed && isRealFolder(folder) && !Object.values(readPins(asset)).includes(version);
    for (const path of mayBeEmpty ? [] : wrong) report('link', path, folder);
    for (const mirror of mirrors) {
      const [pin, wrong] = [basename(mirror), await ignoringAsync(MISSING, () => wrongFiles(asset, mirror, manifest))];
      // A colleague may have moved the pin while we read.
      const hasStayed = readPin(asset, pin) === version && exists(mirror);
      for (const path of (hasStayed && wrong) || []) report('link', `${pin}/${path}`, asset.folder);
    }
    // In an empty folder, a file with the name of one of the version's is as new as any other.
    const absent = new Set(mayBeEmpty ? wrong : []);
    const listing = { files: manifest.files.filter(({ path }) => !absent.has(path)) };
    const added = [folder, ...mirrors].flatMap((each) => ignoring(UNLISTABLE, () => addedFiles(each, listing)) ?? []);
    for (const { path, location } of added) survey.unstored.push({ uri, version, path, location });
  } else if (packed || exists(join(record, MANIFEST_NAME))) {
    report('record', MANIFEST_NAME, record);
  } else if (files.length === 0 && exists(folder)) {
    // Squirrel's versions are nothing but links, and some ways of copying drop those.
    report('missing', versionName(version), asset.folder);
  }
}

/** Each file's pack, if it has one, and its plain object, if the version needs that. A pack's `location` is its own. */
function storedForms(asset: Asset, manifest: Manifest, packed: boolean): VersionFile[] {
  const files = locateFiles(asset, manifest);
  if (!packed && !holdsPacks(asset)) return files;
  return files.flatMap((file) => {
    const pack = { ...file, location: packPath(packsFolder(asset), file.sha256), original: undefined, packed: true };
    if (exists(pack.location)) return packed ? [pack] : [pack, file];
    return packed && !exists(file.location) ? [pack] : [file];
  });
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
    sha256: expectedSha256(file),
  };
  return Array.from(versionsByPath, ([path, versions]) => ({ ...shared, path, versions }));
}

async function faultOf(
  file: VersionFile,
  { quick, signal }: VerifyOptions,
  count: (bytes: number) => void,
): Promise<'damaged' | 'missing' | undefined> {
  const reading = { signal, onChunk: (chunk: Uint8Array) => count(chunk.length) };
  const sha256 = expectedSha256(file);
  try {
    const stats = statSync(file.location);
    if (file.packed && sha256)
      return (await isPackIntact(dirname(file.location), sha256, reading)) ? undefined : 'damaged';
    if (!stats.isFile() || stats.size !== file.size) return 'damaged';
    if (sha256 && !(quick && file.xxh64))
      return (await digestFile(file.location, reading)).sha256 === sha256 ? undefined : 'damaged';
    const { xxh64 } = await checksumFile(file.location, reading);
    return xxh64 === (file.xxh64 ?? xxh64) ? undefined : 'damaged';
  } catch (error) {
    if (LEADS_NOWHERE.includes(errorCode(error) ?? '')) return 'missing';
    if (errorCode(error) === 'EIO') return 'damaged';
    throw error;
  }
}
