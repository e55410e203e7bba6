import { loadPosterComparison, loadRenderer } from '../engine/heavy.ts';
import { ignoring, MISSING, readBytes } from '../fileio/index.ts';
import { text } from '../messages/text.ts';
import { type AssetVersion, versionName } from '../repo/asset.ts';
import { type AssetDetails, describeAsset } from '../repo/details.ts';
import { causeOf } from '../repo/explain.ts';
import { readThumbnails } from '../repo/records/preview-record.ts';
import { versionFiles } from '../repo/records/version-files.ts';
import { DigestMemo } from '../repo/store/digest-memo.ts';
import type { Task } from '../repo/task.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { compareFiles, type FileChanges } from './file-changes.ts';
import { comparisonJob } from './previews/one-camera.ts';
import type { VersionName } from './references/reports.ts';
import { usesByAsset } from './references/uses-by-asset.ts';

/** One named thing that differs. `null` stands for its absence. */
export interface Change {
  name: string;
  before: string | null;
  after: string | null;
}

export interface Difference extends FileChanges {
  from: VersionName;
  to: VersionName;
  /** Of `kind`, `notes` and `assetNotes`. */
  fields: Change[];
  facts: Change[];
  /** By the URI of the asset that is used. */
  references: Change[];
  /** These two belong to the asset, so they differ only between assets. */
  keywords: { added: string[]; removed: string[] };
  metadata: Change[];
  identical: boolean;
}

/** What differs between two versions, of one asset or of two. */
export async function diffVersions(
  workspace: Workspace,
  from: AssetVersion,
  to: AssetVersion,
  task: Task = {},
): Promise<Difference> {
  const [before, after] = [describeAsset(from), describeAsset(to)];
  const [oldFiles, newFiles] = [from, to].map(({ asset, version }) => versionFiles(asset, version));
  const files = await compareFiles(oldFiles, newFiles, new DigestMemo(workspace, to.asset), task.signal);
  const keywords = {
    added: after.keywords.filter((keyword) => !before.keywords.includes(keyword)),
    removed: before.keywords.filter((keyword) => !after.keywords.includes(keyword)),
  };
  const changes = {
    fields: changesIn(fieldsOf(before), fieldsOf(after)),
    facts: changesIn(before.facts, after.facts),
    references: changesIn(
      await usesByAsset(workspace, before.references),
      await usesByAsset(workspace, after.references),
    ),
    metadata: changesIn(before.metadata, after.metadata),
  };
  const lists = [files.added, files.modified, files.removed, ...Object.values(keywords), ...Object.values(changes)];
  return {
    from: { uri: before.uri, version: before.version },
    to: { uri: after.uri, version: after.version },
    ...files,
    ...changes,
    keywords,
    identical: lists.every((list) => list.length === 0),
  };
}

/** A PNG of two versions side by side, with a map of where they differ. Models are drawn anew, with one camera. */
export async function diffPicture(
  workspace: Workspace,
  from: AssetVersion,
  to: AssetVersion,
  { signal }: Task = {},
): Promise<{ png: Uint8Array; warnings: string[] }> {
  const warnings: string[] = [];
  const drawn = await drawWithOneCamera(workspace, from, to, signal).catch((error) => {
    signal?.throwIfAborted();
    warnings.push(text.viewing.postersInstead(causeOf(error)));
  });
  const [before, after] = [from, to].map((side, index) => {
    const picture = drawn?.[index] ?? posterOf(side);
    if (!picture) warnings.push(text.history.diff.noPoster(`${side.asset.uri}@${side.version}`));
    return picture;
  });
  const { comparePosters } = await loadPosterComparison();
  const labelOf = ({ asset, version }: AssetVersion): string => `${asset.name} ${versionName(version)}`;
  return { png: await comparePosters(before, after, [labelOf(from), labelOf(to)]), warnings };
}

async function drawWithOneCamera(
  workspace: Workspace,
  from: AssetVersion,
  to: AssetVersion,
  signal?: AbortSignal,
): Promise<Uint8Array[] | undefined> {
  const job = await comparisonJob(workspace, [from, to], { frames: 1, size: 512 });
  if (!job) return undefined;
  using renderer = (await loadRenderer()).startRenderer();
  return (await renderer.perform('compareModels', job, { signal })).sides.map(({ poster }) => poster);
}

function posterOf({ asset, version }: AssetVersion): Uint8Array | undefined {
  const { poster } = readThumbnails(asset, version);
  return poster === null ? undefined : ignoring(MISSING, () => readBytes(poster));
}

export function changesIn(before: object, after: object): Change[] {
  const [old, now] = [before, after].map(
    (values) => new Map(Object.entries(values).map(([name, value]) => [name, [value].flat().join(', ')])),
  );
  return [...new Set([...old.keys(), ...now.keys()])]
    .sort()
    .map((name) => ({ name, before: old.get(name) || null, after: now.get(name) || null }))
    .filter((change) => change.before !== change.after);
}

const fieldsOf = ({ kind, notes, assetNotes }: AssetDetails): object => ({ kind, notes, assetNotes });
