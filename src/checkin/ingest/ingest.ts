import { resolve } from 'node:path';
import { loadZip } from '../../engine/heavy.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { AssetVersion } from '../../repo/asset.ts';
import { openCaches } from '../../repo/cache/all-caches.ts';
import { checkKeywords, checkMetadata } from '../../repo/records/annotations.ts';
import { isRepository } from '../../repo/repository.ts';
import { listRepositories, makeRepository } from '../../repo/user/repository-list.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { checkPlace } from '../import-library.ts';
import { previewPostersFirst } from '../previews/posters-first.ts';
import { lacksPreviews } from '../previews/render-again.ts';
import { type PreviewChoices, parsePreviewSettings } from '../previews/settings.ts';
import { mergeWarnings, type Problem } from '../references/problems.ts';
import type * as Contract from './contract.ts';
import { filesBelow, type InputFile } from './inputs/input-file.ts';
import { listInputs } from './inputs/list-inputs.ts';
import { type Decision, decide } from './library/decide.ts';
import { Destinations } from './library/destinations.ts';
import { type StoreOptions, storeAll } from './library/store.ts';
import { type PlannedAsset, planAssets } from './plan.ts';
import { checkPlanTarget, readPlan, savePlan } from './plan-sheet.ts';
import { account } from './report.ts';
import { beginRun, type Run } from './run.ts';

export interface IngestOptions extends Omit<Contract.IngestOptions, keyof StoreOptions>, StoreOptions {
  /** Folders, files and archives. */
  paths: readonly string[];
}

/**
 * Works out which assets some folders, files and archives hold, and stores those that the library lacks. All are stored
 * before any is drawn. It changes none of its sources, and after a kill the next run finishes the work.
 *
 * @example
 * const { assets, skipped } = await ingest(openWorkspace(), { paths: ['Downloads'], dryRun: true });
 */
export async function ingest(workspace: Workspace, options: IngestOptions): Promise<Contract.Ingested> {
  const planFile = options.savePlan && resolve(workspace.directory, options.savePlan);
  const dryRun = options.dryRun === true || Boolean(planFile);
  await checkOptions(options, planFile);
  const place = checkPlace(workspace, options.uri);
  const destinations = new Destinations(workspace, place);
  const { repository } = destinations;
  using run = beginRun(workspace, options);
  const { ledger } = run;

  const { assets: plan, inputs } = await makePlan(run, options);
  // Who names a repository wants the assets in that one, even if another has them.
  const searched = listRepositories(workspace).filter(
    ({ root }) => place.repository === undefined || root === repository.root,
  );
  const caches = await openCaches(workspace, options, searched);
  const decisions = await decide(run, plan, destinations, caches);

  let bytesStored = 0;
  if (!dryRun) {
    if (!isRepository(repository.root) && versionsOf(decisions).length > 0) {
      await makeRepository(workspace, repository.root, repository.name);
      options.onNotice?.(text.storage.madeFirstRepository(repository.name, repository.root));
    }
    const stored = await storeAll(run, decisions, caches, options);
    bytesStored = stored.bytesStored;
    await addPreviews(run, versionsOf(decisions), stored.problems, options);
  }
  const { assets, files } = account(ledger, inputs, decisions, options.plan === undefined ? 'unrelated' : 'unplanned');
  if (planFile) savePlan(run, planFile, decisions);
  const unopened = ledger.skipped.filter(({ reason }) => reason === 'archive');
  if (unopened.length > 0) ledger.warnings.push(text.ingest.otherArchives(unopened.length, unopened[0].source));
  return {
    dryRun,
    assets,
    skipped: ledger.skipped,
    failures: ledger.failures,
    files,
    bytesStored,
    warnings: ledger.warnings,
  };
}

/** Refuses at once what would otherwise be refused for each asset, or after an hour. */
async function checkOptions(options: IngestOptions, planFile: string | undefined): Promise<void> {
  if ((options.plan === undefined) === (options.paths.length === 0))
    throw new SqError('usage', text.ingest.pathsOrPlan);
  if (options.previewSettings?.file !== undefined) throw new SqError('usage', text.ingest.noPreviewFile);
  checkKeywords(options.keywords ?? []);
  checkMetadata(options.metadata ?? {});
  parsePreviewSettings(options.previewSettings ?? {});
  if (options.encoding !== undefined) (await loadZip()).checkZipEncoding(options.encoding);
  if (planFile) checkPlanTarget(planFile);
}

async function makePlan(
  run: Run,
  { plan, paths, received }: IngestOptions,
): Promise<{ assets: PlannedAsset[]; inputs: InputFile[] }> {
  if (plan !== undefined) return readPlan(run, resolve(run.workspace.directory, plan));
  const folders = await listInputs(run, paths);
  // The folder in which an upload waits says nothing about it.
  for (const folder of received ? folders : []) folder.name = '';
  const inputs = folders.flatMap(filesBelow);
  if (inputs.length + run.ledger.skipped.length === 0)
    throw new SqError('not-found', text.storage.sourceEmpty([...paths]));
  return { assets: await planAssets(run, folders), inputs };
}

/** Those that this run or an earlier one has stored from these sources. */
function versionsOf(decisions: readonly Decision[]): AssetVersion[] {
  const steps = decisions.flatMap(({ steps }) => steps);
  const versions = steps.flatMap(({ status, at }) => (status === 'new' || status === 'unchanged' ? [at] : []));
  return [...new Map(versions.map((each) => [`${each.asset.uri}@${each.version}`, each])).values()];
}

async function addPreviews(
  { workspace, ledger, signal, onProgress, onNotice }: Run,
  targets: readonly AssetVersion[],
  problems: ReadonlyMap<string, Problem[]>,
  { preview = 'now', previewSettings }: IngestOptions,
): Promise<void> {
  const choices: PreviewChoices = previewSettings ?? {};
  const lacking = preview === 'none' ? [] : targets.filter(lacksPreviews);
  let rendered = new Map<string, string[]>();
  if (lacking.length > 0 && preview === 'queue') {
    const { queuePreviews } = await import('../queue/queue-preview.ts');
    ledger.warnings.push(...(await queuePreviews(workspace, lacking, choices)).warnings);
    onNotice?.(text.ingest.queued(lacking.length));
  } else if (lacking.length > 0) {
    onNotice?.(text.ingest.drawing(lacking.length));
    rendered = await previewPostersFirst(workspace, lacking, { ...choices, signal, onProgress, onNotice });
  }
  for (const { asset, version } of targets) {
    const key = `${asset.uri}@${version}`;
    for (const warning of mergeWarnings(problems.get(key) ?? [], rendered.get(key) ?? []))
      ledger.warnings.push(`${asset.uri}: ${warning}`);
  }
}
