import { AssetFiles } from '../engine/formats/asset-files.ts';
import { describeGaps, groupSequences } from '../engine/formats/sequences.ts';
import type { StagePlan } from '../engine/stages/stage.ts';
import { text } from '../messages/text.ts';
import { type Asset, type AssetVersion, versionFolder } from '../repo/asset.ts';
import { locationsOf, openCaches } from '../repo/caches.ts';
import { causeOf } from '../repo/explain.ts';
import { checkPinName } from '../repo/names.ts';
import { checkKeywords, checkMetadata } from '../repo/records/annotations.ts';
import type { Reference } from '../repo/records/manifest.ts';
import { isPinLocked } from '../repo/records/pin-links.ts';
import { readPreviewRecord, readThumbnails } from '../repo/records/preview-record.ts';
import { hasOwnThumbnails } from '../repo/records/thumbnails.ts';
import { addVersion } from '../repo/store/add-version.ts';
import type { SourceFile } from '../repo/store/intake.ts';
import { byPath, carriedForward } from '../repo/store/merge-files.ts';
import { checkAllowed, latestOf, likelyLatest, type NewVersion } from '../repo/store/new-version.ts';
import { rehearseVersion } from '../repo/store/rehearse-version.ts';
import { rememberRecent } from '../repo/user/recent.ts';
import { makeRepository } from '../repo/user/repository-list.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import { watchVersions } from '../repo/watch-versions.ts';
import { chooseAsset } from './choose-asset.ts';
import { chooseStage } from './previews/choose-stage.ts';
import {
  lazyRenderer,
  NO_PREVIEW,
  type PreviewOptions,
  type PreviewOutcome,
  previewVersion,
} from './previews/previews.ts';
import { type PreviewChoices, previewFileAmong, previewSettingsOf, settingsToKeep } from './previews/settings.ts';
import type * as Contract from './publish-contract.ts';
import { mergeWarnings, refuseProblems } from './references/problems.ts';
import { recordReferences } from './references/record-references.ts';
import { withSupportAside } from './references/supporting-files.ts';
import { type Trace, traceSource } from './references/trace-source.ts';
import type { Candidate } from './rules/candidate.ts';
import { openGate } from './rules/open-gate.ts';
import { type Source, scanSource } from './scan-source.ts';

export interface PublishOptions extends Omit<Contract.PublishOptions, 'previewSettings'> {
  /** Files and folders. A folder's contents become the root of the version. */
  paths: readonly string[];
  previewSettings?: PreviewChoices;
  /** Read every copy back and compare. */
  verifiedCopy?: boolean;
  /** Store links to the originals in place of copies. */
  linkInPlace?: boolean;
  /** The files came from another machine, so the folder they lie in is not remembered as their source. */
  received?: boolean;
  /** Runs before storing and again before the commit. It throws to refuse the version. */
  check?: () => void;
}

export interface Published extends Contract.Published {
  /** What the published files name in other assets. */
  references: Reference[];
  /** The files that `gather` brought in: their paths in the version, and where they came from. */
  gathered: Trace['gathered'];
  preview: PreviewOutcome;
}

/**
 * Checks files in as the next version of an asset, then renders its previews. Once the version is stored nothing can
 * fail the call: trouble with previews comes back as a warning.
 *
 * @example
 * const { uri, version } = await publish(openWorkspace(), { paths: ['crate'], keywords: ['wood'] });
 */
export async function publish(workspace: Workspace, options: PublishOptions): Promise<Published> {
  const source = scanSource(workspace, options.paths);
  const sourcePlan = await chooseStage(new AssetFiles(withSupportAside(source.files)));
  const { asset, isFirstRepository, check } = await chooseAsset(workspace, source, sourcePlan, options.uri);
  const trace = await traceSource(workspace, asset, source, options);
  const checkUsed = watchVersions(trace.uses.map(({ target }) => target));
  if (options.strict) refuseProblems(trace.problems);
  const request = { ...(await describeVersion(workspace, asset, { source, sourcePlan, trace }, options)), check };
  checkAllowed(asset, request);
  const gate = await openGate(workspace, asset, options);
  const candidate = gate && { ...request, asset, trace, kept: keptFiles(asset, trace.files, options.clean) };
  if (candidate) await gate.admitVersion(candidate, options.dryRun);
  request.references = await recordReferences(trace.uses, options);
  request.check = (): void => {
    check?.();
    options.check?.();
    gate?.confirmFiles();
    // Nothing protects the versions that are used until this one is stored.
    checkUsed();
  };
  if (isFirstRepository && !options.dryRun) {
    await makeRepository(workspace, asset.repository.root, asset.repository.name);
    options.onNotice?.(text.storage.madeFirstRepository(asset.repository.name, asset.repository.root));
  }

  const renders = options.preview !== 'none' && !options.dryRun;
  await using renderer = lazyRenderer();
  // With no earlier pictures to share, the renderer can warm up while the files are stored.
  const isQueued = options.preview === 'queue';
  if (renders && !isQueued && !readPreviewRecord(asset, likelyLatest(asset))) await renderer();

  const added = await (options.dryRun ? rehearseVersion : addVersion)(workspace, asset, request, options);
  const warnings = [
    ...source.warnings,
    ...fileCountWarning(workspace, source),
    ...gapWarnings(added.files),
    ...added.warnings,
  ];
  const rendered: string[] = [];
  let preview = NO_PREVIEW;
  try {
    if (!options.dryRun && !options.received) rememberRecent(workspace, [workspace.directory, ...source.roots], asset);
  } catch (error) {
    warnings.push(text.storage.notRemembered(causeOf(error)));
  }
  if (renders) {
    const { signal, onProgress, onNotice, previewSettings } = options;
    const choices = { ...previewSettings, signal, onProgress, onNotice, renderer, reuse: true };
    preview = await previewOrWarn(workspace, { asset, version: added.version }, choices, rendered, isQueued);
  }
  if (candidate && !options.dryRun) await gate.announceVersion(candidate, added);
  return {
    uri: asset.uri,
    version: added.version,
    path: versionFolder(asset, added.version),
    kind: request.kind,
    files: added.files.length,
    carried: added.carried,
    bytesStored: added.bytesStored,
    unchanged: added.unchanged,
    dryRun: options.dryRun ?? false,
    pins: request.pins ?? [],
    references: request.references,
    gathered: trace.gathered,
    preview,
    warnings: [...new Set([...warnings, ...mergeWarnings(trace.problems, rendered), ...(gate?.warnings ?? [])])],
  };
}

