import { basename, join } from 'node:path';
import { ignoring } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { type Asset, listVersions, recordFolder, versionFolder } from '../asset.ts';
import { readPins } from '../pin.ts';
import { type Metadata, readKeywords, readMetadata, readNotes } from '../records/annotations.ts';
import { readIdentity } from '../records/identity.ts';
import { type Manifest, readManifest, unreadBlends } from '../records/manifest.ts';
import { type Facts, readPreviewRecord, readThumbnails, thumbnailFolder } from '../records/preview-record.ts';
import { linkedFiles, locateFiles } from '../records/version-files.ts';
import { type ReviewSummary, summariseReview } from '../review/status.ts';
import { type AssetSummary, summariseVersion, type VersionSummary } from '../summary.ts';
import { type DocumentText, readDocuments } from './documents.ts';
import { settled, stampOf, UNREADABLE, UNSETTLED } from './stamp.ts';

/** What the cache keeps about an asset. It holds no absolute path. */
export interface AssetRecord {
  id?: string;
  keywords: string[];
  metadata: Metadata;
  pins: Record<string, number>;
  notes: string;
  /** A name in the latest version's thumbnail folder. */
  poster?: string;
  facts: Facts;
  /** The names, tags and descriptions of what is marked as an asset in the latest version's .blend files. */
  marks?: string[];
  /** The latest version's licence and readme. */
  documents?: DocumentText[];
  /** The paths of the files of every version, each once, the most recently added first. */
  files: string[];
  /** In rising order. */
  versions: VersionRecord[];
}

export interface VersionRecord extends VersionSummary {
  /** Of the version's record folder. While it holds, nothing of the version is read again. */
  stamp: string;
  /** It has a .blend file whose references may not be recorded. */
  isUnread?: true;
  review?: ReviewSummary;
}

/** Told what was found in the versions that were read. */
export interface ManifestListener {
  /** Everything from earlier readings is void: a version was deleted or replaced. */
  reset(): void;
  add(manifest: Manifest, version: number): void;
}

/** File names past this many in one asset are not searched. */
const MAX_FILE_NAMES = 20_000;

/** Reads an asset, except for the versions that have not changed since `previous`. What is damaged is left out. */
export function readAssetRecord(
  asset: Asset,
  previous: AssetRecord | undefined,
  listener: ManifestListener,
): AssetRecord {
  const numbers = readable(() => listVersions(asset)) ?? [];
  const latest = numbers.at(-1) ?? 0;
  const poster = readable(() => readThumbnails(asset, latest).poster);
  return {
    id: readable(() => readIdentity(asset))?.id,
    keywords: readable(() => readKeywords(asset)) ?? [],
    metadata: readable(() => readMetadata(asset)) ?? {},
    pins: readable(() => readPins(asset, numbers)) ?? {},
    notes: readable(() => readNotes(asset)) ?? '',
    poster: poster ? basename(poster) : undefined,
    facts: usableFacts(readable(() => readPreviewRecord(asset, latest))?.facts ?? {}),
    ...readHistory(asset, numbers, previous, listener),
  };
}

export function summaryOf(asset: Asset, { versions, keywords, metadata, pins, poster }: AssetRecord): AssetSummary {
  const latest = versions.at(-1);
  return {
    uri: asset.uri,
    name: asset.name,
    kind: latest?.kind ?? 'other',
    latest: latest?.version ?? 0,
    keywords,
    metadata,
    pins,
    poster: poster ? join(thumbnailFolder(asset, latest?.version ?? 0), poster) : null,
    path: asset.folder,
    versions: versions.map(({ version }) => version),
  };
}

type History = Pick<AssetRecord, 'files' | 'versions' | 'marks' | 'documents'>;

function readHistory(
  asset: Asset,
  numbers: number[],
  previous: History | undefined,
  listener: ManifestListener,
): History {
  const present = new Set(numbers);
  if (previous?.versions.some(({ version }) => !present.has(version)))
    return readHistory(asset, numbers, undefined, listener);
  if (!previous) listener.reset();

  const known = new Map(previous?.versions.map((entry) => [entry.version, entry]));
  const files = new Set(previous?.files.toReversed());
  const versions: VersionRecord[] = [];
  let { marks, documents } = previous ?? {};
  for (const version of numbers) {
    const before = known.get(version);
    const stamp = stampOf(recordFolder(asset, version));
    if (before && before.stamp === stamp?.value) {
      versions.push(before);
      continue;
    }
    const trusted = stamp ? settled(stamp) : UNSETTLED;
    const manifest = readable(() => readManifest(asset, version));
    const summary = readable(() => summariseVersion(asset, version, manifest)) ?? bareSummary(version, manifest);
    if (before && before.time !== summary.time) return readHistory(asset, numbers, undefined, listener);
    if (manifest) listener.add(manifest, version);
    const listed = manifest
      ? locateFiles(asset, manifest)
      : readable(() => linkedFiles(asset, versionFolder(asset, version), '.data'));
    for (const { path } of listed ?? []) files.add(path);
    const isUnread = unreadBlends<{ path: string }>(listed ?? [], manifest).length > 0 || undefined;
    versions.push({
      ...summary,
      stamp: trusted,
      isUnread,
      review: readable(() => summariseReview({ asset, version })),
    });
    if (version === numbers.at(-1)) [marks, documents] = [marksIn(manifest), readDocuments(listed ?? [])];
  }
  return { files: [...files].slice(-MAX_FILE_NAMES).reverse(), versions, marks, documents };
}

function marksIn(manifest: Manifest | undefined): string[] | undefined {
  const marked = manifest?.blends?.flatMap(({ assets }) => assets);
  return marked && [...new Set(marked.flatMap(({ name, tags, description }) => [name, ...tags, description]))];
}

function bareSummary(version: number, manifest: Manifest | undefined): VersionSummary {
  const { kind = 'other', author = null, time = '' } = manifest ?? {};
  return { version, kind, author, time, notes: '' };
}

/** Anyone who shares the disk can have written the record. */
function usableFacts(facts: Facts): Facts {
  const isUsable = (value: unknown): boolean =>
    Number.isFinite(value) || [value].flat().every((item) => typeof item === 'string');
  return Object.fromEntries(Object.entries(facts).filter(([, value]) => isUsable(value)));
}

/** `undefined` for what is damaged or may not be read. */
export function readable<T>(read: () => T): T | undefined {
  try {
    return ignoring(UNREADABLE, read);
  } catch (error) {
    if (error instanceof SqError) return undefined;
    throw error;
  }
}
