import { statSync } from 'node:fs';
import { type Asset, listVersions, versionFolder, versionName } from './asset.ts';
import { readPins } from './pin.ts';
import { type Metadata, readKeywords, readMetadata, readNotes } from './records/annotations.ts';
import { unlessDamaged } from './records/json-file.ts';
import { readLog } from './records/log.ts';
import { type Manifest, readManifest } from './records/manifest.ts';
import { readThumbnails } from './records/preview-record.ts';

/** One row of `sq search --json` and `sq list-assets --json`. */
export interface AssetSummary {
  uri: string;
  name: string;
  kind: string;
  latest: number;
  keywords: string[];
  metadata: Metadata;
  pins: Record<string, number>;
  poster: string | null;
  /** The asset's folder. */
  path: string;
  versions: number[];
}

export interface VersionSummary {
  version: number;
  kind: string;
  author: string | null;
  /** ISO 8601. */
  time: string;
  notes: string;
}

/** `latest` is 0 if every version was deleted by hand. */
export function summariseAsset(asset: Asset): AssetSummary {
  const versions = listVersions(asset);
  const latest = versions.at(-1) ?? 0;
  return {
    uri: asset.uri,
    name: asset.name,
    kind: unlessDamaged(() => readManifest(asset, latest))?.kind ?? 'other',
    latest,
    keywords: readKeywords(asset),
    metadata: readMetadata(asset),
    pins: readPins(asset, versions),
    poster: readThumbnails(asset, latest).poster,
    path: asset.folder,
    versions,
  };
}

export function summariseVersion(
  asset: Asset,
  version: number,
  manifest: Manifest | undefined = unlessDamaged(() => readManifest(asset, version)),
): VersionSummary {
  const { author, time } = manifest ?? publishedByLog(asset, version);
  return { version, kind: manifest?.kind ?? 'other', author, time, notes: readNotes(asset, version) };
}

/** Squirrel records a version's author and time only in the log. */
function publishedByLog(asset: Asset, version: number): Pick<VersionSummary, 'author' | 'time'> {
  const entry = readLog(asset).findLast(({ text }) => text.includes(`(in version: ${versionName(version)})`));
  const logged = new Date(entry?.time ?? Number.NaN);
  const time = Number.isNaN(logged.getTime()) ? statSync(versionFolder(asset, version)).mtime : logged;
  return { author: entry?.user ?? null, time: time.toISOString() };
}