/** Turns the options into what the repository takes, refusing bad ones while nothing has been written. */
async function describeVersion(
  workspace: Workspace,
  asset: Asset,
  { source, sourcePlan, trace }: { source: Source; sourcePlan: StagePlan; trace: Trace },
  options: PublishOptions,
): Promise<NewVersion> {
  const choices = options.previewSettings ?? {};
  previewSettingsOf(asset, choices);
  const files = [...trace.files, ...keptFiles(asset, trace.files, options.clean).files].sort(byPath);
  const listed = new AssetFiles(withSupportAside(files), trace.links);
  const file = previewFileAmong(
    files.map(({ path }) => path),
    asset,
    choices.file,
  );
  const isJustTheSource = file === undefined && files.length === source.files.length && trace.uses.length === 0;
  const plan = isJustTheSource ? sourcePlan : await chooseStage(listed, file);
  const caches = await openCaches(workspace, options);
  return {
    files: trace.files,
    emptyFolders: source.emptyFolders,
    kind: plan.kind,
    sources: options.received ? [] : source.roots,
    references: [],
    links: trace.links,
    clean: options.clean,
    ifChanged: options.ifChanged,
    inPlace: options.linkInPlace,
    readBack: options.verifiedCopy,
    notes: options.notes,
    keywords: checkKeywords(options.keywords ?? []),
    metadata: checkMetadata(options.metadata ?? {}),
    pins: pinsToMove(workspace, asset, options.pins),
    previewSettings: settingsToKeep({ ...choices, file: choices.file && file }),
    donors: (sha256) => locationsOf(caches, sha256),
  };
}

/** What will be carried forward, unless a colleague publishes first. */
function keptFiles(asset: Asset, passed: readonly SourceFile[], clean = false): Candidate['kept'] {
  const { version, files } = latestOf(asset, clean ? [] : [likelyLatest(asset)]);
  return { version, files: carriedForward(files, passed) };
}

/** The chosen pins, and the one that the config moves with every new version unless somebody has locked it. */
export function pinsToMove({ config }: Workspace, asset: Asset, chosen: readonly string[] = []): string[] {
  const pins = config.defaultPin === undefined ? [] : [checkPinName(config.defaultPin)];
  return [...new Set([...chosen.map(checkPinName), ...pins.filter((pin) => !isPinLocked(asset, pin))])];
}

function gapWarnings(files: readonly { path: string }[]): string[] {
  return groupSequences(files.map(({ path }) => path)).sets.flatMap((set) => {
    const gaps = describeGaps(set);
    return gaps ? [text.previews.missingFrames(set.pattern, gaps)] : [];
  });
}

function fileCountWarning({ config }: Workspace, { files }: Source): string[] {
  const limit = config.fileCountWarning;
  return limit && files.length > limit ? [text.storage.manyFiles(files.length, limit)] : [];
}

async function previewOrWarn(
  workspace: Workspace,
  target: AssetVersion,
  options: PreviewOptions,
  warnings: string[],
  isQueued: boolean,
): Promise<PreviewOutcome> {
  // Only an unchanged version can have these.
  if (hasOwnThumbnails(target.asset, target.version))
    return { ...NO_PREVIEW, ...readThumbnails(target.asset, target.version) };
  try {
    const makePreviews = isQueued ? (await import('./queue/queue-preview.ts')).queuePreview : previewVersion;
    const outcome = await makePreviews(workspace, target, options);
    warnings.push(...outcome.warnings);
    return outcome.preview;
  } catch (error) {
    warnings.push(text.storage.previewNotStored(causeOf(error)));
    return NO_PREVIEW;
  }
}
