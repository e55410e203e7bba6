// All that can refuse a publish before any content is copied.

import { AssetFiles, choosePreviewer } from '../../engine/client.ts';
import type { PreviewPlan } from '../../engine/types.ts';
import type { Asset } from '../../repo/asset.ts';
import { locationsOf, openCaches } from '../../repo/cache/all-caches.ts';
import { remoteClaimWarnings } from '../../repo/claim.ts';
import { guardVersions } from '../../repo/guard-versions.ts';
import { checkPinName } from '../../repo/names.ts';
import { holdsPacks } from '../../repo/pack/packed-state.ts';
import { unpackVersion } from '../../repo/pack/plain-version.ts';
import { checkKeywords, checkMetadata } from '../../repo/records/annotations.ts';
import { isPinLocked } from '../../repo/records/pin-links.ts';
import type { SourceFile } from '../../repo/store/intake.ts';
import { aged, byPath } from '../../repo/store/merge-files.ts';
import {
  type AddedVersion,
  checkAllowed,
  type Latest,
  latestOf,
  likelyLatest,
  type NewVersion,
  type Origin,
  survivors,
} from '../../repo/store/new-version.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { previewFileAmong, previewSettingsOf, settingsToKeep } from '../previews/settings.ts';
import { refuseProblems } from '../references/problems.ts';
import { oldNumberWarnings, recordReferences } from '../references/record-references.ts';
import { withSupportAside } from '../references/supporting-files.ts';
import { type Trace, traceSource } from '../references/trace-source.ts';
import type { Candidate } from '../rules/candidate.ts';
import { openGate } from '../rules/open-gate.ts';
import type { Destination } from './choose-asset.ts';
import type { PublishOptions } from './publish.ts';
import { readBlends } from './read-blends.ts';
import type { Source } from './scan-source.ts';

/** A version that may be stored. */
export interface Admitted {
  request: NewVersion;
  trace: Trace;
  /** Runs the hooks that follow a publish. */
  announce(added: AddedVersion): Promise<void>;
  /** With those of the hooks, so far. */
  warnings(): string[];
}

type Admitting = PublishOptions & Origin & { latest: Latest };

interface Offered {
  source: Source;
  /** Says what the source is. */
  sourcePlan: PreviewPlan;
  /** Default: as the caches say. */
  donors?: NewVersion['donors'];
}

/** Follows the source's references, and checks the options and the rules. */
export async function admit(
  workspace: Workspace,
  { asset, check: checkName, origin }: Destination,
  { source, ...offered }: Offered,
  given: PublishOptions,
): Promise<Admitted> {
  const version = likelyLatest(asset);
  // The latest is packed only if those after it were deleted by hand.
  if (!given.dryRun && holdsPacks(asset)) await unpackVersion({ asset, version }, given);
  const options = { ...given, isDeleted: origin?.isDeleted, latest: latestOf(asset, [version], given.clean) };
  const trace = await traceSource(workspace, asset, source, options);
  for (const { target } of options.dryRun ? [] : trace.uses) await unpackVersion(target, options);
  const checkUsed = guardVersions(trace.uses.map(({ target }) => target));
  if (options.strict) refuseProblems(trace.problems);
  const described = await describeVersion(workspace, asset, { ...offered, source, trace }, options);
  checkAllowed(asset, { ...described, check: checkName });

  const gate = await openGate(workspace, asset, options);
  const candidate = gate && { ...described, asset, trace, kept: keptFiles(trace.files, options) };
  if (candidate) await gate.admitVersion(candidate, options.dryRun);

  const check = (): void => {
    checkName?.();
    options.check?.();
    gate?.confirmFiles();
    // Nothing protects the versions that are used until this one is stored.
    checkUsed();
  };
  const references = await recordReferences(trace.uses, options);
  const cautions = [...oldNumberWarnings(references), ...remoteClaimWarnings(asset)];
  return {
    request: { ...described, ...origin, references, check },
    trace,
    announce: async (added) => candidate && gate.announceVersion(candidate, added),
    warnings: () => [...cautions, ...(gate?.warnings ?? [])],
  };
}

/** Turns the options into what the repository takes, refusing bad ones while nothing has been written. */
async function describeVersion(
  workspace: Workspace,
  asset: Asset,
  { source, sourcePlan, donors, trace }: Offered & { trace: Trace },
  options: Admitting,
): Promise<NewVersion> {
  const choices = options.previewSettings ?? {};
  // A bad setting must not wait until the version is stored to be refused.
  previewSettingsOf(asset, choices);
  const files = [...trace.files, ...keptFiles(trace.files, options).files].sort(byPath);
  const file = previewFileAmong(
    files.map(({ path }) => path),
    asset,
    choices.file,
  );
  const isJustTheSource = file === undefined && files.length === source.files.length && trace.uses.length === 0;
  const plan = isJustTheSource
    ? sourcePlan
    : await choosePreviewer(new AssetFiles(withSupportAside(files), trace.links), file);
  const caches = donors ? [] : await openCaches(workspace, options);
  return {
    files: trace.files,
    latest: options.latest,
    emptyFolders: source.emptyFolders,
    kind: plan.kind,
    sources: options.received ? [] : source.roots,
    references: [],
    links: trace.links,
    blends: await readBlends(trace.files, options.signal),
    clean: options.clean,
    ifChanged: options.ifChanged,
    inPlace: options.linkInPlace,
    readBack: options.verifiedCopy,
    notes: options.notes,
    keywords: checkKeywords(options.keywords ?? []),
    metadata: checkMetadata(options.metadata ?? {}),
    pins: pinsToMove(workspace, asset, options.pins),
    previewSettings: settingsToKeep({ ...choices, file: choices.file && file }),
    donors: donors ?? ((sha256) => locationsOf(caches, sha256)),
  };
}

/** What will be carried forward, unless a colleague publishes first. */
function keptFiles(passed: readonly SourceFile[], options: Admitting): Candidate['kept'] {
  const { version, files } = options.latest;
  return { version, files: survivors(files, options, passed).map(aged) };
}

/** The chosen pins, and the one that the config moves with every new version unless somebody has locked it. */
export function pinsToMove({ config }: Workspace, asset: Asset, chosen: readonly string[] = []): string[] {
  const pins = config.defaultPin === undefined ? [] : [checkPinName(config.defaultPin)];
  return [...new Set([...chosen.map(checkPinName), ...pins.filter((pin) => !isPinLocked(asset, pin))])];
}
