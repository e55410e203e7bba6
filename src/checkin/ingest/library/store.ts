import { join } from 'node:path';
import { AssetFiles, choosePreviewer } from '../../../engine/client.ts';
import { inParallel } from '../../../fileio/index.ts';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { type Asset, type AssetVersion, storeFolder } from '../../../repo/asset.ts';
import { locationsOf } from '../../../repo/cache/all-caches.ts';
import type { Cache } from '../../../repo/cache/cache.ts';
import { changeAsset } from '../../../repo/change.ts';
import { explain } from '../../../repo/explain.ts';
import {
  checkKeywords,
  checkMetadata,
  editKeywords,
  editMetadata,
  hasEverHad,
  readKeywords,
  readMetadata,
} from '../../../repo/records/annotations.ts';
import { addVersion } from '../../../repo/store/add-version.ts';
import { byPath } from '../../../repo/store/merge-files.ts';
import { likelyLatest } from '../../../repo/store/new-version.ts';
import { byteCounter, totalSize } from '../../../repo/task.ts';
import { type Admitted, admit } from '../../publish/admit.ts';
import { gapWarnings, type PublishOptions, windowsWarnings } from '../../publish/publish.ts';
import type { Source } from '../../publish/scan-source.ts';
import type { Problem } from '../../references/problems.ts';
import { plainPath } from '../../references/written-path.ts';
import { type InputFile, pathOf } from '../inputs/input-file.ts';
import type { PlannedAsset } from '../plan.ts';
import { borrowReadable, type Run } from '../run.ts';
import { pictureStem } from '../sorting/named-files.ts';
import { roleOf } from '../sorting/roles.ts';
import type { Decision, Step } from './decide.ts';
import { layOut } from './layout.ts';

export interface StoreOptions extends Pick<PublishOptions, 'keywords' | 'metadata' | 'previewSettings' | 'received'> {
  /** Throws to refuse an asset. */
  checkAsset?: (asset: Asset) => void;
}

export interface Stored {
  bytesStored: number;
  /** What each new version lacks, by `uri@version`. The renderer may have more to say of it. */
  problems: Map<string, Problem[]>;
}

/** A small asset waits mostly for the disk. */
const ASSETS_AT_ONCE = 8;
/** After so many failures of the disk in a row, the rest would fail too. */
const MOST_DISK_FAILURES = 12;

/** Stores every step that is new, and changes it to `failed` if that fails. One that fails does not stop the rest. */
export async function storeAll(
  run: Run,
  decisions: readonly Decision[],
  caches: readonly Cache[],
  options: StoreOptions,
): Promise<Stored> {
  const newFiles = ({ steps }: Decision): InputFile[] =>
    steps.flatMap(({ status, files }) => (status === 'new' ? files : []));
  const total = decisions.reduce((sum, decision) => sum + totalSize(newFiles(decision)), 0);
  const storer = new Storer(run, caches, options, byteCounter(run, 'storing', total));
  // A texture that many share is stored by the first, for which the others wait, and is then linked.
  const firsts = new Map<string, Promise<void>>();
  await inParallel(decisions, ASSETS_AT_ONCE, (decision) => {
    const keys = newFiles(decision).map(({ name, size }) => `${size} ${name}`);
    const stored = Promise.all(new Set(keys.map((key) => firsts.get(key)))).then(() => storer.storeAsset(decision));
    for (const key of keys) if (!firsts.has(key)) firsts.set(key, stored);
    return stored;
  });
  for (const { steps } of decisions) {
    // What was taken for a duplicate of a version has failed with it.
    for (const [index, step] of steps.entries())
      if (step.at && storer.failed.has(step.at)) steps[index] = { ...step, status: 'failed', at: undefined };
  }
  return storer.result;
}

class Storer {
  readonly result: Stored = { bytesStored: 0, problems: new Map() };
  readonly failed = new Set<AssetVersion>();
  /** Where this run has put content. Catching the caches up after every asset would cost more than storing it. */
  readonly #objects = new Map<string, string>();
  #diskFailures = 0;

  constructor(
    private readonly run: Run,
    private readonly caches: readonly Cache[],
    private readonly options: StoreOptions,
    private readonly onBytes: (count: number) => void,
  ) {}

