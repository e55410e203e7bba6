import { AssetFiles, choosePreviewer } from '../engine/client.ts';
import { exists, ignoring, MISSING } from '../fileio/index.ts';
import { ancestorsOf, isWithin, realLocation } from '../fileio/paths.ts';
import { type Asset, listVersions } from '../repo/asset.ts';
import { remoteClaimWarnings } from '../repo/claim.ts';
import { locateAsset } from '../repo/locate.ts';
import { unlessRefused } from '../repo/referenced-assets.ts';
import { DigestMemo, isExecutable, statExactly } from '../repo/store/digest-memo.ts';
import { type Latest, latestOf, type Origin, survivors } from '../repo/store/new-version.ts';
import type { Task } from '../repo/task.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { type Change, changesIn } from './diff.ts';
import { compareFiles, type FileChanges } from './file-changes.ts';
import { chooseAsset } from './publish/choose-asset.ts';
import { type Source, scanSource } from './publish/scan-source.ts';
import { describeProblems } from './references/problems.ts';
import { oldNumberWarnings, recordReferences } from './references/record-references.ts';
import { isGathered, withSupportAside } from './references/supporting-files.ts';
import { traceSource } from './references/trace-source.ts';
import { usesByAsset } from './references/uses-by-asset.ts';
import type { WorkingCopyStatus } from './working-copy/contract.ts';
import { deletions, describeWorkingCopy, scanWorkingCopy, settled } from './working-copy/local-changes.ts';
import { startingFiles } from './working-copy/pending-changes.ts';
import { byKey, findWorkingCopy, keyOf, type WorkingCopy } from './working-copy/working-copy.ts';

export interface StatusOptions extends Task {
  /** Default: what was last published from the workspace's directory, else that directory. */
  paths?: readonly string[];
  /** Default: the asset that a publish would go to. */
  uri?: string;
}

export interface Status extends FileChanges {
  uri: string;
  /** What the source is compared with: the latest, or a working copy's base; `null` if there is none yet. */
  version: number | null;
  sources: string[];
  /** Those of `removed` that a publish would carry forward. */
  carried: string[];
  /** The assets of which a publish would record another version. */
  references: Change[];
  /** Whether a publish would differ from the latest version. */
  changed: boolean;
  warnings: string[];
  /** Only in a working copy. */
  workingCopy?: WorkingCopyStatus;
}

/** What a source is compared with. */
interface Comparison extends Pick<Origin, 'isDeleted'> {
  asset: Asset;
  source: Source;
  latest: Latest;
}

/** Compares a source with the latest version of its asset, or a working copy with its base. It writes to no repository. */
export async function status(workspace: Workspace, options: StatusOptions = {}): Promise<Status> {
  const found = await findWorkingCopy(workspace, options.paths, options.uri);
  if (found) return statusOfWorkingCopy(workspace, await settled(workspace, found, options.signal), options);
  const paths = options.paths?.length ? options.paths : await sourcesHere(workspace, options.uri);
  const source = scanSource(workspace, paths);
  const plan = await choosePreviewer(new AssetFiles(withSupportAside(source.files)));
  const { asset, check } = await chooseAsset(workspace, source, plan, options.uri);
  check?.();
  return compare(workspace, { asset, source, latest: latestOf(asset, listVersions(asset)) }, options);
}

async function statusOfWorkingCopy(workspace: Workspace, copy: WorkingCopy, task: Task): Promise<Status> {
  const { asset, record } = copy;
  const [workingCopy, source] = [describeWorkingCopy(copy), scanWorkingCopy(workspace, copy)];
  const stored = latestOf(asset, [workingCopy.base ?? 0]);
  const places = byKey(stored.files);
  const files = startingFiles(record).map((file) => ({
    ...file,
    location: places.get(keyOf(file.path))?.location ?? '',
  }));
  const latest = { version: workingCopy.base ?? record.version, manifest: stored.manifest, files };
  return { ...(await compare(workspace, { asset, source, latest, isDeleted: deletions(copy) }, task)), workingCopy };
}

async function compare(workspace: Workspace, comparison: Comparison, options: Task): Promise<Status> {
  const { asset, source, latest, isDeleted } = comparison;
  const trace = await traceSource(workspace, asset, source, { signal: options.signal, isDeleted });
  const files = trace.files.map((file) => ({
    ...file,
    executable: file.executable ?? isExecutable(statExactly(file.location)),
  }));
  const memo = new DigestMemo(workspace, asset);
  const changes = await compareFiles(latest.files, files, memo, options.signal);
  // Saving keeps only what was asked for, and the next publish will ask for the stored objects.
  for (const { location } of latest.files) ignoring(MISSING, () => memo.recall(location, statExactly(location)));
  memo.save();

  const carried = new Set(survivors(latest.files, { isDeleted }, files).map(({ path }) => path));
  const earlier = latest.manifest?.references ?? [];
  const recorded = await recordReferences(trace.uses, { dryRun: true });
  const coming = [...recorded, ...earlier.filter(({ from }) => carried.has(from))];
  const references = changesIn(await usesByAsset(workspace, earlier), await usesByAsset(workspace, coming));
  // What was gathered never was in the source. A working copy knows what is gone.
  const removed = changes.removed.filter((path) => (isDeleted ? !carried.has(path) : !isGathered(path)));
  return {
    uri: asset.uri,
    version: latest.version || null,
    sources: source.roots,
    ...changes,
    removed,
    carried: removed.filter((path) => carried.has(path)),
    references,
    changed: changes.added.length + changes.modified.length + references.length + (isDeleted ? removed.length : 0) > 0,
    warnings: [
      ...source.warnings,
      ...describeProblems(trace.problems),
      ...oldNumberWarnings(recorded),
      ...remoteClaimWarnings(asset),
    ],
  };
}

/** After `sq publish crate`, the folder that it was typed in stands for `crate`, and so does any folder inside it. */
async function sourcesHere(workspace: Workspace, uri?: string): Promise<string[]> {
  const here = realLocation(workspace.directory);
  for (const directory of ancestorsOf(here)) {
    const asset = (await unlessRefused(() => locateAsset({ ...workspace, directory }, uri)))?.asset;
    const sources = (asset && latestOf(asset, listVersions(asset)).manifest?.sources.filter(exists)) ?? [];
    const areBelow = directory === here && sources.length > 0 && sources.every((path) => isWithin(here, path));
    if (areBelow || sources.some((path) => isWithin(path, here))) return sources;
  }
  return [here];
}
