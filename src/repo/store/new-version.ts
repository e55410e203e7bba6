import { join } from 'node:path';
import { exists, ignoring, MISSING } from '../../fileio/index.ts';
import { type Asset, listRecords, listVersions, recordFolder, trashOf, versionFolder } from '../asset.ts';
import { checkClaim } from '../claim.ts';
import { checkPinMovable } from '../pin.ts';
import type { Metadata } from '../records/annotations.ts';
import { readIdentity } from '../records/identity.ts';
import { unlessDamaged } from '../records/json-file.ts';
import type { Base, Lineage } from '../records/lineage.ts';
import {
  type Link,
  MANIFEST_NAME,
  type Manifest,
  type ManifestFile,
  type Reference,
  readManifest,
} from '../records/manifest.ts';
import { LATEST, readPin } from '../records/pin-links.ts';
import { linkedFiles, locateFiles, type VersionFile } from '../records/version-files.ts';
import { isInAsset } from '../repository.ts';
import { signatureOf, statExactly } from './digest-memo.ts';
import type { SourceFile } from './intake.ts';
import { carriedForward } from './merge-files.ts';

/** What is known of where a version's files come from. */
export interface Origin extends Pick<Lineage, 'copiedFrom'> {
  /** The base of the working copy that they are in. */
  base?: Base;
  /** Whether a file or an empty folder of the latest version has been deleted, and so is not carried forward. */
  isDeleted?: (path: string) => boolean;
}

export interface NewVersion extends Origin {
  files: SourceFile[];
  /** If the caller has read it already. It only helps to find content: the commit looks again. */
  latest?: Latest;
  emptyFolders: string[];
  kind: string;
  sources: string[];
  /** Those of `files`. Carried files bring their own. */
  references: Reference[];
  links?: Link[];
  blends?: Manifest['blends'];
  /** Keep only these files; otherwise those of the latest version that they do not replace are carried forward. */
  clean?: boolean;
  /** Make no version if it would hold the same files and references as the latest. The rest still applies, to the latest. */
  ifChanged?: boolean;
  /** Link to the files where they are, and store no copy. */
  inPlace?: boolean;
  /** Trust no earlier hash, and read every copy back. */
  readBack?: boolean;
  notes?: string;
  keywords?: string[];
  metadata?: Metadata;
  pins?: string[];
  /** Preview settings for the asset to keep. */
  previewSettings?: Record<string, string>;
  /** Where other assets keep this content. */
  donors: (sha256: string) => string[];
  /** Runs under the asset's lock, before storing and again before the commit. It throws to refuse the version. */
  check?: () => void;
}

export interface AddedVersion {
  version: number;
  files: ManifestFile[];
  carried: number;
  /** The version that it was made from. */
  base: number | null;
  bytesStored: number;
  /** `ifChanged` found nothing new, and `version` is the one that was there. */
  unchanged: boolean;
  warnings: string[];
}

/** The version that a new one builds on. `version` is 0 if there is none. */
export interface Latest {
  version: number;
  files: VersionFile[];
  manifest?: Manifest;
}

/**
 * The highest version, or 0, without listing a long history where `LATEST` and `asset.json` agree on it. For preparing
 * a version: the commit goes by the folders themselves.
 */
export function likelyLatest(asset: Asset): number {
  const version = readPin(asset, LATEST);
  const isAgreed = version !== undefined && version === unlessDamaged(() => readIdentity(asset))?.highestVersion;
  const isLast = isAgreed && exists(versionFolder(asset, version)) && !exists(versionFolder(asset, version + 1));
  return isLast ? version : (listVersions(asset).at(-1) ?? 0);
}

/** A publish asks several times, and a manifest of many files takes long to read. */
const lastRead = new WeakMap<Asset, { signature: string; latest: Latest }>();