  async storeAsset({ planned, steps }: Decision): Promise<void> {
    await this.run.pause();
    for (const [index, step] of steps.entries()) {
      try {
        if (step.status === 'new') await this.#storeVersion(planned, step);
        else if (step.status === 'unchanged' && index === steps.length - 1) await this.#label(planned, step.at.asset);
        this.#diskFailures = 0;
      } catch (error) {
        this.run.signal?.throwIfAborted();
        const explained = explain(error);
        if (explained instanceof SqError && explained.code === 'io' && ++this.#diskFailures > MOST_DISK_FAILURES)
          throw error;
        if (!this.run.ledger.isUnreadable(step.files[0])) this.run.ledger.fail(step.source, error);
        if (step.status === 'new') this.failed.add(step.at);
      }
    }
  }

  async #storeVersion(planned: PlannedAsset, step: Step & { at: object }): Promise<void> {
    const { workspace, signal, onNotice, ledger } = this.run;
    const { at, files } = step;
    const { received, previewSettings, checkAsset } = this.options;
    checkAsset?.(at.asset);
    using borrowed = await borrowReadable(this.run, files);
    if (![...borrowed.locations.keys()].some(({ name }) => roleOf(name) === roleOf(files[0].name)))
      throw new SqError('bad-file', text.models.damagedArchive(pathOf(step.source)));
    const { base, paths } = layOut(step);
    const listed = [...borrowed.locations].map(([file, location]) => ({
      path: paths.get(file) as string,
      location,
      size: file.size,
      root: 0,
    }));
    const source: Source = { roots: [pathOf(base || '/')], files: listed.sort(byPath), emptyFolders: [], warnings: [] };
    const sourcePlan = await choosePreviewer(new AssetFiles(source.files));

    const donors = (sha256: string): string[] =>
      [this.#objects.get(sha256) ?? [], locationsOf(this.caches, sha256)].flat();
    const gather = files[0].isGiven && planned.uri === undefined && !received;
    const asked = {
      ...this.#labelsOf(planned),
      paths: source.roots,
      clean: true,
      gather,
      received,
      previewSettings,
      signal,
      onNotice,
    };
    const admitted = await admit(
      workspace,
      { asset: at.asset, isFirstRepository: false, check: () => checkNumber(at) },
      { source, sourcePlan, donors },
      asked,
    );
    const problems = linkOtherFormats(admitted);
    const request = { ...admitted.request, sources: received ? [] : [pathOf(step.source)] };

    let counted = 0;
    const count = (done: number): void => {
      this.onBytes(done - counted);
      counted = done;
    };
    const added = await addVersion(workspace, at.asset, request, {
      signal,
      onNotice,
      onProgress: ({ done }) => count(done),
    });
    at.version = added.version;
    for (const { sha256, object } of added.files) {
      if (object && !this.#objects.has(sha256)) this.#objects.set(sha256, join(storeFolder(at.asset, '.data'), object));
    }
    await admitted.announce(added);
    this.result.bytesStored += added.bytesStored;
    if (problems.length > 0) this.result.problems.set(`${at.asset.uri}@${at.version}`, problems);
    const warnings = [
      ...(roleOf(files[0].name) === 'picture' ? gapWarnings(listed) : []),
      ...windowsWarnings(listed.map(({ path }) => path)),
      ...added.warnings,
      ...admitted.warnings(),
    ];
    for (const warning of warnings) ledger.warnings.push(`${at.asset.uri}: ${warning}`);
  }

  #labelsOf({ keywords, license, metadata }: PlannedAsset): Required<Pick<StoreOptions, 'keywords' | 'metadata'>> {
    return {
      keywords: checkKeywords([...keywords, ...(this.options.keywords ?? [])]),
      metadata: checkMetadata({ ...(license && { license }), ...metadata, ...this.options.metadata }),
    };
  }

  /**
   * Gives an asset from an earlier run the labels that were asked for now. Those of its pack it gets only if a kill came
   * before it had any, so what somebody has removed since stays removed.
   */
  async #label(planned: PlannedAsset, asset: Asset): Promise<void> {
    const all = this.#labelsOf(planned);
    const isOwed = (labels: 'keywords' | 'metadata'): boolean =>
      planned.uri !== undefined || !hasEverHad(asset, labels);
    const keywords = isOwed('keywords') ? all.keywords : checkKeywords(this.options.keywords ?? []);
    const metadata = isOwed('metadata') ? all.metadata : checkMetadata(this.options.metadata ?? {});
    const [hasKeywords, hasMetadata] = [readKeywords(asset), readMetadata(asset)];
    const isLabelled =
      keywords.every((keyword) => hasKeywords.includes(keyword)) &&
      Object.entries(metadata).every(([key, value]) => hasMetadata[key] === value);
    if (isLabelled) return;
    this.options.checkAsset?.(asset);
    const edit = (): void => {
      editKeywords(asset, { add: keywords });
      editMetadata(asset, { set: metadata });
    };
    await changeAsset(asset, edit, { signal: this.run.signal, onNotice: this.run.onNotice });
  }
}

/** Says that a missing `bark.psd` means the `bark.png` that came with the model. Returns the problems that remain. */
function linkOtherFormats({ request, trace }: Admitted): Problem[] {
  const pictures = new Map(request.files.map(({ path }) => [pictureStem(path), path]));
  pictures.delete(undefined);
  return trace.problems.filter(({ kind, from, written }) => {
    const path = kind === 'missing' ? pictures.get(pictureStem(plainPath(written))) : undefined;
    if (path !== undefined) request.links?.push({ from, written, path });
    return path === undefined;
  });
}

/** Somebody may have taken the name, or added a version, since the plan was made. */
function checkNumber({ asset, version }: AssetVersion): void {
  if (likelyLatest(asset) >= version) throw new SqError('conflict', text.ingest.changedMeanwhile(asset.uri));
}
