import { AssetFiles, choosePreviewer, describeGaps, groupSequences, isLfsPointer } from '../../engine/client.ts';
import type { Renderer } from '../../engine/types.ts';
import { isForbiddenOnWindows } from '../../fileio/portable-names.ts';
import { text } from '../../messages/text.ts';
import { type Asset, type AssetVersion, versionFolder } from '../../repo/asset.ts';
import { causeOf } from '../../repo/explain.ts';
import type { Reference } from '../../repo/records/manifest.ts';
import { readThumbnails } from '../../repo/records/preview-record.ts';
import { hasOwnThumbnails } from '../../repo/records/thumbnails.ts';
import { addVersion } from '../../repo/store/add-version.ts';
import { prepareToDigest } from '../../repo/store/digest-thread.ts';
import { rehearseVersion } from '../../repo/store/rehearse-version.ts';
import { rememberRecent } from '../../repo/user/recent.ts';
import { makeRepository } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { lazyRenderer, NO_PREVIEW, type PreviewOutcome, previewVersion } from '../previews/previews.ts';
import type { PreviewChoices } from '../previews/settings.ts';
import { mergeWarnings } from '../references/problems.ts';
import { withSupportAside } from '../references/supporting-files.ts';
import type { Trace } from '../references/trace-source.ts';
import { publishFromWorkingCopy } from '../working-copy/publish-from.ts';
import { admit } from './admit.ts';
import { chooseAsset } from './choose-asset.ts';
import type * as Contract from './contract.ts';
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
  const { dryRun = false, preview: timing = 'now' } = options;
  using workingCopy = await publishFromWorkingCopy(workspace, options);
  const source = workingCopy?.source ?? scanSource(workspace, options.paths);
  if (!dryRun) prepareToDigest(source.files);
  // The renderer warms up while the files are checked and stored. Most versions look unlike the one before.
  await using renderer = lazyRenderer();
  if (timing === 'now' && !dryRun) await renderer();
  const sourcePlan = await choosePreviewer(new AssetFiles(withSupportAside(source.files)));
  const destination = workingCopy?.destination ?? (await chooseAsset(workspace, source, sourcePlan, options.uri));
  const { asset } = destination;

  const admitted = await admit(workspace, destination, { source, sourcePlan }, options);
  const { request, trace } = admitted;
  if (destination.isFirstRepository && !dryRun) {
    await makeRepository(workspace, asset.repository.root, asset.repository.name);
    options.onNotice?.(text.storage.madeFirstRepository(asset.repository.name, asset.repository.root));
  }
  const added = await (dryRun ? rehearseVersion : addVersion)(workspace, asset, request, options);

  const { version } = added;
  const notNoted = dryRun ? [] : (destination.stored?.(added) ?? []);
  const notRemembered = dryRun || options.received ? [] : rememberOrWarn(workspace, source, asset);
  const previewed =
    dryRun || timing === 'none'
      ? { preview: NO_PREVIEW, warnings: [] }
      : await previewOrWarn(workspace, { asset, version }, renderer, options);
  if (!dryRun) await admitted.announce(added);

  const warnings = [
    source.warnings,
    fileCountWarning(workspace, source),
    sourcePlan.models ? [text.ingest.suggestForPublish(sourcePlan.models.length)] : [],
    pointerWarnings(source, previewed.warnings),
    gapWarnings(added.files),
    windowsWarnings([
      asset.path,
      ...(request.pins ?? []),
      ...request.files.map(({ path }) => path),
      ...request.emptyFolders,
    ]),
    added.warnings,
    destination.warnings ?? [],
    notNoted,
    notRemembered,
    mergeWarnings(trace.problems, previewed.warnings),
    admitted.warnings(),
  ];
  return {
    uri: asset.uri,
    version,
    base: added.base,
    copiedFrom: request.copiedFrom ?? null,
    path: versionFolder(asset, version),
    kind: request.kind,
    files: added.files.length,
    carried: added.carried,
    bytesStored: added.bytesStored,
    unchanged: added.unchanged,
    dryRun,
    pins: request.pins ?? [],
    references: request.references,
    gathered: trace.gathered,
    preview: previewed.preview,
    warnings: [...new Set(warnings.flat())],
  };
}

/** Of the Git LFS pointers that the preview has not named already. */
function pointerWarnings({ files }: Source, given: readonly string[]): string[] {
  const isNamed = (path: string): boolean =>
    given.some((warning) => warning.includes(text.moreFormats.lfsPointer(path)));
  const [first, ...others] = files.filter((file) => isLfsPointer(file) && !isNamed(file.path));
  if (!first) return [];
  return [
    others.length > 0
      ? text.moreFormats.lfsPointers(first.path, others.length)
      : text.moreFormats.lfsPointer(first.path),
  ];
}

export function gapWarnings(files: readonly { path: string }[]): string[] {
  return groupSequences(files.map(({ path }) => path)).sets.flatMap((set) => {
    const gaps = describeGaps(set);
    return gaps ? [text.previews.missingFrames(set.pattern, gaps)] : [];
  });
}

export function windowsWarnings(paths: readonly string[]): string[] {
  const forbidden = paths.filter(isForbiddenOnWindows);
  return forbidden.length > 0 ? [text.storage.forbiddenOnWindows(forbidden)] : [];
}

function fileCountWarning({ config }: Workspace, { files }: Source): string[] {
  const limit = config.fileCountWarning;
  return limit && files.length > limit ? [text.storage.manyFiles(files.length, limit)] : [];
}

function rememberOrWarn(workspace: Workspace, source: Source, asset: Asset): string[] {
  try {
    rememberRecent(workspace, [workspace.directory, ...source.roots], asset);
    return [];
  } catch (error) {
    return [text.storage.notRemembered(causeOf(error))];
  }
}

async function previewOrWarn(
  workspace: Workspace,
  target: AssetVersion,
  renderer: () => Promise<Renderer>,
  { preview, previewSettings, signal, onProgress, onNotice }: PublishOptions,
): Promise<{ preview: PreviewOutcome; warnings: string[] }> {
  // Only an unchanged version can have these.
  if (hasOwnThumbnails(target.asset, target.version)) {
    return { preview: { ...NO_PREVIEW, ...readThumbnails(target.asset, target.version) }, warnings: [] };
  }
  try {
    const make = preview === 'queue' ? (await import('../queue/queue-preview.ts')).queuePreview : previewVersion;
    return await make(workspace, target, { ...previewSettings, signal, onProgress, onNotice, renderer, reuse: true });
  } catch (error) {
    return { preview: NO_PREVIEW, warnings: [text.storage.previewNotStored(causeOf(error))] };
  }
}