/** The result may be shared with other callers, so it must not be changed. */
export function latestOf(asset: Asset, versions: readonly number[], clean = false): Latest {
  const version = versions.at(-1) ?? 0;
  if (version === 0) return { version, files: [] };
  const stats = ignoring(MISSING, () => statExactly(join(recordFolder(asset, version), MANIFEST_NAME)));
  const signature = stats ? `${version} ${signatureOf(stats)}` : '';
  const known = lastRead.get(asset);
  if (stats && known?.signature === signature) return known.latest;

  // A clean publish takes nothing from the latest version, so damage there must not stop it.
  const manifest = clean ? unlessDamaged(() => readManifest(asset, version)) : readManifest(asset, version);
  if (!manifest) return { version, files: linkedFiles(asset, versionFolder(asset, version), '.data') };
  const latest = { version, manifest, files: locateFiles(asset, manifest) };
  lastRead.set(asset, { signature, latest });
  return latest;
}

/** Those of the latest version's files or empty folders that the next version keeps, unless it has others there. */
export function survivors<T extends { path: string }>(
  earlier: readonly T[],
  { clean, isDeleted }: Pick<NewVersion, 'clean' | 'isDeleted'>,
  passed: readonly { path: string }[],
): T[] {
  return clean ? [] : carriedForward(earlier, passed).filter(({ path }) => !isDeleted?.(path));
}

/** The number of the version that the next one is made from. */
export const baseNumber = ({ base }: Origin, latest: Latest): number | null =>
  base?.version ?? (latest.version || null);

/** Everything that can refuse a version without looking at its content. */
export function checkAllowed(asset: Asset, request: Pick<NewVersion, 'pins' | 'check'>): void {
  readIdentity(asset);
  checkClaim(asset);
  for (const pin of request.pins ?? []) checkPinMovable(asset, pin);
  request.check?.();
}

/** The number that the next version will get: above any that the asset has ever had. */
export function nextVersion(asset: Asset, versions = listVersions(asset)): number {
  const lists = [versions, listRecords(asset), listVersions(trashOf(asset))];
  return Math.max(readIdentity(asset)?.highestVersion ?? 0, ...lists.map((list) => list.at(-1) ?? 0)) + 1;
}

/** What the new version records about the paths in its files: the request's, and the latest's for carried files. */
export function namedBy(
  request: NewVersion,
  latest: Latest,
  carried: readonly { path: string }[],
): Pick<Manifest, 'references' | 'links' | 'blends'> {
  const paths = new Set(carried.map(({ path }) => path));
  const kept = <T extends { from: string }>(earlier: T[] = []): T[] => earlier.filter(({ from }) => paths.has(from));
  const links = [...(request.links ?? []), ...kept(latest.manifest?.links)];
  const blends = [...(request.blends ?? []), ...kept(latest.manifest?.blends)];
  return {
    references: [...request.references, ...kept(latest.manifest?.references)],
    links: links.length > 0 ? links : undefined,
    blends: blends.length > 0 ? blends : undefined,
  };
}

/** The same files can mean other versions, once a pin has moved. */
export function sameReferences(a: readonly Reference[], b: readonly Reference[] = []): boolean {
  const key = ({ from, written, assetId, version }: Reference): string => [from, written, assetId, version].join('\0');
  const keys = new Set(a.map(key));
  return a.length === b.length && b.every((reference) => keys.has(key(reference)));
}

export function sameFiles(a: readonly ManifestFile[], b: readonly ManifestFile[]): boolean {
  const key = (file: ManifestFile): string => [file.path, file.sha256, file.executable, file.original].join('\0');
  const keys = new Set(a.map(key));
  return a.length === b.length && b.every((file) => keys.has(key(file)));
}

/** A file of another asset is stored after all: that asset can be moved, and `sq gc` knows nothing of links to it. */
export function staysInPlace({ inPlace }: Pick<NewVersion, 'inPlace'>, { location }: SourceFile): boolean {
  return inPlace === true && !isInAsset(location);
}
