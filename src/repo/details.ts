import { type AssetVersion, listVersions, trashOf, versionFolder } from './asset.ts';
import { type ShownClaim, shownClaim } from './claim.ts';
import { holdsPacks, listPacked } from './pack/packed-state.ts';
import { readNotes } from './records/annotations.ts';
import { agreedNumbers, type Lineage, numberOf, readLineage } from './records/lineage.ts';
import { type Reference, readManifest } from './records/manifest.ts';
import { isPinLocked } from './records/pin-links.ts';
import {
  type Facts,
  readPreviewRecord,
  readThumbnails,
  type Thumbnails,
  visibleFacts,
} from './records/preview-record.ts';
import { versionFiles } from './records/version-files.ts';
import type { Status } from './review/remark.ts';
import { summariseReview } from './review/status.ts';
import { type AssetSummary, summariseAsset, summariseVersion, type VersionSummary } from './summary.ts';
import { totalSize } from './task.ts';

/** What `sq show --json` prints: an asset, and one of its versions in full. */
export interface AssetDetails extends AssetSummary, VersionSummary {
  /** The folder of the version shown. */
  versionPath: string;
  /** Whether that folder holds only a note, until the version is unpacked. */
  packed: boolean;
  packedVersions: number[];
  /** The version that it was made from. `null` for the first, and where an older release has not recorded it. */
  base: number | null;
  copiedFrom: Lineage['copiedFrom'] | null;
  /** Of the version's review, if it has one. */
  status?: Status;
  assetNotes: string;
  lockedPins: string[];
  /** Who has locked the asset, if anyone. */
  lock: ShownClaim | null;
  files: { path: string; size: number; sha256: string | null; executable: boolean }[];
  bytes: number;
  references: Reference[];
  facts: Facts;
  preview: Thumbnails & { status: 'rendered' | 'card' | 'own' | 'skipped'; warnings: string[] };
  history: VersionSummary[];
  trash: number[];
}

export function describeAsset({ asset, version }: AssetVersion): AssetDetails {
  const summary = summariseAsset(asset);
  const manifest = readManifest(asset, version);
  const files = versionFiles(asset, version, manifest);
  const record = readPreviewRecord(asset, version);
  const thumbnails = readThumbnails(asset, version);
  const { base, copiedFrom = null } = readLineage(asset, version) ?? {};
  const status = summariseReview({ asset, version })?.status;
  const packedVersions = holdsPacks(asset) ? listPacked(asset) : [];
  const facts = visibleFacts(record?.facts ?? {});
  return {
    ...summary,
    ...summariseVersion(asset, version, manifest),
    poster: thumbnails.poster,
    versionPath: versionFolder(asset, version),
    packed: packedVersions.includes(version),
    packedVersions,
    base: base ? numberOf(base, agreedNumbers(asset)) : null,
    copiedFrom,
    ...(status && { status }),
    assetNotes: readNotes(asset),
    lockedPins: Object.keys(summary.pins).filter((pin) => isPinLocked(asset, pin)),
    lock: shownClaim(asset),
    files: files.map(({ path, size, sha256, executable }) => ({ path, size, sha256: sha256 ?? null, executable })),
    bytes: totalSize(files),
    references: manifest?.references ?? [],
    facts,
    preview: {
      status: record?.status ?? (thumbnails.poster ? 'own' : 'skipped'),
      ...thumbnails,
      warnings: record?.warnings ?? [],
    },
    history: summary.versions.map((each) => summariseVersion(asset, each)),
    trash: listVersions(trashOf(asset)),
  };
}
